// What the numbers in VP9's block data mean.

import { firstIntraModes, interModesNamed, SHARED_UNITS } from '../../superblock/explanations/units.js';
import type { CodecUnits } from '../../superblock/explanations/units.js';

export const VP9_UNITS = {
  ...SHARED_UNITS,
  codec: 'vp9',
  minBlockSize: 8,
  intraModes: [...firstIntraModes([117, 153, 207, 63]), { name: 'true motion', source: 'plane' }],
  interModes: interModesNamed(['NEARESTMV', 'NEARMV', 'ZEROMV', 'NEWMV']),
  referenceNames: ['LAST', 'GOLDEN', 'ALTREF'],
  transformTypes: ['DCT_DCT', 'ADST_DCT', 'DCT_ADST', 'ADST_ADST', 'WHT_WHT'],
  codingTools: ['compound'],
} satisfies CodecUnits;
