// Reads the track of a codec whose samples are fit to be chunks as they are.

import { noRandomAccessPoint } from './errors.js';
import { joinBytes } from '../base/bytes.js';
import { BitReader } from '../engine/bit-reader.js';
import { NEVER_SHOWN } from './samples.js';
import type { VideoConfig, VideoSample } from './samples.js';
import { withContainerFacts } from './video-coding.js';
import type { Inspection, TrackReader, VideoCoding } from './video-coding.js';

/** What the container says of a track. The record may be empty, and the size 0. */
export interface Stated {
  record: Uint8Array;
  width: number;
  height: number;
}

/** The little that has to be read of such a codec's headers. */
export interface PlainHeaders {
  /** `data` is not empty. */
  isKey(data: Uint8Array): boolean;
  /** Present if a sample may hold no picture that is shown. */
  isHidden?(data: Uint8Array): boolean;
  /** What to configure a decoder with. The container's colours come before these. */
  configOf(key: Uint8Array, stated: Stated): Pick<VideoConfig, 'codec' | 'description' | 'colorSpace'>;
}

export function plainTrackReader(headers: PlainHeaders): TrackReader {
  const isKeyData = (data: Uint8Array): boolean => data.length > 0 && headers.isKey(data);
  const isKey = ({ type, data }: VideoSample): boolean => type === 'key' && isKeyData(data);
  return {
    keyTest: () => isKeyData,
    async inspect(inspection) {
      const { samples, belongs, skipped } = inspection;
      for (let sample; (sample = await samples.first()) && belongs(sample); samples.dropFirst()) {
        if (isKey(sample)) return codingFrom(sample, inspection);
        skipped(sample, false);
      }
      throw noRandomAccessPoint();
    },
  };

  function codingFrom(key: VideoSample, inspection: Inspection): VideoCoding {
    const { stated } = inspection;
    const { width = 0, height = 0 } = stated.roughSize ?? stated;
    const ofStream = headers.configOf(key.data, { record: stated.record ?? new Uint8Array(0), width, height });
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
    return {
      facts,
      firstTime: key.timestamp,
      isOnePerPicture: !headers.isHidden,
      needsRetiming: false,
      isKey,
      async *packets(run) {
        for await (const picture of run) {
          const { duration, data, byteLength } = picture;
          const timestamp = headers.isHidden?.(data) ? NEVER_SHOWN : picture.timestamp;
          yield { type: isKey(picture) ? 'key' : 'delta', timestamp, duration, data, byteLength, config };
        }
      },
    };
  }
}

const MAX_HEADER_BYTES = 512;

/** Gives a function that reads a header's next bits. They are zeros past its end: damage is the decoder's to report. */
export function headerBits(header: Uint8Array): (count: number) => number {
  const reader = new BitReader(joinBytes([header.subarray(0, MAX_HEADER_BYTES), new Uint8Array(MAX_HEADER_BYTES)]));
  return (count) => reader.u('header', count);
}
