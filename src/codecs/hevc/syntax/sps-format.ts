import { appearanceOf, CHROMA_FORMATS } from '../../video-signal.js';
import type { PictureFormat } from '../../../picture/picture-format.js';
import type { Sps } from './sps.js';

/** The format of a sequence's pictures. `preferredTransfer`, from SEI, overrides the VUI's if we know it. */
export function pictureFormatOf(sps: Sps, preferredTransfer?: number): PictureFormat {
  return {
    codedWidth: sps.pic_width_in_luma_samples,
    codedHeight: sps.pic_height_in_luma_samples,
    visibleRect: sps.conformanceWindow,
    chromaFormat: CHROMA_FORMATS[sps.chroma_format_idc],
    bitDepth: sps.BitDepthY,
    chromaBitDepth: sps.BitDepthC,
    ...appearanceOf(sps.vui, preferredTransfer),
  };
}
