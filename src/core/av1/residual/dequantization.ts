// 7.12.3, step 1.

import { clip3 } from '../../common/math';
import { acSteps, dcSteps } from '../../superblock/quantizer-tables';
import { bitDepth } from '../../superblock/samples';
import { Block, levelColumn, levelRow, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { job, segmentOf } from '../state';
import { TxType } from '../symbols';
import { chooseMatrix, FLAT_LEVEL, Matrix, weightAt } from './matrices';

/** The bits of a word that lie below its level. */
const PLACE_BITS = 11;

/** Of the transform at hand. */
export class Quantizer {
  static dc: i32 = 0;
  static ac: i32 = 0;
}

// @inline
function stepOf(steps: usize, index: i32): i32 {
  return load<u16>(steps + (bitDepth() - 8) * 256 + 2 * clip3(0, 255, index));
}

// @inline
export function chooseQuantizer(block: Block, transform: Transform): void {
  const segment = segmentOf(block.segmentId);
  const plane = transform.plane;
  let dcDelta = job().DeltaQYDc;
  let acDelta = 0;
  let level = segment.qmLevelY;
  if (plane) {
    dcDelta = plane == 1 ? job().DeltaQUDc : job().DeltaQVDc;
    acDelta = plane == 1 ? job().DeltaQUAc : job().DeltaQVAc;
    level = plane == 1 ? segment.qmLevelU : segment.qmLevelV;
  }
  Quantizer.dc = stepOf(dcSteps(), i32(block.qIndex) + dcDelta);
  Quantizer.ac = stepOf(acSteps(), i32(block.qIndex) + acDelta);
  Matrix.first = 0;
  if (level < FLAT_LEVEL && i32(transform.type) < TxType.Identity) {
    chooseMatrix(level, plane != 0, txWidthLog2(transform.size), txHeightLog2(transform.size));
  }
}

/** Of dqDenom. */
// @inline
export function denominatorLog2(widthLog2: i32, heightLog2: i32): i32 {
  return max(widthLog2 + heightLog2 - 3, 0) >> 1;
}

// @inline
function weightOf(word: i32): i32 {
  return weightAt(levelColumn(word), levelRow(word));
}

// @inline
function weightsOf(words: v128): v128 {
  let weights = i32x4.splat(weightOf(i32x4.extract_lane(words, 0)));
  weights = i32x4.replace_lane(weights, 1, weightOf(i32x4.extract_lane(words, 1)));
  weights = i32x4.replace_lane(weights, 2, weightOf(i32x4.extract_lane(words, 2)));
  return i32x4.replace_lane(weights, 3, weightOf(i32x4.extract_lane(words, 3)));
}

/** Dequant, for four words of a transform's levels. */
// @inline
export function dequantize(words: v128, shift: i32): v128 {
  const isDc = i32x4.eq(i32x4.shl(words, 32 - PLACE_BITS), i32x4.splat(0));
  let steps = v128.bitselect(i32x4.splat(Quantizer.dc), i32x4.splat(Quantizer.ac), isDc);
  if (Matrix.first) steps = i32x4.shr_s(i32x4.add(i32x4.mul(steps, weightsOf(words)), i32x4.splat(16)), 5);
  const signs = i32x4.shr_s(words, 31);
  const products = i32x4.mul(i32x4.abs(i32x4.shr_s(words, PLACE_BITS)), steps);
  const magnitudes = i32x4.shr_u(i32x4.shl(products, 8), 8 + shift);
  const limited = i32x4.min_s(magnitudes, i32x4.sub(i32x4.splat((128 << bitDepth()) - 1), signs));
  return i32x4.sub(v128.xor(limited, signs), signs);
}
