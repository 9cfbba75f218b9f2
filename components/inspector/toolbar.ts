// The rows above the picture, and the panel with each layer's settings.

import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { PlayerState } from '../../src/inspector/protocol.js';
import { LAYERS } from '../../src/render/layers/index.js';
import { opacityOf } from '../../src/render/layers/layer.js';
import type { Layer } from '../../src/render/layers/layer.js';
import type { View } from '../../src/render/view.js';
import { icon } from '../icons.js';
import { numberText } from './block-text.js';
import { countText } from './figures.js';
import { FIT, ZOOM_STEP } from './keys.js';
import type { Ask } from './shell-parts.js';

const CHOICES = {
  stage: { output: 'Output', prediction: 'Prediction', residual: 'Residual', unfiltered: 'Before loop filters' },
  plane: { all: 'Colour', y: 'Y', u: 'U', v: 'V' },
  vectorLists: { both: 'Both lists', l0: 'List 0', l1: 'List 1' },
  fields: { both: 'Both fields', top: 'Top field', bottom: 'Bottom field' },
} satisfies { [Name in 'stage' | 'plane' | 'vectorLists' | 'fields']: Record<View[Name], string> };

export function renderPictureFacts({ controls, frameCount, picture, format }: PlayerState, ask: Ask): TemplateResult {
  const goTo = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const wanted = Math.max(0, Math.min(Math.floor(input.valueAsNumber), frameCount - 1));
    input.valueAsNumber = Number.isNaN(wanted) ? controls.frameIndex : wanted;
    ask({ type: 'go-to', frameIndex: input.valueAsNumber });
  };
  const number = html`<input
    type="number"
    min="0"
    max=${Math.max(0, frameCount - 1)}
    ?disabled=${!controls.ready || controls.live}
    .value=${String(controls.frameIndex)}
    @change=${goTo}
  />`;
  const coding =
    picture &&
    html`<span class="coding">
      <b class="type" title="Picture type">${picture.type}</b>
      POC ${numberText(picture.poc)}
    </span>`;
  return html`
    <label class="number">Picture ${number}</label>
    ${controls.live || !controls.ready ? nothing : html`<span class="muted">of ${countText(frameCount)}</span>`}
    ${coding ?? nothing} <span class="muted format">${format}</span>
  `;
}

export function renderFigures({ figures: { decodeTime, queued, dropped } }: PlayerState): TemplateResult {
  return html`<dl class="figures">
    <div title="From a picture's start in the decoder to its end: the mean of the last 30 shown">
      <dt>Decode</dt>
      <dd>${decodeTime === null ? '–' : `${decodeTime.toFixed(1)} ms`}</dd>
    </div>
    <div title="Decoded pictures that wait to be shown">
      <dt>Queue</dt>
      <dd>${queued}</dd>
    </div>
    <div title="Pictures left out since loading">
      <dt>Dropped</dt>
      <dd>${dropped}</dd>
    </div>
  </dl>`;
}

export function renderExports({ controls }: PlayerState, ask: Ask): TemplateResult {
  const buttons = (['png', 'json', 'csv'] as const).map(
    (format) =>
      html`<button
        class="quiet"
        aria-label="Export ${format.toUpperCase()}"
        title=${format === 'png' ? 'Save the picture as it is seen' : "Save this picture's block data"}
        ?disabled=${!controls.ready || (format !== 'png' && !controls.layersAvailable)}
        @click=${() => ask({ type: 'export', format })}
      >
        ${format === 'png' ? icon('download') : nothing}${format.toUpperCase()}
      </button>`,
  );
  return html`<div class="group exports" role="group" aria-label="Export">${buttons}</div>`;
}

export function renderToolbar({ view, controls, interlaced }: PlayerState, ask: Ask): TemplateResult {
  const switches = LAYERS.map(
    (layer) =>
      html`<button
        aria-label="${layer.name.toUpperCase()}: ${layer.legend.title}"
        aria-keyshortcuts=${layer.key}
        aria-pressed=${view.layers.includes(layer.name)}
        title="${layer.legend.title} (${layer.key.toUpperCase()})"
        ?disabled=${!controls.layersAvailable && !view.layers.includes(layer.name)}
        @click=${() => toggle(layer, ask)}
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
      ${renderChoice('stage', 'Stage', view, ask, !controls.layersAvailable || controls.live)}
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

export function renderLayerSettings({ view, controls }: PlayerState, ask: Ask): TemplateResult {
  const rows = LAYERS.map((layer) => {
    const { name, key, legend } = layer;
    const isOn = view.layers.includes(name);
    const setOpacity = ({ target }: Event): void =>
      ask({
        type: 'view',
        changes: { opacity: { ...view.opacity, [name]: (target as HTMLInputElement).valueAsNumber } },
      });
    return html`<li>
      <label>
        <input
          type="checkbox"
          ?disabled=${!controls.layersAvailable && !isOn}
          .checked=${live(isOn)}
          @change=${() => toggle(layer, ask)}
        />
        ${legend.title}
      </label>
      <input
        type="range"
        aria-label="Opacity of ${legend.title}"
        aria-valuetext="${Math.round(100 * opacityOf(layer, view))}%"
        title="Opacity"
        max="1"
        step="0.05"
        ?disabled=${!isOn}
        .value=${String(opacityOf(layer, view))}
        @input=${setOpacity}
      />
      <kbd>${key.toUpperCase()}</kbd>
      <p class="muted">${legend.description}</p>
      ${name === 'mv' ? renderVectorSettings(view, ask) : nothing}
    </li>`;
  });
  return html`<ul class="layers">
    ${rows}
  </ul>`;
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

function renderVectorSettings(view: View, ask: Ask): TemplateResult {
  const toggleScaling = (): void => ask({ type: 'view', changes: { vectorsPerPicture: !view.vectorsPerPicture } });
  return html`<div class="options">
    ${renderChoice('vectorLists', 'Vectors of', view, ask)}
    <label
      ><input type="checkbox" .checked=${view.vectorsPerPicture} @change=${toggleScaling} /> Per picture of
      distance</label
    >
  </div>`;
}

function renderChoice(name: keyof typeof CHOICES, label: string, view: View, ask: Ask, isOff = false): TemplateResult {
  const choose = ({ target }: Event): void =>
    ask({ type: 'view', changes: { [name]: (target as HTMLSelectElement).value } });
  const options = Object.entries(CHOICES[name]).map(
    ([value, text]) => html`<option value=${value} .selected=${value === view[name]}>${text}</option>`,
  );
  return html`<select aria-label=${label} title=${label} ?disabled=${isOff} @change=${choose}>
    ${options}
  </select>`;
}

function toggle({ name }: Layer, ask: Ask): void {
  ask({ type: 'control', request: { type: 'toggle-layer', name } });
}
