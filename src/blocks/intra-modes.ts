// What the numbers of intra prediction modes mean.

import type { PictureLayout } from './block-tables.js';
import type { Vector } from './explanation.js';

export interface IntraMode {
  name: string;
  /** From a sample towards the neighbours that it copies, unless it takes a plane through them or their mean. */
  source: Vector | 'plane' | 'mean';
}

/** In 32nds of a sample a row, by how far a mode is from horizontal or vertical (H.265 Table 8-5). */
const SLOPES = [0, 2, 5, 9, 13, 17, 21, 26, 32];
const HORIZONTAL = 10;
const VERTICAL = 26;

function angular(mode: number): IntraMode {
  const slope = (steps: number): number => Math.sign(steps) * SLOPES[Math.abs(steps)];
  const name = mode === HORIZONTAL ? 'horizontal' : mode === VERTICAL ? 'vertical' : 'angular';
  return { name, source: mode < 18 ? [-32, slope(HORIZONTAL - mode)] : [slope(mode - VERTICAL), -32] };
}

export const TREE_INTRA_MODES: IntraMode[] = [
  { name: 'planar', source: 'plane' },
  { name: 'DC', source: 'mean' },
  ...Array.from({ length: 33 }, (_, at) => angular(at + 2)),
];

/** H.264 Table 8-2, and then the one mode that only whole macroblocks have. */
export const MACROBLOCK_INTRA_MODES: IntraMode[] = [
  { name: 'vertical', source: [0, -1] },
  { name: 'horizontal', source: [-1, 0] },
  { name: 'DC', source: 'mean' },
  { name: 'diagonal down-left', source: [1, -1] },
  { name: 'diagonal down-right', source: [-1, -1] },
  { name: 'vertical-right', source: [-1, -2] },
  { name: 'horizontal-down', source: [-2, -1] },
  { name: 'vertical-left', source: [1, -2] },
  { name: 'horizontal-up', source: [-2, 1] },
  { name: 'plane', source: 'plane' },
];

/** A part that is a whole macroblock codes its plane prediction as this mode (H.264 Table 8-4). */
export const CODED_PLANE_MODE = 3;

export function intraModesOf({ macroblocks }: PictureLayout): IntraMode[] {
  return macroblocks ? MACROBLOCK_INTRA_MODES : TREE_INTRA_MODES;
}

/** The place of a part's mode among `intraModesOf(layout)`. */
export function intraModeIndex(intraMode: number, partWidth: number, layout: PictureLayout): number {
  const isPlane = layout.macroblocks && partWidth === layout.unitSize && intraMode === CODED_PLANE_MODE;
  return isPlane ? MACROBLOCK_INTRA_MODES.length - 1 : intraMode;
}
