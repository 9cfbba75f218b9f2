// Draws the items of an explanation's sections, whichever codec wrote them.

import { html, nothing, svg } from 'lit';
import type { SVGTemplateResult, TemplateResult } from 'lit';
import type { Area } from '../../src/blocks/block-geometry.js';
import type { Diagram, Item, Row, Term } from '../../src/blocks/sections.js';
import type { Ask } from '../../src/inspector/protocol.js';
import { MARK_COLORS } from '../../src/render/marks.js';
import { renderGrids, renderShares } from './number-items.js';

export function renderItem(item: Item, ask: Ask): TemplateResult {
  switch (item.kind) {
    case 'text': {
      const spans = item.spans.map((span) => (typeof span === 'string' ? span : html`<b>${span.bold}</b>`));
      return html`<p class=${item.tone ?? nothing}>${spans}</p>`;
    }
    case 'sum':
      return renderSum(item.terms);
    case 'rows':
      return html`<ul class="candidates">
        ${item.rows.map((row) => renderRow(row, item.isChoice))}
      </ul>`;
    case 'table':
      return renderTable(item.columns, item.rows);
    case 'diagrams':
      return html`<div class="diagrams">${item.diagrams.map(renderDiagram)}</div>`;
    case 'grids':
      return renderGrids(item.title, item.columns, item.grids);
    case 'shares':
      return renderShares(item.shares);
    case 'places': {
      const buttons = item.places.map(
        ({ label, x, y, isPinned }) =>
          html`<button aria-pressed=${isPinned} @click=${() => ask({ type: 'pin-luma', x, y })}>${label}</button>`,
      );
      return html`<div class="actions">${buttons}</div>`;
    }
  }
}

function renderSum(terms: Term[]): TemplateResult {
  const cells = terms.map(
    ([value, name], at) =>
      html`<span><b>${at === terms.length - 1 ? '= ' : ''}${value}</b> <span class="muted">${name}</span></span> `,
  );
  return html`<p class="sum">${cells}</p>`;
}

function renderRow({ mark, badge, name, findings, figure }: Row, isChoice: boolean): TemplateResult {
  const lines = findings.map((line) =>
    typeof line === 'string' ? html`<div>${line}</div> ` : html`<div class="muted">${line.muted}</div> `,
  );
  const tick = isChoice && mark === 'chosen' ? html`<span role="img" aria-label="chosen"> ✓</span>` : nothing;
  return html`<li class=${isChoice ? mark : nothing}>
    <span class="badge" .style=${`background: ${MARK_COLORS[mark]}`}>${badge}</span>
    <span>${name}</span>
    <span class="finding">${lines}</span>
    <b class="index">${figure}${tick}</b>
  </li>`;
}

function renderTable(columns: string[], rows: string[][]): TemplateResult {
  const lines = rows.map(
    ([head, ...cells]) =>
      html`<tr>
        <th scope="row">${head}</th>
        ${cells.map((cell) => html`<td>${cell}</td> `)}
      </tr>`,
  );
  return html`<table>
    <thead>
      <tr>
        ${columns.map((column) => html`<th>${column}</th> `)}
      </tr>
    </thead>
    <tbody>
      ${lines}
    </tbody>
  </table>`;
}

function renderDiagram({ area, shapes, name, value, note }: Diagram): TemplateResult {
  const drawing = html`<svg
    class="diagram"
    viewBox="${area.x} ${area.y} ${area.width} ${area.height}"
    aria-hidden="true"
  >
    ${rect(area, false)}${shapes.map((shape) => rect(shape, shape.isFilled))}
  </svg>`;
  return html`<div>${drawing}<span class="muted">${name}</span><b>${value}</b><span class="muted">${note}</span></div>`;
}

function rect({ x, y, width, height }: Area, isFilled: boolean): SVGTemplateResult {
  return svg`<rect class=${isFilled ? 'filled' : ''} x=${x} y=${y} width=${width} height=${height} />`;
}
