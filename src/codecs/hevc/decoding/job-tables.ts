// The tables that the core writes for those who ask how a picture was coded. Each substream writes into a stretch
// of its own, which has room for the worst case.

import type { PictureLayout } from '../../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../../blocks/layout.js';
import { TraceField } from '../../../core/common/trace-row.js';
import { TRACE_ROWS_PER_CELL } from '../../../core/hevc/structures.js';
import type { TableName } from '../../../engine/wasm/block-rows.js';
import type { FrameLayout } from './frame-buffer.js';
import { hevcUnits } from '../explanations/units.js';
import type { Pps } from '../syntax/pps.js';

/** By the `Job` field that points at each: the most rows that 8x8 luma samples can have, and the words of a row. */
export const TABLES = {
  blockRows: { rows: 1, words: BlockField.Count, count: 'blockCount' },
  partRows: { rows: 4, words: PartField.Count, count: 'partCount' },
  transformRows: { rows: 4, words: TransformField.Count, count: 'transformCount' },
  traceRows: { rows: TRACE_ROWS_PER_CELL, words: TraceField.Count / 2, count: 'traceCount' },
} as const;

export function wordsPerCtb(table: TableName, { sps }: Pps): number {
  return (TABLES[table].rows * TABLES[table].words) << (2 * (sps.CtbLog2SizeY - 3));
}

export function pictureLayoutOf(pps: Pps, { planes, chromaShiftX, chromaShiftY }: FrameLayout): PictureLayout {
  const unitSize = 1 << pps.sps.CtbLog2SizeY;
  const starts = (sizes: number[]): number[] => {
    let start = 0;
    return sizes.slice(0, -1).map((size) => (start += size * unitSize));
  };
  return {
    ...hevcUnits(pps.sps.BitDepthY),
    unitSize,
    tileColumns: starts(pps.colWidth),
    tileRows: starts(pps.rowHeight),
    wavefronts: pps.entropy_coding_sync_enabled_flag,
    chromaShift: planes.length === 1 ? null : { x: chromaShiftX, y: chromaShiftY },
  };
}
