import { html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import type { Block, Part } from '../../src/blocks/block-data.js';
import { lineStepOf } from '../../src/blocks/block-geometry.js';
import type { PictureLayout } from '../../src/blocks/block-tables.js';
import type { Explanation, PartExplanation, VectorExplanation } from '../../src/blocks/explanation.js';
import { partAt } from '../../src/inspector/explanation-marks.js';
import type { Ask, Aspect, Pin } from '../../src/inspector/protocol.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import {
  blockFigures,
  blockTitle,
  motionsOf,
  motionText,
  predictionText,
  samplesText,
  sizeText,
} from './block-text.js';
import { renderHierarchy, renderMerge, renderQp, renderTraffic, renderVector } from './explanation-sections.js';
import { explanationStyles } from './explanation-styles.js';
import { inputStyles } from './input-styles.js';
import {
  renderMacroblockQp,
  renderRuledVector,
  renderSpatialDirect,
  renderTemporalDirect,
} from './macroblock-sections.js';
import { panelStyles } from './panel-styles.js';
import { renderDirect, renderPredictorTool, renderToolTraffic } from './tool-sections.js';

/** An explanation that takes longer gives way to a note. Until then the one before stays, and nothing jumps. */
const PATIENCE_MS = 400;

type Section = [title: string, aspect: Aspect, body: TemplateResult];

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
          <p class="muted">${block ? blockFigures(block) : ''}</p>
          <p class="muted">${samples ? `Sample ${x}, ${y}: ${samplesText(samples)}` : ''}</p>
        </div>
        <button class="icon quiet" aria-label="Unpin" title="Unpin (Esc)" @click=${() => this.ask({ type: 'unpin' })}>
          ${icon('close')}
        </button>
      </div>
      <div class="actions">${this.#renderJumps(pin)}</div>
      ${explanation ? this.#renderSections(pin, explanation) : html`<p class="section" role="status">${problem ?? waiting}</p>`}
    </div>`;
  }

  #renderJumps({ x, y, block, cameFrom }: Pin): TemplateResult {
    const jumps = motionsOf(block ? partAt(block, x, y) : {}).map(
      ([list, motion]) =>
        html`<button
          aria-label="Go to ${motionText(list, motion)}"
          title="Go to the referenced block"
          @click=${() => this.ask({ type: 'jump', list })}
        >
          ${motionText(list, motion)}${icon('jump')}
        </button>`,
    );
    const back = html`<button @click=${() => this.ask({ type: 'jump-back' })}>
      ${icon('back')}Back to picture ${cameFrom}
    </button>`;
    return html`${cameFrom === null ? nothing : back}${jumps}`;
  }

  #renderSections(pin: Pin, explanation: Explanation): TemplateResult {
    const { block, parts, partIndex, qp, macroblockType } = explanation;
    const part = block.parts[partIndex];
    const { merge, direct, vectors, traffic } = parts[partIndex];
    const section = (title: string, aspect: Aspect | null, body: TemplateResult): TemplateResult =>
      html`<div class="section" role="group" aria-label=${title}>
        <div class="heading">${title}${aspect ? this.#renderMarkSwitch(title, aspect, pin) : nothing}</div>
        ${body}
      </div>`;
    const partButtons =
      block.parts.length > 1 ? block.parts.map((_, at) => this.#renderPartButton(block, at, at === partIndex)) : [];
    const hierarchy = html`${renderHierarchy(explanation)}${partButtons.length > 0 ? html`<div class="actions">${partButtons}</div>` : nothing}`;
    return html`
      ${section('Block hierarchy', macroblockType ? null : 'tree', hierarchy)}
      ${block.mode === 'intra' && pin.layout ? section('Intra prediction', null, renderIntra(part, pin.layout)) : nothing}
      ${merge ? section('Merge list', 'merge', renderMerge(merge, part, block.mode === 'skip')) : nothing}
      ${direct ? section(...directSection(direct, part)) : nothing}
      ${vectors.map((vector) => section(...vectorSection(vector, part, block)))}
      ${macroblockType ? section('QP prediction', null, renderMacroblockQp(qp)) : section('QP prediction', qp.group && 'qp', renderQp(qp))}
      ${pin.layout ? section('Memory traffic', null, html`${renderTraffic(traffic, part, pin.layout)}${renderToolTraffic(traffic, part)}`) : nothing}
      ${block.mode === 'intra' ? nothing : html`<p class="section muted">Vectors are in quarter luma samples. POC is the picture order count.</p>`}
    `;
  }

  #renderMarkSwitch(title: string, aspect: Aspect, { marked }: Pin): TemplateResult {
    return html`<button
      aria-label="Mark on picture: ${title}"
      aria-pressed=${aspect === marked}
      @click=${() => this.ask({ type: 'mark', aspect })}
    >
      Mark on picture
    </button>`;
  }

  #renderPartButton(block: Block, index: number, isPinned: boolean): TemplateResult {
    const { x, y, width, height } = block.parts[index];
    const pin = (): void => this.ask({ type: 'pin-luma', x: x + width / 2, y: y + (height / 2) * lineStepOf(block) });
    return html`<button aria-pressed=${isPinned} @click=${pin}>Part ${index}: ${sizeText({ width, height })}</button>`;
  }
}

function directSection(direct: NonNullable<PartExplanation['direct']>, part: Part): Section {
  if (direct.method === 'spatial') return ['Spatial direct', 'merge', renderSpatialDirect(direct, part)];
  if (direct.method === 'temporal') return ['Temporal direct', 'merge', renderTemporalDirect(direct, part)];
  return ['Direct prediction', 'merge', renderDirect(direct, part)];
}

function vectorSection(vector: VectorExplanation, part: Part, block: Block): Section {
  const [title, aspect] = [`Vector prediction, list ${vector.list}`, `l${vector.list}`] as const;
  if (!vector.rule) return [title, aspect, html`${renderPredictorTool(vector, part, block)}${renderVector(vector)}`];
  const isSkipped = block.mode === 'skip';
  return [isSkipped ? 'P skip' : title, aspect, renderRuledVector(vector, isSkipped)];
}

function renderIntra(part: Part, layout: PictureLayout): TemplateResult {
  if (part.intraMode === undefined) return html`<p>None: the block sends its samples as they are (PCM).</p>`;
  return html`<p>
    The part is predicted from the samples above and left of it, with <b>${predictionText(part, layout)}</b>.
  </p>`;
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
