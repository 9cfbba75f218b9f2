// Predicts the blocks of a superblock, and adds their residuals.

import { awaitProgress } from '../common/progress';
import { SAMPLE_SHIFT } from '../superblock/samples';
import { noteEdges } from './deblocking/edges';
import { predictInter } from './inter/prediction';
import { prefetchTarget } from './inter/prefetch';
import { fillBlock } from './intra/basic';
import { midGrey } from './intra/edges';
import { predictIntraHalf, predictTransform } from './intra/prediction';
import { Block, endOf, Transform } from './records';
import { initAngles } from './residual/butterflies';
import { chooseQuantizer } from './residual/dequantization';
import { addLossless, addResidual } from './residual/inverse-transform';
import { initMatrices } from './residual/matrices';
import { txHeightLog2, txWidthLog2 } from './sizes';
import { job, sampleAt, sampleIn, strideOf, subXOf, subYOf } from './state';
import { BLOCK_BYTES, Frame } from './structures';
import { RefFrame } from './symbols';

export function initReconstructionTables(): void {
  initAngles();
  initMatrices();
}

/** `Thread.tile` is set, and the records from `first` up to `end` are those of one superblock. */
export function reconstructSuperblock(first: usize, end: usize): void {
  const predictions = job().predictionStage;
  const unfiltered = job().unfilteredStage;
  prefetchTarget(changetype<Block>(first));
  for (let next = first; next < end; next += BLOCK_BYTES) {
    const block = changetype<Block>(next);
    const isPredictedWhole = block.isInter || block.isConcealed;
    if (block.isConcealed) conceal(block);
    else if (block.isInter) {
      if (block.ref1 == RefFrame.Intra) predictIntraHalf(block);
      predictInter(block);
    }
    if (predictions && isPredictedWhole) copyBlock(predictions, job().target, block);
    if (block.transforms < block.transformsEnd) reconstructTransforms(block, predictions);
    if (unfiltered) copyBlock(unfiltered, job().target, block);
    noteEdges(block);
  }
}

function reconstructTransforms(block: Block, predictions: usize): void {
  for (let next = block.transforms; next < block.transformsEnd; next = endOf(changetype<Transform>(next))) {
    const transform = changetype<Transform>(next);
    if (block.isInter && transform.count == 0) continue;
    const at = sampleAt(transform.plane, transform.x, transform.y);
    const stride = strideOf(transform.plane);
    if (!block.isInter) {
      predictTransform(at, stride, block, transform);
      if (predictions) copyTransform(predictions, transform);
      if (transform.count == 0) continue;
    }
    chooseQuantizer(block, transform);
    if (block.isLossless) addLossless(at, stride, transform);
    else addResidual(at, stride, transform);
  }
}

function conceal(block: Block): void {
  const source = job().concealmentSource;
  if (source) awaitProgress(source + offsetof<Frame>('finalLines'), 4 * (i32(block.row) + i32(block.h4)));
  copyBlock(job().target, source, block);
}

/** Between two `Frame`s. From 0 it copies grey. */
function copyBlock(to: usize, from: usize, block: Block): void {
  const planes = block.hasChroma ? 3 : 1;
  for (let plane = 0; plane < planes; plane++) {
    const subX = subXOf(plane);
    const subY = subYOf(plane);
    const x = 4 * (i32(block.column) >> subX);
    const y = 4 * (i32(block.row) >> subY);
    const width = 4 * max(i32(block.w4) >> subX, 1);
    const height = 4 * max(i32(block.h4) >> subY, 1);
    if (from) copyArea(to, from, plane, x, y, width, height);
    else fillBlock(sampleAt(plane, x, y), strideOf(plane), width, height, midGrey());
  }
}

function copyTransform(to: usize, transform: Transform): void {
  const width = 4 << txWidthLog2(transform.size);
  copyArea(to, job().target, transform.plane, transform.x, transform.y, width, 4 << txHeightLog2(transform.size));
}

function copyArea(to: usize, from: usize, plane: i32, x: i32, y: i32, width: i32, height: i32): void {
  for (let row = y; row < y + height; row++) {
    const source = sampleIn(changetype<Frame>(from), plane, x, row);
    memory.copy(sampleIn(changetype<Frame>(to), plane, x, row), source, width << SAMPLE_SHIFT);
  }
}
