// What an explanation says about the experimental tools.

import { countText } from '../../../base/figures.js';
import type { Block, Part } from '../../../blocks/block-data.js';
import { counted } from '../../../blocks/block-text.js';
import type { DirectExplanation, Traffic, VectorExplanation } from '../../../blocks/explanation.js';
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

const EXTRA_READS: Partial<Record<PartToolName, string>> = {
  template: 'the template search',
  carried: 'the carried samples',
  hypothesis: 'the second hypothesis',
};

export function toolTrafficItems({ extra }: Traffic, { tools }: Part): Item[] {
  const saving = aside('callout', 'Chroma comes from list 0 alone (', { bold: 'bandwidth=chroma-uni' }, ').');
  const purpose = (tools ?? []).flatMap((tool) => EXTRA_READS[tool] ?? []).join(' and ');
  return [
    ...(tools?.includes('chroma-uni') ? [saving] : []),
    ...(extra ? [aside('callout', `The sum includes ${countText(extra.luma + extra.chroma)} for ${purpose}.`)] : []),
  ];
}
