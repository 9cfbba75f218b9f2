import { deblockingBytes } from '../../../core/vp9/deblocking/memory.js';
import { PROBABILITY_COUNT } from '../../../core/vp9/probability-layout.js';
import { BLOCK_BYTES, detailBytes, Job, LEGACY_HEAD_BYTES, NODE_BYTES } from '../../../core/vp9/structures.js';
import { Step, Task, Tile, TILE_PADDING_BYTES } from '../../../core/vp9/structures.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { ROW_COUNTS } from '../../../engine/wasm/block-rows.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { chromaShifts } from '../../../picture/picture-format.js';
import { referenceScalesOf } from '../../superblock/block-columns.js';
import type { FrameJob, JobInput } from '../../superblock/frame-codec.js';
import { rowBytes, TiledJob } from '../../superblock/tiled-job.js';
import type { TilePlan } from '../../superblock/tiled-job.js';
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

/** For an 8x8 block. Its trace has one, two for each of eight vectors, and two for each 4x4 samples of three planes. */
const MOST_ROWS = { blockRows: 1, partRows: 4, transformRows: 4, traceRows: 41 };

interface Vp9Tile extends TileData, TilePlan {
  /** How many 8x8 blocks its whole superblocks have. */
  area: number;
  arrays: TilePlan['arrays'] & Pick<Tile, 'details'>;
}

type ZeroedArrays = typeof PARAMETER_BYTES & Pick<Job, 'counts'>;
type WorkArrays = Pick<Job, 'deblockingMemory' | 'unfilteredLines'> & { tasks: number };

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
export class Vp9Job extends TiledJob<ZeroedArrays, WorkArrays, Vp9Tile> implements FrameJob {
  readonly #input: JobInput<Vp9Frame>;
  readonly #legacies: JobLegacies;

  /** Writes all that the core needs, and starts it. */
  constructor(runner: Runner, input: JobInput<Vp9Frame>, legacies: JobLegacies) {
    const { heap } = runner.core;
    const { header } = input.coded;
    const { isParseOnly } = input.frame.layout;
    const tasks = tasksOf(runner.threads, 1 << header.tile_cols_log2, isParseOnly);
    const adapts = header.refresh_frame_context && !header.frame_parallel_decoding_mode;
    const sharesCounts = adapts && tasks.at(1)?.steps === Step.Parse;
    super(heap, {
      jobStruct,
      tileStruct,
      zeroed: { counts: sharesCounts ? PROBABILITY_COUNT * NODE_BYTES : 0, ...PARAMETER_BYTES },
      rest: workBytes(input, tasks.length),
      tiles: planTiles(input, !isParseOnly && tasks.length > 1),
    });
    this.#input = input;
    this.#legacies = legacies;
    for (const legacy of Object.values(legacies)) legacy?.retain();

    writeParameters(heap, this.arrays, input);
    this.#writeTiles();
    this.#writeJob(adapts, tasks.length);
    const addresses = tasks.map((_, index) => this.arrays.tasks + index * taskStruct.bytes);
    for (const [index, task] of tasks.entries()) taskStruct.write(heap, addresses[index], task, { job: this.address });
    runner.run(addresses);
  }

  override get bytes(): number {
    return super.bytes + this.#legacies.grid.allocation.bytes;
  }

  describe(): ReturnType<FrameJob['describe']> {
    const { coded, references } = this.#input;
    const { codedWidth, codedHeight, chromaFormat } = coded.format;
    const sizes = references.map(({ frame }) => frame.format.visibleRect);
    const bordersAt = (start: 'MiColStart' | 'MiRowStart'): number[] =>
      [...new Set(this.tiles.map((tile) => 8 * tile[start]))].slice(1);
    return {
      layout: {
        ...VP9_UNITS,
        unitSize: 64,
        tileColumns: bordersAt('MiColStart'),
        tileRows: bordersAt('MiRowStart'),
        chromaShift: chromaShifts(chromaFormat),
        ...referenceScalesOf(codedWidth, codedHeight, sizes),
      },
      sliceDataBits: this.tiles.reduce((sum, { data, area }) => sum + (area && 8 * data.length), 0),
    };
  }

  override release(): void {
    super.release();
    for (const legacy of Object.values(this.#legacies)) legacy?.release();
  }

  #writeTiles(): void {
    let blocks = addressOf(this.#legacies.grid) + LEGACY_HEAD_BYTES + 4 * gridSizeOf(this.#input.coded.header);
    for (const [index, { MiRowStart, MiRowEnd, MiColStart, MiColEnd, data, area, arrays }] of this.tiles.entries()) {
      const fields = { index, MiRowStart, MiRowEnd, MiColStart, MiColEnd, blocks, dataBytes: data.length };
      tileStruct.write(this.heap, this.tileAt(index), arrays, fields);
      blocks += area * BLOCK_BYTES;
    }
  }

  #writeJob(adapts: boolean, tasksLeft: number): void {
    const { coded, frame, concealmentSource, stages } = this.#input;
    const { header, compressed, previous } = coded;
    const { color, size, quantization, segmentation, loopFilter } = header;
    const legacies = this.#legacies;
    const derived = {
      adapts,
      tasksLeft,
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
    jobStruct.write(this.heap, this.address, color, size, quantization, segmentation, loopFilter, this.arrays, derived);
  }
}

function addressOf(legacy: Legacy | undefined): number {
  return legacy?.allocation.address ?? 0;
}

/** Arrays that are written before they are read. */
function workBytes({ coded: { header }, frame }: JobInput<Vp9Frame>, taskCount: number): WorkArrays {
  const [columns, rows] = [alignUp(header.MiCols, 8), alignUp(header.MiRows, 8)];
  return {
    tasks: taskCount * taskStruct.bytes,
    deblockingMemory: frame.layout.isParseOnly ? 0 : deblockingBytes(columns, rows),
    unfilteredLines: 3 * (rows >> 3) * frame.planes.lumaStride,
  };
}

function planTiles(
  { coded: { header, compressed, data }, wanted }: JobInput<Vp9Frame>,
  hasDetails: boolean,
): Vp9Tile[] {
  const samplesPerBlock = 64 + (128 >> (header.color.subsampling_x + header.color.subsampling_y));
  // Without its probabilities, the data would only make noise.
  return tilesOf(compressed ? data : data.subarray(0, 0), header).map((tile) => {
    const area = alignUp(tile.MiColEnd - tile.MiColStart, 8) * alignUp(tile.MiRowEnd - tile.MiRowStart, 8);
    const arrays = {
      data: tile.data.length + TILE_PADDING_BYTES,
      details: hasDetails ? detailBytes(area * samplesPerBlock, tile.data.length) : 0,
      ...rowBytes(wanted, area, MOST_ROWS),
    };
    return Object.assign(tile, { area, arrays });
  });
}
