// 8.6.1: quantization parameters.

import { QpRestart, TraceKind, UnitField } from './trace-layout';
import { endBlock } from '../common/trace-residual';
import { clip3 } from '../common/math';
import { decodeBin, decodeBypass, decodeExpGolomb } from './cabac';
import { Context } from './contexts';
import { Ctu, Cu, cuInfoAddress, job, PartMode, slice } from './state';
import { newRow, setField, traceOwner } from './trace';

export class Qp {
  /** QpY of the current coding unit; between quantization groups, qPY_PREV. */
  static luma: i32 = 0;
  static awaitsDelta: bool = false;
  static awaitsChromaOffset: bool = false;
  static cbOffset: i32 = 0;
  static crOffset: i32 = 0;
}

/** For the trace: how the current quantization group got its QP. */
class Group {
  static x: i32 = 0;
  static y: i32 = 0;
  static size: i32 = 0;
  static restart: QpRestart = QpRestart.None;
  static nextRestart: QpRestart = QpRestart.None;
  static previous: i32 = 0;
  static left: i32 = 0;
  static above: i32 = 0;
  static predicted: i32 = 0;
  static delta: i32 = 0;
}

// Table 8-10, from qPi 30 to 43.
const CHROMA_QPS = memory.data<u8>([29, 30, 31, 32, 33, 33, 34, 34, 35, 35, 36, 36, 37, 37]);

/** At the start of a slice, a tile or a wavefront row. */
export function restartQp(reason: QpRestart): void {
  Group.nextRestart = reason;
  noteGroup(0, 0, 0, slice().SliceQpY, slice().SliceQpY, slice().SliceQpY, slice().SliceQpY);
  Qp.luma = slice().SliceQpY;
  Qp.cbOffset = Qp.crOffset = 0;
  Qp.awaitsDelta = Qp.awaitsChromaOffset = false;
}

// @inline
export function startQuantizationGroup(x: i32, y: i32, size: i32): void {
  const left = x & Ctu.mask ? i32(load<i8>(cuInfoAddress(job(), x - 1, y))) : Qp.luma;
  const above = y & Ctu.mask ? i32(load<i8>(cuInfoAddress(job(), x, y - 1))) : Qp.luma;
  const predicted = (left + above + 1) >> 1;
  if (job().traceRows) {
    noteGroup(x, y, size, Qp.luma, left, above, predicted);
    Group.nextRestart = QpRestart.None;
  }
  Qp.luma = predicted;
  Qp.awaitsDelta = true;
}

function noteGroup(x: i32, y: i32, size: i32, previous: i32, left: i32, above: i32, predicted: i32): void {
  Group.x = x;
  Group.y = y;
  Group.size = size;
  Group.restart = size ? Group.nextRestart : QpRestart.None;
  Group.previous = previous;
  Group.left = left;
  Group.above = above;
  Group.predicted = predicted;
  Group.delta = 0;
}

/** Ends the rows of a coding unit. */
export function traceUnit(partMode: PartMode): void {
  traceOwner(Cu.x, Cu.y, 0);
  const row = newRow(TraceKind.Unit);
  setField(row, UnitField.PartMode, partMode);
  setField(row, UnitField.PictureQpOffset, job().init_qp_minus26);
  setField(row, UnitField.SliceQp, slice().SliceQpY);
  setField(row, UnitField.GroupSize, Group.size);
  setField(row, UnitField.GroupX, Group.x);
  setField(row, UnitField.GroupY, Group.y);
  setField(row, UnitField.Restart, Group.restart);
  setField(row, UnitField.PreviousQp, Group.previous);
  setField(row, UnitField.HasLeft, i32((Group.x & Ctu.mask) != 0));
  setField(row, UnitField.HasAbove, i32((Group.y & Ctu.mask) != 0));
  setField(row, UnitField.LeftQp, Group.left);
  setField(row, UnitField.AboveQp, Group.above);
  setField(row, UnitField.PredictedQp, Group.predicted);
  setField(row, UnitField.QpDelta, Group.delta);
  setField(row, UnitField.QpRange, 52 + 6 * (job().lumaDepth - 8));
  endBlock(row);
}

/** 7.3.8.14 */
export function parseQpDelta(): void {
  Qp.awaitsDelta = false;
  let delta = 0;
  while (delta < 5 && decodeBin(Context.CuQpDeltaAbs + i32(delta > 0))) delta++;
  if (delta == 0) return;
  if (delta == 5) delta += decodeExpGolomb(0);
  if (decodeBypass()) delta = -delta;

  const QpBdOffsetY = 6 * (job().lumaDepth - 8);
  const allowed = clip3(-26 - (QpBdOffsetY >> 1), 25 + (QpBdOffsetY >> 1), delta);
  if (allowed != delta) job().damaged = 1;
  const sum = Qp.luma + allowed;
  Qp.luma = sum + (sum > 51 ? -52 - QpBdOffsetY : sum < -QpBdOffsetY ? 52 + QpBdOffsetY : 0);
  Group.delta = allowed;
}

/** 7.3.8.15 */
export function parseChromaQpOffset(): void {
  Qp.awaitsChromaOffset = false;
  Qp.cbOffset = Qp.crOffset = 0;
  if (!decodeBin(Context.CuChromaQpOffsetFlag)) return;
  let index = 0;
  while (index < job().chromaQpOffsetCount - 1 && decodeBin(Context.CuChromaQpOffsetIdx)) index++;
  Qp.cbOffset = load<i32>(job().chromaQpOffsets + index * 8);
  Qp.crOffset = load<i32>(job().chromaQpOffsets + index * 8, 4);
}

// @inline
export function chromaQp(qPi: i32, chromaFormat: i32): i32 {
  if (chromaFormat != 1) return min(qPi, 51);
  return qPi < 30 ? qPi : qPi > 43 ? qPi - 6 : i32(load<u8>(CHROMA_QPS + qPi - 30));
}

/** Qp′Y, Qp′Cb or Qp′Cr */
// @inline
export function qpOfPlane(cIdx: i32): i32 {
  const picture = job();
  if (cIdx == 0) return Qp.luma + 6 * (picture.lumaDepth - 8);
  const offset =
    cIdx == 1
      ? picture.pps_cb_qp_offset + slice().slice_cb_qp_offset + Qp.cbOffset
      : picture.pps_cr_qp_offset + slice().slice_cr_qp_offset + Qp.crOffset;
  const QpBdOffsetC = 6 * (picture.chromaDepth - 8);
  return chromaQp(clip3(-QpBdOffsetC, 57, Qp.luma + offset), picture.chromaFormat) + QpBdOffsetC;
}
