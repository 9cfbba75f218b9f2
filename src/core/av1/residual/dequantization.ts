// 7.12.3, step 1.

import { clip3 } from '../../common/math';
import { acSteps, dcSteps } from '../../superblock/quantizer-tables';
import { bitDepth } from '../../superblock/samples';
import { Block, levelColumn, levelOf, levelRow, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { job, segmentOf } from '../state';
import { TxType } from '../symbols';
import { chooseMatrix, FLAT_LEVEL, Matrix, weightAt } from './matrices';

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

/** Dequant, for one word of a transform's levels. */
// @inline
export function dequantize(word: i32, shift: i32): i32 {
  let step = select(Quantizer.ac, Quantizer.dc, word & 0x7df);
  if (Matrix.first) step = (step * weightAt(levelColumn(word), levelRow(word)) + 16) >> 5;
  const sign = word >> 31;
  const magnitude = ((((levelOf(word) ^ sign) - sign) * step) & 0xffffff) >> shift;
  return (min(magnitude, (128 << bitDepth()) - 1 - sign) ^ sign) - sign;
}
