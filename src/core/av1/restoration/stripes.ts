// 7.15 to 7.17, stripe by stripe.

import { clip3 } from '../../common/math';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { RestorationUnit } from '../records';
import { job, Pic, restorationOf, sampleAt, sampleIn, strideIn, strideOf, subYOf } from '../state';
import { Frame, RESTORATION_UNIT_BYTES, RestorationType } from '../structures';
import { applyCdef, cdefPlanes, saveForCdef } from './cdef';
import { initTapOffsets } from './cdef-filter';
import { initShifts } from './cdef-limits';
import { splatSample } from './lanes';
import { Pair, planeHeight, planeWidth, savedPair, savedStride, saveLinesAbove } from './lines';
import { WINDOW_BYTES, WINDOW_STRIDE, windowSources, windowStart } from './scratch';
import { applySelfGuided } from './self-guided';
import { upscaleLine } from './upscaling';
import { applyWiener } from './wiener';

export function initRestorationTables(): void {
  initShifts();
  initTapOffsets();
}

// @inline
function isUpscaled(): bool {
  return job().frame != job().target;
}

// @inline
function finalStride(plane: i32): usize {
  return strideIn(changetype<Frame>(job().frame), plane);
}

function finalLine(plane: i32, y: i32): usize {
  return sampleIn(changetype<Frame>(job().frame), plane, 0, y);
}

/** One of the two deblocked lines above or below a stripe, at its final width. */
function outerLine(plane: i32, deblocked: usize, pair: Pair, index: i32): usize {
  if (!isUpscaled()) return deblocked;
  const line = savedPair(plane, pair) + index * savedStride();
  upscaleLine(plane, line, deblocked);
  return line;
}

/** 7.17.6, for the lines from `top` - 3 on. The stripe ends above `bottom`. */
function listSources(plane: i32, stripe: i32, top: i32, bottom: i32): void {
  const sources = windowSources();
  const first = finalLine(plane, top);
  const stride = finalStride(plane);
  const height = bottom - top;
  for (let y = -3; y < ((height + 1) & ~1) + 3; y++) {
    store<usize>(sources + 4 * (y + 3), first + clip3(0, height - 1, y) * stride);
  }
  if (stripe) {
    const saved = savedPair(plane, Pair.StripeEnd + (~stripe & 1));
    const far = outerLine(plane, saved, Pair.UpscaledAbove, 0);
    store<usize>(sources, far);
    store<usize>(sources, far, 4);
    store<usize>(sources, outerLine(plane, saved + savedStride(), Pair.UpscaledAbove, 1), 8);
  }
  if (bottom < planeHeight(plane)) {
    const below = sources + 4 * (height + 3);
    const near = sampleAt(plane, 0, bottom);
    const far = outerLine(
      plane,
      bottom + 1 < planeHeight(plane) ? near + strideOf(plane) : near,
      Pair.UpscaledBelow,
      1,
    );
    store<usize>(below, outerLine(plane, near, Pair.UpscaledBelow, 0));
    store<usize>(below, far, 4);
    store<usize>(below, far, 8);
  }
}

/**
 * `start`, `bytes` and `lineBytes` measure the part and the plane. If the part to the left has just been restored,
 * `lastBytes` is its width, and only the window still has its samples.
 */
function fillWindow(start: usize, bytes: usize, lineBytes: usize, lastBytes: usize, lines: i32): void {
  const rest = lineBytes - start;
  let to = windowStart();
  for (let source = windowSources(); lines--; source += 4, to += WINDOW_STRIDE) {
    const from = load<usize>(source) + start;
    v128.store(to - 16, start ? v128.load((lastBytes ? to + lastBytes : from) - 16) : splatSample(from));
    let at: usize = 0;
    do {
      v128.store(to + at, v128.load(from + at));
      v128.store(to + at, v128.load(from + at, 16), 16);
      at += 32;
    } while (at < bytes);
    if (rest > at) v128.store(to + at, v128.load(from + at));
    if (rest < bytes + 16) v128.store(to + rest, splatSample(from + rest - (1 << SAMPLE_SHIFT)));
  }
}

/** 7.17.1 */
function restoreUnits(plane: i32, stripe: i32, top: i32, bottom: i32): void {
  const restoration = restorationOf(plane);
  const log2Size = restoration.log2Size;
  const unitRow = min(restoration.unitRows - 1, (64 * stripe) >> (subYOf(plane) + log2Size));
  const units = restoration.units + unitRow * restoration.unitCols * RESTORATION_UNIT_BYTES;
  const lineWidth = planeWidth(plane);
  const partWidth = min(1 << log2Size, WINDOW_BYTES >> SAMPLE_SHIFT);
  const height = (bottom - top + 1) & ~1;
  let hasSources = false;
  let lastBytes = 0;
  for (let x = 0; x < lineWidth; x += partWidth) {
    const unit = changetype<RestorationUnit>(
      units + min(restoration.unitCols - 1, x >> log2Size) * RESTORATION_UNIT_BYTES,
    );
    if (unit.type == RestorationType.None) {
      lastBytes = 0;
      continue;
    }
    if (!hasSources) listSources(plane, stripe, top, bottom);
    hasSources = true;
    const width = min(partWidth, lineWidth - x);
    fillWindow(x << SAMPLE_SHIFT, width << SAMPLE_SHIFT, lineWidth << SAMPLE_SHIFT, lastBytes, height + 6);
    lastBytes = width << SAMPLE_SHIFT;
    const to = finalLine(plane, top) + (x << SAMPLE_SHIFT);
    if (unit.type == RestorationType.Wiener) applyWiener(unit, to, finalStride(plane), width, height);
    else applySelfGuided(unit, to, finalStride(plane), width, height);
  }
}

/** Makes the luma lines from 64 * stripe - 8 up to 64 * stripe + 56 final in `Job.frame`. Stripes come in order. */
export function restoreStripe(stripe: i32): void {
  const end = 64 * stripe + 56;
  const withCdef = cdefPlanes();
  if (end < job().FrameHeight) {
    const pair = Pair.StripeEnd + (stripe & 1);
    for (let plane = 0; plane < job().NumPlanes; plane++) {
      if (restorationOf(plane).type) saveLinesAbove(plane, end, pair, 0, 4 * Pic.columns);
      else if ((withCdef >> plane) & 1) saveForCdef(plane, end, pair);
    }
  }
  if (withCdef) applyCdef(stripe, withCdef);
  for (let plane = 0; plane < job().NumPlanes; plane++) {
    const top = max(0, end - 64) >> subYOf(plane);
    const bottom = min(end >> subYOf(plane), planeHeight(plane));
    // Up to the end of the last block, since a later frame that conceals a loss copies and filters those lines too.
    const blocksBottom = min(end, 4 * Pic.rows) >> subYOf(plane);
    if (isUpscaled())
      for (let y = top; y < blocksBottom; y++) upscaleLine(plane, finalLine(plane, y), sampleAt(plane, 0, y));
    if (restorationOf(plane).type) restoreUnits(plane, stripe, top, bottom);
  }
}
