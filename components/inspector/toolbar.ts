// The row of switches and menus above the picture.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { Ask, PlayerState } from '../../src/inspector/protocol.js';
import { LAYERS } from '../../src/render/layers/index.js';
import type { Layer } from '../../src/render/layers/layer.js';
import type { View } from '../../src/render/view.js';
import { icon } from '../icons.js';
import { FIT, ZOOM_STEP } from './keys.js';

const CHOICES = {
  stage: { output: 'Output', prediction: 'Prediction', residual: 'Residual', unfiltered: 'Before loop filters' },
  plane: { all: 'Colour', y: 'Y', u: 'U', v: 'V' },
  vectorLists: { both: 'Both lists', l0: 'List 0', l1: 'List 1' },
  fields: { both: 'Both fields', top: 'Top field', bottom: 'Bottom field' },
} satisfies { [Name in 'stage' | 'plane' | 'vectorLists' | 'fields']: Record<View[Name], string> };

export function renderToolbar({ view, controls, interlaced }: PlayerState, ask: Ask): TemplateResult {
  const switches = LAYERS.map(
    (layer) =>
      html`<button
        aria-label="${layer.name.toUpperCase()}: ${layer.legend.title}"
        aria-keyshortcuts=${layer.key}
        aria-pressed=${view.layers.includes(layer.name)}
        title="${layer.legend.title} (${layer.key.toUpperCase()})"
        ?disabled=${!controls.layersAvailable && !view.layers.includes(layer.name)}
        @click=${() => toggleLayer(layer, ask)}
      >
        ${layer.name.toUpperCase()}
      </button>`,
  );
  const zoomButton = (name: 'plus' | 'minus', label: string, factor: number): TemplateResult =>
    html`<button class="icon" aria-label=${label} title=${label} @click=${() => ask({ type: 'zoom', factor })}>
      ${icon(name)}
    </button>`;
  const zoom = `${Number(view.zoom.toFixed(view.zoom < 10 ? 1 : 0))}×`;
  return html`<div class="toolbar">
    <div class="group switches" role="group" aria-label="Overlays">${switches}</div>
    <div class="group">
      ${renderChoice('stage', 'Stage', view, ask, view.stage === 'output' && (!controls.layersAvailable || !controls.canReadAgain))}
      ${renderChoice('plane', 'Plane', view, ask)}
    </div>
    ${interlaced ? renderFieldSettings(view, ask) : nothing}
    <div class="group" role="group" aria-label="Zoom">
      ${zoomButton('minus', 'Zoom out', 1 / ZOOM_STEP)}
      <button class="zoom" aria-label="${zoom}: fit the picture" title="Fit the picture (0)" @click=${() => ask(FIT)}>
        ${zoom}
      </button>
      ${zoomButton('plus', 'Zoom in', ZOOM_STEP)}
    </div>
  </div>`;
}

function renderFieldSettings(view: View, ask: Ask): TemplateResult {
  const toggleDeinterlacing = (): void => ask({ type: 'view', changes: { deinterlace: !view.deinterlace } });
  return html`<div class="group" role="group" aria-label="Interlace">
    <button
      aria-pressed=${view.deinterlace}
      title="Smooth the combing between the two fields"
      @click=${toggleDeinterlacing}
    >
      Deinterlace
    </button>
    ${renderChoice('fields', 'Overlays of', view, ask)}
  </div>`;
}

export function renderChoice(
  name: keyof typeof CHOICES,
  label: string,
  view: View,
  ask: Ask,
  isOff = false,
): TemplateResult {
  const choose = ({ target }: Event): void =>
    ask({ type: 'view', changes: { [name]: (target as HTMLSelectElement).value } });
  const options = Object.entries(CHOICES[name]).map(
    ([value, text]) => html`<option value=${value} .selected=${value === view[name]}>${text}</option>`,
  );
  return html`<select aria-label=${label} title=${label} ?disabled=${isOff} @change=${choose}>
    ${options}
  </select>`;
}

export function toggleLayer({ name }: Layer, ask: Ask): void {
  ask({ type: 'control', request: { type: 'toggle-layer', name } });
}
