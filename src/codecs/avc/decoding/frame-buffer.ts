import { ALL_LINES, CORNER_MOTION_BYTES, Frame, FULL_MOTION_BYTES } from '../../../core/avc/structures.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { layOutSamples, SampleBuffer } from '../../../engine/wasm/sample-buffer.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { colourPlanesOf } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';

const frameStruct = new Struct(Frame, ['topLines', 'topSleepers', 'bottomLines', 'bottomSleepers', 'isFieldPair']);

/** For each macroblock. Direct prediction between fields and frames looks at more than the corners. */
export function motionBytesOf(sps: Sps): number {
  return sps.frame_mbs_only_flag && sps.direct_8x8_inference_flag ? CORNER_MOTION_BYTES : FULL_MOTION_BYTES;
}

/** The samples and motion of a frame or of two fields, behind a `Frame` for each plane that is coded on its own. */
export class FrameBuffer extends SampleBuffer {
  readonly #planes: number[];

  constructor(heap: Heap, sps: Sps) {
    const planes = colourPlanesOf(sps);
    const motionBytes = sps.PicWidthInMbs * sps.FrameHeightInMbs * motionBytesOf(sps);
    const layout = layOutSamples({
      width: 16 * sps.PicWidthInMbs,
      height: 16 * sps.FrameHeightInMbs,
      log2UnitSize: 4,
      chromaFormatIdc: sps.chroma_format_idc,
      lumaDepth: sps.BitDepthY,
      chromaDepth: sps.BitDepthC,
      motionBytes: planes.length * motionBytes,
    });
    super(heap, layout);
    this.#planes = planes;
    for (const plane of planes) {
      frameStruct.write(heap, this.addressOf(plane), {
        luma: this.luma + layout.planes[plane].offset,
        motion: this.luma + layout.motionOffset + plane * motionBytes,
      });
    }
  }

  /** Of the core's `Frame`. */
  addressOf(colourPlane: number): number {
    return this.address + colourPlane * frameStruct.bytes;
  }

  /** Before its first field is decoded. */
  markAsFieldPair(): void {
    this.#set('isFieldPair', 1);
  }

  /** Makes it a finished picture, grey and intra. */
  override fillGrey(): this {
    super.fillGrey();
    this.#set('topLines', ALL_LINES);
    this.#set('bottomLines', ALL_LINES);
    return this;
  }

  #set(field: keyof Frame, value: number): void {
    for (const plane of this.#planes) this.heap.words[frameStruct.wordOf(this.addressOf(plane), field)] = value;
  }
}
