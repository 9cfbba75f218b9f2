import { flatten, numbersOf, tablesFile } from './numbers.js';
import type { Nested, Table, TableMaker } from './numbers.js';

const padded = (values: Nested, length: number): number[] =>
  Array.from({ length }, (_, index) => flatten(values)[index] ?? 0);
const children = (values: Nested): Nested[] => (typeof values === 'number' ? [] : values);
const bytes = (name: string, comment: string, values: Nested): Table => ({ name, comment, type: 'u8', values });

export const makeTables: TableMaker = ({ vpx }) => {
  const read = (file: string, symbol: string): Nested[] => numbersOf(vpx, `vp9/common/vp9_${file}`, symbol);
  const modes = (symbol: string): Nested[] => read('entropymode.c', symbol);

  const coefficients = ['4x4', '8x8', '16x16', '32x32']
    .flatMap((size) => read('entropy.c', `default_coef_probs_${size}`))
    .flatMap(children)
    .flatMap(children)
    .map((band) => padded(band, 6 * 3));
  const transformSizes = modes('default_tx_probs')
    .toReversed()
    .flatMap(children)
    .map((context) => padded(context, 3));
  const others = ['skip_probs', 'inter_mode_probs', 'switchable_interp_prob', 'intra_inter_p', 'comp_inter_p']
    .concat('single_ref_p', 'comp_ref_p', 'if_y_probs', 'if_uv_probs', 'partition_probs')
    .map((name) => modes(`default_${name}`));
  const extraBits = ['1_prob', '2_prob', '3_prob', '4_prob', '5_prob', '6_prob_high12'];
  const scan = (kind: string, side: number): number[] => flatten(read('scan.c', `${kind}_scan_${side}x${side}`));
  const largestScan = scan('default', 32);

  return {
    'src/core/vp9/parsing/probability-tables.ts': tablesFile('The probabilities of VP9 (10.4, 10.5).', [
      bytes('defaultProbabilities', 'In the order of probability-layout.ts.', [
        coefficients,
        transformSizes,
        others,
        read('entropymv.c', 'default_nmv_context'),
      ]),
      bytes('keyLumaModeProbabilities', 'kf_y_mode_probs[above][left][9]', modes('vp9_kf_y_mode_prob')),
      bytes('keyChromaModeProbabilities', 'kf_uv_mode_probs[y_mode][9]', modes('vp9_kf_uv_mode_prob')),
      bytes('keyPartitionProbabilities', 'kf_partition_probs[ctx][3]', modes('vp9_kf_partition_probs')),
      bytes(
        'paretoProbabilities',
        'The eight further nodes of the token tree, for each probability from 1 on of its third.',
        read('entropy.c', 'vp9_pareto8_full'),
      ),
      bytes(
        'extraBitProbabilities',
        'cat_probs: 1 to 5 for the first five categories, and 18 for the last.',
        extraBits.map((name) => read('entropy.c', `vp9_cat${name}`)),
      ),
    ]),
    'src/core/vp9/parsing/order-tables.ts': tablesFile('The orders in which VP9 visits coefficients and neighbours.', [
      bytes(
        'smallScans',
        'Raster positions: the default, row and column scans of 4x4, then those of 8x8 and of 16x16.',
        [4, 8, 16].map((side) => ['default', 'row', 'col'].map((kind) => scan(kind, side))),
      ),
      bytes('largestScan', 'default_scan_32x32: the row of each place, and then the column of each.', [
        largestScan.map((position) => position >> 5),
        largestScan.map((position) => position & 31),
      ]),
      {
        name: 'candidateOffsets',
        comment: 'mv_ref_blocks: a row and a column for each of eight neighbours, by block size.',
        type: 'i8',
        values: read('mvref_common.h', 'mv_ref_blocks'),
      },
    ]),
    'src/core/vp9/inter/filter-tables.ts': tablesFile('The interpolation filters of VP9.', [
      {
        name: 'subpelFilters',
        comment: 'subpel_filters[interp_filter][16][8]',
        type: 'i16',
        values: ['sub_pel_filters_8', 'sub_pel_filters_8lp', 'sub_pel_filters_8s', 'bilinear_filters'].map((name) =>
          read('filter.c', name),
        ),
      },
    ]),
  };
};
