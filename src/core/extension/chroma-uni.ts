// "Chroma from one list": bandwidth=chroma-uni.

import { PartTool } from '../../blocks/layout';
import { listMotion } from '../hevc/motion';
import { job } from '../hevc/state';

/** Whether a bi-predicted part of this size in luma samples predicts chroma from list 0 alone. */
// @inline
export function isChromaUni(width: i32, height: i32): bool {
  return width <= job().ChromaUniWidth && height <= job().ChromaUniHeight;
}

/** `PartTool.ChromaUni` if it applies to a part, or else 0. */
export function chromaToolsOf(width: i32, height: i32, record: usize): i32 {
  const isBi = listMotion(record, 0) != 0 && listMotion(record, 1) != 0;
  return isBi && job().chromaFormat != 0 && isChromaUni(width, height) ? PartTool.ChromaUni : 0;
}
