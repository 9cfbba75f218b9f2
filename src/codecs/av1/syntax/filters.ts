// The parameters of the three filters in the loop.

import { RestorationType } from '../../../core/av1/structures.js';
import type { FrameHeader } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

/** By lr_type. */
export const RESTORATION_TYPES = [
  RestorationType.None,
  RestorationType.Switchable,
  RestorationType.Wiener,
  RestorationType.SelfGuided,
];

export function readFilters(reader: ObuReader, header: FrameHeader, primary: FrameHeader | undefined): void {
  if (header.allow_intrabc) return;
  const { CodedLossless, sequence } = header;
  if (!CodedLossless) readLoopFilter(reader, header, primary ?? header);
  if (!CodedLossless && sequence.enable_cdef) readCdef(reader, header);
  const AllLossless = CodedLossless && header.FrameWidth === header.UpscaledWidth;
  if (!AllLossless && sequence.enable_restoration) readRestoration(reader, header);
}

/** 5.9.11 */
function readLoopFilter(reader: ObuReader, header: FrameHeader, previous: FrameHeader): void {
  const levels = header.loop_filter_level;
  for (let index = 0; index < 4; index++) {
    if (index < 2 || (header.sequence.NumPlanes > 1 && levels[0] + levels[1] > 0))
      levels[index] = reader.u('loop_filter_level', 6);
  }
  header.loop_filter_sharpness = reader.u('loop_filter_sharpness', 3);
  header.loop_filter_delta_enabled = reader.flag('loop_filter_delta_enabled');
  const isUpdated = header.loop_filter_delta_enabled && reader.flag('loop_filter_delta_update');
  const updated = (deltas: readonly number[], flag: string, name: string): readonly number[] =>
    isUpdated ? deltas.map((delta) => (reader.flag(flag) ? reader.su(name, 7) : delta)) : deltas;
  const { loop_filter_ref_deltas, loop_filter_mode_deltas } = previous;
  header.loop_filter_ref_deltas = updated(loop_filter_ref_deltas, 'update_ref_delta', 'loop_filter_ref_deltas');
  header.loop_filter_mode_deltas = updated(loop_filter_mode_deltas, 'update_mode_delta', 'loop_filter_mode_deltas');
}

/** 5.9.19 */
function readCdef(reader: ObuReader, header: FrameHeader): void {
  const strengths = (primaryName: string, secondaryName: string): number[] => {
    const [primary, secondary] = [reader.u(primaryName, 4), reader.u(secondaryName, 2)];
    return [primary, secondary === 3 ? 4 : secondary];
  };
  header.usesCdef = true;
  header.CdefDamping = reader.u('cdef_damping_minus_3', 2) + 3;
  header.cdef_bits = reader.u('cdef_bits', 2);
  for (let index = 0; index < 1 << header.cdef_bits; index++) {
    header.cdefPresets.push(
      ...strengths('cdef_y_pri_strength', 'cdef_y_sec_strength'),
      ...(header.sequence.NumPlanes > 1 ? strengths('cdef_uv_pri_strength', 'cdef_uv_sec_strength') : [0, 0]),
    );
  }
}

/** 5.9.20 */
function readRestoration(reader: ObuReader, header: FrameHeader): void {
  const { NumPlanes, use_128x128_superblock, subsampling_y } = header.sequence;
  const types = header.FrameRestorationType;
  for (let plane = 0; plane < NumPlanes; plane++) types[plane] = RESTORATION_TYPES[reader.u('lr_type', 2)];
  const lastPlane = types.findLastIndex((type) => type !== RestorationType.None);
  if (lastPlane < 0) return;
  let shift = reader.u('lr_unit_shift', 1);
  if (use_128x128_superblock) shift++;
  else if (shift) shift += reader.u('lr_unit_extra_shift', 1);
  const lr_uv_shift = subsampling_y && lastPlane > 0 ? reader.u('lr_uv_shift', 1) : 0;
  header.log2RestorationSizes = [6 + shift, 6 + shift - lr_uv_shift, 6 + shift - lr_uv_shift];
}
