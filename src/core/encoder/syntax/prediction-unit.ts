// 7.3.8.6: writes the motion of one prediction block.

import { Context } from '../../hevc/contexts';
import { isUniOnly, listMotion, refIdxOf } from '../../hevc/motion';
import { Cu, job, slice } from '../../hevc/state';
import { hasToolPredictor } from '../../extension/encoder/choice';
import { putCandidateIdx, putPredictorFlags, putToolPart } from '../../extension/encoder/syntax';
import { hasMergeFlag } from '../../extension/inferred-motion';
import { codeOf, NOT_MERGED, Part, recordOf } from '../units';
import { putBin, putBypass, putBypassUnary } from './bins';
import { putMvd } from './vector-difference';

export function putPredictionUnit<W>(part: Part, isSkipped: bool): void {
  if (!isSkipped && (!EXTENSION || hasMergeFlag(part.width, part.height)))
    putBin<W>(Context.MergeFlag, part.mergeIdx != NOT_MERGED);
  if (part.mergeIdx != NOT_MERGED) {
    if (!(EXTENSION && putToolPart<W>(part, isSkipped))) putMergeIdx<W>(part);
    return;
  }
  if (EXTENSION) putPredictorFlags<W>(part.extensionChoice);
  if (slice().list1Length) {
    const isBoth = part.motion0 != 0 && part.motion1 != 0;
    if (!isUniOnly(part.width, part.height)) putBin<W>(Context.InterPredIdc + job().CtbLog2SizeY - Cu.log2Size, isBoth);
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
