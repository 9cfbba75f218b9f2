// The plain kernels follow the standard's formulas sample by sample. They decode the formats that the SIMD kernels do
// not, and are the twins that those are tested against.

import { clip3 } from '../../common/math';
import { Thread } from '../state';

/** The address `count` samples to the right. */
// @inline
export function rightOf(at: usize, count: i32): usize {
  return at + (count << Thread.sampleShift);
}

// @inline
export function getSample(at: usize): i32 {
  return Thread.sampleShift ? i32(load<u16>(at)) : i32(load<u8>(at));
}

// @inline
export function setSample(at: usize, value: i32): void {
  if (Thread.sampleShift) store<u16>(at, value);
  else store<u8>(at, value);
}

// @inline
export function setClipped(at: usize, value: i32, depth: i32): void {
  setSample(at, clip3(0, (1 << depth) - 1, value));
}
