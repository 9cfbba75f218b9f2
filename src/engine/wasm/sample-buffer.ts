import { chromaShifts, planeRects } from '../../picture/picture-format.js';
import type { ChromaFormat, PictureFormat } from '../../picture/picture-format.js';
import { alignUp } from './heap.js';
import type { Allocation, Heap } from './heap.js';

/** Keeps the progress counter on a cache line of its own, and leaves room to read just before the first sample. */
const HEADER_BYTES = 128;
/** Kernels write up to a vector past the end of a line. */
const OVERHANG_BYTES = 16;

export interface PlaneLayout {
  /** From the first luma sample, in bytes, like the stride. */
  offset: number;
  stride: number;
  width: number;
  height: number;
  depth: number;
}

/** Where the samples of a picture lie in its buffer. */
export interface SampleLayout {
  /** Equal for pictures that can refer to each other. */
  key: string;
  sampleShift: number;
  chromaShiftX: number;
  chromaShiftY: number;
  planes: PlaneLayout[];
  /** The buffer holds only motion. Its planes have sizes and depths, but take no room. */
  isParseOnly: boolean;
  motionOffset: number;
  bytes: number;
}

export interface SampleShape {
  width: number;
  height: number;
  /** The planes have room for whole units of this size. */
  log2UnitSize: number;
  chromaFormat: ChromaFormat;
  lumaDepth: number;
  chromaDepth: number;
  /** What the core keeps after the samples. */
  motionBytes: number;
  /** For a core that only parses. */
  isParseOnly?: boolean;
}

export function layOutSamples(shape: SampleShape): SampleLayout {
  const { width, height, log2UnitSize, chromaFormat: format, lumaDepth, chromaDepth, motionBytes } = shape;
  const { isParseOnly = false } = shape;
  const depths = format === '4:0:0' ? [lumaDepth] : [lumaDepth, chromaDepth, chromaDepth];
  const sampleShift = Number(Math.max(...depths) > 8);
  const { x: chromaShiftX, y: chromaShiftY } = chromaShifts(format);
  let end = 0;
  const planes = depths.map((depth, cIdx) => {
    const [shiftX, shiftY] = cIdx === 0 ? [0, 0] : [chromaShiftX, chromaShiftY];
    const lineBytes = ((alignUp(width, 1 << log2UnitSize) >> shiftX) << sampleShift) + OVERHANG_BYTES;
    // An odd number of cache lines, so that a column of samples spreads over all cache sets.
    const plane = {
      offset: end,
      stride: isParseOnly ? 0 : alignUp(lineBytes) | 64,
      width: (width + shiftX) >> shiftX,
      height: (height + shiftY) >> shiftY,
      depth,
    };
    end += plane.stride * ((alignUp(height, 1 << log2UnitSize) >> shiftY) + 1);
    return plane;
  });
  return {
    key: [width, height, format, log2UnitSize, motionBytes, isParseOnly, ...depths].join(),
    sampleShift,
    chromaShiftX,
    chromaShiftY,
    planes,
    isParseOnly,
    motionOffset: end,
    bytes: HEADER_BYTES + end + motionBytes,
  };
}

export type PlaneField =
  'lumaDepth' | 'chromaDepth' | 'sampleShift' | 'lumaStride' | 'chromaStride' | 'lumaToCb' | 'cbToCr';

/** What the `Job` of each core says of the planes. */
export function planeFields({ planes, sampleShift }: SampleLayout): Record<PlaneField, number> {
  const [luma, cb = luma, cr = luma] = planes;
  return {
    lumaDepth: luma.depth,
    chromaDepth: cb.depth,
    sampleShift,
    lumaStride: luma.stride,
    chromaStride: cb.stride,
    lumaToCb: cb.offset,
    cbToCr: cr.offset - cb.offset,
  };
}

/** One picture's samples and motion in the core's memory. It lives until all who retained it have released it. */
export class SampleBuffer {
  /** Whether it, or a picture that it was predicted from, was concealed. Known once it is decoded. */
  damaged = false;
  /** By which block data names it as a reference. It stays negative for a picture that the stream never shows. */
  timestamp = -1;
  readonly #allocation: Allocation;
  #holders = 1;

  constructor(
    protected readonly heap: Heap,
    readonly layout: SampleLayout,
  ) {
    this.#allocation = heap.allocate(layout.bytes);
  }

  /** Of the core's `Frame`. */
  get address(): number {
    return this.#allocation.address;
  }

  protected get luma(): number {
    return this.address + HEADER_BYTES;
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.heap.free(this.#allocation);
  }

  /** Makes the samples grey and the motion zero. */
  fillGrey(): void {
    const { bytes } = this.heap;
    const Samples = this.layout.sampleShift ? Uint16Array : Uint8Array;
    for (const { offset, stride, height, depth } of this.layout.planes) {
      const length = (stride * height) >> this.layout.sampleShift;
      new Samples(bytes.buffer as ArrayBuffer, this.luma + offset, length).fill(1 << (depth - 1));
    }
    bytes.fill(0, this.luma + this.layout.motionOffset, this.address + this.layout.bytes);
  }

  /** A view of `width` samples of a plane, good until the next allocation. */
  line(cIdx: number, x: number, y: number, width: number): Uint8Array {
    const { offset, stride } = this.layout.planes[cIdx];
    const start = this.luma + offset + y * stride + (x << this.layout.sampleShift);
    return this.heap.bytes.subarray(start, start + (width << this.layout.sampleShift));
  }

  /** Writes the visible part of each plane, end to end. */
  copyTo(destination: Uint8Array, format: PictureFormat): void {
    let at = 0;
    for (const [cIdx, { x, y, width, height }] of planeRects(format).entries()) {
      for (let row = y; row < y + height; row++, at += width << this.layout.sampleShift) {
        destination.set(this.line(cIdx, x, row, width), at);
      }
    }
  }
}
