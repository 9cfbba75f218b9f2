// What an explanation says about the experimental tools.

import { countText } from '../../../base/figures.js';
import type { Block, Part } from '../../../blocks/block-data.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import { counted, motionsOf, sizeText, vectorText } from '../../../blocks/block-text.js';
import type {
  DirectExplanation,
  QpExplanation,
  Traffic,
  Vector,
  VectorExplanation,
} from '../../../blocks/explanation.js';
import type { PartToolName } from '../../../blocks/part-tools.js';
import { aside, text } from '../../../blocks/sections.js';
import type { Item } from '../../../blocks/sections.js';

const DIRECT_RULES = {
  copy: 'It repeats the vector and the reference distance of the previous picture’s block. Over an intra block it copies from the picture before that, without motion.',
  spatial: 'It takes the median of the block’s neighbours.',
  projected: 'It takes the vector of the previous picture’s block.',
  blended: 'It takes (previous + 2 × median) / 3.',
  acceleration: 'It takes 2 × the previous picture’s vector − that of the one before.',
  pixel:
    'It takes the vector of the previous picture’s block. That prediction is averaged with the previous picture’s samples, each carried along its own vector.',
};

const DIRECTIONS = {
  both: 'divides it between both references',
  forward: 'scales it to the reference of list 0 alone',
  backward: 'scales it to the reference of list 1 alone',
};

function ruleOf({ method, submode = 'spatial', direction }: DirectExplanation): string {
  if (!direction) return DIRECT_RULES[method === 'enhanced' ? submode : method];
  const carrying = ' That prediction is averaged with samples that are each carried along their own vector.';
  return (
    `It takes the vector of the block in the first picture of list 1, and ${DIRECTIONS[direction]}, as if the speed ` +
    `were constant.${method === 'pixel' ? carrying : ''}`
  );
}

function runNote({ index, length }: { index: number; length: number }): Item {
  const name = { bold: 'direct-runs' };
  if (index > 0) return aside('callout', `Block ${index + 1} of a run of ${length} (`, name, '): it sends nothing.');
  const followers = length > 1 ? `the next ${counted(length - 1, 'block')} will be like it` : 'the next block differs';
  return aside('callout', 'It sends a run length (', name, `): ${followers}.`);
}

/** How a direct part gets its motion, and what the variants add to that. */
export function directItems(direct: DirectExplanation, { tools }: Part): { rule: Item; notes: Item[] } {
  const { method, direction, candidates, run } = direct;
  const isIntraZero = (method !== 'copy' || direction) && candidates.some(({ status }) => status === 'intra');
  const rule = text(
    'The part sends no motion (',
    { bold: `direct-${direction ? 'b' : 'p'}=${method}` },
    `). ${ruleOf(direct)}`,
    isIntraZero ? ' Intra counts as (0, 0).' : '',
  );
  const filtering = aside(
    'callout',
    'The block has no residual, so its border is filtered as strongly as an intra block’s (',
    { bold: 'direct-deblock=strong' },
    ').',
  );
  return { rule, notes: [...(run ? [runNote(run)] : []), ...(tools?.includes('strong-deblock') ? [filtering] : [])] };
}

export function hypothesisRule(method: 'coded' | 'spatial'): Item {
  return text(
    'The direct prediction is averaged, sample by sample, with a second one (',
    { bold: `direct-hypotheses=${method}` },
    `). Its vector is the median of the block’s neighbours${method === 'coded' ? ', plus a coded difference' : ''}.`,
  );
}

export function predictorToolItems(vector: VectorExplanation, { tools = [] }: Part, { mode }: Block): Item[] {
  const { candidates, merge } = vector;
  if (merge?.isInferred) {
    const motion = merge.method === 'zero' ? 'is a copy without motion' : 'takes the median of its neighbours';
    const rule = `). The part ${motion}, from the first reference, and sends no index and no difference.`;
    return [text('There is no merge list (', { bold: `merge=${merge.method}` }, rule)];
  }
  const implicit = (option = 'mv-implicit'): Parameters<typeof text> => ['No index is sent (', { bold: option }];
  if (tools.includes('median')) {
    return [text(...implicit(merge && `merge=${merge.method}`), '): the predictor is the median of the neighbours.')];
  }
  if (tools.includes('template')) {
    const search = 'Around the median, the decoder searches the reference for the strips above and left of the part.';
    return [
      text(...implicit(), `). ${search} The best match leaves a SAD of ${countText(candidates.at(-1)?.sad ?? 0)}.`),
    ];
  }
  if (!tools.includes('candidates')) return [];
  const skipping = mode === 'skip' ? ' The block is skipped, so it sends no difference.' : '';
  return [text('An index picks from a larger set (', { bold: 'mv-candidates' }, `).${skipping}`)];
}

export function qpRestartItems({ restart, followsRowAbove }: QpExplanation): Item[] {
  if (restart === 'segment') {
    return [aside('callout', 'HEVC would go on from the segment before (', { bold: 'qp-restart=segment' }, ').')];
  }
  if (!followsRowAbove) return [];
  const wait = '). So this row cannot start until all of that row is decoded.';
  return [aside('callout', 'That is the last QP of the row above (', { bold: 'qp-restart=none' }, wait)];
}

function bandwidthItems(part: Part, { chromaShift }: PictureLayout): Item[] {
  const { tools = [] } = part;
  const items: Item[] = [];
  if (tools.includes('small-bi')) {
    const rule = `HEVC lets a part of ${sizeText(part)} fetch from only one list. This one uses both (`;
    items.push(aside('callout', rule, { bold: 'small-bi=on' }, ').'));
  }
  if (tools.includes('chroma-uni')) {
    const list = Number(tools.includes('chroma-list-1'));
    items.push(aside('callout', `Chroma comes from list ${list} alone (`, { bold: 'bandwidth=chroma-uni' }, ').'));
  }
  if (!tools.includes('rounded')) return items;
  const rows = motionsOf(part).map(([list, { mv }]) => [
    `L${list}`,
    vectorText(mv),
    vectorText(roundedVector(mv, { x: 0, y: 0 })),
    chromaShift ? vectorText(roundedVector(mv, chromaShift)) : '–',
  ]);
  const rounding = 'The decoder rounds to whole samples of each plane, so no filter is needed (';
  return [
    ...items,
    aside('callout', rounding, { bold: 'bandwidth=decoder-round' }, '). Neighbours see the motion as it was sent.'),
    { kind: 'table', columns: ['List', 'Sent', 'For luma', 'For chroma'], rows },
  ];
}

function roundedVector([x, y]: Vector, shift: { x: number; y: number }): Vector {
  return [(x + (2 << shift.x)) & -(4 << shift.x), (y + (2 << shift.y)) & -(4 << shift.y)];
}

const EXTRA_READS: Partial<Record<PartToolName, string>> = {
  template: 'the template search',
  carried: 'the carried samples',
  hypothesis: 'the second hypothesis',
};

export function toolTrafficItems({ extra }: Traffic, part: Part, layout: PictureLayout): Item[] {
  const purpose = (part.tools ?? []).flatMap((tool) => EXTRA_READS[tool] ?? []).join(' and ');
  return [
    ...bandwidthItems(part, layout),
    ...(extra ? [aside('callout', `The sum includes ${countText(extra.luma + extra.chroma)} for ${purpose}.`)] : []),
  ];
}
