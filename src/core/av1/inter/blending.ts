// Blends two predictions of the area into the frame, by `Mask`: 7.11.3.10 and 7.11.3.14.

import { zipHigh16, zipLow16 } from '../../common/simd';
import { loadLanes, loadTwoFours, multiplyRounded, storeLanes, storeTwoFoursClipped } from '../../superblock/lanes';
import { Thread } from '../state';
import { Area, isNarrow, passCount, spreadNarrow } from './area';
import { FIRST_KEPT, NARROW_SAMPLES, PLANE_GAP, SECOND_KEPT, UNBLENDED, UNBLENDED_STRIDE } from './layout';
import { Mask } from './masks';
import { BIAS, emitRows, KEPT_STRIDE, keptBits, Round, sinkConstant, STRIP_BYTES } from './sinks';
import { narrowSums } from './varying-filters';

/** The mask weighs the first of the two kept predictions. */
export function blendKept(): void {
  const kept = Thread.scratch + FIRST_KEPT;
  if (isNarrow()) {
    blendKeptPlane(Thread.scratch + NARROW_SAMPLES, KEPT_STRIDE, kept);
    spreadNarrow(Area.target, Area.stride, Area.gap);
    return;
  }
  for (let pass = 0; pass < passCount(); pass++)
    blendKeptPlane(Area.target + pass * Area.gap, Area.stride, kept + pass * PLANE_GAP);
}

// @inline
function weighedRow(kept: usize, mask: usize, whole: v128, offset: v128): v128 {
  const first = v128.load(kept);
  const second = v128.load(kept, SECOND_KEPT - FIRST_KEPT);
  const weights = v128.load8x8_u(mask);
  const rest = i16x8.sub(whole, weights);
  const low = i32x4.dot_i16x8_s(zipLow16(first, second), zipLow16(weights, rest));
  const high = i32x4.dot_i16x8_s(zipHigh16(first, second), zipHigh16(weights, rest));
  return narrowSums(low, high, offset, 6 + keptBits());
}

function blendKeptPlane(to: usize, stride: usize, kept: usize): void {
  const whole = i16x8.splat(64);
  const offset = i32x4.splat((BIAS << 6) + (32 << keptBits()));
  const constant = sinkConstant<Round>();
  const maskStride = Mask.stride;
  for (let x = 0; x < Area.width; x += 8, to += STRIP_BYTES) {
    const end = kept + Area.height * KEPT_STRIDE;
    let target = to;
    let mask = Mask.at + x;
    do {
      const upper = weighedRow(kept, mask, whole, offset);
      const lower = weighedRow(kept + KEPT_STRIDE, mask + maskStride, whole, offset);
      emitRows<Round>(target, stride, kept, upper, lower, constant);
      target += 2 * stride;
      mask += 2 * maskStride;
    } while ((kept += 2 * KEPT_STRIDE) < end);
  }
}

/** A weight of 64 only fits the multiplication with a minus sign, which `scale` brings. */
// @inline
function mixed(present: v128, other: v128, weights: v128, scale: v128): v128 {
  return i16x8.add(other, multiplyRounded(i16x8.sub(other, present), i16x8.mul(weights, scale)));
}

/** The mask weighs what the frame has, against `UNBLENDED`. A narrow area is blended four samples wide. */
export function blendSamples(): void {
  const from = Thread.scratch + UNBLENDED;
  if (isNarrow()) blendNarrow(Area.target, from);
  else {
    blendPlane(Area.target, from);
    if (Area.isChroma) blendPlane(Area.target + Area.gap, from + PLANE_GAP);
  }
}

function blendPlane(to: usize, from: usize): void {
  const scale = i16x8.splat(-512);
  const stride = Area.stride;
  const maskStride = Mask.stride;
  for (let x = 0; x < Area.width; x += 8, to += STRIP_BYTES, from += STRIP_BYTES) {
    const end = from + Area.height * UNBLENDED_STRIDE;
    let target = to;
    let source = from;
    let mask = Mask.at + x;
    do {
      storeLanes(target, mixed(loadLanes(target), loadLanes(source), v128.load8x8_u(mask), scale), false);
      target += stride;
      mask += maskStride;
    } while ((source += UNBLENDED_STRIDE) < end);
  }
}

function blendNarrow(to: usize, from: usize): void {
  const scale = i16x8.splat(-512);
  const gap = Area.gap;
  const end = from + Area.height * UNBLENDED_STRIDE;
  let mask = Mask.at;
  do {
    const weights = i16x8.extend_low_i8x16_u(v128.load32_splat(mask));
    storeTwoFoursClipped(
      to,
      to + gap,
      mixed(loadTwoFours(to, to + gap), loadTwoFours(from, from + PLANE_GAP), weights, scale),
    );
    to += Area.stride;
    mask += Mask.stride;
  } while ((from += UNBLENDED_STRIDE) < end);
}
