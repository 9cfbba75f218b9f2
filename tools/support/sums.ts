import { checkMacroblock } from './avc/sums.js';
import type { Picture } from '../../src/entries/codec.js';
import type { Check } from './avc/sums.js';

const LISTS = ['l0', 'l1'] as const;
type Target = { mv: number[]; refPoc: number };

const wrap16 = (value: number): number => (value << 16) >> 16;
const same = (a?: Target, b?: Target): boolean => `${a?.mv},${a?.refPoc}` === `${b?.mv},${b?.refPoc}`;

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
    check(qp.predicted + qp.delta === block.qp, 'QP');
    check(qp.predicted === (qp.left.qp + qp.above.qp + 1) >> 1, 'QP prediction');
    check(!qp.restart || qp.previous === qp.sliceQp, 'QP restart');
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
