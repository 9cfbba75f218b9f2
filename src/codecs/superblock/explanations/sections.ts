// What the inspector says about a block of VP9 or AV1.

import { numberText } from '../../../base/figures.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import { counted, sizeText, termText } from '../../../blocks/block-text.js';
import { partPlaces, partsDiagram, trafficSection, transformsDiagram } from '../../../blocks/common-sections.js';
import type { Cut, Explanation } from '../../../blocks/explanation.js';
import { residualSections } from '../../../blocks/residual-sections.js';
import { aside, sum, text } from '../../../blocks/sections.js';
import type { Diagram, Item, Section, Term } from '../../../blocks/sections.js';
import { areaOf, treeDiagram, treeMarking } from '../../explanations/sections.js';
import { predictionSections } from './prediction-sections.js';

/** What each cut is called, and its pieces as x, y, width and height in quarters of the node's side. */
const CUTS: Record<Cut['type'], [words: string, pieces: string]> = {
  NONE: ['left whole', '0044'],
  HORZ: ['top and bottom', '0042 0242'],
  VERT: ['left and right', '0024 2024'],
  SPLIT: ['four quarters', '0022 2022 0222 2222'],
  HORZ_A: ['top half split', '0022 2022 0242'],
  HORZ_B: ['bottom half split', '0042 0222 2222'],
  VERT_A: ['left half split', '0022 0222 2024'],
  VERT_B: ['right half split', '0024 2022 2222'],
  HORZ_4: ['four rows', '0041 0141 0241 0341'],
  VERT_4: ['four columns', '0014 1014 2014 3014'],
};

export function sectionsOf(explanation: Explanation, layout: PictureLayout): Section[] {
  return [
    hierarchySection(explanation),
    ...predictionSections(explanation, layout),
    quantizerSection(explanation),
    ...residualSections(explanation, transformItems(explanation)),
    ...(layout.codingTools?.includes('cdef') ? [cdefSection(explanation)] : []),
    trafficSection(explanation, layout),
  ];
}

function hierarchySection(explanation: Explanation): Section {
  const { block, path, cut } = explanation;
  const nodes = path.filter(({ size }) => size >= (cut?.node.size ?? 0));
  const diagrams = [
    { ...treeDiagram(nodes), name: 'Superblock' },
    cut && block.parts.length === 1 ? cutDiagram(cut, explanation) : partsDiagram(explanation),
    transformsDiagram(block),
  ];
  return {
    title: 'Block hierarchy',
    items: [{ kind: 'diagrams', diagrams }, ...partPlaces(explanation)],
    marking: treeMarking(nodes.filter(({ size }) => size > Math.min(block.width, block.height))),
  };
}

function cutDiagram({ type, node }: Cut, { block }: Explanation): Diagram {
  const [note, pieces] = CUTS[type];
  const shapes = pieces.split(' ').map((piece) => {
    const [left, top, width, height] = Array.from(piece, (quarters) => (Number(quarters) * node.size) / 4);
    const [x, y] = [node.x + left, node.y + top];
    return { x, y, width, height, isFilled: x === block.x && y === block.y };
  });
  return { area: areaOf(node), shapes, name: 'Partition', value: type, note };
}

function quantizerSection({ qp: explanation, choices }: Explanation): Section {
  const { sliceQp: base, previous, group, superblockDelta = 0, segmentDelta = 0, qp } = explanation;
  const segment = choices?.segment;
  const title = 'Quantizer index';
  const scale = aside('muted', 'It runs from 0 to 255. The higher it is, the coarser the steps of the residual.');
  if (!group && segment === undefined) {
    return { title, items: [text('Every block takes the picture’s index, ', { bold: `${base}` }, '.'), scale] };
  }
  const limit = qp - (previous + superblockDelta + segmentDelta);
  const terms: (Term | false)[] = [
    [`${base}`, 'picture'],
    group !== null && [termText(previous - base), 'earlier superblocks'],
    group !== null && [termText(superblockDelta), 'this superblock'],
    segment !== undefined && [termText(segmentDelta), `segment ${segment}`],
    limit !== 0 && [termText(limit), 'to stay in range'],
    [numberText(qp), 'index'],
  ];
  const reasons = [
    group && 'Each superblock may change the index, and the change lasts to the end of its tile.',
    segment !== undefined && 'The encoder sorts blocks into segments, and each segment may have its own offset.',
  ];
  return {
    title,
    items: [text(reasons.filter(Boolean).join(' ')), sum(...terms.filter((term) => term !== false)), scale],
    ...(group && { marking: { aspect: 'qp', marks: [{ kind: 'candidate', ...areaOf(group), label: 'superblock' }] } }),
  };
}

function transformItems({ block, x, y, choices }: Explanation): Item[] {
  if (choices?.skipsResidual) return [text('The block’s skip flag is set, so it has no residual.')];
  const leaf = block.transforms.find((it) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height);
  if (!leaf?.type) return [];
  const others = new Set(block.transforms.flatMap(({ type }) => (type && type !== leaf.type ? type : []))).size;
  return [
    text(
      `The ${sizeText(leaf)} luma transform at the pin is `,
      { bold: leaf.type },
      others > 0 ? `. The block has ${counted(others, 'other type')} too.` : '.',
    ),
  ];
}

function cdefSection({ block: { cdef }, choices }: Explanation): Section {
  const item = cdef
    ? text(
        'After deblocking, CDEF smooths luma along the direction of each 8×8 area with strength ',
        { bold: `${cdef[0]}` },
        ', and at 45° to that with ',
        { bold: `${cdef[1]}` },
        '.',
      )
    : text(choices?.skipsResidual ? 'CDEF leaves blocks without a residual alone.' : 'CDEF is off for luma here.');
  return { title: 'Ringing filter', items: [item] };
}
