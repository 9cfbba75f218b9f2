import { MvVideoError } from '../../base/errors.js';
import { damaged } from '../../engine/bit-reader.js';

/** A NAL unit without its emulation prevention bytes. */
export interface Unescaped {
  /** Shares the input's memory if nothing had to be removed. */
  data: Uint8Array;
  /** The positions in the input of the bytes that were removed, ascending. */
  removed: number[];
}

/** The next position, from `from` on, of `byte` after two zero bytes; or -1. `indexOf` does the scanning natively. */
function findAfterTwoZeros(data: Uint8Array, byte: number, from: number): number {
  for (let at = data.indexOf(byte, from + 2); at >= 0; at = data.indexOf(byte, at + 3)) {
    if (data[at - 1] === 0 && data[at - 2] === 0) return at;
  }
  return -1;
}

/** The position just after the first start code that begins at or after `from`; or -1. */
export function findNalStart(data: Uint8Array, from: number): number {
  const at = findAfterTwoZeros(data, 1, from);
  return at < 0 ? -1 : at + 1;
}

/** Views of the NAL units of an Annex B byte stream, without start codes and trailing zeros. */
export function splitAnnexB(data: Uint8Array): Uint8Array[] {
  const units: Uint8Array[] = [];
  for (let start = findNalStart(data, 0); start >= 0;) {
    const next = findNalStart(data, start);
    let end = next < 0 ? data.length : next - 3;
    while (end > start && data[end - 1] === 0) end--;
    if (end > start) units.push(data.subarray(start, end));
    start = next;
  }
  return units;
}

/** Views of NAL units that each follow their big-endian length. A length past the end throws `damaged-stream`. */
export function splitLengthPrefixed(data: Uint8Array, lengthSize: number): Uint8Array[] {
  const units: Uint8Array[] = [];
  for (let at = 0; at + lengthSize <= data.length;) {
    let length = 0;
    for (let byte = 0; byte < lengthSize; byte++) length = length * 256 + data[at++];
    if (length > data.length - at) throw damaged(`a NAL unit of ${length} bytes overruns its sample`);
    if (length > 0) units.push(data.subarray(at, at + length));
    at += length;
  }
  return units;
}

/** Splits a chunk into NAL units; a `lengthSize` of 0 means Annex B. */
export function splitNalUnits(data: Uint8Array, lengthSize: number): Uint8Array[] {
  return lengthSize === 0 ? splitAnnexB(data) : splitLengthPrefixed(data, lengthSize);
}

/** Removes each emulation_prevention_three_byte (H.265 7.3.1.1). */
export function unescapeNal(nal: Uint8Array): Unescaped {
  const removed: number[] = [];
  for (let at = findAfterTwoZeros(nal, 3, 0); at >= 0; at = findAfterTwoZeros(nal, 3, at + 1)) removed.push(at);
  if (removed.length === 0) return { data: nal, removed };

  const data = new Uint8Array(nal.length - removed.length);
  let from = 0;
  for (let count = 0; count <= removed.length; count++) {
    const to = removed[count] ?? nal.length;
    data.set(nal.subarray(from, to), from - count);
    from = to + 1;
  }
  return { data, removed };
}

/** The NAL units of a chunk; none, with a warning, if its framing is damaged. */
export function nalUnitsOf(chunk: Uint8Array, lengthSize: number, warn: (warning: MvVideoError) => void): Uint8Array[] {
  try {
    const units = splitNalUnits(chunk, lengthSize);
    if (units.length === 0 && chunk.some((byte) => byte !== 0)) throw damaged('a chunk holds no NAL unit');
    return units;
  } catch (error) {
    if (!(error instanceof MvVideoError)) throw error;
    warn(error);
    return [];
  }
}
