// What an explanation says about the experimental tools.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { Block, Part } from '../../src/blocks/block-data.js';
import type { DirectExplanation, Traffic, VectorExplanation } from '../../src/blocks/explanation.js';
import { motionText } from './block-text.js';
import { renderCandidates } from './explanation-sections.js';
import { countText } from './figures.js';

type Body = TemplateResult | typeof nothing;

const DIRECT_RULES = {
  copy: 'It repeats the vector and the reference distance of the previous picture’s block. Over an intra block it copies from the picture before that, without motion.',
  spatial: 'It takes the median of the block’s neighbours.',
  projected: 'It takes the vector of the previous picture’s block.',
  blended: 'It takes (previous + 2 × median) / 3.',
  acceleration: 'It takes 2 × the previous picture’s vector − that of the one before.',
  pixel:
    'It takes the vector of the previous picture’s block. That prediction is averaged with the previous picture’s samples, each carried along its own vector.',
};

export function renderDirect({ method, submode, candidates }: DirectExplanation, { l0 }: Part): TemplateResult {
  const rule = DIRECT_RULES[method === 'enhanced' ? submode! : method];
  const hasIntra = method !== 'copy' && candidates.some(({ status }) => status === 'intra');
  return html`<p>
      The part sends no motion (<b>direct-p=${method}</b>). ${rule} ${hasIntra ? 'Intra counts as (0, 0).' : nothing}
    </p>
    ${renderCandidates(candidates, -1, false)}
    <p>Result: <b>${motionText(0, l0!)}</b></p>`;
}

export function renderPredictorTool({ candidates }: VectorExplanation, { tools = [] }: Part, { mode }: Block): Body {
  if (tools.includes('median')) {
    return html`<p>No index is sent (<b>mv-implicit</b>): the predictor is the median of the neighbours.</p>`;
  }
  if (tools.includes('template')) {
    return html`<p>
      No index is sent (<b>mv-implicit</b>). Around the median, the decoder searches the reference for the strips above
      and left of the part. The best match leaves a SAD of ${countText(candidates.at(-1)!.sad!)}.
    </p>`;
  }
  if (!tools.includes('candidates')) return nothing;
  return html`<p>
    An index picks from a larger set (<b>mv-candidates</b>).
    ${mode === 'skip' ? 'The block is skipped, so it sends no difference.' : nothing}
  </p>`;
}

export function renderToolTraffic({ extra }: Traffic, { tools }: Part): TemplateResult {
  const saving = html`<p class="callout">Chroma comes from list 0 alone (<b>bandwidth=chroma-uni</b>).</p>`;
  const purpose = extra?.tool === 'template' ? 'the template search' : 'the carried samples';
  return html`${tools?.includes('chroma-uni') ? saving : nothing}
  ${extra ? html`<p class="callout">The sum includes ${countText(extra.luma + extra.chroma)} for ${purpose}.</p>` : nothing}`;
}
