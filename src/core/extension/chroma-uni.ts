// "Chroma from one list": bandwidth=chroma-uni.

import { job } from '../hevc/state';

/** Whether a bi-predicted part of this size in luma samples predicts chroma from list 0 alone. */
// @inline
export function isChromaUni(width: i32, height: i32): bool {
  return width <= job().ChromaUniWidth && height <= job().ChromaUniHeight;
}
