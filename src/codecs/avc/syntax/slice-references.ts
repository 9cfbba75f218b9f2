// The parts of a slice header that reorder the reference lists and mark reference pictures.

import { damaged } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { MAX_REFERENCE_FIELDS } from './pps.js';
import { MAX_DPB_FRAMES } from './profile.js';

/** A short-term picture by the difference of its number from the one before, or a long-term picture. */
export type ListModification = { picNumDifference: number } | { long_term_pic_num: number };

/** memory_management_control_operation (Table 7-9) */
export enum Mmco {
  End,
  DropShortTerm,
  DropLongTerm,
  MakeLongTerm,
  LimitLongTerm,
  DropAll,
  KeepCurrentLongTerm,
}

/** The arguments that an operation does not have are 0. */
export interface MarkingOperation {
  operation: Mmco;
  difference_of_pic_nums_minus1: number;
  long_term_pic_num: number;
  long_term_frame_idx: number;
  max_long_term_frame_idx_plus1: number;
}

export interface RefPicMarking {
  long_term_reference_flag: boolean;
  /** `null` for the sliding window. */
  markingOperations: MarkingOperation[] | null;
}

const END_OF_MODIFICATIONS = 3;
/** Each field can be made long-term and then dropped; the other operations come once. */
const MAX_OPERATIONS = 2 * MAX_REFERENCE_FIELDS + 3;

/** One list's part of 7.3.3.1 */
export function readListModifications(
  reader: BitReader,
  list: number,
  length: number,
  MaxPicNum: number,
): ListModification[] {
  const modifications: ListModification[] = [];
  if (length === 0 || !reader.flag(`ref_pic_list_modification_flag_l${list}`)) return modifications;
  for (;;) {
    const idc = reader.ue('modification_of_pic_nums_idc', END_OF_MODIFICATIONS);
    if (idc === END_OF_MODIFICATIONS) return modifications;
    if (modifications.length === length) throw damaged('a reference list has more modifications than entries');
    modifications.push(
      idc === 2
        ? { long_term_pic_num: reader.ue('long_term_pic_num', MAX_REFERENCE_FIELDS - 1) }
        : { picNumDifference: (idc === 0 ? -1 : 1) * (reader.ue('abs_diff_pic_num_minus1', MaxPicNum - 1) + 1) },
    );
  }
}

/** 7.3.3.3 */
export function readRefPicMarking(reader: BitReader, IdrPicFlag: boolean, MaxPicNum: number): RefPicMarking {
  if (IdrPicFlag) {
    // We show every picture that was decoded, as players do.
    reader.flag('no_output_of_prior_pics_flag');
    return { long_term_reference_flag: reader.flag('long_term_reference_flag'), markingOperations: null };
  }
  const isAdaptive = reader.flag('adaptive_ref_pic_marking_mode_flag');
  return { long_term_reference_flag: false, markingOperations: isAdaptive ? readOperations(reader, MaxPicNum) : null };
}

function readOperations(reader: BitReader, MaxPicNum: number): MarkingOperation[] {
  const operations: MarkingOperation[] = [];
  for (;;) {
    const operation: Mmco = reader.ue('memory_management_control_operation', Mmco.KeepCurrentLongTerm);
    if (operation === Mmco.End) return operations;
    if (operations.length === MAX_OPERATIONS) throw damaged('a slice has too many memory management operations');
    const argument = (name: string, max: number, ...of: Mmco[]): number =>
      of.includes(operation) ? reader.ue(name, max) : 0;
    operations.push({
      operation,
      difference_of_pic_nums_minus1: argument(
        'difference_of_pic_nums_minus1',
        MaxPicNum - 1,
        Mmco.DropShortTerm,
        Mmco.MakeLongTerm,
      ),
      long_term_pic_num: argument('long_term_pic_num', MAX_REFERENCE_FIELDS - 1, Mmco.DropLongTerm),
      long_term_frame_idx: argument(
        'long_term_frame_idx',
        MAX_DPB_FRAMES - 1,
        Mmco.MakeLongTerm,
        Mmco.KeepCurrentLongTerm,
      ),
      max_long_term_frame_idx_plus1: argument('max_long_term_frame_idx_plus1', MAX_DPB_FRAMES, Mmco.LimitLongTerm),
    });
  }
}

/** Whether the picture has memory_management_control_operation 5, after which it counts as the first of a sequence. */
export function dropsAllReferences({ markingOperations }: RefPicMarking): boolean {
  return markingOperations?.some(({ operation }) => operation === Mmco.DropAll) ?? false;
}
