// Blocks note their edges in maps, and the filters follow those.
//
// A map has a line of 16 entries for each place where edges of one direction can be, four samples apart. An entry is a
// byte for four samples along the edge: the filter's level, and above that its length. Luma has one map for each direction
// of a 64x64 unit. A line of chroma has eight entries of each plane, in pairs that take turns, so without subsampling
// it takes a second map.

import { SAMPLE_SHIFT } from '../samples';
import { filterEdge, Lanes, Taps } from './edge';

export const LINE_BYTES: usize = 16;
const LUMA_MAP_BYTES: usize = 256;
/** An entry's length is this for a transform of 4 samples, twice this for 8, and three times for more. */
export const LENGTH_STEP: i32 = 64;

const LUMA_PLACES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);
const CHROMA_PLACES = memory.data<u8>([0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7], 16);

/** All chroma maps of one direction. `subsampling` is the sum of both. */
// @inline
function chromaMapsBytes(subsampling: i32): usize {
  return (2 * LUMA_MAP_BYTES) >> subsampling;
}

/** A unit's maps: luma's vertical and horizontal edges, then chroma's. */
// @inline
export function unitBytes(subsampling: i32): usize {
  return 2 * (LUMA_MAP_BYTES + chromaMapsBytes(subsampling));
}

// @inline
export function lumaMap(unit: usize, isVertical: bool): usize {
  return unit + (isVertical ? 0 : LUMA_MAP_BYTES);
}

// @inline
export function chromaMaps(unit: usize, isVertical: bool, subsampling: i32): usize {
  return unit + 2 * LUMA_MAP_BYTES + (isVertical ? 0 : chromaMapsBytes(subsampling));
}

/** `bytes` is a multiple of 64. */
// @inline
export function clearMaps(at: usize, bytes: usize): void {
  const zero = i32x4.splat(0);
  for (const end = at + bytes; at < end; at += 64) {
    v128.store(at, zero);
    v128.store(at, zero, 16);
    v128.store(at, zero, 32);
    v128.store(at, zero, 48);
  }
}

/** The entries of a line from place `first` on, which may be negative. `count` is 1 to 127. */
// @inline
export function span(isChroma: bool, first: i32, count: i32): v128 {
  const places = i8x16.sub(v128.load(isChroma ? CHROMA_PLACES : LUMA_PLACES), i8x16.splat(i8(first)));
  return i8x16.le_u(places, i8x16.splat(i8(count - 1)));
}

/** Adds entries to the lines from `line` to before `end`, `spacing` apart. There is at least one. */
// @inline
export function markLines(map: usize, line: i32, end: i32, spacing: i32, entries: v128): void {
  do {
    const at = map + line * LINE_BYTES;
    v128.store(at, v128.or(v128.load(at), entries));
    line += spacing;
  } while (line < end);
}

// @inline
function idleGroups(at: usize): v128 {
  return i32x4.eq(v128.load(at), i32x4.splat(0));
}

// @inline
function groupsOfFourLines(map: usize, line: i32): u64 {
  const at = map + line * LINE_BYTES;
  const upper = i16x8.narrow_i32x4_s(idleGroups(at), idleGroups(at + LINE_BYTES));
  const lower = i16x8.narrow_i32x4_s(idleGroups(at + 2 * LINE_BYTES), idleGroups(at + 3 * LINE_BYTES));
  return u64(i8x16.bitmask(i8x16.narrow_i16x8_s(upper, lower)) ^ 0xffff) << u64(4 * line);
}

/** A bit for every four entries that are not all 0, in the first `lines` lines of a map. */
// @inline
export function groupsOf(map: usize, lines: i32): u64 {
  let groups = groupsOfFourLines(map, 0) | groupsOfFourLines(map, 4);
  if (lines > 8) groups |= groupsOfFourLines(map, 8) | groupsOfFourLines(map, 12);
  return groups & (u64.MAX_VALUE >> u64(64 - 4 * lines));
}

/**
 * Filters the `groups` of a map, line by line. `first` is the map's first sample. `second` is that of the second chroma
 * plane, or 0 for luma.
 */
// @inline
export function filterGroups(
  taps: Taps,
  lanes: Lanes,
  map: usize,
  groups: u64,
  first: usize,
  second: usize,
  stride: usize,
): void {
  const across: usize = lanes == Lanes.Columns ? 4 << SAMPLE_SHIFT : 4 * stride;
  const eightAlong: usize = lanes == Lanes.Columns ? 8 * stride : 8 << SAMPLE_SHIFT;
  const along = second ? eightAlong : 2 * eightAlong;
  const apart = second ? second - first : eightAlong;
  for (; groups; groups &= groups - 1) {
    const group = usize(ctz(groups));
    let at = first + (group >> 2) * across + (group & 3) * along;
    let word = load<u32>(map + 4 * group);
    if (WIDE) {
      for (; word; word >>= 16, at += apart) {
        if (word & 0xffff) filterEdge(taps, lanes == Lanes.Columns ? lanes : Lanes.Row, word, at, 0, stride);
      }
    } else filterEdge(taps, lanes, word, at, at + apart, stride);
  }
}
