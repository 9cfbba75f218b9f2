// Writes block data as it is parsed.

import { BlockField, BlockMode, Compound, PredictionField } from '../../blocks/layout';
import { mvX, mvY } from '../common/vectors';
import { addBlock, addPart, addTransform, resumeRows, Rows, setMotion } from '../superblock/block-rows';
import { bitsReadSince } from './parsing/bool-decoder';
import { Block, endOf, Transform, vectorsOf } from './records';
import { blockHeightLog2, blockWidthLog2 } from './sizes';
import { job, Pic, referenceOf, segmentOf, tile } from './state';
import { BlockSize, Mode, RefFrame, TxType } from './symbols';

/** It follows the standard's types in the list of block data. */
const LOSSLESS_TYPE = TxType.AdstAdst + 1;

export function resumeLog(): void {
  const rows = tile();
  resumeRows(rows.blockRows, rows.partRows, rows.transformRows, rows.blockCount, rows.partCount, rows.transformCount);
}

export function leaveLog(isAtEnd: bool): void {
  tile().blockCount = Rows.blockCount;
  tile().partCount = Rows.partCount;
  tile().transformCount = Rows.transformCount;
  if (!isAtEnd || tile().isLost) return;
  // The last block also pays for ending the tile.
  const bits = Rows.blocks + 4 * (BlockField.Count * (Rows.blockCount - 1) + BlockField.Bits);
  store<i32>(bits, load<i32>(bits) + 8 * tile().dataBytes - tile().loggedBits);
}

/** Those of luma. An inter block has records only for the ones with tokens. */
function logTransforms(block: Block): void {
  const side = 4 << block.txSize;
  const endX = 8 * min(Pic.columns, i32(block.column) + block.w8);
  const endY = 8 * min(Pic.rows, i32(block.row) + block.h8);
  let next = block.transforms;
  for (let y = 8 * i32(block.row); y < endY; y += side) {
    for (let x = 8 * i32(block.column); x < endX; x += side) {
      const transform = changetype<Transform>(next);
      if (next < block.transformsEnd && transform.plane == 0 && i32(transform.x) == x && i32(transform.y) == y) {
        addTransform(x, y, side, side, transform.count > 0, job().Lossless ? LOSSLESS_TYPE : i32(transform.type));
        next = endOf(transform);
      } else addTransform(x, y, side, side, false, TxType.DctDct);
    }
  }
}

// @inline
function logMotion(part: usize, list: i32, refFrame: RefFrame, vector: u32): void {
  setMotion(part, list, refFrame - RefFrame.Last, referenceOf(refFrame).poc, mvX(vector), mvY(vector));
}

function logPart(block: Block, x: i32, y: i32, quarter: i32): void {
  const mode = i32(u8(block.subModes >> (8 * quarter)));
  const width = 4 << blockWidthLog2(block.size);
  const height = 4 << blockHeightLog2(block.size);
  if (!block.isInter) {
    addPart(x, y, width, height, mode, 0);
    return;
  }
  const compound = block.ref1 > RefFrame.Intra ? Compound.Average : Compound.None;
  const prediction = ((mode - Mode.Nearest + 1) << PredictionField.InterMode) | (compound << PredictionField.Compound);
  const part = addPart(x, y, width, height, -1, prediction);
  logMotion(part, 0, block.ref0, load<u32>(vectorsOf(block, quarter)));
  if (block.ref1 > RefFrame.Intra) logMotion(part, 1, block.ref1, load<u32>(vectorsOf(block, quarter), 4));
}

export function logBlock(block: Block): void {
  const x = 8 * i32(block.column);
  const y = 8 * i32(block.row);
  const size: BlockSize = block.size;
  logPart(block, x, y, size < BlockSize.B8x8 ? 0 : 3);
  if (size < BlockSize.B8x4) logPart(block, x + 4, y, 1);
  if (size == BlockSize.B4x4 || size == BlockSize.B8x4) logPart(block, x, y + 4, 2);
  if (size == BlockSize.B4x4) logPart(block, x + 4, y + 4, 3);
  const isSkipped = block.isInter && block.skipFlag;
  if (!isSkipped) logTransforms(block);

  const mode = isSkipped ? BlockMode.Skip : block.isInter ? BlockMode.Inter : BlockMode.Intra;
  const bits = min(bitsReadSince(tile().data), 8 * tile().dataBytes);
  const qIndex = segmentOf(block.segmentId).qIndex;
  addBlock(x, y, 8 * i32(block.w8), 8 * i32(block.h8), mode, qIndex, bits - tile().loggedBits, tile().index, 0);
  tile().loggedBits = bits;
}
