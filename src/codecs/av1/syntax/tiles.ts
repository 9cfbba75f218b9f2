import { damaged, inRange } from '../../../engine/bit-reader.js';
import type { FrameHeader } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

const MAX_TILE_WIDTH = 4096;
const MAX_TILE_AREA = 4096 * 2304;
/** Across, and down. */
const MAX_TILES = 64;

/** tile_log2 */
function log2Count(size: number, target: number): number {
  let log2 = 0;
  while (size << log2 < target) log2++;
  return log2;
}

/** Cuts a side of so many superblocks, and gives where each tile starts. */
function startsOf(superblocks: number, sizeAt: (start: number) => number): number[] {
  const starts = [];
  for (let start = 0; start < superblocks; start += sizeAt(start)) starts.push(start);
  return starts;
}

/** tile_info (5.9.15) */
export function readTileInfo(reader: ObuReader, header: FrameHeader): void {
  const { log2SuperblockSize } = header.sequence;
  const shift = log2SuperblockSize - 2;
  const sbCols = Math.ceil(header.MiCols / (1 << shift));
  const sbRows = Math.ceil(header.MiRows / (1 << shift));
  const maxWidth = MAX_TILE_WIDTH >> log2SuperblockSize;
  const minLog2Cols = log2Count(maxWidth, sbCols);
  const minLog2Tiles = Math.max(minLog2Cols, log2Count(MAX_TILE_AREA >> (2 * log2SuperblockSize), sbRows * sbCols));

  let columns: number[];
  let rows: number[];
  if (reader.flag('uniform_tile_spacing_flag')) {
    const evenly = (name: string, superblocks: number, log2: number): number[] => {
      const maxLog2 = log2Count(1, Math.min(superblocks, MAX_TILES));
      while (log2 < maxLog2 && reader.flag(name)) log2++;
      header.tileBits += log2;
      return startsOf(superblocks, () => Math.ceil(superblocks / (1 << log2)));
    };
    columns = evenly('increment_tile_cols_log2', sbCols, minLog2Cols);
    rows = evenly('increment_tile_rows_log2', sbRows, Math.max(minLog2Tiles - header.tileBits, 0));
  } else {
    const asStated = (name: string, superblocks: number, maxSize: number): number[] => {
      const starts = startsOf(superblocks, (start) => reader.ns(name, Math.min(superblocks - start, maxSize)) + 1);
      header.tileBits += log2Count(1, starts.length);
      return starts;
    };
    columns = asStated('width_in_sbs_minus_1', sbCols, maxWidth);
    const widest = Math.max(...columns.map((start, index) => (columns.at(index + 1) ?? sbCols) - start));
    const maxArea = (sbRows * sbCols) >> (minLog2Tiles > 0 ? minLog2Tiles + 1 : 0);
    rows = asStated('height_in_sbs_minus_1', sbRows, Math.max(Math.floor(maxArea / widest), 1));
  }
  header.TileCols = inRange('TileCols', columns.length, 1, MAX_TILES);
  header.TileRows = inRange('TileRows', rows.length, 1, MAX_TILES);
  header.MiColStarts = [...columns.map((start) => start << shift), header.MiCols];
  header.MiRowStarts = [...rows.map((start) => start << shift), header.MiRows];
  if (header.tileBits === 0) return;
  header.context_update_tile_id = reader.u('context_update_tile_id', header.tileBits, columns.length * rows.length - 1);
  header.TileSizeBytes = reader.u('tile_size_bytes_minus_1', 2) + 1;
}

/** tile_group_obu (5.11.1). `take` gets each tile, also those before a fault. Returns whether it ends the frame. */
export function readTileGroup(
  reader: ObuReader,
  { TileCols, TileRows, tileBits, TileSizeBytes }: FrameHeader,
  take: (TileNum: number, data: Uint8Array) => void,
): boolean {
  const last = TileCols * TileRows - 1;
  const isPart = last > 0 && reader.flag('tile_start_and_end_present_flag');
  const tg_start = isPart ? reader.u('tg_start', tileBits, last) : 0;
  const tg_end = isPart ? inRange('tg_end', reader.u('tg_end', tileBits), tg_start, last) : last;
  reader.align();
  for (let tile = tg_start; tile <= tg_end; tile++) {
    const size = tile === tg_end ? reader.bitsLeft / 8 : reader.le('tile_size_minus_1', TileSizeBytes) + 1;
    const present = Math.min(size, reader.bitsLeft / 8);
    take(tile, reader.bytes('tile data', present));
    if (present < size) throw damaged(`tile ${tile} is longer than its tile group`);
  }
  return tg_end === last;
}

/** Whether a payload is a whole tile_list_obu (5.12.1), rather than another OBU with a damaged type. */
export function isTileList(payload: Uint8Array): boolean {
  let at = 4;
  let tilesLeft = ((payload[2] << 8) | payload[3]) + 1;
  for (; tilesLeft > 0 && at + 5 <= payload.length; tilesLeft--) at += 6 + ((payload[at + 3] << 8) | payload[at + 4]);
  return tilesLeft === 0 && at === payload.length;
}
