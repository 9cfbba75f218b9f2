// The parts of the slice segment header (7.3.6.1) that say which pictures a slice refers to.

import { damaged, inRange, repeat, UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { hasSliceFlag } from './extension.js';
import type { Pps } from './pps.js';
import { readPredWeightTable } from './pred-weight-table.js';
import type { PredWeightTable } from './pred-weight-table.js';
import { MAX_REFERENCES, readShortTermRps } from './short-term-rps.js';
import type { ShortTermRps } from './short-term-rps.js';
import type { Sps } from './sps.js';

export interface LongTermRef {
  PocLsbLt: number;
  UsedByCurrPicLt: boolean;
  delta_poc_msb_present_flag: boolean;
  /** Accumulated as in 7.4.7.1. */
  DeltaPocMsbCycleLt: number;
}

/** At most 15 pictures in all. */
export interface ReferencePictureSet {
  shortTermRps: ShortTermRps;
  longTermRefs: LongTermRef[];
  /** At least 1 in P and B slices. */
  NumPicTotalCurr: number;
  slice_temporal_mvp_enabled_flag: boolean;
}

export interface InterPrediction {
  /** num_ref_idx_lX_active_minus1 + 1, at most 15; 0 for a list that the slice type does not have. */
  numRefIdxActive: [number, number];
  /** list_entry_lX, each below NumPicTotalCurr; `null` for a list that is not modified. */
  list_entry: [number[] | null, number[] | null];
  mvd_l1_zero_flag: boolean;
  cabac_init_flag: boolean;
  collocated_from_l0_flag: boolean;
  collocated_ref_idx: number;
  /** `null` where prediction is not explicitly weighted. */
  pred_weight_table: PredWeightTable | null;
  MaxNumMergeCand: number;
  /** Of the experimental extension. */
  slice_mv_implicit_flag: boolean;
}

export const NO_REFERENCES: ReferencePictureSet = {
  shortTermRps: { S0: [], S1: [] },
  longTermRefs: [],
  NumPicTotalCurr: 0,
  slice_temporal_mvp_enabled_flag: false,
};

export const NO_INTER_PREDICTION: InterPrediction = {
  numRefIdxActive: [0, 0],
  list_entry: [null, null],
  mvd_l1_zero_flag: false,
  cabac_init_flag: false,
  collocated_from_l0_flag: true,
  collocated_ref_idx: 0,
  pred_weight_table: null,
  MaxNumMergeCand: 5,
  slice_mv_implicit_flag: false,
};

export function readReferencePictureSet(reader: BitReader, sps: Sps): ReferencePictureSet {
  const sets = sps.st_ref_pic_sets;
  const shortTermRps = reader.flag('short_term_ref_pic_set_sps_flag')
    ? sets[reader.index('short_term_ref_pic_set_idx', sets.length)]
    : readShortTermRps(reader, sets, true);
  const shortTermRefs = [...shortTermRps.S0, ...shortTermRps.S1];
  const longTermRefs = sps.long_term_ref_pics_present_flag
    ? readLongTermRefs(reader, sps, MAX_REFERENCES - shortTermRefs.length)
    : [];
  return {
    shortTermRps,
    longTermRefs,
    NumPicTotalCurr:
      shortTermRefs.filter((ref) => ref.usedByCurrPic).length +
      longTermRefs.filter((ref) => ref.UsedByCurrPicLt).length,
    slice_temporal_mvp_enabled_flag:
      sps.sps_temporal_mvp_enabled_flag && reader.flag('slice_temporal_mvp_enabled_flag'),
  };
}

function readLongTermRefs(reader: BitReader, sps: Sps, room: number): LongTermRef[] {
  const candidates = sps.lt_ref_pics;
  const num_long_term_sps =
    candidates.length > 0 ? reader.ue('num_long_term_sps', Math.min(candidates.length, room)) : 0;
  const num_long_term_pics = reader.ue('num_long_term_pics', room - num_long_term_sps);
  let DeltaPocMsbCycleLt = 0;
  return repeat(num_long_term_sps + num_long_term_pics, (i) => {
    const fromSps = i < num_long_term_sps ? candidates[reader.index('lt_idx_sps', candidates.length)] : undefined;
    const PocLsbLt = fromSps?.lt_ref_pic_poc_lsb_sps ?? reader.u('poc_lsb_lt', sps.log2MaxPicOrderCntLsb);
    const UsedByCurrPicLt = fromSps?.used_by_curr_pic_lt_sps_flag ?? reader.flag('used_by_curr_pic_lt_flag');
    const delta_poc_msb_present_flag = reader.flag('delta_poc_msb_present_flag');
    if (i === num_long_term_sps) DeltaPocMsbCycleLt = 0;
    if (delta_poc_msb_present_flag) DeltaPocMsbCycleLt += reader.ue('delta_poc_msb_cycle_lt', UE_MAX);
    inRange('DeltaPocMsbCycleLt', DeltaPocMsbCycleLt, 0, 2 ** (32 - sps.log2MaxPicOrderCntLsb));
    return { PocLsbLt, UsedByCurrPicLt, delta_poc_msb_present_flag, DeltaPocMsbCycleLt };
  });
}

export function readInterPrediction(
  reader: BitReader,
  pps: Pps,
  isB: boolean,
  { NumPicTotalCurr, slice_temporal_mvp_enabled_flag }: ReferencePictureSet,
): InterPrediction {
  if (NumPicTotalCurr === 0) throw damaged('a predicted slice has no reference pictures');
  const overridden = reader.flag('num_ref_idx_active_override_flag');
  const activeCount = (list: number, defaultMinus1: number): number =>
    (overridden ? reader.ue(`num_ref_idx_l${list}_active_minus1`, MAX_REFERENCES - 1) : defaultMinus1) + 1;
  const numRefIdxActive: [number, number] = [
    activeCount(0, pps.num_ref_idx_l0_default_active_minus1),
    isB ? activeCount(1, pps.num_ref_idx_l1_default_active_minus1) : 0,
  ];

  // 7.3.6.2
  const isModifiable = pps.lists_modification_present_flag && NumPicTotalCurr > 1;
  const listEntries = (list: number): number[] | null =>
    isModifiable && reader.flag(`ref_pic_list_modification_flag_l${list}`)
      ? repeat(numRefIdxActive[list], () => reader.index(`list_entry_l${list}`, NumPicTotalCurr))
      : null;
  const list_entry: InterPrediction['list_entry'] = [listEntries(0), isB ? listEntries(1) : null];

  const mvd_l1_zero_flag = isB && reader.flag('mvd_l1_zero_flag');
  const cabac_init_flag = pps.cabac_init_present_flag && reader.flag('cabac_init_flag');
  const collocated_from_l0_flag = !(slice_temporal_mvp_enabled_flag && isB) || reader.flag('collocated_from_l0_flag');
  const lastCollocated = slice_temporal_mvp_enabled_flag ? numRefIdxActive[collocated_from_l0_flag ? 0 : 1] - 1 : 0;
  const isWeighted = isB ? pps.weighted_bipred_flag : pps.weighted_pred_flag;
  return {
    numRefIdxActive,
    list_entry,
    mvd_l1_zero_flag,
    cabac_init_flag,
    collocated_from_l0_flag,
    collocated_ref_idx: lastCollocated > 0 ? reader.ue('collocated_ref_idx', lastCollocated) : 0,
    pred_weight_table: isWeighted ? readPredWeightTable(reader, pps.sps, numRefIdxActive) : null,
    MaxNumMergeCand: 5 - reader.ue('five_minus_max_num_merge_cand', 4),
    slice_mv_implicit_flag: hasSliceFlag(pps.sps) && reader.flag('slice_mv_implicit_flag'),
  };
}
