// What it takes to make pictures of a container's samples, for one codec with one configuration.

import { fractionOf } from '../base/fractions.js';
import type { MvVideoError } from '../base/errors.js';
import type { VideoCodecName } from './codec.js';
import type { StatedCoding, VideoConfig, VideoPacket, VideoSample } from './samples.js';
import type { SampleQueue } from './sample-queue.js';

/** A codec's part in reading a track. */
export interface TrackReader {
  /** Reads up to the first key sample. Throws if there is none. */
  inspect(inspection: Inspection): Promise<VideoCoding>;
  /** For a container that does not mark key samples: gives a function that tells them by their data. */
  keyTest(stated: StatedCoding): (data: Uint8Array) => boolean;
  /** Present if a sample may show no picture. The function is given the samples in order, from a key sample on. */
  hiddenTest?(): (data: Uint8Array) => boolean;
}

/** As at the first key picture. The size is cropped, but neither stretched nor rotated. */
export interface CodingFacts {
  codec: VideoCodecName;
  config: VideoConfig;
  width: number;
  height: number;
  pixelAspectRatio: number;
  statedSize?: { width: number; height: number };
}

export interface VideoCoding {
  facts: CodingFacts;
  /** The time of the earliest picture that can be decoded, from where the coding was inspected. */
  firstTime: number;
  /** Whether each sample is one shown picture, so that their times alone list the pictures. */
  isOnePerPicture: boolean;
  /** Whether later samples may turn out not to be, as when they hold single fields. */
  mayProveOtherwise?: boolean;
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
  track: {
    rotation?: number;
    flip?: boolean;
    /** Set if the format only has decoding times, which are then dealt out again in display order. */
    hasDecodingTimes?: boolean;
  };
  /** Whether looking ahead means waiting for samples that are yet to be made. */
  isLive: boolean;
  warn(warning: MvVideoError): void;
}

/** The facts of a coding, whose `config` gets what only the container knows. `own` is what the stream says. */
export function withContainerFacts(own: CodingFacts, { stated, track }: Inspection): CodingFacts {
  const { width, height, config } = own;
  const { rotation, flip } = track;
  const pixelAspectRatio = (stated.pixelAspectRatio ?? own.pixelAspectRatio) * (stated.stretch ?? 1);
  const shape = (pixelAspectRatio * width) / height;
  const isReshaped = Math.abs(pixelAspectRatio / own.pixelAspectRatio - 1) > 1e-6 && shape > 1e-3 && shape < 1e3;
  const [displayAspectWidth, displayAspectHeight] = fractionOf(isReshaped ? shape : 1);
  return {
    ...own,
    pixelAspectRatio,
    ...(stated.width && stated.height && { statedSize: { width: stated.width, height: stated.height } }),
    config: {
      ...config,
      ...(isReshaped && { displayAspectWidth, displayAspectHeight }),
      ...(rotation && { rotation }),
      ...(flip && { flip }),
    },
  };
}
