// What the jobs of VP9 and AV1 have in common: their place in the core's memory, and what the core tells of their tiles.

import { BlockField, PartField, TransformField } from '../../blocks/layout.js';
import { TraceField } from '../../core/common/trace-row.js';
import type { Wanted } from '../../engine/picture-pipeline.js';
import { tableBytes } from '../../engine/wasm/block-rows.js';
import type { ROW_COUNTS, TableName } from '../../engine/wasm/block-rows.js';
import { alignUp, placeArrays, totalBytes } from '../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../engine/wasm/heap.js';

/** Jobs come in few sizes, so that their places in memory are used again. */
const SIZE_STEP = 1 << 20;

/** By the `Tile` field that points at each. */
const TABLES = {
  blockRows: { words: BlockField.Count, count: 'blockCount' },
  partRows: { words: PartField.Count, count: 'partCount' },
  transformRows: { words: TransformField.Count, count: 'transformCount' },
  traceRows: { words: TraceField.Count / 2, count: 'traceCount' },
} as const;

/** The size of each table for `area` smallest blocks, each of which has at most `rows`. */
export function rowBytes(wanted: Wanted, area: number, rows: Record<TableName, number>): Record<TableName, number> {
  return tableBytes(wanted, (table) => 4 * area * rows[table] * TABLES[table].words);
}

export interface TilePlan {
  data: Uint8Array;
  /** Their sizes in bytes, and once the job is made their addresses. That of `data` includes zeros after it. */
  arrays: Record<TableName | 'data', number>;
}

/** A `Struct` that has these fields. */
interface Readable<Name> {
  readonly bytes: number;
  read(heap: Heap, address: number, name: Name): number;
}

interface JobPlan<Zeroed, Rest, Tile> {
  jobStruct: Readable<'tasksLeft' | 'usedReferences'>;
  tileStruct: Readable<'damaged' | (typeof ROW_COUNTS)[number]>;
  /** The sizes of the arrays that start as zeros, and of those whose contents may be arbitrary. */
  zeroed: Zeroed;
  rest: Rest;
  tiles: Tile[];
}

/** Allocates a job and copies the data of its tiles. The codec writes the `Job` at `address`, and the `Tile`s. */
export class TiledJob<
  Zeroed extends Record<string, number>,
  Rest extends Record<string, number>,
  Tile extends TilePlan,
> {
  protected readonly heap: Heap;
  protected readonly address: number;
  /** Their addresses. */
  protected readonly arrays: Zeroed & Rest & { tiles: number };
  protected readonly tiles: Tile[];
  readonly #plan: JobPlan<Zeroed, Rest, Tile>;
  readonly #allocation: Allocation;

  constructor(heap: Heap, plan: JobPlan<Zeroed, Rest, Tile>) {
    const { jobStruct, tileStruct, zeroed, rest, tiles } = plan;
    const zeroedOffset = alignUp(jobStruct.bytes);
    const tilesOffset = zeroedOffset + totalBytes(zeroed);
    const restOffset = tilesOffset + alignUp(tiles.length * tileStruct.bytes);
    const dataOffset = restOffset + totalBytes(rest);
    const tileBytes = tiles.map(({ arrays }) => totalBytes(arrays));
    this.#allocation = heap.allocate(
      alignUp(
        tileBytes.reduce((sum, bytes) => sum + bytes, dataOffset),
        SIZE_STEP,
      ),
    );
    const { address } = this.#allocation;
    this.heap = heap;
    this.address = address;
    this.tiles = tiles;
    this.#plan = plan;
    this.arrays = Object.assign(placeArrays(zeroed, address + zeroedOffset), placeArrays(rest, address + restOffset), {
      tiles: address + tilesOffset,
    });

    heap.bytes.fill(0, address, address + tilesOffset);
    let start = address + dataOffset;
    for (const [index, tile] of tiles.entries()) {
      const { data, arrays: sizes } = tile;
      tile.arrays = placeArrays(sizes, start);
      heap.bytes.set(data, tile.arrays.data);
      heap.bytes.fill(0, tile.arrays.data + data.length, tile.arrays.data + sizes.data);
      start += tileBytes[index];
    }
  }

  get bytes(): number {
    return this.#allocation.bytes;
  }

  get isDone(): boolean {
    return this.#plan.jobStruct.read(this.heap, this.address, 'tasksLeft') === 0;
  }

  get isDamaged(): boolean {
    return this.tiles.some((_, index) => this.#plan.tileStruct.read(this.heap, this.tileAt(index), 'damaged') !== 0);
  }

  usesReference(index: number): boolean {
    return (this.#plan.jobStruct.read(this.heap, this.address, 'usedReferences') & (2 << index)) !== 0;
  }

  rows(table: TableName): Int32Array[] {
    const { count, words } = TABLES[table];
    return this.tiles.map(({ arrays }, index) => {
      const start = arrays[table] >>> 2;
      const rows = this.#plan.tileStruct.read(this.heap, this.tileAt(index), count);
      return this.heap.words.subarray(start, start + rows * words);
    });
  }

  release(): void {
    this.heap.free(this.#allocation);
  }

  protected tileAt(index: number): number {
    return this.arrays.tiles + index * this.#plan.tileStruct.bytes;
  }
}
