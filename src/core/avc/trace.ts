// Records why each macroblock came out as it did. The stages that decide call this with what they found.

import { AvcTraceKind, CollocatedField, MacroblockField, NeighbourField } from './trace-layout';
import { PredictionField, Purpose, Rule } from './trace-layout';
import { BitsField, TraceField } from '../common/trace-row';
import { addLevel, endBlock, spendBits } from '../common/trace-residual';
import { fillVectors } from '../common/copy';
import { mvX, mvY } from '../common/vectors';
import { Col, Kept, PICTURE_SHIFT } from './collocated';
import { bitPosition, firstIntraType } from './elements';
import { MbType } from './macroblock-types';
import { refIndexAt } from './motion';
import { Qp, qpBdOffset } from './qp';
import { patternOf } from './record';
import { Lists, pocDistance, viewOf } from './references';
import { frameLine, job, Mb, Pic, slice } from './state';

const ROW_BYTES = TraceField.Count * 2;

export class Trace {
  static count: i32 = 0;
  static startsSlice: bool = false;
  /** What the predictions that follow are for. The size is in blocks. */
  static block: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
  static purpose: Purpose = Purpose.Coded;
}

// @inline
function lastRow(): usize {
  return job().traceRows + (Trace.count - 1) * ROW_BYTES;
}

function set(field: i32, value: i32): void {
  store<i16>(lastRow() + 2 * field, value);
}

function setVector(field: i32, vector: u32): void {
  set(field, mvX(vector));
  set(field + 1, mvY(vector));
}

function newRow(kind: AvcTraceKind, block: i32): void {
  Trace.count++;
  fillVectors(lastRow(), i16x8.splat(0), ROW_BYTES);
  set(TraceField.Kind, kind);
  set(TraceField.OwnerX, (Mb.column << 4) + ((block & 3) << 2));
  set(TraceField.OwnerY, frameLine(Mb.row, Mb.isField, block & 12));
}

/** What was read since the last call is of this kind. */
// @inline
export function countBits(kind: BitsField): void {
  if (Pic.isTraced) traceBits(kind);
}

function traceBits(kind: BitsField): void {
  spendBits(kind, bitPosition());
}

/** `index` is the level's place among coefficients that lie in columns of `height`. */
export function traceLevel(head: u64, index: i32, height: i32, level: i32): void {
  Trace.count += i32(addLevel(lastRow() + ROW_BYTES, head, ((index / height) << 5) | (index % height), level));
}

export function traceOwner(block: i32, width: i32, height: i32, purpose: Purpose): void {
  Trace.block = block;
  Trace.width = width;
  Trace.height = height;
  Trace.purpose = purpose;
}

export function tracePrediction(
  list: i32,
  refIndex: i32,
  rule: Rule,
  predictor: u32,
  a: usize,
  b: usize,
  c: usize,
  usesAboveLeft: bool,
): void {
  newRow(AvcTraceKind.Prediction, Trace.block);
  set(PredictionField.Width, Trace.width << 2);
  set(PredictionField.Height, Trace.height << 2);
  set(PredictionField.List, list);
  set(PredictionField.Purpose, Trace.purpose);
  set(PredictionField.RefIndex, refIndex);
  set(PredictionField.UsesAboveLeft, i32(usesAboveLeft));
  traceRule(rule, predictor);
  for (let index = 0; index < 3; index++) {
    const neighbour = index == 0 ? a : index == 1 ? b : c;
    const fields = PredictionField.Neighbours + index * NeighbourField.Count;
    set(fields + NeighbourField.RefIndex, refIndexAt(neighbour));
    setVector(fields + NeighbourField.MvX, load<u32>(neighbour));
  }
}

/** Overrules the prediction just traced. */
export function traceRule(rule: Rule, predictor: u32): void {
  set(PredictionField.Rule, rule);
  setVector(PredictionField.PredictorX, predictor);
}

export function traceDifference(mvd: u32): void {
  setVector(PredictionField.DifferenceX, mvd);
}

/** `refIndex` is -1 in spatial direct. */
export function traceCollocated(block: i32, size: i32, isStill: i32, refIndex: i32): void {
  newRow(AvcTraceKind.Collocated, block);
  set(CollocatedField.Width, size << 2);
  set(CollocatedField.Height, size << 2);
  set(CollocatedField.IsTemporal, i32(refIndex >= 0));
  set(CollocatedField.X, (Mb.column << 4) + (size == 2 ? (block & 2) * 6 : (block & 3) << 2));
  set(CollocatedField.Y, frameLine(Col.row, i32((Col.word & Kept.Field) != 0), Col.y));
  set(CollocatedField.Distance, Lists.poc - viewOf(1, 0).poc);
  set(CollocatedField.IsIntra, i32(Col.word >> PICTURE_SHIFT == 0));
  set(CollocatedField.HasFirstReference, Col.word & Kept.FirstReference);
  setVector(CollocatedField.MvX, Col.vector);
  set(CollocatedField.VerticalScale, Col.scale);
  set(CollocatedField.IsStill, isStill);
  if (refIndex < 0) return;
  set(CollocatedField.RefIndex, refIndex);
  set(CollocatedField.Tb, pocDistance(Lists.poc, viewOf(0, refIndex).poc));
  set(CollocatedField.Td, pocDistance(viewOf(1, 0).poc, viewOf(0, refIndex).poc));
  set(CollocatedField.Scale, viewOf(0, refIndex).scale);
}

export function traceMacroblock(predictedQp: i32): void {
  const intraType = Mb.type - firstIntraType();
  const pattern = patternOf(Mb.record);
  newRow(AvcTraceKind.Macroblock, 0);
  set(MacroblockField.SliceType, Pic.sliceType);
  set(MacroblockField.MbType, Mb.type);
  for (let quarter = 0; quarter < 4; quarter++)
    set(MacroblockField.SubMbType + quarter, (Mb.subTypes >> (8 * quarter)) & 255);
  set(MacroblockField.PictureQpOffset, slice().pic_init_qp_minus26);
  set(MacroblockField.SliceQp, slice().SliceQPY);
  set(MacroblockField.StartsSlice, i32(Trace.startsSlice));
  set(MacroblockField.PredictedQp, predictedQp);
  set(MacroblockField.HasQpDelta, i32(intraType != MbType.Pcm && (pattern != 0 || intraType > MbType.IntraNxN)));
  set(MacroblockField.QpDelta, Qp.delta);
  set(MacroblockField.QpRange, 52 + qpBdOffset(job().lumaDepth));
  set(MacroblockField.Pattern, pattern);
  traceBits(Mb.type == MbType.Skipped ? BitsField.Mode : BitsField.Residual);
  endBlock(lastRow());
  Trace.startsSlice = false;
  Mb.subTypes = 0;
}
