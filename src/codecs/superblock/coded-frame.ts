// What the headers of VP9 and AV1 tell of a frame, in terms that hold for both.

import type { PictureFormat } from '../../picture/picture-format.js';
import type { PictureInfo } from '../../picture/picture.js';

export const SLOT_COUNT = 8;
export const ALL_SLOTS = 0xff;

export interface CodedFrame {
  kind: 'coded';
  /** At the size that is output. */
  format: PictureFormat;
  /** B if its blocks may have two predictions. */
  type: PictureInfo['type'];
  /** 0 for a key frame, so that it is the same wherever decoding began. */
  poc: number;
  isShown: boolean;
  /** Whether a later header may show it. */
  isShowable: boolean;
  /** The slots that it goes into, as bits. */
  refreshedSlots: number;
  /** The slot of each reference, from LAST on, or -1 if that holds the wrong frame. An intra frame has none. */
  referenceSlots: number[];
  /** Where `poc` counts in decoding order: which of the references lie ahead in time. */
  signBiases?: boolean[];
  /** Since the last key frame, a frame was lost that it may depend on. */
  followsLoss: boolean;
}

/** A header with show_existing_frame. */
export interface RepeatedFrame {
  kind: 'repeated';
  slot: number;
  /** False if a higher spatial layer is shown in its place. */
  isShown: boolean;
  /** It is a key frame of AV1, which now fills all slots and starts the order counts anew. */
  restarts: boolean;
}

/** The slots that a set of bits stands for. */
export function slotsIn(bits: number): number[] {
  const slots = [];
  for (let slot = 0; slot < SLOT_COUNT; slot++) if (bits & (1 << slot)) slots.push(slot);
  return slots;
}

/** A reference has the frame's depth and chroma format, and from a sixteenth to twice its size. */
export function canPredict(reference: PictureFormat, frame: PictureFormat, codedWidth = frame.codedWidth): boolean {
  const isInScale = (from: number, to: number): boolean => 2 * to >= from && to <= 16 * from;
  return (
    reference.bitDepth === frame.bitDepth &&
    reference.chromaFormat === frame.chromaFormat &&
    isInScale(reference.codedWidth, codedWidth) &&
    isInScale(reference.codedHeight, frame.codedHeight)
  );
}
