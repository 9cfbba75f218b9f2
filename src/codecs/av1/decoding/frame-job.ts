import { deblockingBytes } from '../../../core/av1/deblocking/memory.js';
import { restorationBytes } from '../../../core/av1/restoration/memory.js';
import {
  BLOCK_BYTES,
  CDEF_UNIT_BYTES,
  detailBytes,
  Job,
  Step,
  Task,
  Tile,
  TILE_PADDING_BYTES,
} from '../../../core/av1/structures.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { ROW_COUNTS } from '../../../engine/wasm/block-rows.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { chromaShifts } from '../../../picture/picture-format.js';
import { referenceScalesOf } from '../../superblock/block-columns.js';
import type { FrameBuffer } from '../../superblock/frame-buffer.js';
import type { FrameJob, JobInput } from '../../superblock/frame-codec.js';
import { rowBytes, TiledJob } from '../../superblock/tiled-job.js';
import type { TilePlan } from '../../superblock/tiled-job.js';
import { AV1_UNITS } from '../explanations/units.js';
import { PRIMARY_REF_NONE } from '../syntax/frame-header.js';
import type { Av1Frame } from '../syntax/temporal-units.js';
import { parameterBytes, writeParameters } from './parameters.js';
import type { ParameterArrays } from './parameters.js';
import { readRestorationUnits } from './restoration-units.js';

const jobStruct = new Struct(Job, ['deblockedRows', 'deblockedSleepers', 'usedReferences']);
const tileStruct = new Struct(Tile, [
  'parsedSleepers',
  'reconstructedSleepers',
  'parsedRows',
  'reconstructedRows',
  'damaged',
  ...ROW_COUNTS,
]);
const taskStruct = new Struct(Task);

/** So many tiles keep the threads busy as they are, and details for each would take much memory. */
const MANY_TILES = 32;
const NO_DATA = new Uint8Array(0);

/** For a 4x4 block. Its trace has one, four for its vector, and two for the levels of each plane. */
const MOST_ROWS = { blockRows: 1, partRows: 1, transformRows: 1, traceRows: 11 };

interface Av1Tile extends TilePlan {
  place: Pick<Tile, 'index' | 'MiRowStart' | 'MiRowEnd' | 'MiColStart' | 'MiColEnd'>;
  arrays: TilePlan['arrays'] & Pick<Tile, 'blocks' | 'details'>;
}

type WorkArrays = ReturnType<typeof workBytes> & { tasks: number };

/** The steps of the tasks that each tile gets, and of those that follow for the whole frame. */
interface Schedule {
  ofTile: number[];
  ofFrame: number[];
}

function scheduleOf(threads: number, tiles: number, isParseOnly: boolean): Schedule {
  const { Parse, Reconstruct, Deblock, Restore } = Step;
  if (isParseOnly) return { ofTile: [Parse], ofFrame: [] };
  if (threads === 1) return { ofTile: [Parse | Reconstruct | Deblock | Restore], ofFrame: [] };
  // The samples stay in one cache, and the other thread takes the next frame.
  if (threads === 2 && tiles === 1) return { ofTile: [Parse, Reconstruct | Deblock | Restore], ofFrame: [] };
  return {
    ofTile: tiles < MANY_TILES ? [Parse, Reconstruct] : [Parse | Reconstruct],
    ofFrame: threads === 2 ? [Deblock | Restore] : [Deblock, Restore],
  };
}

/** One frame for the core. */
export class Av1Job extends TiledJob<ParameterArrays, WorkArrays, Av1Tile> implements FrameJob {
  readonly #input: JobInput<Av1Frame>;
  readonly #target: FrameBuffer;

  /** Writes all that the core needs, and starts it. `target` is the frame, or its narrow form before upscaling. */
  constructor(runner: Runner, input: JobInput<Av1Frame>, target: FrameBuffer) {
    const { heap } = runner.core;
    const { header } = input.coded;
    const { ofTile, ofFrame } = scheduleOf(
      runner.threads,
      header.TileCols * header.TileRows,
      target.layout.isParseOnly,
    );
    const tiles = planTiles(input, ofTile.length > 1);
    const taskCount = tiles.length * ofTile.length + ofFrame.length;
    const rest = { tasks: taskCount * taskStruct.bytes, ...workBytes(input) };
    super(heap, { jobStruct, tileStruct, zeroed: parameterBytes(header), rest, tiles });
    this.#input = input;
    this.#target = target.retain();

    const { address, arrays } = this;
    writeParameters(heap, arrays, input);
    for (const { place, data, arrays: ofItsOwn } of tiles)
      tileStruct.write(heap, this.tileAt(place.index), place, ofItsOwn, { dataBytes: data.length });
    jobStruct.write(heap, address, header.sequence, header, arrays, this.#derivedFields(taskCount));

    const tasks: number[] = [];
    const addTask = (steps: number, tile: number): void => {
      const task = arrays.tasks + tasks.length * taskStruct.bytes;
      taskStruct.write(heap, task, { steps, job: address, tile });
      tasks.push(task);
    };
    for (const steps of ofTile) for (const index of tiles.keys()) addTask(steps, this.tileAt(index));
    for (const steps of ofFrame) addTask(steps, 0);
    runner.run(tasks);
  }

  override get isDamaged(): boolean {
    return super.isDamaged || this.tiles.some(({ data }) => data.length === 0);
  }

  /** Also if it lends the frame its probabilities or its motion. */
  override usesReference(index: number): boolean {
    const { primary_ref_frame, use_ref_frame_mvs } = this.#input.coded.header;
    return index === primary_ref_frame || use_ref_frame_mvs || super.usesReference(index);
  }

  describe(): ReturnType<FrameJob['describe']> {
    const { coded, references } = this.#input;
    const { sequence, FrameWidth, FrameHeight, UpscaledWidth, MiColStarts, MiRowStarts } = coded.header;
    const sizes = references.map(({ frame }) => frame.format.visibleRect);
    const restorationUnits = readRestorationUnits(this.heap, this.arrays.restorations, coded.header);
    return {
      ...(restorationUnits && { restorationUnits }),
      layout: {
        ...AV1_UNITS,
        unitSize: 1 << sequence.log2SuperblockSize,
        tileColumns: MiColStarts.slice(1, -1).map((start) => 4 * start),
        tileRows: MiRowStarts.slice(1, -1).map((start) => 4 * start),
        chromaShift: sequence.NumPlanes > 1 ? chromaShifts(coded.format.chromaFormat) : null,
        ...referenceScalesOf(FrameWidth, FrameHeight, sizes),
      },
      sliceDataBits: this.tiles.reduce((sum, { data }) => sum + 8 * data.length, 0),
      ...(FrameWidth !== UpscaledWidth && { codedWidth: FrameWidth, upscaledWidth: UpscaledWidth }),
    };
  }

  override release(): void {
    super.release();
    this.#target.release();
  }

  #derivedFields(taskCount: number): Record<DerivedField, number> {
    const { coded, frame, references, concealmentSource, stages } = this.#input;
    const { primary_ref_frame, loop_filter_level, loop_filter_mode_deltas, MiCols } = coded.header;
    const primary = primary_ref_frame === PRIMARY_REF_NONE ? undefined : references[primary_ref_frame];
    return {
      tasksLeft: taskCount,
      tilesLeftToParse: this.tiles.length,
      frame: frame.address,
      target: this.#target.address,
      primaryFrame: primary && !primary.isStandIn ? primary.frame.address : 0,
      concealmentSource: this.#target === frame ? (concealmentSource?.address ?? 0) : 0,
      predictionStage: stages.at(0)?.address ?? 0,
      unfilteredStage: stages.at(1)?.address ?? 0,
      gridStride: inWholeSuperblocks(MiCols, coded),
      loop_filter_level0: loop_filter_level[0],
      loop_filter_level1: loop_filter_level[1],
      loop_filter_level2: loop_filter_level[2],
      loop_filter_level3: loop_filter_level[3],
      loop_filter_mode_delta0: loop_filter_mode_deltas[0],
      loop_filter_mode_delta1: loop_filter_mode_deltas[1],
    };
  }
}

type DerivedField =
  | Extract<keyof Job, `${string}Left${string}` | `${string}Stage` | `loop_filter_${'level' | 'mode_delta'}${number}`>
  | ('frame' | 'target' | 'primaryFrame' | 'concealmentSource' | 'gridStride');

/** Rounds up a count of 4x4 blocks. */
function inWholeSuperblocks(count: number, { header }: Av1Frame): number {
  return alignUp(count, 1 << (header.sequence.log2SuperblockSize - 2));
}

/** Arrays that the core writes before it reads them. */
function workBytes({
  coded,
  frame: { layout },
}: JobInput<Av1Frame>): Record<'grid' | 'cdefUnits' | 'deblockingMemory' | 'restorationMemory', number> {
  const { MiCols, MiRows, UpscaledWidth } = coded.header;
  const [columns, rows] = [inWholeSuperblocks(MiCols, coded), inWholeSuperblocks(MiRows, coded)];
  const upscaledWidth = 4 * inWholeSuperblocks(UpscaledWidth / 4, coded);
  return {
    grid: 4 * columns * rows,
    cdefUnits: (columns >> 4) * (rows >> 4) * CDEF_UNIT_BYTES,
    deblockingMemory: layout.isParseOnly ? 0 : deblockingBytes(columns, rows),
    restorationMemory: layout.isParseOnly ? 0 : restorationBytes(upscaledWidth, layout.sampleShift),
  };
}

function planTiles({ coded, references, wanted }: JobInput<Av1Frame>, hasDetails: boolean): Av1Tile[] {
  const { sequence, TileCols, TileRows, MiColStarts, MiRowStarts, primary_ref_frame } = coded.header;
  const { NumPlanes, subsampling_x, subsampling_y } = sequence;
  const samplesPerBlock = 16 + (NumPlanes > 1 ? 32 >> (subsampling_x + subsampling_y) : 0);
  // Without the frame that its probabilities come from, the data would only make noise.
  const isReadable = !references.at(primary_ref_frame)?.isStandIn;
  return repeat(TileCols * TileRows, (index) => {
    const [column, row] = [index % TileCols, Math.floor(index / TileCols)];
    const [MiColStart, MiColEnd] = [MiColStarts[column], MiColStarts[column + 1]];
    const [MiRowStart, MiRowEnd] = [MiRowStarts[row], MiRowStarts[row + 1]];
    const blocks = inWholeSuperblocks(MiColEnd - MiColStart, coded) * inWholeSuperblocks(MiRowEnd - MiRowStart, coded);
    const data = (isReadable && coded.tiles[index]) || NO_DATA;
    const hasPalettes = coded.header.allow_screen_content_tools;
    return {
      place: { index, MiRowStart, MiRowEnd, MiColStart, MiColEnd },
      data,
      arrays: {
        data: data.length + TILE_PADDING_BYTES,
        blocks: blocks * BLOCK_BYTES,
        details: hasDetails ? detailBytes(blocks * samplesPerBlock, data.length, hasPalettes) : 0,
        ...rowBytes(wanted, blocks, MOST_ROWS),
      },
    };
  });
}
