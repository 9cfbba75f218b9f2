// 8.5.15 and TransformBypassModeFlag: the levels are the residual.

import { clip3 } from '../math';
import { COEFFICIENTS } from './memory-map';
import { getSample, rightOf, setSample } from './samples';
import { Thread } from './state';

/** Along which the residual adds up. Numbered like the luma intra modes, of which all later ones mean `None`. */
export enum Direction {
  Vertical,
  Horizontal,
  None,
}

/** Adds and clears the coefficients of an area, which lie in blocks of `size` in raster order. */
export function addLossless(
  at: usize,
  stride: usize,
  width: i32,
  height: i32,
  size: i32,
  direction: Direction,
  largest: i32,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const block = (y / size) * (width / size) + x / size;
      const level = Thread.scratch + COEFFICIENTS + ((block * size + (x % size)) * size + (y % size)) * 4;
      const sample = rightOf(at + y * stride, x);
      let predictor = sample;
      if (direction == Direction.Vertical && y > 0) predictor -= stride;
      else if (direction == Direction.Horizontal && x > 0) predictor = rightOf(sample, -1);
      setSample(sample, clip3(0, largest, getSample(predictor) + load<i32>(level)));
      store<i32>(level, 0);
    }
  }
}
