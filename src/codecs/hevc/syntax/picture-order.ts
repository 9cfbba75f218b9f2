import { inRange } from '../../../engine/bit-reader.js';
import { isIrap, isRadl, isRasl, isSubLayerNonReference, NalType } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import type { SliceStart } from './slice-header.js';

export interface PicturePosition {
  PicOrderCntVal: number;
  /** The picture is an IRAP picture that starts a coded video sequence. */
  NoRaslOutputFlag: boolean;
  /** Decoding began at a CRA picture, and nothing since has reset the count: from further back, it may be higher. */
  countsFromEntry: boolean;
}

/** Follows the pictures of a stream in decoding order: which can be decoded (8.1.3), and their order count (8.3.1). */
export class PictureOrderCounter {
  #awaitsIrap = true;
  #skipsRasl = false;
  #prevTid0Poc = 0;
  #countsFromEntry: boolean | undefined;

  /** Call at an end of sequence NAL unit, and when decoding starts afresh. */
  endSequence(): void {
    this.#awaitsIrap = true;
  }

  /** False for a picture that comes before the first IRAP picture, and for the RASL pictures of a starting one. */
  canDecode(type: NalType): boolean {
    return isIrap(type) || !(this.#awaitsIrap || (this.#skipsRasl && isRasl(type)));
  }

  /** Call once for each picture that can be decoded, with its first slice. */
  next({ nal_unit_type: type, TemporalId }: NalUnit, { pps, slice_pic_order_cnt_lsb }: SliceStart): PicturePosition {
    const NoRaslOutputFlag = isIrap(type) && (type !== NalType.CRA_NUT || this.#awaitsIrap);
    const msb = NoRaslOutputFlag ? 0 : this.#msb(slice_pic_order_cnt_lsb, 1 << pps.sps.log2MaxPicOrderCntLsb);
    const PicOrderCntVal = inRange('PicOrderCntVal', msb + slice_pic_order_cnt_lsb, -(2 ** 31), 2 ** 31 - 1);
    const isFirst = this.#countsFromEntry === undefined;
    if (NoRaslOutputFlag) this.#countsFromEntry = isFirst && type === NalType.CRA_NUT;
    if (isIrap(type)) {
      this.#awaitsIrap = false;
      this.#skipsRasl = NoRaslOutputFlag;
    }
    if (TemporalId === 0 && !isRasl(type) && !isRadl(type) && !isSubLayerNonReference(type)) {
      this.#prevTid0Poc = PicOrderCntVal;
    }
    return { PicOrderCntVal, NoRaslOutputFlag, countsFromEntry: this.#countsFromEntry ?? false };
  }

  #msb(lsb: number, MaxPicOrderCntLsb: number): number {
    const prevLsb = this.#prevTid0Poc & (MaxPicOrderCntLsb - 1);
    const prevMsb = this.#prevTid0Poc - prevLsb;
    if (prevLsb - lsb >= MaxPicOrderCntLsb / 2) return prevMsb + MaxPicOrderCntLsb;
    if (lsb - prevLsb > MaxPicOrderCntLsb / 2) return prevMsb - MaxPicOrderCntLsb;
    return prevMsb;
  }
}
