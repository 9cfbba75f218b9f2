import { html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import { blockFigures, blockTitle, motionsOf, motionText, samplesText } from '../../src/blocks/block-text.js';
import type { Section } from '../../src/blocks/sections.js';
import { partAt } from '../../src/inspector/marks.js';
import type { Ask, Pin } from '../../src/inspector/protocol.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import { explanationStyles } from './explanation-styles.js';
import { inputStyles } from './input-styles.js';
import { panelStyles } from './panel-styles.js';
import { renderItem } from './section-items.js';

/** An explanation that takes longer gives way to a note. Until then the one before stays, and nothing jumps. */
const PATIENCE_MS = 400;

const KEYS: [keys: string[], meaning: string][] = [
  [['←', '↑', '↓', '→'], 'Choose a block; with Shift, pan'],
  [['Enter', 'Esc'], 'Pin it, let it go'],
  [['+', '−', '0'], 'Zoom in, zoom out, fit'],
  [[',', '.'], 'Previous and next picture'],
  [['Space', 'K'], 'Play or pause'],
  [['V', 'C', 'Q'], 'Switch layers; the Layers tab has all keys'],
];

/**
 * Says how the pinned block was derived.
 *
 * @internal
 */
export class MvExplanation extends LitElement {
  static override properties: PropertyDeclarations = { pin: { attribute: false }, paused: { attribute: false } };
  static override styles: CSSResultGroup = [panelStyles, inputStyles, explanationStyles];

  declare pin: Pin | null | undefined;
  declare paused: boolean;
  declare ask: Ask;
  #shown: Pin | null | undefined;
  #patience: ReturnType<typeof setTimeout> | undefined;
  #hadFocus = false;

  protected override willUpdate(): void {
    const { pin } = this;
    this.#hadFocus = this.matches(':focus-within');
    clearTimeout(this.#patience);
    if (pin && !pin.explanation && !pin.problem && this.paused && this.#shown?.explanation) {
      this.#patience = setTimeout(() => {
        this.#shown = pin;
        this.requestUpdate();
      }, PATIENCE_MS);
    } else this.#shown = pin;
  }

  /** A jump takes away the button that was pressed. */
  protected override updated(): void {
    if (this.#hadFocus && !this.matches(':focus-within')) this.renderRoot.querySelector<HTMLElement>('.title')?.focus();
  }

  protected override render(): TemplateResult {
    const pin = this.#shown;
    if (!pin) return renderWelcome();
    const { x, y, block, samples, explanation, problem } = pin;
    const waiting = this.paused ? 'Decoding this picture again to trace it…' : 'Pause to see how it was derived.';
    return html`<div aria-busy=${pin !== this.pin}>
      <div class="top">
        <div aria-live=${this.paused ? 'polite' : 'off'}>
          <p class="title" tabindex="-1">${block ? blockTitle(block) : `Position ${x}, ${y}`}</p>
          <p class="muted">${block ? blockFigures(block, pin.layout) : ''}</p>
          <p class="muted">${samples ? `Sample ${x}, ${y}: ${samplesText(samples)}` : ''}</p>
        </div>
        <button class="icon quiet" aria-label="Unpin" title="Unpin (Esc)" @click=${() => this.ask({ type: 'unpin' })}>
          ${icon('close')}
        </button>
      </div>
      <div class="actions">${this.#renderJumps(pin)}</div>
      ${explanation ? this.#renderSections(pin) : html`<p class="section" role="status">${problem ?? waiting}</p>`}
    </div>`;
  }

  #renderJumps(pin: Pin): TemplateResult {
    const { block, layout, cameFrom } = pin;
    const jumps = motionsOf(block ? partAt(block, pin) : {}).map(
      ([list, motion]) =>
        html`<button
          aria-label="Go to ${motionText(list, motion, layout)}"
          title="Go to the referenced block"
          @click=${() => this.ask({ type: 'jump', list })}
        >
          ${motionText(list, motion, layout)}${icon('jump')}
        </button>`,
    );
    const back = html`<button @click=${() => this.ask({ type: 'jump-back' })}>
      ${icon('back')}Back to picture ${cameFrom}
    </button>`;
    return html`${cameFrom === null ? nothing : back}${jumps}`;
  }

  #renderSections(pin: Pin): TemplateResult {
    // The DevTools panel also meets pages with an older library.
    if (!pin.sections)
      return html`<p class="section" role="status">Update the page’s mv-video to see explanations here.</p>`;
    const units = html`<p class="section muted">
      Vectors are in quarter luma samples. POC is the picture order count.
    </p>`;
    return html`${pin.sections.map((section) => this.#renderSection(section, pin))}
    ${pin.block?.mode === 'intra' ? nothing : units}`;
  }

  #renderSection({ title, items, marking }: Section, pin: Pin): TemplateResult {
    return html`<div class="section" role="group" aria-label=${title}>
      <div class="heading">${title}${marking ? this.#renderMarkSwitch(title, marking.aspect, pin) : nothing}</div>
      ${items.map((item) => html`${renderItem(item, this.ask)} `)}
    </div>`;
  }

  #renderMarkSwitch(title: string, aspect: string, { marked }: Pin): TemplateResult {
    return html`<button
      aria-label="Mark on picture: ${title}"
      aria-pressed=${aspect === marked}
      @click=${() => this.ask({ type: 'mark', aspect })}
    >
      Mark on picture
    </button>`;
  }
}

function renderWelcome(): TemplateResult {
  const rows = KEYS.map(
    ([keys, meaning]) =>
      html`<dt>${keys.map((key) => html`<kbd>${key}</kbd> `)}</dt>
        <dd class="muted">${meaning}</dd>`,
  );
  return html`<div class="welcome">
    <div class="title">Pick a block</div>
    <p class="muted">
      Click or tap the picture to see why a block was coded as it was: how it was split, where its motion and its QP
      came from, and what it costs. Scroll or pinch to zoom, and drag to pan.
    </p>
    <dl>${rows}</dl>
  </div>`;
}

defineElement('mv-explanation', MvExplanation);
