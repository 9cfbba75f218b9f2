// Numbers laid over a picture, such as the bits spent in each place.

import type { BlockTables } from '../blocks/block-tables.js';
import { BlockField } from '../blocks/layout.js';

export interface Grid {
  /** The side of a cell in luma samples. */
  cellSize: number;
  columns: number;
  /** Row by row. */
  values: number[];
}

/** So few that a terminal can show them. */
const MOST_CELLS_ALONG = 32;

/** Sums up where the bits of decoded pictures lie. */
export class BitMapTally {
  #grid: Grid = { cellSize: 0, columns: 0, values: [] };

  add({ blocks, codedWidth, codedHeight }: BlockTables): void {
    if (this.#grid.columns === 0) this.#grid = emptyGrid(codedWidth, codedHeight);
    const { cellSize, columns, values } = this.#grid;
    for (let at = 0; at < blocks.length; at += BlockField.Count) {
      const [column, row] = [BlockField.X, BlockField.Y].map((field) => Math.floor(blocks[at + field] / cellSize));
      // A block that is larger than a cell shares its bits out.
      const cells = Math.ceil(blocks[at + BlockField.Width] / cellSize);
      for (let y = row; y < row + cells; y++) {
        for (let x = column; x < column + cells; x++)
          values[y * columns + x] += blocks[at + BlockField.Bits] / cells ** 2;
      }
    }
  }

  get grid(): Grid {
    return { ...this.#grid, values: this.#grid.values.map(Math.round) };
  }
}

function emptyGrid(width: number, height: number): Grid {
  let cellSize = 16;
  while (Math.max(width, height) > MOST_CELLS_ALONG * cellSize) cellSize *= 2;
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / cellSize));
  return { cellSize, columns, values: Array.from({ length: columns * rows }, () => 0) };
}

export interface BitChanges extends Grid {
  /** The magnitude at which a scale for them ends. A few cells exceed it, so that they do not hide the rest. */
  scale: number;
}

/** Of the bits of a mean cell. With less, a trifle would fill the scale. */
const LEAST_SCALE = 0.02;

/** How many more bits the test side spent in each cell, over the encodes given. Below 0 it saved them. */
export function bitChangesOf(anchor: { bitMap: Grid }[], test: { bitMap: Grid }[]): BitChanges {
  const [{ bitMap: shape }] = anchor;
  const [before, after] = [anchor, test].map((side) =>
    shape.values.map((_, cell) => side.reduce((sum, { bitMap }) => sum + bitMap.values[cell], 0)),
  );
  const values = after.map((bits, cell) => bits - before[cell]);
  const sizes = values.map(Math.abs).toSorted((a, b) => a - b);
  const meanBits = before.reduce((sum, bits) => sum + bits) / before.length;
  const scale = Math.ceil(Math.max(sizes[Math.floor(0.95 * sizes.length)], LEAST_SCALE * meanBits, 1));
  return { ...shape, values, scale };
}
