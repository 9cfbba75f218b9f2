// 7.3.8.3: the sample adaptive offset parameters of a CTB.

import { copyVectors } from '../common/copy';
import { decodeBin, decodeBypass, decodeBypassBits, decodeBypassUnary } from './cabac';
import { Context } from './contexts';
import { CTB_SAO, Ctu, depthOfPlane, job, slice } from './state';
import { CTB_BYTES } from './structures';

/** SaoTypeIdx */
export enum SaoType {
  Off,
  Band,
  Edge,
}

/** Table 7-9: the line along which a sample's two neighbours lie. */
export enum EdgeClass {
  Horizontal,
  Vertical,
  Falling,
  Rising,
}

/** For one plane. Four 16-bit offsets follow. */
export class Sao {
  type: i32 = 0;
  /** sao_band_position or `EdgeClass` */
  variant: i32 = 0;
}

export const SAO_BYTES = 16;

// @inline
export function saoOf(ctb: usize, cIdx: i32): Sao {
  return changetype<Sao>(ctb + CTB_SAO + cIdx * SAO_BYTES);
}

// @inline
export function offsetsOf(sao: Sao): usize {
  return changetype<usize>(sao) + offsetof<Sao>();
}

/** The CTB's record starts out as zeros. */
export function parseSao(): void {
  if (Ctu.hasLeft && decodeBin(Context.SaoMergeFlag)) copyFromEarlier(1);
  else if (Ctu.hasAbove && decodeBin(Context.SaoMergeFlag)) copyFromEarlier(job().widthInCtbs);
  else {
    if (slice().slice_sao_luma_flag) parsePlane(0);
    if (slice().slice_sao_chroma_flag) for (let cIdx = 1; cIdx <= 2; cIdx++) parsePlane(cIdx);
  }
}

function copyFromEarlier(ctbs: i32): void {
  const to = Ctu.record + CTB_SAO;
  if (!PARSE_ONLY) copyVectors(to, to - ctbs * CTB_BYTES, 3 * SAO_BYTES);
}

function parsePlane(cIdx: i32): void {
  const sao = saoOf(Ctu.record, cIdx);
  const cb = saoOf(Ctu.record, 1);
  sao.type = cIdx == 2 ? cb.type : decodeBin(Context.SaoTypeIdx) ? 1 + decodeBypass() : SaoType.Off;
  if (sao.type == SaoType.Off) return;

  const offsets = offsetsOf(sao);
  const largest = (1 << (min(depthOfPlane(job(), cIdx), 10) - 5)) - 1;
  const scale = cIdx == 0 ? job().log2_sao_offset_scale_luma : job().log2_sao_offset_scale_chroma;
  for (let i = 0; i < 4; i++) store<i16>(offsets + 2 * i, decodeBypassUnary(largest) << scale);
  for (let i = 0; i < 4; i++) {
    const magnitude = load<i16>(offsets + 2 * i);
    const isNegative = sao.type == SaoType.Band ? magnitude != 0 && decodeBypass() != 0 : i >= 2;
    if (isNegative) store<i16>(offsets + 2 * i, -magnitude);
  }
  if (sao.type == SaoType.Band) sao.variant = decodeBypassBits(5);
  else sao.variant = cIdx == 2 ? cb.variant : decodeBypassBits(2);
}

/** How far to the right the neighbour that comes first lies. */
// @inline
export function firstNeighbourX(edgeClass: EdgeClass): i32 {
  return edgeClass == EdgeClass.Vertical ? 0 : edgeClass == EdgeClass.Rising ? 1 : -1;
}
