// 5.9.5 to 5.9.9

import { checkPictureSize } from '../../../picture/picture-limits.js';
import { SUPERRES_NUM } from './frame-header.js';
import type { FrameHeader, Slot } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

/** frame_size and render_size */
export function readFrameSize(reader: ObuReader, header: FrameHeader, isOverridden: boolean): void {
  const { frameWidthBits, frameHeightBits, maxFrameWidth, maxFrameHeight } = header.sequence;
  // SVT-AV1 passes the sequence's maximum with super-resolution, and players take that.
  const side = (name: string, bits: number, max: number): number => (isOverridden ? reader.u(name, bits) + 1 : max);
  header.UpscaledWidth = side('frame_width_minus_1', frameWidthBits, maxFrameWidth);
  header.FrameHeight = side('frame_height_minus_1', frameHeightBits, maxFrameHeight);
  readSuperres(reader, header);
  const isDifferent = reader.flag('render_and_frame_size_different');
  header.RenderWidth = isDifferent ? reader.u('render_width_minus_1', 16) + 1 : header.UpscaledWidth;
  header.RenderHeight = isDifferent ? reader.u('render_height_minus_1', 16) + 1 : header.FrameHeight;
}

/** frame_size_with_refs. For a frame that is missing, the sequence's size is the best guess. */
export function readSizeWithRefs(reader: ObuReader, header: FrameHeader, slots: Slot[]): void {
  const slot = header.ref_frame_idx.find(() => reader.flag('found_ref'));
  if (slot === undefined) return readFrameSize(reader, header, true);
  const reference = slots[slot].header;
  header.UpscaledWidth = reference?.UpscaledWidth ?? header.sequence.maxFrameWidth;
  header.FrameHeight = reference?.FrameHeight ?? header.sequence.maxFrameHeight;
  header.RenderWidth = reference?.RenderWidth ?? header.UpscaledWidth;
  header.RenderHeight = reference?.RenderHeight ?? header.FrameHeight;
  readSuperres(reader, header);
}

/** superres_params and compute_image_size */
function readSuperres(reader: ObuReader, header: FrameHeader): void {
  const { UpscaledWidth, FrameHeight } = header;
  checkPictureSize(UpscaledWidth, FrameHeight);
  if (header.sequence.enable_superres && reader.flag('use_superres'))
    header.SuperresDenom = reader.u('coded_denom', 3) + SUPERRES_NUM + 1;
  const scaled = Math.floor((UpscaledWidth * SUPERRES_NUM + (header.SuperresDenom >> 1)) / header.SuperresDenom);
  // No frame is narrowed below 16 samples (Annex A), and decoders agree on what becomes of one that would be.
  header.FrameWidth = Math.max(scaled, Math.min(16, UpscaledWidth));
  header.MiCols = 2 * ((header.FrameWidth + 7) >> 3);
  header.MiRows = 2 * ((FrameHeight + 7) >> 3);
}
