// 8.5.1 as the specification has it, for a luma transform that is not at the top of a superblock below the first.

import { clip3 } from '../../../common/math';
import {
  bitDepth,
  largestSample,
  loadSample,
  roundShift,
  SAMPLE_SHIFT,
  storeSample,
} from '../../../superblock/samples';
import { Transform } from '../../records';
import { Pic, sampleAt } from '../../state';
import { Mode } from '../../symbols';

function aboveRow(transform: Transform, i: i32): i32 {
  const size = 4 << i32(transform.size);
  const x: i32 = transform.x;
  if (transform.y == 0) return (1 << (bitDepth() - 1)) - 1;
  if (x + i < 0) return (1 << (bitDepth() - 1)) + 1;
  const last = size == 4 && transform.hasRight ? 7 : size - 1;
  return loadSample(sampleAt(0, min(x + min(i, last), 8 * Pic.columns - 1), i32(transform.y) - 1));
}

function leftCol(transform: Transform, i: i32): i32 {
  if (transform.x == 0) return (1 << (bitDepth() - 1)) + 1;
  const last = (4 << i32(transform.size)) - 1;
  return loadSample(sampleAt(0, i32(transform.x) - 1, min(min(i, last) + transform.y, 8 * Pic.rows - 1)));
}

/** The row above from 0 on, the corner at -1, and the left column from -2 down. */
function edge(transform: Transform, i: i32): i32 {
  return i < -1 ? leftCol(transform, -2 - i) : aboveRow(transform, i);
}

function meanOfTwo(transform: Transform, first: i32): i32 {
  return roundShift(edge(transform, first) + edge(transform, first + 1), 1);
}

function meanOfThree(transform: Transform, middle: i32): i32 {
  return roundShift(edge(transform, middle - 1) + 2 * edge(transform, middle) + edge(transform, middle + 1), 2);
}

function mean(transform: Transform): i32 {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < 4 << i32(transform.size); i++) {
    if (transform.y) sum += aboveRow(transform, i);
    if (transform.x) sum += leftCol(transform, i);
    count += i32(transform.y > 0) + i32(transform.x > 0);
  }
  return count ? (sum + (count >> 1)) / count : 1 << (bitDepth() - 1);
}

function pred(transform: Transform, i: i32, j: i32): i32 {
  const size = 4 << i32(transform.size);
  switch (i32(transform.mode)) {
    case Mode.Vertical:
      return aboveRow(transform, j);
    case Mode.Horizontal:
      return leftCol(transform, i);
    case Mode.D45:
      return i + j + 2 < 2 * size ? meanOfThree(transform, i + j + 1) : aboveRow(transform, 2 * size - 1);
    case Mode.D135:
      return meanOfThree(transform, j - i - 1);
    case Mode.D117:
      if (i < 2) return i ? meanOfThree(transform, j - 1) : meanOfTwo(transform, j - 1);
      return j ? pred(transform, i - 2, j - 1) : meanOfThree(transform, -i);
    case Mode.D153:
      if (j < 2) return j ? meanOfThree(transform, -1 - i) : meanOfTwo(transform, -2 - i);
      return i ? pred(transform, i - 1, j - 2) : meanOfThree(transform, j - 2);
    case Mode.D207:
      return j & 1 ? meanOfThree(transform, -3 - i - (j >> 1)) : meanOfTwo(transform, -3 - i - (j >> 1));
    case Mode.D63:
      return i & 1 ? meanOfThree(transform, (i >> 1) + j + 1) : meanOfTwo(transform, (i >> 1) + j);
    case Mode.TrueMotion:
      return clip3(0, largestSample(), aboveRow(transform, j) + leftCol(transform, i) - aboveRow(transform, -1));
    default:
      return mean(transform);
  }
}

export function predictIntraPlainly(to: usize, stride: usize, transform: Transform): void {
  const size = 4 << i32(transform.size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) storeSample(to + i * stride + (j << SAMPLE_SHIFT), pred(transform, i, j));
}
