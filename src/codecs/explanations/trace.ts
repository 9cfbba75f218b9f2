// Finds the rows of one block in a picture's trace.

import type { Block, BlockData } from '../../blocks/block-data.js';
import { partIndexAt } from '../../blocks/block-geometry.js';
import type { Explanation, Square } from '../../blocks/explanation.js';
import { SharedKind, TraceField } from '../../core/common/trace-row.js';
import type { Explain, Trace } from '../../picture/explainer.js';
import { readBits, readCoefficients, readSamples } from './residual.js';

export type TraceRow = Int16Array;

export interface TracedBlock {
  blocks: BlockData;
  block: Block;
  /** The block's own row, and the rows of its parts that come before it. */
  unit: TraceRow;
  rows: TraceRow[];
  /** The luma position asked for. */
  position: { x: number; y: number };
}

/** What only the codec can say. */
export type Derivation = Omit<Explanation, 'x' | 'y' | 'poc' | 'block' | 'path' | 'partIndex' | 'bitsByKind'>;

/** A row of `unitKind` ends the rows of each block. */
export function readTrace(
  blocks: BlockData,
  traced: Trace,
  unitKind: number,
  derive: (block: TracedBlock) => Derivation,
): Explain {
  const trace = traced.rows;
  const spans = new Map<number, { start: number; unitAt: number }>();
  for (let start = 0, at = 0; at < trace.length; at += TraceField.Count) {
    if (trace[at + TraceField.Kind] !== unitKind) continue;
    spans.set(keyOf(trace[at + TraceField.OwnerX], trace[at + TraceField.OwnerY]), { start, unitAt: at });
    start = at + TraceField.Count;
  }
  const rowAt = (at: number): TraceRow => trace.subarray(at, at + TraceField.Count);
  /** In AV1 a small block may start just outside the picture, where `blockAt` has none. */
  let outside: Block[] | undefined;
  const startingAt = (x: number, y: number): Block | undefined =>
    (outside ??= [...blocks].filter((it) => it.x >= blocks.codedWidth || it.y >= blocks.codedHeight)).find(
      (it) => it.x === x && it.y === y,
    );

  return (x, y) => {
    const block = blocks.blockAt(x, y) ?? (spans.has(keyOf(x, y)) ? startingAt(x, y) : undefined);
    const span = block && spans.get(keyOf(block.x, block.y));
    if (!block || !span) return undefined;
    const rows: TraceRow[] = [];
    const levelRows: TraceRow[] = [];
    for (let at = span.start; at < span.unitAt; at += TraceField.Count) {
      (trace[at + TraceField.Kind] === SharedKind.Levels ? levelRows : rows).push(rowAt(at));
    }
    const unit = rowAt(span.unitAt);
    const samples = traced.prediction.length > 0 && readSamples(traced, block, blocks.tables);
    return {
      x,
      y,
      poc: blocks.poc,
      block,
      path: pathTo(block, blocks.tables.layout.unitSize),
      partIndex: partIndexAt(block, x, y),
      ...derive({ blocks, block, unit, rows, position: { x, y } }),
      bitsByKind: readBits(unit, block),
      ...(samples && { samples, coefficients: readCoefficients(levelRows, samples) }),
    };
  };
}

function keyOf(x: number, y: number): number {
  return (y << 15) | x;
}

function pathTo({ x, y, width, height }: Block, unitSize: number): Square[] {
  const path: Square[] = [];
  for (let size = unitSize; size >= Math.max(width, height); size /= 2) path.push({ x: x & -size, y: y & -size, size });
  return path;
}
