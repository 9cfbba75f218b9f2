import { flatten, numbersOf, tablesFile } from './numbers.js';
import type { Nested, TableMaker } from './numbers.js';

/** Our name, what the CDFs are indexed by, and where their numbers stand. */
type Entry = [name: string, indices: string, symbol: string, ...path: number[]];

const OF_MODES: Entry[] = [
  ['KeyYMode', '[above][left]', 'kf_y_mode_cdf'],
  ['YMode', '[size group]', 'if_y_mode_cdf'],
  ['UvMode', '[CfL is allowed][YMode]', 'uv_mode_cdf'],
  ['Partition', '[size][context]', 'partition_cdf'],
  ['CflAlpha', '[context]', 'cfl_alpha_cdf'],
  ['WedgeIndex', '[MiSize]', 'wedge_idx_cdf'],
  ['InterTxType1', '[size]', 'inter_ext_tx_cdf', 1],
  ['InterTxType2', '[size]', 'inter_ext_tx_cdf', 2],
  ['IntraTxType1', '[size][direction]', 'intra_ext_tx_cdf', 1],
  ['IntraTxType2', '[size][direction]', 'intra_ext_tx_cdf', 2],
  ['AngleDelta', '[mode]', 'angle_delta_cdf'],
  ['CflSigns', '', 'cfl_sign_cdf'],
  ['CompoundMode', '[context]', 'inter_compound_mode_cdf'],
  ['PaletteSizeY', '[area]', 'palette_y_size_cdf'],
  ['PaletteSizeUv', '[area]', 'palette_uv_size_cdf'],
  ['PaletteColorY', '[colours][context]', 'palette_y_color_index_cdf'],
  ['PaletteColorUv', '[colours][context]', 'palette_uv_color_index_cdf'],
  ['FilterIntraMode', '', 'filter_intra_mode_cdf'],
  ['SegmentId', '[context]', 'spatial_pred_seg_tree_cdf'],
  ['InterpFilter', '[context]', 'switchable_interp_cdf'],
  ['InterIntraMode', '[size group]', 'interintra_mode_cdf'],
  ['MotionMode', '[MiSize]', 'motion_mode_cdf'],
  ['RestorationType', '', 'switchable_restore_cdf'],
  ['DeltaQ', '', 'delta_q_cdf'],
  ['DeltaLf', '', 'delta_lf_cdf'],
  ['DeltaLfMulti', '[which]', 'delta_lf_multi_cdf'],
  ['TxDepth', '[largest depth][context]', 'tx_size_cdf'],
  ['InterTxType3', '[size]', 'inter_ext_tx_cdf', 3],
  ['NewMv', '[context]', 'newmv_cdf'],
  ['ZeroMv', '[context]', 'zeromv_cdf'],
  ['RefMv', '[context]', 'refmv_cdf'],
  ['DrlMode', '[context]', 'drl_cdf'],
  ['InterIntra', '[size group]', 'interintra_cdf'],
  ['WedgeInterIntra', '[MiSize]', 'wedge_interintra_cdf'],
  ['CompoundType', '[MiSize]', 'compound_type_cdf'],
  ['UseObmc', '[MiSize]', 'obmc_cdf'],
  ['IsInter', '[context]', 'intra_inter_cdf'],
  ['CompMode', '[context]', 'comp_inter_cdf'],
  ['CompRefType', '[context]', 'comp_ref_type_cdf'],
  ['UniCompRef', '[context][3]', 'uni_comp_ref_cdf'],
  ['SingleRef', '[context][6]', 'single_ref_cdf'],
  ['CompRef', '[context][3]', 'comp_ref_cdf'],
  ['CompBwdRef', '[context][2]', 'comp_bwdref_cdf'],
  ['HasPaletteY', '[area][3]', 'palette_y_mode_cdf'],
  ['HasPaletteUv', '[context]', 'palette_uv_mode_cdf'],
  ['TxSplit', '[context]', 'txfm_partition_cdf'],
  ['Skip', '[context]', 'skip_txfm_cdfs'],
  ['SkipMode', '[context]', 'skip_mode_cdfs'],
  ['CompoundIdx', '[context]', 'compound_idx_cdfs'],
  ['CompGroupIdx', '[context]', 'comp_group_idx_cdfs'],
  ['UseIntrabc', '', 'intrabc_cdf'],
  ['UseFilterIntra', '[MiSize]', 'filter_intra_cdfs'],
  ['UseWiener', '', 'wiener_restore_cdf'],
  ['UseSgrproj', '', 'sgrproj_restore_cdf'],
  ['SegIdPredicted', '[context]', 'segment_pred_cdf'],
];

const OF_LEVELS: Entry[] = [
  ...[16, 32, 64, 128, 256, 512, 1024].map((area): Entry => [`Eob${area}`, '[chroma][1-D]', `eob_multi${area}_cdfs`]),
  ['CoeffBase', '[size][chroma][42]', 'coeff_base_multi_cdfs'],
  ['CoeffBr', '[size][chroma][21]', 'coeff_lps_multi_cdfs'],
  ['CoeffBaseEob', '[size][chroma][4]', 'coeff_base_eob_multi_cdfs'],
  ['AllZero', '[size][13]', 'txb_skip_cdfs'],
  ['EobExtra', '[size][chroma][9]', 'eob_extra_cdfs'],
  ['DcSign', '[chroma][3]', 'dc_sign_cdfs'],
];

const OF_A_COMPONENT = ['Class', 'Class0Fr', 'Fr', 'Sign', 'Class0Hp', 'Hp', 'Class0Bit', 'Bit'];

const isCdf = (values: Nested): values is number[] => Array.isArray(values) && typeof values[0] === 'number';
const cdfsIn = (values: Nested): number[][] => (isCdf(values) ? [values] : (values as Nested[]).flatMap(cdfsIn));
const lanesFor = (cdf: number[]): number => 2 ** Math.ceil(Math.log2(cdf.length + 1));
const padded = (values: number[], length: number): number[] => Array.from({ length }, (_, at) => values[at] ?? 0);

/** CDFs end to end, with the members of an enum that say where each kind starts. */
class Layout {
  readonly values: number[] = [];
  readonly members: string[] = [];

  constructor(readonly start: number = 0) {}

  get end(): number {
    return this.start + 2 * this.values.length;
  }

  add(name: string, indices: string, cdfs: number[][], leastLanes: number = 2): void {
    const lanes = Math.max(leastLanes, ...cdfs.map(lanesFor));
    if (flatten(cdfs).some((value) => value <= 0 || value >= 32_768)) throw new Error(`${name} has an empty end.`);
    this.align(Math.min(lanes, 8));
    this.members.push(`${indices && `/** ${indices}, ${2 * lanes} bytes each */\n`}${name} = ${this.end},`);
    for (const cdf of cdfs)
      this.values.push(
        ...padded(
          cdf.map((value) => 32_768 - value),
          lanes,
        ),
      );
  }

  align(lanes: number): this {
    while (this.values.length % lanes) this.values.push(0);
    return this;
  }
}

export const makeTables: TableMaker = ({ aom }) => {
  const read = (file: string, symbol: string, path: number[]): number[][] =>
    cdfsIn(path.reduce((values: Nested, at) => (values as Nested[])[at], numbersOf(aom, `av1/common/${file}`, symbol)));

  const component = new Layout();
  for (const [at, name] of OF_A_COMPONENT.entries())
    component.add(name, '', read('entropymv.c', 'default_nmv_context', [1, 0, at]));
  component.align(8);

  const modes = new Layout();
  modes.members.push('/** [intra block copy][x], `MvCdf.Bytes` each */\nMvComponent = 0,');
  for (let copy = 0; copy < 4; copy++) modes.values.push(...component.values);
  const [joint] = read('entropymv.c', 'default_nmv_context', [0]);
  modes.add('MvJoint', '[intra block copy]', [joint, joint]);
  for (const [name, indices, symbol, ...path] of OF_MODES)
    modes.add(name, indices, read('entropymode.c', `default_${symbol}`, path));
  modes.align(8);

  const levels = [0, 1, 2, 3].map((quality) => {
    const layout = new Layout(modes.end);
    for (const [name, indices, symbol] of OF_LEVELS) {
      layout.add(name, indices, read('token_cdfs.h', `av1_default_${symbol}`, [quality]), /^Eob\d/.test(name) ? 16 : 2);
    }
    return layout.align(8);
  });

  return {
    'src/core/av1/parsing/cdf-layout.ts': [
      '// Where each CDF lies in a set, in bytes. Written by `npm run make -- tables`.\n',
      `export enum Cdf {\n${[...modes.members, ...levels[0].members].join('\n')}\n}\n`,
      `export const MODE_CDF_BYTES: usize = ${modes.end};`,
      `export const LEVEL_CDF_BYTES: usize = ${levels[0].end - modes.end};\n`,
      `export enum MvCdf {\n${component.members.join('\n')}\nBytes = ${component.end},\n}`,
    ].join('\n'),
    'src/core/av1/parsing/cdf-tables.ts': tablesFile('The default CDFs, in the form that coder.ts reads.', [
      { name: 'defaultModeCdfs', comment: 'All but those of levels.', type: 'u16', values: modes.values },
      {
        name: 'defaultLevelCdfs',
        comment: 'For four ranges of base_q_idx.',
        type: 'u16',
        values: levels.map(({ values }) => values),
      },
    ]),
  };
};
