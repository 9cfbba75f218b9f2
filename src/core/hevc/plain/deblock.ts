// 8.7.2.5.3 to 8.7.2.5.8. `at` is the first sample past the edge, and `across` the step away from the edge.

import { clip3 } from '../../common/math';
import { getSample, setClipped, setSample } from './samples';

/** The sides of an edge that are left as they are. */
export enum Spare {
  P = 1,
  Q = 2,
}

// @inline
function curvature(at: usize, step: usize): i32 {
  return abs(getSample(at + 2 * step) - 2 * getSample(at + step) + getSample(at));
}

function isFlatLine(q: usize, across: usize, beta: i32, tc: i32): bool {
  const p = q - across;
  const flatness = abs(getSample(p - 3 * across) - getSample(p)) + abs(getSample(q) - getSample(q + 3 * across));
  return (
    2 * (curvature(p, -across) + curvature(q, across)) < beta >> 2 &&
    flatness < beta >> 3 &&
    abs(getSample(p) - getSample(q)) < (5 * tc + 1) >> 1
  );
}

/** Four lines. */
export function deblockLumaPlain(
  at: usize,
  across: usize,
  along: usize,
  beta: i32,
  tc: i32,
  spare: i32,
  depth: i32,
): void {
  const last = at + 3 * along;
  const dp = curvature(at - across, -across) + curvature(last - across, -across);
  const dq = curvature(at, across) + curvature(last, across);
  if (dp + dq >= beta) return;
  const isStrong = isFlatLine(at, across, beta, tc) && isFlatLine(last, across, beta, tc);
  const sideLimit = (beta + (beta >> 1)) >> 3;
  for (let q = at; q <= last; q += along) {
    const p = q - across;
    const p0 = getSample(p);
    const p1 = getSample(p - across);
    const q0 = getSample(q);
    const q1 = getSample(q + across);
    if (isStrong) {
      if (!(spare & Spare.P)) filterSideStrongly(p, -across, q0, q1, tc);
      if (!(spare & Spare.Q)) filterSideStrongly(q, across, p0, p1, tc);
      continue;
    }
    const delta = (9 * (q0 - p0) - 3 * (q1 - p1) + 8) >> 4;
    if (abs(delta) >= tc * 10) continue;
    if (!(spare & Spare.P)) filterSideWeakly(p, -across, clip3(-tc, tc, delta), dp < sideLimit ? tc >> 1 : 0, depth);
    if (!(spare & Spare.Q)) filterSideWeakly(q, across, -clip3(-tc, tc, delta), dq < sideLimit ? tc >> 1 : 0, depth);
  }
}

function filterSideStrongly(at: usize, step: usize, other0: i32, other1: i32, tc: i32): void {
  const s0 = getSample(at);
  const s1 = getSample(at + step);
  const s2 = getSample(at + 2 * step);
  const s3 = getSample(at + 3 * step);
  setSample(at, clip3(s0 - 2 * tc, s0 + 2 * tc, (s2 + 2 * s1 + 2 * s0 + 2 * other0 + other1 + 4) >> 3));
  setSample(at + step, clip3(s1 - 2 * tc, s1 + 2 * tc, (s2 + s1 + s0 + other0 + 2) >> 2));
  setSample(at + 2 * step, clip3(s2 - 2 * tc, s2 + 2 * tc, (2 * s3 + 3 * s2 + s1 + s0 + other0 + 4) >> 3));
}

function filterSideWeakly(at: usize, step: usize, delta: i32, secondLimit: i32, depth: i32): void {
  const s0 = getSample(at);
  const s1 = getSample(at + step);
  const secondDelta = (((getSample(at + 2 * step) + s0 + 1) >> 1) - s1 + delta) >> 1;
  setClipped(at, s0 + delta, depth);
  setClipped(at + step, s1 + clip3(-secondLimit, secondLimit, secondDelta), depth);
}

/** Four lines. */
export function deblockChromaPlain(q: usize, across: usize, along: usize, tc: i32, spare: i32, depth: i32): void {
  for (let line = 0; line < 4; line++, q += along) {
    const p0 = getSample(q - across);
    const q0 = getSample(q);
    const delta = clip3(-tc, tc, (4 * (q0 - p0) + getSample(q - 2 * across) - getSample(q + across) + 4) >> 3);
    if (!(spare & Spare.P)) setClipped(q - across, p0 + delta, depth);
    if (!(spare & Spare.Q)) setClipped(q, q0 - delta, depth);
  }
}
