// 7.11.2.4. Rows are projected from the edge above. Columns are projected from the left edge alike, and transposed.

import { storeTransposed, zipHigh16, zipLow16 } from '../../common/simd';
import {
  clipLanes,
  loadLanes,
  loadTwoFours,
  multiplyRounded,
  storeLanes,
  storeTwoFoursClipped,
} from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import {
  aboveEdge,
  Available,
  cornerOf,
  EDGE_BYTES,
  edgeAt,
  extend,
  gatherAbove,
  gatherLeft,
  leftEdge,
  repeatedAt,
  workArea,
} from './edges';
import { slopes } from './tables';

export enum EdgeFilter {
  Off,
  /** filterType 0 and 1. */
  Sharp,
  Smooth,
}

const WORK_STRIDE: usize = 64 << SAMPLE_SHIFT;
/** The flattest direction passes the end of its edge by less than this. */
const OVERRUN = 32;
/** A vector that is loaded from here plus 2 * (8 - n) has ones in its first n lanes. */
const FIRST_LANES = memory.data<i16>([-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** 7.11.2.9 */
// @inline
function strengthOf(sides: i32, filter: EdgeFilter, delta: i32): i32 {
  if (filter == EdgeFilter.Off) return 0;
  if (filter == EdgeFilter.Smooth) {
    if (sides <= 8) return i32(delta >= 40) + i32(delta >= 64);
    if (sides <= 16) return i32(delta >= 20) + i32(delta >= 48);
    return sides > 24 || delta >= 4 ? 3 : 0;
  }
  if (sides <= 16) return i32(delta >= (sides <= 8 ? 56 : 40));
  if (sides <= 24) return i32(delta >= 8) + i32(delta >= 16) + i32(delta >= 32);
  return sides <= 32 ? 1 + i32(delta >= 4) + i32(delta >= 32) : 3;
}

/** 7.11.2.10, as 0 or 1. */
// @inline
function upsamplingOf(sides: i32, filter: EdgeFilter, delta: i32): i32 {
  return i32(filter != EdgeFilter.Off && delta < 40 && sides <= (filter == EdgeFilter.Smooth ? 8 : 16));
}

/**
 * Filters `count` samples of an edge (7.11.2.12) and returns where they then are. Upsampling (7.11.2.11) leaves the edge
 * alone, and puts the value that lies before each sample `EDGE_BYTES` after it.
 */
function prepare(edge: usize, count: i32, corner: i32, strength: i32, upsampling: i32): usize {
  store<i32>(edge - 4, corner * 0x10001);
  if (!(strength | upsampling)) return edge;
  v128.store(edge + 2 * count, repeatedAt(edge, count - 1));
  const outer = i16x8.splat(strength == 3 ? 2 : 0);
  const inner = i16x8.splat(strength == 2 ? 5 : 4);
  const middle = i16x8.splat(i16(10 - 2 * strength));
  const half = i16x8.splat(8);
  for (let at = edge - 4; at < edge - 4 + 2 * count; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at, 2);
    const c = v128.load(at, 4);
    const d = v128.load(at, 6);
    if (upsampling) {
      // An eighth of the outer taps' share is rounded down first, so that 12 bits fit.
      const near = i16x8.add(b, c);
      const share = i16x8.shr_s(i16x8.sub(near, i16x8.add(a, d)), 3);
      const doubled = i16x8.max_s(i16x8.add(near, share), i16x8.splat(0));
      v128.store(at, clipLanes(i16x8.avgr_u(doubled, i16x8.splat(0))), EDGE_BYTES + 4);
    } else {
      const sum = i16x8.add(i16x8.mul(i16x8.add(a, v128.load(at, 8)), outer), i16x8.mul(i16x8.add(b, d), inner));
      v128.store(at, i16x8.shr_u(i16x8.add(sum, i16x8.add(i16x8.mul(c, middle), half)), 4), EDGE_BYTES + 4);
    }
  }
  if (upsampling) return edge;
  store<u16>(edge + EDGE_BYTES - 2, corner);
  return edge + EDGE_BYTES;
}

/** Where the samples for a line start, if the first has this index in the edge, which may be upsampled. */
// @inline
function startOf(edge: usize, index: i32, upsampling: i32): usize {
  return edge + 2 * ((index + upsampling) >> upsampling) + (index & upsampling) * EDGE_BYTES;
}

// @inline
function between(first: usize, second: usize, weight: v128): v128 {
  const a = v128.load(first);
  return i16x8.add(a, multiplyRounded(i16x8.sub(v128.load(second), a), weight));
}

// @inline
function weightOf(position: i32): v128 {
  return i16x8.splat(i16((position & 62) << 9));
}

/** Each line lies `slope` 64ths of a sample further along the edge than the one before. */
function project(to: usize, stride: usize, length: i32, lines: i32, edge: usize, slope: i32, upsampling: i32): void {
  slope <<= upsampling;
  let position = slope;
  do {
    const first = startOf(edge, position >> 6, upsampling);
    const second = startOf(edge, (position >> 6) + 1, upsampling);
    const weight = weightOf(position);
    storeLanes(to, between(first, second, weight), length == 4);
    for (let x = 8; x < length; x += 8) {
      storeLanes(to + (x << SAMPLE_SHIFT), between(first + 2 * x, second + 2 * x, weight), false);
    }
    position += slope;
    to += stride;
  } while (--lines);
}

/** Projects backwards, into only that part of each row which meets the edge above. */
function projectOver(
  to: usize,
  stride: usize,
  width: i32,
  height: i32,
  edge: usize,
  slope: i32,
  upsampling: i32,
): void {
  for (let reach = slope; height && reach <= width << 6; height--, reach += slope, to += stride) {
    const position = -reach << upsampling;
    const first = startOf(edge, position >> 6, upsampling);
    const second = startOf(edge, (position >> 6) + 1, upsampling);
    const weight = weightOf(position);
    const start = (reach - 1) >> 6;
    let x = start & ~7;
    const isKept = v128.load(FIRST_LANES + 2 * (8 - (start & 7)));
    const at = to + (x << SAMPLE_SHIFT);
    storeLanes(at, v128.bitselect(loadLanes(at), between(first + 2 * x, second + 2 * x, weight), isKept), width == 4);
    for (x += 8; x < width; x += 8) {
      storeLanes(to + (x << SAMPLE_SHIFT), between(first + 2 * x, second + 2 * x, weight), false);
    }
  }
}

/** The work area has a line for each column. */
function transposeInto(at: usize, stride: usize, width: i32, height: i32): void {
  const side = width == 4 || height == 4 ? 4 : 8;
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      const from = workArea() + x * WORK_STRIDE + (y << SAMPLE_SHIFT);
      const to = at + y * stride + (x << SAMPLE_SHIFT);
      if (side == 4) transposeFour(to, stride, from);
      else if (WIDE) transposeEight<u16>(to, stride, from);
      else transposeEight<u8>(to, stride, from);
    }
  }
}

// @inline
function transposeFour(to: usize, stride: usize, from: usize): void {
  const c01 = loadTwoFours(from, from + WORK_STRIDE);
  const c23 = loadTwoFours(from + 2 * WORK_STRIDE, from + 3 * WORK_STRIDE);
  const even = zipLow16(c01, c23);
  const odd = zipHigh16(c01, c23);
  storeTwoFoursClipped(to, to + stride, zipLow16(even, odd));
  storeTwoFoursClipped(to + 2 * stride, to + 3 * stride, zipHigh16(even, odd));
}

// @inline
function transposeEight<S>(to: usize, stride: usize, from: usize): void {
  storeTransposed<S>(
    to,
    stride,
    loadLanes(from),
    loadLanes(from + WORK_STRIDE),
    loadLanes(from + 2 * WORK_STRIDE),
    loadLanes(from + 3 * WORK_STRIDE),
    loadLanes(from + 4 * WORK_STRIDE),
    loadLanes(from + 5 * WORK_STRIDE),
    loadLanes(from + 6 * WORK_STRIDE),
    loadLanes(from + 7 * WORK_STRIDE),
  );
}

// @inline
function slopeOf(angle: i32): i32 {
  return load<u16>(slopes() + 2 * angle);
}

/** For any angle but 90 and 180. */
export function predictDirectional(
  at: usize,
  stride: usize,
  width: i32,
  height: i32,
  angle: i32,
  filter: EdgeFilter,
): void {
  if (angle > 90 && angle < 180) {
    predictFromBothEdges(at, stride, width, height, angle, filter);
    return;
  }
  const sides = width + height;
  const isAbove = angle < 90;
  if (isAbove) gatherAbove(at, stride, sides);
  else gatherLeft(at, stride, sides);
  const delta = isAbove ? 90 - angle : angle - 180;
  const upsampling = upsamplingOf(sides, filter, delta);
  const strength = strengthOf(sides, filter, delta);
  const edge = prepare(isAbove ? aboveEdge() : leftEdge(), sides, cornerOf(at, stride), strength, upsampling);
  const slope = slopeOf(90 - delta);
  if (isAbove) {
    if (slope >= 64) extend(edge, sides, sides + OVERRUN);
    project(at, stride, width, height, edge, slope, upsampling);
  } else {
    project(workArea(), WORK_STRIDE, height, width, edge, slope, upsampling);
    transposeInto(at, stride, width, height);
  }
}

/** The filter stops where the frame does, which changes only the first sample beyond. */
// @inline
function prepareSide(edge: usize, count: i32, available: i32, corner: i32, strength: i32, upsampling: i32): usize {
  const prepared = prepare(edge, count, corner, strength, upsampling);
  if (available < count) store<u16>(prepared + 2 * available, edgeAt(edge, available));
  return prepared;
}

function predictFromBothEdges(at: usize, stride: usize, width: i32, height: i32, angle: i32, filter: EdgeFilter): void {
  gatherAbove(at, stride, width);
  gatherLeft(at, stride, height);
  const sides = width + height;
  let corner = cornerOf(at, stride);
  if (filter != EdgeFilter.Off && sides >= 24) {
    corner = (5 * (edgeAt(aboveEdge(), 0) + edgeAt(leftEdge(), 0)) + 6 * corner + 8) >> 4;
  }
  const aboveUpsampling = upsamplingOf(sides, filter, angle - 90);
  const aboveStrength = strengthOf(sides, filter, angle - 90);
  const above = prepareSide(aboveEdge(), width, Available.above, corner, aboveStrength, aboveUpsampling);
  const aboveSlope = slopeOf(180 - angle);
  const leftColumns = (height * aboveSlope - 1) >> 6;
  if (leftColumns) {
    const upsampling = upsamplingOf(sides, filter, 180 - angle);
    const strength = strengthOf(sides, filter, 180 - angle);
    const left = prepareSide(leftEdge(), height, Available.left, corner, strength, upsampling);
    const columns = min(width, (leftColumns + 7) & ~7);
    project(workArea(), WORK_STRIDE, height, columns, left, -slopeOf(angle - 90), upsampling);
    transposeInto(at, stride, columns, height);
  }
  projectOver(at, stride, width, height, above, aboveSlope, aboveUpsampling);
}
