// mv-candidates, mv-implicit and mv-mode in the search. It measures vectors against all the predictors that a part may
// use. Once the part has its vectors, it takes the one way of predicting that is cheapest for them together.

import { binBits, Counted, Counting } from '../../encoder/syntax/bins';
import { mvdBits } from '../../encoder/syntax/vector-difference';
import { codeOf, Part, recordOf } from '../../encoder/units';
import { Context } from '../../hevc/contexts';
import { listMotion, referenceOf, refIdxOf } from '../../hevc/motion';
import { Untraced } from '../../hevc/trace';
import { predictVector } from '../../hevc/vector-prediction';
import { lowBit } from '../../common/math';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { KNOWN_PREDICTOR_BYTES, KNOWN_PREDICTORS, extensionScratch } from '../memory-map';
import { candidateAt, listCandidates } from '../mv-candidates';
import { implicitPredictor } from '../mv-implicit';
import { allowedPredictors, Predictor } from '../mv-mode';
import { setPart } from '../part';
import { candidateCode, putCandidateIdx, putPredictorFlags } from './syntax';

/** The predictors of one part for one reference, kept because templates are slow to match. Its `Entry`s follow it. */
class Known {
  /** Which part of the unit they are for, or 0. */
  place: i32 = 0;
  count: i32 = 0;
}

class Entry {
  vector: u32 = 0;
  /** Of its index, without the part's flags. */
  bits: f32 = 0;
  code: u16 = 0;
  predictor: u16 = 0;
}

// @inline
function knownAt(list: i32, refIdx: i32): Known {
  return changetype<Known>(extensionScratch(KNOWN_PREDICTORS) + (16 * list + refIdx) * KNOWN_PREDICTOR_BYTES);
}

// @inline
function entryOf(known: Known, index: i32): Entry {
  return changetype<Entry>(changetype<usize>(known) + offsetof<Known>() + index * offsetof<Entry>());
}

/** Before each unit. */
export function forgetPredictors(): void {
  for (let list = 0; list < 2; list++) for (let refIdx = 0; refIdx < 16; refIdx++) knownAt(list, refIdx).place = 0;
}

function add(known: Known, predictor: Predictor, code: i32, vector: u32, bits: f32): void {
  const entry = entryOf(known, known.count++);
  entry.vector = vector;
  entry.bits = bits;
  entry.code = u16(code);
  entry.predictor = u16(predictor);
}

function predictorsOf(part: Part, list: i32, refIdx: i32): Known {
  const known = knownAt(list, refIdx);
  const place = (part.x & 63) | ((part.y & 63) << 8) | (part.width << 16) | (part.height << 24);
  if (known.place == place) return known;
  known.place = place;
  known.count = 0;
  const allowed = allowedPredictors();
  const tag = referenceOf(list, refIdx).tag;
  setPart(part.x, part.y, part.width, part.height);
  for (let flag = 0; flag < (allowed & Predictor.Standard ? 2 : 0); flag++) {
    const vector = predictVector<Untraced>(part.x, part.y, part.width, part.height, list, tag, flag);
    add(known, Predictor.Standard, flag, vector, binBits(Context.MvpFlag, flag != 0));
  }
  const count = allowed & Predictor.Candidates ? listCandidates(list, tag) : 0;
  for (let index = 0; index < count; index++) {
    Counted.bits = 0;
    putCandidateIdx<Counting>(candidateCode(index, count));
    add(known, Predictor.Candidates, candidateCode(index, count), candidateAt(index), Counted.bits);
  }
  if (allowed & Predictor.Median) add(known, Predictor.Median, 0, implicitPredictor(false, list, refIdx), 0);
  if (allowed & Predictor.Template) add(known, Predictor.Template, 0, implicitPredictor(true, list, refIdx), 0);
  return known;
}

function flagBits(predictor: Predictor): f32 {
  Counted.bits = 0;
  putPredictorFlags<Counting>(predictor);
  return Counted.bits;
}

/** Writes pairs of a vector and the bits that name it. Returns how many. */
export function listToolPredictors(part: Part, list: i32, refIdx: i32, to: usize): i32 {
  const known = predictorsOf(part, list, refIdx);
  for (let index = 0; index < known.count; index++, to += 8) {
    const entry = entryOf(known, index);
    store<u32>(to, entry.vector);
    store<f32>(to, entry.bits + flagBits(entry.predictor), 4);
  }
  return known.count;
}

/** Chooses how the part's vectors are predicted, and sets their codes. */
export function settlePredictor(part: Part): void {
  let least: f32 = Infinity;
  for (let rest = allowedPredictors(); rest; rest &= rest - 1) {
    const bits = sendWith(part, lowBit(rest));
    if (bits >= least) continue;
    least = bits;
    part.extensionChoice = lowBit(rest);
  }
  sendWith(part, part.extensionChoice);
}

function sendWith(part: Part, predictor: Predictor): f32 {
  return sendListWith(part, 0, predictor) + sendListWith(part, 1, predictor) + flagBits(predictor);
}

/** Returns the bits of the index and the difference. */
function sendListWith(part: Part, list: i32, predictor: Predictor): f32 {
  const motion = listMotion(recordOf(part), list);
  if (!motion) return 0;
  const known = predictorsOf(part, list, refIdxOf(motion));
  let least: f32 = Infinity;
  for (let index = 0; index < known.count; index++) {
    const entry = entryOf(known, index);
    const difference = vectorOf(mvX(u32(motion)) - mvX(entry.vector), mvY(u32(motion)) - mvY(entry.vector));
    const bits = entry.bits + mvdBits(mvX(difference)) + mvdBits(mvY(difference));
    if (entry.predictor != predictor || bits >= least) continue;
    least = bits;
    codeOf(part, list).difference = difference;
    codeOf(part, list).predictor = entry.code;
  }
  return least;
}
