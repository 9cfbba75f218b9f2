import { SubstreamEnd } from '../../../core/hevc/structures.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { Pps } from '../syntax/pps.js';
import type { SliceSegment } from '../syntax/slice-header.js';

/** In CTBs. */
interface Tile {
  tile: number;
  tileColumn: number;
  tileLeft: number;
  tileRight: number;
  tileTop: number;
  tileBottom: number;
  /** Of its first CTB, in tile scan. */
  start: number;
}

/** The core's `Substream`, before anything has an address. */
export interface PlannedSubstream {
  tile: Tile;
  /** Absent for CTBs that no segment covers. */
  segment: SliceSegment | undefined;
  /** Its part of `segment.data`; absent where the data is lost. */
  range: [start: number, end: number] | undefined;
  place: {
    address: number;
    ctbX: number;
    ctbY: number;
    ctbCount: number;
    ctbsBefore: number;
    startsSlice: boolean;
    end: SubstreamEnd;
  };
  /** It starts a tile or a wavefront row, and so can run beside what comes before. */
  isIndependent: boolean;
}

/** 6.5.1 */
function tilesOf({ colWidth, rowHeight }: Pps): Tile[] {
  const tiles: Tile[] = [];
  let start = 0;
  let tileTop = 0;
  for (const height of rowHeight) {
    let tileLeft = 0;
    for (const [tileColumn, width] of colWidth.entries()) {
      const bounds = { tileLeft, tileRight: tileLeft + width, tileTop, tileBottom: tileTop + height };
      tiles.push({ tile: tiles.length, tileColumn, ...bounds, start });
      start += width * height;
      tileLeft += width;
    }
    tileTop += height;
  }
  return tiles;
}

/** CtbAddrRsToTs */
function tileScanAddress(tiles: Tile[], rasterAddress: number, widthInCtbs: number): number {
  const x = rasterAddress % widthInCtbs;
  const y = Math.floor(rasterAddress / widthInCtbs);
  const tile = tiles.find(({ tileRight, tileBottom }) => x < tileRight && y < tileBottom);
  if (!tile) throw damaged('a slice starts outside its picture');
  const { start, tileLeft, tileRight, tileTop } = tile;
  return start + (y - tileTop) * (tileRight - tileLeft) + x - tileLeft;
}

/**
 * Cuts a picture into substreams that cover each CTB exactly once, whatever its segments say: the core's threads
 * wait for each other, and must never wait for a CTB that nobody decodes. Segments out of order are left out.
 */
export function planSubstreams(pps: Pps, segments: SliceSegment[]): PlannedSubstream[] {
  const { PicWidthInCtbsY, PicHeightInCtbsY } = pps.sps;
  const tiles = tilesOf(pps);
  const addressOf = (rasterAddress: number): number => tileScanAddress(tiles, rasterAddress, PicWidthInCtbsY);
  const runs: { segment?: SliceSegment; start: number; sliceStart: number }[] = [];
  for (const segment of segments) {
    const start = addressOf(segment.slice_segment_address);
    const last = runs.at(-1);
    if (start <= (last?.start ?? -1)) continue;
    if (!segment.dependent_slice_segment_flag) runs.push({ segment, start, sliceStart: start });
    else if (segment.slice === last?.segment?.slice) runs.push({ segment, start, sliceStart: last.sliceStart });
  }
  if (runs[0]?.start !== 0) runs.unshift({ start: 0, sliceStart: 0 });

  const substreams: PlannedSubstream[] = [];
  let tileIndex = 0;
  for (const [index, { segment, start, sliceStart }] of runs.entries()) {
    const end = runs[index + 1]?.start ?? PicWidthInCtbsY * PicHeightInCtbsY;
    const offsets = segment ? [segment.dataOffset, ...segment.entryPoints, segment.data.length] : [];
    for (let address = start, part = 0; address < end; part++) {
      if (address === tiles[tileIndex + 1]?.start) tileIndex++;
      const tile = tiles[tileIndex];
      const width = tile.tileRight - tile.tileLeft;
      const unit = pps.entropy_coding_sync_enabled_flag ? width : width * (tile.tileBottom - tile.tileTop);
      const inTile = address - tile.start;
      const ctbCount = Math.min(end - address, unit - (inTile % unit));
      substreams.push({
        tile,
        segment,
        range: part + 1 < offsets.length ? [offsets[part], offsets[part + 1]] : undefined,
        place: {
          address,
          ctbX: tile.tileLeft + (inTile % width),
          ctbY: tile.tileTop + Math.floor(inTile / width),
          ctbCount,
          startsSlice: address === sliceStart,
          ctbsBefore: Math.min(inTile, address - sliceStart),
          end: address + ctbCount === end ? SubstreamEnd.EndOfSegment : SubstreamEnd.NextSubstream,
        },
        isIndependent: inTile % unit === 0,
      });
      address += ctbCount;
    }
  }
  return substreams;
}
