// "Chroma from one list" and "Rounding in the decoder": the bandwidth rules that change how a part is predicted.

import { PartTool } from '../../blocks/layout';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { listMotion, motionOf, tagOf } from '../hevc/motion';
import { job } from '../hevc/state';
import { BandwidthRule } from './methods';

/** Of the part that is being predicted. */
export class Merging {
  /** cu_skip_flag or merge_flag */
  static isMerged: bool = false;
}

// @inline
function isFractionalBothWays(motion: u64): bool {
  const vector = u32(motion);
  return (mvX(vector) & ((4 << job().chromaShiftX) - 1)) != 0 && (mvY(vector) & ((4 << job().chromaShiftY) - 1)) != 0;
}

/** Whether a vector of a part that is small enough has to be rounded. Uni-predicted parts have one rule only. */
export function needsRounding(rule: BandwidthRule, motion0: u64, motion1: u64): bool {
  if (!motion0 || !motion1) return isFractionalBothWays(motion0 | motion1);
  if (rule == BandwidthRule.BothFractional) return isFractionalBothWays(motion0) && isFractionalBothWays(motion1);
  return (u32(motion0 | motion1) & vectorOf((4 << job().chromaShiftX) - 1, (4 << job().chromaShiftY) - 1)) != 0;
}

/** To the nearest whole sample of a plane. */
export function roundedVector(vector: u32, isChroma: bool): u32 {
  const unitX = isChroma ? 4 << job().chromaShiftX : 4;
  const unitY = isChroma ? 4 << job().chromaShiftY : 4;
  return vectorOf((mvX(vector) + (unitX >> 1)) & -unitX, (mvY(vector) + (unitY >> 1)) & -unitY);
}

export function isRoundedByDecoder(width: i32, height: i32, record: usize): bool {
  const picture = job();
  const motion0 = listMotion(record, 0);
  const motion1 = listMotion(record, 1);
  const isBi = motion0 != 0 && motion1 != 0;
  if (width > (isBi ? picture.round_bi_width : picture.round_uni_width)) return false;
  if (height > (isBi ? picture.round_bi_height : picture.round_uni_height)) return false;
  return needsRounding(picture.round_rule_idc, motion0, motion1);
}

/** The `PartTool`s that concern a part's reference traffic. */
export function bandwidthTools(width: i32, height: i32, record: usize): i32 {
  const picture = job();
  let tools = isRoundedByDecoder(width, height, record) ? PartTool.Rounded : 0;
  if (!listMotion(record, 0) || !listMotion(record, 1)) return tools;
  if (width + height == 12) tools |= PartTool.SmallBi;
  if (width > picture.ChromaUniWidth || height > picture.ChromaUniHeight || !picture.chromaFormat) return tools;
  if (picture.chroma_uni_merged_flag && !Merging.isMerged) return tools;
  return tools | PartTool.ChromaUni | (picture.chroma_uni_list ? PartTool.ChromaList1 : 0);
}

/** The motion that luma or chroma is predicted with, in a part with these `bandwidthTools`. */
export function motionForPlane(record: usize, list: i32, tools: i32, isChroma: bool): u64 {
  const motion = listMotion(record, list);
  if (isChroma && tools & PartTool.ChromaUni && list != job().chroma_uni_list) return 0;
  return motion && tools & PartTool.Rounded ? motionOf(roundedVector(u32(motion), isChroma), tagOf(motion)) : motion;
}
