// The buttons of `<mv-compare-view>`.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { PictureLayout } from '../../src/blocks/block-tables.js';
import type { Ask } from '../../src/inspector/protocol.js';
import { layersNamed, layersOnOffer } from '../../src/render/layers/index.js';
import { legendOf } from '../../src/render/layers/layer.js';
import '../mv-legend.js';
import type { Pane } from './pane.js';
import { icon } from '../icons.js';
import type { IconName } from '../icons.js';
import { FIT, ZOOM_STEP } from '../inspector/keys.js';
import { GAINS, LAYOUTS } from './view-state.js';
import type { Change, ViewMap, ViewState } from './view-state.js';

const LAYOUT_LABELS: Record<ViewState['layout'], string> = {
  beside: 'Side by side',
  wipe: 'Wipe',
  difference: 'Difference',
};

export function iconButton(name: IconName, label: string, act: () => unknown): TemplateResult {
  return html`<button class="icon" aria-label=${label} title=${label} @click=${act}>${icon(name)}</button>`;
}

export function numberIn({ target }: Event): number {
  return Number((target as HTMLInputElement).value);
}

export function renderZoom({ zoom }: ViewState, ask: Ask): TemplateResult {
  return html`<div class="group" role="group" aria-label="Zoom">
    ${iconButton('minus', 'Zoom out', () => ask({ type: 'zoom', factor: 1 / ZOOM_STEP }))}
    <button title="Fit the picture" @click=${() => ask(FIT)}>${zoom.toFixed(1)}×</button>
    ${iconButton('plus', 'Zoom in', () => ask({ type: 'zoom', factor: ZOOM_STEP }))}
  </div>`;
}

export function renderLayouts({ layout, gain }: ViewState, change: Change): TemplateResult {
  const gains = html`<select aria-label="Gain" @input=${(event: Event) => change({ gain: numberIn(event) })}>
    ${GAINS.toSorted((a, b) => a - b).map(
      (each) => html`<option value=${each} .selected=${each === gain}>Gain ${each}</option>`,
    )}
  </select>`;
  return html`<div class="group" role="group" aria-label="Layout">
    ${LAYOUTS.map(
      (each) =>
        html`<button aria-pressed=${each === layout} @click=${() => change({ layout: each })}>
          ${LAYOUT_LABELS[each]}
        </button>`,
    )}
    ${layout === 'difference' ? gains : nothing}
  </div>`;
}

export function renderMaps(maps: readonly ViewMap[], { map }: ViewState, change: Change): TemplateResult[] {
  return maps.map(
    ({ name, label, title }) =>
      html`<button
        aria-pressed=${name === map}
        title=${title}
        @click=${() => change({ map: name === map ? undefined : name })}
      >
        ${label}
      </button>`,
  );
}

export function renderLayers(
  { layers, layout }: ViewState,
  units: (PictureLayout | undefined)[],
  change: Change,
): TemplateResult[] {
  return layersOnOffer(layers, ...units).map(({ name, legend }) => {
    const others = layers.filter((other) => other !== name);
    return html`<button
      aria-pressed=${layers.includes(name)}
      title=${legend.title}
      ?disabled=${layout === 'difference'}
      @click=${() => change({ layers: layers.includes(name) ? others : [...others, name] })}
    >
      ${name.toUpperCase()}
    </button>`;
  });
}

/** One legend, or one for each side where their codecs have other scales. */
export function renderLegends(layers: readonly string[], panes: Pane[]): TemplateResult[] {
  if (layers.length === 0) return [];
  const legendsOf = ({ layout }: Pane): string =>
    JSON.stringify(layersNamed(layers).map((layer) => legendOf(layer, layout)));
  const differ = new Set(panes.map(legendsOf)).size > 1;
  return panes.slice(0, differ ? undefined : 1).map(
    ({ side, layout }, at) =>
      html`<div class="legend-of">
        ${differ ? html`<b class="side side-${at}">${side.name}</b>` : nothing}
        <mv-legend layers=${layers.join(' ')} .layout=${layout}></mv-legend>
      </div>`,
  );
}

export function renderWipe({ wipe }: ViewState, change: Change): TemplateResult {
  return html`<div class="divider">
    <input
      type="range"
      aria-label="Place of the wipe"
      step="0.5"
      .value=${String(wipe)}
      @input=${(event: Event) => change({ wipe: numberIn(event) })}
    />
  </div>`;
}
