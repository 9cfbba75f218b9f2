// What an explanation says about a macroblock's motion and QP.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { Part } from '../../src/blocks/block-data.js';
import type {
  Collocated,
  QpExplanation,
  SpatialDirectExplanation,
  TemporalDirectExplanation,
  Vector,
  VectorExplanation,
  VectorRule,
} from '../../src/blocks/explanation.js';
import { kindOf, NEIGHBOUR_LABELS } from '../../src/inspector/explanation-marks.js';
import { motionsOf, motionText, vectorText } from './block-text.js';
import { renderCandidate, renderQpSum, renderSliceQp, sum } from './explanation-sections.js';
import { numberText } from './figures.js';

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

function renderPredictor({ list, rule, candidates, index }: VectorExplanation): TemplateResult {
  if (rule === 'unused') return html`<p>${RULES.unused}</p>`;
  const rows = candidates.map((candidate) => {
    const motion = candidate[`l${list}`];
    const finding = motion && vectorText(motion.mv) + (candidate.position ? `, reference ${motion.refIndex}` : '');
    return renderCandidate(candidate, kindOf(candidate, index), NEIGHBOUR_LABELS[candidate.source], finding);
  });
  return html`<p>${RULES[rule!]}</p>
    <ul class="candidates">
      ${rows}
    </ul>`;
}

export function renderRuledVector(vector: VectorExplanation, isSkipped: boolean): TemplateResult {
  const { predictor, difference, mv, refPoc, refIndex } = vector;
  const result: [string, string] = [vectorText(mv), `vector to POC ${numberText(refPoc)}`];
  return isSkipped
    ? html`<p>The macroblock sends nothing. It takes reference 0, and the predictor as its vector.</p>
        ${renderPredictor(vector)} ${sum([vectorText(predictor), 'predictor'], result)}`
    : html`<p>The part uses reference ${refIndex}.</p>
        ${renderPredictor(vector)}
        ${sum([vectorText(predictor), 'predictor'], [`+ ${vectorText(difference)}`, 'difference'], result)}`;
}

export function renderSpatialDirect(
  { lists, collocated, isStill }: SpatialDirectExplanation,
  part: Part,
): TemplateResult {
  const predictors = lists.map(
    (vector) =>
      html`<p><b>List ${vector.list}${vector.rule === 'unused' ? '' : `, reference ${vector.refIndex}`}</b></p>
        ${renderPredictor(vector)}`,
  );
  const verdict = isStill
    ? 'That counts as standing still, so each list with reference 0 takes no motion.'
    : 'That does not count as standing still, so the predictors stay.';
  return html`<p>The part sends no motion. Each list takes the lowest reference among the macroblock’s neighbours.</p>
    ${predictors} ${collocated ? html`<p>${collocatedText(collocated)} ${verdict}</p>` : nothing} ${renderResult(part)}`;
}

export function renderTemporalDirect(
  { collocated, tb, td, scale }: TemporalDirectExplanation,
  part: Part,
): TemplateResult {
  const [l0, l1] = [part.l0!.mv, part.l1!.mv];
  const source: Vector = [l0[0] - l1[0], l0[1] - l1[1]];
  const distances =
    scale === 256 && tb !== td
      ? 'Its reference is long-term, or at no distance, so the vector is not scaled.'
      : `It spans ${numberText(td)} in order count, and this picture lies ${numberText(tb)} from the same reference.`;
  return html`<p>The part sends no motion. It splits the vector of the same place in the first picture of list 1.</p>
    <p>
      ${collocatedText(collocated)}
      ${collocated.mv ? [collocated.verticalScale && VERTICAL_SCALES[collocated.verticalScale], distances].join(' ') : 'That counts as (0, 0).'}
    </p>
    ${sum([vectorText(source), 'collocated'], [`× ${numberText(scale)}/256`, 'scale'], [vectorText(l0), 'list 0'])}
    ${sum([vectorText(l0), 'list 0'], [`− ${vectorText(source)}`, 'collocated'], [vectorText(l1), 'list 1'])}
    ${renderResult(part)}`;
}

export function renderMacroblockQp(qp: QpExplanation): TemplateResult {
  const origin = qp.restart
    ? html`It is the first macroblock of a slice, so prediction <b>restarts from the slice QP</b>.`
    : 'The QP of the macroblock before it in decoding order predicts it.';
  return html`${renderSliceQp(qp)}
    <p>${origin} ${qp.sendsDelta ? nothing : 'It has no residual to scale, and sends no delta.'}</p>
    ${renderQpSum(qp)}`;
}

function collocatedText({ position, poc, mv, hasFirstReference }: Collocated): string {
  const finding = mv
    ? `moves by ${vectorText(mv)} on ${hasFirstReference ? 'reference 0' : 'a later reference'}`
    : 'is intra';
  return `The collocated block, at ${position.x}, ${position.y} in POC ${numberText(poc)}, ${finding}.`;
}

function renderResult(part: Part): TemplateResult {
  return html`<p>
    Result:
    <b
      >${motionsOf(part)
        .map(([list, motion]) => motionText(list, motion))
        .join(', ')}</b
    >
  </p>`;
}
