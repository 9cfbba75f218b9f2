// The deblocking kernels beside their plain twin, for tests. Each filters the first 16 samples of a map's first line.

import { Depth, SAMPLE_SHIFT } from '../samples';
import { Lanes, prepareFilters, Taps } from './edge';
import { filterGroups, LENGTH_STEP } from './maps';
import { filterLine } from './plain/edge';

const SCRATCH = memory.data(256, 16);

export function setDepth(bits: i32): void {
  Depth.bits = bits;
}

export function simd(
  taps: Taps,
  lanes: Lanes,
  map: usize,
  first: usize,
  second: usize,
  stride: usize,
  sharpness: i32,
): void {
  prepareFilters(SCRATCH, sharpness);
  filterGroups(taps, lanes, map, 1, first, second, stride);
}

export function plain(
  taps: Taps,
  lanes: Lanes,
  map: usize,
  first: usize,
  second: usize,
  stride: usize,
  sharpness: i32,
): void {
  const along: usize = lanes == Lanes.Columns ? stride : 1 << SAMPLE_SHIFT;
  const across: usize = lanes == Lanes.Columns ? 1 << SAMPLE_SHIFT : stride;
  for (let i = 0; i < 16; i++) {
    const at = second && i >= 8 ? second + (i - 8) * along : first + i * along;
    const entry = i32(load<u8>(map + (i >> 2)));
    filterLine(taps, at, across, 2 << (entry / LENGTH_STEP), entry % LENGTH_STEP, sharpness);
  }
}
