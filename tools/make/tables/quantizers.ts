import { numbersOf, tablesFile } from './numbers.js';
import type { Nested, TableMaker } from './numbers.js';

export const makeTables: TableMaker = ({ aom }) => {
  const steps = (kind: string): Nested =>
    ['', '_10', '_12'].map((depth) => numbersOf(aom, 'av1/common/quant_common.c', `${kind}_qlookup${depth}_QTX`));
  return {
    'src/core/superblock/quantizer-tables.ts': tablesFile('The step of each quantizer index, in VP9 and in AV1.', [
      { name: 'dcSteps', comment: 'Dc_Qlookup: 256 for each of 8, 10 and 12 bits.', type: 'u16', values: steps('dc') },
      { name: 'acSteps', comment: 'Ac_Qlookup, likewise.', type: 'u16', values: steps('ac') },
    ]),
  };
};
