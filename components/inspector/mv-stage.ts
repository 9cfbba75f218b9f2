import { css, html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import { partAt } from '../../src/inspector/marks.js';
import type { Ask, PlayerState, Probe } from '../../src/inspector/protocol.js';
import { defineElement } from '../define-element.js';
import {
  blockFigures,
  blockTitle,
  motionsOf,
  motionText,
  predictionText,
  samplesText,
  sizeText,
} from '../../src/blocks/block-text.js';
import { Gestures } from './gestures.js';
import { pictureRequest } from './keys.js';

/**
 * The inspector's picture: the one in its slot, or a mirror of a picture elsewhere.
 *
 * @internal
 */
export class MvStage extends LitElement {
  static override properties: PropertyDeclarations = {
    state: { attribute: false },
    hover: { attribute: false },
    mirror: { attribute: false },
    side: { state: true },
  };

  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  static override styles: CSSResultGroup = css`
    :host {
      position: relative;
      display: block;
      overflow: hidden;
      container-type: inline-size;
    }
    .picture,
    img {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
      object-fit: contain;
    }
    .picture {
      outline: none;
      cursor: crosshair;
      touch-action: pan-y;
      user-select: none;
    }
    .zoomed {
      touch-action: none;
    }
    .zoomed:active {
      cursor: grabbing;
    }
    .picture:focus-visible::after {
      content: '';
      position: absolute;
      inset: 0;
      border: 2px solid #b9afff;
    }
    .facts,
    .hint {
      position: absolute;
      bottom: 8px;
      padding: 6px 10px;
      border-radius: 8px;
      background: rgb(12 14 20 / 0.88);
      box-shadow: 0 0 0 1px #fff2;
      color: #d9dce6;
      font-size: 12px;
      pointer-events: none;
    }
    .facts:not(:has(*)),
    .hint {
      display: none;
    }
    .picture:focus-visible ~ .facts:not(:has(*)) + .hint {
      display: block;
    }
    .left {
      left: 8px;
    }
    .right {
      right: 8px;
    }
    strong {
      color: #fff;
    }
    @container (width < 520px) {
      .facts,
      .hint {
        inset: auto 0 0;
        padding: 3px 8px;
        border-radius: 0;
        font-size: 11px;
      }
      .facts > * {
        display: inline-block;
        margin-right: 8px;
      }
    }
  `;

  declare state: PlayerState;
  declare hover: Probe | null;
  declare mirror: string | null;
  declare ask: Ask;
  /** The facts keep out of the pointer's way. */
  declare private side: 'left' | 'right' | undefined;
  readonly #gestures = new Gestures(
    () => this.#pictureBox(),
    (request) => {
      if (request.type === 'hover' && request.at) this.side = request.at.across < 0.5 ? 'right' : 'left';
      this.ask(request);
    },
  );

  protected override render(): TemplateResult {
    const gestures = this.#gestures;
    const isZoomed = this.state.view.zoom > 1;
    const onWheel = { passive: false, handleEvent: (event: WheelEvent) => gestures.wheel(event, isZoomed) };
    return html`
      <div
        class="picture ${isZoomed ? 'zoomed' : ''}"
        role="application"
        aria-label="Picture"
        aria-describedby="hint"
        tabindex="0"
        @pointerdown=${(event: PointerEvent) => gestures.press(event)}
        @pointermove=${(event: PointerEvent) => gestures.move(event)}
        @pointerup=${(event: PointerEvent) => gestures.release(event)}
        @pointercancel=${(event: PointerEvent) => gestures.release(event)}
        @pointerleave=${() => gestures.leave()}
        @blur=${() => gestures.leave()}
        @wheel=${onWheel}
        @keydown=${this.#onKey}
      >
        <slot></slot>${this.mirror ? html`<img alt="" draggable="false" src=${this.mirror} />` : nothing}
      </div>
      <div
        class="facts ${this.side ?? 'left'}"
        aria-live=${this.state.controls.paused ? 'polite' : 'off'}
        aria-atomic="true"
      >
        ${this.hover ? renderFacts(this.hover) : nothing}
      </div>
      <div id="hint" class="hint left">Arrows choose a block, Enter pins it. + and − zoom, Shift and arrows pan.</div>
    `;
  }

  #onKey(event: KeyboardEvent): void {
    const request = pictureRequest(event, this.state);
    if (!request || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.ask(request);
  }

  /** A mirror has the shape of the player's box, not of ours. */
  #pictureBox(): DOMRect {
    const box = this.getBoundingClientRect();
    const image = this.renderRoot.querySelector('img');
    if (!image?.naturalWidth) return box;
    const scale = Math.min(box.width / image.naturalWidth, box.height / image.naturalHeight);
    const [width, height] = [image.naturalWidth * scale, image.naturalHeight * scale];
    return new DOMRect(box.x + (box.width - width) / 2, box.y + (box.height - height) / 2, width, height);
  }
}

function renderFacts(probe: Probe): TemplateResult {
  const { x, y, block, layout, samples } = probe;
  const place = html`<div>${x}, ${y}${samples ? `: ${samplesText(samples)}` : ''}</div>`;
  if (!block || !layout) return place;
  const part = partAt(block, probe);
  return html`
    <strong>${blockTitle(block)}</strong>
    <div>${blockFigures(block, layout)}</div>
    <div>${sizeText(part)} part, ${predictionText(part, layout, block.mode === 'skip')}</div>
    ${motionsOf(part).map(([list, motion]) => html`<div>${motionText(list, motion, layout)}</div>`)} ${place}
  `;
}

defineElement('mv-stage', MvStage);
