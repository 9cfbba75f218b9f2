// Codecs that the browser decodes. Of these we know little more than the container says.

import type { VideoSample } from '../container.js';
import { noRandomAccessPoint } from '../../codecs/errors.js';
import { NEVER_SHOWN } from '../../codecs/samples.js';
import type { VideoCodecName, VideoConfig } from '../types.js';
import { describeKey, isKeyPicture } from './browser-headers.js';
import { withContainerFacts } from '../../codecs/video-coding.js';
import type { Inspection, VideoCoding } from '../../codecs/video-coding.js';

const HIDDEN_PICTURE_TESTS: Partial<Record<VideoCodecName, (data: Uint8Array) => boolean>> = {
  // show_frame (RFC 6386, 9.1)
  vp8: (data) => (data[0] & 0x10) === 0,
  // show_existing_frame and show_frame (VP9, 6.2). A superframe ends with a picture that is shown.
  vp9: (data) => {
    const isProfile3 = (data[0] & 0x30) === 0x30;
    const isSuperframe = (data[data.length - 1] & 0xe0) === 0xc0;
    return !isSuperframe && (data[0] & (isProfile3 ? 0b0101 : 0b1010)) === 0;
  },
};

export async function inspectBrowserCoding(inspection: Inspection): Promise<VideoCoding> {
  const { stated, samples, belongs, skipped } = inspection;
  const { codec, codecString, record, width = 0, height = 0, colorSpace } = stated;
  const isKey = ({ type, data }: VideoSample): boolean => type === 'key' && isKeyPicture(stated, data);
  const isHidden = HIDDEN_PICTURE_TESTS[codec];
  for (let sample; (sample = await samples.first()) && belongs(sample); samples.dropFirst()) {
    if (!isKey(sample)) {
      skipped(sample, false);
      continue;
    }
    const ofKey = describeKey(stated, sample.data);
    const own: VideoConfig = {
      codec: codecString ?? ofKey.codecString,
      ...(width > 0 && height > 0 && { codedWidth: width, codedHeight: height }),
      colorSpace: { ...ofKey.colorSpace, ...colorSpace },
      ...(record && { description: record.slice() }),
    };
    const facts = withContainerFacts({ codec, config: own, width, height, pixelAspectRatio: 1 }, inspection);
    const { config } = facts;
    return {
      facts,
      firstTime: sample.timestamp,
      isOnePerPicture: !isHidden,
      needsRetiming: false,
      isKey,
      async *packets(run) {
        for await (const picture of run) {
          const { timestamp, duration, data, byteLength } = picture;
          const type = isKey(picture) ? 'key' : 'delta';
          yield { type, timestamp: isHidden?.(data) ? NEVER_SHOWN : timestamp, duration, data, byteLength, config };
        }
      },
    };
  }
  throw noRandomAccessPoint();
}
