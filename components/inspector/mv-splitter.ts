import { css, LitElement } from 'lit';
import type { CSSResultGroup } from 'lit';
import { defineElement } from '../define-element.js';

const KEY_STEP = 24;

/** What a splitter asks of its pane: a size in CSS pixels, to fold or unfold, or to go back to its usual size. */
export type Resize = number | 'toggle' | 'reset';

/**
 * The handle on the left or upper edge of a pane, which is its parent. It fires `resize` with a `Resize`.
 *
 * @internal
 */
export class MvSplitter extends LitElement {
  static override styles: CSSResultGroup = css`
    :host {
      position: absolute;
      inset: -5px 0 auto;
      z-index: 1;
      height: 9px;
      cursor: row-resize;
      touch-action: none;
      user-select: none;
    }
    :host([aria-orientation='vertical']) {
      inset: 0 auto 0 -5px;
      width: 9px;
      height: auto;
      cursor: col-resize;
    }
    :host::after {
      content: '';
      position: absolute;
      inset: 0;
      width: 36px;
      height: 4px;
      margin: auto;
      border-radius: 2px;
      background: #8583a0;
    }
    :host([aria-orientation='vertical'])::after {
      width: 4px;
      height: 36px;
    }
    :host(:hover),
    :host(:focus-visible) {
      background: color-mix(in srgb, var(--accent) 45%, transparent);
    }
  `;

  /** The sizes that the pane may have while it is open. */
  declare min: number;
  declare max: () => number;
  readonly #sizes = new ResizeObserver(() => this.#describe());
  /** Where the pane would have no size, during a drag. */
  #origin = 0;

  constructor() {
    super();
    this.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      this.setPointerCapture(event.pointerId);
      this.#origin = this.#placeOf(event) + this.#size;
    });
    this.addEventListener('pointermove', (event) => {
      if (!this.hasPointerCapture(event.pointerId)) return;
      const size = this.#origin - this.#placeOf(event);
      this.#ask(size < this.min / 2 ? 0 : this.#limited(size));
    });
    this.addEventListener('dblclick', () => this.#ask('reset'));
    this.addEventListener('keydown', (event) => this.#onKey(event));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    Object.assign(this, { role: 'separator', tabIndex: 0, title: 'Drag to resize. A double click resets.' });
    if (this.parentElement) this.#sizes.observe(this.parentElement);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#sizes.disconnect();
  }

  get #isVertical(): boolean {
    return this.getAttribute('aria-orientation') === 'vertical';
  }

  get #size(): number {
    return this.parentElement?.[this.#isVertical ? 'offsetWidth' : 'offsetHeight'] ?? 0;
  }

  #placeOf({ clientX, clientY }: PointerEvent): number {
    return this.#isVertical ? clientX : clientY;
  }

  #limited(size: number): number {
    return Math.round(Math.max(this.min, Math.min(size, this.max())));
  }

  #describe(): void {
    this.setAttribute('aria-valuenow', String(this.#size));
    this.setAttribute('aria-valuemax', String(Math.max(this.#size, this.#limited(Infinity))));
    this.setAttribute('aria-valuetext', this.#size < this.min ? 'Folded' : `${this.#size} pixels`);
  }

  #onKey(event: KeyboardEvent): void {
    const [grow, shrink] = this.#isVertical ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
    const resizes: Record<string, Resize> = {
      [grow]: this.#limited(this.#size + KEY_STEP),
      [shrink]: this.#size <= this.min ? 0 : this.#limited(this.#size - KEY_STEP),
      Home: 0,
      End: this.#limited(Infinity),
      Enter: 'toggle',
    };
    if (!Object.hasOwn(resizes, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#ask(resizes[event.key]);
  }

  #ask(detail: Resize): void {
    this.dispatchEvent(new CustomEvent('resize', { detail }));
  }
}

defineElement('mv-splitter', MvSplitter);
