// How WebCodecs wants sound described, from what MP4 and Matroska state.

import type { AudioCoding } from './container.js';

export interface SoundFormat {
  sampleRate: number;
  numberOfChannels: number;
}

/** Where they differ from our names. */
const CODEC_STRINGS: Partial<Record<string, string>> = {
  mp2: 'mp3',
  ac3: 'ac-3',
  eac3: 'ec-3',
  dts: 'dtsc',
  truehd: 'mlpa',
};
const AAC_SAMPLE_RATES = [96, 88.2, 64, 48, 44.1, 32, 24, 22.05, 16, 12, 11.025, 8, 7.35].map((kHz) =>
  Math.round(kHz * 1000),
);
const AAC_CHANNEL_COUNTS = [0, 1, 2, 3, 4, 5, 6, 8, 0, 0, 0, 7, 8, 24, 8];
const AAC_LOW_COMPLEXITY = 2;
const OPUS_SAMPLE_RATE = 48_000;

export function soundCoding(codec: string, format: SoundFormat, description?: Uint8Array): AudioCoding {
  const config = { codec: CODEC_STRINGS[codec] ?? codec, ...format };
  if (codec === 'opus') config.sampleRate = OPUS_SAMPLE_RATE;
  return { codec, config: description ? { ...config, description: description.slice() } : config };
}

export function unknownSound(name: string): AudioCoding {
  return { codec: name.replaceAll(/[^ -~]/g, '?'), config: null };
}

export function pcmCoding(
  format: SoundFormat,
  kind: 'signed' | 'unsigned' | 'float',
  bits: number,
  isBigEndian: boolean,
): AudioCoding {
  return soundCoding(`pcm-${kind[0]}${bits}${isBigEndian && bits > 8 ? 'be' : ''}`, format);
}

/** The AudioSpecificConfig (ISO/IEC 14496-3, 1.6.2.1) is right where the container's figures are not. */
export function aacCoding(stated: SoundFormat, specificConfig: Uint8Array | undefined): AudioCoding {
  const description = specificConfig && specificConfig.length >= 2 ? specificConfig.slice() : plainAacConfig(stated);
  let at = 0;
  const bits = (count: number): number => {
    let value = 0;
    for (const end = at + count; at < end; at++) value = 2 * value + ((description[at >> 3] >> (7 - (at & 7))) & 1);
    return value;
  };
  const shortType = bits(5);
  const objectType = shortType === 31 ? 32 + bits(6) : shortType;
  const readRate = (index = bits(4)): number | undefined => (index === 15 ? bits(24) : AAC_SAMPLE_RATES[index]);
  const coreRate = readRate();
  const channels = AAC_CHANNEL_COUNTS[bits(4)];
  const [hasBandReplication, hasParametricStereo] = [objectType === 5, objectType === 29];
  const sampleRate = (hasBandReplication || hasParametricStereo ? readRate() : coreRate) || stated.sampleRate;
  const numberOfChannels = hasParametricStereo ? 2 : channels || stated.numberOfChannels;
  return { codec: 'aac', config: { codec: `mp4a.40.${objectType}`, sampleRate, numberOfChannels, description } };
}

function plainAacConfig({ sampleRate, numberOfChannels }: SoundFormat): Uint8Array {
  const rateIndex = AAC_SAMPLE_RATES.findIndex((rate) => rate <= sampleRate) & 15;
  const layout = Math.max(0, AAC_CHANNEL_COUNTS.indexOf(numberOfChannels));
  return Uint8Array.of((AAC_LOW_COMPLEXITY << 3) | (rateIndex >> 1), (rateIndex << 7) | (layout << 3));
}
