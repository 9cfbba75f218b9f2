// Makes frames of the chunks of a stream, with all that follows from the frames before.

import { MvVideoError } from '../../../base/errors.js';
import { ReferenceMode } from '../../../core/vp9/symbols.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import { checkPictureSize } from '../../../picture/picture-limits.js';
import type { CodedFrame, RepeatedFrame } from '../../superblock/coded-frame.js';
import type { FrameParser } from '../../superblock/frame-codec.js';
import { parseCompressedHeader } from './compressed-header.js';
import type { CompressedHeader } from './compressed-header.js';
import { FrameHeaderParser } from './frame-header.js';
import type { FrameHeader } from './frame-header.js';
import { pictureFormatOf } from './picture-format.js';
import { framesOf } from './superframe.js';

export interface Vp9Frame extends CodedFrame {
  header: FrameHeader;
  /** Undefined if it is damaged. Nothing of the tiles can be read then. */
  compressed: CompressedHeader | undefined;
  /** All of the frame, from its header on. */
  data: Uint8Array;
  /** The header of the frame that was decoded before it. */
  previous: FrameHeader | undefined;
}

export class ChunkParser implements FrameParser<Vp9Frame> {
  readonly #warn: Warn;
  #headers = new FrameHeaderParser();
  #previous: FrameHeader | undefined;
  #poc = -1;
  #followsLoss = false;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  parse(chunk: Uint8Array): (Vp9Frame | RepeatedFrame)[] {
    const frames: (Vp9Frame | RepeatedFrame)[] = [];
    this.#unlessDamaged(() => {
      for (const data of framesOf(chunk)) this.#unlessDamaged(() => frames.push(this.#frameOf(data)));
    });
    // Of the spatial layers in a superframe, only the highest is output.
    for (const frame of frames.filter(({ isShown }) => isShown).slice(0, -1)) frame.isShown = false;
    return frames;
  }

  endStream(): void {
    this.#headers = new FrameHeaderParser();
    this.#previous = undefined;
    this.#poc = -1;
    this.#followsLoss = false;
  }

  #unlessDamaged<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof MvVideoError) || error.code !== 'damaged-stream') throw error;
      this.#warn(error);
      this.#followsLoss = true;
      return undefined;
    }
  }

  #frameOf(data: Uint8Array): Vp9Frame | RepeatedFrame {
    const header = this.#headers.parse(data);
    if (header.show_existing_frame) {
      const slot = header.frame_to_show_map_idx;
      if (!this.#headers.slots[slot]) throw damaged(`the frame to show from slot ${slot} is missing`);
      return { kind: 'repeated', slot, isShown: true, restarts: false };
    }
    checkPictureSize(header.size.FrameWidth, header.size.FrameHeight);
    if (header.isKey) this.#followsLoss = false;
    this.#poc = header.isKey ? 0 : this.#poc + 1;
    const compressed = this.#unlessDamaged(() => parseCompressedHeader(data, header));
    const previous = this.#previous;
    this.#previous = header;
    return {
      kind: 'coded',
      format: pictureFormatOf(header),
      type: header.FrameIsIntra ? 'I' : compressed && compressed.reference_mode !== ReferenceMode.Single ? 'B' : 'P',
      poc: this.#poc,
      isShown: header.show_frame,
      isShowable: true,
      refreshedSlots: header.refresh_frame_flags,
      referenceSlots: header.references.map(({ ref_frame_idx }) => ref_frame_idx),
      signBiases: header.references.map(({ ref_frame_sign_bias }) => ref_frame_sign_bias),
      followsLoss: this.#followsLoss,
      header,
      compressed,
      data,
      previous,
    };
  }
}
