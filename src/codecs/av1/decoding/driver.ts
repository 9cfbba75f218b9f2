import { ALL_LINES, CDF_BYTES, Frame, SAVED_HINTS_BYTES, SAVED_MOTION_BYTES } from '../../../core/av1/structures.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { alignUp, placeArrays, totalBytes } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { canPredict } from '../../superblock/coded-frame.js';
import { FrameBuffer } from '../../superblock/frame-buffer.js';
import type { CoreDriver, FrameJob, JobInput, OutputJob } from '../../superblock/frame-codec.js';
import type { Av1Frame } from '../syntax/temporal-units.js';
import { Av1Job } from './frame-job.js';
import { GrainOutput } from './grain-job.js';

const frameStruct = new Struct(Frame, ['finalSleepers', 'parsedSleepers']);
const SPARE_SEGMENT_BYTES = 32;

/** Puts AV1's frames into the core's memory. */
export class Av1Driver implements CoreDriver<Av1Frame> {
  readonly #runner: Runner;
  readonly #isParseOnly: boolean;

  constructor(runner: Runner, isParseOnly: boolean) {
    this.#runner = runner;
    this.#isParseOnly = isParseOnly;
  }

  allocate(coded: Av1Frame): FrameBuffer {
    const { header } = coded;
    const { log2SuperblockSize } = header.sequence;
    // All frames of a size have the same room, so that each fits where another was.
    const side = 1 << log2SuperblockSize;
    const blocks = (alignUp(header.UpscaledWidth, side) * alignUp(header.FrameHeight, side)) / 16;
    const sizes = {
      cdfs: CDF_BYTES,
      motion: SAVED_HINTS_BYTES + (blocks / 4) * SAVED_MOTION_BYTES,
      segmentIds: blocks + SPARE_SEGMENT_BYTES,
    };
    const buffer = this.#newBuffer(coded, totalBytes(sizes));
    const { cdfs, motion, segmentIds } = placeArrays(sizes, buffer.saved);
    frameStruct.write(this.#runner.core.heap, buffer.address, buffer.planes, {
      finalLines: 0,
      isParsed: false,
      MiCols: header.MiCols,
      MiRows: header.MiRows,
      cdfs,
      motion: header.FrameIsIntra || !header.sequence.enable_ref_frame_mvs || !coded.refreshedSlots ? 0 : motion,
      segmentIds: header.segmentation_enabled ? segmentIds : 0,
    });
    return buffer;
  }

  allocateGrey(coded: Av1Frame): FrameBuffer {
    const buffer = this.#allocatePlanes(coded, coded.format.codedWidth, ALL_LINES);
    buffer.fillGrey();
    return buffer;
  }

  accepts({ format, header }: Av1Frame, reference: FrameBuffer): boolean {
    return canPredict(reference.format, format, header.FrameWidth);
  }

  start(input: JobInput<Av1Frame>): FrameJob {
    const { coded, frame } = input;
    const { FrameWidth, UpscaledWidth } = coded.header;
    // The narrow frame has the strides of the wide one, as the stages do.
    const target = FrameWidth === UpscaledWidth ? frame.retain() : this.#allocatePlanes(coded, FrameWidth, 0);
    try {
      return new Av1Job(this.#runner, input, target);
    } finally {
      target.release();
    }
  }

  startOutput(coded: Av1Frame, source: FrameBuffer): OutputJob | undefined {
    const { filmGrain: grain, sequence } = coded.header;
    if (!grain) return undefined;
    const output = this.#allocatePlanes(coded, coded.format.codedWidth, 0);
    try {
      return new GrainOutput(this.#runner, { grain, sequence, source, output });
    } catch (error) {
      output.release();
      throw error;
    }
  }

  /** A frame that saves nothing. */
  #allocatePlanes(coded: Av1Frame, width: number, finalLines: number): FrameBuffer {
    const buffer = this.#newBuffer(coded, 0);
    const { MiCols, MiRows } = coded.header;
    const state = { width, finalLines, isParsed: true, MiCols, MiRows, cdfs: 0, motion: 0, segmentIds: 0 };
    frameStruct.write(this.#runner.core.heap, buffer.address, buffer.planes, state);
    return buffer;
  }

  #newBuffer({ format, header }: Av1Frame, savedBytes: number): FrameBuffer {
    const { log2SuperblockSize } = header.sequence;
    const shape = { format, log2SuperblockSize, savedBytes, isParseOnly: this.#isParseOnly };
    return new FrameBuffer(this.#runner.core.heap, shape);
  }
}
