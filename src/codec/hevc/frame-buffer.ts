import { ALL_LINES, Frame, MOTION_BYTES } from '../../core/hevc/structures.js';
import { FIELD_ENTRY_BYTES } from '../../core/lab/methods.js';
import { planeRects } from '../picture-format.js';
import type { PictureFormat } from '../picture-format.js';
import { alignUp } from '../wasm/heap.js';
import type { Allocation, Heap } from '../wasm/heap.js';
import { Struct } from '../wasm/struct.js';
import type { Sps } from './syntax/sps.js';

const frameStruct = new Struct(Frame);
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
export interface FrameLayout {
  /** Equal for pictures that can refer to each other. */
  key: string;
  sampleShift: number;
  chromaShiftX: number;
  chromaShiftY: number;
  planes: PlaneLayout[];
  motionOffset: number;
  bytes: number;
}

export function frameLayoutOf(sps: Sps): FrameLayout {
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height, chroma_format_idc: format } = sps;
  const depths = format === 0 ? [sps.BitDepthY] : [sps.BitDepthY, sps.BitDepthC, sps.BitDepthC];
  const sampleShift = Number(Math.max(...depths) > 8);
  const chromaShiftX = Number(format === 1 || format === 2);
  const chromaShiftY = Number(format === 1);
  let end = 0;
  const planes = depths.map((depth, cIdx) => {
    const [shiftX, shiftY] = cIdx === 0 ? [0, 0] : [chromaShiftX, chromaShiftY];
    const lineBytes = (sps.PicWidthInCtbsY << (sps.CtbLog2SizeY - shiftX + sampleShift)) + OVERHANG_BYTES;
    // An odd number of cache lines, so that a column of samples spreads over all cache sets.
    const plane = {
      offset: end,
      stride: alignUp(lineBytes) | 64,
      width: width >> shiftX,
      height: height >> shiftY,
      depth,
    };
    end += plane.stride * (plane.height + 1);
    return plane;
  });
  const fieldBytes = sps.direct_p_idc ? (width / 4) * (height / 4) * FIELD_ENTRY_BYTES : 0;
  return {
    key: [width, height, format, sps.CtbLog2SizeY, fieldBytes, ...depths].join(),
    sampleShift,
    chromaShiftX,
    chromaShiftY,
    planes,
    motionOffset: end,
    bytes: HEADER_BYTES + end + Math.ceil(width / 16) * Math.ceil(height / 16) * MOTION_BYTES + fieldBytes,
  };
}

/** One picture's samples and motion in the core's memory. It lives until all who retained it have released it. */
export class FrameBuffer {
  /** Whether it, or a picture that it was predicted from, was concealed. Known once it is decoded. */
  damaged = false;
  readonly #heap: Heap;
  readonly #allocation: Allocation;
  #holders = 1;

  constructor(
    heap: Heap,
    readonly layout: FrameLayout,
  ) {
    this.#heap = heap;
    this.#allocation = heap.allocate(layout.bytes);
    frameStruct.write(heap, this.address, { luma: this.#luma, motion: this.#luma + layout.motionOffset });
  }

  /** Of the core's `Frame`. */
  get address(): number {
    return this.#allocation.address;
  }

  get #luma(): number {
    return this.address + HEADER_BYTES;
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.#heap.free(this.#allocation);
  }

  /** 8.3.3.2: makes it a finished picture, grey and intra. */
  fillGrey(): void {
    const { bytes, words } = this.#heap;
    const Samples = this.layout.sampleShift ? Uint16Array : Uint8Array;
    for (const { offset, stride, height, depth } of this.layout.planes) {
      const length = (stride * height) >> this.layout.sampleShift;
      new Samples(bytes.buffer as ArrayBuffer, this.#luma + offset, length).fill(1 << (depth - 1));
    }
    bytes.fill(0, this.#luma + this.layout.motionOffset, this.address + this.layout.bytes);
    words[frameStruct.wordOf(this.address, 'readyLines')] = ALL_LINES;
  }

  /** A view of `width` samples of a plane, good until the next allocation. */
  line(cIdx: number, x: number, y: number, width: number): Uint8Array {
    const { offset, stride } = this.layout.planes[cIdx];
    const start = this.#luma + offset + y * stride + (x << this.layout.sampleShift);
    return this.#heap.bytes.subarray(start, start + (width << this.layout.sampleShift));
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
