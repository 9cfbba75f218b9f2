// AssemblyScript. Lets a test ask the tools about one block of a scene that it has laid out in memory.

import { fillMotionMap, MotionRecords, newRecord, referenceOf } from '../../../src/core/hevc/motion';
import { Ctu, Cu, job, Thread } from '../../../src/core/hevc/state';
import { keepMotion } from '../../../src/core/hevc/temporal-motion';
import { DirectUnit, predictDirect } from '../../../src/core/extension/direct-unit';
import { inferredMotion } from '../../../src/core/extension/inferred-motion';
import { listCandidates } from '../../../src/core/extension/mv-candidates';
import { Pb } from '../../../src/core/extension/part';

export { predictInter } from '../../../src/core/hevc/inter-prediction';
export { mayBeDirect } from '../../../src/core/extension/direct-unit';
export { candidateAt } from '../../../src/core/extension/mv-candidates';
export { implicitPredictor } from '../../../src/core/extension/mv-implicit';
export { allowedPredictors, skipsWithCandidates } from '../../../src/core/extension/mv-mode';
export { setPart } from '../../../src/core/extension/part';

export function enter(scratch: usize, picture: usize, slice: usize, ctb: usize, records: usize): void {
  Thread.scratch = scratch;
  Thread.job = picture;
  Thread.slice = slice;
  Ctu.record = ctb;
  Ctu.mask = 63;
  Ctu.writeLimit = i32.MAX_VALUE;
  MotionRecords.next = records;
}

/** The picture is one slice. */
export function setUnit(x: i32, y: i32, log2Size: i32): void {
  Cu.x = x;
  Cu.y = y;
  Cu.log2Size = log2Size;
  Ctu.hasLeft = x >= 64;
  Ctu.hasAbove = Ctu.hasAboveRight = y >= 64;
  Ctu.hasAboveLeft = x >= 64 && y >= 64;
}

export function keepAllMotion(): void {
  keepMotion(job(), 0, job().height);
}

export function countCandidates(list: i32, refIdx: i32): i32 {
  return listCandidates(list, referenceOf(list, refIdx).tag);
}

export function predictAsDirect(submode: i32, hasHypothesis: bool, difference: u32): void {
  DirectUnit.submode = submode;
  DirectUnit.hasHypothesis = hasHypothesis;
  DirectUnit.difference = difference;
  predictDirect();
}

/** Gives the part its inferred motion. */
export function infer(): void {
  const motion = inferredMotion();
  fillMotionMap(
    Pb.x,
    Pb.y,
    Pb.width,
    Pb.height,
    newRecord(i64x2.extract_lane(motion, 0), i64x2.extract_lane(motion, 1)),
  );
}
