// Writes H.264 that x264 cannot: field pictures, long-term references, every marking operation, gaps in frame_num.
// Each row of macroblocks is a slice. It starts with a flat PCM macroblock, and the others each copy that macroblock
// from one reference picture, so the decoded samples spell out the reference lists.
import { bits, se, u, ue } from '../bits.js';
import { join, range } from '../fixtures.js';

export const WIDTH_IN_MBS = 9;
export const MAX_FRAME_NUM = 16;

export type Field = 'top' | 'bottom';
/** Each command is the values of its syntax elements. */
export type Commands = number[][];

export interface Coding {
  /** Of the reference lists: none, one for P or two for B. */
  lengths?: number[];
  /** By list. */
  modifications?: (Commands | undefined)[];
  marking?: Commands;
  isLongTerm?: boolean;
  /** Only so many entries of each list are predicted from. */
  referencesUsed?: number;
}

interface PictureOptions extends Coding {
  pocType?: number;
  frameNum: number;
  poc?: number;
  field?: Field;
  isIdr?: boolean;
  isReference?: boolean;
  /** The luma of the PCM macroblock. */
  shade: number;
}

export function nal(header: number, ...elements: string[]): Uint8Array {
  const escaped: number[] = [];
  for (const byte of bits(...elements, '1')) {
    if (byte <= 3 && escaped.at(-1) === 0 && escaped.at(-2) === 0) escaped.push(3);
    escaped.push(byte);
  }
  return Uint8Array.of(0, 0, 0, 1, header, ...escaped);
}

/** Extended profile with `sliceGroups`, else Main. */
export function parameterSets({
  pocType = 0,
  references = 4,
  allowsGaps = false,
  sliceGroups = false,
  depth = 4,
} = {}): Uint8Array {
  const pocCoding = [[ue(4)], ['0', se(-3), se(1), ue(2), se(4), se(6)], []][pocType];
  const size = [ue(WIDTH_IN_MBS - 1), ue(0), '0', '0', '1', '0'];
  // Only max_num_reorder_frames and max_dec_frame_buffering.
  const vui = ['1', '00000000', '1', '1', ue(0), ue(0), ue(15), ue(15), ue(pocType === 2 ? 0 : depth), ue(8)];
  const profile = [u(8, sliceGroups ? 88 : 77), u(8, 0), u(8, 30)];
  const groups = sliceGroups ? [ue(1), ue(1)] : [ue(0)];
  return join(
    nal(0x67, ...profile, ue(0), ue(0), ue(pocType), ...pocCoding, ue(references), u(1, +allowsGaps), ...size, ...vui),
    nal(0x68, ue(0), ue(0), '00', ...groups, ue(0), ue(0), '000', se(0), se(0), se(0), '100'),
  );
}

const listOf = (commands: Commands | undefined, end: number): string[] =>
  commands ? ['1', ...commands.flat().map(ue), ue(end)] : ['0'];

export function picture({
  pocType = 0,
  frameNum,
  poc = 0,
  field,
  isIdr = false,
  isReference = true,
  ...coding
}: PictureOptions): Uint8Array {
  const { shade, lengths = [], modifications = [], marking, isLongTerm = false, referencesUsed = Infinity } = coding;
  const identity = [u(4, frameNum), field ? `1${+(field === 'bottom')}` : '0', isIdr ? ue(shade) : ''];
  const lists = [
    lengths.length === 2 ? '1' : '',
    lengths.length > 0 ? '1' : '',
    ...lengths.map((length) => ue(length - 1)),
    ...lengths.flatMap((_, list) => listOf(modifications[list], 3)),
  ];
  const slices = range(0, field ? 1 : 2).map((row) => {
    const header = [
      ...[row * WIDTH_IN_MBS, [2, 0, 1][lengths.length], 0].map(ue),
      ...identity,
      [u(8, poc & 255), se(0), ''][pocType],
      ...lists,
      ...(isIdr ? [`0${+isLongTerm}`] : isReference ? listOf(marking, 0) : []),
      se(0),
      ue(1),
    ].join('');
    return nal((isReference ? 0x20 : 0) | (isIdr ? 5 : 1), sliceData(header, shade, lengths, referencesUsed));
  });
  return join(...slices);
}

/** The list and the reference index that a macroblock copies from. B pictures take turns between their lists. */
export function sourceOf(column: number, lengths: number[]): [list: number, index: number] {
  const list = (column - 1) % lengths.length;
  return [list, Math.floor((column - 1) / lengths.length) % lengths[list]];
}

function sliceData(header: string, shade: number, lengths: number[], referencesUsed: number): string {
  let data = header;
  for (const column of range(0, WIDTH_IN_MBS)) {
    if (lengths.length > 0) data += ue(0);
    if (column === 0 || lengths.length === 0) {
      data += ue(25 + [0, 5, 23][lengths.length]);
      data = data.padEnd(Math.ceil(data.length / 8) * 8, '0') + u(8, shade).repeat(256) + u(8, 128).repeat(128);
      continue;
    }
    const [list, source] = sourceOf(column, lengths);
    const index = source % referencesUsed;
    const refIdx = lengths[list] > 2 ? ue(index) : lengths[list] === 2 ? u(1, 1 - index) : '';
    // The left neighbour predicts the vector, if it uses the same list.
    const difference = lengths.length === 1 ? -64 : -64 * column;
    data += [ue(lengths.length === 1 ? 0 : 1 + list), refIdx, se(difference), se(0), ue(0)].join('');
  }
  return data;
}
