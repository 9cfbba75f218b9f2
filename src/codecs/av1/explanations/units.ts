// What the numbers in AV1's block data mean. The lists follow the enums of core/av1/symbols.ts.

import { firstIntraModes, interModesNamed, SHARED_UNITS } from '../../superblock/explanations/units.js';
import type { CodecUnits } from '../../superblock/explanations/units.js';

export const AV1_UNITS = {
  ...SHARED_UNITS,
  codec: 'av1',
  minBlockSize: 4,
  narrowTaps: 4,
  angleStep: 3,
  intraModes: [
    ...firstIntraModes([113, 157, 203, 67]),
    { name: 'smooth', source: 'plane' },
    { name: 'smooth vertical', source: 'plane' },
    { name: 'smooth horizontal', source: 'plane' },
    { name: 'Paeth', source: 'plane' },
  ],
  interModes: interModesNamed([
    'NEARESTMV',
    'NEARMV',
    'GLOBALMV',
    'NEWMV',
    'NEAREST_NEARESTMV',
    'NEAR_NEARMV',
    'NEAREST_NEWMV',
    'NEW_NEARESTMV',
    'NEAR_NEWMV',
    'NEW_NEARMV',
    'GLOBAL_GLOBALMV',
    'NEW_NEWMV',
  ]),
  referenceNames: ['LAST', 'LAST2', 'LAST3', 'GOLDEN', 'BWDREF', 'ALTREF2', 'ALTREF'],
  transformTypes: [
    'DCT_DCT',
    'ADST_DCT',
    'DCT_ADST',
    'ADST_ADST',
    'FLIPADST_DCT',
    'DCT_FLIPADST',
    'FLIPADST_FLIPADST',
    'ADST_FLIPADST',
    'FLIPADST_ADST',
    'IDTX',
    'V_DCT',
    'H_DCT',
    'V_ADST',
    'H_ADST',
    'V_FLIPADST',
    'H_FLIPADST',
    'WHT_WHT',
  ],
  codingTools: ['compound', 'masks', 'motion-mode', 'palette', 'cdef', 'restoration', 'film-grain'],
} satisfies CodecUnits;
