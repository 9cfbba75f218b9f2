import { flatten, numbersOf, tablesFile } from './numbers.js';
import type { TableMaker } from './numbers.js';

export const makeTables: TableMaker = ({ aom }) => ({
  'src/core/av1/restoration/tables.ts': tablesFile('The numbers of upscaling and of the self-guided filter.', [
    {
      name: 'upscalingTaps',
      comment: 'Upscale_Filter: eight taps for each of 64 phases.',
      type: 'i16',
      values: numbersOf(aom, 'av1/common/resize.c', 'av1_resize_filter_normative'),
    },
    {
      name: 'varianceScales',
      comment: 'For each lr_sgr_set, the s of 7.17.3 for boxes of 5x5 and of 3x3 samples. 0 leaves that pass out.',
      type: 'u16',
      values: numbersOf(aom, 'av1/common/restoration.c', 'av1_sgr_params').map((set) =>
        flatten(set)
          .slice(2)
          .map((scale) => Math.max(scale, 0)),
      ),
    },
  ]),
});
