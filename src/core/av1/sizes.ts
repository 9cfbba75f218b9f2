// The sides of blocks and transforms. "Log2" counts in units of four samples, so 0 is a side of 4.

import { BlockSize, TxSize } from './symbols';

const BLOCK_WIDTHS = memory.data<u8>([0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 0, 2, 1, 3, 2, 4]);
const BLOCK_HEIGHTS = memory.data<u8>([0, 1, 0, 1, 2, 1, 2, 3, 2, 3, 4, 3, 4, 5, 4, 5, 2, 0, 3, 1, 4, 2]);
const TX_WIDTHS = memory.data<u8>([0, 1, 2, 3, 4, 0, 1, 1, 2, 2, 3, 3, 4, 0, 2, 1, 3, 2, 4]);
const TX_HEIGHTS = memory.data<u8>([0, 1, 2, 3, 4, 1, 0, 2, 1, 3, 2, 4, 3, 2, 0, 3, 1, 4, 2]);

// A row of eight for each width.
// prettier-ignore
const BLOCKS_BY_SIDES = memory.data<u8>([
  0, 1, 16, 22, 22, 22, 22, 22,
  2, 3, 4, 18, 22, 22, 22, 22,
  17, 5, 6, 7, 20, 22, 22, 22,
  22, 19, 8, 9, 10, 22, 22, 22,
  22, 22, 21, 11, 12, 13, 22, 22,
  22, 22, 22, 22, 14, 15, 22, 22,
]);
// prettier-ignore
const TRANSFORMS_BY_SIDES = memory.data<u8>([
  0, 5, 13, 13, 13, 0, 0, 0,
  6, 1, 7, 15, 15, 0, 0, 0,
  14, 8, 2, 9, 17, 0, 0, 0,
  14, 16, 10, 3, 11, 0, 0, 0,
  14, 16, 18, 12, 4, 0, 0, 0,
]);

// @inline
export function blockWidthLog2(size: BlockSize): i32 {
  return load<u8>(BLOCK_WIDTHS + size);
}

// @inline
export function blockHeightLog2(size: BlockSize): i32 {
  return load<u8>(BLOCK_HEIGHTS + size);
}

// @inline
export function blockSizeOf(widthLog2: i32, heightLog2: i32): BlockSize {
  return load<u8>(BLOCKS_BY_SIDES + 8 * widthLog2 + heightLog2);
}

// @inline
export function txWidthLog2(size: TxSize): i32 {
  return load<u8>(TX_WIDTHS + size);
}

// @inline
export function txHeightLog2(size: TxSize): i32 {
  return load<u8>(TX_HEIGHTS + size);
}

// @inline
export function txSizeOf(widthLog2: i32, heightLog2: i32): TxSize {
  return load<u8>(TRANSFORMS_BY_SIDES + 8 * widthLog2 + heightLog2);
}
