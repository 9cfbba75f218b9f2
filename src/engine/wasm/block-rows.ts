// Joins the stretches of block data that the tasks of one picture wrote.

import type { BlockTables } from '../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../blocks/layout.js';

export type BlockRows = Pick<BlockTables, 'blocks' | 'parts' | 'transforms'>;

export function joinStretches(stretches: Int32Array[]): Int32Array<ArrayBuffer> {
  const joined = new Int32Array(stretches.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const stretch of stretches) {
    joined.set(stretch, at);
    at += stretch.length;
  }
  return joined;
}

/** A block counts its parts and transforms from the start of its stretch; here that becomes the picture's start. */
export function joinBlockRows(blockRows: Int32Array[], partRows: Int32Array[], transformRows: Int32Array[]): BlockRows {
  const blocks = joinStretches(blockRows);
  for (let index = 1, at = blockRows[0].length, parts = 0, transforms = 0; index < blockRows.length; index++) {
    parts += partRows[index - 1].length / PartField.Count;
    transforms += transformRows[index - 1].length / TransformField.Count;
    for (const end = at + blockRows[index].length; at < end; at += BlockField.Count) {
      blocks[at + BlockField.FirstPart] += parts;
      blocks[at + BlockField.FirstTransform] += transforms;
    }
  }
  return { blocks, parts: joinStretches(partRows), transforms: joinStretches(transformRows) };
}
