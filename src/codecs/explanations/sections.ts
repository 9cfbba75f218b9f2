// How codecs show a coding tree, their candidates for a vector, and the sums that lead to a QP.

import { numberText } from '../../base/figures.js';
import type { Part } from '../../blocks/block-data.js';
import type { Area } from '../../blocks/block-geometry.js';
import { counted, motionsOf, motionText, termText } from '../../blocks/block-text.js';
import type { Candidate, QpExplanation, Square } from '../../blocks/explanation.js';
import { sum, text } from '../../blocks/sections.js';
import type { Diagram, Finding, Item, Row, Section, SectionMark } from '../../blocks/sections.js';

/** A standard's names for the neighbours. */
export type Labels = Partial<Record<Candidate['source'], string>>;

/** Candidates, and the place in their list of the one that was taken. */
export interface Choice {
  candidates: Candidate[];
  index?: number;
}

export const SOURCE_NAMES: Record<Candidate['source'], string> = {
  'below-left': 'Below-left',
  left: 'Left',
  'above-right': 'Above-right',
  above: 'Above',
  'above-left': 'Above-left',
  'collocated-corner': 'Collocated corner',
  'collocated-centre': 'Collocated centre',
  collocated: 'Collocated',
  combined: 'Combined',
  zero: 'Zero',
  global: 'Global motion',
  default: 'Default',
  'earlier-part': 'Earlier part',
  'along-top': 'Along the top',
  'along-left': 'Along the left',
  median: 'Median',
  template: 'Template match',
  previous: 'Previous picture',
  'before-previous': 'The one before',
};

const REASONS: Record<Candidate['status'], string> = {
  listed: '',
  unavailable: 'Outside, or not decoded yet',
  intra: 'Intra, so it has no motion',
  'same-unit': 'The other part of this block',
  'same-merge-region': 'In the same parallel merge region',
  duplicate: 'Pruned: equals an earlier one',
  unsuitable: 'Refers to another picture, and is not scaled',
  'not-needed': 'Not needed: place filled',
  off: 'Temporal prediction is off',
  'other-list': 'Uses only the other list',
  input: '',
};

/** Motion is stored for squares of this size. */
const CELL_SIZE = 4;

export function cellAt({ x, y }: { x: number; y: number }): Area {
  return { x: x & -CELL_SIZE, y: y & -CELL_SIZE, width: CELL_SIZE, height: CELL_SIZE };
}

export function areaOf({ x, y, size }: Square): Area {
  return { x, y, width: size, height: size };
}

export function treeDiagram(path: Square[]): Diagram {
  const quarters = path
    .slice(0, -1)
    .flatMap(({ x, y, size }) =>
      [0, 1, 2, 3].map((at) => ({ x: x + ((at & 1) * size) / 2, y: y + ((at >> 1) * size) / 2, size: size / 2 })),
    );
  return {
    area: areaOf(path[0]),
    shapes: [...quarters, ...path.slice(-1)].map((node, at) => ({ ...areaOf(node), isFilled: at === quarters.length })),
    name: 'Coding tree',
    value: path.map(({ size }) => size).join(' › '),
    note: path.length > 1 ? counted(path.length - 1, 'split') : 'not split',
  };
}

export function treeMarking(nodes: Square[]): Section['marking'] {
  return { aspect: 'tree', marks: nodes.map((node) => ({ kind: 'candidate', ...areaOf(node) })) };
}

function kindOf({ index, status }: Candidate, choice: Choice): SectionMark['kind'] {
  if (index === undefined) return status === 'input' ? 'candidate' : 'rejected';
  return index === choice.index ? 'chosen' : 'candidate';
}

/** A candidate's findings give way to the reason why it has no motion to offer. */
export function candidateRows(
  choice: Choice,
  labels: Labels,
  describe: (candidate: Candidate) => { findings: Finding[]; figure: string },
): Item {
  const rows = choice.candidates.map((candidate): Row => {
    const { source, status, combines } = candidate;
    const reason = status === 'off' && source === 'below-left' ? 'Switched off (below-left=off)' : REASONS[status];
    return {
      mark: kindOf(candidate, choice),
      badge: labels[source] ?? '·',
      name: SOURCE_NAMES[source] + (combines ? ` ${combines.join(' + ')}` : ''),
      ...describe(candidate),
      ...(reason && { findings: [reason] }),
    };
  });
  return { kind: 'rows', rows, isChoice: true };
}

/** Marks where the candidates were looked for. Motion says most about a part, so it is what is marked at first. */
export function candidateMarking(aspect: string, choice: Choice, labels: Labels): Section['marking'] {
  const marks = choice.candidates.flatMap((candidate): SectionMark[] => {
    const { position, source } = candidate;
    const label = labels[source];
    return position ? [{ kind: kindOf(candidate, choice), ...cellAt(position), ...(label && { label }) }] : [];
  });
  // A neighbour may be looked at twice, the second time with scaling. The look that succeeded counts.
  const listed = new Set(marks.filter(({ kind }) => kind !== 'rejected').map(placeOf));
  const kept = marks.filter((mark) => mark.kind !== 'rejected' || !listed.has(placeOf(mark)));
  const isFirst = (mark: SectionMark, at: number): boolean =>
    kept.findIndex((other) => other.kind === mark.kind && placeOf(other) === placeOf(mark)) === at;
  return { aspect, marks: kept.filter(isFirst), isPreferred: true };
}

function placeOf({ label, x, y }: SectionMark): string {
  return [label, x, y].join();
}

export function motionResult(part: Part): Item {
  const motions = motionsOf(part).map(([list, motion]) => motionText(list, motion));
  return text('Result: ', { bold: motions.join(', ') });
}

/** The sum for the slice's QP, then how the block's is predicted, then the sum for that. */
export function qpItems(explanation: QpExplanation, prediction: Item[]): Item[] {
  const { pictureOffset, sliceOffset, sliceQp, predicted, delta, codedDelta, qp } = explanation;
  const wrapping = text(`The stream codes ${numberText(codedDelta)}; the sum wraps around the range of QPs.`);
  return [
    sum(
      ['26', 'base'],
      [termText(pictureOffset), 'picture offset'],
      [termText(sliceOffset), 'slice offset'],
      [numberText(sliceQp), 'slice QP'],
    ),
    ...prediction,
    sum([numberText(predicted), 'predicted'], [termText(delta), 'delta'], [numberText(qp), 'QP']),
    ...(delta === codedDelta ? [] : [wrapping]),
  ];
}
