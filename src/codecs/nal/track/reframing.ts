// Muxers frame NAL units in many wrong ways. Decoders get them as their configuration says.

import { framingOf } from '../check-framing.js';
import { findNalStart, splitAnnexB } from '../nal-framing.js';
import { asDamage } from './header-reader.js';
import type { NalCodec } from './nal-codec.js';
import { prependNalUnits, unitsOf } from './samples.js';

export interface Framing {
  /** The record, if it is one. Without it, NAL units have start codes. */
  description: Uint8Array | undefined;
  /** 0 for start codes. */
  lengthSize: number;
  parameterSets: Uint8Array[];
}

export interface FramedUnits {
  data: Uint8Array;
  /** None if the framing is damaged. */
  units: Uint8Array[];
}

const USUAL_LENGTH_SIZE = 4;
const FORBIDDEN_BIT = 0x80;
const NOTHING = new Uint8Array(0);

export function readFraming(codec: NalCodec, record: Uint8Array = NOTHING): Framing {
  const withStartCodes = { description: undefined, lengthSize: 0, parameterSets: [] };
  if (startsWithCode(record)) return { ...withStartCodes, parameterSets: splitAnnexB(record) };
  try {
    const description = record.slice();
    return { description, lengthSize: codec.lengthSizeOf(record), parameterSets: codec.setsOf(description) };
  } catch (error) {
    // The samples may bring their own parameter sets.
    asDamage(error);
    return withStartCodes;
  }
}

/** A sample's NAL units, and its data in the framing that `lengthSize` names. Damaged data stays as it is. */
export function reframe(data: Uint8Array, lengthSize: number): FramedUnits {
  if (lengthSize === 0 && framingOf(data) === 'annex-b') return { data, units: splitAnnexB(data) };
  const hasCode = startsWithCode(data);
  const byLength = unitsOf(data, lengthSize || USUAL_LENGTH_SIZE);
  // A length may look like a start code, but start codes hardly ever add up as lengths.
  const hasLengths = hasCode || lengthSize === 0 ? addsUp(byLength, data) : byLength.length > 0;
  if (lengthSize === 0 && !hasLengths) return { data, units: splitAnnexB(data) };
  if (!hasLengths && !hasCode) return { data, units: [] };
  const units = hasLengths ? byLength.flatMap(splitJoined) : splitAnnexB(data);
  const isAsItShouldBe = lengthSize > 0 && hasLengths && units.every((unit, at) => unit === byLength[at]);
  return { data: isAsItShouldBe ? data : prependNalUnits(units, NOTHING, lengthSize), units };
}

/** Whether units, which are views of the sample, start as NAL units do and fill it but for padding. */
function addsUp(units: Uint8Array[], data: Uint8Array): boolean {
  const last = units.at(-1);
  if (!last || units[0][0] & FORBIDDEN_BIT) return false;
  const rest = data.subarray(last.byteOffset + last.length - data.byteOffset);
  // A start code taken for a length may end anywhere in the zeros after its unit.
  return rest.length === 0 || (last.at(-1) !== 0 && !rest.some(Boolean));
}

function startsWithCode(data: Uint8Array): boolean {
  return data[0] === 0 && data[1] === 0 && (data[2] === 1 || (data[2] === 0 && data[3] === 1));
}

/** One length may cover several units, with start codes between them or before the first. */
function splitJoined(unit: Uint8Array): Uint8Array[] {
  const second = findNalStart(unit, 0);
  if (second < 0) return [unit];
  const end = unit.subarray(0, second - 1).findLastIndex((byte) => byte !== 0) + 1;
  return [...(end > 0 ? [unit.subarray(0, end)] : []), ...splitAnnexB(unit)];
}
