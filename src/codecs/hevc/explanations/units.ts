// What the numbers in HEVC's block data mean.

import type { BlockUnits, IntraMode, PictureLayout } from '../../../blocks/block-tables.js';
import { TEMPLATE_MARGIN, TEMPLATE_THICKNESS } from '../../../core/extension/methods.js';

/** In 32nds of a sample a row, by how far a mode is from horizontal or vertical (H.265 Table 8-5). */
const SLOPES = [0, 2, 5, 9, 13, 17, 21, 26, 32];
const HORIZONTAL = 10;
const VERTICAL = 26;

function angular(mode: number): IntraMode {
  const slope = (steps: number): number => Math.sign(steps) * SLOPES[Math.abs(steps)];
  const name = mode === HORIZONTAL ? 'horizontal' : mode === VERTICAL ? 'vertical' : 'angular';
  return { name, source: mode < 18 ? [-32, slope(HORIZONTAL - mode)] : [slope(mode - VERTICAL), -32] };
}

const INTRA_MODES: IntraMode[] = [
  { name: 'planar', source: 'plane' },
  { name: 'DC', source: 'mean' },
  ...Array.from({ length: 33 }, (_, at) => angular(at + 2)),
];

export function hevcUnits(
  bitDepth: number,
): BlockUnits & Pick<PictureLayout, 'lumaTaps' | 'chromaTaps' | 'templateSearch'> {
  return {
    codec: 'hevc',
    minBlockSize: 8,
    vectorUnit: 4,
    qpRange: [6 * (8 - bitDepth), 51],
    intraModes: INTRA_MODES,
    lumaTaps: 8,
    chromaTaps: 4,
    templateSearch: { depth: TEMPLATE_THICKNESS + 2 * TEMPLATE_MARGIN, overhang: 2 * TEMPLATE_MARGIN },
  };
}
