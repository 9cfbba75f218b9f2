// What the reader of a container gives. It needs to know nothing of the codecs: `openVideo` makes pictures of its samples.
// Times are whole microseconds on the file's own clock.

import type { AudioPacket, AudioStream, Edit, TimeTable, VideoFacts } from './streams.js';
import type { VideoCodecName } from './types.js';

/** How samples are coded, as far as the container says. Successive samples share the object until it changes. */
export interface StatedCoding {
  codec: VideoCodecName;
  /** The decoder configuration record. It may also be empty, or hold parameter sets with start codes. */
  record?: Uint8Array;
  /** Needed, like the size, for codecs whose headers we do not read. */
  codecString?: string;
  width?: number;
  height?: number;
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

export type AudioCoding = Pick<AudioStream, 'codec' | 'config'>;

export interface AudioSample extends AudioPacket {
  kind: 'audio';
  coding: AudioCoding;
}

/** What a container that is read in order gives, for one video track and the sound that goes with it. */
export type Sample = VideoSample | AudioSample;

/** A video track. `Item` may carry what the reader needs to find a sample again, such as its position. */
export interface SampleTrack<Item extends VideoSample = VideoSample> extends Partial<
  Pick<VideoFacts, 'rotation' | 'flip'>
> {
  /**
   * Samples in decoding order, from `first` on or else from the start. With `timesOnly`, `data` may be empty.
   * What is lost to damage goes to `context.warn`; a file that ends early throws after its last sample.
   */
  samples(first?: Item, timesOnly?: boolean): AsyncGenerator<Item, void>;
  /** The last key sample that is shown at `time` or before. Absent if `samples` can be called only once. */
  keyUpTo?(time: number): Promise<Item | undefined>;
  /** Set if `keyUpTo` has to read all that comes before the time. */
  mustScan?: boolean;
  /** Where the last picture ends, if that is cheap to learn. */
  findEnd?(): Promise<number | undefined>;
  edits?: Edit[];
  /** Present if the file lists its samples. */
  times?: TimeTable;
  /** Set if the format only has decoding times, which are then dealt out again in display order. */
  hasDecodingTimes?: boolean;
}
