// 6.4.3 to 6.4.13: the partitions of a superblock, and what all blocks have.

import { BitsField } from '../../common/trace-row';
import { isTracing } from '../../superblock/trace';
import { logBlock } from '../block-log';
import { IS_INTER_PROBS, PARTITION_PROBS, SKIP_PROBS, TX_PROBS } from '../probability-layout';
import { Block } from '../records';
import { blockHeightLog2, blockWidthLog2 } from '../sizes';
import { gridAt, job, Pic, segmentOf, tile } from '../state';
import { BLOCK_BYTES, NODE_BYTES } from '../structures';
import { BlockSize, Mode, Partition, RefFrame, TxMode, TxSize } from '../symbols';
import { A_ONE, A_ZERO, count, readBool, readNode, readUnary } from './bool-decoder';
import { readInterModes } from './inter-modes';
import { readIntraModes } from './intra-modes';
import { readSegmentId, saveSegmentId } from './segments';
import { aboveBlock, isAvailable, KEY_PARTITION_PROBS, leftBlock, NO_BLOCK, nodeAt, Parser } from './state';
import { readResidual } from './tokens';
import { countBits, traceBlock } from './trace';

// @inline
function findNeighbours(column: i32, row: i32): void {
  const corner = gridAt(column, row);
  Parser.above = row ? load<usize>(corner - Pic.gridStride) : NO_BLOCK;
  Parser.left = column > Parser.firstColumn ? load<usize>(corner - 4) : NO_BLOCK;
}

/** Takes the next record, and enters it in the grid. */
// @inline
function addBlock(column: i32, row: i32, size: BlockSize): Block {
  const address = Parser.nextBlock;
  Parser.nextBlock += BLOCK_BYTES;
  const block = changetype<Block>(address);
  const w8 = ((1 << blockWidthLog2(size)) + 1) >> 1;
  const h8 = ((1 << blockHeightLog2(size)) + 1) >> 1;
  block.column = u16(column);
  block.row = u16(row);
  block.size = u8(size);
  block.w8 = u8(w8);
  block.h8 = u8(h8);
  block.transforms = Parser.nextDetail;

  let line = gridAt(column, row);
  const end = line + h8 * Pic.gridStride;
  if (w8 >= 4) {
    const four = i32x4.splat(i32(address));
    do {
      v128.store(line, four);
      v128.store(line + 4 * (w8 - 4), four);
    } while ((line += Pic.gridStride) < end);
  } else {
    do {
      store<usize>(line, address);
      store<usize>(line + 4 * (w8 - 1), address);
    } while ((line += Pic.gridStride) < end);
  }
  return block;
}

// @inline
function isInterContext(above: Block, left: Block): i32 {
  const intraCount = i32(isAvailable(above) && !above.isInter) + i32(isAvailable(left) && !left.isInter);
  return isAvailable(above) && isAvailable(left) ? intraCount + (intraCount >> 1) : 2 * intraCount;
}

// @inline
function readTxSize(block: Block, above: Block, left: Block): TxSize {
  const largest = min(min(blockWidthLog2(block.size), blockHeightLog2(block.size)), TxSize.T32x32);
  if (job().tx_mode != TxMode.Select || largest == TxSize.T4x4 || (block.skip && block.isInter))
    return min(largest, job().tx_mode);
  let ofAbove = isAvailable(above) && !above.skip ? i32(above.txSize) : largest;
  let ofLeft = isAvailable(left) && !left.skip ? i32(left.txSize) : largest;
  if (!isAvailable(left)) ofLeft = ofAbove;
  if (!isAvailable(above)) ofAbove = ofLeft;
  return readUnary(nodeAt(TX_PROBS + 6 * (largest - 1) + 3 * i32(ofAbove + ofLeft > largest)), largest);
}

/** decode_block. Its neighbours have been found. */
function readBlock(column: i32, row: i32, size: BlockSize): void {
  const block = addBlock(column, row, size);
  const above = aboveBlock();
  const left = leftBlock();
  countBits(BitsField.Partition);
  block.isConcealed = false;
  block.segmentId = u8(job().segmentation_enabled ? readSegmentId(block) : 0);
  const segment = segmentOf(block.segmentId);
  block.skip = block.skipFlag =
    (segment.isSkipped || readNode(nodeAt(SKIP_PROBS + i32(above.skip) + i32(left.skip)))) != 0;
  if (job().FrameIsIntra) block.isInter = false;
  else if (segment.refFrame >= 0) block.isInter = segment.refFrame != RefFrame.Intra;
  else block.isInter = readNode(nodeAt(IS_INTER_PROBS + isInterContext(above, left))) != 0;

  countBits(BitsField.Mode);
  const txSize = readTxSize(block, above, left);
  countBits(BitsField.Residual);
  block.txSize = u8(txSize);
  block.chromaTxSize = u8(min(txSize, max(min(blockWidthLog2(size) - Pic.subX, blockHeightLog2(size) - Pic.subY), 0)));
  if (block.isInter) readInterModes(block);
  else readIntraModes(block);
  countBits(block.isInter ? BitsField.Motion : BitsField.Mode);
  const levels = block.isInter && block.yMode != Mode.Zero ? segment.movingFilterLevels : segment.stillFilterLevels;
  block.filterLevel = u8(levels >> (8 * block.ref0));

  if (!readResidual(block) && block.isInter && size >= BlockSize.B8x8) block.skip = true;
  block.transformsEnd = Parser.nextDetail;
  if (tile().blockRows) logBlock(block);
  if (isTracing()) traceBlock(block);
}

/** At the frame's edge some partitions are ruled out. The one that is taken counts as if it had been read in full. */
function readEdgePartition(nodes: usize, hasRows: bool, hasColumns: bool): Partition {
  let partition = hasColumns ? Partition.Horizontal : hasRows ? Partition.Vertical : Partition.Split;
  if (partition != Partition.Split && readBool(load<u8>(nodes + partition * NODE_BYTES))) partition = Partition.Split;
  for (let node = 0; node <= min(partition, 2); node++)
    count(nodes + node * NODE_BYTES, node < partition ? A_ONE : A_ZERO);
  return partition;
}

/** decode_partition, for a square of 8 << `level` samples. */
export function readPartition(column: i32, row: i32, level: i32): void {
  const half = (1 << level) >> 1;
  const hasRows = row + half < Pic.rows;
  const hasColumns = column + half < Pic.columns;
  findNeighbours(column, row);
  const context =
    4 * level + 2 * i32(blockHeightLog2(leftBlock().size) <= level) + i32(blockWidthLog2(aboveBlock().size) <= level);
  const nodes = nodeAt((job().FrameIsIntra ? KEY_PARTITION_PROBS : PARTITION_PROBS) + 3 * context);
  const partition = hasRows && hasColumns ? readUnary(nodes, 3) : readEdgePartition(nodes, hasRows, hasColumns);

  if (partition == Partition.Split && level) {
    readPartition(column, row, level - 1);
    if (hasColumns) readPartition(column + half, row, level - 1);
    if (hasRows) readPartition(column, row + half, level - 1);
    if (hasRows && hasColumns) readPartition(column + half, row + half, level - 1);
    return;
  }
  const size = BlockSize.B8x8 + 3 * level - partition;
  readBlock(column, row, size);
  if (level == 0) return;
  if (partition == Partition.Horizontal && hasRows) row += half;
  else if (partition == Partition.Vertical && hasColumns) column += half;
  else return;
  findNeighbours(column, row);
  readBlock(column, row, size);
}

/** Puts a still and skipped block in the place of a superblock whose data is lost. */
export function concealSuperblock(column: i32, row: i32): void {
  memory.fill(Parser.nextBlock, 0, BLOCK_BYTES);
  const block = addBlock(column, row, BlockSize.B64x64);
  block.isConcealed = block.skip = block.skipFlag = true;
  block.txSize = block.chromaTxSize = u8(TxSize.T32x32);
  block.transformsEnd = block.transforms;
  block.ref1 = i8(RefFrame.None);
  if (!job().FrameIsIntra) {
    block.isInter = true;
    block.ref0 = i8(RefFrame.Last);
    block.yMode = u8(Mode.Zero);
    block.subModes = Mode.Zero * 0x01010101;
  }
  if (job().segmentIds) saveSegmentId(block, 0);
}
