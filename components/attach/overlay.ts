import { css, html, nothing, render } from 'lit';
import type { PictureLayout } from '../../src/blocks/block-tables.js';
import '../mv-legend.js';
import { LayerOverlay } from './layer-overlay.js';
import type { OverlayState } from './layer-overlay.js';

const STYLES = css`
  .top {
    position: absolute;
    inset: 8px;
    display: flex;
    flex-direction: column;
    align-items: start;
    gap: 6px;
    overflow: clip;
  }
  .notice {
    max-width: 46em;
    padding: 6px 10px;
    border-left: 3px solid #ffc857;
    border-radius: 8px;
    background: rgb(12 14 20 / 0.9);
    color: #fff;
    font:
      12px/1.35 system-ui,
      sans-serif;
    overflow-wrap: anywhere;
  }
`;

/** The layers over a page's own `<video>`, with their legend. */
export class Overlay extends LayerOverlay {
  #layout: PictureLayout | undefined;

  constructor(video: HTMLVideoElement) {
    super(video);
    if (STYLES.styleSheet) this.box.root.adoptedStyleSheets = [STYLES.styleSheet];
  }

  /** A notice takes the place of the legend. */
  override show(state: OverlayState & { notice?: string | undefined }): void {
    const { view, picture, notice } = state;
    const layout = (this.#layout = picture?.blocks.layout ?? this.#layout);
    const legend = html`<mv-legend layers=${view.layers.join(' ')} .layout=${layout}></mv-legend>`;
    const message = notice ? html`<div class="notice">${notice}</div>` : nothing;
    const top = html`<div class="top">
      ${notice ? nothing : legend}
      <div role="status">${message}</div>
    </div>`;
    render(top, this.box.bounds);
    super.show(state);
  }
}
