// The sample filtering process (AV1 7.14.6, VP9 8.8.2.3), for one line across an edge. Sample 0 is q0, and -1 is p0.

import { clip3 } from '../../../common/math';
import { bitDepth, loadSample, roundShift, storeSample } from '../../samples';
import { Taps } from '../edge';

const RESULTS = memory.data(14 * 4, 4);

class Line {
  static at: usize = 0;
  static step: usize = 0;
}

function sample(i: i32): i32 {
  return loadSample(Line.at + i * Line.step);
}

/** The larger difference between samples `i` and `j` of one side. */
function difference(i: i32, j: i32): i32 {
  return max(abs(sample(i) - sample(j)), abs(sample(-1 - i) - sample(-1 - j)));
}

function isFlat(count: i32): bool {
  for (let i = 1; i < count; i++) if (difference(i, 0) > 1 << (bitDepth() - 8)) return false;
  return true;
}

function clampSigned(value: i32): i32 {
  return clip3(-(1 << (bitDepth() - 1)), (1 << (bitDepth() - 1)) - 1, value);
}

function move(i: i32, by: i32): void {
  storeSample(Line.at + i * Line.step, clip3(0, (1 << bitDepth()) - 1, sample(i) + by));
}

function narrowFilter(hasHighVariance: bool): void {
  const outer = hasHighVariance ? clampSigned(sample(-2) - sample(1)) : 0;
  const filter = clampSigned(outer + 3 * (sample(0) - sample(-1)));
  const filter1 = clampSigned(filter + 4) >> 3;
  move(0, -filter1);
  move(-1, clampSigned(filter + 3) >> 3);
  if (hasHighVariance) return;
  move(1, -roundShift(filter1, 1));
  move(-2, roundShift(filter1, 1));
}

/** Changes `n` samples of each side. The taps up to `n2` from the middle count twice. */
function wideFilter(n: i32, n2: i32, log2Size: i32): void {
  for (let i = -n; i < n; i++) {
    let sum = 0;
    for (let j = -n; j <= n; j++) sum += sample(clip3(-(n + 1), n, i + j)) * (abs(j) <= n2 ? 2 : 1);
    store<i32>(RESULTS + 4 * (i + n), roundShift(sum, log2Size));
  }
  for (let i = -n; i < n; i++) storeSample(Line.at + i * Line.step, load<i32>(RESULTS + 4 * (i + n)));
}

/** `size` is 4, 8 or 16. */
export function filterLine(taps: Taps, at: usize, step: usize, size: i32, level: i32, sharpness: i32): void {
  if (!level) return;
  Line.at = at;
  Line.step = step;
  const shifted = level >> (sharpness > 4 ? 2 : sharpness > 0 ? 1 : 0);
  const limit = sharpness > 0 ? clip3(1, 9 - sharpness, shifted) : max(1, shifted);
  const blimit = 2 * (level + 2) + limit;
  const extraBits = bitDepth() - 8;

  const tested = taps == Taps.Vp9 ? 4 : size == 4 ? 2 : taps == Taps.Av1Chroma ? 3 : 4;
  for (let i = 1; i < tested; i++) if (difference(i, i - 1) > limit << extraBits) return;
  if (2 * abs(sample(-1) - sample(0)) + abs(sample(-2) - sample(1)) / 2 > blimit << extraBits) return;

  if (size == 4 || !isFlat(tested)) narrowFilter(difference(1, 0) > (level >> 4) << extraBits);
  else if (taps == Taps.Av1Chroma) wideFilter(2, 1, 3);
  else if (size == 16 && taps == Taps.Vp9 && isFlat(8)) wideFilter(7, 0, 4);
  else if (size == 16 && taps == Taps.Av1Luma && isFlat(7)) wideFilter(6, 1, 4);
  else wideFilter(3, 0, 3);
}
