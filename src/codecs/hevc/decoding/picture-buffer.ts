import type { Heap } from '../../../engine/wasm/heap.js';
import { PictureSamples } from './picture-samples.js';
import type { SampleLayout } from './picture-samples.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import type { Sps } from '../syntax/sps.js';

export interface ReferencePicture {
  samples: PictureSamples;
  poc: number;
  isLongTerm: boolean;
  /** The picture with this order count is lost, and `samples` are another's. */
  isStandIn?: boolean;
}

/** The pictures that the current one may refer to (8.3.2). */
export interface CurrentReferences {
  before: ReferencePicture[];
  after: ReferencePicture[];
  longTerm: ReferencePicture[];
  /** Some have only now been found missing. */
  hasGaps: boolean;
}

interface Waiting<Output> {
  output: Output;
  samples: PictureSamples;
  poc: number;
  latency: number;
}

/** The decoded picture buffer: which pictures are kept for reference (8.3.2), and when each is output (C.5.2). */
export class PictureBuffer<Output> {
  #references: ReferencePicture[] = [];
  /** By picture order count. */
  readonly #waiting: Waiting<Output>[] = [];

  constructor(
    private heap: Heap,
    private readonly emit: (output: Output) => void,
    private readonly discard: (output: Output) => void,
  ) {}

  /** Keeps the pictures of the slice's reference picture set and drops the others. */
  applyReferenceSet(
    { pps, shortTermRps, longTermRefs }: SliceHeader,
    poc: number,
    layout: SampleLayout,
  ): CurrentReferences {
    const candidates = this.#references.filter(({ samples }) => samples.layout.key === layout.key);
    const kept = new Set<ReferencePicture>();
    const current: CurrentReferences = { before: [], after: [], longTerm: [], hasGaps: false };
    /** `list` is absent for a picture that only later ones refer to. */
    const keep = (found: ReferencePicture | undefined, wanted: number, list?: ReferencePicture[]): void => {
      if (!found && list) {
        current.hasGaps = true;
        found = this.#standIn(candidates, wanted, layout);
      }
      if (found) kept.add(found);
      if (found && list) list.push(found);
    };

    const maxLsb = 2 ** pps.sps.log2MaxPicOrderCntLsb;
    for (const { PocLsbLt, UsedByCurrPicLt, delta_poc_msb_present_flag: hasMsb, DeltaPocMsbCycleLt } of longTermRefs) {
      const wanted = PocLsbLt + (hasMsb ? poc - (poc & (maxLsb - 1)) - DeltaPocMsbCycleLt * maxLsb : 0);
      const found = candidates.find((other) => (hasMsb ? other.poc : other.poc & (maxLsb - 1)) === wanted);
      keep(found, wanted, UsedByCurrPicLt ? current.longTerm : undefined);
    }
    for (const picture of kept) picture.isLongTerm = true;
    for (const { deltaPoc, usedByCurrPic } of [...shortTermRps.S0, ...shortTermRps.S1]) {
      const found = candidates.find((other) => !other.isLongTerm && other.poc === poc + deltaPoc);
      const list = deltaPoc < 0 ? current.before : current.after;
      keep(found, poc + deltaPoc, usedByCurrPic ? list : undefined);
    }

    for (const picture of this.#references) if (!kept.has(picture)) picture.samples.release();
    this.#references = [...kept];
    return current;
  }

  /** The nearest picture that there is looks better than the grey one of 8.3.3. */
  #standIn(candidates: ReferencePicture[], poc: number, layout: SampleLayout): ReferencePicture {
    const nearest = candidates.toSorted((a, b) => Math.abs(a.poc - poc) - Math.abs(b.poc - poc)).at(0);
    const samples = nearest?.samples.retain() ?? new PictureSamples(this.heap, layout);
    if (!nearest) samples.fillGrey();
    const picture = { samples, poc, isLongTerm: false, isStandIn: true };
    this.#references.push(picture);
    return picture;
  }

  /** The latest picture of this layout, to conceal with. */
  latest(layout: SampleLayout): PictureSamples | undefined {
    return this.#references.findLast(({ samples }) => samples.layout.key === layout.key)?.samples;
  }

  /** C.5.2.2: before a picture is decoded. */
  makeRoom(sps: Sps): void {
    while (
      this.#waiting.length > 0 &&
      (this.#isOverdue(sps) || this.#fullness() > sps.sps_max_dec_pic_buffering_minus1)
    ) {
      this.#bump();
    }
  }

  /** C.5.2.3. `output` is absent for a picture that is not to be shown. */
  add(samples: PictureSamples, poc: number, output: Output | undefined, sps: Sps): void {
    this.#references.push({ samples: samples.retain(), poc, isLongTerm: false });
    if (output === undefined) return;
    for (const other of this.#waiting) if (other.poc > poc) other.latency++;
    this.#waiting.splice(this.#waiting.findLastIndex((other) => other.poc <= poc) + 1, 0, {
      output,
      samples,
      poc,
      latency: 0,
    });
    while (this.#isOverdue(sps)) this.#bump();
  }

  outputAll(): void {
    while (this.#waiting.length > 0) this.#bump();
  }

  /** Drops all pictures, also those that were still to be output. */
  clear(): void {
    for (const { output } of this.#waiting.splice(0)) this.discard(output);
    this.moveTo(this.heap);
  }

  /** Another core cannot reach the reference pictures. Those that wait are still output. */
  moveTo(heap: Heap): void {
    for (const { samples } of this.#references.splice(0)) samples.release();
    this.heap = heap;
  }

  #fullness(): number {
    return new Set([...this.#references, ...this.#waiting].map(({ samples }) => samples)).size;
  }

  #isOverdue({ sps_max_num_reorder_pics: reorder, sps_max_latency_increase_plus1: increase }: Sps): boolean {
    if (this.#waiting.length > reorder) return true;
    return increase !== 0 && this.#waiting.some(({ latency }) => latency >= reorder + increase - 1);
  }

  #bump(): void {
    const [{ output }] = this.#waiting.splice(0, 1);
    this.emit(output);
  }
}
