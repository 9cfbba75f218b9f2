// Reads the track of a codec whose samples are fit to be chunks as they are.

import { noRandomAccessPoint } from './errors.js';
import { MvVideoError } from '../base/errors.js';
import { NEVER_SHOWN } from './samples.js';
import type { StatedCoding, VideoConfig, VideoSample } from './samples.js';
import { withContainerFacts } from './video-coding.js';
import type { Inspection, TrackReader, VideoCoding } from './video-coding.js';

/** What the container says of a track. The record may be empty, and the size 0. */
export interface Stated {
  record: Uint8Array;
  width: number;
  height: number;
}

/**
 * Is given the samples in order, from a key sample on. Cuts each into parts that show one picture each, and gives none
 * for a sample that shows nothing.
 */
export type Cutter = (data: Uint8Array) => Uint8Array[];

/** How many samples are looked at to see whether each is one picture, and at most to find the first picture. */
const SAMPLES_LOOKED_AT = 4;
const MAX_LEADING_SAMPLES = 64;
/** Of a sample that states none, in microseconds. Short, so that its pictures come before the next sample's. */
const ASSUMED_DURATION = 8000;
const NO_RECORD = new Uint8Array(0);

/** The little that has to be read of such a codec's headers. */
export interface PlainHeaders {
  /** `data` is not empty. */
  isKey(data: Uint8Array, record: Uint8Array): boolean;
  /** Whether a stream may begin with this sample, though it is no key: it needs no other picture. */
  isIntra?(data: Uint8Array, record: Uint8Array): boolean;
  /** Present unless each sample is one shown picture. `record` is the container's. */
  cutter?(record: Uint8Array): Cutter;
  /** Set if containers must put one shown picture in each sample. The first samples tell whether this one does. */
  isOnePerPicture?: boolean;
  /** What to configure a decoder with. The container's colours come before these. */
  configOf(
    key: Uint8Array,
    stated: Stated,
  ): Pick<VideoConfig, 'codec' | 'description' | 'recordString' | 'colorSpace' | 'codedWidth' | 'codedHeight'>;
}

export function plainTrackReader(headers: PlainHeaders): TrackReader {
  const { cutter = (): Cutter => (data) => [data] } = headers;
  const isKeyData = (data: Uint8Array, { record = NO_RECORD }: StatedCoding): boolean =>
    data.length > 0 && headers.isKey(data, record);
  const isKey = ({ type, data, coding }: VideoSample): boolean => type === 'key' && isKeyData(data, coding);
  const isIntra = ({ data, coding: { record = NO_RECORD } }: VideoSample): boolean =>
    data.length > 0 && !!headers.isIntra?.(data, record);
  return {
    keyTest: (stated) => (data) => isKeyData(data, stated),
    hiddenTest() {
      const cut = cutter(NO_RECORD);
      return (data) => cut(data).length === 0;
    },
    async inspect(inspection) {
      const { samples, belongs, skipped } = inspection;
      for (let sample; (sample = await samples.first()) && belongs(sample); samples.dropFirst()) {
        if (isKey(sample) || isIntra(sample)) return codingFrom(sample, inspection);
        skipped(sample, false);
      }
      throw noRandomAccessPoint();
    },
  };

  async function codingFrom(key: VideoSample, inspection: Inspection): Promise<VideoCoding> {
    const { stated } = inspection;
    const { record = NO_RECORD } = stated;
    const { width: statedWidth = 0, height: statedHeight = 0 } = stated.roughSize ?? stated;
    const ofStream = headers.configOf(key.data, { record, width: statedWidth, height: statedHeight });
    const { codedWidth: width = statedWidth, codedHeight: height = statedHeight } = ofStream;
    const own: VideoConfig = {
      ...ofStream,
      ...(width > 0 && height > 0 && { codedWidth: width, codedHeight: height }),
      colorSpace: { ...ofStream.colorSpace, ...stated.colorSpace },
    };
    const facts = withContainerFacts(
      { codec: stated.codec, config: own, width, height, pixelAspectRatio: 1 },
      inspection,
    );
    const { config } = facts;
    const start = await lookAtStart(inspection, cutter(record));
    return {
      facts,
      firstTime: start.firstTime ?? key.timestamp,
      isOnePerPicture: (headers.isOnePerPicture ?? !headers.cutter) && start.isOnePerPicture,
      mayProveOtherwise: !!headers.cutter,
      needsRetiming: false,
      isKey,
      async *packets(run) {
        const cut = cutter(record);
        let isFirst = true;
        for await (const sample of run) {
          const { timestamp, duration, data, byteLength } = sample;
          const type = isFirst || isKey(sample) ? 'key' : 'delta';
          isFirst = false;
          const parts = cut(data);
          if (parts.length <= 1) {
            yield { type, timestamp: parts.length > 0 ? timestamp : NEVER_SHOWN, duration, data, byteLength, config };
            continue;
          }
          // Its pictures share its time.
          const timeOf = (index: number): number =>
            timestamp + Math.round((index * (duration || ASSUMED_DURATION)) / parts.length);
          for (const [index, part] of parts.entries()) {
            const timing = { timestamp: timeOf(index), duration: timeOf(index + 1) - timeOf(index) };
            yield { type: index === 0 ? type : 'delta', ...timing, data: part, byteLength: part.length, config };
          }
        }
      },
    };
  }
}

/** Of a live source, it waits for no sample after the first picture. */
async function lookAtStart(
  { samples, isLive }: Inspection,
  cut: Cutter,
): Promise<{ firstTime?: number; isOnePerPicture: boolean }> {
  let firstTime: number | undefined;
  let isOnePerPicture = true;
  const needsMore = (count: number): boolean =>
    count < (firstTime === undefined ? MAX_LEADING_SAMPLES : isLive ? 0 : SAMPLES_LOOKED_AT);
  for (let count = 0, sample; needsMore(count) && (sample = await samples.peek(count)); count++) {
    const pictures = cut(sample.data).length;
    if (pictures > 0) firstTime ??= sample.timestamp;
    isOnePerPicture &&= pictures === 1;
  }
  return { firstTime, isOnePerPicture };
}

/** Gives nothing for a header that cannot be read: damage is the decoder's to report. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MvVideoError) return undefined;
    throw error;
  }
}
