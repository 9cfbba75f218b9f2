import { html } from 'lit';
import type { TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Segment } from './recording-copy.js';

const HEADINGS = ['Segment', 'Start', 'End', 'Pictures', 'Bytes', 'kbit/s', 'Format', 'Notes'];

/** The appends in the order in which they were made. */
export function renderSegments(segments: Segment[], seek: (time: number) => void): TemplateResult {
  const renderRow = ({ number, span, pictureCount, byteCount, format, notes }: Segment): TemplateResult => {
    const rate = span && span.end > span.start ? Math.round((byteCount * 8) / 1000 / (span.end - span.start)) : '';
    const start =
      span && html`<button title="Go there" @click=${() => seek(span.start + 0.001)}>${span.start.toFixed(3)}</button>`;
    return html`<tr class=${notes.length > 0 ? 'noted' : ''}>
      <th scope="row">${number}</th>
      <td>${start}</td>
      <td>${span?.end.toFixed(3)}</td>
      <td>${pictureCount}</td>
      <td>${byteCount.toLocaleString('en')}</td>
      <td>${rate}</td>
      <td class="words">${format}</td>
      <td class="words">${notes.join(' · ')}</td>
    </tr>`;
  };
  return html`<div class="segments" role="region" aria-label="Appended segments" tabindex="0">
    <table>
      <thead>
        <tr>
          ${HEADINGS.map((name, at) => html`<th scope="col" class=${at > 5 ? 'words' : ''}>${name}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${guard([segments], () => segments.map(renderRow))}
      </tbody>
    </table>
  </div>`;
}
