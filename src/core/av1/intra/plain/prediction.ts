// 7.11.2, 7.11.4 and 7.11.5, a sample at a time, as the specification has them.

import { clip3 } from '../../../common/math';
import {
  bitDepth,
  largestSample,
  loadSample,
  roundShift,
  roundShiftSigned,
  SAMPLE_SHIFT,
  storeSample,
} from '../../../superblock/samples';
import { Mode } from '../../symbols';
import { EdgeFilter } from '../directional';
import { Available } from '../edges';
import { recursiveTaps, slopes, smoothWeights } from '../tables';

/** The block to predict. */
export class Area {
  static at: usize = 0;
  static stride: usize = 0;
  static w: i32 = 0;
  static h: i32 = 0;
}

const EDGES = memory.data(3 * 1024);
const ABOVE: usize = EDGES + 16;
const LEFT: usize = ABOVE + 1024;
const COPY: usize = LEFT + 1024;
const EDGE_KERNELS = memory.data<u8>([0, 4, 8, 4, 0, 0, 5, 6, 5, 0, 2, 4, 4, 4, 2]);

function get(edge: usize, index: i32): i32 {
  return load<i32>(edge + 4 * index);
}

function set(edge: usize, index: i32, value: i32): void {
  store<i32>(edge + 4 * index, value);
}

function sampleOf(x: i32, y: i32): i32 {
  return loadSample(Area.at + y * Area.stride + (x << SAMPLE_SHIFT));
}

function setSample(x: i32, y: i32, value: i32): void {
  storeSample(Area.at + y * Area.stride + (x << SAMPLE_SHIFT), clip3(0, largestSample(), value));
}

function gatherEdges(): void {
  const above = Available.above;
  const left = Available.left;
  const grey = 1 << (bitDepth() - 1);
  for (let i = 0; i < Area.w + Area.h; i++) {
    set(ABOVE, i, above ? sampleOf(min(i, above - 1), -1) : left ? sampleOf(-1, 0) : grey - 1);
    set(LEFT, i, left ? sampleOf(-1, min(i, left - 1)) : above ? sampleOf(0, -1) : grey + 1);
  }
  setCorner(above || left ? sampleOf(left ? -1 : 0, above ? -1 : 0) : grey);
}

function setCorner(value: i32): void {
  set(ABOVE, -1, value);
  set(LEFT, -1, value);
}

function average(): i32 {
  let sum = 0;
  let count = 0;
  if (Available.above) for (let j = 0; j < Area.w; j++, count++) sum += get(ABOVE, j);
  if (Available.left) for (let i = 0; i < Area.h; i++, count++) sum += get(LEFT, i);
  return count ? (sum + (count >> 1)) / count : 1 << (bitDepth() - 1);
}

function paeth(j: i32, i: i32): i32 {
  const base = get(ABOVE, j) + get(LEFT, i) - get(ABOVE, -1);
  const pLeft = abs(base - get(LEFT, i));
  const pTop = abs(base - get(ABOVE, j));
  const pTopLeft = abs(base - get(ABOVE, -1));
  if (pLeft <= pTop && pLeft <= pTopLeft) return get(LEFT, i);
  return get(ABOVE, pTop <= pTopLeft ? j : -1);
}

function smooth(j: i32, i: i32, mode: Mode): i32 {
  const weightX: i32 = load<u8>(smoothWeights() + Area.w - 4 + j);
  const weightY: i32 = load<u8>(smoothWeights() + Area.h - 4 + i);
  const vertical = weightY * get(ABOVE, j) + (256 - weightY) * get(LEFT, Area.h - 1);
  const horizontal = weightX * get(LEFT, i) + (256 - weightX) * get(ABOVE, Area.w - 1);
  if (mode == Mode.Smooth) return roundShift(vertical + horizontal, 9);
  return roundShift(mode == Mode.SmoothVertical ? vertical : horizontal, 8);
}

function strengthOf(filter: EdgeFilter, d: i32): i32 {
  const blkWh = Area.w + Area.h;
  if (filter == EdgeFilter.Sharp) {
    if (blkWh <= 8) return d >= 56 ? 1 : 0;
    if (blkWh <= 16) return d >= 40 ? 1 : 0;
    if (blkWh <= 24) return d >= 32 ? 3 : d >= 16 ? 2 : d >= 8 ? 1 : 0;
    if (blkWh <= 32) return d >= 32 ? 3 : d >= 4 ? 2 : 1;
    return 3;
  }
  if (blkWh <= 8) return d >= 64 ? 2 : d >= 40 ? 1 : 0;
  if (blkWh <= 16) return d >= 48 ? 2 : d >= 20 ? 1 : 0;
  return blkWh <= 24 && d < 4 ? 0 : 3;
}

function filterEdge(edge: usize, size: i32, strength: i32): void {
  if (strength == 0) return;
  for (let i = 0; i < size; i++) set(COPY, i, get(edge, i - 1));
  for (let i = 1; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < 5; j++) {
      sum += i32(load<u8>(EDGE_KERNELS + 5 * (strength - 1) + j)) * get(COPY, clip3(0, size - 1, i - 2 + j));
    }
    set(edge, i - 1, roundShift(sum, 4));
  }
}

/** Returns 1 if the edge is to be upsampled, and now is. */
function upsampleEdge(edge: usize, count: i32, filter: EdgeFilter, d: i32): i32 {
  const mostSides = filter == EdgeFilter.Sharp ? 16 : 8;
  if (d == 0 || d >= 40 || Area.w + Area.h > mostSides) return 0;
  for (let i = 0; i < count + 3; i++) set(COPY, i, get(edge, clip3(-1, count - 1, i - 2)));
  set(edge, -2, get(COPY, 0));
  for (let i = 0; i < count; i++) {
    const sum = 9 * (get(COPY, i + 1) + get(COPY, i + 2)) - get(COPY, i) - get(COPY, i + 3);
    set(edge, 2 * i - 1, clip3(0, largestSample(), roundShift(sum, 4)));
    set(edge, 2 * i, get(COPY, i + 2));
  }
  return 1;
}

/** `position` is in 64ths of a sample before upsampling. */
function interpolate(edge: usize, position: i32, upsampling: i32): i32 {
  const base = position >> (6 - upsampling);
  const maxBase = (Area.w + Area.h - 1) << upsampling;
  if (base >= maxBase) return get(edge, maxBase);
  const shift = ((position << upsampling) >> 1) & 31;
  return roundShift(get(edge, base) * (32 - shift) + get(edge, base + 1) * shift, 5);
}

function slopeOf(angle: i32): i32 {
  return load<u16>(slopes() + 2 * angle);
}

function predictDirectional(angle: i32, filter: EdgeFilter): void {
  const w = Area.w;
  const h = Area.h;
  let upsampleAbove = 0;
  let upsampleLeft = 0;
  if (filter != EdgeFilter.Off) {
    if (angle > 90 && angle < 180 && w + h >= 24) {
      setCorner(roundShift(5 * get(LEFT, 0) + 6 * get(ABOVE, -1) + 5 * get(ABOVE, 0), 4));
    }
    const moreAbove = angle < 90 ? h : 0;
    const moreLeft = angle > 180 ? w : 0;
    const aboveDelta = abs(angle - 90);
    const leftDelta = abs(angle - 180);
    if (Available.above) filterEdge(ABOVE, min(w, Available.above) + moreAbove + 1, strengthOf(filter, aboveDelta));
    if (Available.left) filterEdge(LEFT, min(h, Available.left) + moreLeft + 1, strengthOf(filter, leftDelta));
    upsampleAbove = upsampleEdge(ABOVE, w + moreAbove, filter, aboveDelta);
    upsampleLeft = upsampleEdge(LEFT, h + moreLeft, filter, leftDelta);
  }
  for (let i = 0; i < h; i++) {
    for (let j = 0; j < w; j++) {
      let value: i32;
      if (angle < 90) value = interpolate(ABOVE, (j << 6) + (i + 1) * slopeOf(angle), upsampleAbove);
      else if (angle > 180) value = interpolate(LEFT, (i << 6) + (j + 1) * slopeOf(270 - angle), upsampleLeft);
      else {
        const position = (j << 6) - (i + 1) * slopeOf(180 - angle);
        if (position >= -64) value = interpolate(ABOVE, position, upsampleAbove);
        else value = interpolate(LEFT, (i << 6) - (j + 1) * slopeOf(angle - 90), upsampleLeft);
      }
      setSample(j, i, value);
    }
  }
}

export function predictModePlain(mode: Mode, angle: i32, filter: EdgeFilter): void {
  gatherEdges();
  if (angle % 90) {
    predictDirectional(angle, filter);
    return;
  }
  const dc = average();
  for (let i = 0; i < Area.h; i++) {
    for (let j = 0; j < Area.w; j++) {
      if (mode == Mode.Dc) setSample(j, i, dc);
      else if (angle) setSample(j, i, angle == 90 ? get(ABOVE, j) : get(LEFT, i));
      else setSample(j, i, mode == Mode.Paeth ? paeth(j, i) : smooth(j, i, mode));
    }
  }
}

function neighbour(x: i32, y: i32): i32 {
  return y < 0 ? get(ABOVE, x) : x < 0 ? get(LEFT, y) : sampleOf(x, y);
}

export function predictRecursivelyPlain(mode: i32): void {
  gatherEdges();
  for (let y = 0; y < Area.h; y += 2) {
    for (let x = 0; x < Area.w; x += 4) {
      for (let output = 0; output < 8; output++) {
        let sum = 0;
        for (let i = 0; i < 7; i++) {
          const tap: i32 = load<i8>(recursiveTaps() + 64 * mode + 16 * ((i + 1) >> 1) + 2 * output + ((i + 1) & 1));
          sum += tap * (i < 5 ? neighbour(x + i - 1, y - 1) : neighbour(x - 1, y + i - 5));
        }
        setSample(x + (output & 3), y + (output >> 2), roundShiftSigned(sum, 4));
      }
    }
  }
}

export function predictFromPalettePlain(colors: usize, map: usize, mapStride: usize): void {
  for (let i = 0; i < Area.h; i++) {
    for (let j = 0; j < Area.w; j++) setSample(j, i, load<u16>(colors + 2 * load<u8>(map + i * mapStride + j)));
  }
}

function eighthsOfLuma(luma: usize, x: i32, y: i32, subX: i32, subY: i32): i32 {
  let sum = 0;
  for (let dy = 0; dy <= subY; dy++) {
    for (let dx = 0; dx <= subX; dx++) {
      sum += loadSample(luma + ((y << subY) + dy) * Area.stride + (((x << subX) + dx) << SAMPLE_SHIFT));
    }
  }
  return sum << (3 - subX - subY);
}

/** Luma has the same stride. */
export function predictFromLumaPlain(luma: usize, subX: i32, subY: i32, knownW: i32, knownH: i32, alpha: i32): void {
  predictModePlain(Mode.Dc, 0, EdgeFilter.Off);
  let sum = 0;
  for (let i = 0; i < Area.h; i++) {
    for (let j = 0; j < Area.w; j++) sum += eighthsOfLuma(luma, min(j, knownW - 1), min(i, knownH - 1), subX, subY);
  }
  const lumaAverage = roundShift(sum, ctz(Area.w * Area.h));
  for (let i = 0; i < Area.h; i++) {
    for (let j = 0; j < Area.w; j++) {
      const detail = eighthsOfLuma(luma, min(j, knownW - 1), min(i, knownH - 1), subX, subY) - lumaAverage;
      setSample(j, i, sampleOf(j, i) + roundShiftSigned(alpha * detail, 6));
    }
  }
}
