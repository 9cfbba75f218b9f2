import { ALL_LINES, Frame } from '../../../core/vp9/structures.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { canPredict } from '../../superblock/coded-frame.js';
import { FrameBuffer } from '../../superblock/frame-buffer.js';
import type { CoreDriver, FrameJob, JobInput } from '../../superblock/frame-codec.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import { Vp9Job } from './frame-job.js';
import { Legacies } from './legacies.js';

const frameStruct = new Struct(Frame, ['finalSleepers']);

/** Puts VP9's frames into the core's memory. */
export class Vp9Driver implements CoreDriver<Vp9Frame> {
  readonly #runner: Runner;
  readonly #isParseOnly: boolean;
  readonly #legacies: Legacies;

  constructor(runner: Runner, isParseOnly: boolean) {
    this.#runner = runner;
    this.#isParseOnly = isParseOnly;
    this.#legacies = new Legacies(runner.core.heap);
  }

  allocate(coded: Vp9Frame): FrameBuffer {
    return this.#allocate(coded, 0);
  }

  allocateGrey(coded: Vp9Frame): FrameBuffer {
    const buffer = this.#allocate(coded, ALL_LINES);
    buffer.fillGrey();
    return buffer;
  }

  accepts({ format }: Vp9Frame, reference: FrameBuffer): boolean {
    return canPredict(reference.format, format);
  }

  start(input: JobInput<Vp9Frame>): FrameJob {
    return this.#legacies.pass(input.coded, (legacies) => new Vp9Job(this.#runner, input, legacies));
  }

  leavesState(): boolean {
    return true;
  }

  close(): void {
    this.#legacies.close();
  }

  #allocate({ format }: Vp9Frame, finalLines: number): FrameBuffer {
    const { heap } = this.#runner.core;
    const buffer = new FrameBuffer(heap, {
      format,
      log2SuperblockSize: 6,
      savedBytes: 0,
      isParseOnly: this.#isParseOnly,
    });
    frameStruct.write(heap, buffer.address, buffer.planes, { finalLines });
    return buffer;
  }
}
