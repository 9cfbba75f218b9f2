// 6.4.6 and 6.4.15

import { UV_MODE_PROBS, Y_MODE_PROBS } from '../probability-layout';
import { Block } from '../records';
import { blockHeightLog2, blockWidthLog2 } from '../sizes';
import { job } from '../state';
import { BlockSize, InterpolationFilter, Mode, RefFrame } from '../symbols';
import { readFixedTree, readTree } from './bool-decoder';
import { keyChromaModeProbabilities, keyLumaModeProbabilities } from './probability-tables';
import { aboveBlock, leftBlock, nodeAt } from './state';

/** intra_mode_tree. Its values are `Mode`s. */
const MODE_TREE = memory.data<i8>([0, 1, -9, 2, -1, 3, 4, 6, -2, 5, -4, -5, -3, 7, -8, 8, -6, -7]);

// @inline
function modeOf(subModes: u32, quarter: i32): Mode {
  return (subModes >> (8 * quarter)) & 255;
}

/** `subModes` has the quarters that came before. */
function readLumaMode(block: Block, subModes: u32, quarter: i32): Mode {
  if (!job().FrameIsIntra) {
    const group = min(min(blockWidthLog2(block.size), blockHeightLog2(block.size)), 3);
    return readTree(MODE_TREE, nodeAt(Y_MODE_PROBS + 9 * group));
  }
  const above = modeOf(quarter & 2 ? subModes : aboveBlock().subModes, quarter ^ 2);
  const left = modeOf(quarter & 1 ? subModes : leftBlock().subModes, quarter ^ 1);
  return readFixedTree(MODE_TREE, keyLumaModeProbabilities() + 9 * (10 * above + left));
}

export function readIntraModes(block: Block): void {
  const size: BlockSize = block.size;
  const isNarrow = size < BlockSize.B8x4;
  let subModes: u32 = readLumaMode(block, 0, 0);
  subModes |= (isNarrow ? readLumaMode(block, subModes, 1) : subModes) << 8;
  if (size == BlockSize.B4x4 || size == BlockSize.B8x4) {
    subModes |= readLumaMode(block, subModes, 2) << 16;
    subModes |= (isNarrow ? readLumaMode(block, subModes, 3) : modeOf(subModes, 2)) << 24;
  } else subModes |= subModes << 16;

  const yMode = modeOf(subModes, 3);
  block.subModes = subModes;
  block.yMode = u8(yMode);
  block.uvMode = u8(
    job().FrameIsIntra
      ? readFixedTree(MODE_TREE, keyChromaModeProbabilities() + 9 * yMode)
      : readTree(MODE_TREE, nodeAt(UV_MODE_PROBS + 9 * yMode)),
  );
  block.mv0 = block.mv1 = 0;
  block.ref0 = i8(RefFrame.Intra);
  block.ref1 = i8(RefFrame.None);
  // As a neighbour's context, this value stands for no filter.
  block.filter = u8(InterpolationFilter.Bilinear);
}
