// The samples that a container gives to a codec, and the chunks that the codec makes of them.
// Times are whole microseconds.

import type { Chunk } from '../engine/decoder-types.js';
import type { VideoCodecName } from './codec.js';

/** At most this many pictures come before another in decoding order and after it in display order. */
export const MAX_REORDERING = 16;

/** The time of a picture that is decoded but never shown. */
export const NEVER_SHOWN = -Infinity;

/** How samples are coded, as far as the container says. Successive samples share the object until it changes. */
export interface StatedCoding {
  codec: VideoCodecName;
  /** The configuration record, or whatever the container has in its place. It may also be empty. */
  record?: Uint8Array;
  width?: number;
  height?: number;
  /** In place of those, from metadata that is too often wrong to crop a picture by. */
  roughSize?: { width: number; height: number };
  /** Replaces the stream's own. */
  pixelAspectRatio?: number;
  /** Multiplies the pixel aspect ratio, wherever that comes from. */
  stretch?: number;
  colorSpace?: VideoColorSpaceInit;
  /** Dolby Vision whose base layer is no ordinary video. */
  needsDolbyVision?: boolean;
}

/** One picture, one field, or only headers. NAL units may have lengths or start codes. */
export interface VideoSample {
  kind: 'video';
  /** What the container claims. It is checked against the data. */
  type: 'key' | 'delta';
  /** When it is shown. */
  timestamp: number;
  /** 0 if unknown. */
  duration: number;
  data: Uint8Array;
  /** Known even where `data` was not read. */
  byteLength: number;
  coding: StatedCoding;
  /** Set on a key sample that does not follow from those before it, so that the decoder must start afresh. */
  isRestart?: boolean;
}

/** Suits `MvVideoDecoder` and WebCodecs' `VideoDecoder` alike. */
export interface VideoConfig {
  codec: string;
  description?: Uint8Array;
  /**
   * The codec string that the container's record states, for a codec that takes no `description`.
   * @internal
   */
  recordString?: string;
  codedWidth?: number;
  codedHeight?: number;
  colorSpace?: VideoColorSpaceInit;
  /** The size that the container states, which may crop H.264. */
  containerSize?: { width: number; height: number };
  /** The shape of the picture before it is turned, where the container overrides the stream's. */
  displayAspectWidth?: number;
  displayAspectHeight?: number;
  rotation?: number;
  flip?: boolean;
}

/** One access unit. */
export interface VideoChunk extends Chunk {
  data: Uint8Array;
  duration: number;
  /**
   * Negative exactly if the picture is hidden: an edit cuts it out, so it is decoded only for others to refer to.
   * Drop decoded pictures whose timestamp is negative.
   */
  timestamp: number;
  /** Configure the decoder with this first. Present on the first chunk, and where the track changes or jumps. */
  config?: VideoConfig;
}

/** An access unit. `config` stays the same object until the track changes. */
export interface VideoPacket extends VideoChunk {
  config: VideoConfig;
  /** Known even where `data` was not read. */
  byteLength: number;
}
