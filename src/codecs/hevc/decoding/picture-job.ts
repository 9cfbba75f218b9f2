import { Job, Substream } from '../../../core/hevc/structures.js';
import { packedByteLength } from '../../../picture/picture-format.js';
import type { PictureFormat } from '../../../picture/picture-format.js';
import type { PictureTrace } from '../../../picture/picture.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { placeArrays, totalBytes } from '../../../engine/wasm/arrays.js';
import { joinBlockRows, joinStretches } from '../../../engine/wasm/block-rows.js';
import type { BlockRows } from '../../../engine/wasm/block-rows.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { FrameBuffer } from './frame-buffer.js';
import { formatFields, inputArrays, packScalingFactors, workArrays } from './job-layout.js';
import type { JobArrays } from './job-layout.js';
import { TABLES, wordsPerCtb } from './job-tables.js';
import type { TableName } from './job-tables.js';
import type { CurrentReferences } from './picture-buffer.js';
import { sliceBytes, writeSlice } from './slice-writer.js';
import { planSubstreams } from './substreams.js';
import type { PlannedSubstream } from './substreams.js';
import type { Pps } from '../syntax/pps.js';
import type { SliceHeader, SliceSegment } from '../syntax/slice-header.js';

const jobStruct = new Struct(Job);
const substreamStruct = new Struct(Substream);
/** Inputs come in few sizes, so that their places in memory are used again. */
const INPUT_STEP = 65_536;

export interface JobInput {
  segments: SliceSegment[];
  poc: number;
  frame: FrameBuffer;
  references: CurrentReferences;
  concealmentSource: FrameBuffer | undefined;
  /** Its tiles and wavefront rows may go to different threads. */
  maySplit: boolean;
  withBlocks: boolean;
  withTrace: boolean;
}

/** One picture in the hands of the core. It holds every frame that the core touches until `release()`. */
export class PictureJob {
  readonly #heap: Heap;
  readonly #pps: Pps;
  readonly #allocations: Allocation[] = [];
  readonly #frames: FrameBuffer[] = [];
  /** While tracing: the samples after prediction, and before loop filtering. */
  readonly #stages: FrameBuffer[] = [];
  readonly #address: number;
  readonly #arrays: JobArrays;
  readonly #plan: PlannedSubstream[];
  readonly #substreams: number;

  /** Writes all that the core needs and starts it. */
  constructor(runner: Runner, input: JobInput) {
    const { segments, frame, references, concealmentSource } = input;
    const heap = (this.#heap = runner.core.heap);
    const pps = (this.#pps = segments[0].pps);
    const plan = (this.#plan = planSubstreams(pps, segments));
    const used = [...new Set(plan.map(({ segment }) => segment))];
    const headers = [...new Set(used.map((segment) => segment?.slice))];

    const tables = (Object.keys(TABLES) as TableName[]).filter(
      (name) => input.withTrace || (input.withBlocks && name !== 'traceRows'),
    );
    const work = workArrays(pps, frame.layout, tables);
    const inputs = inputArrays(pps);
    const structBytes = alignUp(jobStruct.bytes) + totalBytes(inputs);
    const listBytes =
      plan.length * substreamStruct.bytes + headers.reduce((sum, header) => sum + sliceBytes(header), 0);
    const dataBytes = used.reduce((sum, segment) => sum + (segment?.data.length ?? 0), 0);
    let workAddress: number;
    try {
      workAddress = this.#allocate(totalBytes(work));
      this.#address = this.#allocate(alignUp(structBytes + listBytes + dataBytes, INPUT_STEP));
      while (input.withTrace && this.#stages.length < 2) this.#stages.push(new FrameBuffer(heap, frame.layout));
    } catch (error) {
      this.release();
      throw error;
    }
    this.#arrays = {
      ...placeArrays(work, workAddress),
      ...placeArrays(inputs, this.#address + alignUp(jobStruct.bytes)),
    };
    this.#substreams = this.#address + structBytes;
    heap.bytes.fill(0, this.#address, this.#substreams);
    this.#writeTables();

    const isSplit = input.maySplit && runner.core.hasRoomFor(plan.length);
    const tasks = this.#writeSubstreams(input, isSplit);
    jobStruct.write(heap, this.#address, pps.sps, pps, formatFields(pps, frame.layout), this.#arrays, {
      pendingTasks: tasks.length,
      damaged: references.hasGaps || segments.some((segment) => !used.includes(segment)),
      frame: frame.address,
      concealmentSource: concealmentSource?.address,
      keepsMotion: pps.sps.sps_temporal_mvp_enabled_flag || pps.sps.lab_extension_version !== 0,
      predictionFrame: this.#stages.at(0)?.address,
      unfilteredFrame: this.#stages.at(1)?.address,
    });
    const referenced = [...references.before, ...references.after, ...references.longTerm].map(
      (picture) => picture.frame,
    );
    this.#frames = [frame, ...referenced, ...(concealmentSource ? [concealmentSource] : [])].map((held) =>
      held.retain(),
    );
    runner.run(tasks);
  }

  /** The memory that it takes besides frames. */
  get bytes(): number {
    return this.#allocations.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get isDone(): boolean {
    return jobStruct.read(this.#heap, this.#address, 'pendingTasks') === 0;
  }

  /** Whether its own data had faults or gaps. */
  get isDamaged(): boolean {
    return jobStruct.read(this.#heap, this.#address, 'damaged') !== 0;
  }

  blockRows(): BlockRows | undefined {
    if (!this.#arrays.blockRows) return undefined;
    return joinBlockRows(this.#stretches('blockRows'), this.#stretches('partRows'), this.#stretches('transformRows'));
  }

  trace(format: PictureFormat): PictureTrace | undefined {
    if (this.#stages.length === 0) return undefined;
    const [prediction, unfiltered] = this.#stages.map((stage) => {
      const samples = new Uint8Array(packedByteLength(format));
      stage.copyTo(samples, format);
      return samples;
    });
    return { rows: new Int16Array(joinStretches(this.#stretches('traceRows')).buffer), prediction, unfiltered };
  }

  release(): void {
    for (const allocation of this.#allocations) this.#heap.free(allocation);
    for (const frame of [...this.#frames, ...this.#stages]) frame.release();
  }

  #allocate(bytes: number): number {
    return this.#allocations[this.#allocations.push(this.#heap.allocate(bytes)) - 1].address;
  }

  #writeTables(): void {
    const { ScalingFactor, cb_qp_offset_list, cr_qp_offset_list } = this.#pps;
    if (ScalingFactor) this.#heap.bytes.set(packScalingFactors(ScalingFactor), this.#arrays.scalingFactors);
    const pairs = cb_qp_offset_list.flatMap((cb, index) => [cb, cr_qp_offset_list[index]]);
    this.#heap.words.set(pairs, this.#arrays.chromaQpOffsets! >>> 2);
  }

  /** The slices follow the substreams, and their data follows them. Returns the first substream of each task. */
  #writeSubstreams({ poc, references }: JobInput, isSplit: boolean): number[] {
    const heap = this.#heap;
    const plan = this.#plan;
    let free = this.#substreams + plan.length * substreamStruct.bytes;
    const slices = new Map<SliceHeader | undefined, number>();
    for (const { segment } of plan) {
      if (slices.has(segment?.slice)) continue;
      writeSlice(heap, free, slices.size, segment?.slice, poc, references);
      slices.set(segment?.slice, free);
      free += sliceBytes(segment?.slice);
    }

    const tasks = [this.#substreams];
    let data = 0;
    for (const [index, { tile, segment, range, place }] of plan.entries()) {
      if (segment && segment !== plan[index - 1]?.segment) {
        heap.bytes.set(segment.data, (data = free));
        free += segment.data.length;
      }
      const address = this.#substreams + index * substreamStruct.bytes;
      const next = index + 1 < plan.length && address + substreamStruct.bytes;
      const endsTask = next && isSplit && plan[index + 1].isIndependent;
      if (endsTask) tasks.push(next);
      substreamStruct.write(heap, address, tile, place, {
        job: this.#address,
        slice: slices.get(segment?.slice),
        next: !endsTask && next,
        data: range && data + range[0],
        dataEnd: range && data + range[1],
      });
    }
    return tasks;
  }

  #stretches(table: TableName): Int32Array[] {
    const { words, count } = TABLES[table];
    return this.#plan.map(({ place }, index) => {
      const rows = substreamStruct.read(this.#heap, this.#substreams + index * substreamStruct.bytes, count);
      const start = (this.#arrays[table]! >>> 2) + place.address * wordsPerCtb(table, this.#pps);
      return this.#heap.words.subarray(start, start + rows * words);
    });
  }
}
