import { colorSpaceOf, sampleAspectRatio, transferName } from '../../bitstream/video-signal.js';
import type { ChromaFormat, PictureFormat } from '../../picture-format.js';
import type { Sps } from './sps.js';

/** Table 6-1 */
const CHROMA_FORMATS: ChromaFormat[] = ['4:0:0', '4:2:0', '4:2:2', '4:4:4'];

/** The format of a sequence's pictures. `preferredTransfer`, from SEI, overrides the VUI's if we know it. */
export function pictureFormatOf(sps: Sps, preferredTransfer?: number): PictureFormat {
  const { vui } = sps;
  const transfer =
    preferredTransfer !== undefined && transferName(preferredTransfer)
      ? preferredTransfer
      : vui.transfer_characteristics;
  return {
    codedWidth: sps.pic_width_in_luma_samples,
    codedHeight: sps.pic_height_in_luma_samples,
    visibleRect: sps.conformanceWindow,
    chromaFormat: CHROMA_FORMATS[sps.chroma_format_idc],
    bitDepth: sps.BitDepthY,
    chromaBitDepth: sps.BitDepthC,
    colorSpace: colorSpaceOf(vui.colour_primaries, transfer, vui.matrix_coeffs, vui.video_full_range_flag),
    chromaLocation: vui.chroma_sample_loc_type_top_field,
    pixelAspectRatio: sampleAspectRatio(vui.aspect_ratio_idc, vui.sar_width, vui.sar_height),
  };
}
