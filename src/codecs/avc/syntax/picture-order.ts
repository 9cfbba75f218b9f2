import { inRange } from '../../../engine/bit-reader.js';
import { Structure } from './slice-header.js';
import type { SliceHeader } from './slice-header.js';
import { dropsAllReferences } from './slice-references.js';
import { MAX_ORDER_COUNT } from './sps.js';
import type { Sps } from './sps.js';

/** TopFieldOrderCnt and BottomFieldOrderCnt. A field has its own count in both places. */
export type FieldPocs = [top: number, bottom: number];

export interface OrderCounts {
  fieldPocs: FieldPocs;
  FrameNumOffset: number;
  /** Decoding began at no IDR picture, and nothing since has reset the count: from further back, it may be higher. */
  countsFromEntry: boolean;
}

/** 8.2.1: follows the pictures of a stream in decoding order. */
export class PictureOrderCounter {
  #prevPicOrderCntMsb = 0;
  #prevPicOrderCntLsb = 0;
  #prevFrameNumOffset = 0;
  #prevFrameNum = 0;
  #countsFromEntry: boolean | undefined;

  /** Call once for each picture. With `startsSequence` the pictures before it do not count. */
  next(slice: SliceHeader, startsSequence: boolean): OrderCounts {
    const { sps } = slice.pps;
    const { structure, frame_num, pic_order_cnt_lsb: lsb } = slice;
    const wrap = this.#prevFrameNum > frame_num ? 1 << sps.log2MaxFrameNum : 0;
    const FrameNumOffset = startsSequence ? 0 : this.#prevFrameNumOffset + wrap;
    const msb = startsSequence ? 0 : this.#msb(lsb, 1 << sps.log2MaxPicOrderCntLsb);

    let [top, bottom] = [msb + lsb, msb + lsb + slice.delta_pic_order_cnt_bottom];
    if (sps.pic_order_cnt_type !== 0) {
      const [delta, bottomDelta] = slice.delta_pic_order_cnt;
      [top, bottom] = expectedPocs(sps, slice.IdrPicFlag ? 0 : FrameNumOffset + frame_num, slice.nal_ref_idc > 0);
      [top, bottom] = [top + delta, bottom + delta + bottomDelta];
    }
    if (structure === Structure.Top) bottom = top;
    if (structure === Structure.Bottom) top = bottom;
    for (const poc of [top, bottom]) inRange('the picture order count', poc, -MAX_ORDER_COUNT - 1, MAX_ORDER_COUNT);

    const restarts = dropsAllReferences(slice);
    const countsFromEntry =
      this.#countsFromEntry === undefined ? !slice.IdrPicFlag : this.#countsFromEntry && !startsSequence;
    this.#countsFromEntry = countsFromEntry && !restarts;
    this.#prevFrameNumOffset = restarts ? 0 : FrameNumOffset;
    this.#prevFrameNum = restarts ? 0 : frame_num;
    if (slice.nal_ref_idc > 0 || startsSequence) {
      this.#prevPicOrderCntMsb = restarts ? 0 : msb;
      this.#prevPicOrderCntLsb = restarts ? top - Math.min(top, bottom) : lsb;
    }
    return { fieldPocs: [top, bottom], FrameNumOffset, countsFromEntry };
  }

  /** 8.2.1.1 */
  #msb(lsb: number, MaxPicOrderCntLsb: number): number {
    if (this.#prevPicOrderCntLsb - lsb >= MaxPicOrderCntLsb / 2) return this.#prevPicOrderCntMsb + MaxPicOrderCntLsb;
    if (lsb - this.#prevPicOrderCntLsb > MaxPicOrderCntLsb / 2) return this.#prevPicOrderCntMsb - MaxPicOrderCntLsb;
    return this.#prevPicOrderCntMsb;
  }
}

/** 8.2.1.2 and 8.2.1.3: the counts that follow from FrameNumOffset + frame_num, before any coded difference. */
export function expectedPocs(sps: Sps, frameNumber: number, isReference: boolean): FieldPocs {
  if (sps.pic_order_cnt_type === 2) {
    const poc = 2 * frameNumber - Number(!isReference);
    return [poc, poc];
  }
  const cycle = sps.offset_for_ref_frame;
  const absFrameNum = cycle.length === 0 ? 0 : Math.max(frameNumber - Number(!isReference), 0);
  // Each offset counts once for every frame so far at its place in the cycle.
  const expected = cycle.reduce(
    (sum, offset, place) => sum + offset * Math.ceil((absFrameNum - place) / cycle.length),
    isReference ? 0 : sps.offset_for_non_ref_pic,
  );
  return [expected, expected + sps.offset_for_top_to_bottom_field];
}
