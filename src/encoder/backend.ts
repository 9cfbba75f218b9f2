import { MvVideoError } from '../base/errors.js';
import type { Backend, EncoderOutput, EncoderReply } from './protocol.js';

function loadFailed(reason: string): MvVideoError {
  return new MvVideoError(
    'load-failed',
    `The encoder could not be loaded: ${reason}. Check that all files of mv-video are deployed, ` +
      'and that a Content Security Policy allows its worker.',
  );
}

/** Loads the encoder: in a worker where there is the web's `Worker`, and else on this thread. */
export async function openBackend(output: (output: EncoderOutput) => void): Promise<Backend> {
  try {
    if (typeof Worker === 'function') return inWorker(output);
    return new (await import('./encoding-session.js')).EncodingSession(output);
  } catch (error) {
    throw loadFailed((error as Error).message);
  }
}

function inWorker(output: (output: EncoderOutput) => void): Backend {
  const worker = new Worker(new URL('./encoder-worker.js', import.meta.url), { type: 'module' });
  let running: { resolve(): void; reject(error: MvVideoError): void } | undefined;
  worker.addEventListener('message', ({ data: reply }: MessageEvent<EncoderReply>) => {
    if (reply.kind === 'output') output(reply.output);
    else if (reply.kind === 'done') running?.resolve();
    else running?.reject(new MvVideoError(reply.code, reply.message));
  });
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    running?.reject(loadFailed(event.message || 'the script of its worker did not come'));
  });
  return {
    run: (request) =>
      new Promise((resolve, reject) => {
        running = { resolve, reject };
        const planes = request.kind === 'encode' ? request.frame.planes : [];
        worker.postMessage(request, [...new Set(planes.map(({ data }) => data.buffer as ArrayBuffer))]);
      }),
    close: () => worker.terminate(),
  };
}
