import type { BlockTables } from '../blocks/block-tables.js';
import type { Plane, Rect } from '../picture/picture-format.js';
import type { PictureInfo, PictureTrace } from '../picture/picture.js';

/** A picture from one of our decoders. */
export interface PlanarPicture {
  info: Pick<PictureInfo, 'format' | 'field' | 'firstField'>;
  planes: Plane[];
  /** Without these no layer is drawn. */
  blocks?: BlockTables | undefined;
  /** Without this only the last stage of decoding can be shown. */
  trace?: Pick<PictureTrace, 'prediction' | 'unfiltered'> | undefined;
}

/** What the renderer shows: a picture from our decoders or from the browser's. */
export type Drawable = PlanarPicture | VideoFrame;

/** What it takes to place a picture. */
export interface PictureShape {
  /** The part of the coded picture that shows, in luma samples. */
  visibleRect: Rect;
  /** The width of a sample over its height. */
  pixelAspectRatio: number;
  /** A field holds every other row of a frame, so it shows twice as high. */
  isField: boolean;
}

export function isPlanar(picture: Drawable): picture is PlanarPicture {
  return 'planes' in picture;
}

export function shapeOf(picture: Drawable): PictureShape {
  if (isPlanar(picture)) {
    const { format, field } = picture.info;
    return { visibleRect: format.visibleRect, pixelAspectRatio: format.pixelAspectRatio, isField: field !== null };
  }
  if (!picture.visibleRect) throw new DOMException('The frame is closed.', 'InvalidStateError');
  const { x, y, width, height } = picture.visibleRect;
  return {
    visibleRect: { x, y, width, height },
    pixelAspectRatio: (picture.displayWidth * height) / (picture.displayHeight * width),
    isField: false,
  };
}
