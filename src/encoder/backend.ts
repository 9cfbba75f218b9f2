import { loadCode } from '../base/errors.js';
import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { Backend, EncoderOutput } from './protocol.js';

const ENCODER_WORKER: WorkerRecipe = {
  name: 'encoding worker',
  create: () => new Worker(new URL('./encoder-worker.js', import.meta.url), { type: 'module' }),
};

/** Loads the encoder: in a worker where there is the web's `Worker`, and else on this thread. */
export async function openBackend(output: (output: EncoderOutput) => void): Promise<Backend> {
  if (typeof Worker !== 'function') {
    const { EncodingSession } = await loadCode(import('./encoding-session.js'), 'encoding');
    return new EncodingSession(output);
  }
  const worker = new WorkerClient<Backend, EncoderOutput>(ENCODER_WORKER, output);
  return {
    run(request) {
      const planes = request.kind === 'encode' ? request.frame.planes : [];
      return worker.call('run', [request], [...new Set(planes.map(({ data }) => data.buffer as ArrayBuffer))]);
    },
    close: () => worker.close(),
  };
}
