// Groups the 4x4 blocks of a direct unit into parts. That saves work, and shows the partition that the unit inherits.

import { Cu } from '../hevc/state';
import { MOTION_BYTES } from '../hevc/structures';
import { DIRECT_MOTION, DIRECT_PARTS, extensionScratch } from './memory-map';

export class DirectPart {
  x: u16 = 0;
  y: u16 = 0;
  width: u16 = 0;
  height: u16 = 0;
}

export class DirectParts {
  static count: i32 = 0;
}

// @inline
export function directPart(index: i32): DirectPart {
  return changetype<DirectPart>(extensionScratch(DIRECT_PARTS) + index * offsetof<DirectPart>());
}

/** Of the motion record of the 4x4 block at a position in the current unit. */
// @inline
export function motionAddress(x: i32, y: i32): usize {
  return extensionScratch(DIRECT_MOTION) + MOTION_BYTES * (4 * (y & 60) + ((x & 60) >> 2));
}

/** Lists the parts of the current unit in decoding order. */
export function findParts(): void {
  DirectParts.count = 0;
  divide(Cu.x, Cu.y, 1 << Cu.log2Size);
}

/** Into one part, into two in a shape of the standard, or else quarter by quarter. */
function divide(x: i32, y: i32, size: i32): void {
  if (isUniform(x, y, size, size)) return addPart(x, y, size, size);
  const step = max(4, size >> 2);
  for (let cut = step; cut < size; cut += step) {
    if (isUniform(x, y, size, cut) && isUniform(x, y + cut, size, size - cut)) {
      addPart(x, y, size, cut);
      return addPart(x, y + cut, size, size - cut);
    }
    // No method gives 8x8 samples more than two motions.
    if (size == 8 || (isUniform(x, y, cut, size) && isUniform(x + cut, y, size - cut, size))) {
      addPart(x, y, cut, size);
      return addPart(x + cut, y, size - cut, size);
    }
  }
  const half = size >> 1;
  for (let quarter = 0; quarter < 4; quarter++) divide(x + half * (quarter & 1), y + half * (quarter >> 1), half);
}

function isUniform(left: i32, top: i32, width: i32, height: i32): bool {
  const motion = v128.load(motionAddress(left, top));
  for (let y = top; y < top + height; y += 4)
    for (let x = left; x < left + width; x += 4)
      if (v128.any_true(v128.xor(v128.load(motionAddress(x, y)), motion))) return false;
  return true;
}

function addPart(x: i32, y: i32, width: i32, height: i32): void {
  const part = directPart(DirectParts.count++);
  part.x = u16(x);
  part.y = u16(y);
  part.width = u16(width);
  part.height = u16(height);
}
