// The vertical filter of 7.11.3.4.
//
// Each row is read once and paired with the one above. The pair adds its share to every output that it touches, and
// those partial sums stay in registers: `even2Low` holds two shares of the low half of an even row.

import { zipHigh16, zipHigh8, zipLow16, zipLow8 } from '../../common/simd';
import { loadLanes } from '../../superblock/lanes';
import { byteTaps, tapsOf, wordTaps } from './filters';
import { WIDE_SHIFT } from './row-filter';
import {
  BIAS,
  emitRows,
  keeps,
  Kept,
  KEPT_STRIDE,
  keptBits,
  rounderOf,
  roundLanes,
  rounds,
  sinkConstant,
  STRIP_BYTES,
  stripStep,
} from './sinks';

// What is filtered: samples, or the kept output of the horizontal filter.
export class Samples {}
export class FilteredRows {}

// @inline
function isFiltered<S>(): bool {
  return idof<S>() == idof<FilteredRows>();
}

/** Bytes are multiplied as they are, two strips at once. All else is multiplied as words, half a strip in each vector. */
// @inline
function takesBytes<S>(): bool {
  return RELAXED && !isFiltered<S>();
}

/** By how many bits the taps are scaled, so that one shift ends the sums of any source. */
// @inline
function gainOf<S, K>(): i32 {
  const raised = isFiltered<S>() ? 0 : keptBits();
  return WIDE ? raised + WIDE_SHIFT - 6 - (rounds<K>() ? keptBits() : 0) : raised;
}

// @inline
function tapPair<S, K>(filter: usize, pair: i32): v128 {
  if (takesBytes<S>()) return byteTaps(filter, pair);
  return WIDE || !isFiltered<S>() ? i16x8.shl(wordTaps(filter, pair), gainOf<S, K>()) : wordTaps(filter, pair);
}

// @inline
function columnRounder<S, K>(): v128 {
  if (takesBytes<S>()) return rounderOf(rounds<K>() ? 6 : 2);
  if (!WIDE) return rounderOf(rounds<K>() ? 5 : 1);
  const present = isFiltered<S>() ? (BIAS << 6) << gainOf<S, K>() : 0;
  const wanted = rounds<K>() ? 0 : BIAS << WIDE_SHIFT;
  return i32x4.splat((1 << (WIDE_SHIFT - 1)) + present - wanted);
}

// @inline
function rowAt<S>(at: usize): v128 {
  return isFiltered<S>() || RELAXED ? v128.load(at) : loadLanes(at);
}

/** One of the seven rows before `next`. A shorter filter lacks the first of them. */
// @inline
function earlierRow<S, T>(next: usize, stride: usize, back: i32): v128 {
  return back < tapsOf<T>() ? rowAt<S>(next - back * stride) : i16x8.splat(0);
}

// @inline
function low<S>(above: v128, below: v128): v128 {
  return takesBytes<S>() ? zipLow8(above, below) : zipLow16(above, below);
}

// @inline
function high<S>(above: v128, below: v128): v128 {
  return takesBytes<S>() ? zipHigh8(above, below) : zipHigh16(above, below);
}

// @inline
function share<S>(pairs: v128, taps: v128): v128 {
  return takesBytes<S>() ? i16x8.relaxed_dot_i8x16_i7x16_s(taps, pairs) : i32x4.dot_i16x8_s(pairs, taps);
}

// @inline
function plus<S>(sums: v128, pairs: v128, taps: v128): v128 {
  return takesBytes<S>() ? i16x8.add(sums, share<S>(pairs, taps)) : i32x4.add(sums, share<S>(pairs, taps));
}

/** Of a value for each count of taps, that of `T`. */
// @inline
function pick<T>(four: v128, six: v128, eight: v128): v128 {
  return tapsOf<T>() == 4 ? four : tapsOf<T>() == 6 ? six : eight;
}

// @inline
function finishWords<K>(lowSums: v128, highSums: v128, rounder: v128): v128 {
  if (WIDE) {
    return i16x8.narrow_i32x4_s(
      i32x4.shr_s(i32x4.add(lowSums, rounder), WIDE_SHIFT),
      i32x4.shr_s(i32x4.add(highSums, rounder), WIDE_SHIFT),
    );
  }
  const sums = i16x8.narrow_i32x4_s(i32x4.shr_s(lowSums, 5), i32x4.shr_s(highSums, 5));
  return roundLanes(sums, rounds<K>() ? 5 : 1, rounder);
}

// @inline
function emitBytes<K>(to: usize, stride: usize, kept: usize, even: v128, odd: v128, rounder: v128, last: v128): void {
  const shift = rounds<K>() ? 6 : 2;
  emitRows<K>(to, stride, kept, roundLanes(even, shift, rounder), roundLanes(odd, shift, rounder), last);
}

/** `from` is where the first tap lies. */
export function filterColumns<S, T, K>(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  filter: usize,
): void {
  const w0 = tapPair<S, K>(filter, 0),
    w1 = tapPair<S, K>(filter, 1),
    w2 = tapPair<S, K>(filter, 2),
    w3 = tapPair<S, K>(filter, 3);
  const lastTaps = pick<T>(w1, w2, w3);
  const rounder = columnRounder<S, K>();
  const constant = !WIDE && rounds<K>() ? rounder : sinkConstant<K>();
  const stride = isFiltered<S>() ? KEPT_STRIDE : fromStride;
  const keptBytes = height * KEPT_STRIDE;
  const strips = takesBytes<S>() ? 2 : 1;
  let kept = keeps<K>() ? to : Kept.first;
  do {
    const end = kept + keptBytes;
    let target = to;
    let source = from + (tapsOf<T>() - 1) * stride;
    const r0 = earlierRow<S, T>(source, stride, 7),
      r1 = earlierRow<S, T>(source, stride, 6),
      r2 = earlierRow<S, T>(source, stride, 5),
      r3 = earlierRow<S, T>(source, stride, 4),
      r4 = earlierRow<S, T>(source, stride, 3),
      r5 = earlierRow<S, T>(source, stride, 2);
    let above = earlierRow<S, T>(source, stride, 1);
    let even1Low = share<S>(low<S>(r4, r5), w0),
      even1High = share<S>(high<S>(r4, r5), w0),
      odd1Low = share<S>(low<S>(r5, above), w0),
      odd1High = share<S>(high<S>(r5, above), w0);
    let even2Low = plus<S>(share<S>(low<S>(r2, r3), w0), low<S>(r4, r5), w1),
      even2High = plus<S>(share<S>(high<S>(r2, r3), w0), high<S>(r4, r5), w1),
      odd2Low = plus<S>(share<S>(low<S>(r3, r4), w0), low<S>(r5, above), w1),
      odd2High = plus<S>(share<S>(high<S>(r3, r4), w0), high<S>(r5, above), w1);
    let even3Low = plus<S>(plus<S>(share<S>(low<S>(r0, r1), w0), low<S>(r2, r3), w1), low<S>(r4, r5), w2),
      even3High = plus<S>(plus<S>(share<S>(high<S>(r0, r1), w0), high<S>(r2, r3), w1), high<S>(r4, r5), w2),
      odd3Low = plus<S>(plus<S>(share<S>(low<S>(r1, r2), w0), low<S>(r3, r4), w1), low<S>(r5, above), w2),
      odd3High = plus<S>(plus<S>(share<S>(high<S>(r1, r2), w0), high<S>(r3, r4), w1), high<S>(r5, above), w2);
    do {
      const middle = rowAt<S>(source);
      let pairs = low<S>(above, middle);
      const evenLow = plus<S>(pick<T>(even1Low, even2Low, even3Low), pairs, lastTaps);
      even3Low = plus<S>(even2Low, pairs, w2);
      even2Low = plus<S>(even1Low, pairs, w1);
      even1Low = share<S>(pairs, w0);
      pairs = high<S>(above, middle);
      const evenHigh = plus<S>(pick<T>(even1High, even2High, even3High), pairs, lastTaps);
      even3High = plus<S>(even2High, pairs, w2);
      even2High = plus<S>(even1High, pairs, w1);
      even1High = share<S>(pairs, w0);

      above = rowAt<S>(source + stride);
      pairs = low<S>(middle, above);
      const oddLow = plus<S>(pick<T>(odd1Low, odd2Low, odd3Low), pairs, lastTaps);
      odd3Low = plus<S>(odd2Low, pairs, w2);
      odd2Low = plus<S>(odd1Low, pairs, w1);
      odd1Low = share<S>(pairs, w0);
      pairs = high<S>(middle, above);
      const oddHigh = plus<S>(pick<T>(odd1High, odd2High, odd3High), pairs, lastTaps);
      odd3High = plus<S>(odd2High, pairs, w2);
      odd2High = plus<S>(odd1High, pairs, w1);
      odd1High = share<S>(pairs, w0);

      const at = keeps<K>() ? kept : target;
      if (takesBytes<S>()) {
        emitBytes<K>(at, toStride, kept, evenLow, oddLow, rounder, constant);
        const beside = at + stripStep(keeps<K>(), height);
        if (width > 8) emitBytes<K>(beside, toStride, kept + keptBytes, evenHigh, oddHigh, rounder, constant);
      } else {
        const even = finishWords<K>(evenLow, evenHigh, rounder);
        emitRows<K>(at, toStride, kept, even, finishWords<K>(oddLow, oddHigh, rounder), constant);
      }
      target += 2 * toStride;
      source += 2 * stride;
    } while ((kept += 2 * KEPT_STRIDE) < end);
    kept += (strips - 1) * keptBytes;
    to += strips * STRIP_BYTES;
    from = isFiltered<S>() ? source : from + strips * STRIP_BYTES;
  } while ((width -= 8 * strips) > 0);
}
