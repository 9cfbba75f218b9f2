import { css, html, LitElement, nothing, svg } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import { counted } from '../../src/blocks/block-text.js';
import type { CodingMode, PictureStatistics, Share, SizeShare } from '../../src/blocks/statistics.js';
import { hasOwnNumber, unitsOf } from '../../src/blocks/units.js';
import { defineElement } from '../define-element.js';
import { bytesText, countText, numberText, percentText } from '../../src/base/figures.js';
import { panelStyles } from './panel-styles.js';

type Card = TemplateResult | typeof nothing;

const MODES: [CodingMode, string][] = [
  ['intra', 'Intra'],
  ['inter', 'Inter'],
  ['merge', 'Merge'],
  ['skip', 'Skip'],
];
const DIRECTIONS = { bi: 'Both lists', l0: 'List 0', l1: 'List 1' };
/** Where references have names, there are no lists to speak of. */
const PREDICTIONS = { bi: 'Two references', l0: 'One reference', l1: 'The second alone' };
const HISTOGRAM_HEIGHT = 56;
const MIN_QP_RANGE = 12;
/** More numbers than this would touch under a histogram. */
const MAX_TICKS = 16;

/**
 * How one picture was coded, in sums.
 *
 * @tagname mv-statistics
 */
export class MvStatistics extends LitElement {
  static override properties: PropertyDeclarations = { statistics: { attribute: false } };

  static override styles: CSSResultGroup = [
    panelStyles,
    css`
      dl {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(92px, 1fr));
        gap: 6px;
        margin-bottom: 14px;
      }
      dl > div {
        padding: 6px 9px;
        border-radius: 7px;
        background: var(--wash);
      }
      dt,
      small,
      thead th {
        color: var(--muted);
        font-size: 11px;
        font-weight: normal;
      }
      dd {
        font-size: 15px;
        font-weight: 600;
      }
      small {
        display: block;
      }
      .cards {
        columns: 260px;
        column-gap: 28px;
      }
      .cards > * {
        width: 100%;
        margin-bottom: 14px;
        break-inside: avoid;
      }
      table {
        border-collapse: collapse;
        table-layout: fixed;
      }
      th,
      td {
        padding: 1px 0;
        font-weight: normal;
        text-align: right;
        white-space: nowrap;
      }
      thead th,
      figcaption {
        padding-bottom: 3px;
        border-bottom: 1px solid var(--line);
      }
      tbody tr:first-child > * {
        padding-top: 4px;
      }
      th:first-child {
        text-align: left;
      }
      thead th:first-child,
      figcaption {
        color: inherit;
        font-size: 12px;
        font-weight: 600;
      }
      thead th + th {
        width: 50px;
      }
      figcaption {
        display: flex;
        justify-content: space-between;
        align-items: baseline;
        margin-bottom: 6px;
      }
      .share {
        display: grid;
        grid-template-columns: minmax(100px, max-content) 1fr;
        column-gap: 4px;
        align-items: center;
      }
      .track {
        fill: var(--wash);
      }
      .fill {
        fill: var(--accent);
      }
      figure svg {
        overflow: visible;
      }
    `,
  ];

  declare statistics: PictureStatistics | undefined;

  protected override render(): TemplateResult {
    const { statistics } = this;
    if (!statistics?.area) return html`<p class="empty">This picture has no block data.</p>`;
    const {
      area,
      poc,
      blockSizes,
      transformSizes,
      directions,
      references,
      interModes = [],
      transformTypes = [],
    } = statistics;
    const directionNames = statistics.layout.referenceNames ? PREDICTIONS : DIRECTIONS;
    const reference = ({ value: other }: Share<number>): string =>
      `POC ${numberText(other)} (${other > poc ? '+' : ''}${numberText(other - poc)})`;
    return html`
      <dl>${renderFigures(statistics)}</dl>
      <div class="cards">
        ${renderModes(statistics)} ${renderQps(statistics)}
        ${renderShares('Block sizes', blockSizes.toReversed(), area, shapeText)}
        ${renderShares('Coded transforms', transformSizes.toReversed(), area, shapeText)}
        ${renderShares('References', references, area, reference)}
        ${renderShares('Prediction from', directions, area, ({ value }) => directionNames[value])}
        ${renderShares('Inter modes', largestFirst(interModes), area, ({ value }) => value)}
        ${renderShares('Transform types', largestFirst(transformTypes), area, ({ value }) => value)}
        ${renderIntraModes(statistics)}
      </div>
    `;
  }
}

function largestFirst(shares: Share<string>[]): Share<string>[] {
  return shares.toSorted((a, b) => b.area - a.area);
}

/** A page with an older library sends the DevTools panel no heights. */
function shapeText({ value: width, height = width }: SizeShare): string {
  return `${width}×${height}`;
}

function renderFigures(statistics: PictureStatistics): TemplateResult[] {
  const { index, type, poc, sliceDataBits, area, meanQp, qps, blockCount, sliceCount, vectors } = statistics;
  const { qpName, sliceName } = unitsOf(statistics.layout);
  const reads = statistics.fetchedSamples;
  const figures = [
    [`Picture ${countText(index)}`, type, `POC ${numberText(poc)}`],
    [
      `${sliceName[0].toUpperCase()}${sliceName.slice(1)} data`,
      bytesText(sliceDataBits / 8),
      `${Number((sliceDataBits / area).toPrecision(2))} bit/pixel`,
    ],
    [`Mean ${qpName}`, meanQp.toFixed(1), qps.length > 1 ? `${qps[0].value} to ${qps.at(-1)!.value}` : 'constant'],
    ['Blocks', countText(blockCount), counted(sliceCount, sliceName)],
    vectors.count > 0
      ? ['Mean vector', `${vectors.meanLength.toFixed(1)} px`, `up to ${vectors.maxLength.toFixed(1)}`]
      : ['Mean vector', '–', 'no motion'],
    ['Samples read', `${(reads / area).toFixed(2)}`, 'per pixel'],
  ];
  return figures.map(
    ([term, value, detail]) =>
      html`<div>
        <dt>${term}</dt>
        <dd>${value}<small>${detail}</small></dd>
      </div>`,
  );
}

function renderRow(label: string, share: number, area: number, cells: string[]): TemplateResult {
  return html`<tr>
    <th scope="row">
      <span class="share">
        ${label}
        <svg width="100%" height="8" aria-hidden="true">
          <rect class="track" width="100%" height="8" rx="2" />
          <rect class="fill" width="${(100 * share) / area}%" height="8" rx="2" />
        </svg>
      </span>
    </th>
    ${[percentText(share, area), ...cells].map((cell) => html`<td>${cell}</td>`)}
  </tr>`;
}

function renderTable(columns: string[], rows: TemplateResult[]): TemplateResult {
  return html`<table aria-label=${columns[0]}>
    <thead>
      <tr>
        ${columns.map((column) => html`<th scope="col">${column}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

function renderModes({ modes, area, layout }: PictureStatistics): TemplateResult {
  const bits = modes.reduce((sum, mode) => sum + mode.bits, 0);
  const rows = MODES.map(([mode, label]) => {
    const share = modes.find(({ value }) => value === mode);
    const name = mode === 'merge' ? unitsOf(layout).mergeName : label;
    return renderRow(name, share?.area ?? 0, area, [percentText(share?.bits ?? 0, bits)]);
  });
  return renderTable(['Modes', 'area', 'bits'], rows);
}

function renderShares<Kind extends Share<unknown>>(
  title: string,
  shares: Kind[],
  area: number,
  name: (share: Kind) => string,
): Card {
  const rows = shares.map((share) => renderRow(name(share), share.area, area, [countText(share.count)]));
  return rows.length > 0 ? renderTable([title, 'area', 'count'], rows) : nothing;
}

function renderQps({ qps, area, layout }: PictureStatistics): Card {
  const { qpName } = unitsOf(layout);
  const [lowest, highest] = [qps[0].value, qps.at(-1)!.value];
  const margin = Math.max(0, Math.ceil((MIN_QP_RANGE - (highest - lowest)) / 2));
  const range = [lowest - margin, highest + margin];
  const span = range[1] - range[0];
  const step = span > 150 ? 50 : span > 90 ? 20 : span > 60 ? 10 : span > 20 ? 5 : 2;
  const tick = (qp: number): string => (qp % step === 0 ? String(qp) : '');
  return renderHistogram({ title: qpName, shares: qps, area, range, tick, name: (qp) => `${qpName} ${qp}` });
}

function renderIntraModes({ intraModes: shares, area, layout }: PictureStatistics): Card {
  const modes = unitsOf(layout).intraModes;
  const last = Math.max(modes.length - 1, shares.at(-1)?.value ?? 0);
  const tick = (mode: number): string => {
    if (!hasOwnNumber(mode, modes)) return modes[mode].name;
    return last < MAX_TICKS || mode === 0 || mode % 8 === 2 ? String(mode) : '';
  };
  const name = (mode: number): string => {
    const namesakes = modes.filter((other) => other.name === modes[mode]?.name);
    return namesakes.length === 1 ? namesakes[0].name : `mode ${mode}`;
  };
  return renderHistogram({ title: 'Intra modes', shares, area, range: [0, last], tick, name });
}

interface Histogram {
  title: string;
  shares: Share<number>[];
  area: number;
  range: number[];
  tick(value: number): string;
  name(value: number): string;
}

function renderHistogram({ title, shares, area, range: [low, high], tick, name }: Histogram): Card {
  if (shares.length === 0) return nothing;
  const pitch = 100 / (high - low + 1);
  const peak = shares.reduce((most, share) => (share.area > most.area ? share : most));
  const describe = (share: Share<number>): string => `${name(share.value)}: ${percentText(share.area, area)}`;
  const bars = shares.map((share) => {
    const height = Math.max(1, (HISTOGRAM_HEIGHT * share.area) / peak.area);
    return svg`<rect class="fill" x="${(share.value - low + 0.1) * pitch}%" width="${0.8 * pitch}%"
      y=${HISTOGRAM_HEIGHT - height} height=${height} rx="1"><title>${describe(share)}</title></rect>`;
  });
  const ticks = Array.from(
    { length: high - low + 1 },
    (_, at) => svg`<text x="${(at + 0.5) * pitch}%" y="100%" text-anchor="middle">${tick(low + at)}</text>`,
  );
  return html`<figure>
    <figcaption>${title}<small>most common is ${describe(peak)}</small></figcaption>
    <svg width="100%" height=${HISTOGRAM_HEIGHT + 13} role="img" aria-label=${shares.map(describe).join(', ')}>
      ${bars}${ticks}
    </svg>
  </figure>`;
}

defineElement('mv-statistics', MvStatistics);

declare global {
  interface HTMLElementTagNameMap {
    'mv-statistics': MvStatistics;
  }
}
