import type { Rect } from '../picture/picture-format.js';
import type { Drawable } from './drawable.js';
import type { Placement, Size } from './geometry.js';
import type { Layer } from './layers/layer.js';
import type { StagedPicture } from './stages.js';
import type { View } from './view.js';

/** All that decides what a canvas shows. */
export interface Scene {
  /** What is drawn: the view's stage and plane. */
  picture: Drawable;
  /** The numbers behind `picture`, unless the browser keeps them. */
  staged: StagedPicture | undefined;
  view: View;
  /** From the bottom up. */
  layers: readonly Layer[];
  /** Of the canvas, in device pixels. */
  size: Size;
  placement: Placement;
  /** The part of the picture's bounds that lies in its box. */
  inSight: Rect;
  /** Device pixels per CSS pixel, for the width of lines. */
  pixelRatio: number;
}
