// 8.2.4

import { currPicNum, findPicture, frameNumWrap } from './frame-store.js';
import type { FrameStore, StoredPicture } from './frame-store.js';
import { SliceType, Structure } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';

/** `null` is a picture that a modification names but that is not there. */
type ListEntry<Frame> = StoredPicture<Frame> | null;

/** RefPicList0 and RefPicList1. They are shorter than the slice says where there are too few pictures. */
export function buildReferenceLists<Frame>(
  stores: FrameStore<Frame>[],
  slice: SliceHeader,
  poc: number,
): ListEntry<Frame>[][] {
  if (slice.numRefIdxActive[0] === 0) return [[], []];
  return initialLists(stores, slice, poc).map((entries, list) =>
    modify(entries.slice(0, slice.numRefIdxActive[list]), list, stores, slice),
  );
}

/** 8.2.4.2 */
function initialLists<Frame>(stores: FrameStore<Frame>[], slice: SliceHeader, poc: number): StoredPicture<Frame>[][] {
  const byIndex = stores.filter(({ longTerm }) => longTerm).toSorted((a, b) => a.LongTermFrameIdx - b.LongTermFrameIdx);
  const longTerm = picturesOf(byIndex, 'longTerm', slice.structure);
  const listOf = (order: FrameStore<Frame>[]): StoredPicture<Frame>[] => [
    ...picturesOf(order, 'shortTerm', slice.structure),
    ...longTerm,
  ];
  if (slice.slice_type !== SliceType.B) {
    return [listOf(stores.toSorted((a, b) => frameNumWrap(b, slice) - frameNumWrap(a, slice))), []];
  }

  // With order counts of type 0, the frames of a gap in frame_num have none.
  const byPoc = stores
    .filter(({ isStandIn }) => !isStandIn || slice.pps.sps.pic_order_cnt_type !== 0)
    .toSorted((a, b) => pocOf(a) - pocOf(b));
  const before = byPoc.filter((store) => pocOf(store) <= poc).toReversed();
  const after = byPoc.slice(before.length);
  const [list0, list1] = [listOf([...before, ...after]), listOf([...after, ...before])];
  if (list1.length > 1 && list1.every((picture, at) => isSame(picture, list0[at]))) {
    [list1[0], list1[1]] = [list1[1], list1[0]];
  }
  return [list0, list1];
}

function pocOf({ fieldPocs }: FrameStore<unknown>): number {
  return Math.min(fieldPocs[0], fieldPocs[1]);
}

/** The frames that are marked as a whole; or for a field, fields of its own parity and the other in turn (8.2.4.2.5). */
function picturesOf<Frame>(
  order: FrameStore<Frame>[],
  term: 'shortTerm' | 'longTerm',
  current: Structure,
): StoredPicture<Frame>[] {
  const marked = (structure: Structure): StoredPicture<Frame>[] =>
    order.filter((store) => (store[term] & structure) === structure).map((store) => ({ store, structure }));
  const same = marked(current);
  if (current === Structure.Frame) return same;
  const opposite = marked(current ^ Structure.Frame);
  return [...same.flatMap((field, at) => [field, ...opposite.slice(at, at + 1)]), ...opposite.slice(same.length)];
}

/** 8.2.4.3 */
function modify<Frame>(
  entries: ListEntry<Frame>[],
  list: number,
  stores: FrameStore<Frame>[],
  slice: SliceHeader,
): ListEntry<Frame>[] {
  const CurrPicNum = currPicNum(slice);
  const MaxPicNum = 1 << (slice.pps.sps.log2MaxFrameNum + Number(slice.structure !== Structure.Frame));
  let picNumPred = CurrPicNum;
  for (const [refIdx, modification] of slice.listModifications[list].entries()) {
    let picture: StoredPicture<Frame> | undefined;
    if ('long_term_pic_num' in modification) {
      picture = findPicture(stores, slice, 'longTerm', modification.long_term_pic_num);
    } else {
      picNumPred = (picNumPred + modification.picNumDifference) & (MaxPicNum - 1);
      picture = findPicture(stores, slice, 'shortTerm', picNumPred > CurrPicNum ? picNumPred - MaxPicNum : picNumPred);
    }
    const rest = entries.slice(refIdx).filter((other) => !(other && picture && isSame(other, picture)));
    entries = [...entries.slice(0, refIdx), picture ?? null, ...rest].slice(0, slice.numRefIdxActive[list]);
  }
  return entries;
}

function isSame(a: StoredPicture<unknown>, b: StoredPicture<unknown>): boolean {
  return a.store === b.store && a.structure === b.structure;
}
