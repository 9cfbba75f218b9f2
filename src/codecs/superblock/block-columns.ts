// The columns that VP9 and AV1 add to block data. Their cores write them into fields of the rows that these codecs
// leave idle, so a tile needs no more tables. See core/superblock/block-rows.ts.

import type { BlockTables, PictureLayout } from '../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../blocks/layout.js';
import type { BlockRows } from '../../engine/wasm/block-rows.js';

type Columns = Pick<BlockTables, 'transformHeights' | 'transformTypes' | 'predictions' | 'cdefStrengths'>;

/** Moves the columns out of rows that were copied from a core, into arrays of their own. */
export function withColumns(rows: BlockRows, { codingTools }: Pick<PictureLayout, 'codingTools'>): BlockRows & Columns {
  const { blocks, parts, transforms } = rows;
  const transformHeights = new Int32Array(transforms.length / TransformField.Count);
  const transformTypes = new Int32Array(transformHeights.length);
  for (let row = 0, at = TransformField.Coded; at < transforms.length; row++, at += TransformField.Count) {
    const packed = transforms[at];
    transformHeights[row] = packed >> 8;
    transformTypes[row] = (packed & 255) >> 1;
    transforms[at] = packed & 1;
  }
  const predictions = takeColumn(parts, PartField.Count, PartField.MergeIndex, -1);
  const columns = { blocks, parts, transforms, transformHeights, transformTypes, predictions };
  if (!codingTools?.includes('cdef')) return columns;
  return { ...columns, cdefStrengths: takeColumn(blocks, BlockField.Count, BlockField.Direct, 0) };
}

function takeColumn(table: Int32Array, stride: number, field: number, idle: number): Int32Array<ArrayBuffer> {
  const column = new Int32Array(table.length / stride);
  for (let row = 0, at = field; at < table.length; row++, at += stride) {
    column[row] = table[at];
    table[at] = idle;
  }
  return column;
}

/** The layout's `referenceScales`, from the sizes of the references in the order of `refIndex`. */
export function referenceScalesOf(
  codedWidth: number,
  codedHeight: number,
  references: ({ width: number; height: number } | undefined)[],
): Pick<PictureLayout, 'referenceScales'> {
  const referenceScales = references.map((size): [number, number] =>
    size ? [size.width / codedWidth, size.height / codedHeight] : [1, 1],
  );
  return referenceScales.some(([x, y]) => x !== 1 || y !== 1) ? { referenceScales } : {};
}
