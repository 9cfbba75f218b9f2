// What the lab draws over its pictures: where bits were saved and lost, and the wavefront.

import { html, nothing, svg } from 'lit';
import type { TemplateResult } from 'lit';
import type { Comparison } from '../../src/lab/comparison.js';
import { bitChangesOf } from '../../src/lab/grid.js';
import type { Grid } from '../../src/lab/grid.js';
import { FOLDS } from '../../src/lab/measurement.js';
import { SIDES } from '../../src/lab/plan.js';
import { sideNamesOf } from '../../src/lab/summary.js';
import { longestChainOf, wavefrontOf } from '../../src/lab/wavefront.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { intersection, middleOf, toPixelRect } from '../../src/render/geometry.js';
import type { Lens, Zoom } from '../../src/render/zoom.js';
import type { ViewMap } from '../compare/view-state.js';

export const bitMapOf = ({ anchor, test }: Comparison): ViewMap => ({
  name: 'bits',
  label: 'Bits saved and lost',
  title: 'Where in the picture the bits changed',
  draw({ side, lens, state }) {
    if (SIDES[side] === 'anchor') return nothing;
    const changes = bitChangesOf(anchor, test);
    const { scale } = changes;
    const fill = (bits: number): string =>
      `color-mix(in srgb, var(${bits < 0 ? '--saved' : '--lost'}) ${90 * Math.min(1, Math.abs(bits) / scale)}%, #1118)`;
    return drawGrid(changes, lens, state, fill);
  },
  legend: () =>
    html`<p class="note">
      ${swatch('var(--saved)')}Bits were saved here ${swatch('var(--lost)')}Bits were lost here. The map sums up all
      pictures and QPs, and full colour is ${bitChangesOf(anchor, test).scale.toLocaleString('en')} bits or more.
    </p>`,
});

/** From the first step, at 0, to the last, at 1. */
const stepColour = (share: number): string => `hsl(${250 - 210 * share} 85% 48% / 70%)`;
const FRONT_COLOUR = '#ff2d6b';

export const wavefrontMapOf = (comparison: Comparison): ViewMap => ({
  name: 'wavefront',
  label: 'Wavefront',
  title: 'The step at which each block can be decoded',
  draw({ side, tables, lens, state }) {
    if (!tables) return nothing;
    const steps = wavefrontOf(tables, comparison[SIDES[side]][0].waits.rowsWaitForQp);
    const chain = longestChainOf(steps);
    const fill = (step: number): string => (step === Math.ceil(chain / 2) ? FRONT_COLOUR : stepColour(step / chain));
    return drawGrid(steps, lens, state, fill, String(chain).length);
  },
  legend() {
    const names = sideNamesOf(comparison);
    const chains = SIDES.map((side) => `${names[side]}: ${Math.round(FOLDS.longestChain(comparison[side]))} steps.`);
    return html`<p class="note">
      Each block has the step at which all that it waits for is done, from ${swatch(stepColour(0))}first to
      ${swatch(stepColour(1))}last. Blocks with the same number can decode at once, such as ${swatch(FRONT_COLOUR)}those
      halfway through. <b>${chains.join(' ')}</b>
    </p>`;
  },
});

function swatch(colour: string): TemplateResult {
  return html`<span class="swatch" .style=${`background: ${colour}`}></span>`;
}

/** In CSS pixels. */
const LEAST_FONT_SIZE = 7;

/** With `digits`, the cells show their values where those fit. */
function drawGrid(
  { cellSize, columns, values }: Grid,
  lens: Lens,
  zoom: Zoom,
  fillOf: (value: number) => string,
  digits = 0,
): TemplateResult {
  const placement = lens.place(zoom);
  const cellAt = (x: number, y: number): Rect =>
    toPixelRect(placement, { x: x * cellSize, y: y * cellSize, width: cellSize, height: cellSize });
  const { width: side } = cellAt(0, 0);
  const fontSize = Math.min(14, (1.25 * side) / Math.max(digits, 2.4));
  const cells = values.map((value, at) => {
    const cell = intersection(cellAt(at % columns, Math.floor(at / columns)), placement.bounds);
    const { x, y } = middleOf(cell);
    const hasNumber = digits > 0 && fontSize >= LEAST_FONT_SIZE && Math.min(cell.width, cell.height) > side / 5;
    return svg`<rect x=${cell.x} y=${cell.y} width=${cell.width} height=${cell.height} .style=${`fill: ${fillOf(value)}`} />
      ${hasNumber ? svg`<text x=${x} y=${y}>${value}</text>` : nothing}`;
  });
  const { width, height } = lens.box;
  return html`<svg class="map" aria-hidden="true" viewBox="0 0 ${width} ${height}" font-size=${fontSize}>
    ${cells}
  </svg>`;
}
