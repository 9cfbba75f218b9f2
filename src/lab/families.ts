// The four families of methods, each with the switch back to what came before it.

/** What a tool is for, and so which measures tell its worth. */
export type Purpose = 'bits' | 'motion' | 'direct' | 'waits' | 'traffic' | 'work';

export interface Family {
  /** For `--family`. */
  name: string;
  title: string;
  /** The idea, for someone who has not met it. */
  idea: string;
  /** One sentence on how the two sides differ. */
  change: string;
  purpose: Purpose;
  anchor: string[];
  tools: string[];
}

export const FAMILIES: readonly Family[] = [
  {
    name: 'vectors',
    title: 'Vector prediction',
    idea: 'Let each block point to the neighbour that moves like it.',
    change:
      "Before, a block's motion was predicted as the median of three neighbours; " +
      'now an index picks the best of several, the one below-left among them.',
    purpose: 'motion',
    anchor: ['merge=median'],
    tools: ['merge=standard'],
  },
  {
    name: 'qp',
    title: 'QP prediction',
    idea: 'Start each row of blocks afresh, so that rows decode at the same time.',
    change:
      'Before, each row of blocks took its quantizer (QP) from the end of the row above, and had to wait for it; ' +
      "now each row starts from the slice's own QP.",
    purpose: 'waits',
    anchor: ['wpp', 'adaptive-qp', 'qp-restart=none'],
    tools: ['qp-restart=row'],
  },
  {
    name: 'direct-p',
    title: 'Direct P',
    idea: 'Let a block move on as it did before, without sending any motion.',
    change:
      'Before, a block that sent no motion had to stand still; ' +
      'now it can also move on as its neighbours or the previous picture did.',
    purpose: 'direct',
    anchor: ['merge=zero'],
    tools: ['direct-p=enhanced'],
  },
  {
    name: 'bandwidth',
    title: 'Memory traffic',
    idea: 'Have small blocks read their colour from one picture instead of two.',
    change:
      'Before, even the smallest block could read brightness and colour from two other pictures; ' +
      'now blocks up to 8x8 read their colour from only one.',
    purpose: 'traffic',
    anchor: ['small-bi=on'],
    tools: ['bandwidth=chroma-uni'],
  },
];

export function familyNamed(name: string | undefined): Family | undefined {
  return FAMILIES.find((family) => family.name === name);
}
