import { numbersOf, tablesFile } from './numbers.js';
import type { TableMaker } from './numbers.js';

export const makeTables: TableMaker = ({ aom }) => ({
  'src/core/av1/grain/noise-table.ts': tablesFile('What film grain is made of.', [
    {
      name: 'whiteNoise',
      comment: 'Gaussian_Sequence: 2048 values for 12 bits.',
      type: 'i16',
      values: numbersOf(aom, 'av1/decoder/grain_synthesis.c', 'gaussian_sequence'),
    },
  ]),
});
