// 5.9.12 to 5.9.18

import { repeat } from '../../../engine/bit-reader.js';
import { PRIMARY_REF_NONE, SegmentFeature } from './frame-header.js';
import type { FrameHeader, SegmentFeatures } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

/** By `SegmentFeature`. Those before `REF_FRAME` have a sign besides. */
const FEATURE_BITS = [8, 6, 6, 6, 6, 3, 0, 0];

export function readQuantization(reader: ObuReader, header: FrameHeader, primary: FrameHeader | undefined): void {
  readQuantizationParams(reader, header);
  readSegmentation(reader, header, primary);
  if ((header.delta_q_present = header.base_q_idx > 0 && reader.flag('delta_q_present'))) {
    header.delta_q_res = reader.u('delta_q_res', 2);
    if ((header.delta_lf_present = !header.allow_intrabc && reader.flag('delta_lf_present'))) {
      header.delta_lf_res = reader.u('delta_lf_res', 2);
      header.delta_lf_multi = reader.flag('delta_lf_multi');
    }
  }
  const { base_q_idx, DeltaQYDc, DeltaQUDc, DeltaQUAc, DeltaQVDc, DeltaQVAc } = header;
  const hasDeltas = (DeltaQYDc | DeltaQUDc | DeltaQUAc | DeltaQVDc | DeltaQVAc) !== 0;
  header.LosslessArray = header.FeatureData.map(
    (features) => !hasDeltas && base_q_idx + (features[SegmentFeature.ALT_Q] ?? 0) <= 0,
  );
  header.CodedLossless = !header.LosslessArray.includes(false);
}

function readQuantizationParams(reader: ObuReader, header: FrameHeader): void {
  const { NumPlanes, separate_uv_delta_q } = header.sequence;
  const delta = (): number => (reader.flag('delta_coded') ? reader.su('delta_q', 7) : 0);
  header.base_q_idx = reader.u('base_q_idx', 8);
  header.DeltaQYDc = delta();
  if (NumPlanes > 1) {
    const diff_uv_delta = separate_uv_delta_q && reader.flag('diff_uv_delta');
    header.DeltaQUDc = delta();
    header.DeltaQUAc = delta();
    header.DeltaQVDc = diff_uv_delta ? delta() : header.DeltaQUDc;
    header.DeltaQVAc = diff_uv_delta ? delta() : header.DeltaQUAc;
  }
  if (!reader.flag('using_qmatrix')) return;
  const [qm_y, qm_u] = [reader.u('qm_y', 4), reader.u('qm_u', 4)];
  header.qmLevels = [qm_y, qm_u, separate_uv_delta_q ? reader.u('qm_v', 4) : qm_u];
}

function readSegmentation(reader: ObuReader, header: FrameHeader, primary: FrameHeader | undefined): void {
  if (!(header.segmentation_enabled = reader.flag('segmentation_enabled'))) return;
  const isFresh = header.primary_ref_frame === PRIMARY_REF_NONE;
  header.segmentation_update_map = isFresh || reader.flag('segmentation_update_map');
  header.segmentation_temporal_update =
    !isFresh && header.segmentation_update_map && reader.flag('segmentation_temporal_update');
  if (isFresh || reader.flag('segmentation_update_data')) header.FeatureData = repeat(8, () => readFeatures(reader));
  else if (primary) header.FeatureData = primary.FeatureData;
  for (const [segment, features] of header.FeatureData.entries()) {
    const last = features.findLastIndex((value) => value !== undefined);
    if (last >= 0) header.LastActiveSegId = segment;
    if (last >= SegmentFeature.REF_FRAME) header.SegIdPreSkip = true;
  }
}

function readFeatures(reader: ObuReader): SegmentFeatures {
  return FEATURE_BITS.map((bits, feature) => {
    if (!reader.flag('feature_enabled')) return undefined;
    if (feature >= SegmentFeature.REF_FRAME) return bits && reader.u('feature_value', bits);
    return Math.max(reader.su('feature_value', bits + 1), 1 - (1 << bits));
  });
}
