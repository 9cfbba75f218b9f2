// The fields of the core's `Job` that follow from the parameter sets, and the tables that it writes for those who ask
// how a picture was coded. Each substream writes into a stretch of its own, which has room for the worst case.

import type { PictureLayout } from '../../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../../blocks/layout.js';
import { TraceField } from '../../../core/common/trace-row.js';
import { hevcUnits } from '../explanations/units.js';
import { CONTEXT_BYTES, CTB_BYTES, MOTION_BYTES } from '../../../core/hevc/structures.js';
import type { Wanted } from '../../../engine/picture-pipeline.js';
import { tableBytes } from '../../../engine/wasm/block-rows.js';
import type { TableName } from '../../../engine/wasm/block-rows.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import { planeFields } from '../../../engine/wasm/sample-buffer.js';
import type { PlaneField } from '../../../engine/wasm/sample-buffer.js';
import type { SampleLayout } from './picture-samples.js';
import type { Pps } from '../syntax/pps.js';
import type { ScalingFactors } from '../syntax/scaling-list.js';

/** The most trace rows that the motion of 8x8 luma samples can have; twice as many with small_bi_flag. */
const MOTION_ROWS = 28;
/** Likewise for their levels, by chroma format: two for each 4x4 block. */
const LEVEL_ROWS = [8, 12, 16, 24];

function traceRowsPerCell(sps: Pps['sps']): number {
  return (MOTION_ROWS << sps.small_bi_flag) + LEVEL_ROWS[sps.chroma_format_idc];
}

/** By the `Job` field that points at each: the most rows that 8x8 luma samples can have, and the words of a row. */
export const TABLES = {
  blockRows: { rows: 1, words: BlockField.Count, count: 'blockCount' },
  partRows: { rows: 4, words: PartField.Count, count: 'partCount' },
  transformRows: { rows: 4, words: TransformField.Count, count: 'transformCount' },
  traceRows: { words: TraceField.Count / 2, count: 'traceCount' },
} as const;

export function wordsPerCtb(table: TableName, { sps }: Pps): number {
  const rows = table === 'traceRows' ? traceRowsPerCell(sps) : TABLES[table].rows;
  return (rows * TABLES[table].words) << (2 * (sps.CtbLog2SizeY - 3));
}

type FormatField =
  | PlaneField
  | 'width'
  | 'height'
  | 'widthInCtbs'
  | 'heightInCtbs'
  | 'chromaFormat'
  | 'chromaShiftX'
  | 'chromaShiftY'
  | 'usesSimd'
  | 'cuMapStride'
  | 'motionMapStride'
  | 'traceRowsPerCell'
  | 'chromaQpOffsetCount';
type WorkArray =
  | TableName
  | 'ctbs'
  | 'cuMap'
  | 'motionMap'
  | 'motionRecords'
  | 'unfilteredLines'
  | 'deblockedLines'
  | 'wavefrontContexts';
type InputArray = 'rowCounts' | 'wavefrontProgress' | 'scalingFactors' | 'chromaQpOffsets';

/** The addresses of the arrays that a `Job` points at. */
export type JobArrays = Record<WorkArray | InputArray, number>;

export function formatFields(
  { sps, cb_qp_offset_list }: Pps,
  layout: SampleLayout,
  /** What the core's kernels for two bytes a sample are made for. */
  wideDepth: number = 10,
): Record<FormatField, number | boolean> {
  const [luma] = layout.planes;
  const hasSimdDepth = layout.planes.every(({ depth }) => depth === (layout.sampleShift ? wideDepth : 8));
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
    traceRowsPerCell: traceRowsPerCell(sps),
    chromaQpOffsetCount: cb_qp_offset_list.length,
  };
}

function cuMapStride(sps: Pps['sps']): number {
  return sps.PicWidthInCtbsY << (sps.CtbLog2SizeY - 2);
}

function motionMapStride(sps: Pps['sps']): number {
  return alignUp(sps.PicWidthInCtbsY << sps.CtbLog2SizeY) | 64;
}

/** The sizes in bytes of arrays that the core writes before it reads them. */
export function workArrays(pps: Pps, layout: SampleLayout, wanted: Wanted): Record<WorkArray, number> {
  const { sps } = pps;
  const ctbs = sps.PicWidthInCtbsY * sps.PicHeightInCtbsY;
  const cells = ctbs << (2 * (sps.CtbLog2SizeY - 3));
  const lines = sps.PicHeightInCtbsY << sps.CtbLog2SizeY;
  const savedLineBytes = 3 * layout.planes[0].stride;
  return {
    ctbs: layout.isParseOnly ? 0 : ctbs * CTB_BYTES,
    cuMap: (lines / 8) * cuMapStride(sps),
    motionMap: (lines / 4) * motionMapStride(sps),
    motionRecords: 2 * cells * MOTION_BYTES,
    unfilteredLines: sps.PicHeightInCtbsY * savedLineBytes,
    deblockedLines: 2 * savedLineBytes,
    wavefrontContexts: wavefrontRows(pps) * CONTEXT_BYTES,
    ...tableBytes(wanted, (table) => 4 * ctbs * wordsPerCtb(table, pps)),
  };
}

/** The sizes in bytes of arrays that start as zeros, or that the host fills. */
export function inputArrays(pps: Pps): Record<InputArray, number> {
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

export function pictureLayoutOf(pps: Pps, { planes, chromaShiftX, chromaShiftY }: SampleLayout): PictureLayout {
  const unitSize = 1 << pps.sps.CtbLog2SizeY;
  const starts = (sizes: number[]): number[] => {
    let start = 0;
    return sizes.slice(0, -1).map((size) => (start += size * unitSize));
  };
  return Object.assign(hevcUnits(pps.sps.BitDepthY), {
    unitSize,
    tileColumns: starts(pps.colWidth),
    tileRows: starts(pps.rowHeight),
    wavefronts: pps.entropy_coding_sync_enabled_flag,
    chromaShift: planes.length === 1 ? null : { x: chromaShiftX, y: chromaShiftY },
  });
}
