// 9.3.4.3 in reverse: the arithmetic encoding engine, on the decoder's context variables.
//
// `low` holds the 9 bits that line up with the range, and above them `waiting` bits that are not yet a whole byte.
// A carry out of those goes into the bytes already written.

import { STATE_SHIFT } from '../../hevc/cabac';
import { CABAC_TRANSITIONS } from '../../hevc/memory-map';

export class Coder {
  static low: u64 = 0;
  static range: u32 = 0;
  static waiting: i32 = 0;
  static next: usize = 0;
}

const RANGE_BITS = 9;

export function startCoder(output: usize): void {
  Coder.low = 0;
  Coder.range = 510;
  Coder.waiting = 0;
  Coder.next = output;
}

/** A position that counts fractions of bits. */
export function bitPosition(): f64 {
  return f64(Coder.next) * 8 + f64(Coder.waiting) - f64(Mathf.log2(f32(Coder.range)));
}

function writeWholeBytes(): void {
  while (Coder.waiting >= 8) {
    Coder.waiting -= 8;
    const byte = Coder.low >> (Coder.waiting + RANGE_BITS);
    Coder.low -= byte << (Coder.waiting + RANGE_BITS);
    for (let at = Coder.next - 1, carry = u32(byte >> 8); carry; at--) {
      const sum = load<u8>(at) + carry;
      store<u8>(at, sum);
      carry = sum >> 8;
    }
    store<u8>(Coder.next++, byte);
  }
}

// @inline
function renormalize(range: u32): void {
  const shift = i32(clz(range)) - (32 - RANGE_BITS);
  Coder.range = range << shift;
  Coder.low <<= shift;
  Coder.waiting += shift;
  if (Coder.waiting >= 8) writeWholeBytes();
}

/** `address` is that of a context variable. */
export function encodeBin(address: usize, bin: i32): void {
  const variable = load<u64>(address);
  const state = (u32(variable) >> STATE_SHIFT) & 127;
  const lpsRange = u32(variable >> ((Coder.range >> 2) & 48)) & 511;
  const mpsRange = Coder.range - lpsRange;
  const isLps = (state ^ bin) & 1;
  Coder.low += mpsRange & -isLps;
  store<u64>(address, load<u64>((state << 4) + (isLps << 3), CABAC_TRANSITIONS));
  renormalize(select<u32>(lpsRange, mpsRange, isLps));
}

/** Up to 32 bins, the first at the top. */
export function encodeBypass(bins: u32, count: i32): void {
  Coder.low = (Coder.low << count) + u64(Coder.range) * bins;
  Coder.waiting += count;
  writeWholeBytes();
}

/** A terminating bin that is 0. */
export function encodeContinuation(): void {
  renormalize(Coder.range - 2);
}

/** A terminating bin that is 1, the stop bit and the zeros that fill its byte. */
export function finishCoder(): void {
  Coder.low += Coder.range - 2;
  renormalize(2);
  const stopBit: u64 = 1 << (RANGE_BITS - 2);
  const shift = 2 + (-(Coder.waiting + 2) & 7);
  Coder.low = ((Coder.low | stopBit) & ~(stopBit - 1)) << shift;
  Coder.waiting += shift;
  writeWholeBytes();
}
