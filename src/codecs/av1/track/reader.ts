// The little that we read of AV1: which frames are key, and what to ask the browser for.

import { twoDigits } from '../../../base/wording.js';
import { headerBits, plainTrackReader } from '../../plain-track.js';
import type { VideoConfig } from '../../samples.js';
import { statedColorSpace, UNSPECIFIED_COLORS } from '../../stated-color.js';
import type { TrackReader } from '../../video-coding.js';

const SEQUENCE_HEADER = 1;
const FRAME_HEADER = 3;
const FRAME = 6;

export const trackReader: TrackReader = plainTrackReader({
  isKey(data) {
    const obus = obusOf(data);
    const isReducedStillPicture = ((obus.get(SEQUENCE_HEADER)?.[0] ?? 0) & 0x08) !== 0;
    return isReducedStillPicture || (obus.get(FRAME)?.[0] ?? 0xff) >> 5 === 0;
  },
  cutter: () => (data) => [data],
  isOnePerPicture: true,
  configOf(key, { record }) {
    const config = readSequenceHeader(headerBits(obusOf(key).get(SEQUENCE_HEADER) ?? new Uint8Array(0)));
    return record.length < 4 ? config : { ...config, codec: codecStringOf(record) };
  },
});

/** From an AV1CodecConfigurationRecord. */
function codecStringOf(record: Uint8Array): string {
  const bitDepth = record[2] & 0x40 ? (record[2] & 0x20 ? 12 : 10) : 8;
  return `av01.${record[1] >> 5}.${twoDigits(record[1] & 31)}${record[2] & 0x80 ? 'H' : 'M'}.${twoDigits(bitDepth)}`;
}

/** 5.5 */
function readSequenceHeader(bits: (count: number) => number): VideoConfig {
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
    codec: `av01.${profile}.${twoDigits(level)}M.${twoDigits(bitDepth)}`,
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
