// 5.8

import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { FieldRecorder } from '../../analysis/field-recorder.js';
import { readPayload, readRegisteredData } from '../../analysis/payloads.js';
import type { PayloadReader } from '../../analysis/payloads.js';
import { shifted } from '../../analysis/places.js';
import type { SyntaxNode } from '../../syntax-node.js';
import { ObuReader } from '../syntax/obu-reader.js';

const SCALABILITY_SS = 14;
const TRAILING_BYTE = 0x80;

/** By metadata_type. */
const KINDS: Partial<Record<number, [name: string, read: PayloadReader]>> = {
  1: ['metadata_hdr_cll', readLightLevels],
  2: ['metadata_hdr_mdcv', readMasteringDisplay],
  3: ['metadata_scalability', readScalability],
  4: ['metadata_itut_t35', readRegisteredData],
  5: ['metadata_timecode', readTimecode],
};

/** Places count from the start of the payload. What is not understood is shown as bytes. */
export function metadataOf(payload: Uint8Array): SyntaxNode {
  const head = new FieldRecorder();
  const reader = new ObuReader(payload, head.trace);
  const type = head.attempt(() => reader.leb128('metadata_type'));
  const [name, read] = KINDS[type ?? 0] ?? ['metadata_obu'];
  const last = payload.findLastIndex((byte) => byte !== 0);
  const end = payload[last] === TRAILING_BYTE ? last : payload.length;
  const { fields, problem = head.problem } = readPayload(payload.subarray(reader.position / 8, end), read);
  return { name, problem, children: [...head.fields, ...shifted(fields, reader.position)] };
}

function readLightLevels(reader: BitReader): void {
  reader.u('max_cll', 16);
  reader.u('max_fall', 16);
}

function readMasteringDisplay(reader: BitReader): void {
  for (const point of ['primary', 'primary', 'primary', 'white_point']) {
    reader.u(`${point}_chromaticity_x`, 16);
    reader.u(`${point}_chromaticity_y`, 16);
  }
  reader.u('luminance_max', 32);
  reader.u('luminance_min', 32);
}

function readScalability(reader: BitReader): void {
  if (reader.u('scalability_mode_idc', 8) !== SCALABILITY_SS) return;
  const layers = reader.u('spatial_layers_cnt_minus_1', 2) + 1;
  const hasSizes = reader.flag('spatial_layer_dimensions_present_flag');
  const hasReferences = reader.flag('spatial_layer_description_present_flag');
  const hasGroup = reader.flag('temporal_group_description_present_flag');
  reader.u('scalability_structure_reserved_3bits', 3);
  if (hasSizes)
    repeat(layers, () => [reader.u('spatial_layer_max_width', 16), reader.u('spatial_layer_max_height', 16)]);
  if (hasReferences) repeat(layers, () => reader.u('spatial_layer_ref_id', 8));
  repeat(hasGroup ? reader.u('temporal_group_size', 8) : 0, () => {
    reader.u('temporal_group_temporal_id', 3);
    reader.flag('temporal_group_temporal_switching_up_point_flag');
    reader.flag('temporal_group_spatial_switching_up_point_flag');
    repeat(reader.u('temporal_group_ref_cnt', 3), () => reader.u('temporal_group_ref_pic_diff', 8));
  });
}

function readTimecode(reader: BitReader): void {
  reader.u('counting_type', 5);
  const isFull = reader.flag('full_timestamp_flag');
  reader.flag('discontinuity_flag');
  reader.flag('cnt_dropped_flag');
  reader.u('n_frames', 9);
  for (const unit of ['seconds', 'minutes', 'hours']) {
    if (!isFull && !reader.flag(`${unit}_flag`)) break;
    reader.u(`${unit}_value`, unit === 'hours' ? 5 : 6);
  }
  const length = reader.u('time_offset_length', 5);
  if (length > 0) reader.u('time_offset_value', length);
}
