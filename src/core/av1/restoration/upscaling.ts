// 7.16

import { copyVectors } from '../../common/copy';
import { loadLanes, sumPairs, sumQuads } from '../../superblock/lanes';
import { largestSample, SAMPLE_SHIFT } from '../../superblock/samples';
import { job, Pic, subXOf } from '../state';
import { splatSample, storeWordsClipped } from './lanes';
import { planeWidth, spareLines } from './lines';
import { held } from './scratch';
import { upscalingTaps } from './tables';

/** A position has 14 bits of fraction. `line` is the first tap of position 0. */
// @inline
function productsAt(line: usize, position: i32): v128 {
  const taps = v128.load(upscalingTaps() + 16 * ((position >> 8) & 63));
  return i32x4.dot_i16x8_s(loadLanes(line + ((position >> 14) << SAMPLE_SHIFT)), taps);
}

// @inline
function upscaleFour(line: usize, position: i32, step: i32, rounding: v128): v128 {
  const first = sumPairs(productsAt(line, position), productsAt(line, position + step));
  const second = sumPairs(productsAt(line, position + 2 * step), productsAt(line, position + 3 * step));
  return i32x4.shr_s(i32x4.add(sumQuads(first, second), rounding), 7);
}

export function upscaleLine(plane: i32, to: usize, from: usize): void {
  const narrow = (job().FrameWidth + subXOf(plane)) >> subXOf(plane);
  const width = planeWidth(plane);
  const step = ((narrow << 14) + width / 2) / width;
  const error = width * step - (narrow << 14);
  let position = ((width / 2 - ((width - narrow) << 13)) / width + 128 - error / 2) & 0x3fff;

  // The line ends with its last 8x8 luma block, not with the frame.
  const padded = spareLines();
  const bytes = ((4 * Pic.columns) >> subXOf(plane)) << SAMPLE_SHIFT;
  v128.store(padded - 16, splatSample(from));
  copyVectors(padded, from, bytes);
  v128.store(padded + bytes, splatSample(from + bytes - (1 << SAMPLE_SHIFT)));

  const line = padded - (4 << SAMPLE_SHIFT);
  const rounding = held(i32x4.splat(64));
  const largest = held(i16x8.splat(i16(largestSample())));
  for (let x = 0; x < width; x += 8, position += 8 * step) {
    const left = upscaleFour(line, position, step, rounding);
    const right = upscaleFour(line, position + 4 * step, step, rounding);
    storeWordsClipped(to + (x << SAMPLE_SHIFT), i16x8.narrow_i32x4_s(left, right), largest);
  }
}
