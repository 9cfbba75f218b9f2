import { BitReader, damaged, inRange, repeat } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { unescapeNal } from '../../nal/nal-framing.js';
import { isIdr, isIrap, NAL_HEADER_BYTES, payloadReader } from './nal-unit.js';
import type { NalType, NalUnit } from './nal-unit.js';
import type { ParameterSets } from './parameter-sets.js';
import { MAX_PPS_ID } from './pps.js';
import type { Pps } from './pps.js';
import {
  NO_INTER_PREDICTION,
  NO_REFERENCES,
  readInterPrediction,
  readReferencePictureSet,
} from './slice-references.js';
import type { InterPrediction, ReferencePictureSet } from './slice-references.js';

/** Table 7-7 */
export enum SliceType {
  B,
  P,
  I,
}

interface SegmentPlace {
  first_slice_segment_in_pic_flag: boolean;
  no_output_of_prior_pics_flag: boolean;
  pps: Pps;
  dependent_slice_segment_flag: boolean;
  /** In raster order, within the picture. */
  slice_segment_address: number;
}

/** The first fields of a slice header, which are enough to put pictures in order. */
export interface SliceStart {
  pps: Pps;
  slice_type: SliceType;
  pic_output_flag: boolean;
  slice_pic_order_cnt_lsb: number;
}

interface Quantization {
  SliceQpY: number;
  slice_cb_qp_offset: number;
  slice_cr_qp_offset: number;
  cu_chroma_qp_offset_enabled_flag: boolean;
}

interface LoopFilters {
  slice_sao_luma_flag: boolean;
  slice_sao_chroma_flag: boolean;
  slice_deblocking_filter_disabled_flag: boolean;
  slice_beta_offset_div2: number;
  slice_tc_offset_div2: number;
  slice_loop_filter_across_slices_enabled_flag: boolean;
}

/** What the segments of one slice share (7.4.7.1). What is not present has its inferred value. */
export interface SliceHeader extends SliceStart, ReferencePictureSet, InterPrediction, Quantization, LoopFilters {
  /** The address of the slice's first segment. */
  SliceAddrRs: number;
}

/** One slice segment NAL unit. */
export interface SliceSegment extends SegmentPlace {
  /** For a dependent segment, the same object as in the segment before it. */
  slice: SliceHeader;
  /** The whole NAL unit, unescaped. */
  data: Uint8Array;
  /** Where slice_segment_data() starts in `data`; before its end. */
  dataOffset: number;
  /** Where the second and later substreams start in `data`; not descending, and before its end. */
  entryPoints: number[];
}

/** The fields of a slice header that tell when pictures are shown and how long they are kept. */
export type PictureHeader = SliceStart & ReferencePictureSet;

/** More than the fields of `PictureHeader` can take up, escapes included. */
const PICTURE_HEADER_BYTES = 400;

/** 7.3.6.1. `previous` is the slice that a dependent segment would continue: the last one of the same picture. */
export function parseSliceSegment(
  nal: NalUnit,
  parameterSets: ParameterSets,
  previous?: SliceHeader,
  trace?: SyntaxTrace,
): SliceSegment {
  const { data, removed } = unescapeNal(nal.bytes);
  const reader = new BitReader(data, trace);
  reader.skip('nal_unit_header', NAL_HEADER_BYTES * 8);
  const place = readSegmentPlace(reader, nal.nal_unit_type, parameterSets);
  const slice = place.dependent_slice_segment_flag ? previous : readSliceHeader(reader, nal.nal_unit_type, place);
  if (slice?.pps !== place.pps) throw damaged('a dependent slice segment has lost the start of its slice');

  const substreamSizes = readSubstreamSizes(reader, place.pps);
  if (place.pps.slice_segment_header_extension_present_flag) {
    reader.skip(
      'slice_segment_header_extension_data_byte',
      8 * reader.ue('slice_segment_header_extension_length', 256),
    );
  }
  if (!reader.flag('alignment_bit_equal_to_one')) throw damaged('a slice header does not end where it should');
  const dataOffset = Math.ceil(reader.position / 8);
  const entryPoints = locateEntryPoints(dataOffset, substreamSizes, removed);
  if ((entryPoints.at(-1) ?? dataOffset) >= data.length) throw damaged('a slice segment is cut short');
  return { slice, data, dataOffset, entryPoints, ...place };
}

/** Reads only the first bytes of a slice segment. Returns `undefined` for a dependent one. */
export function parseSliceStart(nal: NalUnit, parameterSets: ParameterSets): PictureHeader | undefined {
  const reader = payloadReader({ ...nal, bytes: nal.bytes.subarray(0, PICTURE_HEADER_BYTES) });
  const place = readSegmentPlace(reader, nal.nal_unit_type, parameterSets);
  return place.dependent_slice_segment_flag ? undefined : readPictureHeader(reader, nal.nal_unit_type, place.pps);
}

function readSegmentPlace(reader: BitReader, type: NalType, parameterSets: ParameterSets): SegmentPlace {
  const isFirst = reader.flag('first_slice_segment_in_pic_flag');
  const no_output_of_prior_pics_flag = isIrap(type) && reader.flag('no_output_of_prior_pics_flag');
  const pps = parameterSets.pps(reader.ue('slice_pic_parameter_set_id', MAX_PPS_ID));
  const PicSizeInCtbsY = pps.sps.PicWidthInCtbsY * pps.sps.PicHeightInCtbsY;
  return {
    first_slice_segment_in_pic_flag: isFirst,
    no_output_of_prior_pics_flag,
    pps,
    dependent_slice_segment_flag:
      !isFirst && pps.dependent_slice_segments_enabled_flag && reader.flag('dependent_slice_segment_flag'),
    slice_segment_address: isFirst
      ? 0
      : inRange('slice_segment_address', reader.index('slice_segment_address', PicSizeInCtbsY), 1, PicSizeInCtbsY - 1),
  };
}

function readSliceStart(reader: BitReader, type: NalType, pps: Pps): SliceStart {
  reader.skip('slice_reserved_flag', pps.num_extra_slice_header_bits);
  const slice_type = reader.ue('slice_type', SliceType.I);
  if (isIrap(type) && slice_type !== SliceType.I) throw damaged('a random-access picture has a predicted slice');
  return {
    pps,
    slice_type,
    pic_output_flag: !pps.output_flag_present_flag || reader.flag('pic_output_flag'),
    slice_pic_order_cnt_lsb: isIdr(type) ? 0 : reader.u('slice_pic_order_cnt_lsb', pps.sps.log2MaxPicOrderCntLsb),
  };
}

function readPictureHeader(reader: BitReader, type: NalType, pps: Pps): PictureHeader {
  const start = readSliceStart(reader, type, pps);
  return Object.assign(start, isIdr(type) ? NO_REFERENCES : readReferencePictureSet(reader, pps.sps));
}

function readSliceHeader(reader: BitReader, type: NalType, { pps, slice_segment_address }: SegmentPlace): SliceHeader {
  const { sps } = pps;
  const start = readPictureHeader(reader, type, pps);
  const hasSao = sps.sample_adaptive_offset_enabled_flag;
  const saoLuma = hasSao && reader.flag('slice_sao_luma_flag');
  const saoChroma = hasSao && sps.chroma_format_idc !== 0 && reader.flag('slice_sao_chroma_flag');
  const inter =
    start.slice_type === SliceType.I
      ? NO_INTER_PREDICTION
      : readInterPrediction(reader, pps, start.slice_type === SliceType.B, start);
  return {
    SliceAddrRs: slice_segment_address,
    ...start,
    ...inter,
    ...readQuantization(reader, pps),
    ...readLoopFilters(reader, pps, saoLuma, saoChroma),
  };
}

function readQuantization(reader: BitReader, pps: Pps): Quantization {
  const initQp = 26 + pps.init_qp_minus26;
  const QpBdOffsetY = 6 * (pps.sps.BitDepthY - 8);
  const chromaOffset = (name: string, ppsOffset: number): number =>
    pps.pps_slice_chroma_qp_offsets_present_flag
      ? reader.se(name, Math.max(-12, -12 - ppsOffset), Math.min(12, 12 - ppsOffset))
      : 0;
  return {
    SliceQpY: initQp + reader.se('slice_qp_delta', -QpBdOffsetY - initQp, 51 - initQp),
    slice_cb_qp_offset: chromaOffset('slice_cb_qp_offset', pps.pps_cb_qp_offset),
    slice_cr_qp_offset: chromaOffset('slice_cr_qp_offset', pps.pps_cr_qp_offset),
    cu_chroma_qp_offset_enabled_flag:
      pps.chroma_qp_offset_list_enabled_flag && reader.flag('cu_chroma_qp_offset_enabled_flag'),
  };
}

function readLoopFilters(reader: BitReader, pps: Pps, saoLuma: boolean, saoChroma: boolean): LoopFilters {
  const overridden = pps.deblocking_filter_override_enabled_flag && reader.flag('deblocking_filter_override_flag');
  const disabled = overridden
    ? reader.flag('slice_deblocking_filter_disabled_flag')
    : pps.pps_deblocking_filter_disabled_flag;
  const hasOffsets = overridden && !disabled;
  const isFiltered = saoLuma || saoChroma || !disabled;
  return {
    slice_sao_luma_flag: saoLuma,
    slice_sao_chroma_flag: saoChroma,
    slice_deblocking_filter_disabled_flag: disabled,
    slice_beta_offset_div2: hasOffsets ? reader.se('slice_beta_offset_div2', -6, 6) : pps.pps_beta_offset_div2,
    slice_tc_offset_div2: hasOffsets ? reader.se('slice_tc_offset_div2', -6, 6) : pps.pps_tc_offset_div2,
    slice_loop_filter_across_slices_enabled_flag:
      pps.pps_loop_filter_across_slices_enabled_flag &&
      (!isFiltered || reader.flag('slice_loop_filter_across_slices_enabled_flag')),
  };
}

/** The sizes of all substreams but the last, in bytes of the escaped NAL unit. */
function readSubstreamSizes(reader: BitReader, pps: Pps): number[] {
  if (!pps.tiles_enabled_flag && !pps.entropy_coding_sync_enabled_flag) return [];
  const rows = pps.entropy_coding_sync_enabled_flag ? pps.sps.PicHeightInCtbsY : pps.rowHeight.length;
  const count = reader.ue('num_entry_point_offsets', pps.colWidth.length * rows - 1);
  if (count === 0) return [];
  const bits = reader.ue('offset_len_minus1', 31) + 1;
  return repeat(count, () => reader.u('entry_point_offset_minus1', bits) + 1);
}

/** The sizes count emulation prevention bytes (7.4.7.1), so the walk goes through the escaped unit. */
function locateEntryPoints(dataOffset: number, substreamSizes: number[], removed: number[]): number[] {
  let passed = 0;
  while (passed < removed.length && removed[passed] < dataOffset + passed) passed++;
  let escapedOffset = dataOffset + passed;
  return substreamSizes.map((size) => {
    escapedOffset += size;
    while (passed < removed.length && removed[passed] < escapedOffset) passed++;
    return escapedOffset - passed;
  });
}
