import type { FieldPocs } from '../syntax/picture-order.js';
import { Structure } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';

/** A frame of the decoded picture buffer, and how its fields are marked. */
export interface FrameStore<Frame> {
  frame: Frame;
  /** No other store of this decoder has it. */
  id: number;
  FrameNum: number;
  fieldPocs: FieldPocs;
  /** The fields that are used for short-term and for long-term reference, as `Structure` bits. */
  shortTerm: number;
  longTerm: number;
  LongTermFrameIdx: number;
  /** It fills a gap in frame_num, and `frame` is another's. */
  isStandIn: boolean;
}

/** A frame, or one of its fields. */
export interface StoredPicture<Frame> {
  store: FrameStore<Frame>;
  structure: Structure;
}

/** 8.2.4.1 */
export function frameNumWrap({ FrameNum }: FrameStore<unknown>, { frame_num, pps }: SliceHeader): number {
  return FrameNum > frame_num ? FrameNum - (1 << pps.sps.log2MaxFrameNum) : FrameNum;
}

export function currPicNum({ structure, frame_num }: SliceHeader): number {
  return structure === Structure.Frame ? frame_num : 2 * frame_num + 1;
}

/** 8.2.4.1 backwards: the picture that a slice means by a PicNum or a LongTermPicNum. */
export function findPicture<Frame>(
  stores: FrameStore<Frame>[],
  slice: SliceHeader,
  term: 'shortTerm' | 'longTerm',
  picNum: number,
): StoredPicture<Frame> | undefined {
  const isFrame = slice.structure === Structure.Frame;
  // Odd numbers are fields of the same parity.
  const structure: Structure = isFrame || picNum & 1 ? slice.structure : slice.structure ^ Structure.Frame;
  const frameNumber = isFrame ? picNum : picNum >> 1;
  const store = stores.findLast(
    (other) =>
      (other[term] & structure) === structure &&
      (term === 'shortTerm' ? frameNumWrap(other, slice) : other.LongTermFrameIdx) === frameNumber,
  );
  return store && { store, structure };
}
