// What the views of a comparison and of a ranking are built from.

import { html } from 'lit';
import type { TemplateResult } from 'lit';

export function card(id: string, title: string, content: TemplateResult, isWide = false): TemplateResult {
  return html`<section class="card ${isWide ? 'wide' : ''}" aria-labelledby=${id}>
    <h3 id=${id}>${title}</h3>
    ${content}
  </section>`;
}

/** The first cell of each row is its head. */
export function table(heads: string[], rows: unknown[][]): TemplateResult {
  return html`<table>
    <thead>
      <tr>
        ${heads.map((head) => html`<th scope="col">${head}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        ([head, ...cells]) =>
          html`<tr>
            <th scope="row">${head}</th>
            ${cells.map((cell) => html`<td>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

/** A bar for a change in bits, on a scale from `-most` to `most`, with a dot at each of `marks`. */
export function swing(value: number, most: number, marks: number[] = []): TemplateResult {
  const placeOf = (at: number): number => 50 + (48 * at) / most;
  const style = `left: ${placeOf(Math.min(0, value))}%; right: ${100 - placeOf(Math.max(0, value))}%`;
  return html`<div class="swing">
    <span class=${value > 0 ? 'lost' : ''} .style=${style}></span>
    ${marks.map((mark) => html`<i .style=${`left: ${placeOf(mark)}%`}></i>`)}
  </div>`;
}

/** Gives an address from which a file can be downloaded. */
export type UrlOf = (file: Blob) => string;
