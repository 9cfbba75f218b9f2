// 8.4.4.2.3 to 8.4.4.2.6

import { IntraMode, intraPredAngle, invAngle } from '../intra-tables';
import { rightOf, setClipped, setSample } from './samples';

// @inline
export function reference(line: usize, index: i32): i32 {
  return load<u16>(line + 2 * index);
}

export function smoothLinePlain(to: usize, line: usize, length: i32): void {
  for (let i = 0; i < length - 1; i++) {
    store<u16>(to + 2 * i, (reference(line, i - 1) + 2 * reference(line, i) + reference(line, i + 1) + 2) >> 2);
  }
  store<u16>(to + 2 * (length - 1), reference(line, length - 1));
}

/** Strong smoothing: a straight line from the corner to the last of 64 samples. */
export function interpolateLine(to: usize, line: usize): void {
  const slope = reference(line, 63) - reference(line, -1);
  let sum = 64 * reference(line, -1) + 32;
  for (let i = 0; i < 64; i++) store<u16>(to + 2 * i, (sum += slope) >> 6);
}

/** For a negative angle, extends the main line backwards with samples of the other. */
// @inline
export function projectSide(main: usize, side: usize, size: i32, mode: i32): void {
  const last = (size * intraPredAngle(mode)) >> 5;
  if (last >= -1) return;
  const inverse = invAngle(mode);
  for (let x = -1; x > last; x--) store<u16>(main + 2 * (x - 1), reference(side, ((x * inverse + 128) >> 8) - 1));
}

/** In the vertical and horizontal modes, the first line along the direction follows the side's gradient. */
export function filterBorder(at: usize, step: usize, main: usize, side: usize, size: i32, depth: i32): void {
  const start = reference(main, 0);
  const corner = reference(side, -1);
  for (let i = 0; i < size; i++, at += step) setClipped(at, start + ((reference(side, i) - corner) >> 1), depth);
}

export function predictPlain(
  at: usize,
  stride: usize,
  above: usize,
  left: usize,
  log2Size: i32,
  mode: i32,
  hasSoftBorder: bool,
): void {
  const sampleBytes = rightOf(0, 1);
  if (mode == IntraMode.Planar) planar(at, stride, above, left, log2Size);
  else if (mode == IntraMode.Dc) dc(at, stride, above, left, log2Size, hasSoftBorder);
  else if (mode >= IntraMode.Diagonal) angular(at, sampleBytes, stride, above, left, 1 << log2Size, mode);
  else angular(at, stride, sampleBytes, left, above, 1 << log2Size, mode);
}

function planar(row: usize, stride: usize, above: usize, left: usize, log2Size: i32): void {
  const size = 1 << log2Size;
  for (let y = 0; y < size; y++, row += stride) {
    for (let x = 0; x < size; x++) {
      const across = (size - 1 - x) * reference(left, y) + (x + 1) * reference(above, size);
      const down = (size - 1 - y) * reference(above, x) + (y + 1) * reference(left, size);
      setSample(rightOf(row, x), (across + down + size) >> (log2Size + 1));
    }
  }
}

function dc(row: usize, stride: usize, above: usize, left: usize, log2Size: i32, hasSoftBorder: bool): void {
  const size = 1 << log2Size;
  let sum = size;
  for (let i = 0; i < size; i++) sum += reference(above, i) + reference(left, i);
  const mean = sum >> (log2Size + 1);
  for (let y = 0; y < size; y++, row += stride) {
    for (let x = 0; x < size; x++) {
      const fromAbove = hasSoftBorder && y == 0 ? reference(above, x) : mean;
      const fromLeft = hasSoftBorder && x == 0 ? reference(left, y) : mean;
      setSample(rightOf(row, x), (fromAbove + fromLeft + 2 * mean + 2) >> 2);
    }
  }
}

function angular(at: usize, along: usize, away: usize, main: usize, side: usize, size: i32, mode: i32): void {
  projectSide(main, side, size, mode);
  for (let y = 0; y < size; y++, at += away) {
    const position = (y + 1) * intraPredAngle(mode);
    const fraction = position & 31;
    for (let x = 0; x < size; x++) {
      const index = x + (position >> 5);
      setSample(
        at + x * along,
        ((32 - fraction) * reference(main, index) + fraction * reference(main, index + 1) + 16) >> 5,
      );
    }
  }
}
