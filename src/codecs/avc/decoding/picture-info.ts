import type { PictureLayout } from '../../../blocks/block-tables.js';
import { CHROMA_FORMATS } from '../../video-signal.js';
import { containerCrop } from '../container-crop.js';
import { chromaShifts } from '../../../picture/picture-format.js';
import type { PictureInfo } from '../../../picture/picture.js';
import type { PictureFacts } from '../../../engine/picture-pipeline.js';
import type { PictureFormat } from '../../../picture/picture-format.js';
import type { VideoConfig } from '../../samples.js';
import type { CodedPicture } from './access-units.js';
import { avcUnits } from '../explanations/units.js';
import { PicStruct } from '../syntax/sei.js';
import { isIntra, SliceType, Structure } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { MB_SIZE } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';
import { pictureFormatOf } from '../syntax/sps-format.js';

/** Describes a frame by its only picture, or by its first field. */
export function factsOf(coded: CodedPicture, containerSize: VideoConfig['containerSize']): PictureFacts {
  return {
    format: shownFormatOf(coded, containerSize),
    poc: coded.poc,
    countsFromEntry: coded.countsFromEntry,
    type: pictureTypeOf(coded.slices),
    firstField: firstFieldOf(coded),
  };
}

export function shownFormatOf({ sps, sei }: CodedPicture, containerSize: VideoConfig['containerSize']): PictureFormat {
  const format = pictureFormatOf(sps, sei.preferred_transfer_characteristics);
  format.visibleRect = containerCrop(format, containerSize);
  return format;
}

export function pictureLayoutOf({ ChromaArrayType, frame_mbs_only_flag, BitDepthY }: Sps): PictureLayout {
  return {
    unitSize: MB_SIZE,
    macroblocks: true,
    interlaced: !frame_mbs_only_flag,
    tileColumns: [],
    tileRows: [],
    wavefronts: false,
    chromaShift: ChromaArrayType === 0 ? null : chromaShifts(CHROMA_FORMATS[ChromaArrayType]),
    lumaTaps: 6,
    chromaTaps: ChromaArrayType === 3 ? 6 : 2,
    ...avcUnits(BitDepthY),
  };
}

/** The most general type among the slices. */
function pictureTypeOf(slices: SliceHeader[]): PictureInfo['type'] {
  if (slices.some(({ slice_type }) => slice_type === SliceType.B)) return 'B';
  return slices.every(({ slice_type }) => isIntra(slice_type)) ? 'I' : 'P';
}

/** That of the first field, unless the second is B: a key frame's second field may be predicted from its first. */
export function frameTypeOf(fields: CodedPicture[]): PictureInfo['type'] {
  const types = fields.map(({ slices }) => pictureTypeOf(slices));
  return types.includes('B') ? 'B' : types[0];
}

/** A frame counts as interlaced if its coding treats the fields apart, unless its timing says that it is progressive. */
function firstFieldOf({
  structure,
  sps,
  fieldPocs: [top, bottom],
  sei: { pic_struct },
}: CodedPicture): PictureInfo['firstField'] {
  if (structure !== Structure.Frame) return structure === Structure.Top ? 'top' : 'bottom';
  if (sps.frame_mbs_only_flag || !(sps.mb_adaptive_frame_field_flag || top !== bottom)) return undefined;
  if (pic_struct === undefined) return top <= bottom ? 'top' : 'bottom';
  return pic_struct === PicStruct.TopBottom ? 'top' : pic_struct === PicStruct.BottomTop ? 'bottom' : undefined;
}
