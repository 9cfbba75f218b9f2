// 7.3.8.3: writes the sample adaptive offset parameters of a CTB.

import { Context } from '../../hevc/contexts';
import { offsetsOf, Sao, saoOf, SaoType } from '../../hevc/sao-parameters';
import { Ctu, job, slice } from '../../hevc/state';
import { putBin, putBypass, putBypassUnary } from './bins';

export enum SaoMerge {
  None,
  Left,
  Above,
}

// @inline
export function largestOffset(): i32 {
  return (1 << (job().lumaDepth - 5)) - 1;
}

// @inline
export function hasSao(cIdx: i32): bool {
  return (cIdx == 0 ? slice().slice_sao_luma_flag : slice().slice_sao_chroma_flag) != 0;
}

/** The parameters are those in the CTU's record. */
export function putSao<W>(merge: SaoMerge): void {
  if (Ctu.hasLeft) putBin<W>(Context.SaoMergeFlag, merge == SaoMerge.Left);
  if (Ctu.hasAbove && merge != SaoMerge.Left) putBin<W>(Context.SaoMergeFlag, merge == SaoMerge.Above);
  if (merge != SaoMerge.None) return;
  for (let cIdx = 0; cIdx < 3; cIdx++) if (hasSao(cIdx)) putSaoPlane<W>(saoOf(Ctu.record, cIdx), cIdx);
}

export function putSaoPlane<W>(sao: Sao, cIdx: i32): void {
  if (cIdx < 2) putBin<W>(Context.SaoTypeIdx, sao.type != SaoType.Off);
  if (sao.type == SaoType.Off) return;
  if (cIdx < 2) putBypass<W>(u32(sao.type == SaoType.Edge), 1);
  for (let i = 0; i < 4; i++) putBypassUnary<W>(abs(i32(load<i16>(offsetsOf(sao) + 2 * i))), largestOffset());
  if (sao.type == SaoType.Band) {
    for (let i = 0; i < 4; i++) {
      const offset = load<i16>(offsetsOf(sao) + 2 * i);
      if (offset) putBypass<W>(u32(offset < 0), 1);
    }
    putBypass<W>(sao.variant, 5);
  } else if (cIdx < 2) putBypass<W>(sao.variant, 2);
}
