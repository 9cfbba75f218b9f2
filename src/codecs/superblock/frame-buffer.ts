import type { Heap } from '../../engine/wasm/heap.js';
import { layOutSamples, SampleBuffer } from '../../engine/wasm/sample-buffer.js';
import type { PictureFormat } from '../../picture/picture-format.js';

const SYSTEM_PAGE_BYTES = 4096;

export interface FrameShape {
  format: PictureFormat;
  log2SuperblockSize: number;
  /** What the core saves with the frame, such as its motion. */
  savedBytes: number;
  isParseOnly: boolean;
}

/** What the `Frame` of both cores says of the planes. Without chroma, `cb` and `cr` are the luma. */
export type FramePlanes = Record<'luma' | 'cb' | 'cr' | 'lumaStride' | 'chromaStride' | 'width' | 'height', number>;

/** The codec writes its core's `Frame` at `address`, where there is room for 128 bytes. */
export class FrameBuffer extends SampleBuffer {
  readonly format: PictureFormat;

  constructor(heap: Heap, { format, log2SuperblockSize, savedBytes, isParseOnly }: FrameShape) {
    super(
      heap,
      layOutSamples({
        width: format.codedWidth,
        height: format.codedHeight,
        log2UnitSize: log2SuperblockSize,
        chromaFormat: format.chromaFormat,
        lumaDepth: format.bitDepth,
        chromaDepth: format.bitDepth,
        motionBytes: savedBytes,
        isParseOnly,
      }),
    );
    this.format = format;
    // The cores read ahead where they will write. A fresh page would then fault twice, and interrupt every thread.
    for (let at = this.luma, end = this.saved; at < end; at += SYSTEM_PAGE_BYTES) heap.bytes[at] = 0;
  }

  get planes(): FramePlanes {
    const [luma, cb = luma, cr = luma] = this.layout.planes;
    return {
      luma: this.luma,
      cb: this.luma + cb.offset,
      cr: this.luma + cr.offset,
      lumaStride: luma.stride,
      chromaStride: cb.stride,
      width: luma.width,
      height: luma.height,
    };
  }

  /** The address of the `savedBytes`, on a cache line. */
  get saved(): number {
    return this.luma + this.layout.motionOffset;
  }
}
