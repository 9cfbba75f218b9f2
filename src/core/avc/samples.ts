// Single samples of either width, for the stages that are too rare for kernels.

import { Pic } from './state';

// @inline
export function rightOf(at: usize, samples: i32): usize {
  return at + (samples << i32(Pic.isWide));
}

// @inline
export function getSample(at: usize): i32 {
  return Pic.isWide ? i32(load<u16>(at)) : i32(load<u8>(at));
}

// @inline
export function setSample(at: usize, value: i32): void {
  if (Pic.isWide) store<u16>(at, value);
  else store<u8>(at, value);
}
