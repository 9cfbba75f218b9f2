// Prediction reads and writes some fifty lines at once, which is too many for the processor to see coming. Lines that
// are read in order do stream in. WebAssembly has no prefetch instruction, so a load from each cache line stands in.

import { WORKSPACE } from './memory-map';
import { listLength, referenceOf, viewOf } from './references';
import { job, Pic, Thread } from './state';
import { Frame } from './structures';

const LINE_BYTES = 64;
/** Interpolation and slow motion reach this far below a row. */
const LINES_AHEAD = 8;

/** Brings a row of a frame's macroblocks into the cache, and the same place of the first reference of each list. */
export function prefetchRow(row: i32): void {
  if (row + 1 == job().frameHeightInMbs) return;
  touchLines(changetype<Frame>(job().frame), 16 * row);
  const top = 16 * row + LINES_AHEAD;
  for (let list = 0; list < 2 && listLength(list); list++) {
    const frame = changetype<Frame>(referenceOf(viewOf(list, 0)).frame);
    // Reading lines that another thread still works on would take them from its cache.
    if (frame.bottomLines >= top + 16) touchLines(frame, top);
  }
}

function touchLines(frame: Frame, top: i32): void {
  const picture = job();
  touch(frame.luma + top * picture.lumaStride, 16 * picture.lumaStride);
  if (!Pic.chromaHeight) return;
  const cb = frame.luma + picture.lumaToCb + ((top * Pic.chromaHeight) >> 4) * picture.chromaStride;
  touch(cb, Pic.chromaHeight * picture.chromaStride);
  touch(cb + Pic.cbToCr, Pic.chromaHeight * picture.chromaStride);
}

/** `bytes` is a multiple of four cache lines. */
function touch(at: usize, bytes: i32): void {
  let loaded = 0;
  for (const end = at + bytes; at < end; at += 4 * LINE_BYTES) {
    loaded |= load<i32>(at) | load<i32>(at, LINE_BYTES) | load<i32>(at, 2 * LINE_BYTES) | load<i32>(at, 3 * LINE_BYTES);
  }
  // Loads whose result is unused would be optimised away.
  store<i32>(Thread.scratch + WORKSPACE, loaded);
}
