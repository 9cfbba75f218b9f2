// 8.7.2.5.3 to 8.7.2.5.8 for eight lines at once, one in each lane. `at` is the first sample past the edge.

import {
  clamp16,
  clipSamples,
  distance16,
  loadEight,
  loadFours,
  storeEight,
  storeFoursClipped,
  storeTransposed,
  zipHigh16,
  zipHigh32,
  zipHigh64,
  zipLow16,
  zipLow32,
  zipLow64,
  zipLow8,
} from '../../common/simd';

/** One value for the first four lines and one for the last four. */
// @inline
function perSegment(first: i32, second: i32): v128 {
  return zipLow64(i16x8.splat(i16(first)), i16x8.splat(i16(second)));
}

// The decisions for four lines look at the first and the last of them.
// @inline
function firstLines(a: v128): v128 {
  return v128.shuffle<i16>(a, a, 0, 0, 0, 0, 4, 4, 4, 4);
}

// @inline
function lastLines(a: v128): v128 {
  return v128.shuffle<i16>(a, a, 3, 3, 3, 3, 7, 7, 7, 7);
}

// @inline
function within(a: v128, limit: v128): v128 {
  return clamp16(a, i16x8.neg(limit), limit);
}

// @inline
function moveTowards(sample: v128, target: v128, limit: v128): v128 {
  return i16x8.add(sample, within(i16x8.sub(target, sample), limit));
}

/** A `tc` of 0 leaves its four lines alone. */
export function deblockVerticalLuma<S>(at: usize, stride: usize, beta: i32, firstTc: i32, secondTc: i32): void {
  deblockLuma<S>(true, at, stride, beta, firstTc, secondTc);
}

export function deblockHorizontalLuma<S>(at: usize, stride: usize, beta: i32, firstTc: i32, secondTc: i32): void {
  deblockLuma<S>(false, at, stride, beta, firstTc, secondTc);
}

// @inline
function byteRowPair(at: usize, stride: usize): v128 {
  return zipLow8(v128.load64_zero(at), v128.load64_zero(at + stride));
}

// @inline
function deblockLuma<S>(isVertical: bool, at: usize, stride: usize, beta: i32, firstTc: i32, secondTc: i32): void {
  let p3: v128, p2: v128, p1: v128, p0: v128, q0: v128, q1: v128, q2: v128, q3: v128;
  const start = at - 4 * (isVertical ? sizeof<S>() : stride);
  if (isVertical && sizeof<S>() == 1) {
    const r01 = byteRowPair(start, stride),
      r23 = byteRowPair(start + 2 * stride, stride);
    const r45 = byteRowPair(start + 4 * stride, stride),
      r67 = byteRowPair(start + 6 * stride, stride);
    const upperP = zipLow16(r01, r23),
      upperQ = zipHigh16(r01, r23),
      lowerP = zipLow16(r45, r67),
      lowerQ = zipHigh16(r45, r67);
    const p32 = zipLow32(upperP, lowerP),
      p10 = zipHigh32(upperP, lowerP);
    const q01 = zipLow32(upperQ, lowerQ),
      q23 = zipHigh32(upperQ, lowerQ);
    p3 = i16x8.extend_low_i8x16_u(p32);
    p2 = i16x8.extend_high_i8x16_u(p32);
    p1 = i16x8.extend_low_i8x16_u(p10);
    p0 = i16x8.extend_high_i8x16_u(p10);
    q0 = i16x8.extend_low_i8x16_u(q01);
    q1 = i16x8.extend_high_i8x16_u(q01);
    q2 = i16x8.extend_low_i8x16_u(q23);
    q3 = i16x8.extend_high_i8x16_u(q23);
  } else {
    p3 = loadEight<S>(start);
    p2 = loadEight<S>(start + stride);
    p1 = loadEight<S>(start + 2 * stride);
    p0 = loadEight<S>(start + 3 * stride);
    q0 = loadEight<S>(start + 4 * stride);
    q1 = loadEight<S>(start + 5 * stride);
    q2 = loadEight<S>(start + 6 * stride);
    q3 = loadEight<S>(start + 7 * stride);
    if (isVertical) {
      const p01 = zipLow16(p3, p2),
        p23 = zipLow16(p1, p0),
        p45 = zipLow16(q0, q1),
        p67 = zipLow16(q2, q3);
      const q01 = zipHigh16(p3, p2),
        q23 = zipHigh16(p1, p0),
        q45 = zipHigh16(q0, q1),
        q67 = zipHigh16(q2, q3);
      let upper = zipLow32(p01, p23),
        lower = zipLow32(p45, p67);
      p3 = zipLow64(upper, lower);
      p2 = zipHigh64(upper, lower);
      upper = zipHigh32(p01, p23);
      lower = zipHigh32(p45, p67);
      p1 = zipLow64(upper, lower);
      p0 = zipHigh64(upper, lower);
      upper = zipLow32(q01, q23);
      lower = zipLow32(q45, q67);
      q0 = zipLow64(upper, lower);
      q1 = zipHigh64(upper, lower);
      upper = zipHigh32(q01, q23);
      lower = zipHigh32(q45, q67);
      q2 = zipLow64(upper, lower);
      q3 = zipHigh64(upper, lower);
    }
  }

  const betas = i16x8.splat(i16(beta));
  const lineDp = distance16(i16x8.add(p2, p0), i16x8.add(p1, p1));
  const lineDq = distance16(i16x8.add(q2, q0), i16x8.add(q1, q1));
  const dp = i16x8.add(firstLines(lineDp), lastLines(lineDp));
  const dq = i16x8.add(firstLines(lineDq), lastLines(lineDq));
  const tc = v128.and(perSegment(firstTc, secondTc), i16x8.gt_s(betas, i16x8.add(dp, dq)));
  if (!v128.any_true(tc)) return;

  const fiveTc = i16x8.add(i16x8.shl(tc, 2), tc);
  const isFlat = v128.and(
    v128.and(
      i16x8.gt_s(i16x8.shr_u(betas, 2), i16x8.shl(i16x8.add(lineDp, lineDq), 1)),
      i16x8.gt_s(i16x8.shr_u(betas, 3), i16x8.add(distance16(p3, p0), distance16(q3, q0))),
    ),
    i16x8.gt_s(i16x8.avgr_u(fiveTc, i16x8.splat(0)), distance16(p0, q0)),
  );
  const isStrong = v128.and(firstLines(isFlat), lastLines(isFlat));

  // Each line takes one of the two filters: for the other its limit is 0.
  let weakTc = v128.andnot(tc, isStrong);
  if (v128.any_true(isStrong)) {
    const limit = v128.and(i16x8.add(tc, tc), isStrong);
    const middle = i16x8.add(i16x8.add(p0, q0), i16x8.splat(2));
    const pSum = i16x8.add(i16x8.add(p2, p1), middle),
      qSum = i16x8.add(i16x8.add(q2, q1), middle);
    const inner = i16x8.add(i16x8.add(p1, q1), middle);
    const p32 = i16x8.add(i16x8.add(p3, p2), i16x8.splat(1)),
      q32 = i16x8.add(i16x8.add(q3, q2), i16x8.splat(1));
    p0 = moveTowards(p0, i16x8.shr_u(i16x8.add(pSum, inner), 3), limit);
    q0 = moveTowards(q0, i16x8.shr_u(i16x8.add(qSum, inner), 3), limit);
    p1 = moveTowards(p1, i16x8.shr_u(pSum, 2), limit);
    q1 = moveTowards(q1, i16x8.shr_u(qSum, 2), limit);
    p2 = moveTowards(p2, i16x8.shr_u(i16x8.add(i16x8.add(p32, p32), pSum), 3), limit);
    q2 = moveTowards(q2, i16x8.shr_u(i16x8.add(i16x8.add(q32, q32), qSum), 3), limit);
  }
  if (v128.any_true(weakTc)) {
    const step = i16x8.sub(q0, p0);
    const third = i16x8.sub(i16x8.add(i16x8.add(step, step), step), i16x8.sub(q1, p1));
    const rawDelta = threeSixteenths(third);
    weakTc = v128.and(weakTc, i16x8.gt_s(i16x8.add(fiveTc, fiveTc), i16x8.abs(rawDelta)));
    const delta = within(rawDelta, weakTc);
    const sideLimit = i16x8.splat(i16((beta + (beta >> 1)) >> 3));
    const halfTc = i16x8.shr_u(weakTc, 1);
    const pDelta = i16x8.shr_s(i16x8.add(i16x8.sub(i16x8.avgr_u(p2, p0), p1), delta), 1);
    const qDelta = i16x8.shr_s(i16x8.sub(i16x8.sub(i16x8.avgr_u(q2, q0), q1), delta), 1);
    p1 = clipWide<S>(i16x8.add(p1, within(pDelta, v128.and(halfTc, i16x8.gt_s(sideLimit, dp)))));
    q1 = clipWide<S>(i16x8.add(q1, within(qDelta, v128.and(halfTc, i16x8.gt_s(sideLimit, dq)))));
    p0 = clipWide<S>(i16x8.add(p0, delta));
    q0 = clipWide<S>(i16x8.sub(q0, delta));
  }

  if (isVertical) storeTransposed<S>(start, stride, p3, p2, p1, p0, q0, q1, q2, q3);
  else {
    storeEight<S>(start + stride, p2);
    storeEight<S>(start + 2 * stride, p1);
    storeEight<S>(start + 3 * stride, p0);
    storeEight<S>(start + 4 * stride, q0);
    storeEight<S>(start + 5 * stride, q1);
    storeEight<S>(start + 6 * stride, q2);
  }
}

/** (3 * a + 8) >> 4. At 12 bits the product does not fit a lane. */
// @inline
function threeSixteenths(a: v128): v128 {
  if (RELAXED) return i16x8.relaxed_q15mulr_s(a, i16x8.splat(3 << 11));
  return i16x8.q15mulr_sat_s(a, i16x8.splat(3 << 11));
}

/** 8-bit samples are clipped as they are stored. */
// @inline
function clipWide<S>(a: v128): v128 {
  return sizeof<S>() == 1 ? a : clipSamples<S>(a);
}

// @inline
function chromaDelta(p1: v128, p0: v128, q0: v128, q1: v128, cbTc: i32, crTc: i32): v128 {
  const sum = i16x8.add(i16x8.shl(i16x8.sub(q0, p0), 2), i16x8.add(i16x8.sub(p1, q1), i16x8.splat(4)));
  return within(i16x8.shr_s(sum, 3), perSegment(cbTc, crTc));
}

/** Four lines of each chroma plane. */
export function deblockHorizontalChroma<S>(cb: usize, cr: usize, stride: usize, cbTc: i32, crTc: i32): void {
  const p0 = loadFours<S>(cb - stride, cr - stride);
  const q0 = loadFours<S>(cb, cr);
  const p1 = loadFours<S>(cb - 2 * stride, cr - 2 * stride);
  const delta = chromaDelta(p1, p0, q0, loadFours<S>(cb + stride, cr + stride), cbTc, crTc);
  storeFoursClipped<S>(cb - stride, cr - stride, i16x8.add(p0, delta));
  storeFoursClipped<S>(cb, cr, i16x8.sub(q0, delta));
}

export function deblockVerticalChroma<S>(cb: usize, cr: usize, stride: usize, cbTc: i32, crTc: i32): void {
  cb -= 2 * sizeof<S>();
  cr -= 2 * sizeof<S>();
  const r0 = loadFours<S>(cb, cr),
    r1 = loadFours<S>(cb + stride, cr + stride);
  const r2 = loadFours<S>(cb + 2 * stride, cr + 2 * stride),
    r3 = loadFours<S>(cb + 3 * stride, cr + 3 * stride);
  const cb01 = zipLow16(r0, r1),
    cb23 = zipLow16(r2, r3),
    cr01 = zipHigh16(r0, r1),
    cr23 = zipHigh16(r2, r3);
  const cbP = zipLow32(cb01, cb23),
    cbQ = zipHigh32(cb01, cb23),
    crP = zipLow32(cr01, cr23),
    crQ = zipHigh32(cr01, cr23);
  const p1 = zipLow64(cbP, crP),
    p0 = zipHigh64(cbP, crP),
    q0 = zipLow64(cbQ, crQ),
    q1 = zipHigh64(cbQ, crQ);
  const delta = chromaDelta(p1, p0, q0, q1, cbTc, crTc);
  const newP0 = i16x8.add(p0, delta),
    newQ0 = i16x8.sub(q0, delta);
  storeChromaLines<S>(cb, stride, zipLow16(p1, newP0), zipLow16(newQ0, q1));
  storeChromaLines<S>(cr, stride, zipHigh16(p1, newP0), zipHigh16(newQ0, q1));
}

// @inline
function storeChromaLines<S>(at: usize, stride: usize, p: v128, q: v128): void {
  storeFoursClipped<S>(at, at + stride, zipLow32(p, q));
  storeFoursClipped<S>(at + 2 * stride, at + 3 * stride, zipHigh32(p, q));
}
