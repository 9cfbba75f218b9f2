// 9.3.4.3 of HEVC, which the clauses here refer to, and 9.3.3.2 of H.264: the arithmetic decoding engine.
//
// `range` and `value` hold ivlCurrRange and ivlOffset in their top 9 bits. In `value` the bits read ahead follow, and
// then a single 1: once that marker has left the low half, 32 more bits fit.
//
// A context variable is four 16-bit fields, with rangeTabLps for each quarter of the range in their low 9 bits.
// Bits 9 to 15 hold valMps and pStateIdx. So no table lookup stands between one bin's range and the next.

/** The first of the tables that a core computes. */
export const CABAC_TRANSITIONS: usize = 1024;
export const CABAC_TABLES_END: usize = CABAC_TRANSITIONS + 128 * 16;

export class Cabac {
  static range: u64 = 0;
  static value: u64 = 0;
  static next: usize = 0;
  static end: usize = 0;
}

const WINDOW_SHIFT: u64 = 55;
export const STATE_SHIFT = 9;
/** How many bypass bins are always read ahead. */
export const PEEK_BITS = 23;
/** Reading stops this far past the end, which is beyond what an intact stream reads ahead. */
const OVERRUN_BYTES: usize = 12;

// Table 9-46
// prettier-ignore
const RANGE_TAB_LPS = memory.data<u8>([
  128, 176, 208, 240, 128, 167, 197, 227, 128, 158, 187, 216, 123, 150, 178, 205, 116, 142, 169, 195, 111, 135, 160, 185,
  105, 128, 152, 175, 100, 122, 144, 166, 95, 116, 137, 158, 90, 110, 130, 150, 85, 104, 123, 142, 81, 99, 117, 135,
  77, 94, 111, 128, 73, 89, 105, 122, 69, 85, 100, 116, 66, 80, 95, 110, 62, 76, 90, 104, 59, 72, 86, 99,
  56, 69, 81, 94, 53, 65, 77, 89, 51, 62, 73, 85, 48, 59, 69, 80, 46, 56, 66, 76, 43, 53, 63, 72,
  41, 50, 59, 69, 39, 48, 56, 65, 37, 45, 54, 62, 35, 43, 51, 59, 33, 41, 48, 56, 32, 39, 46, 53,
  30, 37, 43, 50, 29, 35, 41, 48, 27, 33, 39, 45, 26, 31, 37, 43, 24, 30, 35, 41, 23, 28, 33, 39,
  22, 27, 32, 37, 21, 26, 30, 35, 20, 24, 29, 33, 19, 23, 27, 31, 18, 22, 26, 30, 17, 21, 25, 28,
  16, 20, 23, 27, 15, 19, 22, 25, 14, 18, 21, 24, 14, 17, 20, 23, 13, 16, 19, 22, 12, 15, 18, 21,
  12, 14, 17, 20, 11, 14, 16, 19, 11, 13, 15, 18, 10, 12, 15, 17, 10, 12, 14, 16, 9, 11, 13, 15,
  9, 11, 12, 14, 8, 10, 12, 14, 8, 9, 11, 13, 7, 9, 11, 12, 7, 9, 10, 12, 7, 8, 10, 11,
  6, 8, 9, 11, 6, 7, 9, 10, 6, 7, 8, 9, 2, 2, 2, 2,
]);

// Table 9-47
// prettier-ignore
const TRANS_IDX_LPS = memory.data<u8>([
  0, 0, 1, 2, 2, 4, 4, 5, 6, 7, 8, 9, 9, 11, 11, 12, 13, 13, 15, 15, 16, 16, 18, 18, 19, 19, 21, 21, 22, 22, 23, 24,
  24, 25, 26, 26, 27, 27, 28, 29, 29, 30, 30, 30, 31, 32, 32, 33, 33, 33, 34, 34, 35, 35, 35, 36, 36, 36, 37, 37, 37, 38, 38, 63,
]);

export function contextVariable(pStateIdx: i32, valMps: i32): u64 {
  const ranges = i64x2.extract_lane(v128.load8x8_u(RANGE_TAB_LPS + pStateIdx * 4), 0);
  return ranges | (u64(pStateIdx * 2 + valMps) << STATE_SHIFT);
}

/** For each state, the context variable after the more and after the less probable symbol. */
export function initCabacTables(): void {
  for (let state = 0; state < 128; state++) {
    const pStateIdx = state >> 1;
    const valMps = state & 1;
    const afterLps = contextVariable(load<u8>(TRANS_IDX_LPS + pStateIdx), valMps ^ i32(pStateIdx == 0));
    store<u64>(CABAC_TRANSITIONS + state * 16, contextVariable(min(pStateIdx + 1, 62), valMps));
    store<u64>(CABAC_TRANSITIONS + state * 16, afterLps, 8);
  }
}

/** 9.3.2.5 */
export function startCabac(data: usize): void {
  Cabac.next = data;
  Cabac.range = u64(510) << WINDOW_SHIFT;
  Cabac.value = (u64(nextWord()) << 32) | (u64(1) << 31);
  keepValueInRange();
}

/** Only damage breaks this rule, and every bound on a decoded value rests on it. */
// @inline
function keepValueInRange(): void {
  if (Cabac.value >= Cabac.range) Cabac.value &= u64.MAX_VALUE >> 1;
}

// @inline
function nextWord(): u32 {
  const word = load<u32>(Cabac.next);
  Cabac.next = min(Cabac.next + 4, Cabac.end + OVERRUN_BYTES);
  return rotl<u32>(word & 0xff00ff00, 8) | rotr<u32>(word & 0x00ff00ff, 8);
}

// @inline
export function isFilled(): bool {
  return u32(Cabac.value) != 0;
}

// @inline
export function refill(): void {
  if (!isFilled()) {
    // The old marker is subtracted, and a new one follows the word.
    const fresh = (u64(nextWord()) << 1) - 0xffffffff;
    Cabac.value += fresh << (ctz(Cabac.value) - 32);
  }
}

/** The position of the next unread bit, counted from address `from`. */
// @inline
export function bitsReadSince(from: usize): i32 {
  return i32(Cabac.next - from) * 8 - (54 - i32(ctz(Cabac.value)));
}

/** Where the data goes on after a terminating bin. */
export function nextByteAfterCabac(): usize {
  return Cabac.next + ((bitsReadSince(Cabac.next) + 7) >> 3);
}

/** 9.3.4.3.2, without a branch on the outcome. */
// @inline
export function decodeBinAt(address: usize): i32 {
  const bin = takeBinAt(address);
  refill();
  return bin;
}

/** The same without the `refill`. A loop that stops for it while `isFilled` is false keeps its state in registers. */
// @inline
export function takeBinAt(address: usize): i32 {
  const variable = load<u64>(address);
  const lpsRange = (variable >> ((Cabac.range >> 57) & 48)) << WINDOW_SHIFT;
  const mpsRange = Cabac.range - lpsRange;
  const value = Cabac.value;
  // The marker makes the two unequal, so these are one test. Spelled alike, engines would share a slower result.
  const range = select<u64>(lpsRange, mpsRange, value > mpsRange);
  const rest = select<u64>(value, value - mpsRange, value < mpsRange);
  const isLps = i32(value >= mpsRange);
  const shift = clz(range);
  Cabac.range = range << shift;
  Cabac.value = rest << shift;
  const state = (u32(variable) >> STATE_SHIFT) & 127;
  store<u64>(address, load<u64>((state << 4) + (isLps << 3), CABAC_TRANSITIONS));
  return (state & 1) ^ isLps;
}

/**
 * The same with a branch, which is faster for a caller that branches on the bin anyway. It leaves the `refill` to the
 * caller, which may take up to three bins between two of those.
 */
// @inline
export function branchOnBinAt(address: usize): i32 {
  const variable = load<u64>(address);
  const lpsRange = (variable >> ((Cabac.range >> 57) & 48)) << WINDOW_SHIFT;
  const mpsRange = Cabac.range - lpsRange;
  const transitions = (u32(variable) >> (STATE_SHIFT - 4)) & (127 << 4);
  if (Cabac.value < mpsRange) {
    Cabac.range = mpsRange << clz(mpsRange);
    Cabac.value <<= clz(mpsRange);
    store<u64>(address, load<u64>(transitions, CABAC_TRANSITIONS));
    return transitions & 16;
  }
  Cabac.range = lpsRange << clz(lpsRange);
  Cabac.value = (Cabac.value - mpsRange) << clz(lpsRange);
  store<u64>(address, load<u64>(transitions, CABAC_TRANSITIONS + 8));
  return ~transitions & 16;
}

/** 9.3.4.3.4 */
// @inline
export function decodeBypass(): i32 {
  const half = Cabac.range >> 1;
  const bin = i32(Cabac.value >= half);
  Cabac.value = (Cabac.value - (half & -i64(bin))) << 1;
  refill();
  return bin;
}

/** The next `PEEK_BITS` bypass bins. Decoding them one by one is long division by the range. */
// @inline
export function peekBypass(): u32 {
  return u32(Cabac.value >> 32) / u32(Cabac.range >> WINDOW_SHIFT);
}

/** Consumes the first `count` of the peeked bins and returns them. */
// @inline
export function takeBypass(peeked: u32, count: i32): i32 {
  const bins = peeked >> (PEEK_BITS - count);
  Cabac.value = (Cabac.value << count) - u64(bins) * Cabac.range;
  refill();
  return bins;
}

/** Up to `PEEK_BITS` bins. */
// @inline
export function decodeBypassBits(count: i32): i32 {
  return takeBypass(peekBypass(), count);
}

/** Counts bypass bins that are 1, up to `limit`. */
// @inline
export function decodeBypassUnary(limit: i32): i32 {
  let count = 0;
  while (count < limit && decodeBypass()) count++;
  return count;
}

/** 9.3.3.5. No valid value needs more than 16 bits after the prefix. */
export function decodeExpGolomb(order: i32): i32 {
  const prefix = decodeBypassUnary(17);
  return (((1 << prefix) - 1) << order) + decodeBypassBits(prefix + order);
}

/** 9.3.4.3.6 */
// @inline
export function alignBypass(): void {
  Cabac.range = u64(256) << WINDOW_SHIFT;
  keepValueInRange();
}

/** 9.3.4.3.5 */
export function decodeTerminate(): bool {
  const range = Cabac.range - (u64(2) << WINDOW_SHIFT);
  if (Cabac.value >= range) return true;
  const shift = clz(range);
  Cabac.range = range << shift;
  Cabac.value <<= shift;
  refill();
  return false;
}
