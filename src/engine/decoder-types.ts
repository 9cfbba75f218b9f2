import type { MvVideoError } from '../base/errors.js';
import type { Picture } from '../picture/picture.js';

export interface MvVideoDecoderConfig {
  /** A codec string as in WebCodecs, such as `hvc1.1.6.L93.B0` or `avc1.64001f`. */
  codec: string;
  /** The decoder configuration record. With it chunks are length-prefixed, without it Annex B. */
  description?: AllowSharedBufferSource;
  /** Optional, as the stream tells its size. If given, both are, and they are checked against the limits. */
  codedWidth?: number;
  codedHeight?: number;
  /** Fills in what the stream itself leaves unspecified. */
  colorSpace?: VideoColorSpaceInit;
  /** The size that the container states. H.264 that does not crop itself loses up to 15 columns and rows to it. */
  containerSize?: { width: number; height: number };
  /** The shape of the whole picture before it is turned. If given, both are, and they override the stream's. */
  displayAspectWidth?: number;
  displayAspectHeight?: number;
  /** Degrees to turn the pictures clockwise for display. It reaches `picture.info` and `toVideoFrame()`, not the samples. */
  rotation?: number;
  /** Whether to mirror the pictures left to right, after turning them. */
  flip?: boolean;
  /** Attach `picture.blocks`. */
  blocks?: boolean;
  /** Record how each block was derived, for `picture.explain` and `picture.trace`. It implies `blocks`, and is slow. */
  trace?: boolean;
  /** Check each picture against its hash SEI and report the result in `picture.info.hash`. */
  verify?: boolean;
  /** How many threads decode; by default one for each core, up to 8. One is used where memory cannot be shared. */
  threads?: number;
  /**
   * There is no other decoder to turn to, so a stream is tried if its profile may not use what we lack.
   * @internal
   */
  isLastResort?: boolean;
  /**
   * Only block data is wanted, so the pictures come closed, without samples. It implies `blocks`, and overrides
   * `verify`. A stream whose blocks depend on its samples is decoded in full all the same.
   * @internal
   */
  parseOnly?: boolean;
  /**
   * Block data comes with its luma residual. It does not go with `parseOnly`.
   * @internal
   */
  residual?: boolean;
  /**
   * A chunk waits until the one before is decoded, so that the threads share the rows or tiles of one picture.
   * @internal
   */
  onePictureInFlight?: boolean;
}

/** One access unit. An `EncodedVideoChunk` does as well. */
export interface Chunk {
  type: 'key' | 'delta';
  /** In microseconds. */
  timestamp: number;
  duration?: number | null;
  data: AllowSharedBufferSource;
}

export interface DecodeOptions {
  /** Leave the picture out, at no cost, if no other picture can refer to it. */
  skipIfUnreferenced?: boolean;
  /** Overrides the configuration's `blocks` for this chunk. */
  blocks?: boolean;
  /** Overrides the configuration's `trace` for this chunk. */
  trace?: boolean;
  /**
   * The same two, for the hidden frames of this chunk that a later one may show.
   * @internal
   */
  forLater?: Pick<DecodeOptions, 'blocks' | 'trace'>;
  /**
   * By the place of a hidden frame in this chunk: the timestamp of the chunk that shows it, for `references`.
   * @internal
   */
  shownLater?: Map<number, number>;
}

export interface MvVideoDecoderInit {
  /** Receives the pictures in display order. The receiver closes them. */
  output: (picture: Picture) => void;
  /** Receives an error that ends decoding; the decoder is then closed. */
  error: (error: MvVideoError) => void;
  /** Receives damage that was concealed; decoding goes on. */
  warning?: (warning: MvVideoError) => void;
}
