import { endsSequence, NAL_HEADER_BYTES, NalType } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { PictureOrderCounter } from '../syntax/picture-order.js';
import type { PictureHeader } from '../syntax/slice-header.js';
import { DisplayOrder } from '../../nal/track/display-order.js';
import type { Placed } from '../../nal/track/display-order.js';
import { baseLayer, firstSlice } from './headers.js';

interface Waiting<Item> {
  placed: Placed<Item>;
  poc: number;
  latency: number;
}

const NO_OUTPUT_OF_PRIOR_PICS_FLAG = 0x40;

/** The bumping process of C.5.2. */
export class HevcDisplayOrder<Item> extends DisplayOrder<Item, PictureHeader> {
  readonly #counter = new PictureOrderCounter();
  #waiting: Waiting<Item>[] = [];
  /** The order counts of the pictures that are kept for reference. */
  #references: number[] = [];

  finish(): void {
    while (this.#waiting.length > 0) this.bump();
  }

  protected follow(
    placed: Placed<Item>,
    units: Uint8Array[],
    start: PictureHeader | undefined,
    isCutOut: boolean,
  ): void {
    const nalUnits = baseLayer(units);
    const slice = firstSlice(nalUnits);
    if (!slice || !start || !this.#counter.canDecode(slice.nal_unit_type)) this.hide(placed);
    else this.#addDecoded(placed, slice, isCutOut ? { ...start, pic_output_flag: false } : start);
    if (nalUnits.some((nal) => endsSequence(nal.nal_unit_type))) this.#counter.endSequence();
  }

  protected bump(): void {
    this.show(this.#waiting.shift()!.placed);
  }

  #addDecoded(placed: Placed<Item>, slice: NalUnit, start: PictureHeader): void {
    const { PicOrderCntVal: poc, NoRaslOutputFlag } = this.#counter.next(slice, start);
    if (NoRaslOutputFlag) {
      const flag = slice.bytes[NAL_HEADER_BYTES] & NO_OUTPUT_OF_PRIOR_PICS_FLAG;
      if (flag || slice.nal_unit_type === NalType.CRA_NUT) this.#discardWaiting();
      else this.finish();
      this.#references = [];
    }
    this.#references = this.#references.filter((other) => isReference(other, poc, start));
    const fullness = (): number => new Set([...this.#references, ...this.#waiting.map((it) => it.poc)]).size;
    while (this.#waiting.length > 0 && fullness() > start.pps.sps.sps_max_dec_pic_buffering_minus1) this.bump();
    this.#references.push(poc);
    if (!start.pic_output_flag) {
      this.hide(placed);
      return;
    }
    for (const other of this.#waiting) if (other.poc > poc) other.latency++;
    this.#waiting.push({ placed, poc, latency: 0 });
    this.#waiting.sort((a, b) => a.poc - b.poc);

    const { sps_max_num_reorder_pics: reorder, sps_max_latency_increase_plus1: increase } = start.pps.sps;
    const maxLatency = increase === 0 ? Infinity : reorder + increase - 1;
    while (this.#waiting.length > reorder || this.#waiting.some(({ latency }) => latency >= maxLatency)) this.bump();
  }

  #discardWaiting(): void {
    for (const { placed } of this.#waiting) this.hide(placed);
    this.#waiting = [];
  }
}

/** 8.3.2 */
function isReference(poc: number, currentPoc: number, { pps, shortTermRps, longTermRefs }: PictureHeader): boolean {
  const MaxPicOrderCntLsb = 1 << pps.sps.log2MaxPicOrderCntLsb;
  const lsbOf = (value: number): number => value & (MaxPicOrderCntLsb - 1);
  const cyclesBack = (currentPoc - lsbOf(currentPoc) - (poc - lsbOf(poc))) / MaxPicOrderCntLsb;
  return (
    [...shortTermRps.S0, ...shortTermRps.S1].some(({ deltaPoc }) => currentPoc + deltaPoc === poc) ||
    longTermRefs.some(
      (ref) =>
        ref.PocLsbLt === lsbOf(poc) && (!ref.delta_poc_msb_present_flag || ref.DeltaPocMsbCycleLt === cyclesBack),
    )
  );
}
