// What a transform's type and size mean for each of its two passes (7.13.3).

import { bitDepth } from '../../superblock/samples';
import { TxSize, TxType } from '../symbols';

export enum Kind {
  Dct,
  Adst,
  FlippedAdst,
  Identity,
}

const COLUMN_KINDS = memory.data<u8>([0, 1, 0, 1, 2, 0, 2, 1, 2, 3, 0, 3, 1, 3, 2, 3]);
const ROW_KINDS = memory.data<u8>([0, 0, 1, 1, 0, 2, 2, 2, 1, 3, 3, 0, 3, 1, 3, 2]);
const ROW_SHIFTS = memory.data<u8>([0, 1, 2, 2, 2, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2]);
/** What the identity multiplies by, for sides of 4 to 32, as a fraction of 1 << 12. */
const IDENTITY_GAINS = memory.data<u16>([5793, 8192, 11_586, 16_384]);

export const COLUMN_SHIFT = 4;

/** colClampRange */
// @inline
export function columnBits(): i32 {
  return max(bitDepth() + 6, 16);
}

/** One side is twice the other, so the levels are scaled by the root of a half. */
// @inline
export function isOblong(widthLog2: i32, heightLog2: i32): bool {
  return ((widthLog2 ^ heightLog2) & 1) != 0;
}

// @inline
export function columnKindOf(type: TxType): Kind {
  return load<u8>(COLUMN_KINDS + type);
}

// @inline
export function rowKindOf(type: TxType): Kind {
  return load<u8>(ROW_KINDS + type);
}

/** Transform_Row_Shift */
// @inline
export function rowShiftOf(size: TxSize): i32 {
  return load<u8>(ROW_SHIFTS + size);
}

// @inline
export function identityGain(sideLog2: i32): i32 {
  return load<u16>(IDENTITY_GAINS + 2 * sideLog2);
}
