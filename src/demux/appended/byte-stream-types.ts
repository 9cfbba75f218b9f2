// The MIME types of the bytes that can be appended, and the parser of each.

import { CODECS, codecOfString } from '../../codecs/registry.js';
import { adts, mpegAudio } from '../mpeg/sound-formats.js';
import { Mp4Parser } from './mp4-parser.js';
import type { SegmentParser } from './segments.js';
import { SoundParser } from './sound-parser.js';
import { TransportParser } from './transport-parser.js';
import { WebmParser } from './webm-parser.js';

export interface ByteStreamType {
  /** In lower case, such as `video/mp4`. */
  container: string;
  /** The codec strings of the video codecs that we know, and all others. */
  videoCodecs: string[];
  otherCodecs: string[];
  /** Whether the format has no times of its own. */
  generatesTimestamps: boolean;
  /** Rejects only if code does not load. */
  openParser(): Promise<SegmentParser>;
}

const BARE_SOUND = /^audio\/(aac|mpeg)$/;
const PARSERS: [RegExp, ByteStreamType['openParser']][] = [
  [/^(video|audio)\/mp4$/, async () => new Mp4Parser()],
  [/^(video|audio)\/webm$/, async () => new WebmParser()],
  [
    /^(video|audio)\/mp2t$/,
    async () => new TransportParser(await Promise.all(CODECS.flatMap(({ nal }) => nal?.load() ?? []))),
  ],
  [/^audio\/aac$/, async () => new SoundParser(adts)],
  [/^audio\/mpeg$/, async () => new SoundParser(mpegAudio)],
];

/** Gives nothing for a container that cannot be appended. */
export function byteStreamType(mimeType: string): ByteStreamType | undefined {
  const container = mimeType.split(';')[0].trim().toLowerCase();
  const openParser = PARSERS.find(([pattern]) => pattern.test(container))?.[1];
  const list = /;\s*codecs\s*=\s*["']?([^"';]*)/i.exec(mimeType)?.[1].trim();
  const codecs = list ? list.split(',').map((codec) => codec.trim()) : [];
  return (
    openParser && {
      container,
      videoCodecs: codecs.filter((codec) => codecOfString(codec)),
      otherCodecs: codecs.filter((codec) => !codecOfString(codec)),
      generatesTimestamps: BARE_SOUND.test(container),
      openParser,
    }
  );
}
