// The plain twins of the encoder's kernels. A block is a function from a position to a value.

import { range } from '../../../tools/support/fixtures.js';

export function sumOver(width, height, valueAt) {
  let sum = 0;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) sum += valueAt(x, y);
  return sum;
}

export function hadamardSign(k, position) {
  let sign = 1;
  for (let bits = k & position; bits; bits &= bits - 1) sign = -sign;
  return sign;
}

export function satd(difference, width, height) {
  const side = width % 8 === 0 && height % 8 === 0 ? 8 : 4;
  const sum = sumOver(width, height, (u, v) => {
    const [left, top] = [u & -side, v & -side];
    return Math.abs(
      sumOver(side, side, (x, y) => hadamardSign(u, x) * hadamardSign(v, y) * difference(left + x, top + y)),
    );
  });
  return Math.floor(sum / (side / 2));
}

/** Rows first. Returns the coefficients by row and column. */
export function forwardTransform(difference, log2Size, depth, weight) {
  const line = range(0, 1 << log2Size);
  const product = (k, valueAt, shift) =>
    line.reduce((sum, at) => sum + weight(k, at) * valueAt(at), 1 << (shift - 1)) >> shift;
  const rows = line.map((y) => line.map((u) => product(u, (x) => difference(x, y), log2Size + depth - 9)));
  return line.map((v) => line.map((u) => product(v, (y) => rows[y][u], log2Size + 6)));
}

/** 6.5.3 to 6.5.5: the positions of a square in diagonal, horizontal or vertical order. */
export function scanOrder(side, scan) {
  const rank = [([x, y]) => (x + y) * side + x, ([x, y]) => y * side + x, ([x, y]) => x * side + y][scan];
  return range(0, side * side)
    .map((at) => [at % side, Math.floor(at / side)])
    .toSorted((a, b) => rank(a) - rank(b));
}

/** For each class, the sum of its errors and the number of its samples. */
export function classStatistics(classes, classAt, error, width, height) {
  return classes.flatMap((wanted) => [
    sumOver(width, height, (x, y) => (classAt(x, y) === wanted ? error(x, y) : 0)),
    sumOver(width, height, (x, y) => Number(classAt(x, y) === wanted)),
  ]);
}
