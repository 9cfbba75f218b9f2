import { checkMacroblock } from './avc/sums.js';

const LISTS = ['l0', 'l1'];
const wrap16 = (value) => (value << 16) >> 16;
const same = (a, b) => `${a?.mv},${a?.refPoc}` === `${b?.mv},${b?.refPoc}`;

/** What does not add up in the explanations of a traced picture. */
export function faultsIn(picture) {
  const faults = [];
  let bits = 0;
  for (const block of picture.blocks) {
    const check = (holds, what) => holds || faults.push(`${what} at ${block.x},${block.y} of POC ${picture.info.poc}`);
    const explanation = picture.explain(block.x, block.y);
    const { qp, parts, macroblockType } = explanation;
    bits += block.bits;
    check(qp.predicted + qp.delta === block.qp, 'QP');
    check(qp.predicted === (qp.left.qp + qp.above.qp + 1) >> 1, 'QP prediction');
    check(!qp.restart || qp.previous === qp.sliceQp, 'QP restart');
    if (macroblockType) {
      checkMacroblock(explanation, picture.blocks, check);
      continue;
    }
    for (const [index, { merge, direct, vectors }] of parts.entries()) {
      const part = block.parts[index];
      if (merge) {
        const { l0, l1 } = merge.candidates.find((candidate) => candidate.index === merge.index);
        check(same(l0, part.l0) && same(merge.madeUniPredicted ? undefined : l1, part.l1), 'merge');
      } else check(vectors.length === LISTS.filter((name) => part[name] && !direct).length, 'number of vectors');
      for (const { list, candidates, index: chosen, difference } of vectors) {
        const listed = candidates.filter(({ status }) => status === 'listed');
        const { mv, refPoc } = listed.find((candidate) => candidate.index === chosen)[LISTS[list]];
        check(listed.length === 2 || part.tools, 'number of predictors');
        check(
          same({ mv: mv.map((value, axis) => wrap16(value + difference[axis])), refPoc }, part[LISTS[list]]),
          'vector',
        );
      }
    }
  }
  if (Math.abs(bits / picture.blocks.tables.sliceDataBits - 1) > 0.01) faults.push(`bits of POC ${picture.info.poc}`);
  return faults;
}
