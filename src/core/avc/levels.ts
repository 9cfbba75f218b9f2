// What both entropy codings do with the levels of a block: 8.5.6, 8.5.7 and 8.5.12.1 in one step.

/** ctxBlockCat. The eight chroma DC levels of 4:2:2 have a category of their own; 4:4:4 chroma uses those of luma. */
export enum Category {
  LumaDc,
  LumaAc,
  Luma4x4,
  ChromaDc,
  ChromaAc,
  ChromaDc422,
  Luma8x8,
}

/** maxNumCoeff */
const LENGTHS = memory.data<u8>([16, 15, 16, 4, 15, 8, 64]);

// @inline
export function lengthOf(category: Category): i32 {
  return load<u8>(LENGTHS + category);
}

/** How the levels being parsed are scaled. */
export class Scaling {
  /** The `LevelTable` entry of the block's first level. */
  static entries: usize = 0;
  /** qP / 6 */
  static shift: i32 = 0;
}

/** Puts a level where its entry says, scaled. */
// @inline
export function placeLevel(block: usize, entry: u32, level: i32, shift: i32): void {
  if (!PARSE_ONLY) store<i32>(block + (entry & 0xffff), (level * (i32(entry >> 16) << shift) + 32) >> 6);
}
