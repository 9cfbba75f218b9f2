// 6.4: where the tiles of a frame lie, in the picture and in its data.

import type { FrameHeader } from './frame-header.js';

const SIZE_BYTES = 4;

export interface TileData {
  MiRowStart: number;
  MiRowEnd: number;
  MiColStart: number;
  MiColEnd: number;
  /** A view of the frame. It is cut short, or empty, if the frame is. */
  data: Uint8Array;
}

/** get_tile_offset */
function offsetOf(tile: number, mis: number, log2: number): number {
  return Math.min(((tile * ((mis + 7) >> 3)) >> log2) << 3, mis);
}

/** Row by row. */
export function tilesOf(frame: Uint8Array, header: FrameHeader): TileData[] {
  const { MiCols, MiRows, tile_cols_log2, tile_rows_log2 } = header;
  const count = 1 << (tile_cols_log2 + tile_rows_log2);
  let rest = frame.subarray(header.uncompressedBytes + header.header_size_in_bytes);
  return Array.from({ length: count }, (_, index) => {
    let tile_size = rest.length;
    if (index < count - 1) {
      tile_size = rest.subarray(0, SIZE_BYTES).reduce((sum, byte) => sum * 256 + byte, 0);
      rest = rest.subarray(SIZE_BYTES);
    }
    const data = rest.subarray(0, tile_size);
    rest = rest.subarray(tile_size);
    const row = index >> tile_cols_log2;
    const column = index - (row << tile_cols_log2);
    return {
      MiRowStart: offsetOf(row, MiRows, tile_rows_log2),
      MiRowEnd: offsetOf(row + 1, MiRows, tile_rows_log2),
      MiColStart: offsetOf(column, MiCols, tile_cols_log2),
      MiColEnd: offsetOf(column + 1, MiCols, tile_cols_log2),
      data,
    };
  });
}
