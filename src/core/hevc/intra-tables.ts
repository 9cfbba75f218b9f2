/** Table 8-1. Modes 2 to 34 are directions, from below-left to above-right. */
export enum IntraMode {
  Planar = 0,
  Dc = 1,
  Horizontal = 10,
  /** From this mode on, the line above is the main reference. */
  Diagonal = 18,
  Vertical = 26,
  AboveRight = 34,
}

// Table 8-5
// prettier-ignore
const ANGLES = memory.data<i8>([
  0, 0, 32, 26, 21, 17, 13, 9, 5, 2, 0, -2, -5, -9, -13, -17, -21, -26, -32, -26, -21, -17, -13, -9, -5, -2, 0, 2, 5, 9, 13, 17, 21, 26, 32,
]);

// Table 8-6, from mode 11 to 25.
// prettier-ignore
const INVERSE_ANGLES = memory.data<i16>([
  -4096, -1638, -910, -630, -482, -390, -315, -256, -315, -390, -482, -630, -910, -1638, -4096,
]);

// @inline
export function intraPredAngle(mode: i32): i32 {
  return load<i8>(ANGLES + mode);
}

// @inline
export function invAngle(mode: i32): i32 {
  return load<i16>(INVERSE_ANGLES + (mode - 11) * 2);
}
