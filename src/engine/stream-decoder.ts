import type { MvVideoError } from '../base/errors.js';
import type { DecodeOptions, MvVideoDecoderConfig } from './decoder-types.js';
import type { PicturePipeline } from './picture-pipeline.js';

/** A configuration that has been checked, with bytes of its own. */
export interface OwnedConfig extends MvVideoDecoderConfig {
  description?: Uint8Array;
}

export interface OwnedChunk extends DecodeOptions {
  timestamp: number;
  duration: number | null;
  data: Uint8Array;
}

/** Turns chunks into pictures, which it hands to its `PicturePipeline`. */
export interface StreamDecoder {
  /** Comes before the first chunk, and again only after `drain`, while no picture is in flight. */
  configure?(config: OwnedConfig): void | Promise<void>;
  decode(chunk: OwnedChunk): void;
  /** Shows the pictures that it holds back. The next chunk starts afresh. */
  drain?(): void;
  /** Drops the pictures that it holds back or keeps for reference. */
  discard?(): void;
  /** Set while it cannot go on, as with the wrong core. It is called once no picture is in flight. */
  readonly pendingChange?: () => Promise<void>;
}

export type Warn = (warning: MvVideoError) => void;

/** Makes the decoders of one codec. */
export interface DecoderFactory {
  /**
   * False if the codec string is malformed; throws if we refuse what the configuration says. A string without its
   * parameters is taken: the stream itself tells the rest.
   */
  checkSupport(config: OwnedConfig): boolean;
  /** One that needs a core opens it with `pipeline.openCore`. */
  createDecoder(pipeline: PicturePipeline, config: OwnedConfig): StreamDecoder | Promise<StreamDecoder>;
}
