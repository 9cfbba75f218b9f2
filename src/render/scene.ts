import type { Frame } from './frame.js';
import type { Placement, Size } from './geometry.js';
import type { Layer } from './layers/layer.js';

/** All that decides what a canvas shows. */
export interface Scene {
  frame: Frame;
  /** From the bottom up. */
  layers: readonly Layer[];
  /** Of the canvas, in device pixels. */
  size: Size;
  placement: Placement;
  /** Device pixels per CSS pixel, for the width of lines. */
  pixelRatio: number;
}
