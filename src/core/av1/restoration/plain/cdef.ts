// 7.15

import { clip3, floorLog2 } from '../../../common/math';
import { bitDepth } from '../../../superblock/samples';
import { cdefUnitAt, job, Pic, subXOf, subYOf } from '../../state';
import { Frame } from '../../structures';
import { DIRECTIONS } from '../cdef-filter';
import { read, write } from './planes';

const DIRECTIONS_422 = memory.data<u8>([7, 0, 2, 4, 5, 6, 6, 6]);

function lineOf(direction: i32, i: i32, j: i32): i32 {
  if (direction == 0) return i + j;
  if (direction == 1) return i + j / 2;
  if (direction == 2) return i;
  if (direction == 3) return 3 + i - j / 2;
  if (direction == 4) return 7 + i - j;
  if (direction == 5) return 3 - i / 2 + j;
  return direction == 6 ? j : i / 2 + j;
}

function costOf(frame: Frame, x0: i32, y0: i32, direction: i32): i32 {
  let cost = 0;
  for (let line = 0; line < 15; line++) {
    let sum = 0;
    let count = 0;
    for (let i = 0; i < 64; i++) {
      if (lineOf(direction, i >> 3, i & 7) != line) continue;
      sum += (read(frame, 0, x0 + (i & 7), y0 + (i >> 3)) >> (bitDepth() - 8)) - 128;
      count++;
    }
    if (count) cost += sum * sum * (840 / count);
  }
  return cost;
}

function constrain(difference: i32, threshold: i32, damping: i32): i32 {
  if (!threshold) return 0;
  const magnitude = clip3(0, abs(difference), threshold - (abs(difference) >> max(0, damping - floorLog2(threshold))));
  return difference < 0 ? -magnitude : magnitude;
}

function filterSample(frame: Frame, plane: i32, x: i32, y: i32, primary: i32, secondary: i32, direction: i32): i32 {
  const damping = job().CdefDamping + bitDepth() - 8 - (plane ? 1 : 0);
  const centre = read(frame, plane, x, y);
  let sum = 0;
  let lowest = centre;
  let highest = centre;
  for (let k = 0; k < 2; k++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let turn = -2; turn <= 2; turn += 2) {
        const tap = DIRECTIONS + 4 * ((direction + turn) & 7) + 2 * k;
        const tapY = y + sign * load<i8>(tap);
        const tapX = x + sign * load<i8>(tap, 1);
        if (tapX < 0 || tapX << subXOf(plane) >= 4 * Pic.columns) continue;
        if (tapY < 0 || tapY << subYOf(plane) >= 4 * Pic.rows) continue;
        const sample = read(frame, plane, tapX, tapY);
        const weight = turn ? 2 - k : (primary >> (bitDepth() - 8)) & 1 ? 3 : 4 - 2 * k;
        sum += weight * constrain(sample - centre, turn ? secondary : primary, damping);
        lowest = min(lowest, sample);
        highest = max(highest, sample);
      }
    }
  }
  return clip3(lowest, highest, centre + ((8 + sum - i32(sum < 0)) >> 4));
}

function filterBlock(to: Frame, from: Frame, x0: i32, y0: i32, strengths: usize): void {
  let best = 0;
  let bestCost = 0;
  for (let direction = 0; direction < 8; direction++) {
    const cost = costOf(from, x0, y0, direction);
    if (cost > bestCost) best = direction;
    bestCost = max(bestCost, cost);
  }
  const variance = (bestCost - costOf(from, x0, y0, (best + 4) & 7)) >> 10;
  for (let plane = 0; plane < job().NumPlanes; plane++) {
    let primary = i32(load<u8>(strengths + (plane ? 2 : 0))) << (bitDepth() - 8);
    const secondary = i32(load<u8>(strengths + (plane ? 3 : 1))) << (bitDepth() - 8);
    const direction = !primary ? 0 : subXOf(plane) != subYOf(plane) ? i32(load<u8>(DIRECTIONS_422 + best)) : best;
    if (plane == 0) {
      const boost = variance >> 6 ? min(floorLog2(variance >> 6), 12) : 0;
      primary = variance ? (primary * (4 + boost) + 8) >> 4 : 0;
    }
    for (let y = y0 >> subYOf(plane); y < (y0 + 8) >> subYOf(plane); y++) {
      for (let x = x0 >> subXOf(plane); x < (x0 + 8) >> subXOf(plane); x++) {
        write(to, plane, x, y, filterSample(from, plane, x, y, primary, secondary, direction));
      }
    }
  }
}

/** `to` starts as a copy of `from`. */
export function applyCdefPlain(to: Frame, from: Frame): void {
  for (let y = 0; y < 4 * Pic.rows; y += 8) {
    for (let x = 0; x < 4 * Pic.columns; x += 8) {
      const unit = cdefUnitAt(x >> 2, y >> 2);
      const isCoded = (unit.coded >> u64((y & 56) + ((x & 56) >> 3))) & 1;
      if (unit.index >= 0 && isCoded) filterBlock(to, from, x, y, job().cdefStrengths + 4 * unit.index);
    }
  }
}
