import { flatten, numbersOf, tablesFile } from './numbers.js';
import type { Nested, TableMaker } from './numbers.js';

const SIDE = 32;
/** Where the matrices of 32x32 and 32x16 start among those of all sizes. */
const SQUARE_START = 336;
const OBLONG_START = 2192;

/** Each weight as its difference from left + above - corner, which is nearly always small. */
function gradients(weights: number[], start: number, rows: number, isSymmetric: boolean): number[] {
  const at = (x: number, y: number): number => (x < 0 || y < 0 ? 0 : weights[start + y * SIDE + x]);
  const differences: number[] = [];
  for (let y = 0; y < rows; y++) {
    for (let x = isSymmetric ? y : 0; x < SIDE; x++) {
      differences.push(at(x, y) - at(x - 1, y) - at(x, y - 1) + at(x - 1, y - 1));
    }
  }
  return differences;
}

function matrices(aom: string): Nested {
  const levels = numbersOf(aom, 'av1/common/quant_common.c', 'iwt_matrix_ref') as number[][][];
  return levels
    .flat()
    .map((weights) => [
      gradients(weights, SQUARE_START, SIDE, true),
      gradients(weights, OBLONG_START, SIDE / 2, false),
    ]);
}

/** The eighth tap of the source is 0. */
function pairedTaps(aom: string): Nested {
  const modes = numbersOf(aom, 'av1/common/reconintra.c', 'av1_filter_intra_taps') as number[][][];
  const pairs = [7, 1, 3, 5].map((first) => [first, (first + 1) % 8]);
  return modes.map((outputs) => pairs.map((pair) => outputs.map((taps) => pair.map((index) => taps[index]))));
}

export const makeTables: TableMaker = ({ aom }) => ({
  'src/core/av1/intra/tables.ts': tablesFile('The tables of intra prediction.', [
    {
      name: 'smoothWeights',
      comment: 'Sm_Weights_Tx_4x4 to 64x64. Those for a side start at that side less 4.',
      type: 'u8',
      values: flatten(numbersOf(aom, 'aom_dsp/intrapred_common.h', 'smooth_weights')).slice(0, 124),
    },
    {
      name: 'slopes',
      comment: 'Dr_Intra_Derivative',
      type: 'u16',
      values: numbersOf(aom, 'av1/common/reconintra.h', 'dr_intra_derivative'),
    },
    {
      name: 'recursiveTaps',
      comment:
        'Intra_Filter_Taps: for each mode four pairs of taps (none and 0, 1 and 2, and so on), for eight samples.',
      type: 'i8',
      values: pairedTaps(aom),
    },
  ]),
  'src/core/av1/residual/matrix-table.ts': tablesFile('The quantizer matrices, as matrices.ts unpacks them.', [
    {
      name: 'packedMatrices',
      comment: 'For luma and chroma of each level: the upper triangle of 32x32, and all of 32x16.',
      type: 'i8',
      values: matrices(aom),
    },
  ]),
});
