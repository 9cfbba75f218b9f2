// Derives a macroblock's motion again from what its explanation says, and from the block data around it.
import { partIndexAt } from '../../../src/blocks/block-geometry.js';

const wrap16 = (value) => (value << 16) >> 16;
const median = (values) => values.toSorted((a, b) => a - b)[1];
const isSame = (a, b) => String(a) === String(b);

/** 8.4.1.3.1: between frame and field macroblocks, vertical parts and reference indexes are scaled. */
function inUnitsOf(block, other, { mv: [x, y], refIndex }, isMbaff) {
  if (!isMbaff || Boolean(block.field) === Boolean(other.field)) return [x, y, refIndex];
  return block.field ? [x, Math.trunc(y / 2), 2 * refIndex] : [x, 2 * y, refIndex >> 1];
}

function checkPredictor({ list, rule, refIndex, candidates, predictor }, block, blocks, check) {
  const neighbours = candidates.slice(0, 3);
  const motions = neighbours.map((neighbour) => neighbour[`l${list}`]);
  for (const [at, { position }] of neighbours.entries()) {
    if (!motions[at]) continue;
    const other = blocks.blockAt(position.x, position.y);
    const there = other.parts[partIndexAt(other, position.x, position.y)][`l${list}`];
    const [x, y, index] = inUnitsOf(block, other, there, blocks.tables.layout.interlaced);
    const { mv } = motions[at];

    check(isSame([...mv, motions[at].refIndex], [x, y, index]), 'neighbour');
  }
  const matches = motions.filter((motion) => motion?.refIndex === refIndex);
  const expected = {
    median: () => [0, 1].map((axis) => median(motions.map((motion) => motion?.mv[axis] ?? 0))),
    'only-match': () => matches.length === 1 && matches[0].mv,
    directional: () => matches.find(({ mv }) => isSame(mv, predictor))?.mv,
    'left-alone': () => motions[0]?.mv ?? [0, 0],
    'zero-at-border': () => neighbours.slice(0, 2).some(({ status }) => status === 'unavailable') && [0, 0],
    'zero-like-neighbour': () => motions.slice(0, 2).find((it) => it?.refIndex === 0 && isSame(it.mv, [0, 0]))?.mv,
    unused: () => motions.every((motion) => !motion) && predictor,
    'zero-without-reference': () => motions.every((motion) => !motion) && [0, 0],
  };
  check(isSame(expected[rule](), predictor), `predictor by ${rule}`);
}

function checkTemporal({ collocated, scale }, { l0, l1 }, check) {
  const [x, y] = collocated.mv ?? [0, 0];
  const source = [
    x,
    { null: y, 'frame-to-field': Math.trunc(y / 2), 'field-to-frame': 2 * y }[collocated.verticalScale],
  ];
  const scaled = source.map((value) => (scale * value + 128) >> 8);
  check(
    isSame(scaled, l0.mv) &&
      isSame(
        scaled.map((value, axis) => value - source[axis]),
        l1.mv,
      ),
    'temporal direct',
  );
  check(collocated.poc === l1.refPoc, 'collocated picture');
}

export function checkMacroblock({ block, parts, macroblockType }, blocks, check) {
  check(macroblockType.startsWith('I_') === (block.mode === 'intra'), 'type');
  for (const [index, { direct, vectors }] of parts.entries()) {
    const part = block.parts[index];
    check(direct?.method === part.direct, 'direct');
    check(vectors.length === (direct ? 0 : [part.l0, part.l1].filter(Boolean).length), 'number of vectors');
    for (const vector of [...vectors, ...(direct?.lists ?? [])]) {
      const { list, rule, refIndex, predictor, difference } = vector;
      checkPredictor(vector, block, blocks, check);
      const sum = predictor.map((value, axis) => wrap16(value + difference[axis]));
      const expected = rule === 'unused' ? undefined : direct?.isStill && refIndex === 0 ? [0, 0] : sum;
      check(isSame(expected, part[`l${list}`]?.mv), 'vector');
    }
    if (direct?.method === 'temporal') checkTemporal(direct, part, check);
  }
}
