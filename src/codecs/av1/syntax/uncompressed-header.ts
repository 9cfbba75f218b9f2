// 5.9.2

import { ALL_SLOTS } from '../../superblock/coded-frame.js';
import { readFilmGrain } from './film-grain.js';
import { readFilters } from './filters.js';
import { FrameHeader, FrameType, PRIMARY_REF_NONE, SWITCHABLE } from './frame-header.js';
import type { Slot } from './frame-header.js';
import { readReferences, readSkipMode } from './frame-references.js';
import { readFrameSize, readSizeWithRefs } from './frame-size.js';
import { readGlobalMotions } from './global-motion.js';
import type { ObuReader } from './obu-reader.js';
import type { Obu } from './obu.js';
import { readQuantization } from './quantization.js';
import { SELECT } from './sequence-header.js';
import type { SequenceHeader } from './sequence-header.js';
import { readTileInfo } from './tiles.js';

/** Gives frame_to_show_map_idx for a header with show_existing_frame. */
export function readExistingFrame(reader: ObuReader, sequence: SequenceHeader): number | undefined {
  if (sequence.reduced_still_picture_header || !reader.flag('show_existing_frame')) return undefined;
  const slot = reader.u('frame_to_show_map_idx', 3);
  readPresentationTime(reader, sequence);
  if (sequence.idLen) reader.u('display_frame_id', sequence.idLen);
  return slot;
}

/** The rest of any other header. It empties those of `slots` that turn out to hold the wrong frame. */
export function readFrameHeader(reader: ObuReader, sequence: SequenceHeader, obu: Obu, slots: Slot[]): FrameHeader {
  const header = new FrameHeader(sequence);
  const isReduced = sequence.reduced_still_picture_header;
  if (!isReduced) readFrameType(reader, header);
  const { FrameIsIntra, error_resilient_mode } = header;
  const chosen = (forced: number, name: string): boolean => (forced === SELECT ? reader.flag(name) : forced === 1);
  header.disable_cdf_update = reader.flag('disable_cdf_update');
  header.allow_screen_content_tools = chosen(sequence.seq_force_screen_content_tools, 'allow_screen_content_tools');
  header.force_integer_mv =
    (header.allow_screen_content_tools && chosen(sequence.seq_force_integer_mv, 'force_integer_mv')) || FrameIsIntra;
  if (sequence.idLen) header.current_frame_id = reader.u('current_frame_id', sequence.idLen);
  const isSizeOverridden =
    header.frame_type === FrameType.SWITCH_FRAME || (!isReduced && reader.flag('frame_size_override_flag'));
  if (sequence.OrderHintBits) header.OrderHint = reader.u('order_hint', sequence.OrderHintBits);
  if (!FrameIsIntra && !error_resilient_mode) header.primary_ref_frame = reader.u('primary_ref_frame', 3);
  if (sequence.decoder_model_info_present_flag) readRemovalTimes(reader, sequence, obu);
  if (!refreshesAll(header)) header.refresh_frame_flags = reader.u('refresh_frame_flags', 8);
  if ((!FrameIsIntra || header.refresh_frame_flags !== ALL_SLOTS) && error_resilient_mode && sequence.OrderHintBits) {
    for (const [index, slot] of slots.entries()) {
      const orderHint = reader.u('ref_order_hint', sequence.OrderHintBits);
      if (orderHint !== slot.orderHint) slots[index] = { orderHint, header: undefined };
    }
  }
  if (FrameIsIntra) {
    readFrameSize(reader, header, isSizeOverridden);
    header.allow_intrabc =
      header.allow_screen_content_tools && header.UpscaledWidth === header.FrameWidth && reader.flag('allow_intrabc');
  } else {
    readReferences(reader, header, slots);
    if (isSizeOverridden && !error_resilient_mode) readSizeWithRefs(reader, header, slots);
    else readFrameSize(reader, header, isSizeOverridden);
    readMotionTools(reader, header);
  }
  header.disable_frame_end_update_cdf =
    isReduced || header.disable_cdf_update || reader.flag('disable_frame_end_update_cdf');
  readCodingParams(reader, header, slots);
  return header;
}

function refreshesAll({ frame_type, show_frame }: FrameHeader): boolean {
  return frame_type === FrameType.SWITCH_FRAME || (frame_type === FrameType.KEY_FRAME && show_frame);
}

function readFrameType(reader: ObuReader, header: FrameHeader): void {
  const frame_type = (header.frame_type = reader.u('frame_type', 2));
  header.FrameIsIntra = frame_type === FrameType.KEY_FRAME || frame_type === FrameType.INTRA_ONLY_FRAME;
  header.show_frame = reader.flag('show_frame');
  if (header.show_frame) readPresentationTime(reader, header.sequence);
  header.showable_frame = header.show_frame ? frame_type !== FrameType.KEY_FRAME : reader.flag('showable_frame');
  header.error_resilient_mode = refreshesAll(header) || reader.flag('error_resilient_mode');
}

function readPresentationTime(reader: ObuReader, { framePresentationTimeLength }: SequenceHeader): void {
  if (framePresentationTimeLength) reader.u('frame_presentation_time', framePresentationTimeLength);
}

function readRemovalTimes(reader: ObuReader, sequence: SequenceHeader, obu: Obu): void {
  if (!reader.flag('buffer_removal_time_present_flag')) return;
  for (const { decoder_model_present_for_this_op, operating_point_idc } of sequence.operatingPoints) {
    if (decoder_model_present_for_this_op && isInOperatingPoint(obu, operating_point_idc))
      reader.u('buffer_removal_time', sequence.bufferRemovalTimeLength);
  }
}

export function isInOperatingPoint({ temporal_id, spatial_id }: Obu, idc: number): boolean {
  return idc === 0 || ((idc >> temporal_id) & (idc >> (spatial_id + 8)) & 1) === 1;
}

function readMotionTools(reader: ObuReader, header: FrameHeader): void {
  header.allow_high_precision_mv = !header.force_integer_mv && reader.flag('allow_high_precision_mv');
  header.interpolation_filter = reader.flag('is_filter_switchable') ? SWITCHABLE : reader.u('interpolation_filter', 2);
  header.is_motion_mode_switchable = reader.flag('is_motion_mode_switchable');
  header.use_ref_frame_mvs =
    !header.error_resilient_mode && header.sequence.enable_ref_frame_mvs && reader.flag('use_ref_frame_mvs');
}

/** From tile_info on. */
function readCodingParams(reader: ObuReader, header: FrameHeader, slots: Slot[]): void {
  const { sequence, FrameIsIntra, primary_ref_frame } = header;
  const primary =
    primary_ref_frame === PRIMARY_REF_NONE ? undefined : slots[header.ref_frame_idx[primary_ref_frame]].header;
  readTileInfo(reader, header);
  readQuantization(reader, header, primary);
  readFilters(reader, header, primary);
  header.tx_mode_select = !header.CodedLossless && reader.flag('tx_mode_select');
  header.reference_select = !FrameIsIntra && reader.flag('reference_select');
  readSkipMode(reader, header);
  header.allow_warped_motion =
    !FrameIsIntra &&
    !header.error_resilient_mode &&
    sequence.enable_warped_motion &&
    reader.flag('allow_warped_motion');
  header.reduced_tx_set = reader.flag('reduced_tx_set');
  if (!FrameIsIntra) readGlobalMotions(reader, header, primary);
  if (!sequence.film_grain_params_present || !(header.show_frame || header.showable_frame)) return;
  const mayLoad = header.frame_type === FrameType.INTER_FRAME;
  header.filmGrain = readFilmGrain(reader, sequence, mayLoad ? (slot) => slots[slot].header?.filmGrain : undefined);
}
