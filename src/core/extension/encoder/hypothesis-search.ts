// direct-hypotheses=coded: finds the vector whose prediction, averaged with the direct one, is nearest to the source.

import { IMPOSSIBLE, Lambda, roughError } from '../../encoder/search/cost';
import { bestUnit, Trials } from '../../encoder/search/trials';
import { mvdBits } from '../../encoder/syntax/vector-difference';
import { partOf, recordOf } from '../../encoder/units';
import { fetchLuma, selectBlock } from '../../hevc/inter-prediction';
import { Sink } from '../../hevc/kernels/interpolation';
import { referenceOf } from '../../hevc/motion';
import { Cu, job, sampleAddress } from '../../hevc/state';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { preferring, scaledTo } from '../common-derivations';
import { averageWithKept, hypothesisMotion, keepPrediction } from '../direct-hypotheses';
import { motionAddress } from '../direct-parts';

const MOST_STEPS = 4;

class Found {
  static median: u32 = 0;
  static vector: u32 = 0;
  static cost: f32 = 0;
}

/** The direct prediction is in the picture, and is lost. Returns the vector's difference from the median. */
export function searchHypothesisVector(): u32 {
  const size = 1 << Cu.log2Size;
  keepPrediction(0);
  selectBlock(Cu.x, Cu.y, size, size);
  Found.median = u32(hypothesisMotion(0));
  Found.cost = IMPOSSIBLE;
  tryVector(Found.median);
  const direct = vectorIn(motionAddress(Cu.x + (size >> 1), Cu.y + (size >> 1)));
  tryVector(direct);
  if (Trials.bestCost != IMPOSSIBLE) {
    const own = vectorIn(recordOf(partOf(bestUnit(), 0)));
    tryVector(own);
    // The mean of this and the direct vector is the unit's own.
    tryVector(vectorOf(2 * mvX(own) - mvX(direct), 2 * mvY(own) - mvY(direct)));
  }
  for (let step = 4; step > 0; step >>= 1) for (let steps = 0; steps < MOST_STEPS && tryAround(step); steps++);
  return differenceOf(Found.vector);
}

function vectorIn(record: usize): u32 {
  return u32(scaledTo(preferring(record, 0), referenceOf(0, 0).tag));
}

// @inline
function differenceOf(vector: u32): u32 {
  return vectorOf(mvX(vector) - mvX(Found.median), mvY(vector) - mvY(Found.median));
}

/** Returns whether one of the four neighbours is better. */
function tryAround(step: i32): bool {
  const centre = Found.vector;
  for (let offset = -step; offset <= step; offset += 2 * step) {
    tryVector(vectorOf(mvX(centre) + offset, mvY(centre)));
    tryVector(vectorOf(mvX(centre), mvY(centre) + offset));
  }
  return Found.vector != centre;
}

function tryVector(vector: u32): void {
  if (vector == Found.vector && Found.cost != IMPOSSIBLE) return;
  const size = 1 << Cu.log2Size;
  const at = sampleAddress(job(), 0, Cu.x, Cu.y);
  if (job().sampleShift) fetchLuma<u16>(Sink.Round, at, referenceOf(0, 0).frame, vector);
  else fetchLuma<u8>(Sink.Round, at, referenceOf(0, 0).frame, vector);
  averageWithKept(0);
  const difference = differenceOf(vector);
  const bits = mvdBits(mvX(difference)) + mvdBits(mvY(difference));
  const cost = roughError(at, job().lumaStride, size, size) + Lambda.rough * bits;
  if (cost >= Found.cost) return;
  Found.cost = cost;
  Found.vector = vector;
}
