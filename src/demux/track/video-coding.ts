// What it takes to make pictures of a container's samples, for one codec with one configuration.

import type { StatedCoding, VideoSample } from '../container.js';
import type { ReaderContext, VideoFacts, VideoPacket } from '../streams.js';
import type { SampleQueue } from './sample-queue.js';

export interface VideoCoding {
  facts: Omit<VideoFacts, 'rotation' | 'flip'>;
  /** The time of the earliest picture that can be decoded, from where the coding was inspected. */
  firstTime: number;
  /** Whether each sample is one shown picture, so that their times alone list the pictures. */
  isOnePerPicture: boolean;
  /** Whether samples may turn out to hold single fields, though the first ones do not. */
  mayHoldFields?: boolean;
  /** Whether the samples' times are in decoding order. */
  needsRetiming: boolean;
  /** Containers' own flags are not always right. */
  isKey(sample: VideoSample): boolean;
  /** When pictures are right again if decoding starts at the first sample. Absent if they always are at once. */
  recoveryTime?(samples: SampleQueue): Promise<number>;
  /** `samples` start with a key sample. Those before the time `start` are cut out by an edit. */
  packets(samples: AsyncIterable<VideoSample>, start: number): AsyncGenerator<VideoPacket, void>;
}

/** Where and why a coding is inspected. */
export interface Inspection {
  stated: StatedCoding;
  /** Is left at the first key sample. */
  samples: SampleQueue;
  /** Whether a sample still has the stated coding. */
  belongs(sample: VideoSample): boolean;
  /** Is told of each sample before the first key sample. */
  skipped(sample: VideoSample, isDamaged: boolean): void;
  hasDecodingTimes: boolean;
  /** Looking ahead delays a live source. */
  isLive: boolean;
  context: ReaderContext;
}
