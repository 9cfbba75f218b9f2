// 8.5.1.2. A directional mode filters its edge into one line of samples, of which each row is a stretch.

import { storeLow32, storeLow64, sumOfWords, zipHigh16, zipHigh8, zipLow16, zipLow8 } from '../../common/simd';
import { clipLanes, loadLanes, storeLanes } from '../../superblock/lanes';
import { loadSample, SAMPLE_SHIFT, storeSample } from '../../superblock/samples';
import { INTRA_SCRATCH, RESIDUAL_SCRATCH } from '../memory-map';
import { Thread } from '../state';
import { Mode } from '../symbols';

export const SAMPLE: i32 = 1 << SAMPLE_SHIFT;
// Each of these has room for 128 samples before it and after it.
const CORNER: usize = INTRA_SCRATCH + 256;
const PAIRS: usize = CORNER + 512;
const TRIPLES: usize = PAIRS + 512;
const LINE: usize = TRIPLES + 512;
if (LINE + 256 > RESIDUAL_SCRATCH) ERROR('Intra prediction overruns its share of the scratch memory.');

/** The sample above and to the left. The row above follows it, and the left column runs backwards from it. */
// @inline
export function corner(): usize {
  return Thread.scratch + CORNER;
}

// @inline
export function splatSample(value: i32): v128 {
  return WIDE ? i16x8.splat(i16(value)) : i8x16.splat(i8(value));
}

// @inline
function storeRow(to: usize, bytes: i32, samples: v128): void {
  if (bytes == 4) storeLow32(to, samples);
  else if (bytes == 8) storeLow64(to, samples);
  else {
    v128.store(to, samples);
    if (bytes >= 32) v128.store(to, samples, 16);
    if (WIDE && bytes == 64) {
      v128.store(to, samples, 32);
      v128.store(to, samples, 48);
    }
  }
}

/** Copies `rows` stretches of `side` samples, each `step` bytes after the last. */
function copyRows(to: usize, stride: usize, side: i32, rows: i32, from: usize, step: i32): void {
  const bytes = side << SAMPLE_SHIFT;
  do {
    if (bytes == 4) store<u32>(to, load<u32>(from));
    else if (bytes == 8) store<u64>(to, load<u64>(from));
    else {
      v128.store(to, v128.load(from));
      if (bytes >= 32) v128.store(to, v128.load(from, 16), 16);
      if (WIDE && bytes == 64) {
        v128.store(to, v128.load(from, 32), 32);
        v128.store(to, v128.load(from, 48), 48);
      }
    }
    to += stride;
    from += step;
  } while (--rows);
}

export function fillSquare(to: usize, stride: usize, side: i32, value: i32): void {
  const samples = splatSample(value);
  const end = to + side * stride;
  do {
    storeRow(to, side << SAMPLE_SHIFT, samples);
    storeRow(to + stride, side << SAMPLE_SHIFT, samples);
  } while ((to += 2 * stride) < end);
}

export function sumOfSamples(from: usize, count: i32): i32 {
  let sums = loadLanes(from);
  if (count == 4) sums = i64x2.replace_lane(sums, 1, 0);
  for (let index = 8; index < count; index += 8) sums = i16x8.add(sums, loadLanes(from + index * SAMPLE));
  return sumOfWords(i32x4.extadd_pairwise_i16x8_s(sums));
}

// @inline
function average(a: v128, b: v128): v128 {
  return WIDE ? i16x8.avgr_u(a, b) : i8x16.avgr_u(a, b);
}

/** For `count` places of the edge from `first` on: the mean of each with the next, and its mean with both neighbours. */
function smoothEdge(first: i32, count: i32): void {
  const lowestBits = splatSample(1);
  let at = corner() + first * SAMPLE;
  const end = at + count * SAMPLE;
  do {
    const before = v128.load(at - SAMPLE),
      here = v128.load(at),
      after = v128.load(at + SAMPLE);
    // No lane borrows from the next, whatever its width.
    const outer = i16x8.sub(average(before, after), v128.and(v128.xor(before, after), lowestBits));
    v128.store(at + (PAIRS - CORNER), average(here, after));
    v128.store(at + (TRIPLES - CORNER), average(outer, here));
  } while ((at += 16) < end);
}

/** Takes `count` samples of each in turns. */
function interleave(to: usize, first: usize, second: usize, count: i32): void {
  for (let at = 0; at < count * SAMPLE; at += 16) {
    const a = v128.load(first + at),
      b = v128.load(second + at);
    v128.store(to + 2 * at, WIDE ? zipLow16(a, b) : zipLow8(a, b));
    v128.store(to + 2 * at, WIDE ? zipHigh16(a, b) : zipHigh8(a, b), 16);
  }
}

function predictTrueMotion(to: usize, stride: usize, side: i32): void {
  const edge = corner();
  const origin = i16x8.splat(i16(loadSample(edge)));
  for (let x = 0; x < side; x += 8) {
    const slope = i16x8.sub(loadLanes(edge + (1 + x) * SAMPLE), origin);
    let at = to + x * SAMPLE;
    for (let y = 1; y <= side; y++, at += stride) {
      const samples = i16x8.add(slope, i16x8.splat(i16(loadSample(edge - y * SAMPLE))));
      storeLanes(at, WIDE ? clipLanes(samples) : samples, side == 4);
    }
  }
}

/**
 * Any mode but `Dc`. `D45` and `D63` take twice `side` samples above. `D207` takes the left column in the place of the
 * row above, with its last sample repeated to that length.
 */
export function predictFromEdge(to: usize, stride: usize, side: i32, mode: Mode): void {
  const edge = corner();
  const pairs = Thread.scratch + PAIRS;
  const triples = Thread.scratch + TRIPLES;
  const line = Thread.scratch + LINE;
  switch (mode) {
    case Mode.Vertical:
      copyRows(to, stride, side, side, edge + SAMPLE, 0);
      break;
    case Mode.Horizontal:
      for (let y = 1; y <= side; y++, to += stride)
        storeRow(to, side * SAMPLE, splatSample(loadSample(edge - y * SAMPLE)));
      break;
    case Mode.D45:
      smoothEdge(2, 2 * side);
      storeSample(triples + 2 * side * SAMPLE, loadSample(edge + 2 * side * SAMPLE));
      copyRows(to, stride, side, side, triples + 2 * SAMPLE, SAMPLE);
      break;
    case Mode.D63:
      smoothEdge(1, side + (side >> 1));
      copyRows(to, 2 * stride, side, side >> 1, pairs + SAMPLE, SAMPLE);
      copyRows(to + stride, 2 * stride, side, side >> 1, triples + 2 * SAMPLE, SAMPLE);
      break;
    case Mode.D135:
      smoothEdge(-side, 2 * side);
      copyRows(to, stride, side, side, triples, -SAMPLE);
      break;
    case Mode.D117:
      smoothEdge(-side, 2 * side);
      for (let back = 1; back < side >> 1; back++) {
        storeSample(pairs - back * SAMPLE, loadSample(triples - (2 * back - 1) * SAMPLE));
        storeSample(line - back * SAMPLE, loadSample(triples - 2 * back * SAMPLE));
      }
      copyRows(line, 0, side, 1, triples, 0);
      copyRows(to, 2 * stride, side, side >> 1, pairs, -SAMPLE);
      copyRows(to + stride, 2 * stride, side, side >> 1, line, -SAMPLE);
      break;
    case Mode.D153:
      smoothEdge(-side, 2 * side);
      interleave(line - (2 * side - 2) * SAMPLE, pairs - side * SAMPLE, triples - (side - 1) * SAMPLE, side);
      copyRows(line + 2 * SAMPLE, 0, side, 1, triples + SAMPLE, 0);
      copyRows(to, stride, side, side, line, -2 * SAMPLE);
      break;
    case Mode.D207:
      smoothEdge(1, side + (side >> 1));
      interleave(line, pairs + SAMPLE, triples + 2 * SAMPLE, side + (side >> 1));
      copyRows(to, stride, side, side, line, 2 * SAMPLE);
      break;
    default:
      predictTrueMotion(to, stride, side);
  }
}
