// 5.11.40, 5.11.47 and 5.11.48: the type of a transform that has levels.

import { Block } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { job, segmentOf } from '../state';
import { TxSize, TxType } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readOfMany } from './coder';
import { cdfAt } from './scratch';

/** The `TxType` of each symbol, in the sets of 5, 7, 12 and 16. */
const OF_FIVE = memory.data<u8>([9, 0, 3, 1, 2]);
const OF_SEVEN = memory.data<u8>([9, 0, 10, 11, 3, 1, 2]);
const OF_TWELVE = memory.data<u8>([9, 10, 11, 0, 1, 2, 4, 5, 3, 6, 7, 8]);
const OF_SIXTEEN = memory.data<u8>([9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 4, 5, 3, 6, 7, 8]);
/** Mode_To_Txfm */
const OF_INTRA_MODES = memory.data<u8>([0, 1, 2, 0, 3, 1, 2, 2, 1, 3, 1, 2, 3, 0]);
/** Filter_Intra_Mode_To_Intra_Dir, after an unused entry. */
const FILTER_DIRECTIONS = memory.data<u8>([0, 0, 1, 2, 6, 0]);

export function readLumaType(block: Block, size: TxSize): TxType {
  const shorter = min(txWidthLog2(size), txHeightLog2(size));
  const longer = max(txWidthLog2(size), txHeightLog2(size));
  if (longer > 2 + i32(block.isInter) || job().base_q_idx + segmentOf(block.segmentId).altQ <= 0) return TxType.DctDct;
  if (block.isInter) {
    if (longer == 3 || job().reduced_tx_set) {
      return readFlag(cdfAt(Cdf.InterTxType3, 4 * shorter)) ? TxType.DctDct : TxType.Identity;
    }
    if (shorter == 2) return load<u8>(OF_TWELVE + readOfMany(cdfAt(Cdf.InterTxType2, 32 * shorter), 12));
    return load<u8>(OF_SIXTEEN + readOfMany(cdfAt(Cdf.InterTxType1, 32 * shorter), 16));
  }
  const direction = i32(block.filterIntra ? load<u8>(FILTER_DIRECTIONS + block.filterIntra) : block.yMode);
  const offset = 16 * (13 * shorter + direction);
  if (shorter == 2 || job().reduced_tx_set) return load<u8>(OF_FIVE + readOfMany(cdfAt(Cdf.IntraTxType2, offset), 5));
  return load<u8>(OF_SEVEN + readOfMany(cdfAt(Cdf.IntraTxType1, offset), 7));
}

/** That of the intra mode, or of the luma at the same place, if the set for this size has it. */
export function chromaType(block: Block, size: TxSize, lumaType: TxType): TxType {
  const longer = max(txWidthLog2(size), txHeightLog2(size));
  if (block.isLossless) return TxType.DctDct;
  if (!block.isInter) return longer > 2 ? TxType.DctDct : i32(load<u8>(OF_INTRA_MODES + block.uvMode));
  if (longer == 3 || job().reduced_tx_set) return lumaType == TxType.Identity ? lumaType : TxType.DctDct;
  return size == TxSize.T16x16 && lumaType > TxType.HorizontalDct ? TxType.DctDct : lumaType;
}
