import { appearanceOf, CHROMA_FORMATS } from '../../video-signal.js';
import type { PictureFormat } from '../../../picture/picture-format.js';
import { MB_SIZE } from './sps.js';
import type { Sps } from './sps.js';

/** The format of a sequence's frames. `preferredTransfer`, from SEI, overrides the VUI's if we know it. */
export function pictureFormatOf(sps: Sps, preferredTransfer?: number): PictureFormat {
  return {
    codedWidth: sps.PicWidthInMbs * MB_SIZE,
    codedHeight: sps.FrameHeightInMbs * MB_SIZE,
    visibleRect: sps.croppingRectangle,
    chromaFormat: CHROMA_FORMATS[sps.chroma_format_idc],
    bitDepth: sps.BitDepthY,
    chromaBitDepth: sps.BitDepthC,
    ...appearanceOf(sps.vui, preferredTransfer),
  };
}

/** Whether pictures of the two sets can refer to each other. */
export function haveSameFrames(a: Sps, b: Sps): boolean {
  return (
    a.PicWidthInMbs === b.PicWidthInMbs &&
    a.FrameHeightInMbs === b.FrameHeightInMbs &&
    a.frame_mbs_only_flag === b.frame_mbs_only_flag &&
    a.mb_adaptive_frame_field_flag === b.mb_adaptive_frame_field_flag &&
    a.direct_8x8_inference_flag === b.direct_8x8_inference_flag &&
    a.chroma_format_idc === b.chroma_format_idc &&
    a.ChromaArrayType === b.ChromaArrayType &&
    a.BitDepthY === b.BitDepthY &&
    a.BitDepthC === b.BitDepthC
  );
}
