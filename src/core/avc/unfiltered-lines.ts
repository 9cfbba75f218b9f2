// A row is deblocked as soon as it is decoded, so intra prediction in the next row needs a copy of its last lines.

import { copyBlock } from '../common/copy';
import { nextPlane } from './planes';
import { rightOf } from './samples';
import { job, Mb, Pic, Plane } from './state';

/** Line 1 is the last; line 0, the one before it in the frame, is for the top field macroblock of a pair. */
// @inline
function savedLine(cIdx: i32, line: i32): usize {
  return job().unfilteredLines + (1 + 2 * (cIdx ? cIdx : Plane.index) + line) * job().lumaStride;
}

// @inline
export function planeOfMacroblock(cIdx: i32): usize {
  return cIdx == 0 ? Mb.luma : Mb.cb + (cIdx - 1) * Pic.cbToCr;
}

/** The samples above the current macroblock. */
// @inline
export function lineAbove(cIdx: i32): usize {
  const isPaired = job().MbaffFrameFlag;
  if (isPaired & Mb.row & ~Mb.isField) return planeOfMacroblock(cIdx) - (cIdx ? Mb.chromaStride : Mb.lumaStride);
  return rightOf(savedLine(cIdx, isPaired & Mb.isField ? Mb.row & 1 : 1), Mb.column << (cIdx ? 3 : 4));
}

/** While the last macroblock of the row is the current one. */
export function saveLastLines(): void {
  do savePlane(0);
  while (nextPlane());
  for (let cIdx = 1; Pic.chromaHeight && cIdx < 3; cIdx++) savePlane(cIdx);
}

function savePlane(cIdx: i32): void {
  const picture = job();
  const shift = cIdx ? 3 : 4;
  const stride = cIdx ? picture.chromaStride : picture.lumaStride;
  const lines = ((cIdx ? Pic.chromaHeight : 16) - 1) << Mb.isField;
  const last = rightOf(planeOfMacroblock(cIdx), -Mb.column << shift) + lines * stride;
  const more = picture.MbaffFrameFlag;
  const bytes = rightOf(0, picture.widthInMbs << shift);
  copyBlock(savedLine(cIdx, 1 - more), picture.lumaStride, last - more * stride, stride, bytes, 1 + more);
}
