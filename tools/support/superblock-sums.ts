// What must add up in the explanation of a block of VP9 or AV1, beyond what must in all codecs.
import type { BlockData, Candidate, Explanation, Part, VectorExplanation } from '../../src/entries/codec.js';
import type { Check } from './avc/sums.js';

const LISTS = ['l0', 'l1'] as const;
/** What a candidate gains for coming from a direct neighbour. */
const CLOSE_WEIGHT = 640;

export function checkSuperblockCoding(explanation: Explanation, blocks: BlockData, check: Check): void {
  const { block, parts, qp, cut, path, choices } = explanation;
  const { previous, superblockDelta = NaN, segmentDelta = NaN } = qp;
  check(Math.max(0, Math.min(255, previous + superblockDelta + segmentDelta)) === block.qp, 'quantizer index');
  check(qp.group || (previous === qp.sliceQp && superblockDelta === 0), 'a delta without a superblock');
  check(choices?.segment !== undefined || segmentDelta === 0, 'a delta without a segment');
  check(
    path.some((node) => JSON.stringify(node) === JSON.stringify(cut?.node)),
    'the node that is cut',
  );
  check(block.mode !== 'skip' || choices?.skipsResidual, 'skip flag');
  check(!choices?.skipsResidual || !explanation.coefficients?.length, 'levels despite the skip flag');
  checkPalette(explanation, check);
  for (const [at, { vectors, blockCopy }] of parts.entries()) {
    const part = block.parts[at];
    check(`${vectors.map(({ list }) => LISTS[list])}` === `${LISTS.filter((name) => part[name])}`, 'number of vectors');
    check(Boolean(blockCopy) === (part.intraTool === 'block-copy'), 'block copy');
    if (blockCopy) checkCopy(explanation, blockCopy, check);
    for (const vector of vectors) {
      checkVector(vector, part, check);
      checkOrigins(vector, blocks, check);
    }
  }
}

function checkVector(
  { list, candidates, index, predictor, difference }: VectorExplanation,
  part: Part,
  check: Check,
): void {
  const taken: Candidate | undefined = candidates[index];
  check(`${taken?.[LISTS[list]]?.mv}` === `${predictor}`, 'predictor');
  // Vectors wrap at 16 bits of eighth samples.
  const sum = predictor.map((value, axis) => (((2 * (value + difference[axis])) << 16) >> 16) / 2);
  check(`${sum}` === `${part[LISTS[list]]?.mv}`, 'vector');

  const ways = part.interMode?.replace('MV', '').split('_') ?? [];
  const way = ways[list] ?? ways[0];
  check(way === 'NEW' || !difference.some(Boolean), 'a difference without a new vector');
  check(way !== 'NEAREST' || index === 0, 'nearest');
  check(way !== 'NEAR' || index > 0, 'near');
  check(!['GLOBAL', 'ZERO'].includes(way) || taken?.source === way.toLowerCase(), 'global or zero');

  const weights = candidates.flatMap(({ weight, isExtra, source }) =>
    isExtra || source === 'combined' ? [] : (weight ?? []),
  );
  check(
    weights.every((weight, at) => at === 0 || weight <= weights[at - 1]),
    'ranking',
  );
  const touches = ({ position }: Candidate): boolean =>
    position !== undefined && position.x >= part.x - 4 && position.y >= part.y - 4;
  check(
    candidates.every((candidate) => (candidate.weight ?? 0) < CLOSE_WEIGHT || touches(candidate)),
    'a close neighbour',
  );
}

/** A neighbour that gave a candidate has motion, and to the same reference unless it was an extra. */
function checkOrigins({ candidates, refIndex }: VectorExplanation, blocks: BlockData, check: Check): void {
  for (const { source, position, isExtra } of candidates) {
    if (!position || source === 'collocated') continue;
    // The last blocks of a row or a column may start just outside the picture.
    const part = blocks.blockAt(position.x, position.y)?.parts[0];
    const references = LISTS.flatMap((name) => part?.[name]?.refIndex ?? []);
    check(!part || references.some((other) => isExtra || other === refIndex), 'the origin of a candidate');
  }
}

/** It is in whole samples, and its source lies before the block. */
function checkCopy({ block }: Explanation, { mv: [x, y] }: VectorExplanation, check: Check): void {
  check(x % 4 === 0 && y % 4 === 0 && (x <= -4 * block.width || y <= -4 * block.height), 'the vector of a block copy');
}

function checkPalette({ block, choices, samples = [] }: Explanation, check: Check): void {
  const [luma = 0, chroma = 0] = block.parts[0].palette ?? [];
  const palettes = choices?.palettes ?? [[], [], []];
  check(`${palettes.map(({ length }) => length)}` === `${[luma, chroma, chroma]}`, 'sizes of the palettes');
  for (const [plane, { prediction }] of samples.entries()) {
    const colors = palettes[plane];
    check(colors.length === 0 || prediction.every((value) => value === null || colors.includes(value)), 'palette');
  }
}
