// What parsing a frame leaves to later frames, apart from the slots: probabilities, segment ids and motion.

import { PROBABILITY_COUNT } from '../../../core/vp9/probability-layout.js';
import { BLOCK_BYTES, LEGACY_HEAD_BYTES } from '../../../core/vp9/structures.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import type { Allocation, Heap } from '../../../engine/wasm/heap.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import type { FrameHeader } from '../syntax/frame-header.js';

/** The memory of a core's `Legacy`. It lives until all who retained it have released it. */
export class Legacy {
  readonly #heap: Heap;
  readonly allocation: Allocation;
  #holders = 1;

  constructor(heap: Heap, bytes: number) {
    this.#heap = heap;
    const { address } = (this.allocation = heap.allocate(LEGACY_HEAD_BYTES + bytes));
    heap.bytes.fill(0, address, address + LEGACY_HEAD_BYTES);
  }

  retain(): void {
    this.#holders++;
  }

  release(): void {
    if (--this.#holders === 0) this.#heap.free(this.allocation);
  }
}

type OptionalName = `${'previous' | 'saved'}Probabilities` | 'previousSegmentIds' | 'segmentIds' | 'previousGrid';
/** By the fields of a `Job`. The records of the blocks follow the grid. */
export type JobLegacies = { grid: Legacy } & Record<OptionalName, Legacy | undefined>;

/** How many 8x8 blocks the frame's whole superblocks have. */
export function gridSizeOf({ MiCols, MiRows }: FrameHeader): number {
  return alignUp(MiCols, 8) * alignUp(MiRows, 8);
}

/** Holds the legacies that the next frame may need. */
export class Legacies {
  readonly #heap: Heap;
  /** Undefined stands for the default probabilities, and for segment ids of 0. */
  #contexts = Array.from<Legacy | undefined>({ length: 4 });
  #segmentIds: Legacy | undefined;
  #grid: Legacy | undefined;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** Gives `start` the legacies of a frame, to retain if it needs them. If anything throws, nothing has changed. */
  pass<Result>({ header, previous }: Vp9Frame, start: (legacies: JobLegacies) => Result): Result {
    const isIndependent = header.FrameIsIntra || header.error_resilient_mode;
    const { FrameWidth, FrameHeight } = header.size;
    const continues =
      !isIndependent && previous?.size.FrameWidth === FrameWidth && previous.size.FrameHeight === FrameHeight;
    const contexts = isIndependent ? this.#contextsAfterReset(header) : [...this.#contexts];
    const index = isIndependent ? 0 : header.frame_context_idx;
    const made: Legacy[] = [];
    const make = (bytes: number): Legacy => made[made.push(new Legacy(this.#heap, bytes)) - 1];
    try {
      const legacies = {
        grid: make(gridSizeOf(header) * (4 + BLOCK_BYTES)),
        previousGrid: continues && previous.show_frame && !previous.FrameIsIntra ? this.#grid : undefined,
        previousProbabilities: contexts[index],
        savedProbabilities: header.refresh_frame_context ? make(PROBABILITY_COUNT) : undefined,
        previousSegmentIds: continues && header.segmentation.segmentation_enabled ? this.#segmentIds : undefined,
        segmentIds: header.segmentation.segmentation_update_map ? make(gridSizeOf(header)) : undefined,
      };
      const result = start(legacies);
      contexts[index] = legacies.savedProbabilities ?? contexts[index];
      this.#hold(contexts, legacies.segmentIds ?? (continues ? this.#segmentIds : undefined), legacies.grid);
      return result;
    } finally {
      for (const legacy of made) legacy.release();
    }
  }

  close(): void {
    this.#hold([], undefined, undefined);
  }

  #contextsAfterReset(header: FrameHeader): (Legacy | undefined)[] {
    const { isKey, error_resilient_mode, reset_frame_context, frame_context_idx } = header;
    const resetsAll = isKey || error_resilient_mode || reset_frame_context === 3;
    const single = reset_frame_context === 2 ? frame_context_idx : -1;
    return this.#contexts.map((context, index) => (resetsAll || index === single ? undefined : context));
  }

  #hold(contexts: (Legacy | undefined)[], segmentIds: Legacy | undefined, grid: Legacy | undefined): void {
    for (const legacy of [...contexts, segmentIds, grid]) legacy?.retain();
    for (const legacy of [...this.#contexts, this.#segmentIds, this.#grid]) legacy?.release();
    this.#contexts = contexts;
    this.#segmentIds = segmentIds;
    this.#grid = grid;
  }
}
