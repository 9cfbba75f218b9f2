import { repeat } from '../../../engine/bit-reader.js';
import type { FrameStore, StoredPicture } from './frame-store.js';
import { OutputOrder } from './output-order.js';
import type { OutputTarget } from './output-order.js';
import type { PicturePosition } from './picture-sequence.js';
import { buildReferenceLists } from './reference-lists.js';
import { isUsedForReference, markReferences, slideWindow } from './reference-marking.js';
import { expectedPocs } from '../syntax/picture-order.js';
import type { FieldPocs } from '../syntax/picture-order.js';
import { MAX_DPB_FRAMES } from '../syntax/profile.js';
import type { Sei } from '../syntax/sei.js';
import { Structure } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import type { Sps } from '../syntax/sps.js';
import { haveSameFrames } from '../syntax/sps-format.js';

/** Lives until all who retained it have released it. */
export interface Counted {
  retain(): unknown;
  release(): void;
}

export interface PictureBufferHost<Frame, Output> extends OutputTarget<Output> {
  /** A frame with one holder. */
  allocate(sps: Sps): Frame;
  /** The same, as a finished picture that is grey and intra. */
  allocateGrey(sps: Sps): Frame;
}

export enum Absence {
  /** The stream should have had the picture. */
  Lost,
  /** It came before the recovery point at which decoding started, so no picture that is shown depends on it. */
  BeforeRecoveryPoint,
  /** It came before the intra picture at which decoding started, and which promised nothing. */
  BeforeUnmarkedStart,
}

/** An entry of a reference picture list: a frame, or a field in a field picture. */
export interface Reference<Frame> {
  frame: Frame;
  /** The same for the two fields of a frame, and for no other picture, even one whose `frame` is the same. */
  id: number;
  structure: Structure;
  poc: number;
  fieldPocs: FieldPocs;
  isLongTerm: boolean;
  /** There is no such picture, and `frame` is another's. That does no harm as long as no block uses it. */
  isStandIn: boolean;
  /** Why a stand-in is needed. */
  absence: Absence | undefined;
}

/** The frames are only held until `finish`. */
export interface CurrentPicture<Frame> {
  headers: Headers;
  store: FrameStore<Frame>;
  /** For a second field, that of the first. */
  frame: Frame;
  id: number;
  /** Whether it shares `frame` with the picture started before it. */
  isSecondField: boolean;
  /** The frame before it in decoding order, if that has the same format. */
  concealmentSource: Frame | undefined;
  /** Reference pictures have only now been found missing. */
  hasLoss: boolean;
  /** By slice, list and reference index. */
  lists: Reference<Frame>[][][];
}

/** Ids go round from 1 to below this, so that the core can pack them. */
const ID_OF_NO_PICTURE = 2 ** 27 - 1;

type Headers = PicturePosition & { slices: SliceHeader[]; sei: Sei };

/** The decoded picture buffer: which frames are kept for reference (8.2.5), and when each is output. */
export class PictureBuffer<Frame extends Counted, Output> {
  readonly #host: PictureBufferHost<Frame, Output>;
  readonly #order: OutputOrder<Output>;
  /** In decoding order. Each holds its frame. Those not used for reference go when the next frame starts. */
  #stores: FrameStore<Frame>[] = [];
  /** The picture started last, whose store is the last. */
  #current: Headers | undefined;
  #prevRefFrameNum = 0;
  /** Of the pictures that a list has no entry for. It follows from where decoding started. */
  #absence = Absence.Lost;
  #lastId = 0;

  constructor(host: PictureBufferHost<Frame, Output>) {
    this.#host = host;
    this.#order = new OutputOrder(host);
  }

  /** Before a picture is decoded. Pictures that are no references may be left out. */
  start(coded: Headers): CurrentPicture<Frame> {
    const { sps, slices, structure, fieldPocs, poc } = coded;
    const [{ frame_num }] = slices;
    const previous = this.#current;
    const isSecondField = coded.isSecondField && previous !== undefined && isFirstFieldOf(previous, coded);
    let hasLoss = false;
    if (!isSecondField) {
      if (previous && !haveSameFrames(previous.sps, sps)) this.#drop(() => true);
      if (coded.startsSequence || this.#stores.length === 0) {
        for (const store of this.#stores) store.shortTerm = store.longTerm = 0;
        this.#absence = absenceBefore(coded);
        this.#prevRefFrameNum = frame_num;
      }
      hasLoss = this.#fillGap(coded);
      const latest = this.#stores.at(-1);
      this.#drop((store) => !isUsedForReference(store) && store !== latest);
      this.#stores.push(this.#storeOf(this.#host.allocate(sps), frame_num, fieldPocs));
    }
    const headers = isSecondField === coded.isSecondField ? coded : { ...coded, isSecondField };
    this.#current = headers;

    const store = this.#fromEnd(1);
    const { frame, id } = store;
    // 8.2.4.2.4: to its own second field, a frame has the order count of the first.
    const lists = slices.map((slice) => this.#listsOf(slice, poc));
    if (isSecondField)
      store.fieldPocs = structure === Structure.Top ? [poc, store.fieldPocs[1]] : [store.fieldPocs[0], poc];
    return {
      headers,
      store,
      frame,
      id,
      isSecondField,
      concealmentSource: this.#stores.at(-2)?.frame,
      hasLoss,
      lists,
    };
  }

  /** Once the picture's job holds the frames that it needs. `output` is absent for a picture that is not shown. */
  finish({ headers: picture, store }: CurrentPicture<Frame>, output: Output | undefined): void {
    if (picture.isReference) {
      markReferences(this.#stores, store, picture.slices[0]);
      this.#prevRefFrameNum = store.FrameNum;
    }
    this.#order.add(picture, output);
  }

  outputAll(): void {
    this.#order.outputAll();
  }

  /** Drops all pictures, also those that were still to be output. */
  clear(): void {
    for (const output of this.#order.takeAll()) this.#host.discard(output);
    this.#drop(() => true);
    this.#current = undefined;
  }

  /** 1 is the latest store. There is one from a sequence's first picture on. */
  #fromEnd(place: number): FrameStore<Frame> {
    const store = this.#stores.at(-place);
    if (!store) throw new Error('the picture buffer lacks a frame');
    return store;
  }

  #drop(isUnwanted: (store: FrameStore<Frame>) => boolean): void {
    for (const store of this.#stores) if (isUnwanted(store)) store.frame.release();
    this.#stores = this.#stores.filter((store) => !isUnwanted(store));
  }

  #storeOf(frame: Frame, FrameNum: number, fieldPocs: FieldPocs): FrameStore<Frame> {
    this.#lastId = (this.#lastId % (ID_OF_NO_PICTURE - 1)) + 1;
    return {
      frame,
      id: this.#lastId,
      FrameNum,
      fieldPocs,
      shortTerm: 0,
      longTerm: 0,
      LongTermFrameIdx: -1,
      isStandIn: false,
    };
  }

  /** 8.2.5.2. Returns whether there is a gap that the stream does not allow. */
  #fillGap({ sps, slices: [{ frame_num }], FrameNumOffset, fieldPocs }: Headers): boolean {
    const lastFrameNum = (1 << sps.log2MaxFrameNum) - 1;
    const missing = ((frame_num - this.#prevRefFrameNum) & lastFrameNum) - 1;
    // Earlier ones would leave the sliding window at once.
    for (let back = Math.min(missing, MAX_DPB_FRAMES); back > 0; back--) {
      const { frame } = this.#stores.findLast(isUsedForReference) ?? this.#fromEnd(1);
      frame.retain();
      this.#prevRefFrameNum = (frame_num - back) & lastFrameNum;
      const pocs =
        sps.pic_order_cnt_type === 0 ? fieldPocs : expectedPocs(sps, FrameNumOffset + frame_num - back, true);
      const store = this.#storeOf(frame, this.#prevRefFrameNum, pocs);
      this.#stores.push({ ...store, shortTerm: Structure.Frame, isStandIn: true });
      slideWindow(this.#stores, sps);
    }
    return missing > 0 && !sps.gaps_in_frame_num_value_allowed_flag;
  }

  #listsOf(slice: SliceHeader, poc: number): Reference<Frame>[][] {
    return buildReferenceLists(this.#stores, slice, poc).map((entries, list) =>
      repeat(slice.numRefIdxActive[list], (refIdx) => {
        const entry = entries.at(refIdx);
        return entry ? referenceTo(entry) : this.#standIn(slice);
      }),
    );
  }

  /** The latest frame looks better than a grey one. */
  #standIn({ pps, structure }: SliceHeader): Reference<Frame> {
    if (this.#stores.length === 1) this.#stores.unshift(this.#storeOf(this.#host.allocateGrey(pps.sps), 0, [0, 0]));
    return {
      ...referenceTo({ store: this.#fromEnd(2), structure }),
      id: ID_OF_NO_PICTURE,
      isStandIn: true,
      absence: this.#absence,
    };
  }
}

function absenceBefore({ slices: [{ IdrPicFlag }], sei }: Headers): Absence {
  if (IdrPicFlag) return Absence.Lost;
  return sei.recovery_frame_cnt === undefined ? Absence.BeforeUnmarkedStart : Absence.BeforeRecoveryPoint;
}

/** The field that the stream has before a second field may have been left out. */
function isFirstFieldOf(first: Headers, second: Headers): boolean {
  const frameNum = first.restartsOrder ? 0 : first.slices[0].frame_num;
  return (
    !first.isSecondField &&
    first.structure + second.structure === Structure.Frame &&
    frameNum === second.slices[0].frame_num
  );
}

function referenceTo<Frame>({ store, structure }: StoredPicture<Frame>): Reference<Frame> {
  const { frame, id, fieldPocs, isStandIn } = store;
  const poc = structure === Structure.Frame ? Math.min(...fieldPocs) : fieldPocs[structure - Structure.Top];
  const isLongTerm = (store.longTerm & structure) !== 0;
  return { frame, id, structure, poc, fieldPocs, isLongTerm, isStandIn, absence: isStandIn ? Absence.Lost : undefined };
}
