// What the inspector says about a coding unit.

import { numberText } from '../../../base/figures.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import { motionsOf, motionText, sizeText, termText, vectorText } from '../../../blocks/block-text.js';
import {
  intraSections,
  partPlaces,
  partsDiagram,
  trafficSection,
  transformsDiagram,
} from '../../../blocks/common-sections.js';
import type {
  CandidateMotion,
  DirectExplanation,
  Explanation,
  MergeExplanation,
  QpExplanation,
  QpNeighbour,
  VectorExplanation,
} from '../../../blocks/explanation.js';
import type { Block, Part } from '../../../blocks/block-data.js';
import { residualSections } from '../../../blocks/residual-sections.js';
import { aside, sum, text } from '../../../blocks/sections.js';
import type { Finding, Item, Row, Section, SectionMark } from '../../../blocks/sections.js';
import {
  areaOf,
  candidateMarking,
  candidateRows,
  cellAt,
  motionResult,
  qpItems,
  treeDiagram,
  treeMarking,
} from '../../explanations/sections.js';
import type { Choice, Labels } from '../../explanations/sections.js';
import { directItems, hypothesisRule, predictorToolItems, qpRestartItems, toolTrafficItems } from './tool-sections.js';

/** The standard's names for the spatial neighbours. */
const LABELS: Labels = {
  'below-left': 'A0',
  left: 'A1',
  'above-right': 'B0',
  above: 'B1',
  'above-left': 'B2',
  'collocated-corner': 'C0',
  'collocated-centre': 'C1',
  collocated: 'C',
  'along-top': 'T',
  'along-left': 'L',
  previous: 'P1',
  'before-previous': 'P2',
};

const RESTARTS = {
  slice: 'a slice',
  tile: 'a tile',
  wavefront: 'a wavefront row',
  segment: 'a dependent slice segment',
};

export function sectionsOf(explanation: Explanation, layout: PictureLayout): Section[] {
  const { block, parts, partIndex, qp } = explanation;
  const part = block.parts[partIndex];
  const { merge, direct, vectors, traffic } = parts[partIndex];
  const isToolDirect = direct && direct.method !== 'spatial' && direct.method !== 'temporal';
  return [
    hierarchySection(explanation),
    ...intraSections(explanation, layout),
    ...(merge ? [mergeSection(merge, part, block)] : []),
    ...(isToolDirect ? directSections(direct, part) : []),
    ...vectors.map((vector) => vectorSection(vector, part, block)),
    qpSection(qp),
    ...residualSections(explanation),
    trafficSection(explanation, layout, toolTrafficItems(traffic, part, layout)),
  ];
}

function hierarchySection(explanation: Explanation): Section {
  const { block, path, partition } = explanation;
  const diagrams = [
    treeDiagram(path),
    partsDiagram(explanation, partition.includes('n') ? 'asymmetric' : undefined),
    transformsDiagram(block),
  ];
  return {
    title: 'Block hierarchy',
    items: [{ kind: 'diagrams', diagrams }, ...partPlaces(explanation)],
    marking: treeMarking(path.slice(0, -1)),
  };
}

function mergeSection(merge: MergeExplanation, part: Part, { mode }: Block): Section {
  const { index, madeUniPredicted } = merge;
  const cost =
    mode === 'skip' ? 'The block is skipped: it sends the index and nothing else.' : 'Only the index is sent.';
  const uni = aside(
    'callout',
    `Made uni-predicted: entry ${index} uses both lists, but a part of ${sizeText(part)} may fetch from only one, ` +
      'so list 1 is dropped.',
  );
  return {
    title: 'Merge list',
    items: [
      text('The part copies the motion of ', { bold: `entry ${index}` }, `. ${cost}`),
      listOf(merge, true),
      ...(madeUniPredicted ? [uni] : []),
    ],
    marking: candidateMarking('merge', merge, LABELS),
  };
}

function directSections(direct: DirectExplanation, part: Part): Section[] {
  const { direction, hypothesis } = direct;
  const { rule, notes } = directItems(direct, part);
  const first = {
    title: 'Direct prediction',
    items: [rule, listOf(direct, direction !== undefined), motionResult(part), ...notes],
    marking: candidateMarking('merge', direct, LABELS),
  };
  if (!hypothesis) return [first];
  const items = [hypothesisRule(hypothesis.method), ...vectorItems(hypothesis)];
  return [first, { title: 'Second hypothesis', items, marking: candidateMarking('l0', hypothesis, LABELS) }];
}

function vectorSection(vector: VectorExplanation, part: Part, block: Block): Section {
  return {
    title: `Vector prediction, list ${vector.list}`,
    items: [...predictorToolItems(vector, part, block), ...vectorItems(vector)],
    marking: candidateMarking(`l${vector.list}`, vector, LABELS),
  };
}

function vectorItems(vector: VectorExplanation): Item[] {
  const { index, predictor, difference, mv, refPoc } = vector;
  return [
    listOf(vector, false),
    sum(
      [vectorText(predictor), `predictor ${index}`],
      [`+ ${vectorText(difference)}`, 'difference'],
      [vectorText(mv), `vector to POC ${numberText(refPoc)}`],
    ),
  ];
}

function listOf(choice: Choice, namesLists: boolean): Item {
  return candidateRows(choice, LABELS, (candidate) => ({
    findings: motionsOf(candidate).flatMap(([list, motion]) => [
      namesLists ? motionText(list, motion) : vectorText(motion.mv),
      ...scalingOf(motion),
    ]),
    figure: String(candidate.index ?? ''),
  }));
}

function scalingOf({ scaled }: CandidateMotion): Finding[] {
  if (!scaled) return [];
  const distances = `${numberText(scaled.toDistance)} / ${numberText(scaled.fromDistance)}`;
  return [{ muted: `scaled from ${vectorText(scaled.mv)} by distance, ${distances}` }];
}

function qpSection(qp: QpExplanation): Section {
  const { group, restart, previous, left, above, predicted } = qp;
  const title = 'QP prediction';
  if (!group)
    return { title, items: qpItems(qp, [text('There are no quantization groups: every block takes the slice QP.')]) };
  const origin = restart
    ? [`It is the first of ${RESTARTS[restart]}, so prediction `, { bold: 'restarts from the slice QP' }, '.']
    : [`Prediction averages left and above. The QP before the group was ${numberText(previous)}.`];
  const items = qpItems(qp, [
    text(`The quantization group is ${group.size}×${group.size} at ${group.x}, ${group.y}. `, ...origin),
    ...qpRestartItems(qp),
    { kind: 'rows', rows: [qpRow('A', 'Left', left), qpRow('B', 'Above', above)], isChoice: false },
    aside('muted', `Predicted: (${numberText(left.qp)} ${termText(above.qp)} + 1) ≫ 1 = ${numberText(predicted)}`),
  ]);
  const marks: SectionMark[] = [
    { kind: 'candidate', ...areaOf(group), label: 'group' },
    ...qpMarks('A', left),
    ...qpMarks('B', above),
  ];
  return { title, items, marking: { aspect: 'qp', marks } };
}

function qpRow(badge: string, name: string, { qp, position }: QpNeighbour): Row {
  const place = position ? `At ${position.x}, ${position.y}` : 'Outside the coding tree unit: the QP before stands in';
  return { mark: position ? 'chosen' : 'rejected', badge, name, findings: [{ muted: place }], figure: numberText(qp) };
}

function qpMarks(badge: string, { qp, position }: QpNeighbour): SectionMark[] {
  return position ? [{ kind: 'chosen', ...cellAt(position), label: `${badge} ${qp}` }] : [];
}
