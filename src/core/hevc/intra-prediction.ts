// 8.4.4.2: predicts one intra block.

import { gatherReferences, aboveLine } from './intra-references';
import { IntraMode } from './intra-tables';
import { predictAngular, predictDc, predictPlanar, smoothLine } from './kernels/intra';
import { INTRA_LINE_BYTES } from './memory-map';
import { filterBorder, interpolateLine, predictPlain, reference, smoothLinePlain } from './plain/intra';
import { keepSamples } from './stage-copies';
import { Cu, job, strideOf } from './state';

/** `at` is the block's address and (x, y) its luma position. */
// @inline
export function predictIntra(at: usize, x: i32, y: i32, log2Size: i32, cIdx: i32, mode: i32): void {
  if (PARSE_ONLY) return;
  if (job().sampleShift) predictBlock<u16>(at, x, y, log2Size, cIdx, mode);
  else predictBlock<u8>(at, x, y, log2Size, cIdx, mode);
  if (job().predictionFrame) keepSamples(job().predictionFrame, at, cIdx, 1 << log2Size, 1 << log2Size);
}

function predictBlock<S>(at: usize, x: i32, y: i32, log2Size: i32, cIdx: i32, mode: i32): void {
  gatherReferences<S>(at, x, y, 1 << log2Size, cIdx, mode);
  const above = needsSmoothing(log2Size, cIdx, mode) ? smoothReferences(1 << log2Size, cIdx) : aboveLine();
  predictFromLines<S>(at, above, log2Size, cIdx, mode);
}

/** `above` is the line of references above, smoothed or not. */
// @inline
export function predictFromLines<S>(at: usize, above: usize, log2Size: i32, cIdx: i32, mode: i32): void {
  const picture = job();
  const size = 1 << log2Size;
  const stride = strideOf(picture, cIdx);
  const left = above + INTRA_LINE_BYTES;
  const hasSoftBorder = cIdx == 0 && size < 32;

  if (!picture.usesSimd) predictPlain(at, stride, above, left, log2Size, mode, hasSoftBorder);
  else if (mode == IntraMode.Planar) predictPlanar<S>(at, stride, above, left, log2Size);
  else if (mode == IntraMode.Dc) predictDc<S>(at, stride, above, left, log2Size, hasSoftBorder);
  else predictAngular<S>(at, stride, above, left, size, mode);

  if (
    hasSoftBorder &&
    (mode & ~16) == IntraMode.Horizontal &&
    !(Cu.isLossless && picture.implicit_rdpcm_enabled_flag)
  ) {
    if (mode == IntraMode.Vertical) filterBorder(at, stride, above, left, size, picture.lumaDepth);
    else filterBorder(at, sizeof<S>(), left, above, size, picture.lumaDepth);
  }
}

/** 8.4.4.2.3 */
// @inline
export function needsSmoothing(log2Size: i32, cIdx: i32, mode: i32): bool {
  if (log2Size == 2 || (cIdx != 0 && job().chromaFormat != 3) || job().intra_smoothing_disabled_flag) return false;
  const minDistVerHor = min(abs(mode - IntraMode.Vertical), abs(mode - IntraMode.Horizontal));
  return mode != IntraMode.Dc && minDistVerHor > (log2Size == 3 ? 7 : 5 - log2Size);
}

// @inline
function isNearlyStraight(line: usize): bool {
  return abs(reference(line, -1) + reference(line, 63) - 2 * reference(line, 31)) < 1 << (job().lumaDepth - 5);
}

/** Returns the smoothed line above. */
export function smoothReferences(size: i32, cIdx: i32): usize {
  const above = aboveLine();
  const left = above + INTRA_LINE_BYTES;
  const smoothAbove = left + INTRA_LINE_BYTES;
  const smoothLeft = smoothAbove + INTRA_LINE_BYTES;
  const mayInterpolate = size == 32 && cIdx == 0 && job().strong_intra_smoothing_enabled_flag != 0;
  let corner = reference(above, -1);
  if (mayInterpolate && isNearlyStraight(above) && isNearlyStraight(left)) {
    interpolateLine(smoothAbove, above);
    interpolateLine(smoothLeft, left);
  } else {
    corner = (reference(left, 0) + 2 * corner + reference(above, 0) + 2) >> 2;
    if (job().usesSimd) {
      smoothLine(smoothAbove, above, 2 * size);
      smoothLine(smoothLeft, left, 2 * size);
    } else {
      smoothLinePlain(smoothAbove, above, 2 * size);
      smoothLinePlain(smoothLeft, left, 2 * size);
    }
  }
  store<u16>(smoothAbove - 2, corner);
  store<u16>(smoothLeft - 2, corner);
  return smoothAbove;
}
