// AssemblyScript. Each export runs one kernel of the encoder at the chosen depth.

import { sad, satd, ssd } from '../../../src/core/encoder/kernels/distortion';
import {
  initForwardTables,
  scanCoefficients,
  subtract,
  transformResidual,
} from '../../../src/core/encoder/kernels/forward-transform';
import { gatherBands, gatherEdges } from '../../../src/core/encoder/kernels/sao-statistics';
import { SCANNED } from '../../../src/core/encoder/memory-map';
import { dctBasis, DST_MATRIX, initDctTables } from '../../../src/core/hevc/dct-matrix';
import { initScanTables } from '../../../src/core/hevc/scan-order';
import { Thread } from '../../../src/core/hevc/state';

let isWide = false;

export function init(scratch: usize, depth: i32): void {
  isWide = depth > 8;
  Thread.scratch = scratch;
  initScanTables();
  initDctTables();
  initForwardTables();
}

export function runSad(a: usize, b: usize, stride: usize, width: i32, height: i32): u32 {
  return isWide ? sad<u16>(a, stride, b, stride, width, height) : sad<u8>(a, stride, b, stride, width, height);
}

export function runSsd(a: usize, b: usize, stride: usize, width: i32, height: i32): u32 {
  return isWide ? ssd<u16>(a, b, stride, width, height) : ssd<u8>(a, b, stride, width, height);
}

export function runSatd(a: usize, b: usize, stride: usize, width: i32, height: i32): u32 {
  return isWide ? satd<u16>(a, b, stride, width, height) : satd<u8>(a, b, stride, width, height);
}

/** Returns the squared error. */
export function runTransform(a: usize, b: usize, stride: usize, log2Size: i32, isDst: bool): u32 {
  const error = isWide ? subtract<u16>(a, b, stride, log2Size) : subtract<u8>(a, b, stride, log2Size);
  if (isWide) transformResidual<u16>(log2Size, isDst);
  else transformResidual<u8>(log2Size, isDst);
  return error;
}

export function runScan(log2Size: i32, scan: i32, threshold: i32): u64 {
  return scanCoefficients(log2Size, scan, threshold);
}

export function scanned(step: i32): i32 {
  return load<i16>(Thread.scratch + SCANNED + 2 * step);
}

/** From the decoder's matrices. */
export function weight(log2Size: i32, isDst: bool, k: i32, x: i32): i32 {
  return load<i8>((isDst ? DST_MATRIX + 4 * k : dctBasis(log2Size, k)) + x);
}

export function runEdges(to: usize, a: usize, b: usize, stride: usize, distance: usize, width: i32, height: i32): void {
  if (isWide) gatherEdges<u16>(to, a, b, stride, distance, width, height);
  else gatherEdges<u8>(to, a, b, stride, distance, width, height);
}

export function runBands(to: usize, a: usize, b: usize, stride: usize, width: i32, height: i32): void {
  if (isWide) gatherBands<u16>(to, a, b, stride, width, height);
  else gatherBands<u8>(to, a, b, stride, width, height);
}
