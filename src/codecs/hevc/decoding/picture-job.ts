import { Job, Substream } from '../../../core/hevc/structures.js';
import type { PendingPicture, PictureWork, Wanted } from '../../../engine/picture-pipeline.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { copyBlockRows, copyResidual, copyTrace, ROW_COUNTS } from '../../../engine/wasm/block-rows.js';
import type { Stretches } from '../../../engine/wasm/block-rows.js';
import type { CoreBinary } from '../../../engine/wasm/core-module.js';
import { alignUp, placeArrays, totalBytes } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { DEEP_CORE, PARSE_CORE } from '../cores.js';
import { PictureSamples, sampleLayoutOf } from './picture-samples.js';
import type { SampleLayout } from './picture-samples.js';
import {
  formatFields,
  inputArrays,
  packScalingFactors,
  pictureLayoutOf,
  TABLES,
  wordsPerCtb,
  workArrays,
} from './job-layout.js';
import type { JobArrays } from './job-layout.js';
import type { CurrentReferences, ReferencePicture } from './picture-buffer.js';
import { sliceBytes, writeSlices } from './slice-writer.js';
import { planSubstreams } from './substreams.js';
import type { PlannedSubstream } from './substreams.js';
import type { Pps } from '../syntax/pps.js';
import type { SliceSegment } from '../syntax/slice-header.js';

const jobStruct = new Struct(Job, ['filterLock', 'filteredRows']);
const substreamStruct = new Struct(Substream, ROW_COUNTS);
/** Inputs come in few sizes, so that their places in memory are used again. */
const INPUT_STEP = 65_536;
/** What the core may read past the end of damaged data. It is zeroed, so that the same damage gives the same blocks. */
const READ_AHEAD_BYTES = 16;

export interface HevcPicture extends PendingPicture {
  readonly samples: PictureSamples;
}

/** What stays the same from picture to picture, as long as the PPS and the core do. */
export class JobFormat {
  readonly layout: SampleLayout;
  readonly struct: Struct<Job, Exclude<keyof Job, keyof JobArrays | PictureField>>;

  constructor(
    readonly pps: Pps,
    core: CoreBinary,
  ) {
    this.layout = sampleLayoutOf(pps.sps, core === PARSE_CORE);
    this.struct = jobStruct.with(pps.sps, pps, formatFields(pps, this.layout, core === DEEP_CORE ? 12 : 10));
  }
}

type PictureField = 'pendingTasks' | 'damaged' | 'frame' | 'concealmentSource' | 'predictionFrame' | 'unfilteredFrame';

export interface JobInput {
  format: JobFormat;
  segments: SliceSegment[];
  picture: HevcPicture;
  references: CurrentReferences;
  concealmentSource: PictureSamples | undefined;
  /** Its tiles and wavefront rows may go to different threads. */
  maySplit: boolean;
  wanted: Wanted;
  /** If the decoded picture is to be verified. */
  matchesHash: (() => boolean) | undefined;
}

/** One picture in the hands of the core. It holds all samples that the core touches until `release()`. */
export class PictureJob implements PictureWork {
  readonly picture: HevcPicture;
  readonly #input: JobInput;
  /** The pictures that it may be predicted from. */
  readonly #sources: ReferencePicture[];
  readonly #heap: Heap;
  readonly #pps: Pps;
  readonly #allocations: Allocation[] = [];
  readonly #held: PictureSamples[] = [];
  /** For a trace or a residual: the samples after prediction, and before loop filtering. */
  readonly #stages: PictureSamples[] = [];
  readonly #address: number;
  readonly #arrays: JobArrays;
  readonly #plan: PlannedSubstream[];
  readonly #substreams: number;

  /** Writes all that the core needs and starts it. */
  constructor(runner: Runner, input: JobInput) {
    const { segments, picture, references, concealmentSource, wanted } = input;
    const { samples } = picture;
    const referenced = [...references.before, ...references.after, ...references.longTerm];
    const isIntra = segments.every(({ slice }) => slice.numRefIdxActive[0] === 0);
    this.picture = picture;
    this.#input = input;
    this.#sources = isIntra ? [] : referenced;
    const heap = (this.#heap = runner.core.heap);
    const pps = (this.#pps = segments[0].pps);
    const plan = (this.#plan = planSubstreams(pps, segments));
    const used = [...new Set(plan.map(({ segment }) => segment))];
    const headers = [...new Set(used.map((segment) => segment?.slice))];

    const work = workArrays(pps, samples.layout, wanted);
    const inputs = inputArrays(pps);
    const structBytes = alignUp(jobStruct.bytes) + totalBytes(inputs);
    const listBytes =
      plan.length * substreamStruct.bytes + headers.reduce((sum, header) => sum + sliceBytes(header), 0);
    const dataBytes = used.reduce((sum, segment) => sum + (segment?.data.length ?? 0), 0);
    let workAddress: number;
    try {
      workAddress = this.#allocate(totalBytes(work));
      this.#address = this.#allocate(alignUp(structBytes + listBytes + dataBytes + READ_AHEAD_BYTES, INPUT_STEP));
      const stages = (wanted.trace || wanted.residual) && !samples.layout.isParseOnly ? 2 : 0;
      while (this.#stages.length < stages) this.#stages.push(new PictureSamples(heap, samples.layout));
    } catch (error) {
      this.release();
      throw error;
    }
    this.#arrays = Object.assign(
      placeArrays(work, workAddress),
      placeArrays(inputs, this.#address + alignUp(jobStruct.bytes)),
    );
    this.#substreams = this.#address + structBytes;
    heap.bytes.fill(0, this.#address, this.#substreams);
    this.#writeTables();

    const isSplit = input.maySplit && runner.core.hasRoomFor(plan.length);
    const tasks = this.#writeSubstreams(input, isSplit);
    input.format.struct.write(heap, this.#address, this.#arrays, {
      pendingTasks: tasks.length,
      damaged: (references.hasGaps && !isIntra) || segments.some((segment) => !used.includes(segment)),
      frame: samples.address,
      concealmentSource: concealmentSource?.address ?? 0,
      predictionFrame: this.#stages.at(0)?.address ?? 0,
      unfilteredFrame: this.#stages.at(1)?.address ?? 0,
    });
    this.#held = [samples, ...referenced.map((reference) => reference.samples)];
    if (concealmentSource) this.#held.push(concealmentSource);
    for (const held of this.#held) held.retain();
    runner.run(tasks);
  }

  get bytes(): number {
    return this.#allocations.reduce((sum, { bytes }) => sum + bytes, this.picture.samples.layout.bytes);
  }

  get isIdle(): boolean {
    return jobStruct.read(this.#heap, this.#address, 'pendingTasks') === 0;
  }

  finish(): boolean {
    const { segments, picture, wanted, matchesHash } = this.#input;
    const { info, samples } = picture;
    const isFaulty = jobStruct.read(this.#heap, this.#address, 'damaged') !== 0;
    info.damaged = samples.damaged =
      isFaulty || this.#sources.some((source) => source.isStandIn || source.samples.damaged);
    if (matchesHash) info.hash = matchesHash() ? 'match' : 'mismatch';
    if (wanted.blocks) {
      picture.tables = {
        layout: pictureLayoutOf(this.#pps, samples.layout),
        sliceDataBits: segments.reduce((sum, segment) => sum + sliceDataBits(segment), 0),
        references: this.#sources.map((source) => ({
          poc: source.poc,
          timestamp: source.isStandIn ? -1 : source.samples.timestamp,
        })),
        ...(wanted.residual && { residual: copyResidual(this.#stages, info.format) }),
        ...copyBlockRows(this.#stretches),
      };
    }
    if (wanted.trace) picture.trace = copyTrace(this.#stretches, this.#stages, info.format);
    return isFaulty;
  }

  release(): void {
    for (const allocation of this.#allocations) this.#heap.free(allocation);
    for (const held of [...this.#held, ...this.#stages]) held.release();
  }

  #allocate(bytes: number): number {
    const allocation = this.#heap.allocate(bytes);
    this.#allocations.push(allocation);
    return allocation.address;
  }

  #writeTables(): void {
    const { ScalingFactor, cb_qp_offset_list, cr_qp_offset_list } = this.#pps;
    if (ScalingFactor) this.#heap.bytes.set(packScalingFactors(ScalingFactor), this.#arrays.scalingFactors);
    const pairs = cb_qp_offset_list.flatMap((cb, index) => [cb, cr_qp_offset_list[index]]);
    this.#heap.words.set(pairs, this.#arrays.chromaQpOffsets >>> 2);
  }

  /** The slices follow the substreams, and their data follows them. Returns the first substream of each task. */
  #writeSubstreams({ picture, references }: JobInput, isSplit: boolean): number[] {
    const heap = this.#heap;
    const plan = this.#plan;
    let free = this.#substreams + plan.length * substreamStruct.bytes;
    const slices = writeSlices(heap, plan, picture.info.poc, references, (bytes) => {
      free += bytes;
      return free - bytes;
    });

    const tasks = [this.#substreams];
    let data = 0;
    for (const [index, { tile, segment, range, place }] of plan.entries()) {
      if (segment && segment !== plan[index - 1]?.segment) {
        data = free;
        heap.bytes.set(segment.data, data);
        free += segment.data.length;
      }
      const address = this.#substreams + index * substreamStruct.bytes;
      const following = address + substreamStruct.bytes;
      const isLast = index + 1 === plan.length;
      const endsTask = !isLast && isSplit && plan[index + 1].isIndependent;
      if (endsTask) tasks.push(following);
      substreamStruct.write(heap, address, tile, place, {
        job: this.#address,
        slice: slices[index],
        next: isLast || endsTask ? 0 : following,
        data: range ? data + range[0] : 0,
        dataEnd: range ? data + range[1] : 0,
      });
    }
    heap.bytes.fill(0, free, free + READ_AHEAD_BYTES);
    return tasks;
  }

  readonly #stretches: Stretches = (table) => {
    const { words, count } = TABLES[table];
    return this.#plan.map(({ place }, index) => {
      const rows = substreamStruct.read(this.#heap, this.#substreams + index * substreamStruct.bytes, count);
      const start = (this.#arrays[table] >>> 2) + place.address * wordsPerCtb(table, this.#pps);
      return this.#heap.words.subarray(start, start + rows * words);
    });
  };
}

/** Without the cabac_zero_words that may pad it. */
function sliceDataBits({ data, dataOffset }: SliceSegment): number {
  return 8 * (data.findLastIndex((byte) => byte !== 0) + 1 - dataOffset);
}
