import { html } from 'lit';
import type { ReactiveElement, TemplateResult } from 'lit';
import './mv-splitter.js';
import type { Resize } from './mv-splitter.js';

/** What a pane leaves of the inspector for the picture and its controls, in CSS pixels. */
const LEFT_OVER = 280;

const KINDS = {
  details: { min: 260, orientation: 'vertical', extent: 'offsetWidth', shape: 'M14.5 5.5h5v13h-5z' },
  timeline: { min: 116, orientation: 'horizontal', extent: 'offsetHeight', shape: 'M4.5 14h15v4.5h-15z' },
} as const;

/** A part of the inspector that gives way to the picture: it folds, and the user may choose its size. */
export class Pane {
  readonly #host: ReactiveElement;
  readonly #name: keyof typeof KINDS;
  readonly #isOpenAtFirst: () => boolean;
  #isOpen: boolean | undefined;
  #size: number | undefined;

  constructor(host: ReactiveElement, name: keyof typeof KINDS, isOpenAtFirst = (): boolean => true) {
    this.#host = host;
    this.#name = name;
    this.#isOpenAtFirst = isOpenAtFirst;
  }

  get isOpen(): boolean {
    return this.#isOpen ?? this.#isOpenAtFirst();
  }

  /** Declares the size for the style sheet, unless it is the usual one. */
  get style(): string {
    const size = this.isOpen ? this.#size : 0;
    return size === undefined ? '' : `--${this.#name}-size: ${size}px;`;
  }

  open(): void {
    this.#isOpen = true;
    this.#host.requestUpdate();
  }

  renderToggle(): TemplateResult {
    return html`<button
      class="icon quiet fold"
      aria-label="Show the ${this.#name}"
      aria-expanded=${this.isOpen}
      title="${this.isOpen ? 'Fold' : 'Show'} the ${this.#name}"
      @click=${() => this.#resize('toggle')}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <rect x="4" y="5" width="16" height="14" rx="2" fill="none" />
        <path d=${KINDS[this.#name].shape} fill=${this.isOpen ? 'currentColor' : 'none'} />
      </svg>
    </button>`;
  }

  renderSplitter(): TemplateResult {
    const { min, orientation, extent } = KINDS[this.#name];
    return html`<mv-splitter
      aria-label="Size of the ${this.#name}"
      aria-orientation=${orientation}
      .min=${min}
      .max=${() => this.#host[extent] - LEFT_OVER}
      @resize=${({ detail }: CustomEvent<Resize>) => this.#resize(detail)}
    ></mv-splitter>`;
  }

  #resize(to: Resize): void {
    this.#isOpen = to === 'toggle' ? !this.isOpen : to !== 0;
    if (to === 'reset') this.#size = undefined;
    else if (to !== 'toggle' && to > 0) this.#size = to;
    this.#host.requestUpdate();
  }
}
