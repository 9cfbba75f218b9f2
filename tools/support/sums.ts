import { checkMacroblock } from './avc/sums.js';
import { checkSuperblockCoding } from './superblock-sums.js';
import { SharedKind, TraceField } from '../../src/core/common/trace-row.js';
import type { Explanation, Picture } from '../../src/entries/codec.js';
import type { Check } from './avc/sums.js';

const LISTS = ['l0', 'l1'] as const;
type Target = { mv: number[]; refPoc: number };

const wrap16 = (value: number): number => (value << 16) >> 16;
const same = (a?: Target, b?: Target): boolean => `${a?.mv},${a?.refPoc}` === `${b?.mv},${b?.refPoc}`;

/** The rows that parsing alone gives too. */
export function withoutLevels(rows: Int16Array): Int16Array {
  const kept = new Int16Array(rows.length);
  let length = 0;
  for (let at = 0; at < rows.length; at += TraceField.Count) {
    if (rows[at + TraceField.Kind] === SharedKind.Levels) continue;
    kept.set(rows.subarray(at, at + TraceField.Count), length);
    length += TraceField.Count;
  }
  return kept.subarray(0, length);
}

function checkBits({ block, bitsByKind, choices, coefficients = [] }: Explanation, check: Check): void {
  const kinds: number[] = Object.values(bitsByKind);
  check(kinds.reduce((sum, bits) => sum + bits) === block.bits && Math.min(...kinds) >= 0, 'bits by kind');
  check(block.mode !== 'intra' || bitsByKind.motion === 0, 'motion bits of an intra block');
  check(block.mode !== 'skip' || bitsByKind.residual === 0, 'residual bits of a skipped block');
  // Each sign takes a bit, and at most one in two is hidden. AV1 predicts that of the first level.
  const signed = coefficients.flatMap(({ levels }) => (choices ? levels.slice(1) : levels));
  const levelCount = signed.filter(Boolean).length;
  check(bitsByKind.residual >= levelCount / 2, 'too few residual bits');
}

function checkLevels({ block, coefficients, samples }: Explanation, check: Check): void {
  if (!coefficients || !samples) return;
  const lineStep = block.field ? 2 : 1;
  const luma = coefficients.filter(({ plane, isDc }) => plane === 0 && !isDc);
  const places = luma.map(({ left, top, width, height }) => [block.x + left, block.y + top * lineStep, width, height]);
  const coded = block.transforms.filter((leaf) => leaf.coded).map(({ x, y, width, height }) => [x, y, width, height]);
  check(`${places}` === `${coded}`, 'coded transforms');
  check(coefficients.length > 0 || !samples.some(({ residual }) => residual.some(Boolean)), 'residual without levels');
}

/** What does not add up in the explanations of a traced picture. */
export function faultsIn(picture: Picture): string[] {
  const { blocks } = picture;
  if (!blocks) throw new Error('The picture was not traced.');
  const faults: string[] = [];
  let bits = 0;
  for (const block of blocks) {
    const check: Check = (holds, what) => {
      if (!holds) faults.push(`${what} at ${block.x},${block.y} of POC ${picture.info.poc}`);
    };
    const explanation = picture.explain(block.x, block.y);
    check(explanation, 'no explanation');
    if (!explanation) continue;
    const { qp, parts, macroblockType } = explanation;
    bits += block.bits;
    checkBits(explanation, check);
    checkLevels(explanation, check);
    check(qp.predicted + qp.delta === block.qp, 'QP');
    check(qp.predicted === (qp.left.qp + qp.above.qp + 1) >> 1, 'QP prediction');
    check(!qp.restart || qp.previous === qp.sliceQp, 'QP restart');
    if (explanation.choices) {
      checkSuperblockCoding(explanation, blocks, check);
      continue;
    }
    if (macroblockType) {
      checkMacroblock(explanation, blocks, check);
      continue;
    }
    for (const [index, { merge, direct, vectors }] of parts.entries()) {
      const part = block.parts[index];
      if (merge) {
        const taken = merge.candidates.find((candidate) => candidate.index === merge.index);
        check(
          taken && same(taken.l0, part.l0) && same(merge.madeUniPredicted ? undefined : taken.l1, part.l1),
          'merge',
        );
      } else check(vectors.length === LISTS.filter((name) => part[name] && !direct).length, 'number of vectors');
      for (const { list, candidates, index: chosen, difference } of vectors) {
        const listed = candidates.filter(({ status }) => status === 'listed');
        const taken = listed.find((candidate) => candidate.index === chosen)?.[LISTS[list]];
        check(listed.length === 2 || part.tools, 'number of predictors');
        check(
          taken &&
            same({ ...taken, mv: taken.mv.map((value, axis) => wrap16(value + difference[axis])) }, part[LISTS[list]]),
          'vector',
        );
      }
    }
  }
  if (!(Math.abs(bits / blocks.tables.sliceDataBits - 1) <= 0.01)) faults.push(`bits of POC ${picture.info.poc}`);
  return faults;
}
