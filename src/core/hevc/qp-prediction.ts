// 8.6.1: quantization parameters.

import { clip3 } from '../math';
import { decodeBin, decodeBypass, decodeExpGolomb } from './cabac';
import { Context } from './contexts';
import { Ctu, cuInfoAddress, job, slice } from './state';

export class Qp {
  /** QpY of the current coding unit; between quantization groups, qPY_PREV. */
  static luma: i32 = 0;
  static awaitsDelta: bool = false;
  static awaitsChromaOffset: bool = false;
  static cbOffset: i32 = 0;
  static crOffset: i32 = 0;
}

// Table 8-10, from qPi 30 to 43.
const CHROMA_QPS = memory.data<u8>([29, 30, 31, 32, 33, 33, 34, 34, 35, 35, 36, 36, 37, 37]);

/** At the start of a slice, a tile or a wavefront row. */
export function restartQp(): void {
  Qp.luma = slice().SliceQpY;
  Qp.cbOffset = Qp.crOffset = 0;
  Qp.awaitsDelta = Qp.awaitsChromaOffset = false;
}

// @inline
export function startQuantizationGroup(x: i32, y: i32): void {
  const left = x & Ctu.mask ? i32(load<i8>(cuInfoAddress(job(), x - 1, y))) : Qp.luma;
  const above = y & Ctu.mask ? i32(load<i8>(cuInfoAddress(job(), x, y - 1))) : Qp.luma;
  Qp.luma = (left + above + 1) >> 1;
  Qp.awaitsDelta = true;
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
  Qp.luma = ((Qp.luma + allowed + 52 + 2 * QpBdOffsetY) % (52 + QpBdOffsetY)) - QpBdOffsetY;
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
