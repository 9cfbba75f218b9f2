// 7.17.2 and the end of 7.17.3, down columns of eight samples. Each pass gives what it would add to a sample, rather
// than its result. Boxes are measured from one place to the left, so a column needs its own boxes and the next ones.

import { fillVectors } from '../../common/copy';
import { loadLanes, weave } from '../../superblock/lanes';
import { largestSample, SAMPLE_SHIFT } from '../../superblock/samples';
import { RestorationUnit } from '../records';
import { BOX_LINE_BYTES, evenWords, measureLargeBoxes, measureSmallBoxes } from './boxes';
import { storeWordsClipped } from './lanes';
import { columnBuffer, held, WINDOW_STRIDE, windowStart } from './scratch';
import { varianceScales } from './tables';

/** The weighted changes of the first pass: for each line, a vector for the even and one for the odd samples. */
// @inline
function firstChanges(): usize {
  return columnBuffer(4);
}

// @inline
function skipWord(own: v128, next: v128): v128 {
  return v128.shuffle<i16>(own, next, 1, 2, 3, 4, 5, 6, 7, 8);
}

// @inline
function skipTwoWords(own: v128, next: v128): v128 {
  return v128.shuffle<i16>(own, next, 2, 3, 4, 5, 6, 7, 8, 9);
}

/** F - 16 * sample, which has 16 bits, times the weight. `samples` has zeros in every other lane. */
// @inline
function changeOf(means: v128, smoothing: v128, samples: v128, shift: i32, weight: v128): v128 {
  return i32x4.dot_i16x8_s(i32x4.shr_s(i32x4.sub(means, i32x4.dot_i16x8_s(smoothing, samples)), shift), weight);
}

// @inline
function storeChanges(to: usize, from: usize, smoothing: v128, even: v128, odd: v128, shift: i32, weight: v128): void {
  const samples = loadLanes(from);
  const evenSamples = evenWords(samples);
  v128.store(to, changeOf(even, smoothing, evenSamples, shift, weight));
  v128.store(to, changeOf(odd, smoothing, v128.xor(samples, evenSamples), shift, weight), 16);
}

// @inline
function storeChanged(to: usize, samples: v128, even: v128, odd: v128, largest: v128): void {
  const doubled = weave(i32x4.shr_s(even, 10), i32x4.shl(odd, 6));
  storeWordsClipped(to, i16x8.add(samples, i16x8.sub(doubled, i16x8.shr_s(doubled, 1))), largest);
}

/** Boxes weigh 5, 6 and 5. An odd line takes its own, and an even line those above and below. */
function runFirstPass(own: usize, next: usize, from: usize, height: i32, w0: i32): void {
  const weight = held(i32x4.splat(w0 & 0xffff));
  let to = firstChanges();
  let lastSmoothing = i32x4.splat(0),
    lastEven = lastSmoothing,
    lastOdd = lastSmoothing;
  for (let y = -1; y < height; y += 2, own += BOX_LINE_BYTES, next += BOX_LINE_BYTES) {
    const left = v128.load(own);
    const following = v128.load(next);
    const middle = skipWord(left, following);
    const three = i16x8.add(i16x8.add(left, middle), skipTwoWords(left, following));
    const smoothing = i16x8.add(i16x8.add(three, middle), i16x8.shl(three, 2));
    const before = v128.load(own, 16);
    const atEven = v128.load(own, 32);
    const atOdd = skipTwoWords(before, v128.load(next, 16));
    const both = i32x4.add(atEven, atOdd);
    const threeEven = i32x4.add(both, before);
    const threeOdd = i32x4.add(both, skipTwoWords(atEven, v128.load(next, 32)));
    const even = i32x4.add(i32x4.add(threeEven, atEven), i32x4.shl(threeEven, 2));
    const odd = i32x4.add(i32x4.add(threeOdd, atOdd), i32x4.shl(threeOdd, 2));
    if (y > 0) {
      storeChanges(
        to,
        from,
        i16x8.add(smoothing, lastSmoothing),
        i32x4.add(even, lastEven),
        i32x4.add(odd, lastOdd),
        9,
        weight,
      );
      storeChanges(to + 32, from + WINDOW_STRIDE, smoothing, even, odd, 8, weight);
      to += 64;
      from += 2 * WINDOW_STRIDE;
    }
    lastSmoothing = smoothing;
    lastEven = even;
    lastOdd = odd;
  }
}

/** Boxes weigh 4, and 3 in the corners. This adds the changes of both passes to the samples. */
function runSecondPass(own: usize, next: usize, from: usize, height: i32, w2: i32, to: usize, stride: usize): void {
  const weight = held(i32x4.splat(w2 & 0xffff));
  const largest = held(i16x8.splat(i16(largestSample())));
  let changes = firstChanges();
  // The share of the line before as an outer line, and that of both lines before in the coming sum.
  let lastSmoothing = i32x4.splat(0),
    lastEven = lastSmoothing,
    lastOdd = lastSmoothing;
  let pairSmoothing = lastSmoothing,
    pairEven = lastSmoothing,
    pairOdd = lastSmoothing;
  for (let y = -2; y < height; y++, own += BOX_LINE_BYTES, next += BOX_LINE_BYTES) {
    const left = v128.load(own);
    const following = v128.load(next);
    const sides = i16x8.add(left, skipTwoWords(left, following));
    const inner = i16x8.shl(i16x8.add(sides, skipWord(left, following)), 2);
    const outer = i16x8.sub(inner, sides);
    const smoothing = i16x8.add(pairSmoothing, outer);
    pairSmoothing = i16x8.add(lastSmoothing, inner);
    lastSmoothing = outer;

    const before = v128.load(own, 16);
    const atEven = v128.load(own, 32);
    const atOdd = skipTwoWords(before, v128.load(next, 16));
    const evenSides = i32x4.add(before, atOdd);
    const evenInner = i32x4.shl(i32x4.add(evenSides, atEven), 2);
    const evenOuter = i32x4.sub(evenInner, evenSides);
    const even = i32x4.add(pairEven, evenOuter);
    pairEven = i32x4.add(lastEven, evenInner);
    lastEven = evenOuter;
    const oddSides = i32x4.add(atEven, skipTwoWords(atEven, v128.load(next, 32)));
    const oddInner = i32x4.shl(i32x4.add(oddSides, atOdd), 2);
    const oddOuter = i32x4.sub(oddInner, oddSides);
    const odd = i32x4.add(pairOdd, oddOuter);
    pairOdd = i32x4.add(lastOdd, oddInner);
    lastOdd = oddOuter;
    if (y < 0) continue;

    const samples = loadLanes(from);
    const evenSamples = evenWords(samples);
    const evenChange = i32x4.add(changeOf(even, smoothing, evenSamples, 9, weight), v128.load(changes));
    const oddChange = i32x4.add(
      changeOf(odd, smoothing, v128.xor(samples, evenSamples), 9, weight),
      v128.load(changes, 16),
    );
    storeChanged(to, samples, evenChange, oddChange, largest);
    changes += 32;
    from += WINDOW_STRIDE;
    to += stride;
  }
}

function addFirstChanges(from: usize, height: i32, to: usize, stride: usize): void {
  const largest = held(i16x8.splat(i16(largestSample())));
  for (let changes = firstChanges(); height--; changes += 32, from += WINDOW_STRIDE, to += stride) {
    storeChanged(to, loadLanes(from), v128.load(changes), v128.load(changes, 16), largest);
  }
}

/** From the window. The height is even, and the width is rounded up to 8. */
export function applySelfGuided(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  const w0 = i32(unit.xqd0);
  const w2 = 128 - w0 - i32(unit.xqd1);
  const scales = varianceScales() + 4 * usize(unit.set);
  const largeScale = w0 ? i32(load<u16>(scales)) : 0;
  const smallScale = w2 ? i32(load<u16>(scales, 2)) : 0;
  if (!largeScale) fillVectors(firstChanges(), i32x4.splat(0), 32 * height);
  for (let x = -8; x < width; x += 8) {
    const own = (x >> 3) & 1;
    const next = own ^ 1;
    const nextPlaces = windowStart() + ((x + 7) << SAMPLE_SHIFT);
    if (largeScale) measureLargeBoxes(columnBuffer(next), nextPlaces, height, largeScale);
    if (smallScale) measureSmallBoxes(columnBuffer(2 + next), nextPlaces, height, smallScale);
    if (x < 0) continue;
    const from = windowStart() + 3 * WINDOW_STRIDE + (x << SAMPLE_SHIFT);
    const out = to + (x << SAMPLE_SHIFT);
    if (largeScale) runFirstPass(columnBuffer(own), columnBuffer(next), from, height, w0);
    if (smallScale) runSecondPass(columnBuffer(2 + own), columnBuffer(2 + next), from, height, w2, out, stride);
    else addFirstChanges(from, height, out, stride);
  }
}
