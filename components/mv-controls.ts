import { html, LitElement, nothing } from 'lit';
import type { PropertyDeclarations, TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { LAYERS } from '../src/render/layers/index.js';
import { controlBarStyles } from './control-bar-styles.js';
import { formatTime, requestForKey } from './controls-state.js';
import type { ControlsRequest, ControlsState } from './controls-state.js';
import { controlsStyles } from './controls-styles.js';
import { defineElement } from './define-element.js';
import { icon } from './icons.js';
import type { IconName } from './icons.js';
import './mv-legend.js';

const HIDE_AFTER_MS = 2500;
/** The bar offers so many layers; the rest show there while they are on. */
const OFFERED_LAYERS = 3;
const RATES = [0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];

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
  };
  static override styles = [controlsStyles, controlBarStyles];
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  declare state: ControlsState;
  /** In the inspector there is only the bar, below the picture. */
  declare docked: boolean;
  declare private inUse: boolean;
  #hideTimer: ReturnType<typeof setTimeout> | undefined;
  #touchOnlyReveals = false;

  /** The tap that brings the controls back must not also press the one that appears under the finger. */
  readonly #firstTapGuard = {
    capture: true,
    handleEvent: (event: Event): void => {
      if (!this.#touchOnlyReveals) return;
      this.#touchOnlyReveals = false;
      event.stopPropagation();
      event.preventDefault();
    },
  };

  protected override render(): TemplateResult {
    if (this.docked) return html`<div @keydown=${this.#onKey}>${this.#renderBar()}</div>`;
    const { paused, untouched, busy, error, layers, layersAvailable, ready } = this.state;
    return html`
      <div
        class="player ${paused || this.inUse ? '' : 'resting'}"
        role="group"
        aria-label="Video player"
        tabindex="0"
        @keydown=${this.#onKey}
        @pointerdown=${this.#onPointerDown}
        @pointermove=${this.#reveal}
        @click=${this.#firstTapGuard}
      >
        <div
          class="picture"
          @click=${() => this.#ask({ type: 'toggle-play' })}
          @dblclick=${() => this.#ask({ type: 'toggle-fullscreen' })}
        >
          ${busy ? html`<div class="spinner"></div>` : nothing}
          ${untouched && !busy && !error ? html`<div class="start">${icon('play')}</div>` : nothing}
        </div>
        <div class="top">
          <mv-legend part="legend" layers=${ready && layersAvailable ? layers.join(' ') : ''}></mv-legend>
          <div role="status">${this.#renderNotice()}</div>
        </div>
        ${error ? html`<div class="error" role="alert">${icon('alert')}<span>${error}</span></div>` : this.#renderBar()}
      </div>
    `;
  }

  #renderNotice(): Rendered {
    const { notice, error } = this.state;
    if (!notice || error) return nothing;
    return html`<div class="notice">
      <span>${notice}</span>${this.#button('close', 'Dismiss', { type: 'dismiss-notice' })}
    </div>`;
  }

  #renderBar(): TemplateResult {
    const { paused, ended, live: isLive, fullscreen } = this.state;
    const [playIcon, playLabel] = ended ? (['replay', 'Replay'] as const) : (['play', 'Play'] as const);
    const steps = html`<span class="steps">
      ${this.#button('previous', 'Previous picture', { type: 'step', value: -1 }, ',')}
      ${this.#button('next', 'Next picture', { type: 'step', value: 1 }, '.')}
    </span>`;
    return html`
      <div class="bar">
        ${isLive ? nothing : this.#renderPosition()}
        <div class="row">
          ${this.#button(paused ? playIcon : 'pause', paused ? playLabel : 'Pause', { type: 'toggle-play' }, 'K')}
          ${isLive ? nothing : steps} ${this.#renderVolume()} ${this.#renderTime()}
          ${this.docked ? nothing : this.#renderLayers()} ${isLive ? nothing : this.#renderRate()}
          ${this.docked ? nothing : this.#button('inspect', 'Inspect', { type: 'toggle-inspector' }, 'I')}
          ${fullscreen === undefined ? nothing : this.#renderFullscreen(fullscreen)}
        </div>
      </div>
    `;
  }

  #renderPosition(): TemplateResult {
    const { ready, time, bufferedUntil } = this.state;
    const duration = this.state.duration || 0;
    const share = (seconds: number): number => (duration > 0 ? seconds / duration : 0);
    // A strict CSP refuses the style attribute, but not the property.
    return html`<input
      class="position"
      type="range"
      aria-label="Position"
      aria-valuetext="${formatTime(time)} of ${formatTime(duration)}"
      step="any"
      max=${duration}
      ?disabled=${!ready}
      .value=${live(String(time))}
      .style=${`--filled: ${share(time)}; --buffered: ${share(bufferedUntil)}`}
      @input=${this.#askWithValue('seek')}
    />`;
  }

  #renderVolume(): Rendered {
    const { hasSound, muted } = this.state;
    if (!hasSound) return nothing;
    const volume = muted ? 0 : this.state.volume;
    return html`
      ${this.#button(volume === 0 ? 'muted' : 'sound', muted ? 'Unmute' : 'Mute', { type: 'toggle-muted' }, 'M')}
      <input
        class="volume"
        type="range"
        aria-label="Volume"
        aria-valuetext="${Math.round(volume * 100)}%"
        max="1"
        step="0.05"
        .value=${live(String(volume))}
        .style=${`--filled: ${volume}`}
        @input=${this.#askWithValue('volume')}
      />
    `;
  }

  #renderTime(): TemplateResult {
    const { time, duration, frameIndex, live: isLive, ready } = this.state;
    if (isLive) return html`<span class="time"><span class="live">Live</span></span>`;
    return html`<span class="time">
      ${formatTime(time)}<span class="duration"> / ${formatTime(duration)}</span>
      ${ready && !this.docked ? html`<span class="index">Picture ${frameIndex}</span>` : nothing}
    </span>`;
  }

  #renderLayers(): TemplateResult {
    const { layers, layersAvailable } = this.state;
    const toggles = LAYERS.filter(({ name }, at) => at < OFFERED_LAYERS || layers.includes(name)).map(
      ({ name, key, legend }) =>
        html`<button
          aria-label="${name.toUpperCase()}: ${legend.title}"
          title=${layersAvailable ? `${legend.title} (${key.toUpperCase()})` : 'Not available for this video'}
          aria-pressed=${layers.includes(name)}
          aria-disabled=${!layersAvailable && !layers.includes(name)}
          @click=${() => this.#ask({ type: 'toggle-layer', name })}
        >
          ${name.toUpperCase()}
        </button>`,
    );
    return html`<div class="layers" role="group" aria-label="Overlays">${toggles}</div>`;
  }

  #renderRate(): TemplateResult {
    const { rate } = this.state;
    const options = [...new Set([...RATES, rate])]
      .toSorted((a, b) => a - b)
      .map((value) => html`<option value=${value} .selected=${live(value === rate)}>${value}×</option>`);
    return html`<select aria-label="Speed" title="Speed" @change=${this.#askWithValue('rate')}>
      ${options}
    </select>`;
  }

  #renderFullscreen(isOn: boolean): TemplateResult {
    const label = isOn ? 'Exit full screen' : 'Full screen';
    return this.#button(isOn ? 'shrink' : 'enlarge', label, { type: 'toggle-fullscreen' }, 'F');
  }

  #button(name: IconName, label: string, request: ControlsRequest, key?: string): TemplateResult {
    return html`<button
      class="icon ${name}"
      aria-label=${label}
      aria-keyshortcuts=${key ?? nothing}
      title=${key ? `${label} (${key})` : label}
      @click=${() => this.#ask(request)}
    >
      ${icon(name)}
    </button>`;
  }

  #onKey(event: KeyboardEvent): void {
    this.#reveal();
    const request = requestForKey(event.key, this.state);
    if (!request || event.ctrlKey || event.metaKey || event.altKey || handlesItself(event)) return;
    event.preventDefault();
    this.#ask(request);
  }

  #onPointerDown({ pointerType }: PointerEvent): void {
    this.#touchOnlyReveals = pointerType === 'touch' && !this.state.paused && !this.inUse;
    this.#reveal();
  }

  #reveal(): void {
    this.inUse = true;
    clearTimeout(this.#hideTimer);
    this.#hideTimer = setTimeout(() => (this.inUse = false), HIDE_AFTER_MS);
  }

  #askWithValue(type: 'seek' | 'volume' | 'rate'): (event: Event) => void {
    return ({ target }) => this.#ask({ type, value: Number((target as HTMLInputElement).value) });
  }

  #ask(request: ControlsRequest): void {
    this.dispatchEvent(new CustomEvent('request', { detail: request }));
  }
}

/** Whether the focused control has its own use for the key. */
function handlesItself({ key, target }: KeyboardEvent): boolean {
  const control = target as Element;
  if (key === ' ') return control.matches('button, select');
  return /^(Arrow|Home|End)/.test(key) && control.matches('select, .volume');
}

defineElement('mv-controls', MvControls);
