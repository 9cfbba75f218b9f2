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
  trace?: Pick<PictureTrace, 'prediction' | 'unfiltered' | 'beforeGrain'> | undefined;
}

/** A picture whose samples the browser keeps. If we have parsed it too, `info` says where its blocks lie. */
export interface BrowserPicture extends Partial<Pick<PlanarPicture, 'info' | 'blocks'>> {
  /** Without it only the overlays are drawn, on a clear canvas. */
  frame?: VideoFrame;
}

/** What the renderer shows: a picture from our decoders or from the browser's. */
export type Drawable = PlanarPicture | BrowserPicture;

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

export function frameOf(picture: Drawable): VideoFrame | undefined {
  return isPlanar(picture) ? undefined : picture.frame;
}

export function shapeOf(picture: Drawable): PictureShape {
  if (picture.info) {
    const { format, field } = picture.info;
    return { visibleRect: format.visibleRect, pixelAspectRatio: format.pixelAspectRatio, isField: field !== null };
  }
  const frame = frameOf(picture);
  if (!frame?.visibleRect) throw new DOMException('The frame is closed.', 'InvalidStateError');
  const { x, y, width, height } = frame.visibleRect;
  return {
    visibleRect: { x, y, width, height },
    pixelAspectRatio: (frame.displayWidth * height) / (frame.displayHeight * width),
    isField: false,
  };
}
