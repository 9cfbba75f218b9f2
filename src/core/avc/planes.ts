// In 4:4:4, Cb and Cr are coded like luma, with its modes and motion. So each luma stage simply runs three times:
//
//   do stage();
//   while (nextPlane());

import { CONTEXTS, PLANE_CONTEXT_BYTES } from './memory-map';
import { levelsOffset } from './record';
import { job, Mb, Pic, Plane, Thread } from './state';

/** Moves on from luma to Cb to Cr where the picture is 4:4:4. Returns false when it is back at luma. */
// @inline
export function nextPlane(): bool {
  return Pic.hasFullChroma && stepPlane();
}

function stepPlane(): bool {
  Mb.luma -= Plane.offset;
  enterPlane(Plane.index == 2 ? 0 : Plane.index + 1);
  Mb.luma += Plane.offset;
  return Plane.index != 0;
}

// @inline
export function enterPlane(cIdx: i32): void {
  Plane.index = cIdx;
  Plane.offset = cIdx * Pic.cbToCr;
  Plane.depth = cIdx ? job().chromaDepth : job().lumaDepth;
  Plane.largest = (1 << Plane.depth) - 1;
  Plane.contexts = Thread.scratch + CONTEXTS + cIdx * PLANE_CONTEXT_BYTES;
  Plane.toLevels = levelsOffset(cIdx);
}
