// 6.2.8 to 6.2.11: the parameters of the loop filter, the quantizer and the segments. Some last from frame to frame.

import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

export const MAX_SEGMENTS = 8;

export interface LoopFilter {
  loop_filter_level: number;
  loop_filter_sharpness: number;
  loop_filter_delta_enabled: boolean;
  loop_filter_ref_deltas: number[];
  loop_filter_mode_deltas: number[];
}

export interface Quantization {
  base_q_idx: number;
  delta_q_y_dc: number;
  delta_q_uv_dc: number;
  delta_q_uv_ac: number;
  Lossless: boolean;
}

/** FeatureData. A feature that is not enabled is undefined. */
export interface SegmentFeatures {
  quantizer?: number;
  filterLevel?: number;
  refFrame?: number;
  isSkipped?: boolean;
}

export interface Segmentation {
  segmentation_enabled: boolean;
  segmentation_update_map: boolean;
  segmentation_temporal_update: boolean;
  segmentation_tree_probs: number[];
  segmentation_pred_prob: number[];
  /** The features replace the frame's values, and are not added to them. */
  segmentation_abs_or_delta_update: boolean;
  /** They count only with `segmentation_enabled`. */
  features: SegmentFeatures[];
}

const NO_FEATURES = repeat(MAX_SEGMENTS, (): SegmentFeatures => ({}));

/** s(n) */
function signed(bits: BitReader, name: string, count: number): number {
  const magnitude = bits.u(name, count);
  return bits.flag('sign') ? 0 - magnitude : magnitude;
}

export function parseLoopFilter(bits: BitReader, past: LoopFilter | undefined): LoopFilter {
  const loop_filter_level = bits.u('loop_filter_level', 6);
  const loop_filter_sharpness = bits.u('loop_filter_sharpness', 3);
  const loop_filter_delta_enabled = bits.flag('loop_filter_delta_enabled');
  const isUpdated = loop_filter_delta_enabled && bits.flag('loop_filter_delta_update');
  const update = (deltas: number[], flag: string, name: string): number[] =>
    isUpdated ? deltas.map((delta) => (bits.flag(flag) ? signed(bits, name, 6) : delta)) : deltas;
  const { loop_filter_ref_deltas = [1, 0, -1, -1], loop_filter_mode_deltas = [0, 0] } = past ?? {};
  return {
    loop_filter_level,
    loop_filter_sharpness,
    loop_filter_delta_enabled,
    loop_filter_ref_deltas: update(loop_filter_ref_deltas, 'update_ref_delta', 'loop_filter_ref_deltas'),
    loop_filter_mode_deltas: update(loop_filter_mode_deltas, 'update_mode_delta', 'loop_filter_mode_deltas'),
  };
}

export function parseQuantization(bits: BitReader): Quantization {
  const base_q_idx = bits.u('base_q_idx', 8);
  const deltas = ['delta_q_y_dc', 'delta_q_uv_dc', 'delta_q_uv_ac'].map((name) =>
    bits.flag('delta_coded') ? signed(bits, name, 4) : 0,
  );
  const [delta_q_y_dc, delta_q_uv_dc, delta_q_uv_ac] = deltas;
  const Lossless = base_q_idx === 0 && deltas.every((delta) => delta === 0);
  return { base_q_idx, delta_q_y_dc, delta_q_uv_dc, delta_q_uv_ac, Lossless };
}

export function parseSegmentation(bits: BitReader, past: Segmentation | undefined): Segmentation {
  const probabilities = (count: number, name: string, areCoded: boolean): number[] =>
    repeat(count, () => (areCoded && bits.flag('prob_coded') ? bits.u(name, 8) : 255));
  const segmentation_enabled = bits.flag('segmentation_enabled');
  const segmentation_update_map = segmentation_enabled && bits.flag('segmentation_update_map');
  const segmentation_tree_probs = probabilities(7, 'segmentation_tree_probs', segmentation_update_map);
  const segmentation_temporal_update = segmentation_update_map && bits.flag('segmentation_temporal_update');
  const segmentation_pred_prob = probabilities(3, 'segmentation_pred_prob', segmentation_temporal_update);
  const isUpdated = segmentation_enabled && bits.flag('segmentation_update_data');
  return {
    segmentation_enabled,
    segmentation_update_map,
    segmentation_temporal_update,
    segmentation_tree_probs,
    segmentation_pred_prob,
    segmentation_abs_or_delta_update: isUpdated
      ? bits.flag('segmentation_abs_or_delta_update')
      : (past?.segmentation_abs_or_delta_update ?? false),
    features: isUpdated ? repeat(MAX_SEGMENTS, () => parseFeatures(bits)) : (past?.features ?? NO_FEATURES),
  };
}

function parseFeatures(bits: BitReader): SegmentFeatures {
  return {
    quantizer: bits.flag('feature_enabled') ? signed(bits, 'feature_value', 8) : undefined,
    filterLevel: bits.flag('feature_enabled') ? signed(bits, 'feature_value', 6) : undefined,
    refFrame: bits.flag('feature_enabled') ? bits.u('feature_value', 2) : undefined,
    isSkipped: bits.flag('feature_enabled'),
  };
}
