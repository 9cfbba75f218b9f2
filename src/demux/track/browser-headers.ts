// The little that we read of VP8, VP9 and AV1: which pictures are key, and what to ask the browser for.

import type { StatedCoding } from '../container.js';

const SEQUENCE_HEADER = 1;
const FRAME_HEADER = 3;
const FRAME = 6;
/** Each level of VP9 with the luma samples of its largest picture (Annex A). */
const VP9_LEVELS = [
  [10, 36_864],
  [11, 73_728],
  [20, 122_880],
  [21, 245_760],
  [30, 552_960],
  [31, 983_040],
  [40, 2_228_224],
  [50, 8_912_896],
];

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function vp9CodecString(profile: number, level: number, bitDepth: number): string {
  return `vp09.${[profile, level, bitDepth].map(twoDigits).join('.')}`;
}

/** From an AV1CodecConfigurationRecord. */
export function av1CodecString(record: Uint8Array | undefined): string | undefined {
  if (!record || record.length < 4) return undefined;
  const bitDepth = record[2] & 0x40 ? (record[2] & 0x20 ? 12 : 10) : 8;
  return `av01.${record[1] >> 5}.${twoDigits(record[1] & 31)}${record[2] & 0x80 ? 'H' : 'M'}.${twoDigits(bitDepth)}`;
}

/** For a container that states none. Browsers choose a decoder by the profile, and take the rest from the stream. */
export function codecStringOfKey({ codec, width = 0, height = 0 }: StatedCoding, key: Uint8Array): string {
  if (codec === 'av1') return `av01.${(obusOf(key).get(SEQUENCE_HEADER) ?? 0) >> 5}.08M.08`;
  if (codec !== 'vp9') return codec;
  const profile = vp9Profile(key);
  const isTwelveBit = key[4] & (profile === 3 ? 0x40 : 0x80);
  const level = VP9_LEVELS.find(([, samples]) => width * height <= samples)?.[0] ?? 60;
  return vp9CodecString(profile, level, profile < 2 ? 8 : isTwelveBit ? 12 : 10);
}

export function isKeyPicture({ codec }: StatedCoding, data: Uint8Array): boolean {
  if (data.length === 0) return false;
  if (codec === 'vp8') return (data[0] & 1) === 0;
  // show_existing_frame and frame_type
  if (codec === 'vp9') return (data[0] & (vp9Profile(data) === 3 ? 0b0110 : 0b1100)) === 0;
  const obus = obusOf(data);
  const isReducedStillPicture = ((obus.get(SEQUENCE_HEADER) ?? 0) & 0x08) !== 0;
  return isReducedStillPicture || (obus.get(FRAME) ?? 0xff) >> 5 === 0;
}

function vp9Profile([first]: Uint8Array): number {
  return ((first >> 5) & 1) | ((first >> 3) & 2);
}

/** The first byte of each kind of OBU, up to the first frame header, which counts as a frame. */
function obusOf(data: Uint8Array): Map<number, number> {
  const firstBytes = new Map<number, number>();
  for (let at = 0; at < data.length && !firstBytes.has(FRAME);) {
    const header = data[at];
    at += header & 4 ? 2 : 1;
    let size = header & 2 ? 0 : Infinity;
    for (let weight = 1, hasMore = header & 2; hasMore; weight *= 128) {
      size += (data[at] & 127) * weight;
      hasMore = data[at++] & 128;
    }
    const type = (header >> 3) & 15;
    firstBytes.set(type === FRAME_HEADER ? FRAME : type, data[at]);
    at += size;
  }
  return firstBytes;
}
