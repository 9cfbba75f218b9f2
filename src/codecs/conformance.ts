// What a stream promises a decoder, in plain units, and what it takes to hold it to that. `check` and `info` read it.

import type { VideoConfig } from './samples.js';

/** A figure that must not pass a limit. */
export interface Demand {
  /** Such as "luma samples in a picture". */
  what: string;
  value: number;
  limit: number;
}

/** What a decoder's input buffer counts: the whole stream, or its slices and filler data alone. */
export type BufferType = 'nal' | 'vcl';

/** One buffer of the stream's hypothetical reference decoder (HRD). */
export interface HrdBuffer {
  type: BufferType;
  /** In bits a second. */
  bitRate: number;
  /** In bits. */
  size: number;
  isConstantRate: boolean;
  /** A picture may then be late. */
  isLowDelay: boolean;
}

/** The limits that depend on time. */
export interface Level {
  /** Such as "level 4.1". */
  name: string;
  samplesPerSecond: number;
  buffers: Record<BufferType, Pick<HrdBuffer, 'bitRate' | 'size'>>;
  /** The most bytes that a picture may have for each second since the one before it. */
  peakBytesPerSecond: number;
  /** The same for the first picture. */
  firstPictureBytes: number;
}

/** The same object for as long as its headers stay the same. */
export interface SequencePromises {
  codecString: string;
  /** Absent if the stream names none that we know, or one without limits. */
  level?: Level;
  buffers: HrdBuffer[];
}

/** When an access unit leaves the HRD's buffers. Times are seconds. */
export interface Removal {
  /** Since the last unit that began a period. */
  delay: number;
  /** The delay is stated modulo this. */
  delayRange: number;
  /** Present if it begins a buffering period: for each of the sequence's buffers, how long its first bit waits. */
  period?: { delay: number; offset: number }[];
  /** The period does not follow from the one before, as where two streams were joined. */
  isSpliced?: boolean;
}

/** One coded frame or field, or in VP9 and AV1 all frames of a chunk. */
export interface AccessUnit {
  sequence: SequencePromises;
  /** Luma samples, as the level counts them. */
  samples: number;
  /** As each type of buffer counts them, and without any framing. */
  bytes: Record<BufferType | 'bare', number>;
  /** What it asks of its level, and the level does not give. */
  excesses: Demand[];
  /** What it adds to figures that its level limits for each second, such as "decoded luma samples". */
  loads?: Demand[];
  removal?: Removal;
}

/** What a stream says of high dynamic range. Luminances are in cd/m², and colours are CIE x and y. */
export interface HdrMetadata {
  masteringDisplay?: Record<'red' | 'green' | 'blue' | 'white', [x: number, y: number]> &
    Record<'minLuminance' | 'maxLuminance', number>;
  maxContentLightLevel?: number;
  maxFrameAverageLightLevel?: number;
  /** Kinds of metadata that change from scene to scene, such as `HDR10+`. */
  dynamic?: string[];
}

/** What an encoder wrote of itself into the stream. */
export interface EncoderMetadata {
  name: string;
  /** A switch has an empty value. */
  settings: Record<string, string>;
}

export interface ConformanceReader {
  /** Takes every chunk's data, in order. What cannot be read is left out: that is the decoder's to report. */
  read(data: Uint8Array): AccessUnit[];
  /** The first of each that has been read. */
  readonly metadata: { hdr?: HdrMetadata; encoder?: EncoderMetadata };
  /** The codec string that follows from the configuration record's own fields, if there is a record. */
  readonly recordString: string | undefined;
  /** Whether a decoder that is chosen by one codec string may be unable to play a stream that has the other. */
  understates(claimed: string, actual: string): boolean;
}

/** Throws `damaged-stream` if the description cannot be read. */
export type OpenConformanceReader = (config: VideoConfig) => ConformanceReader;

export function excessesAmong(demands: [what: string, value: number, limit: number][]): Demand[] {
  return demands.filter(([, value, limit]) => value > limit).map(([what, value, limit]) => ({ what, value, limit }));
}
