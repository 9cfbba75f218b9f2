// The sub-sample filters of 7.11.3.4, without their outer zeros, in the forms that the kernels load.

import { InterpolationFilter } from '../symbols';
import { FILTERS } from './layout';
import { halvedFilters } from './tables';

// A filter starts with its halved taps as 16-bit words.
const FILTER_BYTES = 64;
/** Words to splat for 8-bit samples: a tap twice, or with `RELAXED` a pair of byte taps twice. */
const BYTE_TAPS = 16;
const TAP_COUNT = 48;
const KINDS = 6;

export function initFilters(): void {
  for (let index = 0; index < 16 * KINDS; index++) {
    const filter = FILTERS + index * FILTER_BYTES;
    const all = halvedFilters() + 8 * index;
    let zeros = 0;
    while (zeros < 2 && !load<i8>(all + zeros) && !load<i8>(all + 7 - zeros)) zeros++;
    store<i32>(filter, index & 15 ? 8 - 2 * zeros : 0, TAP_COUNT);
    for (let tap = 0; tap < 8 - 2 * zeros; tap++) {
      const value = load<i8>(all + zeros + tap);
      store<i16>(filter + 2 * tap, value);
      if (!RELAXED) store<u32>(filter + 4 * tap, u32(u16(value)) * 0x10001, BYTE_TAPS);
      else if (tap % 2 == 0) store<u32>(filter + 2 * tap, u32(load<u16>(all + zeros + tap)) * 0x10001, BYTE_TAPS);
    }
  }
}

/** The first index of Subpel_Filters. A side of up to four samples takes filters of four taps. */
// @inline
export function filterKind(type: InterpolationFilter, side: i32): i32 {
  return side > 4 || type == InterpolationFilter.Bilinear ? type : 4 + (type & 1);
}

// @inline
export function filterOf(kind: i32, fraction: i32): usize {
  return FILTERS + (16 * kind + fraction) * FILTER_BYTES;
}

/** 4, 6 or 8. It is 0 at a whole sample, where the filter may still be run as one of four taps. */
// @inline
export function tapCount(filter: usize): i32 {
  return load<i32>(filter, TAP_COUNT);
}

/** How many samples a filter reads before the one that it stands on. */
// @inline
export function reachBefore(taps: i32): i32 {
  return max((taps >> 1) - 1, 0);
}

// @inline
export function wordTaps(filter: usize, pair: i32): v128 {
  return v128.load32_splat(filter + 4 * pair);
}

// @inline
export function byteTaps(filter: usize, index: i32): v128 {
  return v128.load32_splat(filter + 4 * index, BYTE_TAPS);
}

// Each count of taps gets its own code. A type argument is the way to ask the compiler for that.
export class FourTaps {}
export class SixTaps {}
export class EightTaps {}

// @inline
export function tapsOf<T>(): i32 {
  return idof<T>() == idof<EightTaps>() ? 8 : idof<T>() == idof<SixTaps>() ? 6 : 4;
}
