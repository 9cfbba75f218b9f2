// Both sides over time: their quality as curves, and the sizes of their pictures as bars.

import { html, nothing, svg } from 'lit';
import type { TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { bytesText } from '../../src/base/figures.js';
import type { Quality } from '../../src/quality/types.js';
import { psnrText } from './coding-words.js';
import { isPlayable, ROLE_NAMES } from './compared.js';
import type { Compared, ComparedSide } from './compared.js';
import { numberIn } from './view-controls.js';

export const METRICS = ['psnr', 'ssim'] as const;
export type Metric = (typeof METRICS)[number];

type Picture = ComparedSide['pictures'][number];

/** A longer video has several pictures in a column, which shows the worst and the largest of them. */
const MOST_COLUMNS = 1200;
const TYPES = ['I', 'P', 'B'] as const;

export interface TimelineState {
  position: number;
  goTo(position: number): void;
  metric: Metric;
  choose(metric: Metric): void;
}

export function renderTimeline(compared: Compared, { position, goTo, metric, choose }: TimelineState): TemplateResult {
  const { sides, reference } = compared;
  const count = reference.indices.length;
  const readings = sides.map(({ role, pictures }) => {
    const { psnr, ssim } = pictures[position];
    return psnr && ssim ? `${ROLE_NAMES[role]} ${valueText(metric, { psnr, ssim }[metric].y)}` : '';
  });
  const place = `Picture ${reference.indices[position]}`;
  return html`<div class="timeline" .style=${`--count: ${count}; --position: ${position}`}>
    <div class="readings">
      <b>${place}</b>
      ${readings.map((text, at) => (text ? html`<span class="side side-${keyOf(compared, at)}">${text}</span>` : nothing))}
      <span class="types">${TYPES.map((type) => html`<span class=${type}>${type}</span>`)}</span>
      <select aria-label="Measure" @input=${(event: Event) => choose(METRICS[numberIn(event)])}>
        ${METRICS.map((each, at) => html`<option value=${at} .selected=${each === metric}>${each.toUpperCase()}</option>`)}
      </select>
    </div>
    <div class="plots">
      ${guard([compared, metric], () => [renderCurves(compared, metric), renderSizes(compared)])}
      <input
        type="range"
        aria-label="Picture"
        aria-valuetext=${[place, ...readings].filter(Boolean).join(', ')}
        max=${count - 1}
        .value=${String(position)}
        @input=${(event: Event) => goTo(numberIn(event))}
      />
    </div>
  </div>`;
}

/** A side has the colour of its pane, and one that is not shown has none. */
function keyOf({ sides }: Compared, at: number): number {
  return sides.filter(isPlayable).indexOf(sides[at]);
}

function valueText(metric: Metric, value: Quality[Metric]['y']): string {
  return metric === 'psnr' ? psnrText(value) : (value ?? 1).toFixed(4);
}

function columnsOf(pictures: Picture[]): Picture[][] {
  const count = Math.min(pictures.length, MOST_COLUMNS);
  const start = (column: number): number => Math.floor((column * pictures.length) / count);
  return Array.from({ length: count }, (_, column) => pictures.slice(start(column), start(column + 1)));
}

function renderCurves(compared: Compared, metric: Metric): TemplateResult {
  const lowestOf = (column: Picture[]): number => Math.min(...column.map((each) => each[metric]?.y ?? Infinity));
  const curves = compared.sides.map(({ quality, pictures }) => (quality ? columnsOf(pictures).map(lowestOf) : []));
  const finite = curves.flat().filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  // Equal pictures have no PSNR, and lie at the very top.
  const depthOf = (value: number): number => (value === Infinity ? 2 : 8 + (86 * (high - value)) / (high - low || 1));
  const lines = curves.map((curve, at) => {
    const points = curve.map((value, column) => `${column + 0.5},${depthOf(value).toFixed(1)}`);
    return svg`<polyline class="side-${keyOf(compared, at)}" points=${[points[0], ...points].join(' ')} />`;
  });
  const ends = finite.length > 0 ? [high, low].map((value) => value.toFixed(metric === 'psnr' ? 1 : 3)) : ['∞'];
  return html`<div class="axis">${ends.map((end) => html`<span>${end}</span>`)}</div>
    ${plotOf('curves', curves[1].length, lines)}`;
}

function renderSizes({ sides }: Compared): TemplateResult[] {
  const largestOf = (column: Picture[]): Picture => column.reduce((a, b) => ((b.bytes ?? 0) > (a.bytes ?? 0) ? b : a));
  const coded = sides.filter(isPlayable);
  const rows = coded.map(({ pictures }) => columnsOf(pictures).map(largestOf));
  const most = Math.max(1, ...rows.flat().map(({ bytes = 0 }) => bytes));
  return rows.map((row, at) => {
    const width = row.length > MOST_COLUMNS / 4 ? 1 : 0.8;
    const barOf = ({ bytes = 0 }: Picture, column: number): string =>
      `M${column + (1 - width) / 2} 100h${width}V${(94 * (1 - Math.sqrt(bytes / most))).toFixed(1)}h${-width}z`;
    const bars = TYPES.map(
      (type) =>
        svg`<path class=${type} d=${row.map((each, column) => (each.type === type ? barOf(each, column) : '')).join('')} />`,
    );
    return html`<div class="axis" title="Sizes of the pictures, up to ${bytesText(most)}">
        <b>${ROLE_NAMES[coded[at].role]}</b>
      </div>
      ${plotOf('sizes', row.length, bars)}`;
  });
}

function plotOf(name: string, columns: number, content: TemplateResult[]): TemplateResult {
  return html`<svg class=${name} aria-hidden="true" viewBox="0 0 ${columns} 100" preserveAspectRatio="none">
    ${content}
  </svg>`;
}
