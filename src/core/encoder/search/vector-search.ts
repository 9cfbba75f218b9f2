// Finds the vector of one part into one reference picture: whole samples by absolute differences, then halves and
// quarters by the Hadamard distance of the real prediction.

import { fetchLuma, selectBlock } from '../../hevc/inter-prediction';
import { Sink } from '../../hevc/kernels/interpolation';
import { PADDED_STRIDE, PREDICTIONS } from '../../hevc/memory-map';
import { padBlock } from '../../hevc/reference-block';
import { job, planeOf, sampleAddress, Thread } from '../../hevc/state';
import { clip3 } from '../../common/math';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { sad } from '../kernels/distortion';
import { Current, encoding } from '../state';
import { Part } from '../units';
import { IMPOSSIBLE, Lambda, roughError } from './cost';
import { predictorAt, Predictors, vectorBits } from './predictors';

/** The part being searched for. */
class Target {
  static x: i32 = 0;
  static y: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
  static at: usize = 0;
  static frame: usize = 0;
  static sink: Sink = Sink.Round;
}

/** The best vector so far. */
export class Found {
  static vector: u32 = 0;
  static cost: f32 = 0;
}

/** In whole samples: how far a part may point outside the picture, and how far at all. */
const MARGIN = 8;
const LONGEST = 2047;
const WIDEST_RING = 64;
const MOST_STEPS = 32;

// Each is next to the one before, and the last to the first.
const AROUND = memory.data<i8>([1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1]);

export function aimAt(part: Part): void {
  Target.x = part.x;
  Target.y = part.y;
  Target.width = part.width;
  Target.height = part.height;
  Target.at = sampleAddress(job(), 0, part.x, part.y);
  selectBlock(part.x, part.y, part.width, part.height);
}

// @inline
function fetch(sink: Sink, to: usize, frame: usize, vector: u32): void {
  if (job().sampleShift) fetchLuma<u16>(sink, to, frame, vector);
  else fetchLuma<u8>(sink, to, frame, vector);
}

/** Starts a search in `frame`. */
export function searchIn(frame: usize): void {
  Target.frame = frame;
  Target.sink = Sink.Round;
  Found.cost = IMPOSSIBLE;
}

/** From now on, predictions are averaged with this one. */
export function averageWith(frame: usize, vector: u32): void {
  fetch(Sink.Keep, Thread.scratch + PREDICTIONS, frame, vector);
  Target.sink = Sink.Average;
}

/** The Hadamard distance of the luma prediction. */
export function predictionError(vector: u32): f32 {
  fetch(Target.sink, Target.at, Target.frame, vector);
  return roughError(Target.at, job().lumaStride, Target.width, Target.height);
}

/** Returns the vector's cost, or less than that if it is beaten anyway. */
export function tryVector(vector: u32): f32 {
  let cost = Lambda.rough * vectorBits(vector);
  if (cost < Found.cost) cost += predictionError(vector);
  keepIfBetter(vector, cost);
  return cost;
}

// @inline
function keepIfBetter(vector: u32, cost: f32): void {
  if (cost >= Found.cost) return;
  Found.cost = cost;
  Found.vector = vector;
}

/** Tall parts are judged by every other row. */
// @inline
function absoluteError<S>(x: i32, y: i32): u32 {
  const picture = job();
  const plane = planeOf(picture, Target.frame, 0);
  const sourceStride: usize = picture.lumaStride;
  let stride = sourceStride;
  let from = plane + y * stride + x * sizeof<S>();
  if ((x | y | (picture.width - x - Target.width) | (picture.height - y - Target.height)) < 0) {
    from = padBlock<S>(plane, stride, picture.width, picture.height, x, y, Target.width, Target.height);
    stride = PADDED_STRIDE;
  }
  const skip = i32(Target.height >= 16);
  const source = Target.at + Current.toSource;
  countWork(Step.AbsoluteError, (Target.width * Target.height) >> skip);
  return sad<S>(source, sourceStride << skip, from, stride << skip, Target.width, Target.height >> skip) << skip;
}

function tryWhole(dx: i32, dy: i32): void {
  const x = clip3(-Target.width - MARGIN, job().width + MARGIN, Target.x + clip3(-LONGEST, LONGEST, dx));
  const y = clip3(-Target.height - MARGIN, job().height + MARGIN, Target.y + clip3(-LONGEST, LONGEST, dy));
  const vector = vectorOf((x - Target.x) << 2, (y - Target.y) << 2);
  if (vector == Found.vector && Found.cost != IMPOSSIBLE) return;
  const cost = Lambda.rough * vectorBits(vector);
  if (cost >= Found.cost) return;
  keepIfBetter(vector, cost + f32(job().sampleShift ? absoluteError<u16>(x, y) : absoluteError<u8>(x, y)));
}

/** Offers a place for `searchWholeSamples` to start from. */
export function tryStart(vector: u32): void {
  tryWhole((mvX(vector) + 2) >> 2, (mvY(vector) + 2) >> 2);
}

/** Tries every `every`th of eight directions. Returns whether one was better. */
function tryRing(centre: u32, radius: i32, every: i32): bool {
  const before = Found.vector;
  for (let at = AROUND; at < AROUND + 16; at += 2 * every) {
    tryWhole((mvX(centre) >> 2) + radius * load<i8>(at), (mvY(centre) >> 2) + radius * load<i8>(at, 1));
  }
  return Found.vector != before;
}

/** `isWide` also looks far from where it starts. */
export function searchWholeSamples(isWide: bool): void {
  for (let index = 0; index < Predictors.count; index++) tryStart(predictorAt(index));
  if (isWide) {
    tryStart(0);
    const start = Found.vector;
    let reach = 0;
    for (let radius = 2; radius <= WIDEST_RING; radius <<= 1) if (tryRing(start, radius, 1)) reach = radius;
    for (reach >>= 1; reach > 1; reach >>= 1) tryRing(Found.vector, reach, 1);
  }
  for (let steps = 0; steps < MOST_STEPS && tryRing(Found.vector, 1, 2); steps++);
}

/** Goes on from `searchWholeSamples`. */
export function searchFractions(): void {
  const whole = Found.vector;
  Found.cost = IMPOSSIBLE;
  tryVector(whole);
  if (!encoding().allowsFractions) return;
  refineVector(2);
  const half = Found.vector;
  refineVector(1);
  if (Found.vector != half) refineVector(1);
  // A predictor itself costs so few bits that it may win from anywhere.
  vectorBits(Found.vector);
  const nearest = predictorAt(Predictors.chosen);
  if (nearest != Found.vector && nearest != whole) tryVector(nearest);
}

/** Tries the four neighbours that are `step` quarter samples away, and the corner between the better two. */
export function refineVector(step: i32): void {
  const x = mvX(Found.vector);
  const y = mvY(Found.vector);
  const dx = tryVector(vectorOf(x - step, y)) < tryVector(vectorOf(x + step, y)) ? -step : step;
  const dy = tryVector(vectorOf(x, y - step)) < tryVector(vectorOf(x, y + step)) ? -step : step;
  if (Found.vector != vectorOf(x, y)) tryVector(vectorOf(x + dx, y + dy));
}
