import { hasSliceFlag } from '../../codecs/hevc/syntax/extension.js';
import { isIdr, isIrap } from '../../codecs/hevc/syntax/nal-unit.js';
import type { NalType } from '../../codecs/hevc/syntax/nal-unit.js';
import type { Pps } from '../../codecs/hevc/syntax/pps.js';
import { SliceType } from '../../codecs/hevc/syntax/slice-header.js';
import { listLengths } from '../picture-structure.js';
import type { ReferenceSet } from '../picture-structure.js';
import type { SegmentStart } from '../slice-layout.js';
import { bitLength } from './bit-writer.js';
import type { BitWriter } from './bit-writer.js';
import { writeNalUnit } from './nal-writer.js';

const MAX_MERGE_CANDIDATES = 5;

/** What the slices of one picture say. */
export interface PictureHeaderFields {
  nalType: NalType;
  type: 'I' | 'P' | 'B';
  poc: number;
  qp: number;
  references: ReferenceSet<{ poc: number }>;
  /** With mv-mode=slice, the addresses of the slices that predict vectors implicitly. */
  implicitSlices?: ReadonlySet<number>;
}

/** 7.3.6.1, with the NAL unit header. The sizes are those of all substreams but the last, once escaped. */
export function writeSegmentHeader(
  pps: Pps,
  picture: PictureHeaderFields,
  { slice_segment_address, dependent_slice_segment_flag }: SegmentStart,
  substreamSizes: number[],
): Uint8Array {
  return writeNalUnit(picture.nalType, (writer) => {
    writer.flag(slice_segment_address === 0); // first_slice_segment_in_pic_flag
    if (isIrap(picture.nalType)) writer.flag(false); // no_output_of_prior_pics_flag
    writer.ue(pps.pps_pic_parameter_set_id); // slice_pic_parameter_set_id
    if (slice_segment_address > 0) {
      if (pps.dependent_slice_segments_enabled_flag) writer.flag(dependent_slice_segment_flag);
      writer.u(slice_segment_address, bitLength(pps.sps.PicWidthInCtbsY * pps.sps.PicHeightInCtbsY - 1));
    }
    if (!dependent_slice_segment_flag) writeSliceHeader(writer, pps, picture, slice_segment_address);
    if (pps.tiles_enabled_flag || pps.entropy_coding_sync_enabled_flag) writeEntryPoints(writer, substreamSizes);
  });
}

function writeSliceHeader(writer: BitWriter, pps: Pps, picture: PictureHeaderFields, address: number): void {
  const { log2MaxPicOrderCntLsb, sps_temporal_mvp_enabled_flag, sample_adaptive_offset_enabled_flag: hasSao } = pps.sps;
  writer.ue(SliceType[picture.type]);
  if (!isIdr(picture.nalType)) {
    writer.u(picture.poc & ((1 << log2MaxPicOrderCntLsb) - 1), log2MaxPicOrderCntLsb);
    writer.flag(false); // short_term_ref_pic_set_sps_flag
    writeShortTermRps(writer, picture);
    if (sps_temporal_mvp_enabled_flag) writer.flag(true); // slice_temporal_mvp_enabled_flag
  }
  if (hasSao) {
    writer.flag(true); // slice_sao_luma_flag
    writer.flag(true); // slice_sao_chroma_flag
  }
  if (picture.type !== 'I') {
    writeInterPrediction(writer, pps, picture);
    if (hasSliceFlag(pps.sps)) writer.flag(picture.implicitSlices?.has(address) ?? false); // slice_mv_implicit_flag
  }
  writer.se(picture.qp - 26 - pps.init_qp_minus26); // slice_qp_delta
  if (hasSao || !pps.pps_deblocking_filter_disabled_flag) writer.flag(true); // slice_loop_filter_across_slices_enabled_flag
}

/** 7.3.7 */
function writeShortTermRps(writer: BitWriter, { poc, references }: PictureHeaderFields): void {
  const { before, after, kept } = references;
  const sides = [kept.filter((other) => other.poc < poc), kept.filter((other) => other.poc > poc)];
  for (const side of sides) writer.ue(side.length); // num_negative_pics, num_positive_pics
  for (const side of sides) {
    for (const [index, other] of side.entries()) {
      writer.ue(Math.abs(other.poc - (side[index - 1]?.poc ?? poc)) - 1); // delta_poc_minus1
      writer.flag(before.includes(other) || after.includes(other)); // used_by_curr_pic_flag
    }
  }
}

function writeInterPrediction(writer: BitWriter, pps: Pps, { type, references }: PictureHeaderFields): void {
  const lengths = listLengths(type, references).filter((length) => length > 0);
  const defaults = [pps.num_ref_idx_l0_default_active_minus1, pps.num_ref_idx_l1_default_active_minus1];
  const isOverridden = lengths.some((length, list) => length - 1 !== defaults[list]);
  writer.flag(isOverridden);
  if (isOverridden) for (const length of lengths) writer.ue(length - 1);
  if (type === 'B') writer.flag(false); // mvd_l1_zero_flag
  if (pps.sps.sps_temporal_mvp_enabled_flag) {
    if (type === 'B') writer.flag(false); // collocated_from_l0_flag
    if ((lengths.at(-1) ?? 0) > 1) writer.ue(0); // collocated_ref_idx
  }
  writer.ue(5 - MAX_MERGE_CANDIDATES);
}

function writeEntryPoints(writer: BitWriter, sizes: number[]): void {
  writer.ue(sizes.length); // num_entry_point_offsets
  if (sizes.length === 0) return;
  const bits = Math.max(1, bitLength(Math.max(...sizes) - 1));
  writer.ue(bits - 1); // offset_len_minus1
  for (const size of sizes) writer.u(size - 1, bits);
}
