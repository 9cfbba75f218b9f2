// 7.4.5 and 8.5.8: the quantization parameters.

import { clip3 } from '../common/math';
import { readSigned } from './bits';
import { decodeQpDelta } from './cabac-elements';
import { LOSSLESS, QP_BIAS } from './record';
import { job, Mb, Pic, slice } from './state';

export class Qp {
  /** QPY */
  static luma: i32 = 0;
  /** mb_qp_delta, which is 0 where none is sent. */
  static delta: i32 = 0;
  /** As in `Record.Qps`. */
  static planes: u32 = 0;
  /** TransformBypassModeFlag */
  static isLossless: bool = false;
}

/** Table 8-15, from 30. */
const CHROMA_QPS = memory.data<u8>([
  29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36, 36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39,
]);

// @inline
export function qpBdOffset(depth: i32): i32 {
  return 6 * (depth - 8);
}

// @inline
function chromaQp(qp: i32): i32 {
  const index = clip3(-qpBdOffset(job().chromaDepth), 51, qp);
  return select<i32>(index, load<u8>(CHROMA_QPS + max(index - 30, 0)), index < 30);
}

/** As in `Record.Qps`. */
// @inline
export function planeQps(qp: i32): u32 {
  const cb = chromaQp(qp + slice().chroma_qp_index_offset);
  const cr = chromaQp(qp + slice().second_chroma_qp_index_offset);
  return qp + (cb << 8) + (cr << 16) + QP_BIAS * 0x010101 + (Qp.isLossless ? LOSSLESS : 0);
}

export function setQp(qp: i32): void {
  Qp.luma = qp;
  Qp.isLossless = job().qpprime_y_zero_transform_bypass_flag != 0 && qp == -qpBdOffset(job().lumaDepth);
  Qp.planes = planeQps(qp);
}

/** QP′ of a plane. */
// @inline
export function scalingQp(cIdx: i32): i32 {
  return i32((Qp.planes >> (8 * cIdx)) & 255) - QP_BIAS + qpBdOffset(cIdx ? job().chromaDepth : job().lumaDepth);
}

export function parseQpDelta(previousDelta: i32): void {
  const delta = Pic.isCabac ? decodeQpDelta(previousDelta != 0) : readSigned();
  Qp.delta = delta;
  if (delta == 0) return;
  const lowest = -qpBdOffset(job().lumaDepth);
  const range = 52 - lowest;
  const qp = Qp.luma + delta;
  if (abs(2 * delta + 1) > range) Mb.isFaulty = true;
  else setQp(qp < lowest ? qp + range : qp > 51 ? qp - range : qp);
}
