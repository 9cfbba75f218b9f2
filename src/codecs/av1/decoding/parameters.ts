// The lists of a `Job` that follow from the frame header.

import { Reference, Restoration, RESTORATION_UNIT_BYTES, Segment } from '../../../core/av1/structures.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { JobInput } from '../../superblock/frame-codec.js';
import { SegmentFeature } from '../syntax/frame-header.js';
import type { FrameHeader } from '../syntax/frame-header.js';
import type { Av1Frame } from '../syntax/temporal-units.js';

const referenceStruct = new Struct(Reference);
const segmentStruct = new Struct(Segment);
const restorationStruct = new Struct(Restoration);
/** The units follow the three `Restoration`s. */
const UNITS_OFFSET = alignUp(3 * restorationStruct.bytes);
const REF_SCALE_SHIFT = 14;
const NO_MATRICES = [15, 15, 15];

export type ParameterArrays = Record<'references' | 'segments' | 'restorations' | 'cdefStrengths', number>;

export function parameterBytes(header: FrameHeader): ParameterArrays {
  const units = restorationsOf(header).reduce((sum, { unitRows, unitCols }) => sum + unitRows * unitCols, 0);
  return {
    references: 8 * referenceStruct.bytes,
    segments: 8 * segmentStruct.bytes,
    restorations: UNITS_OFFSET + units * RESTORATION_UNIT_BYTES,
    cdefStrengths: 8 * 4,
  };
}

/** The arrays must hold zeros. */
export function writeParameters(heap: Heap, arrays: ParameterArrays, input: JobInput<Av1Frame>): void {
  const { header } = input.coded;
  writeReferences(heap, arrays.references, input);
  writeSegments(heap, arrays.segments, header);
  heap.bytes.set(header.cdefPresets, arrays.cdefStrengths);
  let units = arrays.restorations + UNITS_OFFSET;
  for (const [plane, restoration] of restorationsOf(header).entries()) {
    restorationStruct.write(heap, arrays.restorations + plane * restorationStruct.bytes, restoration, { units });
    units += restoration.unitRows * restoration.unitCols * RESTORATION_UNIT_BYTES;
  }
}

/** 5.11.57 */
function restorationsOf(header: FrameHeader): Omit<Restoration, 'units'>[] {
  const { subsampling_x, subsampling_y } = header.sequence;
  return header.FrameRestorationType.map((type, plane) => {
    const log2Size = header.log2RestorationSizes[plane];
    const unitsIn = (lumaSide: number, shift: number): number =>
      Math.max((((lumaSide + shift) >> shift) + (1 << (log2Size - 1))) >> log2Size, 1);
    return {
      type,
      log2Size,
      unitRows: unitsIn(header.FrameHeight, plane && subsampling_y),
      unitCols: unitsIn(header.UpscaledWidth, plane && subsampling_x),
    };
  });
}

function writeReferences(heap: Heap, address: number, { coded: { header }, references }: JobInput<Av1Frame>): void {
  const scale = (from: number, to: number): number => Math.floor(((from << REF_SCALE_SHIFT) + (to >> 1)) / to);
  for (const [refFrame, delta] of header.loop_filter_ref_deltas.entries()) {
    const at = address + refFrame * referenceStruct.bytes;
    const reference = refFrame > 0 ? references.at(refFrame - 1) : undefined;
    if (!reference) {
      heap.words[referenceStruct.wordOf(at, 'loop_filter_ref_delta')] = delta;
      continue;
    }
    const { frame, poc } = reference;
    const orderHint = header.OrderHints[refFrame - 1];
    const { gmType, gm_params } = header.globalMotions[refFrame - 1];
    referenceStruct.write(heap, at, {
      frame: frame.address,
      orderHint,
      poc,
      signBias: header.sequence.distance(orderHint, header.OrderHint) > 0,
      xScale: scale(frame.format.codedWidth, header.FrameWidth),
      yScale: scale(frame.format.codedHeight, header.FrameHeight),
      loop_filter_ref_delta: delta,
      gmType,
      gm_params0: gm_params[0],
      gm_params1: gm_params[1],
      gm_params2: gm_params[2],
      gm_params3: gm_params[3],
      gm_params4: gm_params[4],
      gm_params5: gm_params[5],
    });
  }
}

function writeSegments(heap: Heap, address: number, { FeatureData, LosslessArray, qmLevels }: FrameHeader): void {
  for (const [id, features] of FeatureData.entries()) {
    const [qmLevelY, qmLevelU, qmLevelV] = qmLevels && !LosslessArray[id] ? qmLevels : NO_MATRICES;
    segmentStruct.write(heap, address + id * segmentStruct.bytes, {
      altQ: features[SegmentFeature.ALT_Q] ?? 0,
      altLfYVertical: features[SegmentFeature.ALT_LF_Y_V] ?? 0,
      altLfYHorizontal: features[SegmentFeature.ALT_LF_Y_H] ?? 0,
      altLfU: features[SegmentFeature.ALT_LF_U] ?? 0,
      altLfV: features[SegmentFeature.ALT_LF_V] ?? 0,
      refFrame: features[SegmentFeature.REF_FRAME] ?? -1,
      isSkipped: features[SegmentFeature.SKIP] !== undefined,
      isGlobalMv: features[SegmentFeature.GLOBALMV] !== undefined,
      isLossless: LosslessArray[id],
      qmLevelY,
      qmLevelU,
      qmLevelV,
    });
  }
}
