// What the core needs to add film grain to a frame (7.18.3).

import { GrainJob, GrainPlane, SCALING_BYTES, WEIGHTS_BYTES } from '../../../core/av1/grain/structures.js';
import { Step, Task } from '../../../core/av1/structures.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { placeArrays, totalBytes } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { FrameBuffer } from '../../superblock/frame-buffer.js';
import type { OutputJob } from '../../superblock/frame-codec.js';
import type { FilmGrainParams } from '../syntax/film-grain.js';
import type { SequenceHeader } from '../syntax/sequence-header.js';

const jobStruct = new Struct(GrainJob);
const planeStruct = new Struct(GrainPlane);
const taskStruct = new Struct(Task, ['tile']);
const SIZES = {
  job: jobStruct.bytes,
  task: taskStruct.bytes,
  planes: 3 * planeStruct.bytes,
  weights: 3 * WEIGHTS_BYTES,
  scalings: 3 * SCALING_BYTES,
};
const MC_IDENTITY = 0;
/** The weights that make luma alone pick the scaling. */
const BY_LUMA = { luma_mult: 64, mult: 0, offset: 0 };

export interface GrainInput {
  grain: FilmGrainParams;
  sequence: SequenceHeader;
  source: FrameBuffer;
  output: FrameBuffer;
}

/** Runs from its construction on. The caller holds the source until it is done. */
export class GrainOutput implements OutputJob {
  readonly output: FrameBuffer;
  readonly #heap: Heap;
  readonly #allocation: Allocation;

  constructor(runner: Runner, input: GrainInput) {
    const heap = (this.#heap = runner.core.heap);
    const { grain, sequence, source, output } = input;
    this.output = output;
    this.#allocation = heap.allocateZeroed(totalBytes(SIZES));
    const arrays = placeArrays(SIZES, this.#allocation.address);
    const { job, task, planes } = arrays;
    for (let plane = 0; plane < sequence.NumPlanes; plane++) writePlane(heap, arrays, plane, input);
    const buffers = { source: source.address, output: output.address, planes };
    jobStruct.write(heap, job, sequence, { ...grain, ...buffers, tasksLeft: 1 });
    taskStruct.write(heap, task, { steps: Step.Grain, job });
    runner.run([task]);
  }

  get bytes(): number {
    return this.#allocation.bytes;
  }

  get isDone(): boolean {
    return jobStruct.read(this.#heap, this.#allocation.address, 'tasksLeft') === 0;
  }

  release(): void {
    this.#heap.free(this.#allocation);
  }
}

function writePlane(heap: Heap, arrays: typeof SIZES, plane: number, { grain, sequence }: GrainInput): void {
  const followsLuma = plane > 0 && grain.chroma_scaling_from_luma;
  const { points } = grain.planes[followsLuma ? 0 : plane];
  const { luma_mult, mult, offset } = followsLuma ? BY_LUMA : grain.planes[plane];
  const weights = arrays.weights + plane * WEIGHTS_BYTES;
  const scaling = arrays.scalings + plane * SCALING_BYTES;
  fillWeights(new Int16Array(heap.bytes.buffer, weights), grain.planes[plane].ar_coeffs, grain.ar_coeff_lag);
  fillScaling(heap.bytes.subarray(scaling, scaling + SCALING_BYTES), points);

  const unit = 1 << (sequence.BitDepth - 8);
  const restrictedTop = plane === 0 || sequence.matrix_coefficients === MC_IDENTITY ? 235 : 240;
  planeStruct.write(heap, arrays.planes + plane * planeStruct.bytes, {
    hasGrain: followsLuma || points.length > 0,
    weights,
    scaling,
    lumaWeight: luma_mult,
    chromaWeight: mult,
    offset: offset * unit,
    lowest: grain.clip_to_restricted_range ? 16 * unit : 0,
    highest: grain.clip_to_restricted_range ? restrictedTop * unit : 256 * unit - 1,
  });
}

/** Puts the coefficients of any lag where those of the largest are. */
function fillWeights(weights: Int16Array, coefficients: number[], lag: number): void {
  const width = 2 * lag + 1;
  for (const [index, coefficient] of coefficients.entries()) {
    weights[8 * (3 - lag + Math.floor(index / width)) + 3 - lag + (index % width)] = coefficient;
  }
}

/** 7.18.3.4 */
function fillScaling(table: Uint8Array, points: FilmGrainParams['planes'][number]['points']): void {
  for (const [index, { value, scaling }] of points.entries()) {
    table.fill(scaling, index === 0 ? 0 : value);
    const next = points.at(index + 1);
    if (!next) break;
    const deltaX = next.value - value;
    const slope = (next.scaling - scaling) * Math.floor((65_536 + (deltaX >> 1)) / deltaX);
    for (let x = 0; x < deltaX; x++) table[value + x] = scaling + ((x * slope + 32_768) >> 16);
  }
}
