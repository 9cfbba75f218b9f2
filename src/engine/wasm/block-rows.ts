// Copies the block data and the trace of one picture out of a core's memory.

import type { BlockTables, Residual } from '../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../blocks/layout.js';
import { packedByteLength } from '../../picture/picture-format.js';
import type { PictureFormat } from '../../picture/picture-format.js';
import type { PictureTrace } from '../../picture/picture.js';
import type { Wanted } from '../picture-pipeline.js';
import type { SampleBuffer } from './sample-buffer.js';

export type BlockRows = Pick<BlockTables, 'blocks' | 'parts' | 'transforms'>;

/** The tables that a core writes, by the field of its `Job` that points at each. */
export type TableName = 'blockRows' | 'partRows' | 'transformRows' | 'traceRows';

/** The fields in which a core counts the rows that it wrote. */
export const ROW_COUNTS = ['blockCount', 'partCount', 'transformCount', 'traceCount'] as const;

/** Gives views of a table: a stretch for each task that wrote into it, in decoding order. */
export type Stretches = (table: TableName) => Int32Array[];

/** Where copied rows go. `mv-video blocks`, which traces nothing, has a pool for them. */
export const rowMemory = { allocate: (words: number): Int32Array<ArrayBuffer> => new Int32Array(words) };

/** The size of each table, which is 0 for one that is not wanted. */
export function tableBytes(
  { blocks, trace }: Wanted,
  bytesOf: (table: TableName) => number,
): Record<TableName, number> {
  return {
    blockRows: blocks ? bytesOf('blockRows') : 0,
    partRows: blocks ? bytesOf('partRows') : 0,
    transformRows: blocks ? bytesOf('transformRows') : 0,
    traceRows: trace ? bytesOf('traceRows') : 0,
  };
}

/** `stages` hold the samples after prediction, and before loop filtering. Parsing alone has none. */
export function copyTrace(stretches: Stretches, stages: SampleBuffer[], format: PictureFormat): PictureTrace {
  const [prediction = new Uint8Array(), unfiltered = new Uint8Array()] = stages.map((stage) =>
    copyStage(stage, format),
  );
  return { rows: new Int16Array(joinStretches(stretches('traceRows')).buffer), prediction, unfiltered };
}

export function copyStage(stage: SampleBuffer, format: PictureFormat): Uint8Array<ArrayBuffer> {
  const samples = new Uint8Array(packedByteLength(format));
  stage.copyTo(samples, format);
  return samples;
}

/** What the second of those stages adds to the luma of the first. */
export function copyResidual(
  stages: SampleBuffer[],
  { visibleRect: { x, y, width, height } }: PictureFormat,
): Residual {
  const data = new Int16Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    const [prediction, unfiltered] = stages.map((stage) => {
      const line = stage.line(0, x, y + row, width);
      return stage.layout.sampleShift ? new Uint16Array(line.buffer, line.byteOffset, width) : line;
    });
    for (let column = 0; column < width; column++) {
      // Only samples of 16 bits can differ by more.
      data[at++] = Math.max(-0x8000, Math.min(0x7fff, unfiltered[column] - prediction[column]));
    }
  }
  return { data, width, height };
}

function joinStretches(stretches: Int32Array[]): Int32Array<ArrayBuffer> {
  const joined = rowMemory.allocate(stretches.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const stretch of stretches) {
    joined.set(stretch, at);
    at += stretch.length;
  }
  return joined;
}

/** A block counts its parts and transforms from the start of its stretch; here that becomes the picture's start. */
export function copyBlockRows(stretches: Stretches): BlockRows {
  const [blockRows, partRows, transformRows] = (['blockRows', 'partRows', 'transformRows'] as const).map(stretches);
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
