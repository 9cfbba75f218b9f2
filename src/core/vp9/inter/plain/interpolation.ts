// 8.5.2.4, and the average of 8.5.2, as the specification has them.

import { clip3 } from '../../../common/math';
import { largestSample, loadSample, roundShift, SAMPLE_SHIFT, storeSample } from '../../../superblock/samples';
import { subpelFilters } from '../filter-tables';

function tapOf(filter: i32, offset: i32, t: i32): i32 {
  return load<i16>(subpelFilters() + 16 * ((filter & ~15) + ((filter + offset) & 15)) + 2 * t);
}

/** The arguments are those of `interpolateScaled`, for any width and with one stride. */
export function interpolatePlainly(
  to: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  xStep: i32,
  yStep: i32,
  isSecond: bool,
): void {
  for (let r = 0; r < height; r++) {
    for (let c = 0; c < width; c++) {
      const corner =
        from + (((yFilter & 15) + yStep * r) >> 4) * stride + ((((xFilter & 15) + xStep * c) >> 4) << SAMPLE_SHIFT);
      let down = 0;
      for (let row = 0; row < 8; row++) {
        let across = 0;
        for (let t = 0; t < 8; t++)
          across += tapOf(xFilter, xStep * c, t) * loadSample(corner + row * stride + (t << SAMPLE_SHIFT));
        down += tapOf(yFilter, yStep * r, row) * clip3(0, largestSample(), roundShift(across, 7));
      }
      const at = to + r * stride + (c << SAMPLE_SHIFT);
      const sample = clip3(0, largestSample(), roundShift(down, 7));
      storeSample(at, isSecond ? roundShift(loadSample(at) + sample, 1) : sample);
    }
  }
}
