// Tables 7-11 to 7-18.

/** Values of mb_type. Those of intra macroblocks count from the slice's first intra type. */
export enum MbType {
  Skipped = -1,
  IntraNxN = 0,
  Pcm = 25,
  QuartersOnFirstReference = 4,
  FirstIntraP = 5,
  QuartersB = 22,
  FirstIntraB = 23,
}

/** mb_type and sub_mb_type of B slices. */
export const DIRECT_TYPE = 0;

/** How a macroblock or a quarter is divided. Bit 0 halves the height, bit 1 the width. */
export enum Shape {
  Whole,
  Rows,
  Columns,
  Quarters,
}

/** For each mb_type of B slices, a hexadecimal digit each: its `Shape`, and the lists of its second and first part. */
// prettier-ignore
const TYPES_B = memory.data<u16>([
  0x000, 0x001, 0x002, 0x003, 0x111, 0x211, 0x122, 0x222, 0x121, 0x221, 0x112, 0x212,
  0x131, 0x231, 0x132, 0x232, 0x113, 0x213, 0x123, 0x223, 0x133, 0x233, 0x300,
]);

/** Likewise for sub_mb_type, whose parts all use the same lists. */
// prettier-ignore
const SUB_TYPES_B = memory.data<u16>([
  0x000, 0x001, 0x002, 0x003, 0x101, 0x201, 0x102, 0x202, 0x103, 0x203, 0x301, 0x302, 0x303,
]);

export const LAST_SUB_TYPE_P = 3;
export const LAST_SUB_TYPE_B = 12;

// @inline
export function describeType(type: i32, isB: bool): i32 {
  return isB ? i32(load<u16>(TYPES_B + type * 2)) : (min(type, Shape.Quarters) << 8) | 0x11;
}

// @inline
export function describeSubType(type: i32, isB: bool): i32 {
  return isB ? i32(load<u16>(SUB_TYPES_B + type * 2)) : (type << 8) | 1;
}

// @inline
export function shapeOf(description: i32): Shape {
  return description >> 8;
}

/** A bit for each list; none for direct prediction. */
// @inline
export function listsOf(description: i32, part: i32): i32 {
  return (description >> (4 * part)) & 3;
}
