// Positions outside the reference picture take the nearest sample inside.

import { copyBlock } from './copy';
import { clip3 } from './math';

export const PADDED_STRIDE: usize = WIDE ? 320 : 192;

// @inline
function splatSample<S>(at: usize): v128 {
  return sizeof<S>() == 1 ? v128.load8_splat(at) : v128.load16_splat(at);
}

/** Copies a block that reaches outside its plane to `padded`, whose stride is `PADDED_STRIDE`. */
export function padBlockInto<S>(
  padded: usize,
  plane: usize,
  stride: usize,
  planeWidth: i32,
  planeHeight: i32,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
): void {
  const insideStart = clip3(0, width, -x) * sizeof<S>();
  const insideEnd = clip3(0, width, planeWidth - x) * sizeof<S>();
  const above = clip3(0, height - 1, -y);
  const below = clip3(0, height - 1 - above, y + height - planeHeight);
  const lines = height - above - below;
  const from = plane + clip3(0, planeHeight - 1, y) * stride;
  const to = padded + above * PADDED_STRIDE;

  // From left to right, since each step may write a little too far.
  repeatColumn<S>(to, from, stride, insideStart, lines);
  copyBlock(
    to + insideStart,
    PADDED_STRIDE,
    from + max(x, 0) * sizeof<S>(),
    stride,
    roundUp(insideEnd - insideStart),
    lines,
  );
  repeatColumn<S>(
    to + insideEnd,
    from + (planeWidth - 1) * sizeof<S>(),
    stride,
    width * sizeof<S>() - insideEnd,
    lines,
  );
  const bytes = roundUp(width * sizeof<S>());
  const last = to + (lines - 1) * PADDED_STRIDE;
  if (above) copyBlock(padded, PADDED_STRIDE, to, 0, bytes, above);
  if (below) copyBlock(last + PADDED_STRIDE, PADDED_STRIDE, last, 0, bytes, below);
}

// @inline
function roundUp(bytes: i32): i32 {
  return (bytes + 15) & ~15;
}

// @inline
function repeatColumn<S>(to: usize, from: usize, stride: usize, bytes: i32, lines: i32): void {
  for (let x = 0; x < bytes; x += 16) {
    for (let line = 0; line < lines; line++)
      v128.store(to + x + line * PADDED_STRIDE, splatSample<S>(from + line * stride));
  }
}
