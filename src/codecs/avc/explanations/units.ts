// What the numbers in H.264's block data mean.

import type { BlockUnits, IntraMode } from '../../../blocks/block-tables.js';

/** Table 8-2, and then the one mode that only whole macroblocks have. They code it as 3 (Table 8-4). */
const INTRA_MODES: IntraMode[] = [
  { name: 'vertical', source: [0, -1] },
  { name: 'horizontal', source: [-1, 0] },
  { name: 'DC', source: 'mean' },
  { name: 'diagonal down-left', source: [1, -1], inWholeUnit: 9 },
  { name: 'diagonal down-right', source: [-1, -1] },
  { name: 'vertical-right', source: [-1, -2] },
  { name: 'horizontal-down', source: [-2, -1] },
  { name: 'vertical-left', source: [1, -2] },
  { name: 'horizontal-up', source: [-2, 1] },
  { name: 'plane', source: 'plane' },
];

export function avcUnits(bitDepth: number): BlockUnits {
  return {
    codec: 'avc',
    minBlockSize: 16,
    vectorUnit: 4,
    qpRange: [6 * (8 - bitDepth), 51],
    intraModes: INTRA_MODES,
    mergeName: 'Direct',
  };
}
