// The bodies of an explanation's sections.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { Part } from '../../src/blocks/block-data.js';
import type { PictureLayout } from '../../src/blocks/block-tables.js';
import type {
  Candidate,
  CandidateMotion,
  Explanation,
  MergeExplanation,
  QpExplanation,
  QpNeighbour,
  Traffic,
  VectorExplanation,
} from '../../src/blocks/explanation.js';
import { CANDIDATE_LABELS, kindOf } from '../../src/inspector/explanation-marks.js';
import { MARK_COLORS } from '../../src/render/marks.js';
import type { Mark } from '../../src/render/view.js';
import { partsDiagram, transformsDiagram, treeDiagram } from './block-diagrams.js';
import { counted, motionsOf, motionText, sizeText, termText, vectorText } from './block-text.js';
import { countText, numberText } from './figures.js';

const SOURCES: Record<Candidate['source'], string> = {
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

const RESTARTS = { slice: 'a slice', tile: 'a tile', wavefront: 'a wavefront row' };

export function renderHierarchy({
  block,
  path,
  partition,
  partIndex,
  macroblockType,
  subMacroblockTypes,
}: Explanation): TemplateResult {
  const { parts, transforms } = block;
  const sizes = [...new Set(transforms.map(({ size }) => size))].toSorted((a, b) => b - a);
  const leaves = sizes.map((size) => `${transforms.filter((leaf) => leaf.size === size).length} of ${size}×${size}`);
  const codedCount = transforms.filter(({ coded }) => coded).length;
  const depth = path.length > 1 ? counted(path.length - 1, 'split') : 'not split';
  const shape = /n/.test(partition) ? 'asymmetric' : counted(parts.length, 'part');
  const quarters = subMacroblockTypes ? `: ${subMacroblockTypes.join(', ')}` : '';
  const lines = block.field ? ` It codes the lines of the ${block.field} field, and its vectors count those.` : '';
  return html`${macroblockType ? html`<p>The macroblock is <b>${macroblockType}</b>${quarters}.${lines}</p>` : nothing}
    <div class="diagrams">
      ${macroblockType ? nothing : figure(treeDiagram(path), 'Coding tree', path.map(({ size }) => size).join(' › '), depth)}
      ${figure(partsDiagram(block, parts[partIndex]), 'Partition', partition, shape)}
      ${figure(transformsDiagram(block), 'Transforms', leaves.join(', ') || 'None', codedCount > 0 ? `${codedCount} with residual` : 'no luma residual')}
    </div>`;
}

export function renderMerge(
  { candidates, index, madeUniPredicted }: MergeExplanation,
  part: Part,
  isSkipped: boolean,
): TemplateResult {
  const cost = isSkipped ? 'The block is skipped: it sends the index and nothing else.' : 'Only the index is sent.';
  const uni = html`<p class="callout">
    Made uni-predicted: entry ${index} uses both lists, but a part of ${sizeText(part)} may fetch from only one, so list
    1 is dropped.
  </p>`;
  return html`<p>The part copies the motion of <b>entry ${index}</b>. ${cost}</p>
    ${renderCandidates(candidates, index, true)} ${madeUniPredicted ? uni : nothing}`;
}

export function renderVector({
  candidates,
  index,
  predictor,
  difference,
  mv,
  refPoc,
}: VectorExplanation): TemplateResult {
  return html`${renderCandidates(candidates, index, false)}
  ${sum([vectorText(predictor), `predictor ${index}`], [`+ ${vectorText(difference)}`, 'difference'], [vectorText(mv), `vector to POC ${numberText(refPoc)}`])}`;
}

export function renderSliceQp({ pictureOffset, sliceOffset, sliceQp }: QpExplanation): TemplateResult {
  return sum(
    ['26', 'base'],
    [termText(pictureOffset), 'picture offset'],
    [termText(sliceOffset), 'slice offset'],
    [numberText(sliceQp), 'slice QP'],
  );
}

export function renderQpSum({ predicted, delta, codedDelta, qp }: QpExplanation): TemplateResult {
  return html`${sum([numberText(predicted), 'predicted'], [termText(delta), 'delta'], [numberText(qp), 'QP'])}
  ${delta === codedDelta ? nothing : html`<p>The stream codes ${numberText(codedDelta)}; the sum wraps around the range of QPs.</p>`}`;
}

export function renderQp(qp: QpExplanation): TemplateResult {
  const { group, restart, previous, left, above, predicted } = qp;
  const [slice, total] = [renderSliceQp(qp), renderQpSum(qp)];
  if (!group)
    return html`${slice}
      <p>There are no quantization groups: every block takes the slice QP.</p>
      ${total}`;
  const origin = restart
    ? html`It is the first of ${RESTARTS[restart]}, so prediction <b>restarts from the slice QP</b>.`
    : `Prediction averages left and above. The QP before the group was ${numberText(previous)}.`;
  return html`${slice}
    <p>The quantization group is ${group.size}×${group.size} at ${group.x}, ${group.y}. ${origin}</p>
    <ul class="candidates">
      ${renderQpNeighbour('A', 'Left', left)} ${renderQpNeighbour('B', 'Above', above)}
    </ul>
    <p class="muted">Predicted: (${numberText(left.qp)} ${termText(above.qp)} + 1) ≫ 1 = ${numberText(predicted)}</p>
    ${total}`;
}

export function renderTraffic({ luma, chroma, fetches }: Traffic, part: Part, layout: PictureLayout): TemplateResult {
  if (fetches.length === 0) return html`<p>None: nothing is fetched from other pictures.</p>`;
  const rows = fetches.map((fetch) => {
    const [x, y] = part[`l${fetch.list}`]!.mv;
    return html`<tr>
      <th scope="row">L${fetch.list}</th>
      <td>${quarterText(x)}, ${quarterText(y)}</td>
      <td>${sizeText(fetch.luma)}</td>
      <td>${fetch.chroma ? `2 × ${sizeText(fetch.chroma)}` : '–'}</td>
    </tr>`;
  });
  const { lumaTaps, chromaTaps, chromaShift } = layout;
  const chromaFormat = chromaShift ? ['4:4:4', '4:2:2', '4:2:0'][chromaShift.x + chromaShift.y] : '4:0:0';
  return html`<table>
      <thead>
        <tr>
          <th>List</th>
          <th>Fraction</th>
          <th>Luma</th>
          <th>Chroma</th>
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
    ${sum([countText(luma), 'luma'], [`+ ${countText(chroma)}`, 'chroma'], [countText(luma + chroma), 'samples fetched'])}
    <p class="muted">
      The part is ${sizeText(part)} in ${chromaFormat}. Where a vector falls between samples, the ${lumaTaps}-tap luma
      filter needs ${lumaTaps - 1} more rows or
      columns${chromaShift ? `, and the ${chromaTaps}-tap chroma filter ${chromaTaps - 1} more` : ''}.
    </p>`;
}

export function renderCandidates(candidates: Candidate[], chosenIndex: number, namesLists: boolean): TemplateResult {
  const rows = candidates.map((candidate) => {
    const { source, index } = candidate;
    const kind = kindOf(candidate, chosenIndex);
    const motions = motionsOf(candidate).map(([list, motion]) => renderMotion(list, motion, namesLists));
    return renderCandidate(candidate, kind, CANDIDATE_LABELS[source], motions, index);
  });
  return html`<ul class="candidates">
    ${rows}
  </ul>`;
}

/** `finding` gives way to the reason why the candidate has no motion to offer. */
export function renderCandidate(
  { source, status, combines }: Candidate,
  kind: Mark['kind'],
  label: string | undefined,
  finding: unknown,
  place?: number,
): TemplateResult {
  const tick = kind === 'chosen' ? html`<span role="img" aria-label="chosen"> ✓</span>` : nothing;
  return html`<li class=${kind}>
    ${badge(kind, label ?? '·')}
    <span>${SOURCES[source]}${combines ? ` ${combines.join(' + ')}` : ''}</span>
    <span class="finding">${REASONS[status] || finding}</span>
    <b class="index">${place ?? ''}${tick}</b>
  </li>`;
}

function renderMotion(list: 0 | 1, motion: CandidateMotion, namesList: boolean): TemplateResult {
  const { scaled, mv } = motion;
  const scaling =
    scaled &&
    html`<div class="muted">
      scaled from ${vectorText(scaled.mv)} by distance, ${numberText(scaled.toDistance)} /
      ${numberText(scaled.fromDistance)}
    </div>`;
  return html`<div>${namesList ? motionText(list, motion) : vectorText(mv)}</div>
    ${scaling ?? nothing}`;
}

function renderQpNeighbour(label: string, name: string, { qp, position }: QpNeighbour): TemplateResult {
  const kind = position ? 'chosen' : 'rejected';
  return html`<li>
    ${badge(kind, label)} <span>${name}</span>
    <span class="finding muted"
      >${position ? `At ${position.x}, ${position.y}` : 'Outside the coding tree unit: the QP before stands in'}</span
    >
    <b class="index">${numberText(qp)}</b>
  </li>`;
}

function badge(kind: Mark['kind'], label: string): TemplateResult {
  return html`<span class="badge" .style=${`background: ${MARK_COLORS[kind]}`}>${label}</span>`;
}

function figure(drawing: TemplateResult, name: string, value: string, note: string): TemplateResult {
  return html`<div>${drawing}<span class="muted">${name}</span><b>${value}</b><span class="muted">${note}</span></div>`;
}

/** Terms with their names; the last is the result. */
export function sum(...terms: [value: string, name: string][]): TemplateResult {
  const cells = terms.map(
    ([value, name], at) =>
      html`<span><b>${at === terms.length - 1 ? '= ' : ''}${value}</b> <span class="muted">${name}</span></span> `,
  );
  return html`<p class="sum">${cells}</p>`;
}

function quarterText(quarters: number): string {
  return ['0', '¼', '½', '¾'][quarters & 3];
}
