// What the reader of a container gives. It needs to know nothing of the codecs: `openVideo` makes pictures of its samples.
// Times are whole microseconds on the file's own clock.

import type { AudioPacket, AudioStream, Edit, TimeTable, VideoFacts } from './streams.js';
import type { VideoSample } from '../codecs/samples.js';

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
