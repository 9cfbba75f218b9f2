// For a trace or a residual, the samples are also kept as they are after prediction and before deblocking.

import { copyBlock } from '../common/copy';
import { nextPlane } from './planes';
import { rightOf } from './samples';
import { job, Mb, Pic } from './state';

// @inline
export function keepsStages(): bool {
  return !PARSE_ONLY && job().predictionFrame != 0;
}

/** Copies samples of the current picture to the same place in `frame`. */
function keep(frame: usize, at: usize, stride: usize, width: i32, height: i32): void {
  const distance = frame - job().frame;
  if (width == 4 && !Pic.isWide)
    for (let y = 0; y < height; y++, at += stride) store<u32>(at + distance, load<u32>(at));
  else if (height) copyBlock(at + distance, stride, at, stride, rightOf(0, width), height);
}

export function keepPrediction(at: usize, stride: usize, width: i32, height: i32): void {
  keep(job().predictionFrame, at, stride, width, height);
}

export function keepMacroblock(frame: usize): void {
  if (PARSE_ONLY) return;
  do keep(frame, Mb.luma, Mb.lumaStride, 16, 16);
  while (nextPlane());
  keep(frame, Mb.cb, Mb.chromaStride, 8, Pic.chromaHeight);
  keep(frame, Mb.cb + Pic.cbToCr, Mb.chromaStride, 8, Pic.chromaHeight);
}
