// 8.5.3.3.3: positions outside the reference picture take the nearest sample inside.

import { copyVectors, fillVectors } from '../copy';
import { clip3 } from '../math';
import { PADDED_REFERENCE, PADDED_STRIDE } from './memory-map';
import { Thread } from './state';

// @inline
function splatSample<S>(at: usize): v128 {
  return sizeof<S>() == 1 ? v128.load8_splat(at) : v128.load16_splat(at);
}

/** Copies a block that reaches outside its plane. Returns the copy, whose stride is `PADDED_STRIDE`. */
export function padBlock<S>(
  plane: usize,
  stride: usize,
  planeWidth: i32,
  planeHeight: i32,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
): usize {
  const padded = Thread.scratch + PADDED_REFERENCE;
  const insideStart = clip3(0, width, -x) * sizeof<S>();
  const insideEnd = clip3(0, width, planeWidth - x) * sizeof<S>();
  const end = width * sizeof<S>();
  for (let line = 0, to = padded; line < height; line++, to += PADDED_STRIDE) {
    const row = plane + clip3(0, planeHeight - 1, y + line) * stride;
    fillVectors(to, splatSample<S>(row), insideStart);
    copyVectors(to + insideStart, row + max(x, 0) * sizeof<S>(), insideEnd - insideStart);
    if (insideEnd < end)
      fillVectors(to + insideEnd, splatSample<S>(row + (planeWidth - 1) * sizeof<S>()), end - insideEnd);
  }
  return padded;
}
