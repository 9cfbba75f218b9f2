// How a block of VP9 or AV1 is predicted, in words.

import { numberText } from '../../../base/figures.js';
import { listed } from '../../../base/wording.js';
import type { Part } from '../../../blocks/block-data.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import { motionsOf, predictionText, vectorText } from '../../../blocks/block-text.js';
import type { BlockChoices, Candidate, Explanation, VectorExplanation } from '../../../blocks/explanation.js';
import { aside, sum, text } from '../../../blocks/sections.js';
import type { Item, Row, Section, SectionMark } from '../../../blocks/sections.js';
import { cellAt, SOURCE_NAMES } from '../../explanations/sections.js';

/** By the words in the name of an inter mode. */
const VECTOR_WAYS: Record<string, string> = {
  NEAREST: 'takes the best candidate as it is',
  NEAR: 'takes a later candidate as it is',
  NEW: 'adds a coded difference to a candidate',
  GLOBAL: 'follows the motion of the whole picture',
  ZERO: 'does not move',
};

const COMPOUNDS: Record<NonNullable<Part['compound']>, string> = {
  average: 'The two predictions are averaged.',
  distance: 'The two predictions are blended, and the nearer picture counts for more.',
  wedge: 'A straight edge divides the block, and each side takes one of the two predictions.',
  difference: 'The two predictions are blended, and one counts for more where they differ.',
  'inter-intra': 'It is blended with an intra prediction, which counts most near the neighbours.',
  'inter-intra-wedge': 'A straight edge divides the block, and one side takes an intra prediction.',
};

const MOTION_MODES: Record<NonNullable<Part['motionMode']>, [name: string, words: string]> = {
  overlapped: ['Overlapped', 'its top and left are blended with what the neighbours’ vectors predict.'],
  'local-warp': ['Local warp', 'the source is turned and zoomed to fit the neighbours’ vectors, if a fit is found.'],
  'global-warp': ['Global warp', 'the source is turned and zoomed as the picture’s header says.'],
};

export function predictionSections(explanation: Explanation, layout: PictureLayout): Section[] {
  const { block, parts, partIndex, choices = { skipsResidual: false } } = explanation;
  const part = block.parts[partIndex];
  const { vectors, blockCopy } = parts[partIndex];
  if (blockCopy) {
    const items = [text('The block is ', { bold: 'copied' }, ' from an area of this picture that is already decoded.')];
    return [{ title: 'Intra prediction', items }, vectorSection(blockCopy, 'this picture')];
  }
  if (block.mode === 'intra') return [{ title: 'Intra prediction', items: intraItems(part, choices, layout) }];
  return [
    { title: 'Inter prediction', items: interItems(part, choices, layout) },
    ...vectors.map((vector) => vectorSection(vector, layout.referenceNames?.[vector.refIndex ?? 0] ?? '')),
  ];
}

function intraItems(part: Part, choices: BlockChoices, layout: PictureLayout): Item[] {
  const { submode, palettes = [], chroma, chromaFromLuma } = choices;
  const [lumaColors = [], cbColors = [], crColors = []] = palettes;
  const items: Item[] = [];
  if (lumaColors.length > 0) {
    items.push(text('Each luma sample picks one of a ', { bold: 'palette' }, `: ${lumaColors.join(', ')}.`));
  } else if (part.intraTool) {
    const filter = { bold: `filter intra, ${submode}` };
    items.push(
      text('Luma is predicted in patches of 4×2, each filtered from those above and left, with ', filter, '.'),
    );
  } else {
    const mode = { bold: predictionText(part, layout) };
    items.push(text('Luma is predicted from the samples above and left of each transform block, with ', mode, '.'));
  }
  if (cbColors.length > 0) {
    const pairs = cbColors.map((cb, at) => vectorText([cb, crColors[at]]));
    items.push(text('Each chroma sample picks one of a ', { bold: 'palette' }, ` of Cb and Cr: ${pairs.join(', ')}.`));
  } else if (chromaFromLuma) {
    const [cb, cr] = chromaFromLuma.map((eighths) => `${numberText(eighths)}/8`);
    const factors = `: the mean of its neighbours, plus the detail of luma times ${cb} for Cb and ${cr} for Cr.`;
    items.push(text('Chroma is predicted ', { bold: 'from luma' }, factors));
  } else if (chroma) {
    const { x, y, width, height } = part;
    items.push(text('Chroma takes ', { bold: predictionText({ x, y, width, height, ...chroma }, layout) }, '.'));
  }
  return items;
}

function interItems(part: Part, choices: BlockChoices, layout: PictureLayout): Item[] {
  const { interMode = '', compound, motionMode } = part;
  const { skipMode, filters, submode, wedge, invertsMask } = choices;
  const references = motionsOf(part).map(
    ([, { refIndex, refPoc }]) => `${layout.referenceNames?.[refIndex]} (POC ${numberText(refPoc)})`,
  );
  const [first, second = first] = interMode.replace('MV', '').split('_');
  const way =
    first === second
      ? `${references.length > 1 ? 'each vector' : 'it'} ${VECTOR_WAYS[first]}`
      : `the first vector ${VECTOR_WAYS[first]}, and the second ${VECTOR_WAYS[second]}`;
  const items = [text(`It copies from ${listed(references, 'and')}. The mode is `, { bold: interMode }, `: ${way}.`)];
  if (skipMode) {
    items.push(
      aside('callout', 'Skip mode: one flag says all of this, with the two references that the header names.'),
    );
  }
  if (compound) {
    const details = [
      submode && `intra mode ${submode}`,
      wedge !== undefined && `shape ${wedge}`,
      invertsMask && 'inverted',
    ];
    const detail = details.some(Boolean) ? `: ${details.filter(Boolean).join(', ')}` : '';
    items.push(text({ bold: `Compound, ${compound}${detail}.` }, ` ${COMPOUNDS[compound]}`));
  }
  if (motionMode) items.push(text({ bold: MOTION_MODES[motionMode][0] }, `: ${MOTION_MODES[motionMode][1]}`));
  if (filters) {
    const [across, down] = filters;
    const names = across === down ? `the ${across} filter` : `the ${across} filter across, and the ${down} one down`;
    items.push(aside('muted', `Between samples it interpolates with ${names}.`));
  }
  return items;
}

function vectorSection(vector: VectorExplanation, reference: string): Section {
  const { list, candidates, index, predictor, difference, mv } = vector;
  const kindOf = (candidate: Candidate): SectionMark['kind'] => (candidate.index === index ? 'chosen' : 'candidate');
  const rows = candidates.map((candidate): Row => {
    const { source, weight, isExtra } = candidate;
    const notes = [weight && `weight ${weight}`, isExtra && 'from a search for any reference'].filter(Boolean);
    const offered = motionsOf(candidate).map(([, motion]) => vectorText(motion.mv));
    return {
      mark: kindOf(candidate),
      badge: `${candidate.index}`,
      name: source === 'collocated' ? 'Earlier picture' : SOURCE_NAMES[source],
      findings: [...offered, ...(notes.length > 0 ? [{ muted: notes.join(', ') }] : [])],
      figure: '',
    };
  });
  const ranking = candidates.some(({ weight }) => weight)
    ? 'Direct neighbours rank first. A vector weighs more the more of the surroundings have it, and is marked where it was first found.'
    : 'Candidates rank in the order in which they were found.';
  const marks = candidates.flatMap((candidate) =>
    candidate.position ? { kind: kindOf(candidate), ...cellAt(candidate.position), label: `${candidate.index}` } : [],
  );
  return {
    title: `Vector to ${reference}`,
    items: [
      { kind: 'rows', rows, isChoice: true },
      sum(
        [vectorText(predictor), `candidate ${index}`],
        [`+ ${vectorText(difference)}`, 'difference'],
        [vectorText(mv), 'vector'],
      ),
      ...(list === 0 ? [aside('muted', ranking)] : []),
    ],
    marking: { aspect: `l${list}`, marks, isPreferred: true },
  };
}
