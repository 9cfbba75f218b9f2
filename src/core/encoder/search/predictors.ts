// What a vector can be sent relative to, and what it then costs.

import { Context } from '../../hevc/contexts';
import { motionOf, referenceOf } from '../../hevc/motion';
import { Thread } from '../../hevc/state';
import { Untraced } from '../../hevc/trace';
import { predictVector } from '../../hevc/vector-prediction';
import { listToolPredictors, settlePredictor } from '../../extension/encoder/predictors';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { PREDICTORS } from '../memory-map';
import { binBits, Counted, Counting } from '../syntax/bins';
import { putRefIdx } from '../syntax/prediction-unit';
import { mvdBits } from '../syntax/vector-difference';
import { codeOf, Part, setMotion } from '../units';
import { IMPOSSIBLE } from './cost';

/** For one part and reference. */
export class Predictors {
  static list: i32 = 0;
  static tag: i32 = 0;
  static count: i32 = 0;
  static referenceBits: f32 = 0;
  /** The one that `vectorBits` found cheapest. */
  static chosen: i32 = 0;
}

export function listPredictors(part: Part, list: i32, refIdx: i32): void {
  Counted.bits = 0;
  putRefIdx<Counting>(list, refIdx);
  Predictors.referenceBits = Counted.bits;
  Predictors.list = list;
  Predictors.tag = referenceOf(list, refIdx).tag;
  Predictors.count = EXTENSION ? listToolPredictors(part, list, refIdx, Thread.scratch + PREDICTORS) : 0;
  if (EXTENSION) return;
  for (let flag = 0; flag < 2; flag++) {
    const vector = predictVector<Untraced>(part.x, part.y, part.width, part.height, list, Predictors.tag, flag);
    addPredictor(vector, binBits(Context.MvpFlag, flag != 0));
  }
}

/** `bits` is what it takes to name it. */
// @inline
function addPredictor(vector: u32, bits: f32): void {
  const at = Thread.scratch + PREDICTORS + 8 * Predictors.count++;
  store<u32>(at, vector);
  store<f32>(at, bits, 4);
}

// @inline
export function predictorAt(index: i32): u32 {
  return load<u32>(Thread.scratch + PREDICTORS + 8 * index);
}

/** With the reference index and the cheapest predictor. */
export function vectorBits(vector: u32): f32 {
  let least = IMPOSSIBLE;
  let chosen = 0;
  for (let index = 0; index < Predictors.count; index++) {
    const predictor = predictorAt(index);
    const naming = load<f32>(Thread.scratch + PREDICTORS + 8 * index, 4);
    const bits = naming + mvdBits(mvX(vector) - mvX(predictor)) + mvdBits(mvY(vector) - mvY(predictor));
    chosen = select<i32>(index, chosen, bits < least);
    least = select<f32>(bits, least, bits < least);
  }
  countWork(Step.VectorPrice, Predictors.count);
  Predictors.chosen = chosen;
  return least + Predictors.referenceBits;
}

/** Gives the part this vector into the reference whose predictors are listed. */
export function setVector(part: Part, vector: u32): void {
  const code = codeOf(part, Predictors.list);
  code.bits = vectorBits(vector);
  code.predictor = Predictors.chosen;
  const predictor = predictorAt(Predictors.chosen);
  code.difference = vectorOf(mvX(vector) - mvX(predictor), mvY(vector) - mvY(predictor));
  setMotion(part, Predictors.list, motionOf(vector, Predictors.tag));
  if (EXTENSION) settlePredictor(part);
}
