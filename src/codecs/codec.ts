// What the rest of mv-video knows of a codec. A descriptor is part of every page, so it holds only small facts, and
// imports all else on demand.

import type { DecoderFactory } from '../engine/stream-decoder.js';

/** The video codecs that tracks can have. */
export type VideoCodecName = 'hevc' | 'avc' | 'vp8' | 'vp9' | 'av1';

export interface Codec {
  readonly name: VideoCodecName;
  /** What people call it. */
  readonly title: string;
  /** Matches its codec strings, whatever their profile. */
  readonly codecStrings: RegExp;

  /** Our own decoder. A codec without one plays through the browser's, and has no block data. */
  decoder?(): Promise<DecoderFactory>;
}
