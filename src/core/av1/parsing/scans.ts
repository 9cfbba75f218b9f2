// The orders in which levels are coded, with what the contexts take from each place. A step is four bytes: the offset
// of its cell in `LEVEL_CELLS`, and the first contexts of coeff_base and of coeff_br.

import { txHeightLog2, txWidthLog2 } from '../sizes';
import { TxSize } from '../symbols';
import { SCAN_ADDRESSES, SCANS } from './scratch';

export const STEP_BYTES = 4;
/** From a cell to the one in the next row, and in the next column. */
export const DOWN = 2;
export const RIGHT = 128;
const FIRST_LINE_SCAN = TxSize.T64x16 + 1;

// @inline
export function diagonalScan(size: TxSize): usize {
  return load<usize>(SCAN_ADDRESSES + 4 * size);
}

/** For a one-dimensional type. It goes column by column; vertical types are read as their transpose. */
// @inline
export function lineScan(heightLog2: i32): usize {
  return diagonalScan(FIRST_LINE_SCAN + heightLog2);
}

export function initScans(): void {
  let at = SCANS;
  for (let size = 0; size < FIRST_LINE_SCAN; size++) {
    store<usize>(SCAN_ADDRESSES + 4 * size, at);
    at = writeDiagonalScan(at, 4 << txWidthLog2(size), 4 << txHeightLog2(size));
  }
  for (let heightLog2 = 0; heightLog2 < 3; heightLog2++) {
    store<usize>(SCAN_ADDRESSES + 4 * (FIRST_LINE_SCAN + heightLog2), at);
    for (let column = 0; column < 16; column++) {
      for (let row = 0; row < 4 << heightLog2; row++)
        at = writeStep(at, column, row, 26 + 5 * min(column, 2), column == 0);
    }
  }
}

/** Squares zigzag. A tall block goes down each diagonal, and a wide one up. Only 32 columns and rows have levels. */
function writeDiagonalScan(at: usize, width: i32, height: i32): usize {
  const columns = min(width, 32);
  const rows = min(height, 32);
  for (let diagonal = 0; diagonal < columns + rows - 1; diagonal++) {
    const goesDown = columns == rows ? (diagonal & 1) == 1 : rows > columns;
    for (let step = 0; step <= diagonal; step++) {
      const row = goesDown ? step : diagonal - step;
      const column = diagonal - row;
      if (row >= rows || column >= columns) continue;
      let context = diagonal < 2 ? diagonal : diagonal < 4 ? 6 : 21;
      if (diagonal > 0 && width < height && row < 2) context = 11;
      if (diagonal > 0 && width > height && column < 2) context = 16;
      at = writeStep(at, column, row, context, row < 2 && column < 2);
    }
  }
  return at;
}

function writeStep(at: usize, column: i32, row: i32, baseContext: i32, isLow: bool): usize {
  store<u16>(at, column * RIGHT + row * DOWN);
  store<u8>(at, baseContext, 2);
  store<u8>(at, column + row == 0 ? 0 : isLow ? 7 : 14, 3);
  return at + STEP_BYTES;
}
