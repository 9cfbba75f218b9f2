// Fills in the core's `Slice`, which is followed by its references and its data.

import { Reference, Slice as CoreSlice, Weighted } from '../../../core/avc/structures.js';
import { alignUp } from '../../../engine/wasm/heap.js';
import type { Heap } from '../../../engine/wasm/heap.js';
import { Struct } from '../../../engine/wasm/struct.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { Reference as ListEntry } from './picture-buffer.js';
import type { PredWeightTable } from '../syntax/pred-weight-table.js';
import { SliceType } from '../syntax/slice-header.js';
import type { Slice } from '../syntax/slice-header.js';

const sliceStruct = new Struct(CoreSlice);
const referenceStruct = new Struct(Reference, ['isUsed']);
const IMPLICIT_BIPRED_IDC = 2;

type Weights = Pick<Reference, 'weighted' | `${'luma' | 'cb' | 'cr'}${'Weight' | 'Offset'}`>;

/** For a slice without a table of weights. */
const NO_WEIGHTS: Weights = {
  weighted: 0,
  lumaWeight: 0,
  lumaOffset: 0,
  cbWeight: 0,
  cbOffset: 0,
  crWeight: 0,
  crOffset: 0,
};
const NO_DENOMINATORS = { luma_log2_weight_denom: 0, chroma_log2_weight_denom: 0 };

export type ReferenceLists = ListEntry<FrameBuffer>[][];

export function sliceBytes({ numRefIdxActive, data }: Slice): number {
  return (
    sliceStruct.bytes + (numRefIdxActive[0] + numRefIdxActive[1]) * referenceStruct.bytes + alignUp(data.length, 4)
  );
}

/** The entries of a slice's lists that the core has predicted from. */
export function usedReferences(heap: Heap, address: number, lists: ReferenceLists): ListEntry<FrameBuffer>[] {
  const references = address + sliceStruct.bytes;
  return lists.flat().filter((_, at) => referenceStruct.read(heap, references + at * referenceStruct.bytes, 'isUsed'));
}

export function writeSlice(
  heap: Heap,
  address: number,
  slice: Slice,
  lists: ReferenceLists,
  links: Pick<CoreSlice, 'next' | 'index' | 'levelScales'>,
): void {
  const { pps, pred_weight_table: table } = slice;
  const references = address + sliceStruct.bytes;
  let free = references;
  for (const [list, entries] of lists.entries()) {
    for (const [refIndex, { frame, id, structure, poc, fieldPocs, isLongTerm }] of entries.entries()) {
      const [topPoc, bottomPoc] = fieldPocs;
      const picture = {
        frame: frame.addressOf(slice.colour_plane_id),
        id,
        structure,
        poc,
        topPoc,
        bottomPoc,
        isLongTerm,
      };
      referenceStruct.write(heap, free, table ? weightFields(table, list, refIndex) : NO_WEIGHTS, picture);
      free += referenceStruct.bytes;
    }
  }
  const data = heap.bytes.subarray(free, free + slice.data.length);
  data.set(slice.data);
  if (!pps.entropy_coding_mode_flag) data.reverse();

  const isImplicit = slice.slice_type === SliceType.B && pps.weighted_bipred_idc === IMPLICIT_BIPRED_IDC;
  const header: Omit<Slice, 'data'> = slice;
  sliceStruct.write(heap, address, pps, table ?? NO_DENOMINATORS, header, links, {
    data: free,
    dataEnd: free + data.length,
    references,
    list0Length: slice.numRefIdxActive[0],
    list1Length: slice.numRefIdxActive[1],
    hasImplicitWeights: isImplicit,
  });
}

function weightFields(table: PredWeightTable, list: number, refIndex: number): Weights {
  const [luma, cb, cr] = table.weights[list][refIndex];
  const hasLumaWeight = luma.weight !== 1 << table.luma_log2_weight_denom || luma.offset !== 0;
  const hasChromaWeight = [cb, cr].some(
    ({ weight, offset }) => weight !== 1 << table.chroma_log2_weight_denom || offset !== 0,
  );
  return {
    weighted: (hasLumaWeight ? Weighted.Luma : 0) | (hasChromaWeight ? Weighted.Chroma : 0),
    lumaWeight: luma.weight,
    lumaOffset: luma.offset,
    cbWeight: cb.weight,
    cbOffset: cb.offset,
    crWeight: cr.weight,
    crOffset: cr.offset,
  };
}
