// The pinned area: what differs there, and the inspector's explanation of each stream's block.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { sizeText } from '../../src/blocks/block-text.js';
import type { InspectorRequest } from '../../src/inspector/protocol.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { AREA_SIZE, codingOf } from '../../src/quality/areas.js';
import type { AreaCoding } from '../../src/quality/types.js';
import { intersection } from '../../src/render/geometry.js';
import type { Point, Size } from '../../src/render/geometry.js';
import '../inspector/mv-explanation.js';
import { bitsText, differenceText, modeText, psnrText, qpText, vectorsText } from './coding-words.js';
import type { AreaFacts } from './coding-words.js';
import type { Pane } from './pane.js';
import { iconButton } from './view-controls.js';

export interface PinnedArea {
  area: Rect;
  size: Size;
  /** By side. */
  psnrs: AreaFacts['psnr'][];
  isPlaying: boolean;
  /** The position that a jump came from. */
  cameFrom: number | undefined;
  ask(request: InspectorRequest, pane: Pane): void;
}

const ofCoding =
  (text: (coding: AreaCoding) => string) =>
  ({ coding }: AreaFacts): string | undefined =>
    coding && text(coding);

const ROWS: Record<string, (facts: AreaFacts) => string | undefined> = {
  PSNR: ({ psnr }) => (psnr === undefined ? undefined : psnrText(psnr)),
  QP: ofCoding((coding) => (coding.qpName ? `${coding.qpName} ${qpText(coding)}` : qpText(coding))),
  Bits: ofCoding(bitsText),
  Mode: ofCoding(modeText),
  Vectors: ofCoding(vectorsText),
};

/** The measured area that holds a point. */
export function areaAt({ x, y }: Point, size: Size): Rect {
  const area = { x: x - (x % AREA_SIZE), y: y - (y % AREA_SIZE), width: AREA_SIZE, height: AREA_SIZE };
  return intersection(area, { x: 0, y: 0, ...size });
}

export function renderBlockPanel(panes: Pane[], pinned: PinnedArea): TemplateResult {
  const { area, size, psnrs, isPlaying, ask } = pinned;
  const facts = panes.map(({ side, blocks, visibleRect }, at) => ({
    name: side.name,
    psnr: psnrs[at],
    coding: blocks && codingOf(blocks, area, size, visibleRect),
  }));
  const isBusy = panes.some((pane) => pane.isSeeking);
  return html`<div class="panel" aria-busy=${isBusy && !isPlaying}>
    <section class="why" aria-label="What differs">
      <div class="top">
        <b>The ${sizeText(area)} area at ${area.x}, ${area.y}</b>
        ${iconButton('close', 'Close the explanation', () => ask({ type: 'unpin' }, panes[0]))}
      </div>
      <p aria-live=${isPlaying ? 'off' : 'polite'}>
        ${facts.length > 1 ? differenceText(facts[0], facts[1]) : nothing}
      </p>
      ${renderTable(facts)}
    </section>
    <div class="explanations">${panes.map((pane, at) => renderExplanation(pane, at, pinned))}</div>
  </div>`;
}

function renderTable(facts: AreaFacts[]): TemplateResult {
  const rows = Object.entries(ROWS).map(([name, textOf]) => {
    const cells = facts.map(textOf);
    if (cells.every((cell) => cell === undefined)) return nothing;
    return html`<tr>
      <th scope="row">${name}</th>
      ${cells.map((cell) => html`<td>${cell ?? '–'}</td>`)}
    </tr>`;
  });
  return html`<table>
    <tr>
      <td></td>
      ${facts.map(({ name }) => html`<th scope="col">${name}</th>`)}
    </tr>
    ${rows}
  </table>`;
}

function renderExplanation(pane: Pane, at: number, { isPlaying, cameFrom, ask }: PinnedArea): TemplateResult {
  const { side, pin } = pane;
  const explanation = html`<mv-explanation
    .pin=${pin && { ...pin, cameFrom: cameFrom === undefined ? null : pane.indexAt(cameFrom) }}
    .paused=${!isPlaying}
    .ask=${(request: InspectorRequest) => ask(request, pane)}
  ></mv-explanation>`;
  return html`<section aria-label="The block in ${side.name}">
    <b class="side side-${at}">${side.name}</b> ${pin ? explanation : nothing}
  </section>`;
}
