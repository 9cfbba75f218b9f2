import { PictureOrderCounter } from '../syntax/picture-order.js';
import type { OrderCounts } from '../syntax/picture-order.js';
import type { Sei } from '../syntax/sei.js';
import { isIntra, Structure } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { dropsAllReferences } from '../syntax/slice-references.js';
import type { Sps } from '../syntax/sps.js';
import { haveSameFrames } from '../syntax/sps-format.js';

/** The place of a frame or a field in its stream. */
export interface PicturePosition extends OrderCounts {
  sps: Sps;
  structure: Structure;
  /** It completes the frame of the picture before it. */
  isSecondField: boolean;
  isReference: boolean;
  /** PicOrderCnt(CurrPic) */
  poc: number;
  /** No earlier picture is there to refer to: it is an IDR picture, or decoding starts with it. */
  startsSequence: boolean;
  /** It has memory_management_control_operation 5: once decoded, it counts as 0 and follows all earlier pictures. */
  restartsOrder: boolean;
  /** It is intra, or follows a gap in frame_num: if its order count lies in the past, the stream was spliced here. */
  mayBeSplice: boolean;
  /** False where it may depend on pictures from before decoding started. */
  isShown: boolean;
  /** It is decoded before the picture at which the stream recovers, so it is shown only if it is to follow that one. */
  awaitsRecovery: boolean;
}

/** Whether decoding can start at a picture. Broadcasts often mark their intra pictures in no way. */
function isEntryPoint(slice: SliceHeader, sei: Sei): boolean {
  return sei.recovery_frame_cnt !== undefined || (isIntra(slice.slice_type) && slice.nal_ref_idc > 0);
}

/** 3.30: whether a picture is the second field to the one before it, which must not be a second field itself. */
export function completesFrame(slice: SliceHeader, first: SliceHeader): boolean {
  return (
    slice.structure + first.structure === Structure.Frame &&
    haveSameFrames(slice.pps.sps, first.pps.sps) &&
    slice.frame_num === (dropsAllReferences(first) ? 0 : first.frame_num) &&
    (slice.nal_ref_idc === 0 || first.nal_ref_idc > 0) &&
    !slice.IdrPicFlag &&
    !dropsAllReferences(slice)
  );
}

/** Follows a stream's pictures in decoding order: where decoding starts, which fields pair up, what is shown (D.2.8). */
export class PictureSequence {
  readonly #counter = new PictureOrderCounter();
  /** Absent until a picture is found to start from. */
  #previous: { slice: SliceHeader; position: PicturePosition } | undefined;
  /** The frame numbers that have yet to pass before pictures are right. */
  #framesToRecovery = 0;
  /** Pictures are right from this order count on. */
  #recoveryPoc = -Infinity;

  get hasStarted(): boolean {
    return this.#previous !== undefined;
  }

  /** Call at an end of sequence NAL unit, and when decoding starts afresh. */
  endSequence(): void {
    this.#previous = undefined;
  }

  /** Call once for each picture, with its first slice. Gives nothing before the first picture to start from. */
  next(slice: SliceHeader, sei: Sei): PicturePosition | undefined {
    const previous = this.#previous;
    if (!previous && !isEntryPoint(slice, sei)) return undefined;
    const { sps } = slice.pps;
    const startsSequence = !previous || slice.IdrPicFlag || !haveSameFrames(sps, previous.position.sps);
    const { fieldPocs, FrameNumOffset, countsFromEntry } = this.#counter.next(slice, startsSequence);
    const isSecondField = !startsSequence && !previous.position.isSecondField && completesFrame(slice, previous.slice);
    const frameNumStep = startsSequence ? 0 : frameNumsBetween(previous.slice, slice);
    const position: PicturePosition = {
      sps,
      structure: slice.structure,
      isSecondField,
      isReference: slice.nal_ref_idc > 0,
      poc: Math.min(...fieldPocs),
      startsSequence,
      restartsOrder: dropsAllReferences(slice),
      mayBeSplice: isIntra(slice.slice_type) || frameNumStep > 1,
      isShown: true,
      awaitsRecovery: false,
      fieldPocs,
      FrameNumOffset,
      countsFromEntry,
    };
    position.isShown = isSecondField ? previous.position.isShown : this.#mayBeShown(slice, sei, position, frameNumStep);
    position.awaitsRecovery = this.#recoveryPoc === Infinity;
    this.#previous = { slice, position };
    return position;
  }

  #mayBeShown(slice: SliceHeader, sei: Sei, position: PicturePosition, frameNumStep: number): boolean {
    const { poc, isReference, startsSequence, restartsOrder, mayBeSplice } = position;
    if (startsSequence) {
      this.#framesToRecovery = slice.IdrPicFlag ? 0 : (sei.recovery_frame_cnt ?? 0);
      this.#recoveryPoc = slice.IdrPicFlag ? -Infinity : this.#framesToRecovery === 0 ? poc : Infinity;
    } else if (this.#recoveryPoc === Infinity) {
      this.#framesToRecovery -= frameNumStep;
      if (this.#framesToRecovery <= 0 && isReference) this.#recoveryPoc = poc;
    } else if (isReference && (poc > this.#recoveryPoc || mayBeSplice)) {
      // The leading pictures are over.
      this.#recoveryPoc = -Infinity;
    }
    if (restartsOrder && this.#recoveryPoc !== Infinity) this.#recoveryPoc = -Infinity;
    return this.#recoveryPoc === Infinity || poc >= this.#recoveryPoc;
  }
}

function frameNumsBetween(before: SliceHeader, slice: SliceHeader): number {
  const start = dropsAllReferences(before) ? 0 : before.frame_num;
  return (slice.frame_num - start) & ((1 << slice.pps.sps.log2MaxFrameNum) - 1);
}
