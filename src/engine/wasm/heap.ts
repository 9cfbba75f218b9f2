import { MvVideoError } from '../../base/errors.js';

export const PAGE_BYTES = 65_536;
/** A cache line. */
const ALIGNMENT = 64;
/** Vector loads may run a little past what they need, also at the end of memory. */
const SLACK_BYTES = 256;
const MOST_SPARE_PAGES = 1024;

export interface Allocation {
  address: number;
  bytes: number;
}

export function alignUp(value: number, multiple: number = ALIGNMENT): number {
  return Math.ceil(value / multiple) * multiple;
}

export function totalBytes(arrays: Record<string, number>): number {
  return Object.values(arrays).reduce((sum, bytes) => sum + alignUp(bytes), 0);
}

/** Lays arrays end to end from `start`, and returns their addresses; 0 for an empty one. */
export function placeArrays<Sizes extends Record<string, number>>(arrays: Sizes, start: number): Sizes {
  const addresses: Record<string, number> = {};
  for (const [name, bytes] of Object.entries(arrays)) {
    addresses[name] = bytes && start;
    start += alignUp(bytes);
  }
  return addresses as Sizes;
}

/** Hands out the core's memory. Only the host allocates; the core works in what it is given. */
export class Heap {
  bytes: Uint8Array;
  words: Int32Array;
  /** By address, never adjacent. */
  readonly #gaps: Allocation[] = [];
  #top: number;

  constructor(
    readonly memory: WebAssembly.Memory,
    firstFreeAddress: number,
  ) {
    this.#top = alignUp(firstFreeAddress);
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
  }

  /** The contents are arbitrary. Views of the memory may be stale afterwards. */
  allocate(wanted: number): Allocation {
    const bytes = alignUp(wanted);
    // The tightest gap, so that small blocks do not split the places of pictures.
    let best: Allocation | undefined;
    for (const gap of this.#gaps) if (gap.bytes >= bytes && gap.bytes < (best?.bytes ?? Infinity)) best = gap;
    if (!best) {
      this.#growTo(this.#top + bytes + SLACK_BYTES);
      this.#top += bytes;
      return { address: this.#top - bytes, bytes };
    }
    const { address } = best;
    best.address += bytes;
    best.bytes -= bytes;
    if (best.bytes === 0) this.#gaps.splice(this.#gaps.indexOf(best), 1);
    return { address, bytes };
  }

  allocateZeroed(wanted: number): Allocation {
    const allocation = this.allocate(wanted);
    this.bytes.fill(0, allocation.address, allocation.address + allocation.bytes);
    return allocation;
  }

  free({ address, bytes }: Allocation): void {
    const gaps = this.#gaps;
    const gap = { address, bytes };
    let index = gaps.findLastIndex((other) => other.address < address) + 1;
    if (gaps[index]?.address === address + bytes) gap.bytes += gaps.splice(index, 1)[0].bytes;
    const before = gaps[index - 1];
    if (before && before.address + before.bytes === address) {
      gap.address = before.address;
      gap.bytes += gaps.splice(--index, 1)[0].bytes;
    }
    if (gap.address + gap.bytes === this.#top) this.#top = gap.address;
    else gaps.splice(index, 0, gap);
  }

  /** Growing sets off the garbage collector, while spare pages cost nothing until they are used. */
  #growTo(end: number, spare: number = Math.min(Math.floor(end / PAGE_BYTES), MOST_SPARE_PAGES)): void {
    if (end <= this.bytes.length) return;
    const pages = Math.ceil((end - this.bytes.length) / PAGE_BYTES);
    try {
      this.memory.grow(pages + spare);
    } catch (cause) {
      if (spare > 0) return this.#growTo(end, 0);
      throw new MvVideoError(
        'limit-exceeded',
        `Decoding would need ${Math.ceil(end / 2 ** 20)} MB, more than is available. ` +
          'Close pictures and decoders that are no longer needed, or scale the video down.',
        { cause },
      );
    }
    this.bytes = new Uint8Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
  }
}
