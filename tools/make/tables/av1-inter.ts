import { flatten, numbersOf, tablesFile } from './numbers.js';
import type { Nested, TableMaker } from './numbers.js';

const FILTERS = ['8', '8smooth', '8sharp', 'bilinear', '4', '4smooth'];
const WARP_FILTERS = 193;

export const makeTables: TableMaker = ({ aom }) => {
  const filter = (name: string): Nested =>
    numbersOf(aom, 'av1/common/filter.h', name === 'bilinear' ? 'av1_bilinear_filters' : `av1_sub_pel_filters_${name}`);
  const weights = (name: string): Nested[] => numbersOf(aom, 'av1/common/reconinter.c', name);
  return {
    'src/core/av1/inter/tables.ts': tablesFile("The filters and masks of AV1's inter prediction.", [
      {
        name: 'halvedFilters',
        comment: 'Subpel_Filters, whose taps are all even: six kinds, sixteen fractions, eight taps.',
        type: 'i8',
        values: flatten(FILTERS.map(filter)).map((tap) => tap / 2),
      },
      {
        name: 'warpFilters',
        comment: 'Warped_Filters: 193 of eight taps.',
        type: 'i8',
        values: numbersOf(aom, 'av1/common/warped_motion.c', 'av1_warped_filter').slice(0, WARP_FILTERS),
      },
      {
        name: 'wedgeSlopes',
        comment:
          'The middle eight of Wedge_Master_Oblique_Even, _Odd and _Vertical. Before them is 0, and after them 64.',
        type: 'u8',
        values: ['oblique_even', 'oblique_odd', 'vertical'].map((name) =>
          weights(`wedge_master_${name}`).slice(28, 36),
        ),
      },
      { name: 'intraWeights', comment: 'Ii_Weights_1d', type: 'u8', values: weights('ii_weights1d') },
      {
        name: 'overlapWeights',
        comment: 'Obmc_Mask_2 to Obmc_Mask_32, one after the other.',
        type: 'u8',
        values: [2, 4, 8, 16, 32].map((length) => weights(`obmc_mask_${length}`)),
      },
    ]),
  };
};
