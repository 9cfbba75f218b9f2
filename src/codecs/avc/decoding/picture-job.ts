import { BlockField, PartField, TransformField } from '../../../blocks/layout.js';
import { TraceField } from '../../../core/common/trace-row.js';
import { Job, MACROBLOCK_BYTES, TRACE_ROWS_PER_MACROBLOCK } from '../../../core/avc/structures.js';
import type { Wanted } from '../../../engine/picture-pipeline.js';
import { ROW_COUNTS, tableBytes } from '../../../engine/wasm/block-rows.js';
import type { TableName } from '../../../engine/wasm/block-rows.js';
import { alignUp, placeArrays, totalBytes } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import { planeFields } from '../../../engine/wasm/sample-buffer.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { motionBytesOf } from './frame-buffer.js';
import type { FrameBuffer } from './frame-buffer.js';
import { LEVEL_SCALE_BYTES, levelScalesOf } from './level-scales.js';
import type { Reference } from './picture-buffer.js';
import { sliceBytes, usedReferences, writeSlice } from './slice-writer.js';
import type { ReferenceLists } from './slice-writer.js';
import type { Sei } from '../syntax/sei.js';
import { Structure } from '../syntax/slice-header.js';
import type { Slice } from '../syntax/slice-header.js';
import type { Sps } from '../syntax/sps.js';

const jobStruct = new Struct(Job, ['isDone', 'damaged', ...ROW_COUNTS]);
/** Jobs come in few sizes, so that their places in memory are used again. */
const SIZE_STEP = 65_536;

/** By the `Job` field that points at each: the most rows that a macroblock can have, and the words of a row. */
const TABLES = {
  blockRows: { rows: 1, words: BlockField.Count, count: 'blockCount' },
  partRows: { rows: 16, words: PartField.Count, count: 'partCount' },
  transformRows: { rows: 16, words: TransformField.Count, count: 'transformCount' },
  traceRows: { rows: TRACE_ROWS_PER_MACROBLOCK, words: TraceField.Count / 2, count: 'traceCount' },
} as const;

/** The most trace rows that a macroblock's levels add, by chroma format: two for each 4x4 block, and those for DC. */
const LEVEL_ROWS = [34, 52, 68, 102];

/** The sizes in bytes, or the addresses, of the arrays that a `Job` points at. */
type JobArrays = Record<TableName | 'macroblocks' | 'unfilteredLines', number>;

export interface JobInput {
  sps: Sps;
  /** colour_plane_id, which all `slices` have. */
  plane: number;
  structure: Structure;
  fieldPocs: readonly number[];
  isReference: boolean;
  /** Without any, all of the picture is concealed. */
  slices: Slice[];
  sei?: Sei;
  lists: ReferenceLists[];
  /** The number that block data gives the first slice. */
  firstSliceIndex: number;
  frame: FrameBuffer;
  /** `frame` itself stands for its other field. */
  concealmentSource: FrameBuffer | undefined;
  wanted: Wanted;
  /** To trace: frames for the samples after prediction, and before deblocking. */
  stages: FrameBuffer[];
}

/** One frame or field for the core, or a plane that is coded on its own. It holds its frames until `release()`. */
export class PictureJob {
  readonly plane: number;
  readonly #heap: Heap;
  readonly #allocation: Allocation;
  readonly #frames: Set<FrameBuffer>;
  readonly #slices: { address: number; lists: ReferenceLists }[] = [];
  readonly #arrays: JobArrays;

  /** Writes all that the core needs. */
  constructor(heap: Heap, input: JobInput) {
    const { sps, plane, structure, fieldPocs, slices, lists, frame, concealmentSource, stages } = input;
    this.#heap = heap;
    this.plane = plane;
    // Parsing alone scales no levels.
    const parameterSets = frame.layout.isParseOnly ? [] : [...new Set(slices.map(({ pps }) => pps))];
    const arrays = workArrays(input);
    const scalesOffset = alignUp(jobStruct.bytes) + totalBytes(arrays);
    const slicesOffset = scalesOffset + parameterSets.length * LEVEL_SCALE_BYTES;
    const bytes = slices.reduce((sum, slice) => sum + sliceBytes(slice), slicesOffset);
    const { address } = (this.#allocation = heap.allocate(alignUp(bytes, SIZE_STEP)));
    this.#arrays = placeArrays(arrays, address + alignUp(jobStruct.bytes));

    const scalesAt = (index: number): number => address + scalesOffset + index * LEVEL_SCALE_BYTES;
    for (const [index, pps] of parameterSets.entries())
      heap.words.set(levelScalesOf(pps, plane), scalesAt(index) >>> 2);
    let free = address + slicesOffset;
    for (const [index, slice] of slices.entries()) {
      const start = free;
      free += sliceBytes(slice);
      this.#slices.push({ address: start, lists: lists[index] });
      writeSlice(heap, start, slice, lists[index], {
        next: index + 1 < slices.length ? free : 0,
        index: input.firstSliceIndex + index,
        levelScales: frame.layout.isParseOnly ? 0 : scalesAt(parameterSets.indexOf(slice.pps)),
      });
    }
    jobStruct.write(heap, address, sps, planeFields(frame.layout), this.#arrays, {
      widthInMbs: sps.PicWidthInMbs,
      frameHeightInMbs: sps.FrameHeightInMbs,
      motionBytes: motionBytesOf(sps),
      chromaFormat: sps.ChromaArrayType,
      frame: frame.addressOf(plane),
      structure,
      topPoc: fieldPocs[0],
      bottomPoc: fieldPocs[1],
      concealmentSource: concealmentSource?.addressOf(plane) ?? 0,
      keepsMotion: input.isReference,
      firstSlice: slices.length > 0 ? address + slicesOffset : 0,
      predictionFrame: stages.at(0)?.addressOf(plane) ?? 0,
      unfilteredFrame: stages.at(1)?.addressOf(plane) ?? 0,
      isFromOldX264: input.sei?.isFromOldX264 ?? false,
      MbaffFrameFlag: slices.at(0)?.MbaffFrameFlag ?? false,
    });
    this.#frames = new Set([frame, concealmentSource ?? frame, ...stages]);
    for (const ofSlice of lists) {
      for (const list of ofSlice) {
        for (const entry of list) {
          this.#frames.add(entry.frame);
          if (entry.isStandIn) entry.frame.clearUnkeptMotion();
        }
      }
    }
    for (const held of this.#frames) held.retain();
  }

  /** The task to run. */
  get address(): number {
    return this.#allocation.address;
  }

  /** The memory that it takes besides frames. */
  get bytes(): number {
    return this.#allocation.bytes;
  }

  get isDone(): boolean {
    return this.#read('isDone') !== 0;
  }

  /** Whether its own data had faults or gaps. */
  get isDamaged(): boolean {
    return this.#read('damaged') !== 0;
  }

  /** Once it is done: the stand-ins and the damaged frames that it has predicted from. */
  get unsoundReferences(): Reference<FrameBuffer>[] {
    return this.#slices.flatMap(({ address, lists }) =>
      lists.some((list) => list.some(isUnsound)) ? usedReferences(this.#heap, address, lists).filter(isUnsound) : [],
    );
  }

  /** The rows that the core wrote, valid until `release()`. */
  rows(table: TableName): Int32Array {
    const start = this.#arrays[table] >>> 2;
    return this.#heap.words.subarray(start, start + this.#read(TABLES[table].count) * TABLES[table].words);
  }

  release(): void {
    this.#heap.free(this.#allocation);
    for (const frame of this.#frames) frame.release();
  }

  #read(field: keyof Job): number {
    return jobStruct.read(this.#heap, this.#allocation.address, field);
  }
}

function isUnsound({ isStandIn, frame }: Reference<FrameBuffer>): boolean {
  return isStandIn || frame.damaged;
}

/** Arrays that the core writes before it reads them. */
function workArrays({ sps, structure, frame, wanted }: JobInput): JobArrays {
  const macroblocks = (sps.PicWidthInMbs * sps.FrameHeightInMbs) / (structure === Structure.Frame ? 1 : 2);
  return {
    macroblocks: 4 * sps.PicWidthInMbs * MACROBLOCK_BYTES,
    unfilteredLines: 8 * frame.layout.planes[0].stride,
    ...tableBytes(wanted, (table) => {
      const levelRows = table === 'traceRows' ? LEVEL_ROWS[sps.ChromaArrayType] : 0;
      return 4 * macroblocks * (TABLES[table].rows + levelRows) * TABLES[table].words;
    }),
  };
}
