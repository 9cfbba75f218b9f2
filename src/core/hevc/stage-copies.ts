// For a trace or a residual, the samples are also kept as they are after prediction and before loop filtering.

import { copyBlock } from '../common/copy';
import { getSample, rightOf, setSample } from './plain/samples';
import { job, planeCount, planeOf, sampleAddress, shiftXOf, shiftYOf, strideOf } from './state';

/** Copies samples of the current picture to the same place in `frame`. */
export function keepSamples(frame: usize, at: usize, cIdx: i32, width: i32, height: i32): void {
  const distance = planeOf(job(), frame, 0) - planeOf(job(), job().frame, 0);
  const stride = strideOf(job(), cIdx);
  if (!(width & 7)) return copyBlock(at + distance, stride, at, stride, rightOf(0, width), height);
  for (let y = 0; y < height; y++, at += stride) {
    for (let x = 0; x < width; x++) setSample(rightOf(at, x) + distance, getSample(rightOf(at, x)));
  }
}

/** The same for all planes of an area in luma samples. */
export function keepArea(frame: usize, x: i32, y: i32, width: i32, height: i32): void {
  if (PARSE_ONLY) return;
  const picture = job();
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) {
    const columns = min(width, picture.width - x) >> shiftXOf(picture, cIdx);
    const lines = min(height, picture.height - y) >> shiftYOf(picture, cIdx);
    keepSamples(frame, sampleAddress(picture, cIdx, x, y), cIdx, columns, lines);
  }
}
