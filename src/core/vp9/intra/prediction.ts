// 8.5.1.1: gathers the samples around a transform, and predicts it from them.

import { copyVectors, fillVectors } from '../../common/copy';
import { bitDepth, loadSample, storeSample } from '../../superblock/samples';
import { Transform } from '../records';
import { job, Pic, tile } from '../state';
import { Mode } from '../symbols';
import { corner, fillSquare, predictFromEdge, SAMPLE, splatSample, sumOfSamples } from './modes';

/** Sets of modes. */
const WITHOUT_LEFT = (1 << Mode.Vertical) | (1 << Mode.D45) | (1 << Mode.D63);
const WITHOUT_ABOVE = (1 << Mode.Horizontal) | (1 << Mode.D207);

/** The last line of a row of superblocks, as it was before the loop filter. */
// @inline
export function unfilteredLine(superblockRow: i32, plane: i32): usize {
  return job().unfilteredLines + (3 * superblockRow + plane) * Pic.lumaStride;
}

/** Repeats the last of `have` samples after the corner, up to `wanted`. */
// @inline
function extendEdge(have: i32, wanted: i32): void {
  const last = corner() + have * SAMPLE;
  fillVectors(last + SAMPLE, splatSample(loadSample(last)), (wanted - have) * SAMPLE);
}

/** Copies `side` samples of a column, of which those after the first `inside` repeat the last. */
// @inline
function gatherColumn(to: usize, step: i32, from: usize, stride: usize, side: i32, inside: i32): void {
  // The frame's edge is a multiple of four samples away.
  for (let y = 0; y < side; y += 4, to += 4 * step, from += 4 * stride) {
    if (y == inside) {
      from -= stride;
      stride = 0;
    }
    storeSample(to, loadSample(from));
    storeSample(to + step, loadSample(from + stride));
    storeSample(to + 2 * step, loadSample(from + 2 * stride));
    storeSample(to + 3 * step, loadSample(from + 3 * stride));
  }
}

// @inline
function sumOfColumn(from: usize, stride: usize, side: i32, inside: i32): i32 {
  const end = from + min(side, inside) * stride;
  let sum = 0;
  do
    sum += loadSample(from) + loadSample(from + stride) + loadSample(from + 2 * stride) + loadSample(from + 3 * stride);
  while ((from += 4 * stride) < end);
  return sum + max(side - inside, 0) * loadSample(from - stride);
}

export function predictIntra(to: usize, stride: usize, transform: Transform): void {
  const subX = transform.plane ? Pic.subX : 0;
  const subY = transform.plane ? Pic.subY : 0;
  const x: i32 = transform.x;
  const y: i32 = transform.y;
  const side = 4 << i32(transform.size);
  const mode: Mode = transform.mode;
  const hasLeft = x << subX > 8 * tile().MiColStart;
  const grey = 1 << (bitDepth() - 1);
  const edge = corner();

  if (!((1 << mode) & WITHOUT_ABOVE)) {
    if (y == 0) fillVectors(edge, splatSample(grey - 1), (2 * side + 1) * SAMPLE);
    else {
      const above =
        (y << subY) & 63 ? to - stride : unfilteredLine(((y << subY) >> 6) - 1, transform.plane) + x * SAMPLE;
      // Only the smallest transforms look to the right, and only within their block.
      const inside = min(side == 4 && transform.hasRight ? 8 : side, ((8 * Pic.columns) >> subX) - x);
      storeSample(edge, hasLeft ? loadSample(above - SAMPLE) : grey + 1);
      copyVectors(edge + SAMPLE, above, side * SAMPLE);
      const wanted = mode == Mode.D45 || mode == Mode.D63 ? 2 * side : side;
      if (inside < wanted) extendEdge(inside, wanted);
    }
  }

  const rowsInside = ((8 * Pic.rows) >> subY) - y;
  if (mode == Mode.Dc) {
    let sum = y ? sumOfSamples(edge + SAMPLE, side) : 0;
    if (hasLeft) sum += sumOfColumn(to - SAMPLE, stride, side, rowsInside);
    const shift = 1 + i32(transform.size) + i32(y > 0) + i32(hasLeft);
    fillSquare(to, stride, side, y || hasLeft ? (sum + (1 << (shift - 1))) >> shift : grey);
    return;
  }
  if (!((1 << mode) & WITHOUT_LEFT)) {
    const step = mode == Mode.D207 ? SAMPLE : -SAMPLE;
    if (hasLeft) gatherColumn(edge + step, step, to - SAMPLE, stride, side, rowsInside);
    else for (let row = 1; row <= side; row++) storeSample(edge + row * step, grey + 1);
    if (mode == Mode.D207) extendEdge(side, 2 * side);
  }
  predictFromEdge(to, stride, side, mode);
}
