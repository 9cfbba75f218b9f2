import { BlockField, PartField, TransformField } from '../../../blocks/layout.js';
import { TraceField } from '../../../core/common/trace-row.js';
import { deblockingBytes } from '../../../core/vp9/deblocking/memory.js';
import { PROBABILITY_COUNT } from '../../../core/vp9/probability-layout.js';
import { BLOCK_BYTES, detailBytes, Job, LEGACY_HEAD_BYTES, NODE_BYTES } from '../../../core/vp9/structures.js';
import { Step, Task, Tile, TILE_PADDING_BYTES } from '../../../core/vp9/structures.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { ROW_COUNTS, tableBytes } from '../../../engine/wasm/block-rows.js';
import type { TableName } from '../../../engine/wasm/block-rows.js';
import { alignUp, placeArrays, totalBytes } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { chromaShifts } from '../../../picture/picture-format.js';
import { referenceScalesOf } from '../../superblock/block-columns.js';
import type { FrameJob, JobInput } from '../../superblock/frame-codec.js';
import { VP9_UNITS } from '../explanations/units.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import { tilesOf } from '../syntax/tiles.js';
import type { TileData } from '../syntax/tiles.js';
import { gridSizeOf } from './legacies.js';
import type { JobLegacies, Legacy } from './legacies.js';
import { PARAMETER_BYTES, writeParameters } from './parameters.js';

const jobStruct = new Struct(Job, ['usedReferences']);
// prettier-ignore
const tileStruct = new Struct(Tile, [
  'parsedRows', 'parsedSleepers', 'reconstructedRows', 'reconstructedSleepers', 'damaged', ...ROW_COUNTS,
  'isLost', 'valueLow', 'valueHigh', 'range', 'nextData', 'nextBlock', 'nextDetail', 'loggedBits',
]);
const taskStruct = new Struct(Task);

/** Jobs come in few sizes, so that their places in memory are used again. */
const SIZE_STEP = 1 << 19;

/** By the `Tile` field that points at each: the most rows that an 8x8 block can have, and the words of a row. */
const TABLES = {
  blockRows: { rows: 1, words: BlockField.Count, count: 'blockCount' },
  partRows: { rows: 4, words: PartField.Count, count: 'partCount' },
  transformRows: { rows: 4, words: TransformField.Count, count: 'transformCount' },
  // One for the block, two for each of eight vectors, and two for the levels of each 4x4 samples of three planes.
  traceRows: { rows: 41, words: TraceField.Count / 2, count: 'traceCount' },
} as const;

interface TilePlan extends TileData {
  /** How many 8x8 blocks its whole superblocks have. */
  area: number;
  /** Their sizes in bytes, and later their addresses. */
  arrays: Record<TableName | 'data' | 'details', number>;
}

/**
 * A frame's probabilities come from parsing the one before, so with threads parsing runs ahead on its own. Two threads
 * are busy with whole frames; more share the columns of tiles.
 */
function tasksOf(threads: number, columns: number, isParseOnly: boolean): Omit<Task, 'job'>[] {
  const { Parse, Reconstruct, Deblock } = Step;
  const cut = (steps: number, most: number, count = Math.min(most, columns)): Omit<Task, 'job'>[] =>
    repeat(count, (index) => ({
      steps,
      firstColumn: Math.floor((index * columns) / count),
      endColumn: Math.floor(((index + 1) * columns) / count),
    }));
  if (isParseOnly) return cut(Parse, threads);
  if (threads === 1) return cut(Parse | Reconstruct | Deblock, 1);
  if (threads === 2) return [...cut(Parse, 1), ...cut(Reconstruct | Deblock, 1)];
  return [...cut(Parse, threads >> 1), ...cut(Reconstruct, threads >> 1), ...cut(Deblock, 1)];
}

/** One frame for the core. */
export class Vp9Job implements FrameJob {
  readonly #heap: Heap;
  readonly #input: JobInput<Vp9Frame>;
  readonly #legacies: JobLegacies;
  readonly #allocation: Allocation;
  readonly #tiles: TilePlan[];
  readonly #firstTile: number;

  /** Writes all that the core needs, and starts it. */
  constructor(runner: Runner, input: JobInput<Vp9Frame>, legacies: JobLegacies) {
    const heap = (this.#heap = runner.core.heap);
    const { header } = input.coded;
    const { isParseOnly } = input.frame.layout;
    const tasks = tasksOf(runner.threads, 1 << header.tile_cols_log2, isParseOnly);
    const tiles = (this.#tiles = planTiles(input, !isParseOnly && tasks.length > 1));
    const adapts = header.refresh_frame_context && !header.frame_parallel_decoding_mode;
    const sharesCounts = adapts && tasks.at(1)?.steps === Step.Parse;
    const zeroed = {
      job: jobStruct.bytes,
      ...PARAMETER_BYTES,
      counts: sharesCounts ? PROBABILITY_COUNT * NODE_BYTES : 0,
    };
    const rest = {
      tiles: tiles.length * tileStruct.bytes,
      tasks: tasks.length * taskStruct.bytes,
      ...workBytes(input),
    };
    const [restOffset, tilesOffset] = [totalBytes(zeroed), totalBytes(zeroed) + totalBytes(rest)];
    const bytes = tiles.reduce((sum, { arrays }) => sum + totalBytes(arrays), tilesOffset);
    const { address } = (this.#allocation = heap.allocate(alignUp(bytes, SIZE_STEP)));
    this.#input = input;
    this.#legacies = legacies;
    for (const legacy of Object.values(legacies)) legacy?.retain();

    heap.bytes.fill(0, address, address + restOffset);
    const parameters = placeArrays(zeroed, address);
    const arrays = placeArrays(rest, address + restOffset);
    this.#firstTile = arrays.tiles;
    writeParameters(heap, parameters, input);
    this.#writeTiles(address + tilesOffset);
    this.#writeJob({ ...parameters, ...arrays, adapts: Number(adapts), tasksLeft: tasks.length });
    const addresses = tasks.map((_, index) => arrays.tasks + index * taskStruct.bytes);
    for (const [index, task] of tasks.entries()) taskStruct.write(heap, addresses[index], task, { job: address });
    runner.run(addresses);
  }

  get bytes(): number {
    return this.#allocation.bytes + this.#legacies.grid.allocation.bytes;
  }

  get isDone(): boolean {
    return jobStruct.read(this.#heap, this.#allocation.address, 'tasksLeft') === 0;
  }

  get isDamaged(): boolean {
    return this.#tiles.some((_, index) => this.#readTile(index, 'damaged') !== 0);
  }

  usesReference(index: number): boolean {
    return (jobStruct.read(this.#heap, this.#allocation.address, 'usedReferences') & (2 << index)) !== 0;
  }

  rows(table: TableName): Int32Array[] {
    const { count, words } = TABLES[table];
    return this.#tiles.map(({ arrays }, index) => {
      const start = arrays[table] >>> 2;
      return this.#heap.words.subarray(start, start + this.#readTile(index, count) * words);
    });
  }

  describe(): ReturnType<FrameJob['describe']> {
    const { coded, references } = this.#input;
    const { codedWidth, codedHeight, chromaFormat } = coded.format;
    const sizes = references.map(({ frame }) => frame.format.visibleRect);
    const bordersAt = (start: 'MiColStart' | 'MiRowStart'): number[] =>
      [...new Set(this.#tiles.map((tile) => 8 * tile[start]))].slice(1);
    return {
      layout: {
        ...VP9_UNITS,
        unitSize: 64,
        tileColumns: bordersAt('MiColStart'),
        tileRows: bordersAt('MiRowStart'),
        chromaShift: chromaShifts(chromaFormat),
        ...referenceScalesOf(codedWidth, codedHeight, sizes),
      },
      sliceDataBits: this.#tiles.reduce((sum, { data, area }) => sum + (area && 8 * data.length), 0),
    };
  }

  release(): void {
    this.#heap.free(this.#allocation);
    for (const legacy of Object.values(this.#legacies)) legacy?.release();
  }

  #readTile(index: number, field: keyof Tile): number {
    return tileStruct.read(this.#heap, this.#firstTile + index * tileStruct.bytes, field);
  }

  #writeTiles(start: number): void {
    const heap = this.#heap;
    let blocks = addressOf(this.#legacies.grid) + LEGACY_HEAD_BYTES + 4 * gridSizeOf(this.#input.coded.header);
    for (const [index, tile] of this.#tiles.entries()) {
      const { MiRowStart, MiRowEnd, MiColStart, MiColEnd, data, arrays: sizes } = tile;
      const arrays = (tile.arrays = placeArrays(sizes, start));
      heap.bytes.set(data, arrays.data);
      heap.bytes.fill(0, arrays.data + data.length, arrays.data + sizes.data);
      const fields = { index, MiRowStart, MiRowEnd, MiColStart, MiColEnd, blocks, dataBytes: data.length };
      tileStruct.write(heap, this.#firstTile + index * tileStruct.bytes, arrays, fields);
      start += totalBytes(sizes);
      blocks += tile.area * BLOCK_BYTES;
    }
  }

  #writeJob(
    placed: typeof PARAMETER_BYTES & WorkArrays & Pick<Job, 'counts' | 'tiles' | 'adapts' | 'tasksLeft'>,
  ): void {
    const { coded, frame, concealmentSource, stages } = this.#input;
    const { header, compressed, previous } = coded;
    const { color, size, quantization, segmentation, loopFilter } = header;
    const legacies = this.#legacies;
    const derived = {
      columnsLeftToParse: 1 << header.tile_cols_log2,
      tileCols: 1 << header.tile_cols_log2,
      tileRows: 1 << header.tile_rows_log2,
      frame: frame.address,
      concealmentSource: concealmentSource?.address ?? 0,
      predictionStage: stages.at(0)?.address ?? 0,
      unfilteredStage: stages.at(1)?.address ?? 0,
      previousProbabilities: addressOf(legacies.previousProbabilities),
      savedProbabilities: addressOf(legacies.savedProbabilities),
      previousSegmentIds: addressOf(legacies.previousSegmentIds),
      segmentIds: addressOf(legacies.segmentIds),
      previousGrid: addressOf(legacies.previousGrid),
      grid: addressOf(legacies.grid),
      gridStride: alignUp(header.MiCols, 8),
      MiCols: header.MiCols,
      MiRows: header.MiRows,
      FrameIsIntra: header.FrameIsIntra,
      allow_high_precision_mv: header.allow_high_precision_mv,
      interpolation_filter: header.interpolation_filter,
      followsKeyFrame: previous?.isKey ?? false,
      tx_mode: compressed?.tx_mode ?? 0,
      reference_mode: compressed?.reference_mode ?? 0,
    };
    jobStruct.write(
      this.#heap,
      this.#allocation.address,
      color,
      size,
      quantization,
      segmentation,
      loopFilter,
      placed,
      derived,
    );
  }
}

function addressOf(legacy: Legacy | undefined): number {
  return legacy?.allocation.address ?? 0;
}

type WorkArrays = Pick<Job, 'deblockingMemory' | 'unfilteredLines'>;

/** Arrays that the core writes before it reads them. */
function workBytes({ coded: { header }, frame }: JobInput<Vp9Frame>): WorkArrays {
  const [columns, rows] = [alignUp(header.MiCols, 8), alignUp(header.MiRows, 8)];
  return {
    deblockingMemory: frame.layout.isParseOnly ? 0 : deblockingBytes(columns, rows),
    unfilteredLines: 3 * (rows >> 3) * frame.planes.lumaStride,
  };
}

function planTiles(
  { coded: { header, compressed, data }, wanted }: JobInput<Vp9Frame>,
  hasDetails: boolean,
): TilePlan[] {
  const samplesPerBlock = 64 + (128 >> (header.color.subsampling_x + header.color.subsampling_y));
  // Without its probabilities, the data would only make noise.
  return tilesOf(compressed ? data : data.subarray(0, 0), header).map((tile) => {
    const area = alignUp(tile.MiColEnd - tile.MiColStart, 8) * alignUp(tile.MiRowEnd - tile.MiRowStart, 8);
    const arrays = {
      data: tile.data.length + TILE_PADDING_BYTES,
      details: hasDetails ? detailBytes(area * samplesPerBlock, tile.data.length) : 0,
      ...tableBytes(wanted, (table) => 4 * area * TABLES[table].rows * TABLES[table].words),
    };
    return Object.assign(tile, { area, arrays });
  });
}
