// 8.2.5. An operation on a picture that is not there does nothing: streams that are joined in the middle have them.

import { currPicNum, findPicture } from './frame-store.js';
import type { FrameStore, StoredPicture } from './frame-store.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { Mmco } from '../syntax/slice-references.js';
import type { MarkingOperation } from '../syntax/slice-references.js';
import type { Sps } from '../syntax/sps.js';

type Store = FrameStore<unknown>;

export function isUsedForReference({ shortTerm, longTerm }: Store): boolean {
  return (shortTerm | longTerm) !== 0;
}

/** 8.2.5.1, for a reference picture that has been decoded. `stores` are in decoding order and end with `current`. */
export function markReferences(stores: Store[], current: Store, slice: SliceHeader): void {
  const { structure } = slice;
  if (slice.long_term_reference_flag) makeLongTerm(stores, { store: current, structure }, 0);
  for (const operation of slice.markingOperations ?? []) applyOperation(stores, current, slice, operation);
  if (!(current.longTerm & structure)) current.shortTerm |= structure;
  slideWindow(stores, slice.pps.sps);
}

/** 8.2.5.3, once the last of `stores` has been marked. It also bounds a stream whose operations drop too little. */
export function slideWindow(stores: Store[], { max_num_ref_frames }: Sps): void {
  const earlier = stores.slice(0, -1).filter(isUsedForReference);
  const excess = earlier.length + 1 - Math.max(max_num_ref_frames, 1);
  if (excess <= 0) return;
  // In decoding order, the first short-term frame has the smallest FrameNumWrap.
  const dropOrder = earlier.toSorted((a, b) => Math.sign(a.longTerm) - Math.sign(b.longTerm));
  for (const store of dropOrder.slice(0, excess)) store.shortTerm = store.longTerm = 0;
}

/** 8.2.5.4 */
function applyOperation(stores: Store[], current: Store, slice: SliceHeader, marking: MarkingOperation): void {
  const picNumX = currPicNum(slice) - (marking.difference_of_pic_nums_minus1 + 1);
  switch (marking.operation) {
    case Mmco.DropShortTerm: {
      const picture = findPicture(stores, slice, 'shortTerm', picNumX);
      if (picture) picture.store.shortTerm &= ~picture.structure;
      break;
    }
    case Mmco.DropLongTerm: {
      const picture = findPicture(stores, slice, 'longTerm', marking.long_term_pic_num);
      if (picture) picture.store.longTerm &= ~picture.structure;
      break;
    }
    case Mmco.MakeLongTerm: {
      const picture = findPicture(stores, slice, 'shortTerm', picNumX);
      if (picture) makeLongTerm(stores, picture, marking.long_term_frame_idx);
      break;
    }
    case Mmco.LimitLongTerm:
      for (const store of stores)
        if (store.LongTermFrameIdx >= marking.max_long_term_frame_idx_plus1) store.longTerm = 0;
      break;
    case Mmco.DropAll: {
      for (const store of stores) store.shortTerm = store.longTerm = 0;
      // 8.2.1
      const [top, bottom] = current.fieldPocs;
      const tempPicOrderCnt = Math.min(top, bottom);
      current.fieldPocs = [top - tempPicOrderCnt, bottom - tempPicOrderCnt];
      current.FrameNum = 0;
      break;
    }
    case Mmco.KeepCurrentLongTerm:
      makeLongTerm(stores, { store: current, structure: slice.structure }, marking.long_term_frame_idx);
  }
}

function makeLongTerm(stores: Store[], { store, structure }: StoredPicture<unknown>, LongTermFrameIdx: number): void {
  for (const other of stores) if (other !== store && other.LongTermFrameIdx === LongTermFrameIdx) other.longTerm = 0;
  store.shortTerm &= ~structure;
  store.longTerm |= structure;
  store.LongTermFrameIdx = LongTermFrameIdx;
}
