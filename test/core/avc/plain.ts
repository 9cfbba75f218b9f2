// The twins of the H.264 kernels: the standard's formulas, sample by sample. `p(x, y)` reads a sample, and each twin
// returns a function of the same kind for its result.

import { range } from '../../../tools/support/fixtures.js';

export const clip3 = (low, high, value) => Math.min(Math.max(value, low), high);
const sum = (count, term) => range(0, count).reduce((total, index) => total + term(index), 0);
const mean = (a, b) => (a + b + 1) >> 1;
const smooth = (a, b, c) => (a + 2 * b + c + 2) >> 2;
const sixTaps = (at) => at(-2) - 5 * at(-1) + 20 * at(0) + 20 * at(1) - 5 * at(2) + at(3);

/** 8.4.2.2.1, on a grid of half samples. */
export function luma(p, xFrac, yFrac, largest) {
  const across = (x, y) => sixTaps((step) => p(x + step, y));
  const half = (x2, y2) => {
    const [x, y] = [x2 >> 1, y2 >> 1];
    if (x2 & y2 & 1) return clip3(0, largest, (sixTaps((step) => across(x, y + step)) + 512) >> 10);
    if (x2 & 1) return clip3(0, largest, (across(x, y) + 16) >> 5);
    return y2 & 1 ? clip3(0, largest, (sixTaps((step) => p(x, y + step)) + 16) >> 5) : p(x, y);
  };
  return (x, y) => {
    if (xFrac & yFrac & 1) return mean(half(2 * x + 1, 2 * y + yFrac - 1), half(2 * x + xFrac - 1, 2 * y + 1));
    const near = (round) => half(2 * x + round(xFrac / 2), 2 * y + round(yFrac / 2));
    return mean(near(Math.floor), near(Math.ceil));
  };
}

/** 8.4.2.2.2 */
export function chroma(p, xFrac, yFrac) {
  const across = (x, y) => (8 - xFrac) * p(x, y) + xFrac * p(x + 1, y);
  return (x, y) => ((8 - yFrac) * across(x, y) + yFrac * across(x, y + 1) + 32) >> 6;
}

function transform4([d0, d1, d2, d3]) {
  const [e0, e1, e2, e3] = [d0 + d2, d0 - d2, (d1 >> 1) - d3, d1 + (d3 >> 1)];
  return [e0 + e3, e1 + e2, e1 - e2, e0 - e3];
}

function transform8([d0, d1, d2, d3, d4, d5, d6, d7]) {
  const [f0, f2, f4, f6] = transform4([d0, d2, d4, d6]);
  const [e1, e3] = [-d3 + d5 - d7 - (d7 >> 1), d1 + d7 - d3 - (d3 >> 1)];
  const [e5, e7] = [-d1 + d7 + d5 + (d5 >> 1), d3 + d5 + d1 + (d1 >> 1)];
  const [f1, f3, f5, f7] = [e1 + (e7 >> 2), e3 + (e5 >> 2), (e3 >> 2) - e5, e7 - (e1 >> 2)];
  return [f0 + f7, f2 + f5, f4 + f3, f6 + f1, f6 - f1, f4 - f3, f2 - f5, f0 - f7];
}

/** 8.5.12.2 and 8.5.13 */
export function residual(coefficient, size) {
  const transform = size === 4 ? transform4 : transform8;
  const rows = range(0, size).map((y) => transform(range(0, size).map((x) => coefficient(x, y))));
  return (x, y) => (transform(rows.map((row) => row[x]))[y] + 32) >> 6;
}

function dc(above, left, count, largest) {
  const sides = [above, left].filter(Boolean);
  if (sides.length === 0) return (largest + 1) >> 1;
  return Math.round(sum(sides.length, (side) => sum(count, sides[side])) / (count * sides.length));
}

/** 8.3.2.2.1 */
function filtered(p, has) {
  const above = (x) => (x < 0 && !has.corner ? p(0, -1) : p(Math.min(x, 15), -1));
  const left = (y) => (y < 0 && !has.corner ? p(-1, 0) : p(-1, Math.min(y, 7)));
  return (x, y) => {
    if (x >= 0) return smooth(above(x - 1), above(x), above(x + 1));
    return y >= 0 ? smooth(left(y - 1), left(y), left(y + 1)) : smooth(p(0, -1), p(-1, -1), p(-1, 0));
  };
}

/** 8.3.1.2 and 8.3.2.2 */
export function intraSmall(samples, size, mode, has, largest) {
  const extended = (x, y) => samples(has.aboveRight ? x : Math.min(x, size - 1), y);
  const p = size === 8 ? filtered(extended, has) : extended;
  const above = (x) => p(Math.min(x, 2 * size - 1), -1);
  const left = (y) => p(-1, Math.min(y, size - 1));
  const around = (line, at) => smooth(line(at - 1), line(at), line(at + 1));
  const corner = () => smooth(left(0), p(-1, -1), above(0));
  const slanted = (along, other, x, y) => {
    const z = 2 * x - y;
    if (z < 0) return z === -1 ? corner() : around(other, y - 2 * x - 2);
    return z & 1 ? around(along, x - (y >> 1) - 1) : mean(along(x - (y >> 1) - 1), along(x - (y >> 1)));
  };
  const leaning = (line, x, y) =>
    y & 1 ? around(line, x + (y >> 1) + 1) : mean(line(x + (y >> 1)), line(x + (y >> 1) + 1));
  return [
    (x) => above(x),
    (_, y) => left(y),
    () => dc(has.above && above, has.left && left, size, largest),
    (x, y) => around(above, x + y + 1),
    (x, y) => (x === y ? corner() : x > y ? around(above, x - y - 1) : around(left, y - x - 1)),
    (x, y) => slanted(above, left, x, y),
    (x, y) => slanted(left, above, y, x),
    (x, y) => leaning(above, x, y),
    (x, y) => leaning(left, y, x),
  ][mode];
}

function slope(line, length) {
  const half = length / 2;
  return ((length === 16 ? 5 : 34) * sum(half, (i) => (i + 1) * (line(half + i) - line(half - 2 - i))) + 32) >> 6;
}

/** 8.3.3 and 8.3.4 */
export function intraLarge(p, width, height, mode, has, largest) {
  const above = (x) => p(x, -1);
  const left = (y) => p(-1, y);
  const chromaDc = (x, y) => {
    const [xO, yO] = [x & ~3, y & ~3];
    const upper = has.above && ((at) => above(xO + at));
    const side = (2 * y < height ? has.left : has.lowerLeft) && ((at) => left(yO + at));
    if (xO > 0 === yO > 0) return dc(upper, side, 4, largest);
    return dc(xO > 0 ? upper || side : side || upper, false, 4, largest);
  };
  const [a, b, c] = [16 * (left(height - 1) + above(width - 1)), slope(above, width), slope(left, height)];
  return [
    (x) => above(x),
    (_, y) => left(y),
    width === 16 ? () => dc(has.above && above, has.left && left, 16, largest) : chromaDc,
    (x, y) => clip3(0, largest, (a + b * (x + 1 - width / 2) + c * (y + 1 - height / 2) + 16) >> 5),
  ][mode];
}

/** 8.7.2.3 and 8.7.2.4: the new samples of the side called p, from the edge outwards. `sign` is -1 if that is really q. */
export function deblockSide([p0, p1, p2, p3], [q0, q1, q2], sign, { bS, isChroma, alpha, beta, tc0, largest }) {
  const isFlat = (a, b) => Math.abs(a - b) < beta;
  if (!bS || Math.abs(p0 - q0) >= alpha || !isFlat(p1, p0) || !isFlat(q1, q0)) return [];
  if (bS === 4) {
    if (isChroma || !isFlat(p2, p0) || Math.abs(p0 - q0) >= (alpha >> 2) + 2) return [(2 * p1 + p0 + q1 + 2) >> 2];
    return [
      (p2 + 2 * p1 + 2 * p0 + 2 * q0 + q1 + 4) >> 3,
      (p2 + p1 + p0 + q0 + 2) >> 2,
      (2 * p3 + 3 * p2 + p1 + p0 + q0 + 4) >> 3,
    ];
  }
  const tc = tc0 + (isChroma ? 1 : Number(isFlat(p2, p0)) + Number(isFlat(q2, q0)));
  const first = clip3(0, largest, p0 + sign * clip3(-tc, tc, (sign * (4 * (q0 - p0) + p1 - q1) + 4) >> 3));
  return isChroma || !isFlat(p2, p0) ? [first] : [first, p1 + clip3(-tc0, tc0, (p2 + mean(p0, q0) - 2 * p1) >> 1)];
}
