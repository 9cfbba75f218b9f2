// A motion vector is two 16-bit halves, x below y.

// @inline
export function vectorOf(x: i32, y: i32): u32 {
  return (x & 0xffff) | (y << 16);
}

// @inline
export function mvX(vector: u32): i32 {
  return i32(i16(vector));
}

// @inline
export function mvY(vector: u32): i32 {
  return i32(vector) >> 16;
}

/** Each component wraps around at 16 bits. */
// @inline
export function addVectors(a: u32, b: u32): u32 {
  return ((a + b) & 0xffff) | ((a & 0xffff0000) + (b & 0xffff0000));
}
