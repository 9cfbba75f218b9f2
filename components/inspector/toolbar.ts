// The row of switches and menus above the picture.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Ask, PlayerState } from '../../src/inspector/protocol.js';
import { LAYER_KEYS, layersOnOffer, TOOL_LAYERS } from '../../src/render/layers/index.js';
import { legendOf } from '../../src/render/layers/layer.js';
import type { Layer } from '../../src/render/layers/layer.js';
import type { View } from '../../src/render/view.js';
import { icon } from '../icons.js';
import { FIT, ZOOM_STEP } from './keys.js';

const CHOICES = {
  stage: {
    output: 'Output',
    prediction: 'Prediction',
    residual: 'Residual',
    unfiltered: 'Before loop filters',
    'before-grain': 'Without grain',
  },
  plane: { all: 'Colour', y: 'Y', u: 'U', v: 'V' },
  vectorLists: { both: 'Both lists', l0: 'List 0', l1: 'List 1' },
  fields: { both: 'Both fields', top: 'Top field', bottom: 'Bottom field' },
} satisfies { [Name in 'stage' | 'plane' | 'vectorLists' | 'fields']: Record<View[Name], string> };

export function renderToolbar({ view, controls, interlaced }: PlayerState, ask: Ask): TemplateResult {
  const offered = layersOnOffer(view.layers, controls.layout);
  const toolLayers = offered.filter((layer) => TOOL_LAYERS.includes(layer));
  const hasGrain = controls.layout?.codingTools?.includes('film-grain');
  const switches = offered
    .filter((layer) => !toolLayers.includes(layer))
    .map(
      (layer) =>
        html`<button
          aria-label="${layer.name.toUpperCase()}: ${legendOf(layer, controls.layout).title}"
          aria-keyshortcuts=${LAYER_KEYS[layer.name]}
          aria-pressed=${view.layers.includes(layer.name)}
          title="${legendOf(layer, controls.layout).title} (${LAYER_KEYS[layer.name].toUpperCase()})"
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
    <div class="group switches" role="group" aria-label="Overlays">
      ${switches}${toolLayers.length > 0 ? renderToolMenu(toolLayers, view, ask) : nothing}
    </div>
    <div class="group">
      ${renderChoice('stage', 'Stage', view, ask, {
        isOff: view.stage === 'output' && (!controls.layersAvailable || !controls.canReadAgain),
        without: hasGrain ? undefined : 'before-grain',
      })}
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

/** One fill hides another, so these layers take turns. */
function renderToolMenu(layers: Layer[], view: View, ask: Ask): TemplateResult {
  const shown = layers.find(({ name }) => view.layers.includes(name));
  const choose = ({ target }: Event): void => {
    const others = view.layers.filter((name) => !layers.some((layer) => layer.name === name));
    ask({ type: 'view', changes: { layers: [...others, (target as HTMLSelectElement).value].filter(Boolean) } });
  };
  const options = layers.map(
    (layer) => html`<option value=${layer.name} .selected=${live(layer === shown)}>${layer.legend.title}</option>`,
  );
  return html`<select
    class="tools"
    aria-label="Overlay of a coding tool"
    title="Overlay of a coding tool"
    @change=${choose}
  >
    <option value="" .selected=${live(!shown)}>${shown ? 'No tool' : 'Tools'}</option>
    ${options}
  </select>`;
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
  { isOff = false, without }: { isOff?: boolean; without?: string } = {},
): TemplateResult {
  const choose = ({ target }: Event): void =>
    ask({ type: 'view', changes: { [name]: (target as HTMLSelectElement).value } });
  const options = Object.entries(CHOICES[name])
    .filter(([value]) => value !== without || value === view[name])
    .map(([value, text]) => html`<option value=${value} .selected=${value === view[name]}>${text}</option>`);
  return html`<select aria-label=${label} title=${label} ?disabled=${isOff} @change=${choose}>
    ${options}
  </select>`;
}

export function toggleLayer({ name }: Layer, ask: Ask): void {
  ask({ type: 'control', request: { type: 'toggle-layer', name } });
}
