// 7.3.8.6 and 7.3.8.9: writes the motion of one prediction block.

import { Context } from '../../hevc/contexts';
import { listMotion, refIdxOf } from '../../hevc/motion';
import { Cu, job, slice, Thread } from '../../hevc/state';
import { hasToolPredictor } from '../../extension/encoder/choice';
import { putCandidateIdx, putPredictorFlags, putToolUnit } from '../../extension/encoder/syntax';
import { mvX, mvY } from '../../common/vectors';
import { MVD_COSTS } from '../memory-map';
import { codeOf, NOT_MERGED, Part, recordOf } from '../units';
import { binBits, Counted, Counting, putBin, putBypass, putBypassUnary, putExpGolomb } from './bins';

export function putPredictionUnit<W>(part: Part, isSkipped: bool): void {
  if (!isSkipped) putBin<W>(Context.MergeFlag, part.mergeIdx != NOT_MERGED);
  if (part.mergeIdx != NOT_MERGED) {
    if (!(EXTENSION && putToolUnit<W>(part, isSkipped))) putMergeIdx<W>(part);
    return;
  }
  if (EXTENSION) putPredictorFlags<W>(part.extensionChoice);
  if (slice().list1Length) {
    const isBoth = part.motion0 != 0 && part.motion1 != 0;
    if (part.width + part.height != 12) putBin<W>(Context.InterPredIdc + job().CtbLog2SizeY - Cu.log2Size, isBoth);
    if (!isBoth) putBin<W>(Context.InterPredIdc + 4, part.motion1 != 0);
  }
  if (part.motion0) putListMotion<W>(part, 0);
  if (part.motion1) putListMotion<W>(part, 1);
}

function putMergeIdx<W>(part: Part): void {
  const last = slice().MaxNumMergeCand - 1;
  if (last > 0) putBin<W>(Context.MergeIdx, part.mergeIdx > 0);
  if (part.mergeIdx > 0) putBypassUnary<W>(part.mergeIdx - 1, last - 1);
}

function putListMotion<W>(part: Part, list: i32): void {
  putRefIdx<W>(list, refIdxOf(listMotion(recordOf(part), list)));
  putMvd<W>(codeOf(part, list).difference);
  if (EXTENSION && hasToolPredictor(part)) putCandidateIdx<W>(codeOf(part, list).predictor);
  else putBin<W>(Context.MvpFlag, codeOf(part, list).predictor != 0);
}

export function putRefIdx<W>(list: i32, refIdx: i32): void {
  const last = (list ? slice().list1Length : slice().list0Length) - 1;
  for (let bin = 0; bin <= refIdx && bin < last; bin++) {
    if (bin < 2) putBin<W>(Context.RefIdx + bin, bin < refIdx);
    else putBypass<W>(u32(bin < refIdx), 1);
  }
}

function putMvd<W>(difference: u32): void {
  const x = mvX(difference);
  const y = mvY(difference);
  putBin<W>(Context.AbsMvdGreater0Flag, x != 0);
  putBin<W>(Context.AbsMvdGreater0Flag, y != 0);
  if (x) putBin<W>(Context.AbsMvdGreater1Flag, abs(x) > 1);
  if (y) putBin<W>(Context.AbsMvdGreater1Flag, abs(y) > 1);
  if (x) finishMvd<W>(x);
  if (y) finishMvd<W>(y);
}

// @inline
function finishMvd<W>(component: i32): void {
  if (abs(component) > 1) putExpGolomb<W>(abs(component) - 2, 1);
  putBypass<W>(u32(component < 0), 1);
}

/** After `refreshBinCosts`. All magnitudes with the same top bit cost the same. */
export function refreshMvdCosts(): void {
  for (let length = 0; length <= 17; length++) {
    Counted.bits = binBits(Context.AbsMvdGreater0Flag, length > 0);
    if (length > 0) {
      putBin<Counting>(Context.AbsMvdGreater1Flag, length > 1);
      finishMvd<Counting>(1 << (length - 1));
    }
    store<f32>(Thread.scratch + MVD_COSTS + 4 * (32 - length), Counted.bits);
  }
}

/** What one component of a vector difference costs, for the inner loop of the search. */
// @inline
export function mvdBits(component: i32): f32 {
  return load<f32>(Thread.scratch + MVD_COSTS + 4 * clz(abs(component)));
}
