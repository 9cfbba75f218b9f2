// The Layers tab.

import { css, html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Ask, PlayerState } from '../../src/inspector/protocol.js';
import { LAYER_KEYS, layersOnOffer } from '../../src/render/layers/index.js';
import { hasMeaning, legendOf, opacityOf } from '../../src/render/layers/layer.js';
import type { View } from '../../src/render/view.js';
import { renderChoice, toggleLayer } from './toolbar.js';

export const layerSettingsStyles = css`
  .layers {
    max-width: 520px;
    padding: 0;
    list-style: none;
  }
  .layers li {
    display: grid;
    grid-template-columns: 1fr 96px auto;
    align-items: center;
    gap: 1px 10px;
    padding-block: 7px;
  }
  .layers li:first-child {
    padding-top: 0;
  }
  .layers li + li {
    border-top: 1px solid var(--line);
  }
  .layers label {
    gap: 8px;
    min-height: 24px;
  }
  .layers li > label {
    font-size: 13px;
    font-weight: 600;
  }
  [type='checkbox'] {
    width: 15px;
    height: 15px;
  }
  [type='range'] {
    height: 24px;
  }
  .layers p,
  .options {
    grid-column: 1 / -1;
    padding-left: 23px;
  }
  .options {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 14px;
    margin-top: 5px;
  }
`;

export function renderLayerSettings({ view, controls }: PlayerState, ask: Ask): TemplateResult {
  const rows = layersOnOffer(view.layers, controls.layout).map((layer) => {
    const { name } = layer;
    const legend = legendOf(layer, controls.layout);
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
          @change=${() => toggleLayer(layer, ask)}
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
      <kbd>${LAYER_KEYS[name].toUpperCase()}</kbd>
      <p class="muted">${hasMeaning(layer, controls.layout) ? legend.description : 'This codec has no such tool.'}</p>
      ${name === 'mv' ? renderVectorSettings(view, ask) : nothing}
    </li>`;
  });
  return html`<ul class="layers">
    ${rows}
  </ul>`;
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
