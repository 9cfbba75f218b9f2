import type { VideoChunk, VideoConfig } from '../demux/types.js';
import type { MvVideoError } from '../base/errors.js';
import type { Coding, DecodedPicture } from './protocol.js';

/** A decoded picture that has not been posted yet. One of `pack` and `close` must be called. */
export interface HeldPicture {
  timestamp: number;
  duration: number | null;
  /** How many pictures like this one the player may queue. */
  queueLimit: number;
  pack(index: number): { content: DecodedPicture['content']; transfer: Transferable[] };
  close(): void;
}

export interface DecoderListener {
  output(picture: HeldPicture): void;
  /** `queueSize` has fallen. */
  dequeue(): void;
  warning(warning: MvVideoError): void;
  error(error: MvVideoError): void;
}

export interface ChunkHints {
  /** Nobody will see the picture. */
  unseen: boolean;
  blocks: boolean;
  trace: boolean;
  /** The same two for a hidden frame, which a later chunk may show. */
  forLater?: Pick<ChunkHints, 'blocks' | 'trace'>;
  /** As in `DecodeOptions`. */
  shownLater?: Map<number, number>;
}

/** Where a run gets its decoders. */
export interface DecoderSupply {
  /** Rejects if no decoder takes the configuration. The decoder that was picked before may be closed. */
  pick(config: VideoConfig): Promise<{ decoder: PictureDecoder; coding: Coding }>;
  /** Whether `pick` has another decoder for what the latest one failed at. */
  fallBack(failure: unknown): boolean;
}

/** Our decoder or the browser's. It serves one run after another. */
export interface PictureDecoder {
  readonly queueSize: number;
  /** Drops all work in progress, and sends what follows to this listener. */
  restart(listener: DecoderListener): void;
  configure(config: VideoConfig): void;
  decode(chunk: VideoChunk, hints: ChunkHints): void;
  flush(): Promise<void>;
  close(): void;
}
