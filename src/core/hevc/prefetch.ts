// WebAssembly has no prefetch instruction. A tight loop of loads does nearly as well: their cache misses overlap,
// while those of a kernel, with dozens of instructions between them, come a few at a time.

import { clip3 } from '../common/math';
import { WORKSPACE } from './memory-map';
import { planeOf, Thread } from './state';
import { Job } from './structures';

const LINE_BYTES = 64;

/** Brings an area of a frame, in luma samples, into the cache. */
export function prefetchArea(picture: Job, frame: usize, x: i32, y: i32, width: i32, height: i32): void {
  if (PARSE_ONLY) return;
  const first = clip3(0, picture.width - 1, x) << picture.sampleShift;
  const last = clip3(0, picture.width - 1, x + width - 1) << picture.sampleShift;
  const top = clip3(0, picture.height - 2, y);
  const lines = min(height, picture.height - top);
  let loaded = touch(planeOf(picture, frame, 0), picture.lumaStride, first, last, top, lines);
  if (picture.chromaFormat == 1) {
    const cb = planeOf(picture, frame, 1);
    loaded |= touch(cb, picture.chromaStride, first >> 1, last >> 1, top >> 1, lines >> 1);
    loaded |= touch(cb + picture.cbToCr, picture.chromaStride, first >> 1, last >> 1, top >> 1, lines >> 1);
  }
  // Loads whose result is unused would be optimised away.
  store<i32>(Thread.scratch + WORKSPACE, loaded);
}

// @inline
function touch(plane: usize, stride: i32, first: i32, last: i32, top: i32, lines: i32): i32 {
  let loaded = 0;
  for (let x = first & -LINE_BYTES; x <= last; x += LINE_BYTES) {
    let at = plane + top * stride + x;
    const end = at + lines * stride;
    do loaded |= load<u8>(at) | load<u8>(at + stride);
    while ((at += 2 * stride) < end);
  }
  return loaded;
}
