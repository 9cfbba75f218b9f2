// The lists of a `Job` that follow from the frame's headers.

import { PROBABILITY_COUNT } from '../../../core/vp9/probability-layout.js';
import { Reference, Segment } from '../../../core/vp9/structures.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { JobInput } from '../../superblock/frame-codec.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import type { FrameHeader } from '../syntax/frame-header.js';
import { MAX_SEGMENTS } from '../syntax/frame-tools.js';
import type { LoopFilter } from '../syntax/frame-tools.js';

const referenceStruct = new Struct(Reference);
const segmentStruct = new Struct(Segment);
const REF_SCALE_SHIFT = 14;
const MAX_LOOP_FILTER = 63;
const MAX_Q_INDEX = 255;

export const PARAMETER_BYTES = {
  references: 4 * referenceStruct.bytes,
  segments: MAX_SEGMENTS * segmentStruct.bytes,
  probabilityUpdates: PROBABILITY_COUNT,
  segmentProbabilities: 7 + 3,
};

/** The arrays must hold zeros. */
export function writeParameters(
  heap: Heap,
  arrays: typeof PARAMETER_BYTES,
  { coded, references }: JobInput<Vp9Frame>,
): void {
  const { header, compressed } = coded;
  for (const [index, { frame, poc }] of references.entries()) {
    referenceStruct.write(heap, arrays.references + (index + 1) * referenceStruct.bytes, {
      frame: frame.address,
      poc,
      signBias: header.references[index].ref_frame_sign_bias,
      xScale: Math.floor((frame.format.codedWidth << REF_SCALE_SHIFT) / header.size.FrameWidth),
      yScale: Math.floor((frame.format.codedHeight << REF_SCALE_SHIFT) / header.size.FrameHeight),
    });
  }
  writeSegments(heap, arrays.segments, header);
  if (compressed) heap.bytes.set(compressed.updates, arrays.probabilityUpdates);
  const { segmentation_tree_probs, segmentation_pred_prob } = header.segmentation;
  heap.bytes.set([...segmentation_tree_probs, ...segmentation_pred_prob], arrays.segmentProbabilities);
}

function clipped(value: number, highest: number): number {
  return Math.max(0, Math.min(value, highest));
}

function writeSegments(heap: Heap, address: number, { segmentation, quantization, loopFilter }: FrameHeader): void {
  const changed = (base: number, feature: number | undefined, highest: number): number =>
    feature === undefined
      ? base
      : clipped(feature + (segmentation.segmentation_abs_or_delta_update ? 0 : base), highest);
  const qOrigin = segmentation.segmentation_abs_or_delta_update ? quantization.base_q_idx : 0;
  for (const [id, features] of (segmentation.segmentation_enabled ? segmentation.features : [{}]).entries()) {
    const lvlSeg = changed(loopFilter.loop_filter_level, features.filterLevel, MAX_LOOP_FILTER);
    segmentStruct.write(heap, address + id * segmentStruct.bytes, {
      qIndex: changed(quantization.base_q_idx, features.quantizer, MAX_Q_INDEX),
      qDelta: (features.quantizer ?? qOrigin) - qOrigin,
      refFrame: features.refFrame ?? -1,
      isSkipped: features.isSkipped ?? false,
      stillFilterLevels: filterLevelsOf(loopFilter, lvlSeg, 0),
      movingFilterLevels: filterLevelsOf(loopFilter, lvlSeg, 1),
    });
  }
}

/** 8.8.1: a byte for each ref_frame. */
function filterLevelsOf(loopFilter: LoopFilter, lvlSeg: number, modeType: number): number {
  const { loop_filter_level, loop_filter_delta_enabled, loop_filter_ref_deltas, loop_filter_mode_deltas } = loopFilter;
  const scale = loop_filter_delta_enabled ? 1 << (loop_filter_level >> 5) : 0;
  return loop_filter_ref_deltas.reduce((levels, refDelta, refFrame) => {
    const delta = refDelta + (refFrame > 0 ? loop_filter_mode_deltas[modeType] : 0);
    return levels | (clipped(lvlSeg + scale * delta, MAX_LOOP_FILTER) << (8 * refFrame));
  }, 0);
}
