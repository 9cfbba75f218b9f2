// Block data's table of the units of loop restoration.

import { RestorationField } from '../../../blocks/layout.js';
import { Restoration, RESTORATION_UNIT_BYTES, RestorationType } from '../../../core/av1/structures.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { FrameHeader } from '../syntax/frame-header.js';

const restorationStruct = new Struct(Restoration);
/** Units lie so many lines above their grid (7.17). */
const OFFSET = 8;

/** Those of luma, if it has any. `address` is the job's `restorations`. */
export function readRestorationUnits(
  heap: Heap,
  address: number,
  { UpscaledWidth, FrameHeight }: FrameHeader,
): Int32Array<ArrayBuffer> | undefined {
  const [type, log2Size, rows, columns, units] = (['type', 'log2Size', 'unitRows', 'unitCols', 'units'] as const).map(
    (field) => restorationStruct.read(heap, address, field),
  );
  if (type === RestorationType.None) return undefined;
  // The last unit of a row or a column takes what is left.
  const leftOf = (column: number): number => (column < columns ? column << log2Size : UpscaledWidth);
  const topOf = (row: number): number => (row < rows ? Math.max(0, (row << log2Size) - OFFSET) : FrameHeight);
  const table = new Int32Array(rows * columns * RestorationField.Count);
  for (let unit = 0; unit < rows * columns; unit++) {
    const [column, row] = [unit % columns, Math.floor(unit / columns)];
    const [x, y] = [leftOf(column), topOf(row)];
    const filter = heap.bytes[(units >>> 0) + unit * RESTORATION_UNIT_BYTES];
    table.set([x, y, leftOf(column + 1) - x, topOf(row + 1) - y, filter], unit * RestorationField.Count);
  }
  return table;
}
