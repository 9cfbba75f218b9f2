// What becomes of a prediction. Kernels make it in strips eight samples wide, two rows at a time.
//
// A kept prediction has `keptBits` more bits than a sample. It lies strip after strip, 16 bytes a row, less `BIAS`.

import { clamp16, storeLow64 } from '../../common/simd';
import { bitDepth, largestSample, SAMPLE_SHIFT } from '../../superblock/samples';

/** With it the worst case fits 16 bits. */
export const BIAS: i32 = WIDE ? 8192 : 0;
export const KEPT_STRIDE: usize = 16;
export const STRIP_BYTES: usize = 8 << SAMPLE_SHIFT;

export enum Sink {
  Keep,
  /** It is rounded to samples. */
  Round,
  /** It is averaged with the prediction at `Kept.first`. */
  Average,
}

// The same as type arguments.
export class Keep {}
export class Round {}
export class Average {}

export class Kept {
  static first: usize = 0;
}

// @inline
export function keeps<K>(): bool {
  return idof<K>() == idof<Keep>();
}

// @inline
export function rounds<K>(): bool {
  return idof<K>() == idof<Round>();
}

// @inline
export function sinkOf<K>(): Sink {
  return keeps<K>() ? Sink.Keep : rounds<K>() ? Sink.Round : Sink.Average;
}

/** InterPostRound of a compound block. */
// @inline
export function keptBits(): i32 {
  return WIDE ? 14 - bitDepth() : 4;
}

// Engines hold a constant in a register only if it was loaded.
const POWERS_OF_TWO = memory.data<u32>([
  0x10001, 0x20002, 0x40004, 0x80008, 0x100010, 0x200020, 0x400040, 0x800080, 0x1000100, 0x2000200, 0x4000400,
  0x8000800, 0x10001000, 0x20002000, 0x40004000,
]);

/** What `roundLanes` needs for this shift. */
// @inline
export function rounderOf(shift: i32): v128 {
  return v128.load32_splat(POWERS_OF_TWO + 4 * (RELAXED ? 15 - shift : shift - 1));
}

/** Round2 of 16-bit lanes. */
// @inline
export function roundLanes(values: v128, shift: i32, rounder: v128): v128 {
  return RELAXED ? i16x8.relaxed_q15mulr_s(values, rounder) : i16x8.shr_s(i16x8.add(values, rounder), shift);
}

/** What `emitRows` needs for this sink. */
// @inline
export function sinkConstant<K>(): v128 {
  if (!WIDE) return rounderOf(5);
  return i16x8.splat(i16(rounds<K>() ? largestSample() : 2 * BIAS + (1 << keptBits())));
}

/** Saturation only happens where the sample is clipped anyway, and does the clipping from above. */
// @inline
function wideSum(values: v128, kept: usize, constant: v128): v128 {
  return i16x8.max_s(i16x8.add_sat_s(i16x8.add_sat_s(values, v128.load(kept)), constant), i16x8.splat(0));
}

// @inline
function storeAverages(to: usize, stride: usize, kept: usize, upper: v128, lower: v128, constant: v128): void {
  if (WIDE) {
    const first = wideSum(upper, kept, constant);
    const second = wideSum(lower, kept + KEPT_STRIDE, constant);
    // A branch costs less than a shift by a variable.
    if (bitDepth() == 10) storeRows(to, stride, i16x8.shr_s(first, 5), i16x8.shr_s(second, 5));
    else storeRows(to, stride, i16x8.shr_s(first, 3), i16x8.shr_s(second, 3));
  } else {
    const first = roundLanes(i16x8.add(upper, v128.load(kept)), 5, constant);
    storeRows(to, stride, first, roundLanes(i16x8.add(lower, v128.load(kept, KEPT_STRIDE)), 5, constant));
  }
}

/** The rows are samples yet to be clipped for `Round`, and otherwise like those of a kept prediction. */
// @inline
export function emitRows<K>(to: usize, stride: usize, kept: usize, upper: v128, lower: v128, constant: v128): void {
  if (keeps<K>()) {
    v128.store(to, upper);
    v128.store(to, lower, KEPT_STRIDE);
  } else if (!rounds<K>()) {
    storeAverages(to, stride, kept, upper, lower, constant);
  } else if (WIDE) {
    storeRows(to, stride, clamp16(upper, i16x8.splat(0), constant), clamp16(lower, i16x8.splat(0), constant));
  } else storeRows(to, stride, upper, lower);
}

/** For kernels that have no code of their own for each sink. */
// @inline
export function emitRowsTo(sink: Sink, to: usize, stride: usize, kept: usize, upper: v128, lower: v128): void {
  if (sink == Sink.Round) emitRows<Round>(to, stride, kept, upper, lower, sinkConstant<Round>());
  else if (sink == Sink.Keep) emitRows<Keep>(to, stride, kept, upper, lower, upper);
  else emitRows<Average>(to, stride, kept, upper, lower, sinkConstant<Average>());
}

/** 8-bit samples are clipped on the way. */
// @inline
function storeRows(to: usize, stride: usize, upper: v128, lower: v128): void {
  if (WIDE) {
    v128.store(to, upper);
    v128.store(to + stride, lower);
  } else {
    const bytes = i8x16.narrow_i16x8_u(upper, lower);
    storeLow64(to, bytes);
    v128.store64_lane(to + stride, bytes, 1);
  }
}

/** From one strip of the output to the next. */
// @inline
export function stripStep(isKept: bool, height: i32): usize {
  return isKept ? height * KEPT_STRIDE : STRIP_BYTES;
}
