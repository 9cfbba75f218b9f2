// 5.11.5 to 5.11.7 and 5.11.18: one block, from its segment to its levels.

import { clip3 } from '../../common/math';
import { BitsField } from '../../common/trace-row';
import { isTracing } from '../../superblock/trace';
import { Block } from '../records';
import { blockSizeOf } from '../sizes';
import { job, Pic, segmentOf } from '../state';
import { BLOCK_BYTES } from '../structures';
import { CompoundType, InterpolationFilter, Partition, RefFrame, TxSize } from '../symbols';
import { Cdf } from './cdf-layout';
import { bitsRead, readFlag } from './coder';
import { readInterModes } from './inter-modes';
import { readIntraModes } from './intra-modes';
import { saveMotion } from './motion-field';
import { above, enterIntoGrid, findNeighbours, Here, left, Parser } from './neighbours';
import { readColorMaps } from './palette';
import { readIsInter } from './references';
import { readResidual } from './residual';
import { cdfAt } from './scratch';
import { readSegmentId, saveSegmentId } from './segments';
import { readCdefIndex, readDeltas, Running } from './superblock-values';
import { countBits, traceBlock } from './trace';
import { readTransformSizes } from './transform-sizes';
import { readCopyVector } from './vectors';

export function clearBlock(block: Block): void {
  for (let at = 0; at < BLOCK_BYTES; at += 16) v128.store(changetype<usize>(block) + at, i32x4.splat(0));
  block.ref1 = i8(RefFrame.None);
  block.compoundType = u8(CompoundType.Average);
}

// @inline
function startBlock(column: i32, row: i32, widthLog2: i32, heightLog2: i32): Block {
  const block = changetype<Block>(Parser.nextBlock);
  Parser.nextBlock += BLOCK_BYTES;
  clearBlock(block);
  block.column = u16((Here.column = column));
  block.row = u16((Here.row = row));
  block.w4 = u8((Here.w4 = 1 << widthLog2));
  block.h4 = u8((Here.h4 = 1 << heightLog2));
  block.size = u8(blockSizeOf((Here.widthLog2 = widthLog2), (Here.heightLog2 = heightLog2)));
  // Of the blocks that share a chroma sample, the last has it.
  block.hasChroma = Pic.hasChroma && (((column + Here.w4) & Pic.subX) | ((row + Here.h4) & Pic.subY)) == 0;
  return block;
}

/** `isAboveRightParsed` goes by the order of the partitions alone. */
export function readBlock(
  column: i32,
  row: i32,
  widthLog2: i32,
  heightLog2: i32,
  partition: Partition,
  isAboveRightParsed: bool,
): void {
  const block = startBlock(column, row, widthLog2, heightLog2);
  block.partition = u8(partition);
  findNeighbours(column, row);
  Here.hasAboveRight =
    isAboveRightParsed && Here.hasAbove && column + Here.w4 < Parser.endColumn && max(widthLog2, heightLog2) <= 4;
  // 4:2:2 has no chroma size for a tall block.
  if (Pic.subX > Pic.subY && heightLog2 > widthLog2) Parser.isFaulty = true;

  countBits(BitsField.Partition);
  readSegmentAndSkip(block);
  if (!block.skip && job().usesCdef) {
    countBits(BitsField.Mode);
    readCdefIndex();
    countBits(BitsField.Filters);
  }
  if (Running.awaitsDeltas) {
    countBits(BitsField.Mode);
    readDeltas(block);
    countBits(block.skip ? BitsField.Mode : BitsField.Residual);
  }
  block.qIndex = u8(clip3(0, 255, Running.qIndex + segmentOf(block.segmentId).altQ));
  block.deltaLf = Running.deltaLf;

  readPrediction(block);
  readTransformSizes(block);
  readResidual(block);
  enterIntoGrid(block);
  saveMotion(block);
  block.bits = bitsRead() - Parser.bitsSpent;
  Parser.bitsSpent += block.bits;
  if (isTracing()) traceBlock(block);
}

// @inline
function readSegmentAndSkip(block: Block): void {
  const isSegmented = job().segmentation_enabled != 0;
  const isSegmentFirst = isSegmented && job().SegIdPreSkip != 0;
  if (isSegmentFirst) readSegmentId(block);
  const segment = segmentOf(block.segmentId);
  const fixesMode = segment.isSkipped || segment.isGlobalMv || segment.refFrame >= 0;
  if (job().skip_mode_present && !fixesMode && min(Here.w4, Here.h4) > 1) {
    block.skipMode = readFlag(cdfAt(Cdf.SkipMode, 4 * (i32(above().skipMode) + i32(left().skipMode)))) != 0;
  }
  block.skip =
    block.skipMode ||
    segment.isSkipped != 0 ||
    readFlag(cdfAt(Cdf.Skip, 4 * (i32(above().skip) + i32(left().skip)))) != 0;
  if (!isSegmented) block.isLossless = segment.isLossless != 0;
  else if (!isSegmentFirst) readSegmentId(block);
}

// @inline
function readPrediction(block: Block): void {
  const isIntraFrame = job().FrameIsIntra != 0;
  block.isInter = isIntraFrame ? job().allow_intrabc != 0 && readFlag(cdfAt(Cdf.UseIntrabc)) != 0 : readIsInter(block);
  if (!block.isInter) {
    readIntraModes(block);
    countBits(BitsField.Mode);
    if (block.extras) readColorMaps(block);
  } else if (isIntraFrame) {
    block.verticalFilter = block.horizontalFilter = u8(InterpolationFilter.Bilinear);
    readCopyVector(block);
    countBits(BitsField.Mode);
  } else {
    countBits(BitsField.Mode);
    readInterModes(block);
    countBits(BitsField.Motion);
  }
}

/** One block that stands for a whole superblock whose data is lost. */
export function addConcealedBlock(column: i32, row: i32): void {
  const sideLog2 = ctz(Pic.superblockSide);
  const block = startBlock(column, row, sideLog2, sideLog2);
  block.skip = block.isConcealed = true;
  block.txSize = u8(TxSize.T64x64);
  block.chromaTxSize = u8(TxSize.T32x32);
  enterIntoGrid(block);
  saveMotion(block);
  saveSegmentId(0);
}
