// What an explanation looks like on the picture.

import type { Block, Part } from '../blocks/block-data.js';
import { partIndexAt, spanOf } from '../blocks/block-geometry.js';
import type { Candidate, Explanation, QpExplanation, Square } from '../blocks/explanation.js';
import type { Rect } from '../picture/picture-format.js';
import type { Mark } from '../render/view.js';
import type { Aspect } from './protocol.js';

/** The standard's names for the spatial neighbours. */
export const CANDIDATE_LABELS: Partial<Record<Candidate['source'], string>> = {
  'below-left': 'A0',
  left: 'A1',
  'above-right': 'B0',
  above: 'B1',
  'above-left': 'B2',
  'collocated-corner': 'C0',
  'collocated-centre': 'C1',
  'along-top': 'T',
  'along-left': 'L',
  previous: 'P1',
  'before-previous': 'P2',
};

/** H.264's names for them. */
export const NEIGHBOUR_LABELS: typeof CANDIDATE_LABELS = {
  left: 'A',
  above: 'B',
  'above-right': 'C',
  'above-left': 'D',
  collocated: 'Col',
};

/** Motion is stored for squares of this size. */
const CELL_SIZE = 4;

export function partAt(block: Block, x: number, y: number): Part {
  return block.parts[partIndexAt(block, x, y)] ?? block;
}

/** The rectangle of the frame that the part at a position spans. */
export function partSpanAt(block: Block, x: number, y: number): Rect {
  return spanOf(partAt(block, x, y), block);
}

export function markOf(kind: Mark['kind'], { x, y, width, height }: Rect, label?: string): Mark {
  return { kind, x, y, width, height, ...(label && { label }) };
}

export function kindOf({ index, status }: Candidate, chosenIndex: number): Mark['kind'] {
  if (index === undefined) return status === 'input' ? 'candidate' : 'rejected';
  return index === chosenIndex ? 'chosen' : 'candidate';
}

/** The wanted aspect if the part has it, else the one that says most about the part. */
export function aspectOf({ parts, partIndex, macroblockType }: Explanation, wanted: Aspect | undefined): Aspect {
  const { merge, direct, vectors } = parts[partIndex];
  const motion: Aspect[] = merge || direct ? ['merge'] : vectors.map(({ list }) => `l${list}` as const);
  const aspects: Aspect[] = macroblockType ? [...motion, 'tree'] : [...motion, 'tree', 'qp'];
  return aspects.find((aspect) => aspect === wanted) ?? aspects[0];
}

export function marksOf(explanation: Explanation, aspect: Aspect): Mark[] {
  if (aspect === 'tree') return explanation.path.slice(0, -1).map((node) => markOf('candidate', areaOf(node)));
  if (aspect === 'qp') return qpMarks(explanation.qp);
  const { merge, direct, vectors } = explanation.parts[explanation.partIndex];
  const { candidates, index } =
    merge ?? (direct && { ...direct, index: -1 }) ?? vectors.find(({ list }) => aspect === `l${list}`)!;
  const labels = explanation.macroblockType ? NEIGHBOUR_LABELS : CANDIDATE_LABELS;
  const marks = candidates.flatMap((candidate) => {
    const { position, source } = candidate;
    return position ? [markOf(kindOf(candidate, index), cellAt(position), labels[source])] : [];
  });
  // A neighbour may be looked at twice, the second time with scaling. The look that succeeded counts.
  const listed = new Set(marks.filter(({ kind }) => kind !== 'rejected').map(placeOf));
  const kept = marks.filter((mark) => mark.kind !== 'rejected' || !listed.has(placeOf(mark)));
  return kept.filter(
    (mark, at) => kept.findIndex((other) => other.kind === mark.kind && placeOf(other) === placeOf(mark)) === at,
  );
}

function placeOf({ label, x, y }: Mark): string {
  return [label, x, y].join();
}

function qpMarks({ group, left, above }: QpExplanation): Mark[] {
  return [
    group && markOf('candidate', areaOf(group), 'group'),
    left.position && markOf('chosen', cellAt(left.position), `A ${left.qp}`),
    above.position && markOf('chosen', cellAt(above.position), `B ${above.qp}`),
  ].filter((mark) => mark !== null);
}

export function areaOf({ x, y, size }: Square): Rect {
  return { x, y, width: size, height: size };
}

function cellAt({ x, y }: { x: number; y: number }): Rect {
  return areaOf({ x: x & -CELL_SIZE, y: y & -CELL_SIZE, size: CELL_SIZE });
}
