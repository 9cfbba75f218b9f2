import {
  Bandwidth,
  BitKind,
  Counts,
  Encoding,
  LAMBDA_UNIT,
  OUTPUT_BYTES_PER_SAMPLE,
  UNIT_BYTES_PER_SAMPLE,
} from '../core/encoder/structures.js';
import { Job, Substream } from '../core/hevc/structures.js';
import { PictureSamples, sampleLayoutOf } from '../codecs/hevc/decoding/picture-samples.js';
import type { SampleLayout } from '../codecs/hevc/decoding/picture-samples.js';
import { formatFields, inputArrays, workArrays } from '../codecs/hevc/decoding/job-layout.js';
import type { CurrentReferences } from '../codecs/hevc/decoding/picture-buffer.js';
import { writeSlices } from '../codecs/hevc/decoding/slice-writer.js';
import { planSubstreams } from '../codecs/hevc/decoding/substreams.js';
import type { PlannedSubstream } from '../codecs/hevc/decoding/substreams.js';
import { BANDWIDTH_RULES } from '../codecs/hevc/syntax/bandwidth-promise.js';
import type { SliceHeader, SliceSegment } from '../codecs/hevc/syntax/slice-header.js';
import type { Sps } from '../codecs/hevc/syntax/sps.js';
import type { Plane } from '../picture/picture-format.js';
import { ROW_COUNTS } from '../engine/wasm/block-rows.js';
import { Core } from '../engine/wasm/core.js';
import { placeArrays, totalBytes } from '../engine/wasm/heap.js';
import type { Allocation, Heap } from '../engine/wasm/heap.js';
import { Struct } from '../engine/wasm/struct.js';
import type { CodingTools } from './coding-tools.js';
import type { BitsByKind } from './encoder-types.js';
import { ENCODER_CORE, EXTENSION_ENCODER_CORE } from './wasm/cores.js';
import { WORK_COUNTERS, workOf } from './work.js';

/** The encoder has no tasks to count, nothing to conceal and no trace. */
const jobStruct = new Struct(Job, [
  'pendingTasks',
  'damaged',
  'filterLock',
  'filteredRows',
  'concealmentSource',
  'predictionFrame',
  'unfilteredFrame',
]);
const substreamStruct = new Struct(Substream, ['data', 'dataEnd', ...ROW_COUNTS]);
const encodingStruct = new Struct(Encoding);
const countsStruct = new Struct(Counts);
const PLANES = 3;
/** A quantization group is in the log of units twice while it is tried at another QP. */
const LARGEST_GROUP_SAMPLES = PLANES * 64 * 64;

export interface PictureInput {
  /** The picture's headers, as the decoder parses them. */
  segments: SliceSegment[];
  poc: number;
  source: PictureSamples;
  references: CurrentReferences;
  /** For what the headers do not say about how to search. */
  tools: CodingTools;
}

export interface CodedSlices {
  /** The reconstruction, which the caller releases. */
  samples: PictureSamples;
  /** By segment, unescaped. Each ends with its stop bit and alignment. */
  substreams: Uint8Array[][];
  /** Squared error + lambda * bits of slice data. */
  cost: number;
  /** The same by segment. */
  segmentCosts: number[];
  lambda: number;
  bitsByKind: BitsByKind;
  counts: Record<keyof Counts, number>;
}

/** Runs the encoder's core, which works on the decoder's `Job`. It keeps nothing from one picture to the next. */
export class PictureCoder {
  readonly heap: Heap;
  readonly #core: Core;
  /** Of the picture being coded. */
  readonly #allocations: Allocation[] = [];
  readonly #workCounters: number;

  /** `usesExtension` loads the build that has the experimental tools. */
  static async create(usesExtension: boolean): Promise<PictureCoder> {
    return new PictureCoder(await Core.create(usesExtension ? EXTENSION_ENCODER_CORE : ENCODER_CORE, false));
  }

  private constructor(core: Core) {
    this.#core = core;
    this.heap = core.heap;
    this.#workCounters = core.heap.allocateZeroed(WORK_COUNTERS * Float64Array.BYTES_PER_ELEMENT).address;
  }

  /** The work since the last call, with that on pictures that were tried and dropped. */
  takeWork(): number {
    const counters = new Float64Array(this.heap.bytes.buffer, this.#workCounters, WORK_COUNTERS);
    const work = Math.round(workOf(counters));
    counters.fill(0);
    return work;
  }

  /** Copies planes into the core's memory, and repeats their last samples up to the coded size. */
  load(sps: Sps, planes: Plane[]): PictureSamples {
    const samples = new PictureSamples(this.heap, sampleLayoutOf(sps));
    for (const [cIdx, coded] of samples.layout.planes.entries()) {
      const { data, width, height, stride } = planes[cIdx];
      for (let y = 0; y < coded.height; y++) {
        const bytes = samples.line(cIdx, 0, y, coded.width);
        const line = samples.layout.sampleShift ? new Uint16Array(bytes.buffer, bytes.byteOffset, coded.width) : bytes;
        const start = Math.min(y, height - 1) * stride;
        line.set(data.subarray(start, start + width));
        line.fill(line[width - 1], width);
      }
    }
    return samples;
  }

  code(input: PictureInput): CodedSlices {
    const samples = new PictureSamples(this.heap, input.source.layout);
    try {
      return this.#codeInto(samples, input);
    } catch (error) {
      samples.release();
      throw error;
    } finally {
      for (const allocation of this.#allocations.splice(0)) this.heap.free(allocation);
    }
  }

  #codeInto(samples: PictureSamples, input: PictureInput): CodedSlices {
    const { segments, source, tools } = input;
    const [{ pps, slice }] = segments;
    const plan = planSubstreams(pps, segments);
    const job = this.#writeJob(samples, input);
    const total = sampleCount(samples.layout);
    const [luma] = samples.layout.planes;
    const addresses = {
      job,
      source: source.address,
      substreams: this.#writeSubstreams(job, plan, input),
      units: this.#allocate((total + LARGEST_GROUP_SAMPLES) * UNIT_BYTES_PER_SAMPLE),
      output: this.#allocate(total * OUTPUT_BYTES_PER_SAMPLE),
      qpOffsets: tools.adaptiveQp === 'variance' ? this.#allocate((luma.width * luma.height) / 16) : 0,
      counts: this.#allocateZeroed(countsStruct.bytes),
      squaredErrors: this.#allocateZeroed(plan.length * PLANES * Float64Array.BYTES_PER_ELEMENT),
      bitsByKind: this.#allocate(BitKind.Other * Float64Array.BYTES_PER_ELEMENT),
      work: this.#workCounters,
    };
    const lambda = lambdaOf(slice);
    const encoding = this.#allocate(encodingStruct.bytes);
    encodingStruct.write(this.heap, encoding, addresses, {
      lambda: Math.ceil(lambda * LAMBDA_UNIT),
      choosesQpByCost: tools.adaptiveQp === 'cost',
      partitionRefine: tools.partitionRefine,
      directFirst: tools.directFirst === 'on',
      allowsFractions: tools.fractionalMv === 'on',
      allowsIntra: tools.intraInP === 'on',
      bandwidth: bandwidthMethodOf(tools),
      bandwidthRule: BANDWIDTH_RULES.indexOf(tools.bandwidthRule),
      biWidth: tools.bandwidthSize.width,
      biHeight: tools.bandwidthSize.height,
      uniWidth: tools.bandwidthUniSize?.width ?? 0,
      uniHeight: tools.bandwidthUniSize?.height ?? 0,
    });
    this.#core.addTasks([encoding]);
    this.#core.runTasks();
    return {
      samples,
      lambda,
      ...this.#readSubstreams(addresses, plan, segments, lambda),
      bitsByKind: this.#readBitsByKind(addresses.bitsByKind),
      counts: this.#readCounts(addresses.counts),
    };
  }

  #allocate(bytes: number): number {
    return this.#keep(this.heap.allocate(bytes));
  }

  #allocateZeroed(bytes: number): number {
    return this.#keep(this.heap.allocateZeroed(bytes));
  }

  #keep(allocation: Allocation): number {
    this.#allocations.push(allocation);
    return allocation.address;
  }

  #writeJob(samples: PictureSamples, { segments: [{ pps }] }: PictureInput): number {
    const work = workArrays(pps, samples.layout, { blocks: false, trace: false });
    const inputs = inputArrays(pps);
    const arrays = {
      ...placeArrays(work, this.#allocate(totalBytes(work))),
      ...placeArrays(inputs, this.#allocateZeroed(totalBytes(inputs))),
    };
    const job = this.#allocate(jobStruct.bytes);
    jobStruct.write(this.heap, job, pps.sps, pps, formatFields(pps, samples.layout), arrays, {
      frame: samples.address,
    });
    return job;
  }

  #writeSubstreams(job: number, plan: PlannedSubstream[], { poc, references }: PictureInput): number {
    const slices = writeSlices(this.heap, plan, poc, references, (bytes) => this.#allocate(bytes));
    const first = this.#allocate(plan.length * substreamStruct.bytes);
    for (const [index, { tile, place }] of plan.entries()) {
      const address = first + index * substreamStruct.bytes;
      const next = index + 1 < plan.length ? address + substreamStruct.bytes : 0;
      substreamStruct.write(this.heap, address, tile, place, { job, slice: slices[index], next });
    }
    return first;
  }

  #readSubstreams(
    addresses: Pick<Encoding, 'substreams' | 'squaredErrors'>,
    plan: PlannedSubstream[],
    segments: SliceSegment[],
    lambda: number,
  ): Pick<CodedSlices, 'substreams' | 'cost' | 'segmentCosts'> {
    const { heap } = this;
    const errors = new Float64Array(heap.bytes.buffer, addresses.squaredErrors, plan.length * PLANES);
    const substreams: Uint8Array[][] = segments.map(() => []);
    const segmentCosts = segments.map(() => 0);
    for (const [index, { segment }] of plan.entries()) {
      const address = addresses.substreams + index * substreamStruct.bytes;
      const [start, end] = (['data', 'dataEnd'] as const).map((name) => substreamStruct.read(heap, address, name));
      const owner = segments.findIndex((other) => other === segment);
      substreams[owner].push(heap.bytes.slice(start, end));
      segmentCosts[owner] += lambda * 8 * (end - start);
      for (const error of errors.subarray(index * PLANES, (index + 1) * PLANES)) segmentCosts[owner] += error;
    }
    return { substreams, segmentCosts, cost: segmentCosts.reduce((sum, cost) => sum + cost) };
  }

  #readCounts(address: number): CodedSlices['counts'] {
    const all = new Counts();
    for (const name of Object.keys(all) as (keyof Counts)[]) all[name] = countsStruct.read(this.heap, address, name);
    return { ...all };
  }

  #readBitsByKind(address: number): BitsByKind {
    const sums = new Float64Array(this.heap.bytes.buffer, address, BitKind.Other);
    const [partition, mode, motion, residual, filters] = sums.map(Math.round);
    return { partition, mode, motion, residual, filters };
  }
}

/** The other methods change how a part is predicted, and restrict no search. */
function bandwidthMethodOf({ bandwidth }: CodingTools): Bandwidth {
  if (bandwidth === 'round') return Bandwidth.Round;
  return bandwidth === 'forbid' ? Bandwidth.Forbid : Bandwidth.Off;
}

function sampleCount({ planes }: SampleLayout): number {
  return planes.reduce((sum, { width, height }) => sum + width * height, 0);
}

/** What a bit is worth in squared error: it grows with the square of the quantizer's step. */
function lambdaOf({ SliceQpY, pps: { sps } }: SliceHeader): number {
  return 0.57 * 2 ** ((SliceQpY - 12) / 3) * 4 ** (sps.BitDepthY - 8);
}
