// 5.11.57 and 5.11.58: the loop restoration units that start in a superblock.

import { clip3 } from '../../common/math';
import { RestorationUnit } from '../records';
import { job, Pic, restorationOf, subXOf, subYOf } from '../state';
import { RESTORATION_UNIT_BYTES, RestorationType } from '../structures';
import { Cdf } from './cdf-layout';
import { readFlag, readLiteral, readOfThree, readUniform } from './coder';
import { cdfAt, RESTORATION_PREDICTORS, scratch } from './scratch';

/** For the three Wiener taps of each pass, and then for the two self-guided weights. */
const LOWEST = memory.data<i8>([-5, -23, -17, -5, -23, -17, -96, -32]);
const HIGHEST = memory.data<i8>([10, 8, 46, 10, 8, 46, 31, 95]);
const FIRST_BITS = memory.data<i8>([1, 2, 3, 1, 2, 3, 4, 4]);
const MIDDLES = memory.data<i8>([3, -7, 15, 3, -7, 15, -32, 31]);

export function resetRestorationPredictors(): void {
  for (let plane = 0; plane < 3; plane++) store<u64>(predictorsOf(plane), load<u64>(MIDDLES));
}

// @inline
function predictorsOf(plane: i32): usize {
  return scratch(RESTORATION_PREDICTORS) + 8 * plane;
}

export function readRestorationUnits(column: i32, row: i32): void {
  for (let plane = 0; plane < job().NumPlanes; plane++) {
    const restoration = restorationOf(plane);
    if (restoration.type == RestorationType.None) continue;
    const linesPerRow = 4 >> subYOf(plane);
    const eighthsPerColumn = (4 >> subXOf(plane)) * job().SuperresDenom;
    const log2Size = restoration.log2Size;
    const endRow = min(restoration.unitRows, unitsUpTo((row + Pic.superblockSide) * linesPerRow, log2Size));
    const endColumn = min(
      restoration.unitCols,
      unitsUpTo((column + Pic.superblockSide) * eighthsPerColumn, log2Size + 3),
    );
    for (let y = unitsUpTo(row * linesPerRow, log2Size); y < endRow; y++) {
      for (let x = unitsUpTo(column * eighthsPerColumn, log2Size + 3); x < endColumn; x++) {
        const unit = restoration.units + (y * restoration.unitCols + x) * RESTORATION_UNIT_BYTES;
        readUnit(changetype<RestorationUnit>(unit), plane, restoration.type);
      }
    }
  }
}

// @inline
function unitsUpTo(position: i32, log2Size: i32): i32 {
  return (position + (1 << log2Size) - 1) >> log2Size;
}

function readUnit(unit: RestorationUnit, plane: i32, frameType: i32): void {
  const type =
    frameType == RestorationType.Switchable
      ? readOfThree(cdfAt(Cdf.RestorationType))
      : frameType * readFlag(cdfAt(frameType == RestorationType.Wiener ? Cdf.UseWiener : Cdf.UseSgrproj));
  unit.type = u8(type);
  if (type == RestorationType.Wiener) {
    unit.verticalTaps = readTaps(plane, 0);
    unit.horizontalTaps = readTaps(plane, 3);
  } else if (type == RestorationType.SelfGuided) {
    // Sets 10 to 13 have no first pass, and 14 and 15 no second.
    const set = readLiteral(4);
    const first = set >= 10 && set < 14 ? 0 : readValue(plane, 6);
    unit.set = u8(set);
    unit.xqd0 = i8(first);
    unit.xqd1 = i8(set < 14 ? readValue(plane, 7) : clip3(-32, 95, 128 - first));
    store<i8>(predictorsOf(plane), unit.xqd0, 6);
    store<i8>(predictorsOf(plane), unit.xqd1, 7);
  }
}

function readTaps(plane: i32, first: i32): u32 {
  let taps = 0;
  for (let tap = i32(plane > 0); tap < 3; tap++) taps |= (readValue(plane, first + tap) & 255) << (8 * tap);
  return taps;
}

/** decode_signed_subexp_with_ref_bool */
function readValue(plane: i32, which: i32): i32 {
  const lowest = i32(load<i8>(LOWEST + which));
  const count = i32(load<i8>(HIGHEST + which)) + 1 - lowest;
  const predicted = i32(load<i8>(predictorsOf(plane) + which)) - lowest;
  const code = readSubexponential(count, load<i8>(FIRST_BITS + which));
  const value = 2 * predicted <= count ? around(predicted, code) : count - 1 - around(count - 1 - predicted, code);
  store<i8>(predictorsOf(plane) + which, value + lowest);
  return value + lowest;
}

function readSubexponential(count: i32, firstBits: i32): i32 {
  let passed = 0;
  let bits = firstBits;
  while (count > passed + (3 << bits)) {
    if (!readLiteral(1)) return passed + readLiteral(bits);
    const isFirst = passed == 0;
    passed += 1 << bits;
    if (!isFirst) bits++;
  }
  return passed + readUniform(count - passed);
}

/** inverse_recenter */
function around(centre: i32, code: i32): i32 {
  if (code > 2 * centre) return code;
  return centre + (code & 1 ? -((code + 1) >> 1) : code >> 1);
}
