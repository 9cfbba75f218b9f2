// What an explanation says about the experimental tools.

import { countText } from '../../../base/figures.js';
import type { Block, Part } from '../../../blocks/block-data.js';
import type { DirectExplanation, Traffic, VectorExplanation } from '../../../blocks/explanation.js';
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

export function directRule({ method, submode = 'spatial', candidates }: DirectExplanation): Item {
  const rule = DIRECT_RULES[method === 'enhanced' ? submode : method];
  const hasIntra = method !== 'copy' && candidates.some(({ status }) => status === 'intra');
  return text(
    'The part sends no motion (',
    { bold: `direct-p=${method}` },
    `). ${rule}`,
    hasIntra ? ' Intra counts as (0, 0).' : '',
  );
}

export function predictorToolItems({ candidates }: VectorExplanation, { tools = [] }: Part, { mode }: Block): Item[] {
  const implicit = ['No index is sent (', { bold: 'mv-implicit' }];
  if (tools.includes('median')) return [text(...implicit, '): the predictor is the median of the neighbours.')];
  if (tools.includes('template')) {
    const search = 'Around the median, the decoder searches the reference for the strips above and left of the part.';
    return [
      text(...implicit, `). ${search} The best match leaves a SAD of ${countText(candidates.at(-1)?.sad ?? 0)}.`),
    ];
  }
  if (!tools.includes('candidates')) return [];
  const skipping = mode === 'skip' ? ' The block is skipped, so it sends no difference.' : '';
  return [text('An index picks from a larger set (', { bold: 'mv-candidates' }, `).${skipping}`)];
}

export function toolTrafficItems({ extra }: Traffic, { tools }: Part): Item[] {
  const saving = aside('callout', 'Chroma comes from list 0 alone (', { bold: 'bandwidth=chroma-uni' }, ').');
  const purpose = extra?.tool === 'template' ? 'the template search' : 'the carried samples';
  return [
    ...(tools?.includes('chroma-uni') ? [saving] : []),
    ...(extra ? [aside('callout', `The sum includes ${countText(extra.luma + extra.chroma)} for ${purpose}.`)] : []),
  ];
}
