// 8.7.2.3 and 8.7.2.4: deblocking leaves the samples of a lossless macroblock as they are. That is too rare for the
// kernels to know of, so the samples are saved before an edge is filtered, and put back afterwards.

import { SAVED_SIDES } from './memory-map';
import { LOSSLESS } from './record';
import { getSample, rightOf, setSample } from './samples';
import { Pic, Thread } from './state';

/** How far a filter reaches from its edge. */
const REACH = 3;

/** As `qpsAcross` marks them. */
export const LOSSLESS_Q: u32 = LOSSLESS;
export const LOSSLESS_P: u32 = LOSSLESS << 1;

export function saveLosslessSides(at: usize, stride: usize, isVertical: bool, isChroma: bool, qps: u32): void {
  copySides(at, stride, isVertical, isChroma, qps, false);
}

export function restoreLosslessSides(at: usize, stride: usize, isVertical: bool, isChroma: bool, qps: u32): void {
  copySides(at, stride, isVertical, isChroma, qps, true);
}

/** Sixteen lines of luma, or eight of Cb and eight of Cr. */
function copySides(at: usize, stride: usize, isVertical: bool, isChroma: bool, qps: u32, isBack: bool): void {
  const across = isVertical ? rightOf(0, 1) : stride;
  const along = isVertical ? stride : rightOf(0, 1);
  let saved = Thread.scratch + SAVED_SIDES;
  for (let line = 0; line < 16; line++) {
    const q0 = isChroma ? at + (line >> 3) * Pic.cbToCr + (line & 7) * along : at + line * along;
    for (let step = qps & LOSSLESS_P ? -REACH : 0; step < (qps & LOSSLESS_Q ? REACH : 0); step++, saved += 2) {
      if (isBack) setSample(q0 + step * across, load<u16>(saved));
      else store<u16>(saved, getSample(q0 + step * across));
    }
  }
}
