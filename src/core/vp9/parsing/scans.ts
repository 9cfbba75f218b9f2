// 6.4.25, and the contexts of 9.3.2: all that the token reader needs to know of each step of a scan.

import { COEF_PROBS_PER_SIZE } from '../probability-layout';
import { NODE_BYTES } from '../structures';
import { TxSize, TxType } from '../symbols';
import { largestScan, smallScans } from './order-tables';
import { SCANS } from './state';

export class ScanStep {
  /** column << 5 | row */
  place: u16 = 0;
  /** The two places whose tokens give the context. */
  firstNeighbour: u16 = 0;
  secondNeighbour: u16 = 0;
  /** Where the nodes of its band start, in bytes. */
  band: u16 = 0;
}

export const STEP_BYTES: usize = 8;
const BAND_BYTES = (COEF_PROBS_PER_SIZE / (2 * 2 * 6)) * NODE_BYTES;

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
  const step = changetype<ScanStep>(scanOf(size, type) + index * STEP_BYTES);
  const place = (column << 5) | row;
  const above = row ? place - 1 : place - 32;
  const left = column ? place - 32 : place - 1;
  step.place = u16(place);
  step.firstNeighbour = u16(type == TxType.AdstDct ? left : above);
  step.secondNeighbour = u16(type == TxType.DctAdst ? above : left);
  step.band = u16(bandOf(size, index) * BAND_BYTES);
}
