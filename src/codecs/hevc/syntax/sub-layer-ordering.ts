import { repeat, UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

/** MaxDpbSize (A.4.2) */
export const MAX_DPB_SIZE = 16;

export interface SubLayerOrdering {
  max_dec_pic_buffering_minus1: number;
  max_num_reorder_pics: number;
  max_latency_increase_plus1: number;
}

/** The loop that the VPS and the SPS share. Returns the values of the highest sub-layer. */
export function readSubLayerOrdering(reader: BitReader, set: 'vps' | 'sps', maxSubLayers: number): SubLayerOrdering {
  const count = reader.flag(`${set}_sub_layer_ordering_info_present_flag`) ? maxSubLayers : 1;
  const subLayers = repeat(count, () => {
    const buffering = reader.ue(`${set}_max_dec_pic_buffering_minus1`, MAX_DPB_SIZE - 1);
    const reorder = reader.ue(`${set}_max_num_reorder_pics`, MAX_DPB_SIZE - 1);
    return {
      // Some encoders state a buffer too small for their own reordering.
      max_dec_pic_buffering_minus1: Math.max(buffering, reorder),
      max_num_reorder_pics: reorder,
      max_latency_increase_plus1: reader.ue(`${set}_max_latency_increase_plus1`, UE_MAX),
    };
  });
  return subLayers[count - 1];
}
