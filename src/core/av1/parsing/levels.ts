// 5.11.39: the levels of one transform block. A cell holds a level of up to 15 in its low byte and up to 3 in its high
// byte, so one sum over the neighbours serves the contexts of both coeff_base and coeff_br.

import { levelsOf, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { TxType } from '../symbols';
import { Cdf } from './cdf-layout';
import { takeBit, takeBits, takeFlag, takeOfFew, takeOfMany } from './coder';
import { diagonalScan, DOWN, lineScan, RIGHT, STEP_BYTES } from './scans';
import { cdfAt, CODED_CELLS, LEVEL_CELLS, scratch } from './scratch';

/** What a transform block leaves for its neighbours' contexts, as bits. */
export enum Summary {
  AnyLevel = 1,
  /** Their sizes add up to more than 3. */
  LargeLevels = 2,
  NegativeDc = 4,
  PositiveDc = 8,
}

const LARGEST_BASE = 3;
const LARGEST_RANGE = 15;
/** Of a CDF with three or four symbols. */
const SMALL_CDF_BYTES = 8;

/** txSzCtx */
// @inline
export function sizeContext(size: i32): i32 {
  return (txWidthLog2(size) + txHeightLog2(size) + 1) >> 1;
}

/** Fills in the rest of a transform whose size and type are set. Returns its `Summary` bits. */
// @inline
export function readLevels(transform: Transform, dcSignContext: i32): i32 {
  const isChroma = i32(transform.plane != 0);
  const type = i32(transform.type);
  const size = i32(transform.size);
  const widthLog2 = min(txWidthLog2(size), 3);
  const heightLog2 = min(txHeightLog2(size), 3);
  const isLinear = type >= TxType.VerticalDct;
  const isVertical = isLinear && (type & 1) == (TxType.VerticalDct & 1);
  const kind = 2 * sizeContext(size) + isChroma;
  const last = readEnd(widthLog2 + heightLog2, 2 * isChroma + i32(isLinear), kind) - 1;
  const eighth = 2 << (widthLog2 + heightLog2);
  const lastContext = i32(last > 0) + i32(last > eighth) + i32(last > 2 * eighth);
  const count = isLinear
    ? readLinearSizes(lineScan(isVertical ? widthLog2 : heightLog2), last, kind, lastContext)
    : readPlanarSizes(diagonalScan(size), last, kind, lastContext);
  const summary = readSigns(transform, count, cdfAt(Cdf.DcSign, 4 * (3 * isChroma + dcSignContext)));
  if (isVertical) transpose(transform);
  return summary;
}

// @registers
function readEnd(areaLog2: i32, context: i32, kind: i32): i32 {
  const group = takeOfMany(cdfAt(Cdf.Eob16, 32 * (4 * areaLog2 + context)), 5 + areaLog2);
  if (group < 2) return group + 1;
  const high = 2 + takeFlag(cdfAt(Cdf.EobExtra, 4 * (9 * kind + group - 2)));
  return (high << (group - 2)) + takeBits(group - 2) + 1;
}

// @registers
function readPlanarSizes(scan: usize, last: i32, kind: i32, lastContext: i32): i32 {
  return takeSizes(false, scan, last, kind, lastContext);
}

// @registers
function readLinearSizes(scan: usize, last: i32, kind: i32, lastContext: i32): i32 {
  return takeSizes(true, scan, last, kind, lastContext);
}

/** From the last level back to the first. It lists the cells that are not 0 in `CODED_CELLS`, and returns their count. */
// @inline
function takeSizes(isLinear: bool, scan: usize, last: i32, kind: i32, lastContext: i32): i32 {
  const cells = scratch(LEVEL_CELLS);
  const baseCdfs = cdfAt(Cdf.CoeffBase, 42 * SMALL_CDF_BYTES * kind);
  const rangeCdfs = cdfAt(Cdf.CoeffBr, 21 * SMALL_CDF_BYTES * (kind >= 8 ? kind - 2 : kind));
  let coded = scratch(CODED_CELLS);
  let step = scan + STEP_BYTES * last;
  let size = 1 + takeOfFew(cdfAt(Cdf.CoeffBaseEob, SMALL_CDF_BYTES * (4 * kind + lastContext)), 3);
  while (size != 0) {
    let cellValue = size * 0x101;
    if (size == LARGEST_BASE) {
      const near = sumOfNearest(cells + usize(load<u16>(step)), isLinear) & 255;
      const cdf = rangeCdfs + SMALL_CDF_BYTES * (i32(load<u8>(step, 3)) + min((near + 1) >> 1, 6));
      let more: i32;
      do {
        more = takeOfFew(cdf, 4);
        cellValue += more;
      } while (more == 3 && (cellValue & 255) < LARGEST_RANGE);
    }
    const offset: usize = load<u16>(step);
    store<u16>(cells + offset, cellValue);
    store<u16>(coded, offset);
    coded += 2;

    // Zeros come in runs, and a loop of their own keeps its few values in registers.
    for (size = 0; size == 0 && step != scan;) {
      step -= STEP_BYTES;
      const cell = cells + usize(load<u16>(step));
      const further = isLinear
        ? cellAt(cell, 3 * RIGHT) + cellAt(cell, 4 * RIGHT)
        : cellAt(cell, 2 * DOWN) + cellAt(cell, 2 * RIGHT);
      const grade = min((sumOfNearest(cell, isLinear) + further + 0x100) >> 9, 4);
      const context = isLinear || step != scan ? i32(load<u8>(step, 2)) + grade : 0;
      size = takeOfFew(baseCdfs + SMALL_CDF_BYTES * context, 4);
    }
  }
  return i32(coded - scratch(CODED_CELLS)) >> 1;
}

// @inline
function cellAt(cell: usize, offset: usize): i32 {
  return load<u16>(cell + offset);
}

// @inline
function sumOfNearest(cell: usize, isLinear: bool): i32 {
  return cellAt(cell, DOWN) + cellAt(cell, RIGHT) + cellAt(cell, isLinear ? 2 * RIGHT : RIGHT + DOWN);
}

/** From the first level on: signs, and the rest of large levels. It leaves the cells zero. */
// @registers
function readSigns(transform: Transform, count: i32, dcSignCdf: usize): i32 {
  const cells = scratch(LEVEL_CELLS);
  const first = scratch(CODED_CELLS);
  let word = levelsOf(transform);
  let summary = 0;
  let total = 0;
  let places = 0;
  for (let coded = first + 2 * count; coded > first; word += 4) {
    coded -= 2;
    const offset = i32(load<u16>(coded));
    let size = i32(load<u8>(cells + offset));
    store<u16>(cells + offset, 0);
    let isNegative: i32;
    if (offset == 0) {
      isNegative = takeFlag(dcSignCdf);
      summary = Summary.PositiveDc >> isNegative;
    } else isNegative = takeBit();
    if (size == LARGEST_RANGE) size = (size + takeGolomb()) & 0xfffff;
    total += size;
    places |= offset;
    store<i32>(word, (((size ^ -isNegative) + isNegative) << 11) | (offset >> 1));
  }
  transform.count = u16(count);
  transform.lastColumn = u8(places >> 7);
  transform.lastRow = u8((places >> 1) & 31);
  return summary | i32(total > 0) | (i32(total > 3) << 1);
}

// @inline
function takeGolomb(): i32 {
  let bits = 0;
  while (!takeBit() && bits < 32) bits++;
  return i32((u64(1) << u64(bits)) - 1) + takeBits(bits);
}

function transpose(transform: Transform): void {
  const lastRow = transform.lastColumn;
  transform.lastColumn = transform.lastRow;
  transform.lastRow = lastRow;
  for (let at = levelsOf(transform), end = at + 4 * usize(transform.count); at < end; at += 4) {
    const word = load<i32>(at);
    store<i32>(at, (word & ~0x7ff) | ((word & 31) << 6) | ((word >> 6) & 31));
  }
}
