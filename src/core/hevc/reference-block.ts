// 8.5.3.3.3: positions outside the reference picture take the nearest sample inside.

import { padBlockInto } from '../common/reference-block';
import { PADDED_REFERENCE } from './memory-map';
import { Thread } from './state';

/** Returns the padded copy, whose stride is `PADDED_STRIDE`. */
// @inline
export function padBlock<S>(
  plane: usize,
  stride: usize,
  planeWidth: i32,
  planeHeight: i32,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
): usize {
  padBlockInto<S>(Thread.scratch + PADDED_REFERENCE, plane, stride, planeWidth, planeHeight, x, y, width, height);
  return Thread.scratch + PADDED_REFERENCE;
}
