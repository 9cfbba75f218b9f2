// 8.5.3.3.3 and 8.5.3.3.4. Predictions here are 32-bit values, row by row.

import { filterOf } from '../interpolation-filters';
import { WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { getSample, rightOf, setClipped } from './samples';

/** By how many bits a prediction is more precise than a sample. */
// @inline
export function extraPrecision(depth: i32): i32 {
  return max(2, 14 - depth);
}

/** A whole position is filtered with the single weight 64, which gives the standard's four cases in one. */
export function interpolatePlain(
  taps: i32,
  to: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
  depth: i32,
): void {
  const centre = taps / 2 - 1;
  const firstX = xFrac ? 0 : centre,
    endX = xFrac ? taps : centre + 1;
  const firstY = yFrac ? 0 : centre,
    endY = yFrac ? taps : centre + 1;
  const across = filterOf(taps, xFrac),
    down = filterOf(taps, yFrac);
  const rows = Thread.scratch + WORKSPACE;
  const firstShift = 6 - extraPrecision(depth);
  for (let y = firstY; y < height + endY - 1; y++) {
    const row = from + (y - centre) * stride;
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let tap = firstX; tap < endX; tap++)
        sum += load<i16>(across + 2 * tap) * getSample(rightOf(row, x + tap - centre));
      store<i32>(rows + 4 * (y * width + x), sum >> firstShift);
    }
  }
  for (let index = 0; index < width * height; index++) {
    let sum = 0;
    for (let tap = firstY; tap < endY; tap++)
      sum += load<i16>(down + 2 * tap) * load<i32>(rows + 4 * (index + tap * width));
    store<i32>(to + 4 * index, sum >> 6);
  }
}

export function weighPlain(
  row: usize,
  stride: usize,
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  firstWeight: i32,
  secondWeight: i32,
  offset: i32,
  shift: i32,
  depth: i32,
): void {
  for (let y = 0; y < height; y++, row += stride) {
    for (let x = 0; x < width; x++, first += 4, second += 4) {
      setClipped(
        rightOf(row, x),
        (load<i32>(first) * firstWeight + load<i32>(second) * secondWeight + offset) >> shift,
        depth,
      );
    }
  }
}
