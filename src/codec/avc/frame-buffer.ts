import { ALL_LINES, CORNER_MOTION_BYTES, Frame, FULL_MOTION_BYTES } from '../../core/avc/structures.js';
import type { Heap } from '../wasm/heap.js';
import { layOutFrame, SampleBuffer } from '../wasm/sample-buffer.js';
import { Struct } from '../wasm/struct.js';
import type { Sps } from './syntax/sps.js';

const frameStruct = new Struct(Frame);

/** For each macroblock. Direct prediction between fields and frames looks at more than the corners. */
export function motionBytesOf(sps: Sps): number {
  return sps.frame_mbs_only_flag && sps.direct_8x8_inference_flag ? CORNER_MOTION_BYTES : FULL_MOTION_BYTES;
}

/** The samples and motion of a frame or of two fields, behind the core's `Frame`. */
export class FrameBuffer extends SampleBuffer {
  constructor(heap: Heap, sps: Sps) {
    const layout = layOutFrame({
      width: 16 * sps.PicWidthInMbs,
      height: 16 * sps.FrameHeightInMbs,
      log2UnitSize: 4,
      chromaFormatIdc: sps.chroma_format_idc,
      lumaDepth: sps.BitDepthY,
      chromaDepth: sps.BitDepthC,
      motionBytes: sps.PicWidthInMbs * sps.FrameHeightInMbs * motionBytesOf(sps),
    });
    super(heap, layout);
    frameStruct.write(heap, this.address, { luma: this.luma, motion: this.luma + layout.motionOffset });
  }

  /** Before its first field is decoded. */
  markAsFieldPair(): void {
    this.heap.words[frameStruct.wordOf(this.address, 'isFieldPair')] = 1;
  }

  /** Makes it a finished picture, grey and intra. */
  override fillGrey(): this {
    super.fillGrey();
    this.heap.words[frameStruct.wordOf(this.address, 'topLines')] = ALL_LINES;
    this.heap.words[frameStruct.wordOf(this.address, 'bottomLines')] = ALL_LINES;
    return this;
  }
}
