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
  /** The coded width over `grid`, rounded up. With super-resolution the cells lie on the upscaled picture. */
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
  const columns = Math.ceil((tables.upscaledWidth ?? tables.codedWidth) / grid);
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
  const filler = new Filler(arrays, tables);
  for (let at = 0; at < tables.blocks.length; at += BlockField.Count) filler.fillBlock(at);
  return arrays;
}

/** Writes the blocks of one picture to its cells. */
class Filler {
  readonly #arrays: BlockArrays;
  readonly #tables: BlockTables;
  readonly #shift: number;
  /** The order counts that parts have referred to, each followed by its entry of `ref`. */
  readonly #distances: number[] = [];

  constructor(arrays: BlockArrays, tables: BlockTables) {
    this.#arrays = arrays;
    this.#tables = tables;
    this.#shift = 31 - Math.clz32(arrays.grid);
  }

  /** `at` is where its row starts. */
  fillBlock(at: number): void {
    const { rows, columns, qp, mode } = this.#arrays;
    const { blocks } = this.#tables;
    const parity: BlockParity = blocks[at + BlockField.Parity];
    // Every cell starts on an even line.
    if (parity === BlockParity.Bottom) return;
    const lineStep = parity === BlockParity.Top ? 2 : 1;
    const x = blocks[at + BlockField.X];
    const y = blocks[at + BlockField.Y];
    const left = this.#columnsBefore(x);
    const top = this.#cellsBefore(y);
    const right = Math.min(columns, this.#columnsBefore(x + blocks[at + BlockField.Width]));
    const bottom = Math.min(rows, this.#cellsBefore(y + lineStep * blocks[at + BlockField.Height]));
    if (left >= right || top >= bottom) return;
    const blockQp = blocks[at + BlockField.Qp];
    const blockMode: BlockMode = blocks[at + BlockField.Mode];
    for (let row = top; row < bottom; row++) {
      for (let cell = row * columns + left, end = row * columns + right; cell < end; cell++) {
        qp[cell] = blockQp;
        mode[cell] = blockMode;
      }
    }
    if (blockMode === BlockMode.Intra) return;
    let part = blocks[at + BlockField.FirstPart];
    const endPart = part + blocks[at + BlockField.PartCount];
    for (let unfilled = (right - left) * (bottom - top); unfilled > 0 && part < endPart; part++) {
      unfilled -= this.#fillPart(part * PartField.Count, lineStep);
    }
  }

  /** Returns how many cells it has. */
  #fillPart(at: number, lineStep: number): number {
    const { rows, columns, mv, ref } = this.#arrays;
    const { parts } = this.#tables;
    const x = parts[at + PartField.X];
    const y = parts[at + PartField.Y];
    const left = this.#columnsBefore(x);
    const top = this.#cellsBefore(y);
    const right = Math.min(columns, this.#columnsBefore(x + parts[at + PartField.Width]));
    const bottom = Math.min(rows, this.#cellsBefore(y + lineStep * parts[at + PartField.Height]));
    if (left >= right || top >= bottom) return 0;
    const x0 = parts[at + PartField.MvX0];
    const y0 = parts[at + PartField.MvY0];
    const x1 = parts[at + PartField.MvX1];
    const y1 = parts[at + PartField.MvY1];
    const ref0 = parts[at + PartField.RefIndex0] < 0 ? 0 : this.#distanceTo(parts[at + PartField.RefPoc0]);
    const ref1 = parts[at + PartField.RefIndex1] < 0 ? 0 : this.#distanceTo(parts[at + PartField.RefPoc1]);
    for (let row = top; row < bottom; row++) {
      for (let cell = row * columns + left, end = row * columns + right; cell < end; cell++) {
        mv[4 * cell] = x0;
        mv[4 * cell + 1] = y0;
        mv[4 * cell + 2] = x1;
        mv[4 * cell + 3] = y1;
        ref[2 * cell] = ref0;
        ref[2 * cell + 1] = ref1;
      }
    }
    return (right - left) * (bottom - top);
  }

  /** How many cells start before a position. */
  #cellsBefore(position: number): number {
    return ((position - 1) >> this.#shift) + 1;
  }

  #columnsBefore(x: number): number {
    const { codedWidth, upscaledWidth } = this.#tables;
    return this.#cellsBefore(upscaledWidth ? Math.ceil((x * upscaledWidth) / codedWidth) : x);
  }

  #distanceTo(refPoc: number): number {
    const distances = this.#distances;
    for (let at = 0; at < distances.length; at += 2) if (distances[at] === refPoc) return distances[at + 1];
    const distance = distanceTo(this.#tables, refPoc);
    distances.push(refPoc, distance);
    return distance;
  }
}

function distanceTo(tables: BlockTables, refPoc: number): number {
  const refFrame = refFrameOf(tables, refPoc);
  if (refFrame === undefined) {
    throw new TypeError('This block data has no refFrame. Take it from readBlocks, readPictures or getBlocks().');
  }
  return Math.max(-MAX_DISTANCE - 1, Math.min(MAX_DISTANCE, refFrame - tables.index));
}
