// "Prediction with no index": mv-implicit=median|template|both.

import { Source, Status } from '../hevc/trace-layout';
import { motionOf, referenceOf } from '../hevc/motion';
import { lastRow, traceListed } from '../hevc/trace';
import { spatialMedian } from './spatial-median';
import { matchTemplate, Template } from './template-matching';
import { isTraced, traceVector } from './trace';

/** The predictor of the part `Pb` for one reference picture. */
export function implicitPredictor(usesTemplate: bool, list: i32, refIdx: i32): u32 {
  const reference = referenceOf(list, refIdx);
  let predictor = spatialMedian(list, reference.tag, false, isTraced());
  if (isTraced()) traceVector(Source.Median, Status.Input, 0, 0, motionOf(predictor, reference.tag), 0);
  if (usesTemplate) {
    predictor = matchTemplate(reference.frame, predictor);
    const motion = motionOf(predictor, reference.tag);
    if (isTraced()) traceVector(Source.Template, Status.Input, Template.sad & 0x7fff, Template.sad >> 15, motion, 0);
  }
  if (isTraced()) traceListed(lastRow(), 0, 1);
  return predictor;
}
