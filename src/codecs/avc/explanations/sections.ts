// What the inspector says about a macroblock.

import { numberText } from '../../../base/figures.js';
import type { Block, Part } from '../../../blocks/block-data.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import { vectorText } from '../../../blocks/block-text.js';
import {
  intraSections,
  partPlaces,
  partsDiagram,
  trafficSection,
  transformsDiagram,
} from '../../../blocks/common-sections.js';
import type {
  Collocated,
  Explanation,
  QpExplanation,
  SpatialDirectExplanation,
  TemporalDirectExplanation,
  Vector,
  VectorExplanation,
  VectorRule,
} from '../../../blocks/explanation.js';
import { residualSections } from '../../../blocks/residual-sections.js';
import { sum, text } from '../../../blocks/sections.js';
import type { Item, Section, Term } from '../../../blocks/sections.js';
import { candidateMarking, candidateRows, motionResult, qpItems } from '../../explanations/sections.js';
import type { Labels } from '../../explanations/sections.js';

/** The standard's names for the neighbours. */
const LABELS: Labels = {
  left: 'A',
  above: 'B',
  'above-right': 'C',
  'above-left': 'D',
  collocated: 'Col',
};

const RULES: Record<VectorRule, string> = {
  median: 'The predictor is the median of the three neighbours, in x and in y. One without a vector counts as (0, 0).',
  'only-match': 'Only one neighbour uses the same reference, so its vector is the predictor.',
  directional:
    'Half of a macroblock prefers one neighbour. That has the same reference, so its vector is the predictor.',
  'left-alone': 'Nothing above is available, so the left neighbour’s vector is the predictor.',
  'zero-at-border': 'The neighbour left or above is not available, so there is no motion.',
  'zero-like-neighbour': 'The neighbour left or above stands still on reference 0, and so does this macroblock.',
  unused: 'No neighbour uses this list, so neither does the part.',
  'zero-without-reference': 'No neighbour uses either list, so both take reference 0 and no motion.',
};

const VERTICAL_SCALES = {
  'frame-to-field': 'It counts frame lines, so its vertical part is halved.',
  'field-to-frame': 'It counts field lines, so its vertical part is doubled.',
};

export function sectionsOf(explanation: Explanation, layout: PictureLayout): Section[] {
  const { block, parts, partIndex, qp } = explanation;
  const part = block.parts[partIndex];
  const { direct, vectors } = parts[partIndex];
  return [
    hierarchySection(explanation),
    ...intraSections(explanation, layout),
    ...(direct?.method === 'spatial' ? [spatialSection(direct, part)] : []),
    ...(direct?.method === 'temporal' ? [temporalSection(direct, part)] : []),
    ...vectors.map((vector) => vectorSection(vector, block)),
    qpSection(qp),
    ...residualSections(explanation),
    trafficSection(explanation, layout),
  ];
}

function hierarchySection(explanation: Explanation): Section {
  const { block, macroblockType = '', subMacroblockTypes } = explanation;
  const quarters = subMacroblockTypes ? `: ${subMacroblockTypes.join(', ')}` : '';
  const lines = block.field ? ` It codes the lines of the ${block.field} field, and its vectors count those.` : '';
  return {
    title: 'Block hierarchy',
    items: [
      text('The macroblock is ', { bold: macroblockType }, `${quarters}.${lines}`),
      { kind: 'diagrams', diagrams: [partsDiagram(explanation), transformsDiagram(block)] },
      ...partPlaces(explanation),
    ],
  };
}

function predictorItems(vector: VectorExplanation): Item[] {
  const { list, rule = 'median' } = vector;
  if (rule === 'unused') return [text(RULES.unused)];
  const rows = candidateRows(vector, LABELS, (candidate) => {
    const motion = candidate[`l${list}`];
    const findings = motion
      ? [vectorText(motion.mv) + (candidate.position ? `, reference ${motion.refIndex}` : '')]
      : [];
    return { findings, figure: '' };
  });
  return [text(RULES[rule]), rows];
}

function vectorSection(vector: VectorExplanation, { mode }: Block): Section {
  const { list, predictor, difference, mv, refPoc, refIndex } = vector;
  const start: Term = [vectorText(predictor), 'predictor'];
  const result: Term = [vectorText(mv), `vector to POC ${numberText(refPoc)}`];
  const marking = candidateMarking(`l${list}`, vector, LABELS);
  if (mode === 'skip') {
    const opening = text('The macroblock sends nothing. It takes reference 0, and the predictor as its vector.');
    return { title: 'P skip', items: [opening, ...predictorItems(vector), sum(start, result)], marking };
  }
  return {
    title: `Vector prediction, list ${list}`,
    items: [
      text(`The part uses reference ${refIndex}.`),
      ...predictorItems(vector),
      sum(start, [`+ ${vectorText(difference)}`, 'difference'], result),
    ],
    marking,
  };
}

function spatialSection(direct: SpatialDirectExplanation, part: Part): Section {
  const { lists, collocated, isStill } = direct;
  const predictors = lists.flatMap((vector) => [
    text({ bold: `List ${vector.list}${vector.rule === 'unused' ? '' : `, reference ${vector.refIndex}`}` }),
    ...predictorItems(vector),
  ]);
  const verdict = isStill
    ? 'That counts as standing still, so each list with reference 0 takes no motion.'
    : 'That does not count as standing still, so the predictors stay.';
  return {
    title: 'Spatial direct',
    items: [
      text('The part sends no motion. Each list takes the lowest reference among the macroblock’s neighbours.'),
      ...predictors,
      ...(collocated ? [text(`${collocatedText(collocated)} ${verdict}`)] : []),
      motionResult(part),
    ],
    marking: candidateMarking('merge', direct, LABELS),
  };
}

function temporalSection(direct: TemporalDirectExplanation, part: Part): Section {
  const { collocated, tb, td, scale } = direct;
  const [l0, l1] = [part.l0, part.l1].map((motion): Vector => motion?.mv ?? [0, 0]);
  const source: Vector = [l0[0] - l1[0], l0[1] - l1[1]];
  const distances =
    scale === 256 && tb !== td
      ? 'Its reference is long-term, or at no distance, so the vector is not scaled.'
      : `It spans ${numberText(td)} in order count, and this picture lies ${numberText(tb)} from the same reference.`;
  const lines = collocated.verticalScale ? `${VERTICAL_SCALES[collocated.verticalScale]} ` : '';
  return {
    title: 'Temporal direct',
    items: [
      text('The part sends no motion. It splits the vector of the same place in the first picture of list 1.'),
      text(`${collocatedText(collocated)} ${collocated.mv ? lines + distances : 'That counts as (0, 0).'}`),
      sum([vectorText(source), 'collocated'], [`× ${numberText(scale)}/256`, 'scale'], [vectorText(l0), 'list 0']),
      sum([vectorText(l0), 'list 0'], [`− ${vectorText(source)}`, 'collocated'], [vectorText(l1), 'list 1']),
      motionResult(part),
    ],
    marking: candidateMarking('merge', direct, LABELS),
  };
}

function qpSection(qp: QpExplanation): Section {
  const origin = qp.restart
    ? ['It is the first macroblock of a slice, so prediction ', { bold: 'restarts from the slice QP' }, '.']
    : ['The QP of the macroblock before it in decoding order predicts it.'];
  const delta = qp.sendsDelta ? '' : ' It has no residual to scale, and sends no delta.';
  return { title: 'QP prediction', items: qpItems(qp, [text(...origin, delta)]) };
}

function collocatedText({ position, poc, mv, hasFirstReference }: Collocated): string {
  const finding = mv
    ? `moves by ${vectorText(mv)} on ${hasFirstReference ? 'reference 0' : 'a later reference'}`
    : 'is intra';
  return `The collocated block, at ${position.x}, ${position.y} in POC ${numberText(poc)}, ${finding}.`;
}
