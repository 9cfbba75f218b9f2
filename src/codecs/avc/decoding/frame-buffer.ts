import { ALL_LINES, CORNER_MOTION_BYTES, Frame, FULL_MOTION_BYTES } from '../../../core/avc/structures.js';
import type { Core } from '../../../engine/wasm/core.js';
import { layOutSamples, SampleBuffer } from '../../../engine/wasm/sample-buffer.js';
import type { SampleLayout } from '../../../engine/wasm/sample-buffer.js';
import { Struct } from '../../../engine/wasm/struct.js';
import { CHROMA_FORMATS } from '../../video-signal.js';
import { PARSING_CORE } from '../cores.js';
import { Structure } from '../syntax/slice-header.js';
import { colourPlanesOf } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';

const frameStruct = new Struct(Frame, ['topLines', 'topSleepers', 'bottomLines', 'bottomSleepers', 'isFieldPair']);

/** For each macroblock. Direct prediction between fields and frames looks at more than the corners. */
export function motionBytesOf(sps: Sps): number {
  return sps.frame_mbs_only_flag && sps.direct_8x8_inference_flag ? CORNER_MOTION_BYTES : FULL_MOTION_BYTES;
}

const layouts = new WeakMap<Sps, SampleLayout>();

function layoutOf(sps: Sps, motionBytes: number, isParseOnly: boolean): SampleLayout {
  const known = layouts.get(sps);
  if (known?.isParseOnly === isParseOnly) return known;
  const layout = layOutSamples({
    width: 16 * sps.PicWidthInMbs,
    height: 16 * sps.FrameHeightInMbs,
    log2UnitSize: 4,
    chromaFormat: CHROMA_FORMATS[sps.chroma_format_idc],
    lumaDepth: sps.BitDepthY,
    chromaDepth: sps.BitDepthC,
    motionBytes,
    isParseOnly,
  });
  layouts.set(sps, layout);
  return layout;
}

/** The samples and motion of a frame or of two fields, behind a `Frame` for each plane that is coded on its own. */
export class FrameBuffer extends SampleBuffer {
  readonly #planes: number[];
  /** The motion of one row of macroblocks. */
  readonly #rowBytes: number;
  /** The fields whose motion the core does not write, as `Structure` bits. */
  #unkeptFields = 0;

  constructor({ heap, binary }: Core, sps: Sps) {
    const planes = colourPlanesOf(sps);
    const motionBytes = sps.PicWidthInMbs * sps.FrameHeightInMbs * motionBytesOf(sps);
    const layout = layoutOf(sps, planes.length * motionBytes, binary === PARSING_CORE);
    super(heap, layout);
    this.#planes = planes;
    this.#rowBytes = motionBytes / sps.FrameHeightInMbs;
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

  /** For a frame or field that is no reference. */
  noteUnkeptMotion(structure: Structure): void {
    this.#unkeptFields |= structure;
  }

  /** Before it stands in for a lost reference: it counts as intra where its memory would hold whatever was there. */
  clearUnkeptMotion(): void {
    if (!this.#unkeptFields) return;
    const end = this.address + this.layout.bytes;
    for (let at = this.luma + this.layout.motionOffset, row = 0; at < end; at += this.#rowBytes, row++) {
      if (this.#unkeptFields & (Structure.Top << (row & 1))) this.heap.bytes.fill(0, at, at + this.#rowBytes);
    }
    this.#unkeptFields = 0;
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
