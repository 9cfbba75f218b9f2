// All of a comparison: the verdict, the charts, the players, the figures and the downloads.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { listed } from '../../src/base/wording.js';
import { isExperimental, parseTools } from '../../src/encoder/coding-tools.js';
import type { Comparison } from '../../src/lab/comparison.js';
import type { Outcome } from '../../src/lab/experiment.js';
import { figuresOf, kindRowsOf, signedPercent, spanOf } from '../../src/lab/figures.js';
import type { KindRow } from '../../src/lab/figures.js';
import { SIDES } from '../../src/lab/plan.js';
import type { Side } from '../../src/lab/plan.js';
import { purposeOf, sideNamesOf } from '../../src/lab/summary.js';
import { icon } from '../icons.js';
import './mv-difference-chart.js';
import './mv-lab-streams.js';
import { card, swing, table } from './result-parts.js';
import type { UrlOf } from './result-parts.js';
import { renderVerdict } from './verdict-view.js';

const FILE_NAMES: Record<Side, string> = { anchor: 'anchor', test: 'tools' };

const KINDS: Record<KindRow['kind'], [name: string, meaning: string]> = {
  partition: ['Partition', 'block sizes'],
  mode: ['Mode', 'how to predict'],
  motion: ['Motion', 'from where'],
  residual: ['Residual', 'corrections'],
  filters: ['Filters', 'smoothing'],
  headers: ['Headers', 'the rest'],
  all: ['All', ''],
};

export function renderComparison(outcome: Outcome, reportUrl: string, urlOf: UrlOf): TemplateResult {
  const { comparison, clipName } = outcome;
  const save = html`<a href=${reportUrl} download="${stemOf(outcome)}-comparison.json">Save as JSON</a>`;
  const pair = html`${keyed(outcome, html`<mv-lab-streams .outcome=${outcome}></mv-lab-streams>`)}`;
  const players = card('players', 'Side by side', pair, true);
  const charts = html`${renderDifference(comparison)} ${renderKinds(comparison)}`;
  return html`
    ${renderVerdict(comparison, clipName, save)}
    ${purposeOf(comparison) === 'waits' ? [players, charts] : [charts, players]}
    ${card('figures', 'All figures', renderFigures(comparison))}
    ${card('streams', 'Streams', renderStreams(outcome, urlOf))}
  `;
}

function renderDifference(comparison: Comparison): TemplateResult {
  const names = sideNamesOf(comparison);
  const label = `Change in bits over quality; its mean is ${signedPercent(comparison.bdRate.y, 2)}`;
  const chart = html`<p class="note">
      <span class="key anchor">${names.anchor}</span>&ensp; <span class="key">${names.test}</span>&ensp; Below the
      dashed line, bits are saved.
    </p>
    <mv-difference-chart role="img" aria-label=${label} .comparison=${comparison}></mv-difference-chart>`;
  const reason = html`<p class="note">The qualities of the two sides do not overlap, or do not vary.</p>`;
  return card('difference', 'Bits for the same quality', comparison.bdRate.y === null ? reason : chart);
}

function renderKinds(comparison: Comparison): TemplateResult {
  const names = sideNamesOf(comparison);
  const kinds = kindRowsOf(comparison);
  const most = spanOf(kinds.map(({ share }) => share));
  const rows = kinds.map(({ kind, anchor, test, share }) => [
    html`${KINDS[kind][0]} <small>${KINDS[kind][1]}</small>`,
    anchor,
    test,
    signedPercent(share, 2),
    swing(share, most),
  ]);
  return card(
    'kinds',
    'What the bits say',
    html`<p class="note">
        In kbit at the same four QPs, where the quality may differ. The change is a share of all bits.
      </p>
      ${table(['Kind', names.anchor, names.test, 'Change', 'Saved or lost'], rows)}`,
  );
}

function renderFigures(comparison: Comparison): TemplateResult {
  const names = sideNamesOf(comparison);
  const rows = figuresOf(comparison).map(({ name, unit, anchor, test, change }) => [
    html`${name} <small>${unit}</small>`,
    anchor,
    test,
    change,
  ]);
  return table(['Over the four QPs', names.anchor, names.test, 'Change'], rows);
}

function renderStreams(outcome: Outcome, urlOf: UrlOf): TemplateResult {
  const { comparison, streams } = outcome;
  const names = sideNamesOf(comparison);
  const experimental = SIDES.filter((side) => isExperimental(parseTools(comparison.sides[side].tools)));
  const cell = (side: Side, index: number): TemplateResult => {
    const { qp, kilobitsPerSecond, psnr } = comparison[side][index];
    const name = `${stemOf(outcome)}-${FILE_NAMES[side]}-qp${qp}.mp4`;
    const caution = experimental.includes(side) ? ', which plays only in mv-video' : '';
    return html`<div class="point">
      <span
        ><span>${kilobitsPerSecond.toFixed(1)} <small>kbit/s</small></span>
        <span>${psnr.y.toFixed(2)} <small>dB</small></span></span
      >
      <a href=${urlOf(streams[side][index])} download=${name} title="Download ${name}${caution}">${icon('download')}</a>
    </div>`;
  };
  const rows = comparison.anchor.map(({ qp }, index) => [qp, ...SIDES.map((side) => cell(side, index))]);
  const columns = experimental.map((side) => `“${names[side]}”`);
  const caution = html`<p class="caution">
    The streams under ${listed(columns, 'and')} are experimental, and play only in mv-video.
  </p>`;
  return html`${experimental.length > 0 ? caution : nothing}${table(['QP', names.anchor, names.test], rows)}`;
}

function stemOf({ clipName }: Outcome): string {
  return clipName.replace(/\.[^.]*$/, '');
}
