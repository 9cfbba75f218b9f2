// The little that we read of VP8, VP9 and AV1: which pictures are key, and what to ask the browser for.

import { joinBytes } from '../../base/bytes.js';
import { BitReader } from '../../engine/bit-reader.js';
import type { StatedCoding } from '../container.js';
import { statedColorSpace } from '../../codecs/stated-color.js';

interface KeyFacts {
  codecString: string;
  colorSpace?: VideoColorSpaceInit;
}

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
/** The primaries, transfer and matrix of ITU-T H.273, by VP9's color_space. */
const VP9_COLOR_SPACES: Partial<Record<number, number[]>> = {
  1: [5, 6, 5],
  2: [1, 1, 1],
  3: [6, 6, 6],
  4: [7, 7, 7],
  5: [9, 14, 9],
  7: [1, 13, 0],
};
const UNSPECIFIED_COLORS = [2, 2, 2];
const MAX_HEADER_BYTES = 512;
const NOTHING = new Uint8Array(0);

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

/** What a key picture says, for a container that does not. Browsers choose a decoder by the profile alone. */
export function describeKey({ codec, width = 0, height = 0 }: StatedCoding, key: Uint8Array): KeyFacts {
  // The padding keeps a short header from overrunning.
  const header = codec === 'av1' ? (obusOf(key).get(SEQUENCE_HEADER) ?? NOTHING) : key;
  const reader = new BitReader(joinBytes([header.subarray(0, MAX_HEADER_BYTES), new Uint8Array(MAX_HEADER_BYTES)]));
  const bits = (count: number): number => reader.u('header', count);
  if (codec === 'av1') return describeAv1(bits);
  if (codec !== 'vp9') return { codecString: codec };
  // 6.2
  const profile = vp9Profile(key);
  bits(profile === 3 ? 9 : 8);
  bits(24);
  const bitDepth = profile < 2 ? 8 : 10 + 2 * bits(1);
  const space = bits(3);
  const [primaries, transfer, matrix] = VP9_COLOR_SPACES[space] ?? UNSPECIFIED_COLORS;
  const level = VP9_LEVELS.find(([, samples]) => width * height <= samples)?.[0] ?? 60;
  const colorSpace = statedColorSpace(primaries, transfer, matrix, matrix === 0 || bits(1) === 1);
  return { codecString: vp9CodecString(profile, level, bitDepth), colorSpace };
}

/** Reads a sequence header (5.5). */
function describeAv1(bits: (count: number) => number): KeyFacts {
  const profile = bits(3);
  const isReduced = (bits(2) & 1) === 1;
  const level = isReduced ? bits(5) : readOperatingPoints(bits);
  for (const length of [bits(4), bits(4)]) bits(length + 1);
  if (!isReduced && bits(1)) bits(7); // The lengths of frame IDs
  bits(3);
  if (!isReduced) {
    const hasOrderHints = bits(5) & 1;
    if (hasOrderHints) bits(2);
    const mayHaveScreenContent = bits(1) || bits(1);
    if (mayHaveScreenContent && !bits(1)) bits(1);
    if (hasOrderHints) bits(3);
  }
  bits(3);
  const bitDepth = !bits(1) ? 8 : profile === 2 && bits(1) ? 12 : 10;
  if (profile !== 1) bits(1);
  const [primaries, transfer, matrix] = bits(1) ? [bits(8), bits(8), bits(8)] : UNSPECIFIED_COLORS;
  const isSrgb = primaries === 1 && transfer === 13 && matrix === 0;
  return {
    codecString: `av01.${profile}.${twoDigits(level)}M.${twoDigits(bitDepth)}`,
    colorSpace: statedColorSpace(primaries, transfer, matrix, isSrgb || bits(1) === 1),
  };
}

/** Gives the level of the first. */
function readOperatingPoints(bits: (count: number) => number): number {
  const skip = (count: number): void => void Array.from({ length: count }, () => bits(1));
  let delayLength = 0;
  if (bits(1)) {
    skip(64);
    if (bits(1)) {
      let zeros = 0;
      while (zeros < 32 && !bits(1)) zeros++;
      skip(zeros % 32);
    }
    if (bits(1)) {
      delayLength = bits(5) + 1;
      skip(42);
    }
  }
  const hasDisplayDelays = bits(1);
  const levels = Array.from({ length: bits(5) + 1 }, () => {
    const level = bits(17) & 31;
    if (level > 7) bits(1);
    if (delayLength > 0 && bits(1)) skip(2 * delayLength + 1);
    if (hasDisplayDelays && bits(1)) bits(4);
    return level;
  });
  return levels[0];
}

export function isKeyPicture({ codec }: StatedCoding, data: Uint8Array): boolean {
  if (data.length === 0) return false;
  if (codec === 'vp8') return (data[0] & 1) === 0;
  // show_existing_frame and frame_type
  if (codec === 'vp9') return (data[0] & (vp9Profile(data) === 3 ? 0b0110 : 0b1100)) === 0;
  const obus = obusOf(data);
  const isReducedStillPicture = ((obus.get(SEQUENCE_HEADER)?.[0] ?? 0) & 0x08) !== 0;
  return isReducedStillPicture || (obus.get(FRAME)?.[0] ?? 0xff) >> 5 === 0;
}

function vp9Profile([first]: Uint8Array): number {
  return ((first >> 5) & 1) | ((first >> 3) & 2);
}

/** The payload of each kind of OBU, up to the first frame header, which counts as a frame. */
function obusOf(data: Uint8Array): Map<number, Uint8Array> {
  const payloads = new Map<number, Uint8Array>();
  for (let at = 0; at < data.length && !payloads.has(FRAME);) {
    const header = data[at];
    at += header & 4 ? 2 : 1;
    let size = header & 2 ? 0 : Infinity;
    for (let weight = 1, hasMore = header & 2; hasMore; weight *= 128) {
      size += (data[at] & 127) * weight;
      hasMore = data[at++] & 128;
    }
    const type = (header >> 3) & 15;
    payloads.set(type === FRAME_HEADER ? FRAME : type, data.subarray(at, at + size));
    at += size;
  }
  return payloads;
}
