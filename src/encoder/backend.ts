// What passes between an `MvVideoEncoder` and the thread that does its work.

import { loadCode, MvVideoError } from '../base/errors.js';
import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { EncodedChunk } from './encoded-chunk.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from './encoder-types.js';
import type { RawFrame } from './raw-frame.js';

export type EncoderRequest =
  | { kind: 'configure'; config: MvVideoEncoderConfig }
  | { kind: 'encode'; frame: RawFrame; keyFrame: boolean; qp: number | undefined }
  | { kind: 'flush' };

export interface EncoderOutput extends Pick<EncodedChunk, 'type' | 'timestamp' | 'duration' | 'data'> {
  metadata: EncodedChunkMetadata;
}

/** Runs one request at a time. Its outputs come before it resolves. */
export interface Backend {
  run(request: EncoderRequest): Promise<void>;
  close(): void;
}

export function asEncodingError(cause: unknown): MvVideoError {
  if (cause instanceof MvVideoError) return cause;
  return new MvVideoError('encoding-failed', `Encoding failed (${String(cause)}). Please report this.`, { cause });
}

const ENCODER_WORKER: WorkerRecipe = {
  name: 'encoding worker',
  create: () => new Worker(new URL('./encoder-worker.js', import.meta.url), { type: 'module' }),
};

/** Loads the encoder: in a worker where there is the web's `Worker`, and else on this thread. */
export async function openBackend(output: (output: EncoderOutput) => void): Promise<Backend> {
  if (typeof Worker !== 'function') {
    const { LocalBackend } = await loadCode(import('./local-backend.js'), 'encoding');
    return new LocalBackend(output);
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
