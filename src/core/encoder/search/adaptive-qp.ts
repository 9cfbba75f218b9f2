// The `adaptive-qp` option: a finer quantizer for flat areas, where errors show, and a coarser one for busy areas.

import { job, sampleAddress, slice } from '../../hevc/state';
import { clip3 } from '../../common/math';
import { Current, encoding } from '../state';
import { groupLog2Size } from '../syntax/coding-unit';

/** QP steps for each doubling of the variance. */
const STRENGTH: f32 = 0.75;
const LARGEST_OFFSET = 8;

// @inline
function offsetAddress(x: i32, y: i32): usize {
  return encoding().qpOffsets + 4 * ((y >> 3) * (job().width >> 3) + (x >> 3));
}

/** Of 8x8 source samples, on the scale of 8 bits. */
function varianceAt(x: i32, y: i32): f32 {
  const picture = job();
  let line = sampleAddress(picture, 0, x, y) + Current.toSource;
  let sum: i64 = 0;
  let squares: i64 = 0;
  for (let row = 0; row < 8; row++, line += picture.lumaStride) {
    for (let column = 0; column < 8; column++) {
      const sample = picture.sampleShift ? i32(load<u16>(line + 2 * column)) : i32(load<u8>(line + column));
      sum += sample;
      squares += sample * sample;
    }
  }
  const divisor = 4096 << (2 * (picture.lumaDepth - 8));
  return f32(squares * 64 - sum * sum) / f32(divisor);
}

/** Gives each 8x8 block an offset. Their mean is 0. */
export function findQpOffsets(): void {
  let total: f64 = 0;
  for (let y = 0; y < job().height; y += 8) {
    for (let x = 0; x < job().width; x += 8) {
      const offset = STRENGTH * Mathf.log2(varianceAt(x, y) + 2);
      store<f32>(offsetAddress(x, y), offset);
      total += offset;
    }
  }
  const mean = f32(total / f64((job().width >> 3) * (job().height >> 3)));
  for (let at = offsetAddress(0, 0); at < offsetAddress(0, job().height); at += 4) store<f32>(at, load<f32>(at) - mean);
}

/** The QpY for a unit: that of its quantization group. */
export function qpFor(x: i32, y: i32, log2Size: i32): i32 {
  const picture = job();
  if (!encoding().qpOffsets) return slice().SliceQpY;
  const size = 1 << max(log2Size, groupLog2Size());
  let total: f32 = 0;
  let count: f32 = 0;
  for (let top = y & -size; top < min((y & -size) + size, picture.height); top += 8) {
    for (let left = x & -size; left < min((x & -size) + size, picture.width); left += 8, count++) {
      total += load<f32>(offsetAddress(left, top));
    }
  }
  const offset = clip3(-LARGEST_OFFSET, LARGEST_OFFSET, i32(nearest(total / count)));
  return clip3(-6 * (picture.lumaDepth - 8), 51, slice().SliceQpY + offset);
}
