// Where slices and slice segments start, within the rules of 6.3.1.

import type { Pps } from '../codecs/hevc/syntax/pps.js';
import type { CodingTools } from './coding-tools.js';

export interface SegmentStart {
  slice_segment_address: number;
  dependent_slice_segment_flag: boolean;
}

/** The raster addresses of a tile's CTBs, row by row. */
type Tile = number[][];

export function layOutSegments(pps: Pps, { slices, dependentSlices, wpp }: CodingTools): SegmentStart[] {
  const tiles = tilesOf(pps);
  // A slice holds whole tiles or lies in one; with wavefronts, the same goes for the rows of a tile.
  const inTile = (tile: Tile, count: number): number[] =>
    wpp ? startsIn(tile, count, evenStarts) : evenStarts(tile.flat(), count);
  const sliceStarts = new Set(startsIn(tiles, slices, inTile));
  const rowStarts = new Set(dependentSlices ? tiles.flat().map((row) => row[0]) : []);
  return tiles
    .flat(2)
    .filter((address) => sliceStarts.has(address) || rowStarts.has(address))
    .map((address) => ({ slice_segment_address: address, dependent_slice_segment_flag: !sliceStarts.has(address) }));
}

function tilesOf({ colWidth, rowHeight, sps }: Pps): Tile[] {
  const columns = ranges(colWidth);
  return ranges(rowHeight).flatMap((ys) =>
    columns.map((xs) => ys.map((y) => xs.map((x) => y * sps.PicWidthInCtbsY + x))),
  );
}

/** The whole numbers from 0 on, in runs of these lengths. */
function ranges(lengths: number[]): number[][] {
  let next = 0;
  return lengths.map((length) => Array.from({ length }, () => next++));
}

function evenStarts<Unit>(units: Unit[], count: number): Unit[] {
  return Array.from({ length: count }, (_, index) => units[Math.floor((index * units.length) / count)]);
}

/** Starts `count` slices: at whole units if there are enough, or else by dividing each unit. */
function startsIn<Unit extends Tile | number[]>(
  units: Unit[],
  count: number,
  divide: (unit: Unit, count: number) => number[],
): number[] {
  if (count <= units.length) return evenStarts(units, count).flatMap((unit) => divide(unit, 1));
  const shares = units.map((unit) => ({ unit, ctbs: unit.flat().length, slices: 1 }));
  for (let left = count - units.length; left > 0; left--) {
    shares.reduce((best, share) => (share.ctbs / share.slices > best.ctbs / best.slices ? share : best)).slices++;
  }
  return shares.flatMap(({ unit, slices }) => divide(unit, slices));
}
