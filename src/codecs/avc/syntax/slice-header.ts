import { damaged, inRange, UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader, SyntaxTrace } from '../../../engine/bit-reader.js';
import { unescapeNal } from '../../nal/nal-framing.js';
import { NalType, readerAfterHeader, stopBitOf } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import type { ParameterSets } from './parameter-sets.js';
import { MAX_PPS_ID, MAX_REFERENCE_FIELDS } from './pps.js';
import type { Pps } from './pps.js';
import { readPredWeightTable } from './pred-weight-table.js';
import type { PredWeightTable } from './pred-weight-table.js';
import { Profile } from './profile.js';
import { readListModifications, readRefPicMarking } from './slice-references.js';
import type { ListModification, RefPicMarking } from './slice-references.js';
import { MAX_ORDER_COUNT } from './sps.js';

/** slice_type % 5 (Table 7-6) */
export enum SliceType {
  P,
  B,
  I,
  SP,
  SI,
}

/** The fields that a picture holds, as a bit set. */
export enum Structure {
  Top = 1,
  Bottom = 2,
  Frame = 3,
}

/** What tells the slices of one picture from those of the next (7.4.1.2.4). What is absent is 0. */
interface PictureIdentity {
  frame_num: number;
  /** From field_pic_flag and bottom_field_flag. */
  structure: Structure;
  idr_pic_id: number;
  pic_order_cnt_lsb: number;
  delta_pic_order_cnt_bottom: number;
  delta_pic_order_cnt: [number, number];
}

interface InterPrediction {
  direct_spatial_mv_pred_flag: boolean;
  /** num_ref_idx_lX_active_minus1 + 1 by list; 0 for a list that the slice does not have. */
  numRefIdxActive: [number, number];
  listModifications: ListModification[][];
  /** `null` unless weights are explicit. */
  pred_weight_table: PredWeightTable | null;
}

interface Deblocking {
  disable_deblocking_filter_idc: number;
  FilterOffsetA: number;
  FilterOffsetB: number;
}

/** 7.4.3 */
export interface SliceHeader
  extends Omit<NalUnit, 'bytes'>, PictureIdentity, InterPrediction, RefPicMarking, Deblocking {
  /** Counts pairs of macroblocks if MbaffFrameFlag is set. */
  first_mb_in_slice: number;
  slice_type: SliceType;
  pps: Pps;
  colour_plane_id: number;
  IdrPicFlag: boolean;
  MbaffFrameFlag: boolean;
  redundant_pic_cnt: number;
  cabac_init_idc: number;
  SliceQPY: number;
}

export interface Slice extends SliceHeader {
  /** The whole NAL unit, unescaped. */
  data: Uint8Array;
  /** Where the first macroblock starts in `data`, in bits. With CABAC it is at a whole byte. */
  dataBitOffset: number;
  /** The position of rbsp_stop_one_bit. */
  dataBitEnd: number;
}

const NO_MARKING: RefPicMarking = { long_term_reference_flag: false, markingOperations: null };

/** Enough for all but headers with many weights. */
const USUAL_HEADER_BYTES = 128;
/** 64 sets of weights, 64 modifications and 67 marking operations, at their longest and escaped, take less. */
export const MAX_HEADER_BYTES = 4096;

export function parseSlice(nal: NalUnit, sets: ParameterSets, trace?: SyntaxTrace): Slice {
  const { data } = unescapeNal(nal.bytes);
  const reader = readerAfterHeader(data, trace);
  const header = readSliceHeader(reader, nal, sets);
  const dataBitOffset = header.pps.entropy_coding_mode_flag ? Math.ceil(reader.position / 8) * 8 : reader.position;
  const dataBitEnd = stopBitOf(data);
  if (dataBitEnd < dataBitOffset) throw damaged('a slice ends before its first macroblock');
  return Object.assign(header, { data, dataBitOffset, dataBitEnd });
}

/** Reads no more of the unit than its header takes. */
export function parseSliceHeader(nal: NalUnit, sets: ParameterSets): SliceHeader {
  const within = (bytes: number): SliceHeader =>
    readSliceHeader(readerAfterHeader(unescapeNal(nal.bytes.subarray(0, bytes)).data), nal, sets);
  try {
    return within(USUAL_HEADER_BYTES);
  } catch {
    return within(MAX_HEADER_BYTES);
  }
}

/** The type of a slice, which can be read without parameter sets. */
export function peekSliceType(nal: NalUnit): SliceType {
  return readSliceStart(readerAfterHeader(unescapeNal(nal.bytes.subarray(0, USUAL_HEADER_BYTES)).data)).slice_type;
}

function readSliceStart(reader: BitReader): Pick<SliceHeader, 'first_mb_in_slice' | 'slice_type'> {
  return { first_mb_in_slice: reader.ue('first_mb_in_slice', UE_MAX), slice_type: reader.ue('slice_type', 9) % 5 };
}

/** 7.3.3, without the slice_group_change_cycle at its end. */
function readSliceHeader(reader: BitReader, { nal_unit_type, nal_ref_idc }: NalUnit, sets: ParameterSets): SliceHeader {
  const IdrPicFlag = nal_unit_type === NalType.IDR;
  const { first_mb_in_slice, slice_type } = readSliceStart(reader);
  const pps = sets.pps(reader.ue('pic_parameter_set_id', MAX_PPS_ID));
  const { sps } = pps;
  if (IdrPicFlag && !(isIntra(slice_type) && nal_ref_idc > 0))
    throw damaged('an IDR picture is not an intra reference');
  if (sps.profile_idc !== Profile.Extended && (slice_type >= SliceType.SP || nal_unit_type === NalType.PARTITION_A)) {
    throw damaged('a slice is of a kind that its profile does not have');
  }
  const colour_plane_id = sps.separate_colour_plane_flag ? reader.u('colour_plane_id', 2, 2) : 0;

  const identity = readPictureIdentity(reader, pps, IdrPicFlag);
  const isField = identity.structure !== Structure.Frame;
  const MbaffFrameFlag = sps.mb_adaptive_frame_field_flag && !isField;
  const addresses = (sps.PicWidthInMbs * sps.FrameHeightInMbs) >> Number(isField || MbaffFrameFlag);
  inRange('first_mb_in_slice', first_mb_in_slice, 0, addresses - 1);
  const MaxPicNum = 1 << (sps.log2MaxFrameNum + Number(isField));
  const redundant_pic_cnt = pps.redundant_pic_cnt_present_flag ? reader.ue('redundant_pic_cnt', 127) : 0;
  const inter = readInterPrediction(reader, pps, slice_type, isField, MaxPicNum);
  const marking = nal_ref_idc > 0 ? readRefPicMarking(reader, IdrPicFlag, MaxPicNum) : NO_MARKING;
  const cabac_init_idc = pps.entropy_coding_mode_flag && !isIntra(slice_type) ? reader.ue('cabac_init_idc', 2) : 0;
  const SliceQPY = readSliceQp(reader, pps, slice_type);
  const deblocking = readDeblocking(reader, pps);
  // Spreading the parts would take longer than reading them.
  return {
    nal_unit_type,
    nal_ref_idc,
    first_mb_in_slice,
    slice_type,
    pps,
    colour_plane_id,
    IdrPicFlag,
    MbaffFrameFlag,
    frame_num: identity.frame_num,
    structure: identity.structure,
    idr_pic_id: identity.idr_pic_id,
    pic_order_cnt_lsb: identity.pic_order_cnt_lsb,
    delta_pic_order_cnt_bottom: identity.delta_pic_order_cnt_bottom,
    delta_pic_order_cnt: identity.delta_pic_order_cnt,
    direct_spatial_mv_pred_flag: inter.direct_spatial_mv_pred_flag,
    numRefIdxActive: inter.numRefIdxActive,
    listModifications: inter.listModifications,
    pred_weight_table: inter.pred_weight_table,
    long_term_reference_flag: marking.long_term_reference_flag,
    markingOperations: marking.markingOperations,
    disable_deblocking_filter_idc: deblocking.disable_deblocking_filter_idc,
    FilterOffsetA: deblocking.FilterOffsetA,
    FilterOffsetB: deblocking.FilterOffsetB,
    redundant_pic_cnt,
    cabac_init_idc,
    SliceQPY,
  };
}

export function isIntra(type: SliceType): boolean {
  return type === SliceType.I || type === SliceType.SI;
}

function readPictureIdentity(reader: BitReader, pps: Pps, IdrPicFlag: boolean): PictureIdentity {
  const { sps } = pps;
  const frame_num = reader.u('frame_num', sps.log2MaxFrameNum);
  const isField = !sps.frame_mbs_only_flag && reader.flag('field_pic_flag');
  const structure = isField ? (reader.flag('bottom_field_flag') ? Structure.Bottom : Structure.Top) : Structure.Frame;
  const hasBottom = pps.bottom_field_pic_order_in_frame_present_flag && !isField;
  const hasLsb = sps.pic_order_cnt_type === 0;
  const hasDeltas = sps.pic_order_cnt_type === 1 && !sps.delta_pic_order_always_zero_flag;
  const delta = (name: string, isPresent: boolean): number =>
    isPresent ? reader.se(name, -MAX_ORDER_COUNT, MAX_ORDER_COUNT) : 0;
  return {
    frame_num,
    structure,
    idr_pic_id: IdrPicFlag ? reader.ue('idr_pic_id', 65_535) : 0,
    pic_order_cnt_lsb: hasLsb ? reader.u('pic_order_cnt_lsb', sps.log2MaxPicOrderCntLsb) : 0,
    delta_pic_order_cnt_bottom: delta('delta_pic_order_cnt_bottom', hasLsb && hasBottom),
    delta_pic_order_cnt: [
      delta('delta_pic_order_cnt[0]', hasDeltas),
      delta('delta_pic_order_cnt[1]', hasDeltas && hasBottom),
    ],
  };
}

function readInterPrediction(
  reader: BitReader,
  pps: Pps,
  type: SliceType,
  isField: boolean,
  MaxPicNum: number,
): InterPrediction {
  const lists = isIntra(type) ? 0 : type === SliceType.B ? 2 : 1;
  const direct_spatial_mv_pred_flag = lists === 2 && reader.flag('direct_spatial_mv_pred_flag');
  const overrides = lists > 0 && reader.flag('num_ref_idx_active_override_flag');
  const numRefIdxActive: [number, number] = [0, 0];
  for (let list = 0; list < lists; list++) {
    const name = `num_ref_idx_l${list}_active_minus1`;
    const last = overrides ? reader.ue(name, UE_MAX) : pps.numRefIdxDefaultActive[list] - 1;
    numRefIdxActive[list] = inRange(name, last, 0, MAX_REFERENCE_FIELDS / (isField ? 1 : 2) - 1) + 1;
  }
  const isExplicit = lists === 2 ? pps.weighted_bipred_idc === 1 : lists === 1 && pps.weighted_pred_flag;
  return {
    direct_spatial_mv_pred_flag,
    numRefIdxActive,
    listModifications: numRefIdxActive.map((length, list) => readListModifications(reader, list, length, MaxPicNum)),
    pred_weight_table: isExplicit ? readPredWeightTable(reader, pps.sps, numRefIdxActive) : null,
  };
}

function readSliceQp(reader: BitReader, { sps, pic_init_qp_minus26 }: Pps, type: SliceType): number {
  const pictureQp = 26 + pic_init_qp_minus26;
  const SliceQPY = pictureQp + reader.se('slice_qp_delta', -6 * (sps.BitDepthY - 8) - pictureQp, 51 - pictureQp);
  if (type === SliceType.SP) reader.flag('sp_for_switch_flag');
  if (type >= SliceType.SP) reader.se('slice_qs_delta', -51, 51);
  return SliceQPY;
}

function readDeblocking(reader: BitReader, { deblocking_filter_control_present_flag: isPresent }: Pps): Deblocking {
  const disable_deblocking_filter_idc = isPresent ? reader.ue('disable_deblocking_filter_idc', 2) : 0;
  const hasOffsets = isPresent && disable_deblocking_filter_idc !== 1;
  return {
    disable_deblocking_filter_idc,
    FilterOffsetA: hasOffsets ? 2 * reader.se('slice_alpha_c0_offset_div2', -6, 6) : 0,
    FilterOffsetB: hasOffsets ? 2 * reader.se('slice_beta_offset_div2', -6, 6) : 0,
  };
}

/** Orders the slices of a picture by their first macroblock, and then by their plane. */
export function startOf({ first_mb_in_slice, colour_plane_id }: SliceHeader): number {
  return 3 * first_mb_in_slice + colour_plane_id;
}

/**
 * 7.4.1.2.4, for a slice and the first of the picture before it. The slices of one picture may name different
 * picture parameter sets, so instead of those ids, the start of the first slice coming again tells pictures apart.
 */
export function startsNewPicture(slice: SliceHeader, first: SliceHeader): boolean {
  return (
    startOf(slice) === startOf(first) ||
    slice.pps.sps !== first.pps.sps ||
    slice.frame_num !== first.frame_num ||
    slice.structure !== first.structure ||
    slice.nal_ref_idc > 0 !== first.nal_ref_idc > 0 ||
    slice.IdrPicFlag !== first.IdrPicFlag ||
    slice.idr_pic_id !== first.idr_pic_id ||
    slice.pic_order_cnt_lsb !== first.pic_order_cnt_lsb ||
    slice.delta_pic_order_cnt_bottom !== first.delta_pic_order_cnt_bottom ||
    slice.delta_pic_order_cnt.some((delta, at) => delta !== first.delta_pic_order_cnt[at])
  );
}
