// Predicting is mostly waiting for memory, unless the samples are asked for in bulk.

import { prefetchRange, prefetchRectangles } from '../../superblock/prefetch';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { Block } from '../records';
import { Pic, sampleAt, subXOf, subYOf, Thread, tile } from '../state';
import { Area, Fetched } from './area';
import { PREFETCH_SINK } from './layout';

/** In 4x4 blocks. So much of a row of superblocks fits the second cache, beside its references. */
const STRETCH = 512 >> SAMPLE_SHIFT;

/** Call it with the first block of each superblock. Now and then it reads what the next superblocks will overwrite. */
export function prefetchTarget(first: Block): void {
  const column: i32 = first.column;
  if ((column - tile().MiColStart) % STRETCH) return;
  const end = min(column + STRETCH, tile().MiColEnd);
  for (let plane = 0; plane < (Pic.hasChroma ? 3 : 1); plane++) {
    const subX = subXOf(plane);
    const subY = subYOf(plane);
    const bottom = (4 * min(i32(first.row) + Pic.superblockSide, Pic.rows)) >> subY;
    for (let y = (4 * i32(first.row)) >> subY; y < bottom; y++) {
      const from = sampleAt(plane, (4 * column) >> subX, y);
      prefetchRange(from, sampleAt(plane, (4 * end) >> subX, y), Thread.scratch + PREFETCH_SINK);
    }
  }
}

/** Reads what `fetch` gave. */
export function prefetchFetched(from: usize, columns: i32, rows: i32): void {
  const stride = Fetched.stride;
  const bytes = columns << SAMPLE_SHIFT;
  const sink = Thread.scratch + PREFETCH_SINK;
  if (Area.isChroma) prefetchRectangles(from, Fetched.gap, stride, bytes, rows, sink);
  else prefetchRectangles(from, stride, 2 * stride, bytes, (rows + 1) >> 1, sink);
}
