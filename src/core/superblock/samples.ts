// VP9 and AV1 have a build for 8 bits, and one with `WIDE` for 10 and 12 bits.

/** A count of samples shifts left by this to become bytes. */
export const SAMPLE_SHIFT: i32 = WIDE ? 1 : 0;

/** Of the frame that the thread works on. */
export class Depth {
  static bits: i32 = 8;
}

// @inline
export function bitDepth(): i32 {
  return WIDE ? Depth.bits : 8;
}

// @inline
export function largestSample(): i32 {
  return (1 << bitDepth()) - 1;
}

// @inline
export function loadSample(at: usize): i32 {
  return WIDE ? i32(load<u16>(at)) : i32(load<u8>(at));
}

// @inline
export function storeSample(at: usize, value: i32): void {
  if (WIDE) store<u16>(at, value);
  else store<u8>(at, value);
}

/** Round2 */
// @inline
export function roundShift(value: i32, shift: i32): i32 {
  return (value + ((1 << shift) >> 1)) >> shift;
}

/** Round2Signed */
// @inline
export function roundShiftSigned(value: i32, shift: i32): i32 {
  return value < 0 ? -roundShift(-value, shift) : roundShift(value, shift);
}
