import { ALL_LINES, Frame, MOTION_BYTES } from '../../../core/hevc/structures.js';
import { FIELD_ENTRY_BYTES } from '../../../core/extension/methods.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { layOutSamples, SampleBuffer } from '../../../engine/wasm/sample-buffer.js';
import type { SampleLayout } from '../../../engine/wasm/sample-buffer.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { hasDirectUnits } from '../syntax/extension.js';
import { CHROMA_FORMATS } from '../../video-signal.js';
import type { Sps } from '../syntax/sps.js';

export type { SampleLayout, PlaneLayout } from '../../../engine/wasm/sample-buffer.js';

const frameStruct = new Struct(Frame, ['readyLines', 'sleepers']);
const SYSTEM_PAGE_BYTES = 4096;

export function sampleLayoutOf(sps: Sps, isParseOnly: boolean = false): SampleLayout {
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height } = sps;
  const fieldBytes = hasDirectUnits(sps) ? (width / 4) * (height / 4) * FIELD_ENTRY_BYTES : 0;
  return layOutSamples({
    width,
    height,
    log2UnitSize: sps.CtbLog2SizeY,
    chromaFormat: CHROMA_FORMATS[sps.chroma_format_idc],
    lumaDepth: sps.BitDepthY,
    chromaDepth: sps.BitDepthC,
    motionBytes: Math.ceil(width / 16) * Math.ceil(height / 16) * MOTION_BYTES + fieldBytes,
    isParseOnly,
  });
}

/** One picture's samples and motion, behind the core's `Frame`. */
export class PictureSamples extends SampleBuffer {
  constructor(heap: Heap, layout: SampleLayout) {
    super(heap, layout);
    const wasPicture = frameStruct.read(heap, this.address, 'luma') === this.luma;
    frameStruct.write(heap, this.address, { luma: this.luma, motion: this.luma + layout.motionOffset });
    if (wasPicture) return;
    // The core prefetches what it is about to write. On a page that was never written, that would take a second
    // fault, which interrupts all other threads.
    for (let at = 0; at < layout.motionOffset; at += SYSTEM_PAGE_BYTES) heap.bytes[this.luma + at] = 0;
  }

  /** 8.3.3.2: makes it a finished picture, grey and intra. */
  override fillGrey(): void {
    super.fillGrey();
    this.heap.words[frameStruct.wordOf(this.address, 'readyLines')] = ALL_LINES;
  }
}
