// The fields of the core's `Job` that follow from the parameter sets.

import { CONTEXT_BYTES, CTB_BYTES, MOTION_BYTES } from '../../../core/hevc/structures.js';
import type { Job } from '../../../core/hevc/structures.js';
import type { Arrays } from '../../../engine/wasm/arrays.js';
import type { TableName } from '../../../engine/wasm/block-rows.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import { planeFields } from '../../../engine/wasm/sample-buffer.js';
import type { Fields } from '../../../engine/wasm/struct.js';
import type { FrameLayout } from './frame-buffer.js';
import { wordsPerCtb } from './job-tables.js';
import type { Pps } from '../syntax/pps.js';
import type { ScalingFactors } from '../syntax/scaling-list.js';

/** The sizes in bytes of arrays that a `Job` points at. */
export type JobArrays = Arrays<Job>;

export function formatFields({ sps, cb_qp_offset_list }: Pps, layout: FrameLayout): Fields<Job> {
  const [luma] = layout.planes;
  const hasSimdDepth = layout.planes.every(({ depth }) => depth === (layout.sampleShift ? 10 : 8));
  return {
    width: luma.width,
    height: luma.height,
    widthInCtbs: sps.PicWidthInCtbsY,
    heightInCtbs: sps.PicHeightInCtbsY,
    chromaFormat: sps.chroma_format_idc,
    chromaShiftX: layout.chromaShiftX,
    chromaShiftY: layout.chromaShiftY,
    ...planeFields(layout),
    usesSimd: hasSimdDepth && !sps.extended_precision_processing_flag,
    cuMapStride: cuMapStride(sps),
    motionMapStride: motionMapStride(sps),
    chromaQpOffsetCount: cb_qp_offset_list.length,
  };
}

function cuMapStride(sps: Pps['sps']): number {
  return sps.PicWidthInCtbsY << (sps.CtbLog2SizeY - 2);
}

function motionMapStride(sps: Pps['sps']): number {
  return alignUp(sps.PicWidthInCtbsY << sps.CtbLog2SizeY) | 64;
}

/** Arrays that the core writes before it reads them. */
export function workArrays(pps: Pps, layout: FrameLayout, tables: TableName[]): JobArrays {
  const { sps } = pps;
  const ctbs = sps.PicWidthInCtbsY * sps.PicHeightInCtbsY;
  const cells = ctbs << (2 * (sps.CtbLog2SizeY - 3));
  const lines = sps.PicHeightInCtbsY << sps.CtbLog2SizeY;
  const savedLineBytes = 3 * layout.planes[0].stride;
  const arrays: JobArrays = {
    ctbs: ctbs * CTB_BYTES,
    cuMap: (lines / 8) * cuMapStride(sps),
    motionMap: (lines / 4) * motionMapStride(sps),
    motionRecords: 2 * cells * MOTION_BYTES,
    unfilteredLines: sps.PicHeightInCtbsY * savedLineBytes,
    deblockedLines: 2 * savedLineBytes,
    wavefrontContexts: wavefrontRows(pps) * CONTEXT_BYTES,
  };
  for (const table of tables) arrays[table] = 4 * ctbs * wordsPerCtb(table, pps);
  return arrays;
}

/** Arrays that start as zeros, or that the host fills. */
export function inputArrays(pps: Pps): JobArrays {
  return {
    rowCounts: 4 * pps.sps.PicHeightInCtbsY,
    wavefrontProgress: 8 * wavefrontRows(pps),
    scalingFactors: pps.ScalingFactor ? 4 * 6 * 1024 : 0,
    chromaQpOffsets: 8 * pps.cb_qp_offset_list.length,
  };
}

function wavefrontRows(pps: Pps): number {
  return pps.entropy_coding_sync_enabled_flag ? pps.colWidth.length * pps.sps.PicHeightInCtbsY : 0;
}

const packedFactors = new WeakMap<ScalingFactors, Uint8Array>();

/** Each matrix in 1024 bytes, by the core's coefficient position: x << 5 | y. */
export function packScalingFactors(factors: ScalingFactors): Uint8Array {
  let packed = packedFactors.get(factors);
  if (packed) return packed;
  packedFactors.set(factors, (packed = new Uint8Array(4 * 6 * 1024)));
  for (const [index, matrix] of factors.flat().entries()) {
    const size = Math.sqrt(matrix.length);
    for (let y = 0; y < size; y++)
      for (let x = 0; x < size; x++) packed[(index << 10) + (x << 5) + y] = matrix[y * size + x];
  }
  return packed;
}
