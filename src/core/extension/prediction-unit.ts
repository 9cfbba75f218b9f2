// "Slice data": the syntax that the extension adds to a prediction unit.

import { PartTool } from '../../blocks/layout';
import { logPart } from '../hevc/block-log';
import { decodeBin } from '../hevc/cabac';
import { markMotionEdges } from '../hevc/edges';
import { predictInter } from '../hevc/inter-prediction';
import { fillMotionMap, motionOf, newRecord, referenceOf } from '../hevc/motion';
import { keepArea } from '../hevc/stage-copies';
import { Cu, job, slice } from '../hevc/state';
import { traceOwner } from '../hevc/trace';
import { parseMvd } from '../hevc/vector-difference';
import { addVectors } from '../common/vectors';
import { candidateContext, ExtensionContext } from './contexts';
import { directFlagContext, formsRun, parseRunLength, Run } from './direct-runs';
import { DirectUnit, markSkippedDirectEdges, mayBeDirect, predictDirect, submodeCount } from './direct-unit';
import { inferredMotion, mergesUnskipped } from './inferred-motion';
import { Hypothesis, MergeMethod } from './methods';
import { candidateAt, listCandidates } from './mv-candidates';
import { implicitPredictor } from './mv-implicit';
import { allowedPredictors, IMPLICIT_PREDICTORS, Predictor, skipsWithCandidates } from './mv-mode';
import { Pb, setPart } from './part';
import { isTraced, traceToolChoice } from './trace';

/** How the vectors of the current part are predicted. A merged part has `Standard`. */
class Parsed {
  static predictor: Predictor = Predictor.Standard;
}

/** Comes before merge_idx. Returns whether a tool has taken its place, and predicted the part. */
export function decodeToolPart(x: i32, y: i32, width: i32, height: i32, isSkipped: bool): bool {
  Parsed.predictor = Predictor.Standard;
  setPart(x, y, width, height);
  if (min(width, height) == 1 << Cu.log2Size && parseDirect(isSkipped)) {
    predictDirect();
    if (isSkipped) markSkippedDirectEdges(x, y, width);
  } else if (isSkipped && skipsWithCandidates() && decodeBin(ExtensionContext.SkipCandidateFlag)) {
    Parsed.predictor = Predictor.Candidates;
    const motion0 = parseToolMotion(0, 0, 0);
    predictPart(i64x2(motion0, slice().list1Length ? parseToolMotion(1, 0, 0) : 0), PartTool.Candidates);
  } else if (job().merge_idc != MergeMethod.Standard) {
    predictPart(inferredMotion(), job().merge_idc == MergeMethod.Median ? PartTool.Median : PartTool.Zero);
  } else return false;
  if (job().predictionFrame) keepArea(job().predictionFrame, x, y, width, height);
  return true;
}

/** Returns whether the unit is direct, and fills in `DirectUnit` if so. Within a run, that stays as it is. */
function parseDirect(isSkipped: bool): bool {
  if (Run.place > 0) return true;
  if (!mayBeDirect(isSkipped)) return false;
  if ((isSkipped || mergesUnskipped()) && !decodeBin(directFlagContext(isSkipped, Run.hasJustEnded))) return false;
  let submode = 0;
  while (submode < submodeCount() - 1 && decodeBin(ExtensionContext.DirectSubmode + submode)) submode++;
  const hypotheses = job().direct_hypotheses_idc;
  DirectUnit.submode = submode;
  DirectUnit.isSkipped = isSkipped;
  DirectUnit.hasHypothesis = hypotheses != Hypothesis.Off && decodeBin(ExtensionContext.DirectHypothesisFlag) != 0;
  DirectUnit.difference = DirectUnit.hasHypothesis && hypotheses == Hypothesis.Coded ? parseMvd() : 0;
  if (formsRun(isSkipped, DirectUnit.hasHypothesis)) parseRunLength();
  return true;
}

/** Gives the part `Pb` its motion and its prediction. */
function predictPart(motion: v128, tool: PartTool): void {
  const x = Pb.x;
  const y = Pb.y;
  const width = Pb.width;
  const height = Pb.height;
  const record = newRecord(i64x2.extract_lane(motion, 0), i64x2.extract_lane(motion, 1));
  fillMotionMap(x, y, width, height, record);
  markMotionEdges(x, y, width, height);
  if (job().blockRows) logPart(x, y, width, height, ~tool, -1, record);
  predictInter(x, y, width, height, record);
}

/** mv_implicit_flag and mv_template_flag, which come first in a part that is not merged. */
export function parsePredictorFlags(x: i32, y: i32, width: i32, height: i32): void {
  setPart(x, y, width, height);
  let allowed = allowedPredictors();
  if (allowed & IMPLICIT_PREDICTORS && allowed & ~IMPLICIT_PREDICTORS) {
    allowed &= decodeBin(ExtensionContext.MvImplicitFlag) ? IMPLICIT_PREDICTORS : ~IMPLICIT_PREDICTORS;
  }
  if (allowed == IMPLICIT_PREDICTORS) {
    allowed = decodeBin(ExtensionContext.MvTemplateFlag) ? Predictor.Template : Predictor.Median;
  }
  Parsed.predictor = allowed;
}

// @inline
export function hasToolPredictor(): bool {
  return Parsed.predictor != Predictor.Standard;
}

/** Stands in the place of mvp_lX_flag. Returns the motion of the list. */
export function parseToolMotion(list: i32, refIdx: i32, difference: u32): u64 {
  const tag = referenceOf(list, refIdx).tag;
  if (isTraced()) traceOwner(Pb.x, Pb.y, list);
  let index = 0;
  let predictor: u32;
  if (Parsed.predictor == Predictor.Candidates) {
    const last = listCandidates(list, tag) - 1;
    while (index < last && decodeBin(candidateContext(index))) index++;
    predictor = candidateAt(index);
  } else predictor = implicitPredictor(Parsed.predictor == Predictor.Template, list, refIdx);
  if (isTraced()) traceToolChoice(index, difference, false);
  return motionOf(addVectors(predictor, difference), tag);
}

/** The `PartTool`s of the part that was parsed last. */
export function toolsOfPart(): i32 {
  return Parsed.predictor & ~Predictor.Standard;
}
