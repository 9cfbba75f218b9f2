// What passes between an `MvVideoEncoder` and the thread that does its work.

import { MvVideoError } from '../base/errors.js';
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
