// 8.5.3.3.3 and 8.5.3.3.4.2, in strips eight samples wide. A block may be written wider than asked, up to a whole strip.
//
// A kept prediction lies strip after strip, 16 bytes a row, less `BIAS`: the worst case then fits 16 bits.

import { copyBlock } from '../../common/copy';
import { depthOf, loadEight, storeEight, storeEightClipped, zipHigh16, zipLow16, zipLow8 } from '../../common/simd';
import { CHROMA_TAPS, filterOf, LUMA_TAPS } from '../interpolation-filters';
import { PREDICTIONS, WORKSPACE } from '../memory-map';
import { Thread } from '../state';

export const BIAS = 8192;

/** What becomes of a prediction. */
export enum Sink {
  /** It is kept at `to`, at full precision. */
  Keep,
  /** It is rounded to samples. */
  Round,
  /** It is averaged with a kept prediction. */
  Average,
}

export class Kept {
  /** Where in `PREDICTIONS` the one to average with lies. */
  static offset: usize = 0;
}

// Each combination of filter and sink gets its own code. A type argument is the way to ask the compiler for that.
class Luma {}
class Chroma {}
class Keep {}
class Round {}
class Average {}

// @inline
function tapsOf<F>(): i32 {
  return idof<F>() == idof<Luma>() ? LUMA_TAPS : CHROMA_TAPS;
}

// @inline
function keeps<K>(): bool {
  return idof<K>() == idof<Keep>();
}

/** `to` has the stride `toStride`, unless the prediction is kept. */
// @inline
export function interpolate<S>(
  taps: i32,
  sink: Sink,
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  if (taps == LUMA_TAPS) interpolateWith<S, Luma>(sink, to, toStride, from, fromStride, width, height, xFrac, yFrac);
  else interpolateWith<S, Chroma>(sink, to, toStride, from, fromStride, width, height, xFrac, yFrac);
}

// @inline
function interpolateWith<S, F>(
  sink: Sink,
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  if (sink == Sink.Keep) interpolateInto<S, F, Keep>(to, 16, from, fromStride, width, height, xFrac, yFrac);
  else if (sink == Sink.Round)
    interpolateInto<S, F, Round>(to, toStride, from, fromStride, width, height, xFrac, yFrac);
  else interpolateInto<S, F, Average>(to, toStride, from, fromStride, width, height, xFrac, yFrac);
}

// @inline
function interpolateInto<S, F, K>(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  if (yFrac == 0) {
    if (xFrac != 0) filterRows<S, F, K>(to, toStride, from, fromStride, width, height, xFrac);
    else if (idof<K>() == idof<Round>()) copyBlock(to, toStride, from, fromStride, width * sizeof<S>(), height);
    else scaleUp<S, K>(to, toStride, from, fromStride, width, height);
  } else if (xFrac == 0 && sizeof<S>() == 1)
    filterByteColumns<F, K>(to, toStride, from, fromStride, width, height, yFrac);
  else if (tapsOf<F>() == LUMA_TAPS)
    filterLumaBothWays<S, K>(to, toStride, from, fromStride, width, height, xFrac, yFrac);
  else filterChromaBothWays<S, K>(to, toStride, from, fromStride, width, height, xFrac, yFrac);
}

/** `bias` is what has been subtracted from `values` already. Saturation only happens where the sample is clipped anyway. */
// @inline
function emit<S, K>(to: usize, kept: usize, values: v128, bias: i32): void {
  const shift = 14 - depthOf<S>();
  if (keeps<K>()) v128.store(to, bias ? values : i16x8.sub(values, i16x8.splat(i16(BIAS))));
  else if (idof<K>() == idof<Round>()) {
    storeEightClipped<S>(to, i16x8.shr_s(i16x8.add_sat_s(values, i16x8.splat(i16(bias + (1 << (shift - 1))))), shift));
  } else {
    const sums = i16x8.add_sat_s(
      i16x8.add_sat_s(values, v128.load(kept)),
      i16x8.splat(i16(BIAS + bias + (1 << shift))),
    );
    const samples = i16x8.shr_s(sums, shift + 1);
    storeEight<S>(to, sizeof<S>() == 1 ? samples : i16x8.max_s(samples, i16x8.splat(0)));
  }
}

// @inline
function nextStrip<S, K>(to: usize, height: i32): usize {
  return to + (keeps<K>() ? height << 4 : 8 * sizeof<S>());
}

function scaleUp<S, K>(to: usize, toStride: usize, from: usize, fromStride: usize, width: i32, height: i32): void {
  let kept = Thread.scratch + PREDICTIONS + Kept.offset;
  do {
    const end = kept + (height << 4);
    let target = to;
    let source = from;
    do {
      emit<S, K>(target, kept, i16x8.shl(loadEight<S>(source), 14 - depthOf<S>()), 0);
      target += toStride;
      source += fromStride;
    } while ((kept += 16) < end);
    to = nextStrip<S, K>(to, height);
    from += 8 * sizeof<S>();
  } while ((width -= 8) > 0);
}

/** The weights at `index`, in the form that filtering samples of this type takes: single, or pairs of words or bytes. */
// @inline
function weights<S>(filter: usize, index: i32): v128 {
  if (sizeof<S>() == 2) return v128.load32_splat(filter + 4 * index);
  if (!RELAXED) return v128.load16_splat(filter + 2 * index);
  const pairs = v128.load32_splat(filter + 4 * index);
  return i8x16.narrow_i16x8_s(pairs, pairs);
}

// @inline
function dotBytes(samples: v128, pairs: v128): v128 {
  return i16x8.relaxed_dot_i8x16_i7x16_s(pairs, samples);
}

/** Four taps over 8-bit samples that are `step` apart. */
// @inline
function fourByteTaps(at: usize, step: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  const near = i16x8.add(i16x8.mul(v128.load8x8_u(at), w0), i16x8.mul(v128.load8x8_u(at + step), w1));
  const far = i16x8.add(i16x8.mul(v128.load8x8_u(at + 2 * step), w2), i16x8.mul(v128.load8x8_u(at + 3 * step), w3));
  return i16x8.add(near, far);
}

/** Sums of pairs of 16-bit values that are `step` apart. */
// @inline
function pairTaps<F>(at: usize, offset: usize, step: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  const near = i32x4.add(
    i32x4.dot_i16x8_s(v128.load(at + offset), w0),
    i32x4.dot_i16x8_s(v128.load(at + (offset + step)), w1),
  );
  if (tapsOf<F>() == CHROMA_TAPS) return near;
  const far = i32x4.add(
    i32x4.dot_i16x8_s(v128.load(at + (offset + 2 * step)), w2),
    i32x4.dot_i16x8_s(v128.load(at + (offset + 3 * step)), w3),
  );
  return i32x4.add(near, far);
}

/** Eight outputs of the horizontal filter, whose first tap lies at `at`. */
// @inline
function filterRow<S, F>(
  at: usize,
  w0: v128,
  w1: v128,
  w2: v128,
  w3: v128,
  w4: v128,
  w5: v128,
  w6: v128,
  w7: v128,
): v128 {
  if (sizeof<S>() == 2) {
    const evens = i32x4.shr_s(pairTaps<F>(at, 0, 4, w0, w1, w2, w3), depthOf<S>() - 8);
    const odds = i32x4.shl(pairTaps<F>(at, 2, 4, w0, w1, w2, w3), 24 - depthOf<S>());
    return v128.shuffle<i16>(evens, odds, 0, 9, 2, 11, 4, 13, 6, 15);
  }
  if (RELAXED) {
    const samples = v128.load(at);
    const near = i16x8.add(
      dotBytes(i8x16.swizzle(samples, i8x16(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8)), w0),
      dotBytes(i8x16.swizzle(samples, i8x16(2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10)), w1),
    );
    if (tapsOf<F>() == CHROMA_TAPS) return near;
    return i16x8.add(
      near,
      i16x8.add(
        dotBytes(i8x16.swizzle(samples, i8x16(4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12)), w2),
        dotBytes(i8x16.swizzle(samples, i8x16(6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14)), w3),
      ),
    );
  }
  const near = fourByteTaps(at, 1, w0, w1, w2, w3);
  return tapsOf<F>() == CHROMA_TAPS ? near : i16x8.add(near, fourByteTaps(at + 4, 1, w4, w5, w6, w7));
}

function filterRows<S, F, K>(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
): void {
  const filter = filterOf(tapsOf<F>(), xFrac);
  const w0 = weights<S>(filter, 0),
    w1 = weights<S>(filter, 1),
    w2 = weights<S>(filter, 2),
    w3 = weights<S>(filter, 3);
  const w4 = weights<S>(filter, 4),
    w5 = weights<S>(filter, 5),
    w6 = weights<S>(filter, 6),
    w7 = weights<S>(filter, 7);
  let kept = Thread.scratch + PREDICTIONS + Kept.offset;
  from -= (tapsOf<F>() / 2 - 1) * sizeof<S>();
  do {
    const end = kept + (height << 4);
    let target = to;
    let source = from;
    do {
      emit<S, K>(target, kept, filterRow<S, F>(source, w0, w1, w2, w3, w4, w5, w6, w7), 0);
      target += toStride;
      source += fromStride;
    } while ((kept += 16) < end);
    to = nextStrip<S, K>(to, height);
    from += 8 * sizeof<S>();
  } while ((width -= 8) > 0);
}

/** The eight samples at `at` paired with those below. */
// @inline
function rowPair(at: usize, stride: usize): v128 {
  return zipLow8(v128.load64_zero(at), v128.load64_zero(at + stride));
}

function filterByteColumns<F, K>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  yFrac: i32,
): void {
  const isLuma = tapsOf<F>() == LUMA_TAPS;
  const filter = filterOf(tapsOf<F>(), yFrac);
  const w0 = weights<u8>(filter, 0),
    w1 = weights<u8>(filter, 1),
    w2 = weights<u8>(filter, 2),
    w3 = weights<u8>(filter, 3);
  const w4 = weights<u8>(filter, 4),
    w5 = weights<u8>(filter, 5),
    w6 = weights<u8>(filter, 6),
    w7 = weights<u8>(filter, 7);
  let kept = Thread.scratch + PREDICTIONS + Kept.offset;
  from -= (tapsOf<F>() / 2 - 1) * stride;
  do {
    const end = kept + (height << 4);
    let target = to;
    let source = from;
    if (RELAXED) {
      // Two rows at a time, so that each pair of rows is formed once.
      let even0 = rowPair(source, stride),
        odd0 = rowPair(source + stride, stride);
      let even1 = rowPair(source + 2 * stride, stride),
        odd1 = rowPair(source + 3 * stride, stride);
      let even2 = rowPair(source + 4 * stride, stride),
        odd2 = rowPair(source + 5 * stride, stride);
      source += (tapsOf<F>() - 2) * stride;
      do {
        const evenLast = rowPair(source, stride),
          oddLast = rowPair(source + stride, stride);
        let evens = i16x8.add(dotBytes(even0, w0), dotBytes(evenLast, isLuma ? w3 : w1));
        let odds = i16x8.add(dotBytes(odd0, w0), dotBytes(oddLast, isLuma ? w3 : w1));
        if (isLuma) {
          evens = i16x8.add(evens, i16x8.add(dotBytes(even1, w1), dotBytes(even2, w2)));
          odds = i16x8.add(odds, i16x8.add(dotBytes(odd1, w1), dotBytes(odd2, w2)));
        }
        emit<u8, K>(target, kept, evens, 0);
        emit<u8, K>(target + toStride, kept + 16, odds, 0);
        even0 = isLuma ? even1 : evenLast;
        odd0 = isLuma ? odd1 : oddLast;
        even1 = even2;
        odd1 = odd2;
        even2 = evenLast;
        odd2 = oddLast;
        target += 2 * toStride;
        source += 2 * stride;
      } while ((kept += 32) < end);
    } else {
      do {
        const near = fourByteTaps(source, stride, w0, w1, w2, w3);
        emit<u8, K>(
          target,
          kept,
          isLuma ? i16x8.add(near, fourByteTaps(source + 4 * stride, stride, w4, w5, w6, w7)) : near,
          0,
        );
        target += toStride;
        source += stride;
      } while ((kept += 16) < end);
    }
    to = nextStrip<u8, K>(to, height);
    from += 8;
  } while ((width -= 8) > 0);
}

/** Pairs each of a strip's rows with the one above, 32 bytes a row, as the vertical filter takes them. */
// @inline
function pairFilteredRows<S>(pairs: usize, end: usize, source: usize, stride: usize, xFrac: i32): void {
  const bias = i16x8.splat(i16(BIAS));
  let above = bias;
  if (sizeof<S>() == 2 && xFrac == 0) {
    do {
      above = storePair(pairs, above, i16x8.sub(i16x8.shl(v128.load(source), 14 - depthOf<S>()), bias));
      source += stride;
    } while ((pairs += 32) < end);
    return;
  }
  const filter = filterOf(LUMA_TAPS, xFrac);
  const w0 = weights<S>(filter, 0),
    w1 = weights<S>(filter, 1),
    w2 = weights<S>(filter, 2),
    w3 = weights<S>(filter, 3);
  const w4 = weights<S>(filter, 4),
    w5 = weights<S>(filter, 5),
    w6 = weights<S>(filter, 6),
    w7 = weights<S>(filter, 7);
  source -= (LUMA_TAPS / 2 - 1) * sizeof<S>();
  do {
    above = storePair(pairs, above, i16x8.sub(filterRow<S, Luma>(source, w0, w1, w2, w3, w4, w5, w6, w7), bias));
    source += stride;
  } while ((pairs += 32) < end);
}

// @inline
function storePair(at: usize, above: v128, row: v128): v128 {
  v128.store(at, zipLow16(above, row));
  v128.store(at, zipHigh16(above, row), 16);
  return row;
}

function filterLumaBothWays<S, K>(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  const filter = filterOf(LUMA_TAPS, yFrac);
  const workspace = Thread.scratch + WORKSPACE;
  let kept = Thread.scratch + PREDICTIONS + Kept.offset;
  from -= (LUMA_TAPS / 2 - 1) * fromStride;
  do {
    pairFilteredRows<S>(workspace, workspace + ((height + LUMA_TAPS - 1) << 5), from, fromStride, xFrac);
    const w0 = weights<u16>(filter, 0),
      w1 = weights<u16>(filter, 1),
      w2 = weights<u16>(filter, 2),
      w3 = weights<u16>(filter, 3);
    const end = kept + (height << 4);
    let target = to;
    let pairs = workspace;
    do {
      const low = i32x4.shr_s(pairTaps<Luma>(pairs, 32, 64, w0, w1, w2, w3), 6);
      const high = i32x4.shr_s(pairTaps<Luma>(pairs, 48, 64, w0, w1, w2, w3), 6);
      emit<S, K>(target, kept, i16x8.narrow_i32x4_s(low, high), BIAS);
      target += toStride;
      pairs += 32;
    } while ((kept += 16) < end);
    to = nextStrip<S, K>(to, height);
    from += 8 * sizeof<S>();
  } while ((width -= 8) > 0);
}

// @inline
function chromaRow<S>(at: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return filterRow<S, Chroma>(at, w0, w1, w2, w3, w0, w0, w0, w0);
}

// @inline
function fourTaps(upperPairs: v128, lowerPairs: v128, upperWeights: v128, lowerWeights: v128): v128 {
  const sums = i32x4.add(i32x4.dot_i16x8_s(upperPairs, upperWeights), i32x4.dot_i16x8_s(lowerPairs, lowerWeights));
  return i32x4.shr_s(sums, 6);
}

/** With four taps, the rows that the vertical filter needs stay in registers, and all values fit without a bias. */
function filterChromaBothWays<S, K>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  const across = filterOf(CHROMA_TAPS, xFrac);
  const w0 = weights<S>(across, 0),
    w1 = weights<S>(across, 1),
    w2 = weights<S>(across, 2),
    w3 = weights<S>(across, 3);
  const upper = weights<u16>(filterOf(CHROMA_TAPS, yFrac), 0),
    lower = weights<u16>(filterOf(CHROMA_TAPS, yFrac), 1);
  let kept = Thread.scratch + PREDICTIONS + Kept.offset;
  from -= sizeof<S>();
  do {
    const end = kept + (height << 4);
    let target = to;
    let source = from + stride;
    const first = chromaRow<S>(from - stride, w0, w1, w2, w3),
      second = chromaRow<S>(from, w0, w1, w2, w3);
    let above = chromaRow<S>(source, w0, w1, w2, w3);
    let evenLow = zipLow16(first, second),
      evenHigh = zipHigh16(first, second),
      oddLow = zipLow16(second, above),
      oddHigh = zipHigh16(second, above);
    do {
      const even = chromaRow<S>((source += stride), w0, w1, w2, w3);
      let low = fourTaps(evenLow, (evenLow = zipLow16(above, even)), upper, lower);
      let high = fourTaps(evenHigh, (evenHigh = zipHigh16(above, even)), upper, lower);
      emit<S, K>(target, kept, i16x8.narrow_i32x4_s(low, high), 0);
      above = chromaRow<S>((source += stride), w0, w1, w2, w3);
      low = fourTaps(oddLow, (oddLow = zipLow16(even, above)), upper, lower);
      high = fourTaps(oddHigh, (oddHigh = zipHigh16(even, above)), upper, lower);
      emit<S, K>(target + toStride, kept + 16, i16x8.narrow_i32x4_s(low, high), 0);
      target += 2 * toStride;
    } while ((kept += 32) < end);
    to = nextStrip<S, K>(to, height);
    from += 8 * sizeof<S>();
  } while ((width -= 8) > 0);
}
