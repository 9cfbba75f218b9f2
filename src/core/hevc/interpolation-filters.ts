// Tables 8-8 and 8-9, by fractional position.

// prettier-ignore
const LUMA_FILTERS = memory.data<i16>([
  0, 0, 0, 64, 0, 0, 0, 0, -1, 4, -10, 58, 17, -5, 1, 0, -1, 4, -11, 40, 40, -11, 4, -1, 0, 1, -5, 17, 58, -10, 4, -1,
]);

// prettier-ignore
const CHROMA_FILTERS = memory.data<i16>([
  0, 64, 0, 0, -2, 58, 10, -2, -4, 54, 16, -2, -6, 46, 28, -4, -4, 36, 36, -4, -4, 28, 46, -6, -2, 16, 54, -4, -2, 10, 58, -2,
]);

export const LUMA_TAPS = 8;
export const CHROMA_TAPS = 4;

/** The address of a filter's 16-bit weights. */
// @inline
export function filterOf(taps: i32, fraction: i32): usize {
  return (taps == LUMA_TAPS ? LUMA_FILTERS : CHROMA_FILTERS) + fraction * taps * 2;
}
