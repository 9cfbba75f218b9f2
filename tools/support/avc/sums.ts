// Derives a macroblock's motion again from what its explanation says, and from the block data around it.
import { partIndexAt } from '../../../src/blocks/block-geometry.js';
import type {
  Block,
  BlockData,
  Explanation,
  Motion,
  Part,
  TemporalDirectExplanation,
  VectorExplanation,
  VectorRule,
} from '../../../src/entries/codec.js';

/** Notes a fault unless `holds` is truthy. */
export type Check = (holds: unknown, what: string) => void;

const wrap16 = (value: number): number => (value << 16) >> 16;
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[1];
const isSame = (a: unknown, b: unknown): boolean => String(a) === String(b);

/** 8.4.1.3.1: between frame and field macroblocks, vertical parts and reference indexes are scaled. */
function inUnitsOf(block: Block, other: Block, { mv: [x, y], refIndex }: Motion, isMbaff?: boolean): number[] {
  if (!isMbaff || Boolean(block.field) === Boolean(other.field)) return [x, y, refIndex];
  return block.field ? [x, Math.trunc(y / 2), 2 * refIndex] : [x, 2 * y, refIndex >> 1];
}

function checkPredictor(
  { list, rule, refIndex, candidates, predictor }: VectorExplanation,
  block: Block,
  blocks: BlockData,
  check: Check,
): void {
  const neighbours = candidates.slice(0, 3);
  const motions = neighbours.map((neighbour) => neighbour[`l${list}`]);
  for (const [at, { position }] of neighbours.entries()) {
    const motion = motions[at];
    if (!motion) continue;
    const { x, y } = position ?? { x: -1, y: -1 };
    const other = blocks.blockAt(x, y);
    const there = other?.parts[partIndexAt(other, x, y)][`l${list}`];
    const wanted = other && there && inUnitsOf(block, other, there, blocks.tables.layout.interlaced);
    check(isSame([...motion.mv, motion.refIndex], wanted), 'neighbour');
  }
  const matches = motions.filter((motion) => motion?.refIndex === refIndex);
  const expected: Record<VectorRule, () => unknown> = {
    median: () => [0, 1].map((axis) => median(motions.map((motion) => motion?.mv[axis] ?? 0))),
    'only-match': () => matches.length === 1 && matches[0]?.mv,
    directional: () => matches.find((match) => isSame(match?.mv, predictor))?.mv,
    'left-alone': () => motions[0]?.mv ?? [0, 0],
    'zero-at-border': () => neighbours.slice(0, 2).some(({ status }) => status === 'unavailable') && [0, 0],
    'zero-like-neighbour': () => motions.slice(0, 2).find((it) => it?.refIndex === 0 && isSame(it.mv, [0, 0]))?.mv,
    unused: () => motions.every((motion) => !motion) && predictor,
    'zero-without-reference': () => motions.every((motion) => !motion) && [0, 0],
  };
  check(rule && isSame(expected[rule](), predictor), `predictor by ${rule}`);
}

function checkTemporal({ collocated, scale }: TemporalDirectExplanation, { l0, l1 }: Part, check: Check): void {
  const [x, y] = collocated.mv ?? [0, 0];
  const source = [
    x,
    { same: y, 'frame-to-field': Math.trunc(y / 2), 'field-to-frame': 2 * y }[collocated.verticalScale ?? 'same'],
  ];
  const scaled = source.map((value) => (scale * value + 128) >> 8);
  check(
    isSame(scaled, l0?.mv) &&
      isSame(
        scaled.map((value, axis) => value - source[axis]),
        l1?.mv,
      ),
    'temporal direct',
  );
  check(collocated.poc === l1?.refPoc, 'collocated picture');
}

export function checkMacroblock({ block, parts, macroblockType }: Explanation, blocks: BlockData, check: Check): void {
  check(macroblockType?.startsWith('I_') === (block.mode === 'intra'), 'type');
  for (const [index, { direct, vectors }] of parts.entries()) {
    const part = block.parts[index];
    check(direct?.method === part.direct, 'direct');
    check(vectors.length === (direct ? 0 : [part.l0, part.l1].filter(Boolean).length), 'number of vectors');
    const spatial = direct?.method === 'spatial' ? direct : undefined;
    for (const vector of [...vectors, ...(spatial?.lists ?? [])]) {
      const { list, rule, refIndex, predictor, difference } = vector;
      checkPredictor(vector, block, blocks, check);
      const sum = predictor.map((value, axis) => wrap16(value + difference[axis]));
      const expected = rule === 'unused' ? undefined : spatial?.isStill && refIndex === 0 ? [0, 0] : sum;
      check(isSame(expected, part[`l${list}`]?.mv), 'vector');
    }
    if (direct?.method === 'temporal') checkTemporal(direct, part, check);
  }
}
