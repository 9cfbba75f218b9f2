// What it takes to make pictures of a container's samples, for one codec with one configuration.

import { fractionOf } from '../../base/fractions.js';
import type { SampleTrack, StatedCoding, VideoSample } from '../container.js';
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
  track: SampleTrack;
  context: ReaderContext;
}

/** The facts of a coding, whose `config` gets what only the container knows. `own` is what the stream says. */
export function withContainerFacts(own: VideoCoding['facts'], { stated, track }: Inspection): VideoCoding['facts'] {
  const { width, height, config } = own;
  const { rotation, flip } = track;
  const pixelAspectRatio = (stated.pixelAspectRatio ?? own.pixelAspectRatio) * (stated.stretch ?? 1);
  const shape = (pixelAspectRatio * width) / height;
  const isReshaped = Math.abs(pixelAspectRatio / own.pixelAspectRatio - 1) > 1e-6 && shape > 1e-3 && shape < 1e3;
  const [displayAspectWidth, displayAspectHeight] = fractionOf(isReshaped ? shape : 1);
  return {
    ...own,
    pixelAspectRatio,
    config: {
      ...config,
      ...(isReshaped && { displayAspectWidth, displayAspectHeight }),
      ...(rotation && { rotation }),
      ...(flip && { flip }),
    },
  };
}
