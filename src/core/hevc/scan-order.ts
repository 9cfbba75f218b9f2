// 6.5.3 to 6.5.5: the scan orders, and the tables of residual coding that follow from them.

import { COEFFICIENT_SCANS, SCAN_INDICES, SCANS, SIG_CONTEXTS } from './memory-map';

/** scanIdx */
export enum Scan {
  Diagonal,
  Horizontal,
  Vertical,
}

/** Rows 0 to 3 of `sigContexts` are for the values of prevCsbf. */
export enum SigPattern {
  Block4x4 = 4,
  Single = 5,
}

/** A coefficient's position is x << POSITION_SHIFT | y. */
export const POSITION_SHIFT = 5;

// Table 9-50
const CTX_IDX_MAP = memory.data<u8>([0, 1, 4, 5, 2, 3, 4, 5, 6, 6, 8, 8, 7, 7, 8, 8]);

/** For each step of the scan of a square, y << 3 | x. */
// @inline
export function scanOf(scan: Scan, log2Size: i32): usize {
  return SCANS + (((scan << 2) + log2Size) << 6);
}

// @inline
export function scanIndexOf(scan: Scan, log2Size: i32, x: i32, y: i32): i32 {
  return load<u8>((((scan << 2) + log2Size) << 6) + (y << 3) + x, SCAN_INDICES);
}

/** For each step of the scan of a sub-block, the coefficient's position in it. */
// @inline
export function coefficientScan(scan: Scan): usize {
  return COEFFICIENT_SCANS + (scan << 4);
}

/** For each step of the scan of a sub-block, the distance in bytes of its sig_coeff_flag's context from the first. */
// @inline
export function sigContexts(scan: Scan, pattern: i32): usize {
  return SIG_CONTEXTS + (((scan << 3) + pattern) << 4);
}

export function initScanTables(): void {
  for (let scan = Scan.Diagonal; scan <= Scan.Vertical; scan++) {
    for (let log2Size = 0; log2Size < 4; log2Size++) initScan(scan, log2Size);
    for (let step = 0; step < 16; step++) {
      const place = i32(load<u8>(scanOf(scan, 2) + step));
      store<u8>(coefficientScan(scan) + step, ((place & 7) << POSITION_SHIFT) | (place >> 3));
      for (let pattern = 0; pattern <= SigPattern.Single; pattern++) {
        store<u8>(sigContexts(scan, pattern) + step, sigCtx(pattern, place & 7, place >> 3) << 3);
      }
    }
  }
}

function initScan(scan: Scan, log2Size: i32): void {
  const size = 1 << log2Size;
  const steps = scanOf(scan, log2Size);
  let step = 0;
  for (let line = 0; line < 2 * size; line++) {
    for (let along = 0; along < size; along++) {
      const x = scan == Scan.Vertical ? line : along;
      const y = scan == Scan.Diagonal ? line - along : scan == Scan.Horizontal ? line : along;
      if (x >= size || y < 0 || y >= size) continue;
      store<u8>(steps + step, (y << 3) | x);
      store<u8>(steps - SCANS + SCAN_INDICES + (y << 3) + x, step++);
    }
  }
}

/** 9.3.4.2.5, before the offsets for size and colour. */
function sigCtx(pattern: i32, x: i32, y: i32): i32 {
  if (pattern == SigPattern.Single) return 0;
  if (pattern == SigPattern.Block4x4) return load<u8>(CTX_IDX_MAP + (y << 2) + x);
  if (pattern == 0) return x + y == 0 ? 2 : x + y < 3 ? 1 : 0;
  return pattern == 3 ? 2 : max(0, 2 - (pattern == 1 ? y : x));
}
