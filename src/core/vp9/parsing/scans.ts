// 6.4.25, and the contexts of 9.3.2: all that the token reader needs to know of each step of a scan.

import { RESIDUAL_TABLES } from '../memory-map';
import { TxSize, TxType } from '../symbols';
import { largestScan, smallScans } from './order-tables';
import { SCANS } from './state';

/** A place of a scan, and how the context of the next comes about. */
export class ScanStep {
  /** column << 5 | row */
  place: u16 = 0;
  /** The two places whose tokens give that context. */
  firstNeighbour: u16 = 0;
  secondNeighbour: u16 = 0;
  /** How many of those are `place` itself. */
  weight: u8 = 0;
  /** The first probability of that band, or 0 after the last place. */
  band: u8 = 0;
}

export const STEP_BYTES: usize = 8;
/** Three scans of each smaller size, and one of the largest. */
const STEP_COUNT: usize = 3 * (16 + 64 + 256) + 1024;
if (SCANS + STEP_COUNT * STEP_BYTES > RESIDUAL_TABLES) ERROR('Parsing overruns its share of the tables.');
const PROBS_PER_BAND = 6 * 3;

/** Each size has three scans: the default, by rows for `AdstDct`, and by columns for `DctAdst`. */
// @inline
function stepsBefore(size: TxSize, type: TxType): i32 {
  return ((1 + (type == TxType.AdstAdst ? 0 : type)) << (4 + 2 * size)) - 16;
}

// @inline
export function scanOf(size: TxSize, type: TxType): usize {
  return SCANS + stepsBefore(size, type) * STEP_BYTES;
}

function bandOf(size: TxSize, index: i32): i32 {
  if (index < 10) return i32(index > 0) + i32(index > 2) + i32(index > 5);
  return index < (size == TxSize.T4x4 ? 13 : 21) ? 4 : 5;
}

export function initScans(): void {
  for (let size = TxSize.T4x4; size <= TxSize.T16x16; size++) {
    for (let type = TxType.DctDct; type <= TxType.DctAdst; type++) {
      for (let index = 0; index < 16 << (2 * size); index++) {
        const position: i32 = load<u8>(smallScans() + stepsBefore(size, type) + index);
        setStep(size, type, index, position & ((4 << size) - 1), position >> (2 + size));
      }
    }
  }
  for (let index = 0; index < 1024; index++)
    setStep(
      TxSize.T32x32,
      TxType.DctDct,
      index,
      load<u8>(largestScan() + index, 1024),
      load<u8>(largestScan() + index),
    );
}

function setStep(size: TxSize, type: TxType, index: i32, column: i32, row: i32): void {
  const address = scanOf(size, type) + index * STEP_BYTES;
  const place = (column << 5) | row;
  changetype<ScanStep>(address).place = u16(place);
  if (index == 0) return;
  const before = changetype<ScanStep>(address - STEP_BYTES);
  const above = row ? place - 1 : place - 32;
  const left = column ? place - 32 : place - 1;
  before.firstNeighbour = u16(type == TxType.AdstDct ? left : above);
  before.secondNeighbour = u16(type == TxType.DctAdst ? above : left);
  before.weight = u8(before.firstNeighbour == before.place) + u8(before.secondNeighbour == before.place);
  before.band = u8(bandOf(size, index) * PROBS_PER_BAND);
}
