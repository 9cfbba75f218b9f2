import { endsSequence, NAL_HEADER_BYTES, NalType } from '../../codec/hevc/syntax/nal-unit.js';
import type { NalUnit } from '../../codec/hevc/syntax/nal-unit.js';
import { PictureOrderCounter } from '../../codec/hevc/syntax/picture-order.js';
import type { PictureHeader } from '../../codec/hevc/syntax/slice-header.js';
import { firstSlice } from './headers.js';

/** A picture with its place in display order. */
export interface Placed<Item> {
  item: Item;
  /** Among the pictures that are shown; `undefined` for one that is not. */
  rank?: number;
  /** Among all pictures. */
  slot: number;
}

interface Waiting<Item> {
  placed: Placed<Item>;
  poc: number;
  latency: number;
}

const UNPLACED = -1;
const NO_OUTPUT_OF_PRIOR_PICS_FLAG = 0x40;
/** Bounds what a stream can make us hold by never letting a picture out. */
const MAX_HELD = 256;

/** Finds the display order of pictures from their headers alone, by the bumping process of C.5.2. */
export class DisplayOrder<Item> {
  readonly #counter = new PictureOrderCounter();
  /** In decoding order. */
  readonly #held: Placed<Item>[] = [];
  #waiting: Waiting<Item>[] = [];
  /** The order counts of the pictures that are kept for reference. */
  #references: number[] = [];
  #ranks = 0;
  #slots = 0;

  /** Takes the next picture in decoding order; `start` is missing if its header cannot be read. */
  add(item: Item, nalUnits: NalUnit[], start: PictureHeader | undefined): void {
    const placed: Placed<Item> = { item, slot: UNPLACED };
    this.#held.push(placed);
    const slice = firstSlice(nalUnits);
    if (slice && start && this.#counter.canDecode(slice.nal_unit_type)) this.#addDecoded(placed, slice, start);
    else placed.slot = this.#slots++;
    if (nalUnits.some((nal) => endsSequence(nal.nal_unit_type))) this.#counter.endSequence();
    while (this.#held.length > MAX_HELD && this.#held[0].slot === UNPLACED) this.#bump();
  }

  /** Call at the end of the stream. */
  finish(): void {
    while (this.#waiting.length > 0) this.#bump();
  }

  /** Removes, in decoding order, the pictures whose place is known. */
  take(): Placed<Item>[] {
    const unplaced = this.#held.findIndex(({ slot }) => slot === UNPLACED);
    return this.#held.splice(0, unplaced < 0 ? this.#held.length : unplaced);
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
    while (this.#waiting.length > 0 && fullness() > start.pps.sps.sps_max_dec_pic_buffering_minus1) this.#bump();
    this.#references.push(poc);
    if (!start.pic_output_flag) {
      placed.slot = this.#slots++;
      return;
    }
    for (const other of this.#waiting) if (other.poc > poc) other.latency++;
    this.#waiting.push({ placed, poc, latency: 0 });
    this.#waiting.sort((a, b) => a.poc - b.poc);

    const { sps_max_num_reorder_pics: reorder, sps_max_latency_increase_plus1: increase } = start.pps.sps;
    const maxLatency = increase === 0 ? Infinity : reorder + increase - 1;
    while (this.#waiting.length > reorder || this.#waiting.some(({ latency }) => latency >= maxLatency)) this.#bump();
  }

  #bump(): void {
    const { placed } = this.#waiting.shift()!;
    placed.rank = this.#ranks++;
    placed.slot = this.#slots++;
  }

  #discardWaiting(): void {
    for (const { placed } of this.#waiting) placed.slot = this.#slots++;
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
