// 8.2: the symbol decoder. A CDF holds 32768 minus each of the specification's values in 2, 4, 8 or 16 lanes of 16 bits.
// The last lane counts its uses, and those between are 0.

import { floorLog2 } from '../../common/math';
import { storeLow64 } from '../../common/simd';
import { TARGETS_16, TARGETS_3, TARGETS_4, TARGETS_8 } from './scratch';

export class Coder {
  /** SymbolValue in the top 16 bits. Below it are bits that have been read ahead, and then a 1 that marks their end. */
  static value: u64 = 0;
  static range: i32 = 0;
  static start: usize = 0;
  static next: usize = 0;
  static end: usize = 0;
  static adapts: bool = false;
}

export function startCoder(data: usize, bytes: i32, adapts: bool): void {
  Coder.start = Coder.next = data;
  Coder.end = data + bytes;
  Coder.adapts = adapts;
  Coder.value = u64(1) << 62;
  Coder.range = 1 << 15;
  refill();
}

// @inline
export function bitsRead(): i32 {
  return (i32(Coder.next - Coder.start) << 3) + i32(ctz(Coder.value)) - 62;
}

// @inline
export function hasOverrun(): bool {
  return bitsRead() >= i32(Coder.end - Coder.start) << 3;
}

/** 8.2.4: a one must follow the last symbol, and then only zeros. */
export function endsRightly(): bool {
  const position = bitsRead();
  let at = Coder.start + (position >> 3);
  if (((i32(load<u8>(at)) << (position & 7)) & 255) != 128) return false;
  while (++at < Coder.end) if (load<u8>(at)) return false;
  return true;
}

/** Past the end it reads the zeros that the host put there. */
// @inline
function refill(): void {
  const word = ~load<u32>(min(Coder.next, Coder.end));
  const swapped = rotl<u32>(word & 0xff00ff00, 8) | rotr<u32>(word & 0x00ff00ff, 8);
  const fresh = ((u64(swapped) << 1) | 1) << (ctz(Coder.value) - 32);
  Coder.value = (Coder.value & (Coder.value - 1)) | fresh;
  Coder.next += 4;
}

/** Takes the interval from `low` up to `high`. */
// @inline
function narrow(low: i32, high: i32): void {
  const shift = clz(high - low) - 16;
  Coder.range = (high - low) << shift;
  Coder.value = (Coder.value - (u64(u32(low)) << 48)) << u64(u32(shift));
  if (u32(Coder.value) == 0) refill();
}

// @inline
function topOfValue(): i32 {
  return i32(Coder.value >> 48);
}

/** Where a symbol's interval starts, if `later` symbols follow it. */
// @inline
function boundOf(probability: i32, later: i32): i32 {
  return (((Coder.range >> 8) * (probability >> 6)) >> 1) + 4 * later;
}

// @inline
function decideAt(bound: i32): i32 {
  const bit = i32(topOfValue() < bound);
  narrow(bound & (bit - 1), select(bound, Coder.range, bit));
  return bit;
}

/** L(1) */
// @inline
export function takeBit(): i32 {
  return decideAt(((Coder.range >> 8) << 7) + 4);
}

/** L(n) */
// @inline
export function takeBits(count: i32): i32 {
  let value = 0;
  for (let left = count; left > 0; left--) value = (value << 1) | takeBit();
  return value;
}

// @inline
export function takeFlag(cdf: usize): i32 {
  const probability = i32(load<u16>(cdf));
  const bit = decideAt(boundOf(probability, 1));
  if (Coder.adapts) {
    const uses = i32(load<u16>(cdf, 2));
    const rate = 4 + (uses >> 4);
    const target = select(32768, (1 << rate) - 1, bit);
    store<u16>(cdf, probability + ((target - probability) >> rate));
    store<u16>(cdf, uses + 1 - (uses >> 5), 2);
  }
  return bit;
}

/** One of three or four symbols. */
// @inline
export function takeOfFew(cdf: usize, symbols: i32): i32 {
  const value = topOfValue();
  const lanes = load<u64>(cdf);
  let symbol = 0;
  let high = Coder.range;
  let low = boundOf(i32(u16(lanes)), symbols - 1);
  let settled: u64;
  if (value >= low) settled = afterSettling(lanes, symbols, 0);
  else {
    high = low;
    low = boundOf(i32(u32(lanes) >> 16), symbols - 2);
    if (value >= low) {
      symbol = 1;
      settled = afterSettling(lanes, symbols, 1);
    } else {
      high = low;
      low = symbols == 4 ? boundOf(i32(u16(lanes >> 32)), 1) : 0;
      if (symbols == 3 || value >= low) {
        symbol = 2;
        settled = afterSettling(lanes, symbols, 2);
      } else {
        high = low;
        low = 0;
        symbol = 3;
        settled = afterSettling(lanes, symbols, 3);
      }
    }
  }
  narrow(low, high);
  const age = i32(lanes >> 52);
  if (age == 2) store<u64>(cdf, settled);
  else if (Coder.adapts) {
    const targets = v128.load64_zero(32 * age + 8 * symbol + (symbols == 4 ? TARGETS_4 : TARGETS_3));
    storeLow64(cdf, adapted(v128.load64_zero(cdf), targets, symbols + 1 + age));
  }
  return symbol;
}

/** Most CDFs have been used 32 times, and then move at a fixed rate. A word is back sooner than a vector for the next symbol. */
// @inline
function afterSettling(lanes: u64, symbols: i32, symbol: i32): u64 {
  const rate: u64 = symbols + 3;
  const steps: u64 = (0x7fff >> rate) * 0x100010001;
  const rising = (u64(1) << (16 * symbol)) - 1;
  return lanes + (((0x800080008000 - lanes) >> rate) & steps & rising) - ((lanes >> rate) & steps & ~rising);
}

/** One of five to sixteen symbols. */
// @inline
export function takeOfMany(cdf: usize, symbols: i32): i32 {
  const value = topOfValue();
  let symbol = 0;
  let high = Coder.range;
  let low = boundOf(load<u16>(cdf), symbols - 1);
  // The lane of the last symbol is 0 or the count, either of which gives the bound 0.
  while (value < low) {
    high = low;
    symbol++;
    low = boundOf(load<u16>(cdf + 2 * symbol), symbols - 1 - symbol);
  }
  narrow(low, high);
  if (!Coder.adapts) return symbol;
  if (symbols <= 8) {
    const age = i32(load<u16>(cdf, 14)) >> 4;
    v128.store(cdf, adapted(v128.load(cdf), v128.load(128 * age + 16 * symbol, TARGETS_8), 5 + age));
  } else {
    const age = i32(load<u16>(cdf, 30)) >> 4;
    const targets: usize = 512 * age + 32 * symbol;
    v128.store(cdf, adapted(v128.load(cdf), v128.load(targets, TARGETS_16), 5 + age));
    v128.store(cdf, adapted(v128.load(cdf, 16), v128.load(targets, TARGETS_16 + 16), 5 + age), 16);
  }
  return symbol;
}

// @inline
function adapted(cdf: v128, targets: v128, rate: i32): v128 {
  return i16x8.add(cdf, i16x8.shr_s(i16x8.sub(targets, cdf), rate));
}

/** With these targets, one shift gives each lane's step: up, down with the specification's rounding, or the count's. */
function fillTargets(at: usize, lanes: i32, firstRate: i32): void {
  for (let age = 0; age < 3; age++) {
    const step = 1 << (firstRate + age);
    for (let symbol = 0; symbol < lanes; symbol++, at += 2 * lanes) {
      for (let lane = 0; lane < lanes - 1; lane++) store<u16>(at + 2 * lane, lane < symbol ? 32768 : step - 1);
      store<u16>(at + 2 * (lanes - 1), age < 2 ? step + 16 * age + 15 : 32);
    }
  }
}

export function initCoderTables(): void {
  fillTargets(TARGETS_3, 4, 4);
  fillTargets(TARGETS_4, 4, 5);
  fillTargets(TARGETS_8, 8, 5);
  fillTargets(TARGETS_16, 16, 5);
}

// The `take` functions are inlined where levels are read. All other syntax calls these.

// @registers
export function readFlag(cdf: usize): i32 {
  return takeFlag(cdf);
}

// @registers
export function readOfThree(cdf: usize): i32 {
  return takeOfFew(cdf, 3);
}

// @registers
export function readOfFour(cdf: usize): i32 {
  return takeOfFew(cdf, 4);
}

// @registers
export function readOfMany(cdf: usize, symbols: i32): i32 {
  return takeOfMany(cdf, symbols);
}

export function readSymbol(cdf: usize, symbols: i32): i32 {
  if (symbols > 4) return readOfMany(cdf, symbols);
  return symbols == 2 ? readFlag(cdf) : symbols == 3 ? readOfThree(cdf) : readOfFour(cdf);
}

/** A flag whose probability of being 1 is given, in 32768ths. */
export function readFixedFlag(probability: i32): i32 {
  return decideAt(boundOf(probability, 1));
}

// @registers
export function readLiteral(bits: i32): i32 {
  return takeBits(bits);
}

/** NS(n) */
export function readUniform(count: i32): i32 {
  const bits = floorLog2(count);
  const shortCodes = (2 << bits) - count;
  const value = readLiteral(bits);
  return value < shortCodes ? value : (value << 1) - shortCodes + readLiteral(1);
}
