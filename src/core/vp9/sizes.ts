// The sides of blocks. "Log2" counts in units of four samples, so 0 is a side of 4.

import { BlockSize } from './symbols';

const WIDTHS = memory.data<u8>([0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4]);
const HEIGHTS = memory.data<u8>([0, 1, 0, 1, 2, 1, 2, 3, 2, 3, 4, 3, 4]);

// @inline
export function blockWidthLog2(size: BlockSize): i32 {
  return load<u8>(WIDTHS + size);
}

// @inline
export function blockHeightLog2(size: BlockSize): i32 {
  return load<u8>(HEIGHTS + size);
}
