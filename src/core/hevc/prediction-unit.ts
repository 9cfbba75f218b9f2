// 7.3.8.6: the motion of one prediction block.

import { Status } from './trace-layout';
import { Merging } from '../extension/bandwidth';
import {
  decodeToolPart,
  hasToolPredictor,
  parsePredictorFlags,
  parseToolMotion,
  toolsOfPart,
} from '../extension/prediction-unit';
import { hasMergeFlag } from '../extension/inferred-motion';
import { addVectors } from '../common/vectors';
import { logPart } from './block-log';
import { decodeBin, decodeBypass, decodeBypassUnary } from './cabac';
import { Context } from './contexts';
import { markMotionEdges } from './edges';
import { predictInter } from './inter-prediction';
import { mergedRecord } from './merge-candidates';
import { fillMotionMap, isUniOnly, motionOf, newRecord, referenceOf } from './motion';
import { keepArea } from './stage-copies';
import { Cu, job, slice } from './state';
import { traceChoice, Traced, Untraced } from './trace';
import { parseMvd } from './vector-difference';
import { predictVector } from './vector-prediction';

/** inter_pred_idc */
enum Direction {
  List0,
  List1,
  Both,
}

/** Parses and predicts a block. Returns merge_flag. */
export function decodePredictionUnit(x: i32, y: i32, width: i32, height: i32, isSkipped: bool): bool {
  const isMerged = isSkipped || ((!EXTENSION || hasMergeFlag(width, height)) && decodeBin(Context.MergeFlag) != 0);
  if (EXTENSION) Merging.isMerged = isMerged;
  if (EXTENSION && isMerged && decodeToolPart(x, y, width, height, isSkipped)) return true;
  const mergeIdx = isMerged ? parseMergeIdx() : -1;
  let record: usize;
  if (!isMerged) record = parseMotion(x, y, width, height);
  else if (job().traceRows) record = mergedRecord<Traced>(x, y, width, height, mergeIdx);
  else record = mergedRecord<Untraced>(x, y, width, height, mergeIdx);
  fillMotionMap(x, y, width, height, record);
  markMotionEdges(x, y, width, height);
  if (job().blockRows) logPart(x, y, width, height, EXTENSION ? ~toolsOfPart() : -1, mergeIdx, record);
  predictInter(x, y, width, height, record);
  if (job().predictionFrame) keepArea(job().predictionFrame, x, y, width, height);
  return isMerged;
}

// @inline
function parseMergeIdx(): i32 {
  const last = slice().MaxNumMergeCand - 1;
  return last > 0 && decodeBin(Context.MergeIdx) ? 1 + decodeBypassUnary(last - 1) : 0;
}

function parseMotion(x: i32, y: i32, width: i32, height: i32): usize {
  if (EXTENSION) parsePredictorFlags(x, y, width, height);
  let direction = Direction.List0;
  if (slice().list1Length) {
    const depth = job().CtbLog2SizeY - Cu.log2Size;
    const isBoth = !isUniOnly(width, height) && decodeBin(Context.InterPredIdc + depth) != 0;
    direction = isBoth ? Direction.Both : decodeBin(Context.InterPredIdc + 4);
  }
  const hasZeroMvd = direction == Direction.Both && slice().mvd_l1_zero_flag != 0;
  const motion0 = direction != Direction.List1 ? parseListMotion(x, y, width, height, 0, false) : 0;
  const motion1 = direction != Direction.List0 ? parseListMotion(x, y, width, height, 1, hasZeroMvd) : 0;
  return newRecord(motion0, motion1);
}

function parseListMotion(x: i32, y: i32, width: i32, height: i32, list: i32, hasZeroMvd: bool): u64 {
  const last = (list ? slice().list1Length : slice().list0Length) - 1;
  let refIdx = 0;
  while (refIdx < last && (refIdx < 2 ? decodeBin(Context.RefIdx + refIdx) : decodeBypass())) refIdx++;
  const difference = hasZeroMvd ? 0 : parseMvd();
  if (EXTENSION && hasToolPredictor()) return parseToolMotion(list, refIdx, difference);
  const tag = referenceOf(list, refIdx).tag;
  const mvpFlag = decodeBin(Context.MvpFlag);
  const predictor = job().traceRows
    ? predictVector<Traced>(x, y, width, height, list, tag, mvpFlag)
    : predictVector<Untraced>(x, y, width, height, list, tag, mvpFlag);
  if (job().traceRows) traceChoice(mvpFlag, Status.Listed, difference);
  return motionOf(addVectors(predictor, difference), tag);
}
