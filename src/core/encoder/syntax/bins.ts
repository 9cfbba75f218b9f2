// Where bins go. All syntax is generic in `W`, and compiled once as `Writing` and once as `Counting`, which adds up
// what the bins would cost with the contexts as they were at the start of the CTU.

import { contextAddress, STATE_SHIFT } from '../../hevc/cabac';
import { Context } from '../../hevc/contexts';
import { Thread } from '../../hevc/state';
import { floorLog2 } from '../../common/math';
import { BIN_COSTS, STATE_COSTS } from '../memory-map';
import { encodeBin, encodeBypass } from './arithmetic-coder';

export class Writing {}
export class Counting {}

// @inline
export function writes<W>(): bool {
  return idof<W>() == idof<Writing>();
}

export class Counted {
  static bits: f32 = 0;
}

/** For each pStateIdx, the bits of the more and of the less probable symbol. */
export function initStateCosts(): void {
  // The probability of the latter falls from 0.5 to 0.01875 in 63 equal ratios.
  let probability: f32 = 0.5;
  for (let pStateIdx = 0; pStateIdx < 64; pStateIdx++, probability *= 0.949217) {
    store<f32>(Thread.scratch + STATE_COSTS + pStateIdx * 8, -Mathf.log2(1 - probability));
    store<f32>(Thread.scratch + STATE_COSTS + pStateIdx * 8, -Mathf.log2(probability), 4);
  }
}

export function refreshBinCosts(): void {
  for (let context = 0; context < Context.StatCoeff; context++) {
    const state = i32(load<u16>(contextAddress(context))) >> STATE_SHIFT;
    store<f32>(costsOf(context), load<f32>(Thread.scratch + STATE_COSTS + state * 4));
    store<f32>(costsOf(context), load<f32>(Thread.scratch + STATE_COSTS + (state ^ 1) * 4), 4);
  }
}

/** The address of the bits of a 0, which those of a 1 follow. */
// @inline
export function costsOf(context: i32): usize {
  return Thread.scratch + BIN_COSTS + (context << 3);
}

// @inline
export function binBits(context: i32, bin: bool): f32 {
  return load<f32>(costsOf(context) + (i32(bin) << 2));
}

// @inline
export function putBin<W>(context: i32, bin: bool): void {
  if (writes<W>()) encodeBin(contextAddress(context), i32(bin));
  else Counted.bits += binBits(context, bin);
}

// @inline
export function putBypass<W>(bins: u32, count: i32): void {
  if (writes<W>()) encodeBypass(bins, count);
  else Counted.bits += f32(count);
}

/** `value` ones, and a zero unless that is `limit`. */
// @inline
export function putBypassUnary<W>(value: i32, limit: i32): void {
  const hasZero = i32(value < limit);
  putBypass<W>(((1 << value) - 1) << hasZero, value + hasZero);
}

/** 9.3.3.5 */
// @inline
export function putExpGolomb<W>(value: i32, order: i32): void {
  const length = floorLog2(value + (1 << order));
  putBypassUnary<W>(length - order, 32);
  putBypass<W>(value + (1 << order) - (1 << length), length);
}
