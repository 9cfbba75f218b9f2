import { Reference, Slice, Tag, Weighted } from '../../../core/hevc/structures.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { CurrentReferences, ReferencePicture } from './picture-buffer.js';
import type { PlannedSubstream } from './substreams.js';
import { SliceType } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';

const sliceStruct = new Struct(Slice);
const referenceStruct = new Struct(Reference);
const NO_WEIGHTS = { luma_log2_weight_denom: 0, ChromaLog2WeightDenom: 0 };

type Weights = Omit<Reference, 'frame' | 'poc' | 'tag'>;

const PLAIN_AVERAGE: Weights = {
  weighted: 0,
  lumaWeight: 1,
  lumaOffset: 0,
  cbWeight: 1,
  cbOffset: 0,
  crWeight: 1,
  crOffset: 0,
};

/** `header` is absent for the stand-in slice of CTBs that no segment covers. */
export function sliceBytes(header: SliceHeader | undefined): number {
  const [length0, length1] = header?.numRefIdxActive ?? [0, 0];
  return sliceStruct.bytes + (length0 + length1) * referenceStruct.bytes;
}

/** Writes each slice of a picture once, where `allocate` says. Returns the address of each substream's slice. */
export function writeSlices(
  heap: Heap,
  plan: PlannedSubstream[],
  poc: number,
  references: CurrentReferences,
  allocate: (bytes: number) => number,
): number[] {
  const written = new Map<SliceHeader | undefined, number>();
  return plan.map(({ segment }) => {
    const header = segment?.slice;
    const known = written.get(header);
    if (known !== undefined) return known;
    const address = allocate(sliceBytes(header));
    writeSlice(heap, address, written.size, header, poc, references);
    written.set(header, address);
    return address;
  });
}

/** Writes the core's `Slice`, and its reference picture lists after it. */
function writeSlice(
  heap: Heap,
  address: number,
  index: number,
  header: SliceHeader | undefined,
  poc: number,
  references: CurrentReferences,
): void {
  if (!header) {
    sliceStruct.write(heap, address, new Slice(), { index, slice_deblocking_filter_disabled_flag: true });
    return;
  }
  const lists = [0, 1].map((list) => referenceList(header, references, list));
  const list0 = address + sliceStruct.bytes;
  const list1 = list0 + lists[0].length * referenceStruct.bytes;
  const collocated = lists[header.collocated_from_l0_flag ? 0 : 1].at(header.collocated_ref_idx);
  sliceStruct.write(heap, address, header, header.pred_weight_table ?? NO_WEIGHTS, {
    index,
    list0,
    list1,
    list0Length: lists[0].length,
    list1Length: lists[1].length,
    collocated: header.slice_temporal_mvp_enabled_flag && collocated ? collocated.samples.address : 0,
    isLowDelay: lists.every((list) => list.every((picture) => picture.poc <= poc)),
    initType: initType(header),
  });
  for (const [list, start] of [list0, list1].entries()) {
    for (const [refIdx, { samples, poc: refPoc, isLongTerm }] of lists[list].entries()) {
      const tag = ((poc - refPoc) & 0xffff) | (refIdx << Tag.IndexShift) | Tag.Used | (isLongTerm ? Tag.LongTerm : 0);
      const at = start + refIdx * referenceStruct.bytes;
      referenceStruct.write(heap, at, weightsOf(header, list, refIdx), { frame: samples.address, poc: refPoc, tag });
    }
  }
}

/** 8.3.4 */
function referenceList(
  header: SliceHeader,
  { before, after, longTerm }: CurrentReferences,
  list: number,
): ReferencePicture[] {
  const initial = list === 0 ? [...before, ...after, ...longTerm] : [...after, ...before, ...longTerm];
  const entries = header.list_entry[list];
  return repeat(header.numRefIdxActive[list], (i) => initial[(entries?.[i] ?? i) % initial.length]);
}

/** 9.3.2.2 */
function initType({ slice_type, cabac_init_flag }: SliceHeader): number {
  if (slice_type === SliceType.I) return 0;
  return (slice_type === SliceType.P) === cabac_init_flag ? 2 : 1;
}

function weightsOf({ pred_weight_table: table }: SliceHeader, list: number, refIdx: number): Weights {
  if (!table) return PLAIN_AVERAGE;
  const [luma, cb, cr] = table.weights[list][refIdx];
  const isLumaNeutral = luma.weight === 1 << table.luma_log2_weight_denom && luma.offset === 0;
  const isChromaNeutral = [cb, cr].every(
    ({ weight, offset }) => weight === 1 << table.ChromaLog2WeightDenom && offset === 0,
  );
  return {
    weighted: (isLumaNeutral ? 0 : Weighted.Luma) | (isChromaNeutral ? 0 : Weighted.Chroma),
    lumaWeight: luma.weight,
    lumaOffset: luma.offset,
    cbWeight: cb.weight,
    cbOffset: cb.offset,
    crWeight: cr.weight,
    crOffset: cr.offset,
  };
}
