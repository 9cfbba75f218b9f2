import { css, html, LitElement, svg } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import type { PictureLayout } from '../src/blocks/block-tables.js';
import { layersNamed, loadOverlays, parseLayers } from '../src/render/layers/catalog.js';
import { legendOf } from '../src/render/layers/layer.js';
import type { KeyLegend, ScaleLegend } from '../src/render/legend.js';
import { DEFAULT_VIEW } from '../src/render/view.js';
import { defineElement } from './define-element.js';

const MARK_PATHS: Record<KeyLegend['entries'][number]['mark'], string> = {
  arrow: 'M1 6h10M11 3.5 16 6l-5 2.5z',
  outline: 'M3.5 1h11v10h-11zM9 1v10M9 6h5.5',
  fill: 'M3.5 1h11v10h-11z',
  line: 'M1 6h16',
  square: 'M5.5 2.5h7v7h-7z',
  ring: 'M5 6a4 4 0 0 0 8 0 4 4 0 0 0-8 0',
};

const SOLID_MARKS = new Set(['arrow', 'fill']);

/**
 * Says how to read overlay layers.
 *
 * @tagname mv-legend
 */
export class MvLegend extends LitElement {
  static override properties: PropertyDeclarations = { layers: {}, layout: { attribute: false } };

  static override styles = css`
    :host {
      display: inline-block;
      color: #fff;
      font:
        500 11px/1.2 system-ui,
        sans-serif;
      direction: ltr;
    }
    :host([hidden]),
    .panel:not(:has(.layer)) {
      display: none;
    }
    .panel,
    .layer,
    .entry {
      display: flex;
      align-items: center;
      gap: 4px 10px;
      white-space: nowrap;
    }
    .panel,
    .layer {
      flex-wrap: wrap;
    }
    .panel {
      column-gap: 18px;
      padding: 6px 10px;
      border-radius: 8px;
      background: rgb(12 14 20 / 0.8);
    }
    b {
      font-weight: 700;
    }
    .entry {
      gap: 5px;
    }
    .scale {
      overflow: visible;
      margin-inline: 7px;
      fill: currentColor;
      font-size: 10px;
      text-anchor: middle;
    }
  `;

  /** The layers to explain, separated by spaces. */
  declare layers: string | null;
  /** The `tables.layout` of a picture's block data, for the codec's own range of QPs and names of intra modes. */
  declare layout: PictureLayout | undefined;

  protected override render(): TemplateResult {
    const names = parseLayers(this.layers);
    // The player reports a failure.
    loadOverlays({ ...DEFAULT_VIEW, layers: names })?.then(
      () => this.requestUpdate(),
      () => {},
    );
    const legends = layersNamed(names).map((layer) => legendOf(layer, this.layout));
    const layers = legends.map(
      (legend) => html`
        <div class="layer" role="group" aria-label=${legend.title} title=${legend.description}>
          ${legend.kind === 'key' ? renderKey(legend) : renderScale(legend)}
        </div>
      `,
    );
    return html`<div class="panel">${layers}</div>`;
  }
}

function renderKey({ title, entries }: KeyLegend): TemplateResult {
  const marks = entries.map(
    ({ mark, color, label }) => html`
      <span class="entry">
        <svg width="18" height="12" aria-hidden="true">
          <path
            d=${MARK_PATHS[mark]}
            stroke=${color}
            stroke-width="1.3"
            fill=${SOLID_MARKS.has(mark) ? color : 'none'}
          />
        </svg>
        ${label}
      </span>
    `,
  );
  // A lone outline names its layer well enough.
  const isPlain = entries.length === 1 && entries[0].mark === 'outline';
  return html`${isPlain ? '' : html`<b>${title}</b>`} ${entries.length > 0 ? marks : 'not in this codec'}`;
}

function renderScale({ title, stops, ticks, ends }: ScaleLegend): TemplateResult {
  const [lowest, highest] = [stops[0].value, stops.at(-1)!.value];
  const values = stops.map(({ value }) => value);
  const share = (value: number): number =>
    ticks ? (value - lowest) / (highest - lowest) : values.indexOf(value) / (values.length - 1);
  const place = (value: number): string => `${100 * share(value)}%`;
  const gradient = `scale-${title.replaceAll(/\W/g, '')}`;
  return html`
    <b>${title}</b>
    <span class="entry"
      >${ends?.[0]}
      <svg class="scale" width="130" height="20" role="img" aria-label="Colours from ${lowest} to ${highest}">
        <linearGradient id=${gradient}>
          ${stops.map(({ value, color }) => svg`<stop offset=${place(value)} stop-color=${color} />`)}
        </linearGradient>
        <rect width="100%" height="8" rx="2" fill="url(#${gradient})" stroke="#fff4" />
        ${(ticks ?? values).map((value) => svg`<text x=${place(value)} y="20">${value}</text>`)}</svg
      >${ends?.[1]}</span
    >
  `;
}

defineElement('mv-legend', MvLegend);

declare global {
  interface HTMLElementTagNameMap {
    'mv-legend': MvLegend;
  }
}
