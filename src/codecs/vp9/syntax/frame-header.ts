// 6.2: the uncompressed header.

import { InterpolationFilter } from '../../../core/vp9/symbols.js';
import { BitReader, damaged, inRange, repeat } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { parseLoopFilter, parseQuantization, parseSegmentation } from './frame-tools.js';
import type { LoopFilter, Quantization, Segmentation } from './frame-tools.js';

export const NUM_REF_FRAMES = 8;
export const CS_RGB = 7;
const CS_BT_601 = 1;
const SYNC_CODE = 0x498342;
const { Regular, Smooth, Sharp, Bilinear, Switchable } = InterpolationFilter;
const LITERAL_TO_FILTER = [Smooth, Regular, Sharp, Bilinear];

export interface ColorConfig {
  BitDepth: number;
  color_space: number;
  /** Full range. */
  color_range: boolean;
  subsampling_x: number;
  subsampling_y: number;
}

interface FrameSize {
  FrameWidth: number;
  FrameHeight: number;
}

/** A header that only shows what a slot holds. */
export interface ExistingFrameHeader {
  show_existing_frame: true;
  frame_to_show_map_idx: number;
}

/** What depends on the type of the frame. */
interface FrameSetup {
  color: ColorConfig;
  refresh_frame_flags: number;
  /** Of LAST, GOLDEN and ALTREF. Empty in an intra frame. */
  references: { ref_frame_idx: number; ref_frame_sign_bias: boolean }[];
  size: FrameSize;
  renderWidth: number;
  renderHeight: number;
  allow_high_precision_mv: boolean;
  interpolation_filter: InterpolationFilter;
}

export interface FrameHeader extends FrameSetup {
  show_existing_frame: false;
  Profile: number;
  isKey: boolean;
  intra_only: boolean;
  FrameIsIntra: boolean;
  show_frame: boolean;
  error_resilient_mode: boolean;
  reset_frame_context: number;
  refresh_frame_context: boolean;
  frame_parallel_decoding_mode: boolean;
  /** As coded. An intra or error resilient frame then uses context 0. */
  frame_context_idx: number;
  MiCols: number;
  MiRows: number;
  loopFilter: LoopFilter;
  quantization: Quantization;
  segmentation: Segmentation;
  tile_cols_log2: number;
  tile_rows_log2: number;
  /** Where the compressed header starts, and its size. */
  uncompressedBytes: number;
  header_size_in_bytes: number;
}

export function frameTypeOf({ isKey, intra_only }: FrameHeader): string {
  return isKey ? 'key' : intra_only ? 'intra-only' : 'inter';
}

/** Parses the headers of a stream in order. One that throws leaves no mark on the later ones. */
export class FrameHeaderParser {
  /** The header of the frame that each slot holds. */
  readonly slots = Array.from<FrameHeader | undefined>({ length: NUM_REF_FRAMES });
  #last: FrameHeader | undefined;

  /** A parser in the same state, which goes its own way. */
  fork(): FrameHeaderParser {
    const fork = new FrameHeaderParser();
    fork.slots.splice(0, NUM_REF_FRAMES, ...this.slots);
    fork.#last = this.#last;
    return fork;
  }

  parse(frame: Uint8Array, trace?: SyntaxTrace): FrameHeader | ExistingFrameHeader {
    const bits = new BitReader(frame, trace);
    inRange('frame_marker', bits.u('frame_marker', 2), 2, 2);
    const Profile = bits.u('profile_low_bit', 1) + 2 * bits.u('profile_high_bit', 1);
    if (Profile === 3) bits.u('reserved_zero', 1, 0);
    if (bits.flag('show_existing_frame'))
      return { show_existing_frame: true, frame_to_show_map_idx: bits.u('frame_to_show_map_idx', 3) };

    const header = this.#parseNewFrame(bits, Profile);
    for (let slot = 0; slot < NUM_REF_FRAMES; slot++)
      if ((header.refresh_frame_flags >> slot) & 1) this.slots[slot] = header;
    this.#last = header;
    return header;
  }

  #parseNewFrame(bits: BitReader, Profile: number): FrameHeader {
    const isKey = !bits.flag('frame_type');
    const show_frame = bits.flag('show_frame');
    const error_resilient_mode = bits.flag('error_resilient_mode');
    const intra_only = !isKey && !show_frame && bits.flag('intra_only');
    const FrameIsIntra = isKey || intra_only;
    const reset_frame_context = isKey || error_resilient_mode ? 0 : bits.u('reset_frame_context', 2);
    const setup = FrameIsIntra ? parseIntraSetup(bits, Profile, isKey) : this.#parseInterSetup(bits);
    const refresh_frame_context = !error_resilient_mode && bits.flag('refresh_frame_context');
    const frame_parallel_decoding_mode = error_resilient_mode || bits.flag('frame_parallel_decoding_mode');
    const frame_context_idx = bits.u('frame_context_idx', 2);

    // setup_past_independence
    const past = FrameIsIntra || error_resilient_mode ? undefined : this.#last;
    const loopFilter = parseLoopFilter(bits, past?.loopFilter);
    const quantization = parseQuantization(bits);
    const segmentation = parseSegmentation(bits, past?.segmentation);
    const MiCols = (setup.size.FrameWidth + 7) >> 3;
    const tile_cols_log2 = parseTileColumns(bits, (MiCols + 7) >> 3);
    const tile_rows_log2 = bits.flag('tile_rows_log2') ? 1 + bits.u('increment_tile_rows_log2', 1) : 0;
    const header_size_in_bytes = inRange('header_size_in_bytes', bits.u('header_size_in_bytes', 16), 1, 0xffff);
    return {
      show_existing_frame: false,
      Profile,
      isKey,
      intra_only,
      FrameIsIntra,
      show_frame,
      error_resilient_mode,
      reset_frame_context,
      refresh_frame_context,
      frame_parallel_decoding_mode,
      frame_context_idx,
      MiCols,
      MiRows: (setup.size.FrameHeight + 7) >> 3,
      loopFilter,
      quantization,
      segmentation,
      tile_cols_log2,
      tile_rows_log2,
      uncompressedBytes: (bits.position + 7) >> 3,
      header_size_in_bytes,
      ...setup,
    };
  }

  #parseInterSetup(bits: BitReader): FrameSetup {
    if (!this.#last) throw damaged('a frame is predicted, but no key frame came before it');
    const refresh_frame_flags = bits.u('refresh_frame_flags', 8);
    const references = repeat(3, () => ({
      ref_frame_idx: bits.u('ref_frame_idx', 3),
      ref_frame_sign_bias: bits.flag('ref_frame_sign_bias'),
    }));
    const found = references.find(() => bits.flag('found_ref'));
    // The size of the frame before is the best guess at that of a lost one.
    const size = found ? (this.slots[found.ref_frame_idx] ?? this.#last).size : parseFrameSize(bits);
    const [renderWidth, renderHeight] = parseRenderSize(bits, size);
    return {
      color: this.#last.color,
      refresh_frame_flags,
      references,
      size,
      renderWidth,
      renderHeight,
      allow_high_precision_mv: bits.flag('allow_high_precision_mv'),
      interpolation_filter: bits.flag('is_filter_switchable')
        ? Switchable
        : LITERAL_TO_FILTER[bits.u('raw_interpolation_filter', 2)],
    };
  }
}

function parseIntraSetup(bits: BitReader, Profile: number, isKey: boolean): FrameSetup {
  if (bits.u('frame_sync_code', 24) !== SYNC_CODE) throw damaged('frame_sync_code is wrong');
  const color =
    isKey || Profile > 0
      ? parseColorConfig(bits, Profile)
      : { BitDepth: 8, color_space: CS_BT_601, color_range: false, subsampling_x: 1, subsampling_y: 1 };
  const refresh_frame_flags = isKey ? 0xff : bits.u('refresh_frame_flags', 8);
  const size = parseFrameSize(bits);
  const [renderWidth, renderHeight] = parseRenderSize(bits, size);
  return {
    color,
    refresh_frame_flags,
    references: [],
    size,
    renderWidth,
    renderHeight,
    allow_high_precision_mv: false,
    interpolation_filter: Regular,
  };
}

/** 6.2.2 */
function parseColorConfig(bits: BitReader, Profile: number): ColorConfig {
  const BitDepth = Profile < 2 ? 8 : 10 + 2 * bits.u('ten_or_twelve_bit', 1);
  const color_space = bits.u('color_space', 3);
  const isRgb = color_space === CS_RGB;
  const color_range = isRgb || bits.flag('color_range');
  if (Profile % 2 === 0) {
    if (isRgb) throw damaged(`profile ${Profile} has no RGB`);
    return { BitDepth, color_space, color_range, subsampling_x: 1, subsampling_y: 1 };
  }
  const subsampling_x = isRgb ? 0 : bits.u('subsampling_x', 1);
  const subsampling_y = isRgb ? 0 : bits.u('subsampling_y', 1);
  bits.u('reserved_zero', 1, 0);
  return { BitDepth, color_space, color_range, subsampling_x, subsampling_y };
}

function parseFrameSize(bits: BitReader): FrameSize {
  return { FrameWidth: bits.u('frame_width_minus_1', 16) + 1, FrameHeight: bits.u('frame_height_minus_1', 16) + 1 };
}

function parseRenderSize(bits: BitReader, { FrameWidth, FrameHeight }: FrameSize): [number, number] {
  if (!bits.flag('render_and_frame_size_different')) return [FrameWidth, FrameHeight];
  return [bits.u('render_width_minus_1', 16) + 1, bits.u('render_height_minus_1', 16) + 1];
}

/** 6.2.13. A tile is from 4 to 64 superblocks wide. */
function parseTileColumns(bits: BitReader, Sb64Cols: number): number {
  let log2 = 0;
  while (64 << log2 < Sb64Cols) log2++;
  while (Sb64Cols >> (log2 + 1) >= 4 && bits.flag('increment_tile_cols_log2')) log2++;
  return log2;
}
