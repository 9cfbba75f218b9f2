// 7.3.5: the syntax elements of a macroblock, in whichever entropy coding the slice has. All come back within range.

import { bitsReadSince } from '../common/cabac';
import { vectorOf } from '../common/vectors';
import { Bits, checked, readAtMost, readBits, readSigned, readUnsigned } from './bits';
import {
  decodeChromaMode,
  decodeIntraMode,
  decodeMbType,
  decodeMvd,
  decodePattern,
  decodeRefIdx,
  decodeSubMbType,
  decodeTransformSizeFlag,
} from './cabac-elements';
import { LAST_SUB_TYPE_B, LAST_SUB_TYPE_P, MbType } from './macroblock-types';
import { aboveOf, leftOf, LIST_BYTES, Record } from './record';
import { Pic, slice } from './state';
import { SliceType } from './structures';

/** Table 9-4: for each code, coded_block_pattern of inter and of intra macroblocks. */
// prettier-ignore
const PATTERNS = memory.data<u8>([
  0, 47, 16, 31, 1, 15, 2, 0, 4, 23, 8, 27, 32, 29, 3, 30, 5, 7, 10, 11, 12, 13, 15, 14, 47, 39, 7, 43, 11, 45, 13, 46,
  14, 16, 6, 3, 9, 5, 31, 10, 35, 12, 37, 19, 42, 21, 44, 26, 33, 28, 34, 35, 36, 37, 40, 42, 39, 44, 43, 1, 45, 2, 46, 4,
  17, 8, 18, 17, 20, 18, 24, 20, 19, 24, 21, 6, 26, 9, 28, 22, 23, 25, 27, 32, 29, 33, 30, 34, 22, 36, 25, 40, 38, 38, 41, 41,
]);
// prettier-ignore
const MONOCHROME_PATTERNS = memory.data<u8>([
  0, 15, 1, 0, 2, 7, 4, 11, 8, 13, 3, 14, 5, 3, 10, 5, 12, 10, 15, 12, 7, 1, 11, 2, 13, 4, 14, 8, 6, 6, 9, 9,
]);

/** How many bits of the NAL unit have been read. */
// @inline
export function bitPosition(): i32 {
  return Pic.isCabac ? bitsReadSince(slice().data) : i32(Bits.position);
}

// @inline
export function firstIntraType(): i32 {
  return Pic.sliceType == SliceType.P ? MbType.FirstIntraP : Pic.sliceType == SliceType.B ? MbType.FirstIntraB : 0;
}

// @inline
export function parseMbType(): i32 {
  return Pic.isCabac ? decodeMbType() : readAtMost(firstIntraType() + MbType.Pcm);
}

// @inline
export function parseSubMbType(): i32 {
  return Pic.isCabac ? decodeSubMbType() : readAtMost(Pic.sliceType == SliceType.B ? LAST_SUB_TYPE_B : LAST_SUB_TYPE_P);
}

// @inline
export function parseTransformSizeFlag(): i32 {
  return Pic.isCabac ? decodeTransformSizeFlag() : readBits(1);
}

/** rem_intra_pred_mode, or -1 for the predicted mode. */
// @inline
export function parseIntraMode(): i32 {
  return Pic.isCabac ? decodeIntraMode() : readBits(1) ? -1 : readBits(3);
}

// @inline
export function parseChromaMode(): i32 {
  return Pic.isCabac ? decodeChromaMode() : readAtMost(3);
}

// @inline
export function parsePattern(isIntra: i32): i32 {
  if (Pic.isCabac) return decodePattern();
  return load<u8>(
    Pic.chromaHeight ? PATTERNS + 2 * readAtMost(47) + isIntra : MONOCHROME_PATTERNS + 2 * readAtMost(15) + isIntra,
  );
}

/** `increment` is ctxIdxInc. */
// @inline
export function parseRefIdx(largest: i32, increment: i32): i32 {
  if (Pic.isCabac) return checked(decodeRefIdx(increment), largest);
  return largest == 1 ? readBits(1) ^ 1 : checked(readUnsigned(), largest);
}

// @inline
export function parseMvd(list: i32, block: i32): u32 {
  if (!Pic.isCabac) {
    const x = readSigned();
    return vectorOf(x, readSigned());
  }
  const left = i32(load<u16>(leftOf(block, 4) + list * LIST_BYTES, Record.Sources));
  return decodeMvd(left + i32(load<u16>(aboveOf(block, 4) + list * LIST_BYTES, Record.Sources)));
}
