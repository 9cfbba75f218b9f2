// Block data as dense arrays, with one entry for each cell of a grid.

import { refFrameOf } from './block-data.js';
import type { BlockData } from './block-data.js';
import type { BlockTables, Residual } from './block-tables.js';
import { BlockField, BlockMode, BlockParity, PartField } from './layout.js';
import { unitsOf } from './units.js';

/** One picture on a grid of square cells, row by row. A cell has the values at its top-left sample. */
export interface BlockArrays {
  /** The side of a cell, in luma samples. */
  grid: number;
  /** The coded height over `grid`, rounded up. */
  rows: number;
  /** The coded width over `grid`, rounded up. */
  columns: number;
  /** `mv` counts in 1 / `mvUnit` luma samples. */
  mvUnit: number;
  /** Four numbers a cell: x and y of list 0, then of list 1. They are 0 where the list is unused. */
  mv: Int16Array<ArrayBuffer>;
  /** Two numbers a cell: each list's `refFrame` minus the picture's `index`, or 0 where the list is unused. */
  ref: Int16Array<ArrayBuffer>;
  /** The luma QP. */
  qp: Int16Array<ArrayBuffer>;
  /** A `BlockMode`, or 255 where there is no block, as where data was lost. */
  mode: Uint8Array<ArrayBuffer>;
  /** From `readBlocks` with `residual: true`. It has one number for each luma sample, whatever the grid. */
  residual?: Residual;
}

/** @internal */
export const DEFAULT_GRID = 8;
/** @internal */
export const NO_BLOCK = 255;

const GRIDS = new Set([4, 8, 16]);
const MAX_DISTANCE = 2 ** 15 - 1;
const TO_LIST_1 = PartField.RefIndex1 - PartField.RefIndex0;

/** The arrays of `mv-video blocks --format npz`, for one picture. `grid` is 4, 8 (the default) or 16. */
export function blockArrays(blocks: BlockData, { grid = DEFAULT_GRID }: { grid?: number } = {}): BlockArrays {
  if (!GRIDS.has(grid)) throw new RangeError(`grid is 4, 8 or 16, not ${grid}.`);
  return fillArrays(blocks.tables, grid);
}

/**
 * Fills the arrays of `spare` again, if they have the right shape.
 * @internal
 */
export function fillArrays(tables: BlockTables, grid: number, spare?: BlockArrays): BlockArrays {
  const rows = Math.ceil(tables.codedHeight / grid);
  const columns = Math.ceil(tables.codedWidth / grid);
  const fits = spare?.rows === rows && spare.columns === columns;
  const cells = rows * columns;
  const arrays = {
    grid,
    rows,
    columns,
    mvUnit: unitsOf(tables.layout).vectorUnit,
    mv: fits ? spare.mv.fill(0) : new Int16Array(4 * cells),
    ref: fits ? spare.ref.fill(0) : new Int16Array(2 * cells),
    qp: fits ? spare.qp.fill(0) : new Int16Array(cells),
    mode: (fits ? spare.mode : new Uint8Array(cells)).fill(NO_BLOCK),
    ...(tables.residual && { residual: tables.residual }),
  };
  fillBlocks(arrays, tables);
  return arrays;
}

function fillBlocks(arrays: BlockArrays, tables: BlockTables): void {
  const { grid, rows, columns, qp, mode } = arrays;
  const { blocks } = tables;
  const shift = Math.log2(grid) | 0;
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    const parity: BlockParity = blocks[at + BlockField.Parity];
    // Every cell starts on an even line.
    if (parity === BlockParity.Bottom) continue;
    const lineStep = parity === BlockParity.Top ? 2 : 1;
    const x = blocks[at + BlockField.X];
    const y = blocks[at + BlockField.Y];
    const left = cellsBefore(x, shift);
    const top = cellsBefore(y, shift);
    const right = Math.min(columns, cellsBefore(x + blocks[at + BlockField.Width], shift));
    const bottom = Math.min(rows, cellsBefore(y + lineStep * blocks[at + BlockField.Height], shift));
    if (left >= right || top >= bottom) continue;
    const blockQp = blocks[at + BlockField.Qp];
    const blockMode: BlockMode = blocks[at + BlockField.Mode];
    for (let row = top; row < bottom; row++) {
      for (let cell = row * columns + left; cell < row * columns + right; cell++) {
        qp[cell] = blockQp;
        mode[cell] = blockMode;
      }
    }
    if (blockMode === BlockMode.Intra) continue;
    const firstPart = blocks[at + BlockField.FirstPart];
    for (let part = firstPart; part < firstPart + blocks[at + BlockField.PartCount]; part++) {
      fillPart(arrays, tables, part * PartField.Count, lineStep, shift);
    }
  }
}

function fillPart(arrays: BlockArrays, tables: BlockTables, at: number, lineStep: number, shift: number): void {
  const { rows, columns, mv, ref } = arrays;
  const { parts } = tables;
  const x = parts[at + PartField.X];
  const y = parts[at + PartField.Y];
  const left = cellsBefore(x, shift);
  const top = cellsBefore(y, shift);
  const right = Math.min(columns, cellsBefore(x + parts[at + PartField.Width], shift));
  const bottom = Math.min(rows, cellsBefore(y + lineStep * parts[at + PartField.Height], shift));
  if (left >= right || top >= bottom) return;
  for (let list = 0; list < 2; list++, at += TO_LIST_1) {
    if (parts[at + PartField.RefIndex0] < 0) continue;
    const mvX = parts[at + PartField.MvX0];
    const mvY = parts[at + PartField.MvY0];
    const distance = distanceTo(tables, parts[at + PartField.RefPoc0]);
    for (let row = top; row < bottom; row++) {
      for (let cell = row * columns + left; cell < row * columns + right; cell++) {
        mv[4 * cell + 2 * list] = mvX;
        mv[4 * cell + 2 * list + 1] = mvY;
        ref[2 * cell + list] = distance;
      }
    }
  }
}

/** How many cells start before a position. */
function cellsBefore(position: number, shift: number): number {
  return (position + (1 << shift) - 1) >> shift;
}

function distanceTo(tables: BlockTables, refPoc: number): number {
  const refFrame = refFrameOf(tables, refPoc);
  if (refFrame === undefined) {
    throw new TypeError('This block data has no refFrame. Take it from readBlocks, readPictures or getBlocks().');
  }
  return Math.max(-MAX_DISTANCE - 1, Math.min(MAX_DISTANCE, refFrame - tables.index));
}
