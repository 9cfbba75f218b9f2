import { codePointsOf, EXTENDED_SAR, UNSPECIFIED } from '../../codecs/video-signal.js';
import { fractionOf, rateAsFraction } from '../../base/fractions.js';
import { picturesPerFrame } from '../settings.js';
import type { EncoderSettings } from '../settings.js';
import type { BitWriter } from './bit-writer.js';

const SQUARE_SAR = 1;
const UNSPECIFIED_VIDEO_FORMAT = 5;

/** E.2.1 */
export function writeVui(writer: BitWriter, settings: EncoderSettings): void {
  writeAspectRatio(writer, settings.pixelAspectRatio);
  writer.flag(false); // overscan_info_present_flag
  writeSignalType(writer, settings);
  const hasChromaLocation = settings.chromaFormat === '4:2:0' && settings.chromaLocation !== 0;
  writer.flag(hasChromaLocation);
  if (hasChromaLocation) {
    writer.ue(settings.chromaLocation); // chroma_sample_loc_type_top_field
    writer.ue(settings.chromaLocation); // chroma_sample_loc_type_bottom_field
  }
  writer.flag(false); // neutral_chroma_indication_flag
  writer.flag(settings.fields !== null); // field_seq_flag
  writer.flag(settings.fields !== null); // frame_field_info_present_flag
  writer.flag(false); // default_display_window_flag

  const [frames, seconds] = rateAsFraction(settings.frameRate);
  writer.flag(true); // vui_timing_info_present_flag
  writer.u(seconds, 32); // vui_num_units_in_tick
  writer.u(frames * picturesPerFrame(settings), 32); // vui_time_scale
  writer.flag(false); // vui_poc_proportional_to_timing_flag
  writer.flag(false); // vui_hrd_parameters_present_flag
  writer.flag(false); // bitstream_restriction_flag
}

function writeAspectRatio(writer: BitWriter, pixelAspectRatio: number): void {
  writer.flag(true); // aspect_ratio_info_present_flag
  writer.u(pixelAspectRatio === 1 ? SQUARE_SAR : EXTENDED_SAR, 8);
  if (pixelAspectRatio === 1) return;
  const sides = fractionOf(pixelAspectRatio);
  const scale = Math.min(1, 0xffff / Math.max(...sides));
  for (const side of sides) writer.u(Math.max(1, Math.round(side * scale)), 16); // sar_width, sar_height
}

function writeSignalType(writer: BitWriter, { colorSpace }: EncoderSettings): void {
  const codePoints = codePointsOf(colorSpace);
  const hasDescription = codePoints.some((code) => code !== UNSPECIFIED);
  writer.flag(hasDescription || colorSpace.fullRange); // video_signal_type_present_flag
  if (!hasDescription && !colorSpace.fullRange) return;
  writer.u(UNSPECIFIED_VIDEO_FORMAT, 3);
  writer.flag(colorSpace.fullRange);
  writer.flag(hasDescription);
  if (hasDescription) writer.bytes(codePoints);
}
