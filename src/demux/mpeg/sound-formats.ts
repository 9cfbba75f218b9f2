// The frames of the kinds of sound that MPEG streams carry.

import type { AudioCoding } from '../container.js';
import { uint16At } from './packets.js';

export interface SoundFrame {
  /** Of the whole frame. */
  length: number;
  /** How much of that is not for the decoder. */
  headerLength?: number;
  seconds: number;
  coding: AudioCoding;
}

/** Reads the frame that starts at `at`, if one does. It may reach past the bytes. */
export type SoundFormat = (bytes: Uint8Array, at: number) => SoundFrame | undefined;

/** No header is longer, except one of Opus. */
export const SOUND_HEADER_BYTES = 7;

function codingOf(name: string, codec: string, sampleRate: number, numberOfChannels: number): AudioCoding {
  return { codec: name, config: { codec, sampleRate, numberOfChannels } };
}

const AAC_RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350];
/** With configuration 0 the frames tell, and the decoder follows them. */
const AAC_CHANNELS = [2, 1, 2, 3, 4, 5, 6, 8];

/** ISO/IEC 14496-3, 1.A.2. A decoder without a description takes the frames with their headers. */
export const adts: SoundFormat = (bytes, at) => {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0) return undefined;
  const rate = AAC_RATES[(bytes[at + 2] >> 2) & 15];
  const length = ((bytes[at + 3] & 3) << 11) | (uint16At(bytes, at + 4) >> 5);
  if (!rate || length <= SOUND_HEADER_BYTES) return undefined;
  const channels = AAC_CHANNELS[(uint16At(bytes, at + 2) >> 6) & 7];
  const coding = codingOf('aac', `mp4a.40.${(bytes[at + 2] >> 6) + 1}`, rate, channels);
  return { length, seconds: (1024 * ((bytes[at + 6] & 3) + 1)) / rate, coding };
};

/** In kbit/s, from index 1 on: layers 2 and 3 of MPEG-1, and both at the lower sample rates. */
const LAYER_2_RATES = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const LAYER_3_RATES = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_RATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** ISO/IEC 11172-3 and 13818-3, 2.4.2.3. MP2 has no codec string, but some MP3 decoders know it. */
export const mpegAudio: SoundFormat = (bytes, at) => {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const divisor = [4, 0, 2, 1][(bytes[at + 1] >> 3) & 3];
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const rate = [44_100, 48_000, 32_000][(bytes[at + 2] >> 2) & 3] / divisor;
  const kilobits = (divisor > 1 ? LOW_RATES : layer === 2 ? LAYER_2_RATES : LAYER_3_RATES)[(bytes[at + 2] >> 4) - 1];
  if ((layer !== 2 && layer !== 3) || !Number.isFinite(rate) || !kilobits) return undefined;
  const samples = layer === 3 && divisor > 1 ? 576 : 1152;
  const length = Math.floor((samples * kilobits * 125) / rate) + ((bytes[at + 2] >> 1) & 1);
  return {
    length,
    seconds: samples / rate,
    coding: codingOf(`mp${layer}`, 'mp3', rate, bytes[at + 3] >= 0xc0 ? 1 : 2),
  };
};

const AC3_SAMPLE_RATES = [48_000, 44_100, 32_000];
const AC3_BIT_RATES = [...LAYER_3_RATES, 384, 448, 512, 576, 640];
const AC3_CHANNELS = [2, 1, 2, 3, 3, 4, 4, 5];

/** ATSC A/52, 5.3 and E.1.2 */
export const ac3: SoundFormat = (bytes, at) => {
  if (uint16At(bytes, at) !== 0x0b77) return undefined;
  const bsid = bytes[at + 5] >> 3;
  if (bsid > 10) return bsid <= 16 ? enhancedAc3(bytes, at) : undefined;
  const rate = AC3_SAMPLE_RATES[bytes[at + 4] >> 6];
  const kilobits = AC3_BIT_RATES[(bytes[at + 4] & 63) >> 1];
  if (!rate || !kilobits) return undefined;
  const words = Math.floor((kilobits * 96_000) / rate) + (rate === 44_100 ? bytes[at + 4] & 1 : 0);
  const acmod = bytes[at + 6] >> 5;
  const mixLevels = [acmod & 1 && acmod !== 1, acmod & 4, acmod === 2].filter(Boolean).length;
  const lfeon = (bytes[at + 6] >> (4 - 2 * mixLevels)) & 1;
  return {
    length: 2 * words,
    seconds: 1536 / rate,
    coding: codingOf('ac3', 'ac-3', rate, AC3_CHANNELS[acmod] + lfeon),
  };
};

function enhancedAc3(bytes: Uint8Array, at: number): SoundFrame | undefined {
  const [fscod, numblkscod] = [bytes[at + 4] >> 6, (bytes[at + 4] >> 4) & 3];
  const rate = fscod === 3 ? AC3_SAMPLE_RATES[numblkscod] / 2 : AC3_SAMPLE_RATES[fscod];
  if (!rate) return undefined;
  const isFirstSubstream = (bytes[at + 2] & 0x78) === 0;
  const samples = 256 * (fscod === 3 ? 6 : [1, 2, 3, 6][numblkscod]);
  return {
    length: 2 * ((uint16At(bytes, at + 2) & 0x7ff) + 1),
    seconds: isFirstSubstream ? samples / rate : 0,
    coding: codingOf('eac3', 'ec-3', rate, AC3_CHANNELS[(bytes[at + 4] >> 1) & 7] + (bytes[at + 4] & 1)),
  };
}

const LATM: AudioCoding = { codec: 'aac-latm', config: null };

/** ISO/IEC 14496-3, 1.7.2 */
const latm: SoundFormat = (bytes, at) =>
  uint16At(bytes, at) >> 5 === 0x2b7
    ? { length: 3 + (uint16At(bytes, at + 1) & 0x1fff), seconds: 0, coding: LATM }
    : undefined;

/** For 3 to 8 channels: the number of streams, of coupled streams, and the mapping (RFC 7845, 5.1.1.2). */
const OPUS_LAYOUTS = [
  [2, 1, 0, 2, 1],
  [2, 2, 0, 1, 2, 3],
  [3, 2, 0, 4, 1, 2, 3],
  [4, 2, 0, 4, 1, 2, 3, 5],
  [4, 3, 0, 4, 1, 2, 3, 5, 6],
  [5, 3, 0, 6, 1, 2, 3, 4, 5, 7],
];

function opusCoding(channelCode: number): AudioCoding {
  if (channelCode <= 2 || channelCode === 0x80) return codingOf('opus', 'opus', 48_000, channelCode === 1 ? 1 : 2);
  const channels = channelCode & 0x7f;
  if (channels > 8) return { codec: 'opus', config: null };
  const uncoupled = [channels, 0, ...Array(channels).keys()];
  const layout = channelCode > 0x80 ? uncoupled : OPUS_LAYOUTS[channels - 3];
  const head = [...new TextEncoder().encode('OpusHead'), 1, channels, 0, 0, 0x80, 0xbb, 0, 0, 0, 0, 1, ...layout];
  const config = { codec: 'opus', sampleRate: 48_000, numberOfChannels: channels, description: Uint8Array.from(head) };
  return { codec: 'opus', config };
}

/** RFC 6716, 3.1 */
export function opusSeconds(bytes: Uint8Array, at: number): number {
  const config = bytes[at] >> 3;
  const milliseconds =
    config < 12 ? [10, 20, 40, 60][config & 3] : config < 16 ? 10 << (config & 1) : 2.5 * 2 ** (config & 3);
  return (milliseconds * [1, 2, 2, bytes[at + 1] & 63][bytes[at] & 3]) / 1000;
}

/** Packets behind the control header of "ETSI TS Opus". `channelCode` is the descriptor's channel_config_code. */
export function opus(channelCode: number): SoundFormat {
  const coding = opusCoding(channelCode);
  return (bytes, at) => {
    if (uint16At(bytes, at) >> 5 !== 0x3ff || (bytes[at + 1] & 3) !== 0) return undefined;
    let end = at + 2;
    let size = 0;
    do size += bytes[end] ?? 0;
    while (bytes[end++] === 0xff && size < 0xffff);
    // The trims at the start and the end, and an extension.
    end += (bytes[at + 1] & 0x10 ? 2 : 0) + (bytes[at + 1] & 8 ? 2 : 0);
    if (bytes[at + 1] & 4) end += 1 + (bytes[end] ?? 0);
    return { length: end - at + size, headerLength: end - at, seconds: opusSeconds(bytes, end), coding };
  };
}

/** G.711 has no frames, and cameras record it in one channel at 8 kHz. */
export function g711(law: 'alaw' | 'ulaw'): SoundFormat {
  const coding = codingOf(law, law, 8000, 1);
  return (bytes, at) => ({ length: bytes.length - at, seconds: (bytes.length - at) / 8000, coding });
}

/** Sound that we can only name. */
export function unplayable(codec: string): SoundFormat {
  const coding = { codec, config: null };
  return (bytes, at) => ({ length: bytes.length - at, seconds: 0, coding });
}

const SELF_DESCRIBING = [adts, mpegAudio, ac3, latm, opus(2)];
/** Two of the longest frames lie within this. */
const SEARCHED_BYTES = 8192;

/** Finds the format by a frame at the very start, or by frames that follow each other. */
export function soundFormatIn(data: Uint8Array): SoundFormat | undefined {
  for (let at = 0; at + SOUND_HEADER_BYTES <= Math.min(data.length, SEARCHED_BYTES); at++) {
    const format = SELF_DESCRIBING.find((candidate) => startsFrames(candidate, data, at));
    if (format) return format;
  }
  return undefined;
}

function startsFrames(format: SoundFormat, data: Uint8Array, start: number): boolean {
  let at = start;
  let count = 0;
  for (; count < 3 && at + SOUND_HEADER_BYTES <= data.length; count++) {
    const frame = format(data, at);
    if (!frame) return false;
    at += frame.length;
  }
  return start === 0 || count > 1;
}
