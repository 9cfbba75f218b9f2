// Draws the items of an explanation that are made of plain numbers: grids, and a bar of shares.

import { css, html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { countText } from '../../src/base/figures.js';
import { NUMBERED_COLUMNS } from '../../src/blocks/sections.js';
import type { Grid, Share } from '../../src/blocks/sections.js';

const POSITIVE = [240, 130, 30];
const NEGATIVE = [60, 140, 255];
const SHARE_COLORS = ['#8f7ff5', '#2bb3a3', '#3c8cff', '#f0821e', '#d65db1'];

export function renderGrids(title: string, columns: number, grids: Grid[]): TemplateResult {
  const hasNumbers = columns <= NUMBERED_COLUMNS;
  const characters = hasNumbers
    ? Math.max(3, ...grids.flatMap(({ values }) => values.map((it) => `${it ?? ''}`.length)))
    : 0;
  const figures = grids.map((grid) => renderGrid(grid, columns, hasNumbers));
  // They wrap in pairs, so that none is left alone on a line.
  return html`<div role="group" aria-label=${title} .style=${`--columns: ${columns}; --characters: ${characters}`}>
    <p>${title}</p>
    <div class="grids">
      <div>${figures.slice(0, 2)}</div>
      ${figures.length > 2 ? html`<div>${figures.slice(2)}</div>` : nothing}
    </div>
  </div>`;
}

function renderGrid(grid: Grid, columns: number, hasNumbers: boolean): TemplateResult {
  const { name, note, values, greys } = grid;
  const rows = values.length / columns;
  const inkOf = (value: number | null): string =>
    greys ? (lightness(value ?? 0, greys) < 0.46 ? 'on-dark' : 'on-light') : value ? '' : 'zero';
  const showValue = ({ currentTarget, offsetX, offsetY }: PointerEvent): void => {
    const canvas = currentTarget as HTMLCanvasElement;
    const [x, y] = [(offsetX * columns) / canvas.clientWidth, (offsetY * rows) / canvas.clientHeight].map(Math.floor);
    canvas.title = `Column ${x}, row ${y}: ${values[y * columns + x] ?? 'cropped away'}`;
  };
  const cells = hasNumbers ? values.map((value) => html`<span class=${inkOf(value)}>${value}</span> `) : undefined;
  return html`<figure>
    <div class="grid">
      <canvas
        aria-hidden="true"
        @pointermove=${showValue}
        ${ref((canvas) => canvas && paint(canvas as HTMLCanvasElement, grid, columns))}
      ></canvas>
      ${cells ? html`<div class="numbers">${cells}</div>` : nothing}
    </div>
    <figcaption>${name} <span class="muted">${note}</span></figcaption>
  </figure>`;
}

function lightness(value: number, [black, white]: [number, number]): number {
  return (value - black) / (white - black);
}

function paint(canvas: HTMLCanvasElement, { values, greys }: Grid, columns: number): void {
  const image = new ImageData(columns, values.length / columns);
  const largest = Math.max(...values.map((value) => Math.abs(value ?? 0)));
  for (const [at, value] of values.entries()) {
    if (value === null) continue;
    if (greys) image.data.fill(255 * lightness(value, greys), 4 * at, 4 * at + 3)[4 * at + 3] = 255;
    else if (value)
      image.data.set([...(value > 0 ? POSITIVE : NEGATIVE), 60 + (130 * Math.abs(value)) / largest], 4 * at);
  }
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}

export function renderShares(shares: Share[]): TemplateResult {
  const fill = (at: number): string => `background: ${SHARE_COLORS[at % SHARE_COLORS.length]}`;
  const pieces = shares.map(({ value }, at) =>
    value > 0 ? html`<i .style=${`flex: ${value}; ${fill(at)}`}></i>` : nothing,
  );
  const keys = shares.map(
    ({ name, value }, at) =>
      html`<span class=${value ? '' : 'muted'}><i .style=${fill(at)}></i>${name} <b>${countText(value)}</b></span> `,
  );
  return html`<div class="shares" aria-hidden="true">${pieces}</div>
    <p class="share-keys">${keys}</p>`;
}

export const numberStyles = css`
  .grids,
  .grids > div {
    display: flex;
    gap: 6px;
  }
  .grids {
    flex-wrap: wrap;
    margin-top: 4px;
  }
  .grids > div {
    flex: 1 1 max(150px, var(--columns) * var(--characters) * 12px);
    min-width: 0;
  }
  figure {
    flex: 1;
    min-width: 0;
    font-size: 10px;
    text-align: center;
  }
  figcaption span {
    display: block;
  }
  figure:only-child {
    max-width: 180px;
  }
  .grid {
    position: relative;
    container-type: inline-size;
    margin-bottom: 2px;
    outline: 1px solid var(--line);
  }
  .grid canvas {
    display: block;
    width: 100%;
    image-rendering: pixelated;
  }
  .numbers {
    position: absolute;
    inset: 0;
    display: grid;
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    grid-auto-rows: minmax(0, 1fr);
    place-items: center;
    font-size: min(12px, 145cqw / var(--columns) / var(--characters));
    line-height: 1;
  }
  .on-dark {
    color: #fff;
  }
  .on-light {
    color: #000;
  }
  .zero {
    color: var(--muted);
  }
  .shares {
    display: flex;
    gap: 1px;
    height: 12px;
    overflow: hidden;
    border-radius: 4px;
    background: var(--wash);
  }
  .shares i {
    min-width: 2px;
  }
  .share-keys {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 12px;
  }
  .share-keys i {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 4px;
    border-radius: 2px;
  }
`;
