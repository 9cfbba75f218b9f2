// @inline
export function clip3(low: i32, high: i32, value: i32): i32 {
  return min(max(value, low), high);
}

/** The lowest set bit. */
// @inline
export function lowBit(value: i32): i32 {
  return value & -value;
}

// @inline
export function floorLog2(value: i32): i32 {
  return 31 - clz(value);
}
