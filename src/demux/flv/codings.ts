// The codecs of FLV.

import type { StatedCoding } from '../container.js';
import { asciiAt, joinBytes, viewOf } from '../sources/byte-source.js';
import { aacFormat, soundCoding } from '../track/sound-coding.js';
import type { SoundFormat } from '../track/sound-coding.js';
import type { VideoCodecName } from '../types.js';
import type { Metadata, Packet } from './packets.js';
import { uint24At } from './tags.js';

type Codec = Packet['codec'];

export const VIDEO_CODECS = new Map<Codec, VideoCodecName>([
  ['avc1', 'avc'],
  ['hvc1', 'hevc'],
  ['hev1', 'hevc'],
  ['av01', 'av1'],
  ['vp09', 'vp9'],
  ['vp08', 'vp8'],
]);

export const FOREIGN_VIDEO = new Map<Codec, string>([
  [1, 'JPEG'],
  [2, 'Sorenson Spark (H.263)'],
  [3, 'Screen Video'],
  [4, 'On2 VP6'],
  [5, 'On2 VP6 with alpha'],
  [6, 'Screen Video 2'],
  [8, 'H.263'],
  [9, 'MPEG-4 Part 2'],
  ['vvc1', 'VVC (H.266)'],
]);

const FOREIGN_SOUND = new Map<Codec, string>([
  [1, 'adpcm'],
  [4, 'nellymoser'],
  [5, 'nellymoser'],
  [6, 'nellymoser'],
  [11, 'speex'],
  ['ac-3', 'ac3'],
  ['ec-3', 'eac3'],
]);

export const MP3_CODECS: Codec[] = [2, 14, '.mp3'];
const PCM_CODECS: Codec[] = [0, 3];
const PCM_RATES = [5512, 11_025, 22_050, 44_100];
const G711_CODECS = new Map<Codec, string>([
  [7, 'alaw'],
  [8, 'ulaw'],
]);
const G711_RATE = 8000;
const OPUS_RATE = 48_000;
const STREAMINFO_BYTES = 34;

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function videoCoding(codec: VideoCodecName, record: Uint8Array, { width, height }: Metadata): StatedCoding {
  if (codec === 'avc' || codec === 'hevc') return { codec, record: record.slice() };
  const size = { width: Math.round(width ?? 0), height: Math.round(height ?? 0) };
  if (codec === 'vp8') return { codec, codecString: codec, ...size };
  if (codec === 'vp9') {
    // Some muxers put the version and flags of the MP4 box before the record.
    const [profile = 0, level = 0, depth = 0x80] = record.subarray(record.length >= 12 ? 4 : 0);
    return { codec, codecString: `vp09.${[profile, level || 10, depth >> 4].map(twoDigits).join('.')}`, ...size };
  }
  const [, first = 0, second = 0] = record;
  const depth = second & 0x40 ? (second & 0x20 ? 12 : 10) : 8;
  const codecString = `av01.${first >> 5}.${twoDigits(first & 31)}${second & 0x80 ? 'H' : 'M'}.${twoDigits(depth)}`;
  return { codec, codecString, ...size, ...(record.length > 0 && { record: record.slice() }) };
}

/** For a sequence header. */
export function recordedSound({ codec, data }: Packet): SoundFormat | undefined {
  if (codec === 'mp4a') return data.length >= 2 ? aacFormat(data) : undefined;
  if (codec === 'Opus' && asciiAt(data, 0, 8) === 'OpusHead') {
    return { coding: soundCoding('opus', 'opus', OPUS_RATE, data[9], data) };
  }
  if (codec !== 'fLaC' || data.length < STREAMINFO_BYTES) return undefined;
  const info = (asciiAt(data, 0, 4) === codec ? data.subarray(8) : data).subarray(0, STREAMINFO_BYTES);
  const description = joinBytes([new TextEncoder().encode(codec), Uint8Array.of(0x80, 0, 0, info.length), info]);
  const rate = uint24At(info, 10) >> 4;
  const coding = soundCoding('flac', 'flac', rate, ((info[12] >> 1) & 7) + 1, description);
  return { coding, duration: rate > 0 ? Math.round((1e6 * viewOf(info).getUint16(2)) / rate) : 0 };
}

/** For a frame. `flags` is the first byte of its tag. Nothing if it needs a sequence header that has not come. */
export function soundOf(
  { codec, data }: Packet,
  flags: number,
  recorded: SoundFormat | undefined,
): SoundFormat | undefined {
  if (codec === 'mp4a' || codec === 'fLaC') return recorded;
  if (codec === 'Opus') {
    return { coding: recorded?.coding ?? soundCoding('opus', 'opus', OPUS_RATE, 2), duration: opusDuration(data) };
  }
  const channels = (flags & 1) + 1;
  const uncompressed = (name: string, rate: number, sampleBytes: number): SoundFormat => ({
    coding: soundCoding(name, name, rate, channels),
    duration: Math.round((1e6 * data.length) / (sampleBytes * channels * rate)),
  });
  const law = G711_CODECS.get(codec);
  if (law) return uncompressed(law, G711_RATE, 1);
  if (PCM_CODECS.includes(codec)) {
    const rate = PCM_RATES[(flags >> 2) & 3];
    return flags & 2 ? uncompressed('pcm-s16', rate, 2) : uncompressed('pcm-u8', rate, 1);
  }
  return { coding: { codec: FOREIGN_SOUND.get(codec) ?? 'unknown', config: null } };
}

/** RFC 6716, 3.1 */
function opusDuration([toc, count]: Uint8Array): number {
  const config = toc >> 3;
  const frame = config < 12 ? [10, 20, 40, 60][config & 3] : config < 16 ? 10 << (config & 1) : 2.5 * 2 ** (config & 3);
  return 1000 * frame * [1, 2, 2, count & 63][toc & 3];
}
