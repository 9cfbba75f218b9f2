// "Slice data": the syntax that the extension adds to a prediction unit.

import { PartTool } from '../../blocks/layout';
import { Status } from '../hevc/trace-layout';
import { logPart } from '../hevc/block-log';
import { decodeBin } from '../hevc/cabac';
import { markMotionEdges } from '../hevc/edges';
import { predictInter } from '../hevc/inter-prediction';
import { fillMotionMap, listMotion, motionOf, newRecord, referenceOf } from '../hevc/motion';
import { keepArea } from '../hevc/stage-copies';
import { Cu, job, slice } from '../hevc/state';
import { traceChoice, traceOwner } from '../hevc/trace';
import { addVectors } from '../common/vectors';
import { isChromaUni } from './chroma-uni';
import { candidateContext, ExtensionContext } from './contexts';
import { mayBeDirect, predictDirect, submodeCount } from './direct-p';
import { candidateAt, listCandidates } from './mv-candidates';
import { implicitPredictor } from './mv-implicit';
import { allowedPredictors, IMPLICIT_PREDICTORS, Predictor, skipsWithCandidates } from './mv-mode';
import { Pb, setPart } from './part';
import { isTraced } from './trace';

/** How the vectors of the current part are predicted. A merged part has `Standard`. */
class Parsed {
  static predictor: Predictor = Predictor.Standard;
}

/** Comes before merge_idx. Returns whether a tool has taken its place, and predicted the whole unit. */
export function decodeToolUnit(width: i32, height: i32, isSkipped: bool): bool {
  const size = 1 << Cu.log2Size;
  Parsed.predictor = Predictor.Standard;
  if (width != size || height != size) return false;
  if (mayBeDirect(isSkipped) && decodeBin(ExtensionContext.DirectFlag + i32(isSkipped))) {
    let submode = 0;
    while (submode < submodeCount() - 1 && decodeBin(ExtensionContext.DirectSubmode + submode)) submode++;
    predictDirect(submode);
  } else if (isSkipped && skipsWithCandidates() && decodeBin(ExtensionContext.SkipCandidateFlag))
    decodeCandidateSkip(size);
  else return false;
  if (job().predictionFrame) keepArea(job().predictionFrame, Cu.x, Cu.y, size, size);
  return true;
}

function decodeCandidateSkip(size: i32): void {
  Parsed.predictor = Predictor.Candidates;
  setPart(Cu.x, Cu.y, size, size);
  const motion0 = parseToolMotion(0, 0, 0);
  const record = newRecord(motion0, slice().list1Length ? parseToolMotion(1, 0, 0) : 0);
  fillMotionMap(Cu.x, Cu.y, size, size, record);
  markMotionEdges(Cu.x, Cu.y, size, size);
  if (job().blockRows) logPart(Cu.x, Cu.y, size, size, ~toolsOfPart(size, size, record), -1, record);
  predictInter(Cu.x, Cu.y, size, size, record);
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
  if (isTraced()) traceChoice(index, Status.Listed, difference);
  return motionOf(addVectors(predictor, difference), tag);
}

/** The `PartTool`s of the part that was parsed last. */
export function toolsOfPart(width: i32, height: i32, record: usize): i32 {
  const isBi = listMotion(record, 0) != 0 && listMotion(record, 1) != 0;
  const savesChroma = isBi && job().chromaFormat != 0 && isChromaUni(width, height);
  return (Parsed.predictor & ~Predictor.Standard) | (savesChroma ? PartTool.ChromaUni : 0);
}
