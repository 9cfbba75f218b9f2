// Predicts the blocks of a superblock, and adds their residuals.

import { copyBlock } from '../common/copy';
import { clip3 } from '../common/math';
import { awaitProgress } from '../common/progress';
import { acSteps, dcSteps } from '../superblock/quantizer-tables';
import { bitDepth, SAMPLE_SHIFT } from '../superblock/samples';
import { noteEdges } from './deblocking/edges';
import { initByteFilters } from './inter/byte-filters';
import { predictInter } from './inter/prediction';
import { fillSquare } from './intra/modes';
import { predictIntra, unfilteredLine } from './intra/prediction';
import { Block, endOf, Transform } from './records';
import { initButterflies } from './residual/butterflies';
import { addLosslessResidual } from './residual/lossless';
import { addResidual } from './residual/transform';
import { blockAt, job, Pic, sampleAt, segmentOf, strideOf, tile } from './state';
import { BLOCK_BYTES, Frame } from './structures';

export function initReconstructionTables(): void {
  initButterflies();
  if (RELAXED) initByteFilters();
}

/** 8.6.1 */
// @inline
function stepOf(steps: usize, qIndex: i32): i32 {
  return load<u16>(steps + 256 * (bitDepth() - 8) + 2 * clip3(0, 255, qIndex));
}

/** A stage is laid out like the frame. */
function copyToStage(stage: usize, from: usize, stride: usize, width: i32, height: i32): void {
  const to = changetype<Frame>(stage).luma + (from - Pic.luma);
  for (let y = 0; y < height; y++) memory.copy(to + y * stride, from + y * stride, width << SAMPLE_SHIFT);
}

function copyBlockToStage(stage: usize, block: Block): void {
  for (let plane = 0; plane < 3; plane++) {
    const across = 8 >> (plane ? Pic.subX : 0);
    const down = 8 >> (plane ? Pic.subY : 0);
    const from = sampleAt(plane, across * block.column, down * block.row);
    copyToStage(stage, from, strideOf(plane), across * block.w8, down * block.h8);
  }
}

function reconstructTransforms(block: Block): void {
  const qIndex = segmentOf(block.segmentId).qIndex;
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    const to = sampleAt(transform.plane, transform.x, transform.y);
    const stride = strideOf(transform.plane);
    if (!block.isInter) {
      predictIntra(to, stride, transform);
      if (job().predictionStage)
        copyToStage(job().predictionStage, to, stride, 4 << i32(transform.size), 4 << i32(transform.size));
    }
    if (!transform.count) continue;
    const dcStep = stepOf(dcSteps(), qIndex + (transform.plane ? job().delta_q_uv_dc : job().delta_q_y_dc));
    const acStep = stepOf(acSteps(), qIndex + (transform.plane ? job().delta_q_uv_ac : 0));
    if (job().Lossless) addLosslessResidual(to, stride, transform, dcStep, acStep);
    else addResidual(to, stride, transform, dcStep, acStep);
  }
}

function conceal(block: Block): void {
  const source = changetype<Frame>(job().concealmentSource);
  if (job().concealmentSource) awaitProgress(job().concealmentSource, 8 * i32(block.row) + 64);
  for (let plane = 0; plane < 3; plane++) {
    const subX = plane ? Pic.subX : 0;
    const subY = plane ? Pic.subY : 0;
    const to = sampleAt(plane, (8 * i32(block.column)) >> subX, (8 * i32(block.row)) >> subY);
    const stride = strideOf(plane);
    const bytes = (64 >> subX) << SAMPLE_SHIFT;
    if (job().concealmentSource) copyBlock(to, stride, source.luma + (to - Pic.luma), stride, bytes, 64 >> subY);
    else {
      for (let y = 0; y < 64 >> subY; y += 32)
        for (let x = 0; x < bytes; x += 32 << SAMPLE_SHIFT)
          fillSquare(to + y * stride + x, stride, 32, 1 << (bitDepth() - 1));
    }
  }
}

/** `Thread.tile` is set. The place is that of the superblock's first 8x8 block. */
export function reconstructSuperblock(column: i32, row: i32): void {
  const last = changetype<usize>(blockAt(min(column + 8, Pic.columns) - 1, min(row + 8, Pic.rows) - 1));
  for (let at = changetype<usize>(blockAt(column, row)); at <= last; at += BLOCK_BYTES) {
    const block = changetype<Block>(at);
    if (block.isConcealed) conceal(block);
    else if (block.isInter) predictInter(block);
    if (job().predictionStage && (block.isInter || block.isConcealed)) copyBlockToStage(job().predictionStage, block);
    if (block.transforms < block.transformsEnd) reconstructTransforms(block);
    if (job().unfilteredStage) copyBlockToStage(job().unfilteredStage, block);
    if (job().loop_filter_level) noteEdges(block);
  }
}

/** The next row of superblocks is predicted from the last line of this one, which the loop filter is about to change. */
export function keepUnfilteredLine(superblockRow: i32): void {
  for (let plane = 0; plane < 3; plane++) {
    const subX = plane ? Pic.subX : 0;
    const subY = plane ? Pic.subY : 0;
    const x = (8 * tile().MiColStart) >> subX;
    const bytes = (((8 * tile().MiColEnd) >> subX) - x) << SAMPLE_SHIFT;
    const line = sampleAt(plane, x, ((64 * (superblockRow + 1)) >> subY) - 1);
    memory.copy(unfilteredLine(superblockRow, plane) + (x << SAMPLE_SHIFT), line, bytes);
  }
}
