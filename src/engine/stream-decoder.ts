import type { MvVideoError } from '../base/errors.js';
import type { DecodeOptions, MvVideoDecoderConfig } from './decoder-types.js';
import type { Picture } from '../picture/picture.js';
import type { Runner } from './threads/runner.js';
import type { CoreName } from './wasm/binaries.js';

/** A configuration that has been checked, with bytes of its own. */
export interface OwnedConfig extends MvVideoDecoderConfig {
  description?: Uint8Array;
}

export interface OwnedChunk extends DecodeOptions {
  timestamp: number;
  duration: number | null;
  data: Uint8Array;
}

/** What `MvVideoDecoder` needs from a codec. Pictures may be finished later, by other threads. */
export interface StreamDecoder {
  /** How many pictures are being decoded. */
  readonly picturesInFlight: number;
  /** How much memory they take. */
  readonly bytesInFlight: number;
  /** Set while it holds pictures back that its core cannot decode. It takes no chunk until `moveTo`. */
  readonly neededCore?: CoreName;
  /** Goes on with that core, once no picture is in flight. */
  moveTo?(runner: Runner): void;
  /** Only while no picture is in flight. */
  configure(config: OwnedConfig): Promise<void>;
  decode(chunk: OwnedChunk): void;
  /** Lets all pictures out. The next chunk starts afresh. */
  drain(): void;
  /** Drops all pictures, also those in flight once they land. */
  discard(): void;
  /** Takes note of the pictures that have been finished. */
  collect(): void;
  /** The next picture in display order, if it is ready. */
  nextPicture(): Picture | undefined;
}

export type Warn = (warning: MvVideoError) => void;

/** For those who read headers beside a decoder, which warns of damage itself. */
export function ignoreDamage(): void {}

/** Takes every chunk's data in order, and counts as the decoder does. Gives nothing for a picture that is not decoded. */
export type OrderReader = (data: Uint8Array) => { poc: number; countsFromEntry: boolean } | undefined;

/** Makes the decoders of one codec. */
export interface DecoderFactory {
  coreFor(config: OwnedConfig): CoreName;
  /**
   * False if the codec string is malformed; throws if we refuse what the configuration says. A string without its
   * parameters is taken: the stream itself tells the rest.
   */
  checkSupport(config: OwnedConfig): boolean;
  createDecoder(runner: Runner, warn: Warn): StreamDecoder;
  createOrderReader(config: OwnedConfig): OrderReader;
}
