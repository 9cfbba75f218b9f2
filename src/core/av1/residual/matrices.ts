// Quantizer_Matrix. Every size takes evenly spaced weights from the matrix of 32x32 or of 32x16, or from its mirror image.

import { RESTORATION_TABLES } from '../memory-map';
import { ANGLES_END } from './butterflies';
import { packedMatrices } from './matrix-table';

/** The level that stands for no matrix. */
export const FLAT_LEVEL = 15;

const SIDE = 32;
const SQUARE_BYTES = SIDE * SIDE;
const SET_BYTES = SQUARE_BYTES + SQUARE_BYTES / 2;
const MATRICES: usize = ANGLES_END;
if (MATRICES + 2 * FLAT_LEVEL * SET_BYTES > RESTORATION_TABLES) ERROR('The residual overruns its share of the tables.');

/** Where the weights of one transform are. */
export class Matrix {
  /** 0 if there are none. */
  static first: usize = 0;
  static columnStep: i32 = 0;
  static rowStep: i32 = 0;
}

export function initMatrices(): void {
  let from = packedMatrices();
  for (let set = 0; set < 2 * FLAT_LEVEL; set++) {
    from = unpack(MATRICES + set * SET_BYTES, from, true);
    from = unpack(MATRICES + set * SET_BYTES + SQUARE_BYTES, from, false);
  }
}

/** Returns the end of what it read. */
function unpack(matrix: usize, from: usize, isSquare: bool): usize {
  const rows = isSquare ? SIDE : SIDE / 2;
  for (let y = 0; y < rows; y++) {
    for (let x = isSquare ? y : 0; x < SIDE; x++) {
      const at = matrix + y * SIDE + x;
      let weight: i32 = load<i8>(from++);
      if (x) weight += load<u8>(at - 1);
      if (y) weight += load<u8>(at - SIDE);
      if (x && y) weight -= load<u8>(at - SIDE - 1);
      store<u8>(at, weight);
      if (isSquare) store<u8>(matrix + x * SIDE + y, weight);
    }
  }
  return from;
}

export function chooseMatrix(level: i32, isChroma: bool, widthLog2: i32, heightLog2: i32): void {
  const width = min(4 << widthLog2, SIDE);
  const height = min(4 << heightLog2, SIDE);
  const isSquare = width == height;
  const across = SIDE / max(width, height);
  const down = (isSquare ? SIDE : SIDE / 2) / min(width, height);
  const matrix = MATRICES + (2 * level + i32(isChroma)) * SET_BYTES + (isSquare ? 0 : SQUARE_BYTES);
  Matrix.first = matrix + ((down - 1) >> 1) * SIDE + ((across - 1) >> 1);
  Matrix.columnStep = width < height ? down * SIDE : across;
  Matrix.rowStep = width < height ? across : down * SIDE;
}

// @inline
export function weightAt(column: i32, row: i32): i32 {
  return load<u8>(Matrix.first + column * Matrix.columnStep + row * Matrix.rowStep);
}
