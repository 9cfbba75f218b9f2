// When each coding tree unit of a picture can be decoded, given threads enough and one step for each unit.

import type { BlockTables } from '../blocks/block-tables.js';
import { BlockField } from '../blocks/layout.js';
import { parseHvcc } from '../codecs/hevc/syntax/hvcc.js';
import { parseNalUnit } from '../codecs/hevc/syntax/nal-unit.js';
import { ParameterSets } from '../codecs/hevc/syntax/parameter-sets.js';
import { QpRestartRule } from '../core/extension/methods.js';
import type { Grid } from './grid.js';

/** Means over the pictures. */
export interface Waits {
  /** Coding tree units in a picture. */
  units: number;
  /** The most units that each wait for the one before. */
  longestChain: number;
  /** See `chainsQpOverRows`. */
  rowsWaitForQp: boolean;
}

/** Whether a wavefront row takes its QP from the end of the row above, by a stream's `description`. */
export function chainsQpOverRows(description: Uint8Array): boolean {
  const sets = new ParameterSets();
  for (const unit of parseHvcc(description).nalUnits) sets.add(parseNalUnit(unit));
  return sets.sps(0).qp_restart_idc === QpRestartRule.None;
}

/** Each unit's step, from 1. It follows all units whose entropy coder's state, QP, samples or motion it takes. */
export function wavefrontOf({ blocks, layout, codedWidth, codedHeight }: BlockTables, rowsWaitForQp: boolean): Grid {
  const { unitSize, tileColumns, tileRows, wavefronts } = layout;
  const [columns, rows] = [codedWidth, codedHeight].map((side) => Math.ceil(side / unitSize));
  const steps = Array.from({ length: columns * rows }, () => 0);
  /** Nothing is taken from another slice or tile, so each run of units within both has a number. */
  const runs = steps.map(() => -1);
  let [run, previous, previousPlace] = [0, 0, ''];
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    const [x, y] = [blocks[at + BlockField.X], blocks[at + BlockField.Y]];
    if (x % unitSize !== 0 || y % unitSize !== 0) continue;
    const [column, row] = [x / unitSize, y / unitSize];
    const tile = [tileColumns.findLast((left) => left <= x) ?? 0, tileRows.findLast((top) => top <= y) ?? 0];
    const place = [blocks[at + BlockField.Slice], ...tile].join();
    if (place !== previousPlace) run++;
    const unit = row * columns + column;
    const awaited = [unit - columns];
    if (column + 1 < columns) awaited.push(unit - columns + 1);
    if (!wavefronts || x !== tile[0] || rowsWaitForQp) awaited.push(previous);
    steps[unit] = 1 + Math.max(0, ...awaited.filter((other) => runs[other] === run).map((other) => steps[other]));
    runs[unit] = run;
    [previous, previousPlace] = [unit, place];
  }
  return { cellSize: unitSize, columns, values: steps };
}

export function longestChainOf({ values }: Grid): number {
  return values.reduce((most, step) => Math.max(most, step), 0);
}
