// The inspector's head and foot: which picture shows, how decoding keeps up, and the exports.

import { html, noChange, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { Directive, directive } from 'lit/directive.js';
import type { PropertyPart } from 'lit/directive.js';
import type { Ask, PlayerState } from '../../src/inspector/protocol.js';
import { icon } from '../icons.js';
import { countText, numberText } from '../../src/base/figures.js';

/** A playing video would overwrite what the user is typing. */
const unlessTyping = directive(
  class extends Directive {
    render(value: string, _isPlaying: boolean): string {
      return value;
    }

    override update({ element }: PropertyPart, [value, isPlaying]: [string, boolean]): unknown {
      return isPlaying && element.matches(':focus') ? noChange : value;
    }
  },
);

export function renderPictureFacts({ controls, frameCount, picture }: PlayerState, ask: Ask): TemplateResult {
  const goTo = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const wanted = Math.max(0, Math.min(Math.floor(input.valueAsNumber), frameCount - 1));
    const frameIndex = (input.valueAsNumber = Number.isNaN(wanted) ? controls.frameIndex : wanted);
    if (!controls.paused) ask({ type: 'control', request: { type: 'toggle-play' } });
    ask({ type: 'go-to', frameIndex });
  };
  const number = html`<input
    type="number"
    min="0"
    max=${Math.max(0, frameCount - 1)}
    ?disabled=${!controls.ready || !controls.canSeek}
    .value=${unlessTyping(String(controls.frameIndex), !controls.paused)}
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
    ${!controls.hasTimeline || !controls.ready ? nothing : html`<span class="muted">of ${countText(frameCount)}</span>`}
    ${coding ?? nothing}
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
