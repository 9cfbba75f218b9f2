import { html, LitElement, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import type { ControlsRequest, ControlsState } from '../src/inspector/controls.js';
import { controlBarStyles } from './control-bar-styles.js';
import { renderBar, renderButton } from './control-bar.js';
import { requestForKey, STALL_MESSAGE } from './controls-common.js';
import { controlsStyles } from './controls-styles.js';
import { defineElement } from './define-element.js';
import { icon } from './icons.js';
import './mv-legend.js';

const HIDE_AFTER_MS = 2500;

type Rendered = TemplateResult | typeof nothing;

/**
 * The controls of `<mv-video>`. They show `state`, and fire `request` for what the user wants.
 *
 * @internal
 */
export class MvControls extends LitElement {
  static override properties: PropertyDeclarations = {
    state: { attribute: false },
    docked: { type: Boolean },
    inUse: { state: true },
    isMenuOpen: { state: true },
  };
  static override styles = [controlsStyles, controlBarStyles];
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  declare state: ControlsState;
  /** In the inspector there is only the bar, below the picture. */
  declare docked: boolean;
  declare private inUse: boolean;
  declare private isMenuOpen: boolean;
  /** The control that has the focus only because it was clicked. */
  #clicked: EventTarget | null = null;
  #drag: AbortController | undefined;
  #hideTimer: ReturnType<typeof setTimeout> | undefined;
  #ignoresClick = false;

  /** The tap that brings the controls back, or that closes the menu, must not also press what is under the finger. */
  readonly #firstTapGuard = {
    capture: true,
    handleEvent: (event: Event): void => {
      if (!this.#ignoresClick) return;
      this.#ignoresClick = false;
      event.stopPropagation();
      event.preventDefault();
    },
  };

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#drag?.abort();
  }

  protected override render(): TemplateResult {
    const { canRetry, ready } = this.state;
    const bar = renderBar(this.state, {
      docked: this.docked,
      isMenuOpen: this.isMenuOpen,
      retry: canRetry && !ready && !this.docked ? this.#renderRetry() : undefined,
      ask: this.#ask,
      toggleMenu: () => (this.isMenuOpen = !this.isMenuOpen),
      startDrag: (event) => this.#startDrag(event),
    });
    const isResting = !this.docked && !this.state.paused && !this.inUse && !this.isMenuOpen && !this.#drag;
    // Captions make room for the bar.
    this.toggleAttribute('resting', isResting);
    return html`
      <div
        class="surround ${this.docked ? '' : 'player'} ${isResting ? 'resting' : ''}"
        role="group"
        aria-label=${this.docked ? 'Playback' : 'Video player'}
        tabindex=${this.docked ? -1 : 0}
        @keydown=${this.#onKey}
        @pointerdown=${this.#onPointerDown}
        @pointermove=${this.#reveal}
        @focusout=${this.#onFocusOut}
        @click=${this.#firstTapGuard}
      >
        ${this.docked ? nothing : this.#renderOverPicture()} ${bar}
      </div>
    `;
  }

  #renderOverPicture(): TemplateResult {
    const { untouched, busy, stalled, error, layers, layersAvailable, layout, ready } = this.state;
    return html`
      <div
        class="picture"
        @click=${() => this.#ask({ type: 'toggle-play' })}
        @dblclick=${() => this.#ask({ type: 'toggle-fullscreen' })}
      >
        ${busy ? html`<div class="spinner"></div>` : nothing}
        ${untouched && !busy && !error ? html`<div class="start">${icon('play')}</div>` : nothing}
      </div>
      <div class="top">
        ${this.#renderError()}
        <div role="status">
          ${stalled ? html`<div class="notice stall">${STALL_MESSAGE}</div>` : this.#renderNotice()}
        </div>
        <mv-legend
          part="legend"
          layers=${ready && layersAvailable ? layers.join(' ') : ''}
          .layout=${layout}
        ></mv-legend>
      </div>
    `;
  }

  #renderError(): Rendered {
    const { error, canRetry, ready } = this.state;
    if (!error) return nothing;
    return html`<div class="notice error">
      <span role="alert">${error}</span>
      ${canRetry && ready ? this.#renderRetry() : nothing}
      ${ready ? renderButton('close', 'Dismiss', () => this.#askAndVanish({ type: 'dismiss-error' })) : nothing}
    </div>`;
  }

  #renderRetry(): TemplateResult {
    return html`<button class="retry" @click=${() => this.#askAndVanish({ type: 'retry' })}>Try again</button>`;
  }

  #renderNotice(): Rendered {
    const { notice, error } = this.state;
    if (!notice || error) return nothing;
    return html`<div class="notice">
      <span>${notice}</span>${renderButton('close', 'Dismiss', () => this.#askAndVanish({ type: 'dismiss-notice' }))}
    </div>`;
  }

  #onKey(event: KeyboardEvent): void {
    this.#reveal();
    if (event.key === 'Escape' && this.isMenuOpen) {
      event.preventDefault();
      this.isMenuOpen = false;
      return this.#focus('.more');
    }
    // From here on the user works the focused control by keyboard.
    if (event.key === 'Tab' || event.key === 'Enter') this.#clicked = null;
    const request = requestForKey(event.key, this.state);
    if (!request || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target === this.#clicked) this.#focus('.surround');
    else if (handlesItself(event)) return;
    event.preventDefault();
    this.#ask(request);
  }

  #onPointerDown({ pointerType, target }: PointerEvent): void {
    const element = target as Element;
    const closesMenu = this.isMenuOpen && element.matches('.picture, .picture *');
    const isHidden = this.renderRoot.querySelector('.resting') !== null && element.closest('.notice') === null;
    this.#ignoresClick = closesMenu || (pointerType === 'touch' && isHidden);
    if (!element.closest('.menu, .more')) this.isMenuOpen = false;
    this.#clicked = element.closest('button, select, input');
    this.#reveal();
  }

  #onFocusOut({ target, relatedTarget }: FocusEvent): void {
    // A select's list, or another window, takes the focus only for a while.
    if (this.shadowRoot?.activeElement === target) return;
    if (target === this.#clicked) this.#clicked = null;
    if (!this.renderRoot.contains(relatedTarget as Node | null)) this.isMenuOpen = false;
  }

  /** Holds playback until the pointer lets go, wherever it is by then. */
  #startDrag({ button }: PointerEvent): void {
    if (button !== 0 || this.#drag) return;
    const drag = (this.#drag = new AbortController());
    const { signal } = drag;
    for (const type of ['pointerup', 'pointercancel', 'contextmenu']) {
      window.addEventListener(type, () => drag.abort(), { capture: true, signal });
    }
    signal.addEventListener('abort', () => {
      this.#drag = undefined;
      this.#reveal();
      this.#ask({ type: 'release' });
    });
    this.#ask({ type: 'hold' });
  }

  #reveal(): void {
    this.inUse = true;
    clearTimeout(this.#hideTimer);
    this.#hideTimer = setTimeout(() => (this.inUse = false), HIDE_AFTER_MS);
  }

  #focus(selector: string): void {
    this.renderRoot.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
  }

  /** For a button that goes away, and would take the focus with it. */
  #askAndVanish(request: ControlsRequest): void {
    this.#focus('.surround');
    this.#ask(request);
  }

  readonly #ask = (request: ControlsRequest): void => {
    this.dispatchEvent(new CustomEvent('request', { detail: request }));
  };
}

/** Whether the focused control has its own use for the key. */
function handlesItself({ key, target }: KeyboardEvent): boolean {
  const control = target as Element;
  if (key === ' ') return control.matches('button, select');
  return /^(Arrow|Home|End)/.test(key) && control.matches('select, .volume');
}

defineElement('mv-controls', MvControls);
