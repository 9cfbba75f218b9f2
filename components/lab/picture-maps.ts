// What the lab draws over its pictures: where bits were saved and lost, and the wavefront.

import { html, nothing, svg } from 'lit';
import type { TemplateResult } from 'lit';
import type { BlockTables } from '../../src/blocks/block-tables.js';
import type { Comparison } from '../../src/lab/comparison.js';
import { bitChangesOf } from '../../src/lab/grid.js';
import type { Grid } from '../../src/lab/grid.js';
import { FOLDS } from '../../src/lab/measurement.js';
import { SIDES } from '../../src/lab/plan.js';
import type { Side } from '../../src/lab/plan.js';
import { sideNamesOf } from '../../src/lab/summary.js';
import { longestChainOf, wavefrontOf } from '../../src/lab/wavefront.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { intersection, middleOf, toPixelRect } from '../../src/render/geometry.js';
import type { Lens, Zoom } from '../../src/render/zoom.js';

export interface PictureMap {
  name: string;
  title: string;
  draw(comparison: Comparison, side: Side, shown: BlockTables, lens: Lens, zoom: Zoom): TemplateResult | typeof nothing;
  legend(comparison: Comparison): TemplateResult;
}

export const BIT_MAP: PictureMap = {
  name: 'Bits saved and lost',
  title: 'Where in the picture the bits changed',
  draw({ anchor, test }, side, _, lens, zoom) {
    if (side === 'anchor') return nothing;
    const changes = bitChangesOf(anchor, test);
    const { scale } = changes;
    const fill = (bits: number): string =>
      `color-mix(in srgb, var(${bits < 0 ? '--saved' : '--lost'}) ${90 * Math.min(1, Math.abs(bits) / scale)}%, #1118)`;
    return drawGrid(changes, lens, zoom, fill);
  },
  legend: ({ anchor, test }) =>
    html`<p class="note">
      ${swatch('var(--saved)')}Bits were saved here ${swatch('var(--lost)')}Bits were lost here. The map sums up all
      pictures and QPs, and full colour is ${bitChangesOf(anchor, test).scale.toLocaleString('en')} bits or more.
    </p>`,
};

/** From the first step, at 0, to the last, at 1. */
const stepColour = (share: number): string => `hsl(${250 - 210 * share} 85% 48% / 70%)`;

export const WAVEFRONT: PictureMap = {
  name: 'Wavefront',
  title: 'The step at which each block can be decoded',
  draw(comparison, side, shown, lens, zoom) {
    const steps = wavefrontOf(shown, comparison[side][0].waits.rowsWaitForQp);
    const chain = longestChainOf(steps);
    return drawGrid(steps, lens, zoom, (step) => stepColour(step / chain), true);
  },
  legend(comparison) {
    const names = sideNamesOf(comparison);
    const chains = SIDES.map((side) => `${names[side]}: ${Math.round(FOLDS.longestChain(comparison[side]))} steps.`);
    return html`<p class="note">
      Each block has the step at which all that it waits for is done, from ${swatch(stepColour(0))}first to
      ${swatch(stepColour(1))}last. Blocks with the same number can decode at once. <b>${chains.join(' ')}</b>
    </p>`;
  },
};

function swatch(colour: string): TemplateResult {
  return html`<span class="swatch" .style=${`background: ${colour}`}></span>`;
}

/** In CSS pixels: the least that holds three digits. */
const LEAST_NUMBERED_CELL = 15;

function drawGrid(
  { cellSize, columns, values }: Grid,
  lens: Lens,
  zoom: Zoom,
  fillOf: (value: number) => string,
  isNumbered = false,
): TemplateResult {
  const placement = lens.place(zoom);
  const cellAt = (x: number, y: number): Rect =>
    toPixelRect(placement, { x: x * cellSize, y: y * cellSize, width: cellSize, height: cellSize });
  const { width: side } = cellAt(0, 0);
  const cells = values.map((value, at) => {
    const cell = intersection(cellAt(at % columns, Math.floor(at / columns)), placement.bounds);
    const { x, y } = middleOf(cell);
    const hasNumber = isNumbered && side >= LEAST_NUMBERED_CELL && Math.min(cell.width, cell.height) > side / 5;
    return svg`<rect x=${cell.x} y=${cell.y} width=${cell.width} height=${cell.height} .style=${`fill: ${fillOf(value)}`} />
      ${hasNumber ? svg`<text x=${x} y=${y}>${value}</text>` : nothing}`;
  });
  const { width, height } = lens.box;
  return html`<svg
    class="map"
    aria-hidden="true"
    viewBox="0 0 ${width} ${height}"
    font-size=${Math.min(14, 0.48 * side)}
  >
    ${cells}
  </svg>`;
}
