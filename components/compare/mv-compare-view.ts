import { html, nothing } from 'lit';
import type { PropertyDeclarations, PropertyValues, TemplateResult } from 'lit';
import { countText } from '../../src/base/figures.js';
import { DEFAULT_FRAME_RATE } from '../../src/demux/streams.js';
import type { InspectorRequest } from '../../src/inspector/protocol.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { toPixelRect } from '../../src/render/geometry.js';
import type { Size } from '../../src/render/geometry.js';
import type { Lens } from '../../src/render/zoom.js';
import { defineElement } from '../define-element.js';
import { Gestures } from '../inspector/gestures.js';
import { ARROWS, viewRequest } from '../inspector/keys.js';
import { isIdle, isInSight, SpareKeys } from '../inspector/spare-keys.js';
import { PageElement } from '../page-element.js';
import { areaAt, renderBlockPanel } from './block-panel.js';
import type { PinnedArea } from './block-panel.js';
import { changesFor, closeUpOf, sampleAt, within } from './navigation.js';
import { Pane } from './pane.js';
import {
  iconButton,
  numberIn,
  renderLayers,
  renderLegends,
  renderLayouts,
  renderMaps,
  renderWipe,
  renderZoom,
} from './view-controls.js';
import { FIRST_STATE } from './view-state.js';
import type { Change, ViewMap, ViewSide, ViewState } from './view-state.js';

const STEP_KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ',': -1, '.': 1 };

/**
 * Two videos, or one, with one position, zoom and set of layers. A click explains that place in each.
 * It fires `statechange`, and is styled by src/app/compare/view.css.
 */
export class MvCompareView extends PageElement {
  static override properties: PropertyDeclarations = {
    sides: { attribute: false },
    maps: { attribute: false },
    extras: { attribute: false },
    timeline: { attribute: false },
    state: { attribute: false },
    isPlaying: { state: true },
  };

  /** Their sources may change, but not their number. */
  declare sides: readonly ViewSide[];
  /** How many positions there are. */
  declare count: number;
  /** The size at which the videos are compared. By default the first one's. */
  declare size: Size | undefined;
  declare maps: readonly ViewMap[];
  /** The owner's own controls. */
  declare extras: TemplateResult | undefined;
  /** Takes the place of the plain slider. */
  declare timeline: ((position: number, goTo: (position: number) => void) => TemplateResult) | undefined;
  /** The quality of an area in each side, as far as it is known. */
  declare measure: ((position: number, area: Rect) => PinnedArea['psnrs']) | undefined;
  declare state: ViewState;
  declare private isPlaying: boolean;
  readonly #panes: Pane[] = [];
  readonly #gestures: Gestures[] = [];
  readonly #resizes = new ResizeObserver(() => this.requestUpdate());
  /** Where the jumps to references started. */
  #trail: ViewState[] = [];
  /** The position that the panes were sent to. */
  #sought: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #moves = 0;
  #problem: string | undefined;
  /** A player that is loading has no size, and then the last one holds. */
  #ratio = 16 / 9;
  readonly #keys = new SpareKeys((event, focused) => {
    if (document.querySelector('dialog[open]')) return;
    const isSpare = (isIdle(focused) || focused.matches('h2')) && isInSight(this.querySelector('.stage') ?? this);
    if (isSpare || this.contains(focused)) this.#onKey(event, focused);
  });

  constructor() {
    super();
    Object.assign(this, { maps: [], state: FIRST_STATE, isPlaying: false });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#keys.start();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#keys.stop();
    this.#resizes.disconnect();
    this.isPlaying = false;
  }

  /** Going to a position or pinning a place pauses. */
  readonly change: Change = (changes) => {
    if ('position' in changes || changes.pin) this.isPlaying = false;
    if ('position' in changes || 'pin' in changes) [this.#trail, this.#problem] = [[], undefined];
    this.state = { ...this.state, ...changes };
  };

  get #size(): Size | undefined {
    const { width, height } = this.size ?? this.#panes.at(0)?.visibleRect ?? {};
    return width && height ? { width, height } : undefined;
  }

  protected override willUpdate(changed: PropertyValues): void {
    for (const [at, side] of this.sides.entries()) {
      if ((this.#panes[at] ??= this.#createPane()).take(side)) this.#sought = undefined;
    }
    if (changed.has('isPlaying')) this.#sought = undefined;
    // A link may ask for what these videos do not have.
    const { position, pin, layout } = this.state;
    if (changed.has('state')) {
      this.state = {
        ...this.state,
        position: within(position, this.count),
        pin: pin && this.size ? sampleAt(pin, this.size) : pin,
        layout: this.sides.length > 1 ? layout : 'beside',
      };
    }
    const { videoWidth = 0, videoHeight = 0 } = this.#panes.at(0)?.video ?? {};
    this.#ratio = videoWidth / videoHeight || this.#ratio;
  }

  protected override updated(changed: PropertyValues): void {
    const size = this.#size;
    if (this.#sought !== this.state.position) void this.#show(this.state.position);
    if (size) for (const pane of this.#panes) pane.follow(this.state, size, this.isPlaying);
    if (changed.has('state')) this.dispatchEvent(new Event('statechange', { bubbles: true }));
  }

  #createPane(): Pane {
    const pane = new Pane(() => this.requestUpdate());
    const box = (): DOMRect => pane.video.getBoundingClientRect();
    this.#gestures.push(new Gestures(box, (request) => this.#ask(request, pane)));
    this.#resizes.observe(pane.video);
    return pane;
  }

  /** It plays by stepping, since two clocks would drift apart. */
  async #show(position: number): Promise<void> {
    const [move, start] = [++this.#moves, performance.now()];
    this.#sought = position;
    clearTimeout(this.#timer);
    await Promise.all(this.#panes.map((pane) => pane.show(position)));
    if (move !== this.#moves || !this.isPlaying) return;
    const { duration = 0, frameCount = 0 } = this.#panes.at(0)?.video ?? {};
    const seconds = Number.isFinite(duration / frameCount) ? duration / frameCount : 1 / DEFAULT_FRAME_RATE;
    const next = (): void => void (this.state = { ...this.state, position: (position + 1) % this.count });
    this.#timer = setTimeout(next, start + 1000 * seconds - performance.now());
  }

  protected override render(): TemplateResult {
    const { state, change } = this;
    const { layout, wipe, gain, pin } = state;
    const size = this.#size;
    const area = pin && size && this.#panes.length > 0 ? areaAt(pin, size) : undefined;
    const failures = this.#panes.flatMap(({ side, video }) =>
      video.error ? `${side.name}: ${video.error.message}` : [],
    );
    return html`
      <p class="notice" role="alert">${failures.join(' ') || this.#problem || nothing}</p>
      <div class="frame ${area ? 'explaining' : ''}">
        <div class="stage ${layout}" .style=${`--ratio: ${this.#ratio}; --wipe: ${wipe}%; --gain: ${gain}`}>
          ${this.#panes.map((pane, at) => this.#renderPane(pane, at, area))}
          ${layout === 'wipe' ? renderWipe(state, change) : nothing}
        </div>
        ${this.#renderControls()} ${area && size ? this.#renderPanel(area, size) : nothing}
      </div>
    `;
  }

  get #map(): ViewMap | undefined {
    return this.maps.find(({ name }) => name === this.state.map);
  }

  #renderPane(pane: Pane, at: number, area: Rect | undefined): TemplateResult {
    const { state, isPlaying } = this;
    const { side, video, blocks } = pane;
    const [gestures, size, isZoomed] = [this.#gestures[at], this.#size, state.zoom > 1];
    const lens = size && pane.lens(size);
    const tables = blocks?.tables;
    return html`<figure>
      <figcaption>
        <span class="name"><b class="side side-${at}">${side.name}</b> ${side.title}</span>
        <span
          >${tables && `Picture ${tables.index}, type ${tables.type}, ${countText(tables.sliceDataBits)} bits`}</span
        >
        ${side.figures ? html`<span class="figures">${side.figures}</span>` : nothing}
      </figcaption>
      <div
        class="picture ${isZoomed ? 'zoomed' : ''}"
        role="application"
        aria-label="${side.name}: picture"
        aria-describedby="picture-keys"
        tabindex="0"
        @pointerdown=${(event: PointerEvent) => gestures.press(event)}
        @pointermove=${(event: PointerEvent) => gestures.move(event)}
        @pointerup=${(event: PointerEvent) => gestures.release(event)}
        @pointercancel=${(event: PointerEvent) => gestures.release(event)}
        @wheel=${{ passive: false, handleEvent: (event: WheelEvent) => gestures.wheel(event, isZoomed) }}
      >
        ${video}
        <div class="over">
          ${lens && this.#map?.draw({ side: at, tables, lens, state, isPlaying })}
          ${lens && area && renderOutline(area, lens, state)}
        </div>
      </div>
    </figure>`;
  }

  #renderControls(): TemplateResult {
    const { state, change, isPlaying, count } = this;
    const { position, layers, layout } = state;
    const units = this.#panes.map(({ layout: ofPane }) => ofPane);
    const goTo = (wanted: number): void => change({ position: wanted });
    const slider = html`<input
        type="range"
        aria-label="Picture"
        max=${count - 1}
        .value=${String(position)}
        @input=${(event: Event) => goTo(numberIn(event))}
      />
      <span class="place">${position} / ${count - 1}</span>`;
    return html`<div class="controls">
      ${this.#map?.legend()} ${this.timeline?.(position, goTo)}
      <div class="bar">
        <div class="group transport">
          ${iconButton(isPlaying ? 'pause' : 'play', isPlaying ? 'Pause' : 'Play', () => (this.isPlaying = !isPlaying))}
          ${iconButton('previous', 'Previous picture', () => goTo(position - 1))}
          ${iconButton('next', 'Next picture', () => goTo(position + 1))} ${this.timeline ? nothing : slider}
        </div>
        ${renderZoom(state, (request) => this.#ask(request))}
        ${this.sides.length > 1 ? renderLayouts(state, change) : nothing} ${this.extras}
        <div class="group" role="group" aria-label="Maps">${renderMaps(this.maps, state, change)}</div>
      </div>
      <div class="bar" role="group" aria-label="Layers">${renderLayers(state, units, change)}</div>
      ${renderLegends(layout === 'difference' ? [] : layers, this.#panes)}
      <p class="note" id="picture-keys">
        A click or Enter explains a block; arrows then move on, and Esc closes. Wheel, pinch, + and − zoom. Drag, or
        Shift and arrows, to pan. Comma and full stop step, and Space plays.
      </p>
    </div>`;
  }

  #renderPanel(area: Rect, size: Size): TemplateResult {
    const { isPlaying, state } = this;
    return renderBlockPanel(this.#panes, {
      area,
      size,
      psnrs: (!isPlaying && this.measure?.(state.position, area)) || [],
      isPlaying,
      cameFrom: this.#trail.at(-1)?.position,
      ask: (request, pane) => this.#ask(request, pane),
    });
  }

  #onKey(event: KeyboardEvent, focused: Element): void {
    const { key } = event;
    const { position, pin } = this.state;
    const isOnPicture = focused.matches('.picture');
    const request = viewRequest(event);
    if (request) this.#ask(request);
    else if (key === 'Enter' && isOnPicture) this.#ask({ type: 'pin' });
    else if (key === 'Escape' && pin) this.#ask({ type: 'unpin' });
    else if (key in ARROWS && pin && isOnPicture)
      this.#ask({ type: 'move', right: ARROWS[key][0], down: ARROWS[key][1] });
    else if (key in STEP_KEYS) this.change({ position: position + STEP_KEYS[key] });
    else if (key === ' ') this.isPlaying = !this.isPlaying;
    else return;
    event.preventDefault();
  }

  #ask(request: InspectorRequest, pane = this.#panes.at(0)): void {
    const size = this.#size;
    if (!pane || request.type === 'hover') return;
    if (request.type === 'view') return this.change(request.changes);
    if (request.type === 'zoom') return this.#zoom(request, pane);
    if (!size) return;
    if (request.type === 'mark') return pane.mark(request.aspect);
    if (request.type === 'jump') return this.#jump(pane, request.list, size);
    if (request.type === 'jump-back') return void (this.state = this.#trail.pop() ?? this.state);
    if (request.type === 'unpin') return this.#unpin();
    const lens = pane.lens(size);
    const changes = lens && changesFor(request, this.state, lens, size);
    if (changes) this.change(changes);
  }

  /** Goes no further than every pane can. It also works while they load. */
  #zoom(request: Extract<InspectorRequest, { type: 'zoom' }>, pane: Pane): void {
    const [{ state }, size] = [this, this.#size];
    const zoom = Math.min(...this.#panes.map((each) => each.limitZoom(state.zoom * request.factor)));
    const lens = size && pane.lens(size);
    const changes = lens && changesFor({ ...request, factor: zoom / state.zoom }, state, lens, size);
    this.change(changes ?? { zoom });
  }

  #unpin(): void {
    if (this.querySelector('.panel:focus-within')) this.querySelector<HTMLElement>('.picture')?.focus();
    this.change({ pin: undefined });
  }

  #jump(pane: Pane, list: 0 | 1, size: Size): void {
    const target = pane.referenceOf(list, size);
    this.#problem = target ? undefined : 'The referenced picture is not among those that are compared.';
    this.requestUpdate();
    if (!target) return;
    this.#trail.push(this.state);
    this.state = { ...this.state, ...closeUpOf(target.pin, size), position: target.position };
  }
}

function renderOutline(area: Rect, lens: Lens, state: ViewState): TemplateResult {
  const { x, y, width, height } = toPixelRect(lens.place(state), area);
  return html`<i class="area" .style=${`left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`}></i>`;
}

defineElement('mv-compare-view', MvCompareView);

declare global {
  interface HTMLElementTagNameMap {
    'mv-compare-view': MvCompareView;
  }
}
