// The standard's names for mb_type and sub_mb_type (H.264 Tables 7-11, 7-13, 7-14, 7-17 and 7-18).

const LIST_PAIRS = ['L0_L0', 'L1_L1', 'L0_L1', 'L1_L0', 'L0_Bi', 'L1_Bi', 'Bi_L0', 'Bi_L1', 'Bi_Bi'];
const LISTS = ['L0', 'L1', 'Bi'];
const PCM = 25;

/** By slice_type: P, B and I. The intra types follow these. */
const INTER_TYPES = [
  ['P_L0_16x16', 'P_L0_L0_16x8', 'P_L0_L0_8x16', 'P_8x8', 'P_8x8ref0'],
  [
    'B_Direct_16x16',
    ...LISTS.map((lists) => `B_${lists}_16x16`),
    ...LIST_PAIRS.flatMap((lists) => [`B_${lists}_16x8`, `B_${lists}_8x16`]),
    'B_8x8',
  ],
  [],
];

const SUB_TYPES = [
  ['P_L0_8x8', 'P_L0_8x4', 'P_L0_4x8', 'P_L0_4x4'],
  [
    'B_Direct_8x8',
    ...LISTS.map((lists) => `B_${lists}_8x8`),
    ...LISTS.flatMap((lists) => [`B_${lists}_8x4`, `B_${lists}_4x8`]),
    ...LISTS.map((lists) => `B_${lists}_4x4`),
  ],
];

/** `mbType` is -1 for a skipped macroblock. */
export function macroblockTypeName(sliceType: number, mbType: number): string {
  if (mbType < 0) return `${'PB'[sliceType]}_Skip`;
  const intraType = mbType - INTER_TYPES[sliceType].length;
  if (intraType < 0) return INTER_TYPES[sliceType][mbType];
  if (intraType === 0 || intraType === PCM) return intraType === 0 ? 'I_NxN' : 'I_PCM';
  const choice = intraType - 1;
  return `I_16x16_${choice % 4}_${(choice >> 2) % 3}_${Math.floor(choice / 12)}`;
}

export function subMacroblockTypeName(sliceType: number, subMbType: number): string {
  return SUB_TYPES[sliceType][subMbType];
}
