import { html, LitElement, nothing } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, TemplateResult } from 'lit';
import { cache } from 'lit/directives/cache.js';
import { EMPTY_TIMELINE, updatedTimeline } from '../../src/analysis/timeline.js';
import type { ControlsRequest } from '../../src/inspector/controls.js';
import type {
  Ask,
  Findings,
  InspectorPort,
  InspectorReport,
  PlayerState,
  Topic,
} from '../../src/inspector/protocol.js';
import { TABS } from '../../src/inspector/bookmark.js';
import type { Bookmark, Tab } from '../../src/inspector/bookmark.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import '../mv-controls.js';
import '../mv-legend.js';
import { download } from './download.js';
import { inputStyles } from './input-styles.js';
import { inspectorStyles } from './inspector-styles.js';
import { pictureRequest } from './keys.js';
import { layerSettingsStyles, renderLayerSettings } from './layer-settings.js';
import { layoutStyles } from './layout-styles.js';
import { renderMessages } from './messages.js';
import './mv-explanation.js';
import './mv-stage.js';
import './mv-statistics.js';
import './mv-syntax-tree.js';
import './mv-timeline.js';
import { Pane } from './pane.js';
import { panelStyles } from './panel-styles.js';
import { renderExports, renderFigures, renderPictureFacts } from './picture-facts.js';
import { isIdle, isInSight, SpareKeys } from './spare-keys.js';
import { renderToolbar } from './toolbar.js';

const TOPICS: Record<Tab, Topic[]> = { Block: [], Layers: [], Statistics: ['statistics'], Syntax: ['syntax'] };

/** There the timeline starts folded. */
const LOW_WINDOW = '(width >= 600px) and (height < 590px)';

/**
 * Shows what a port reports of a player, and sends it the user's requests. The player's picture goes in its slot.
 * It fires `bookmarkchange`, which does not leave the player's shadow root.
 *
 * @internal
 */
export class MvInspector extends LitElement {
  static override properties: PropertyDeclarations = {
    port: { attribute: false },
    remote: { type: Boolean },
    unclosable: { type: Boolean },
  };
  static override styles: CSSResultGroup = [
    panelStyles,
    inputStyles,
    inspectorStyles,
    layoutStyles,
    layerSettingsStyles,
  ];

  declare port: InspectorPort | undefined;
  /** The player is in another document, so its picture is mirrored here. */
  declare remote: boolean;
  /** It has no close button. Neither has a remote one. */
  declare unclosable: boolean;
  #connection: { port: InspectorPort; stop(): void } | undefined;
  #findings: Partial<Findings> = {};
  #timeline = EMPTY_TIMELINE;
  #tab: Tab = 'Block';
  readonly #detailsPane = new Pane(this, 'details');
  readonly #timelinePane = new Pane(this, 'timeline', () => !matchMedia(LOW_WINDOW).matches);
  readonly #keys = new SpareKeys((event, focused) => this.#onKey(event, focused));
  readonly #onWindowResize = (): void => this.requestUpdate();

  readonly #ask: Ask = (request) => {
    if (request.type === 'pin') void this.#revealExplanation();
    // The button that was pressed is about to go.
    if (request.type === 'unpin') this.focus({ preventScroll: true });
    this.port?.send(request);
  };

  /** The open tab and the pinned position. Set it once the picture shows. */
  get bookmark(): Bookmark {
    const { pin } = this.#findings;
    return { tab: this.#tab, pin: pin ? { x: pin.x, y: pin.y } : undefined };
  }
  set bookmark({ tab = 'Block', pin }: Bookmark) {
    this.#showTab(tab);
    if (pin || tab !== 'Block') this.#detailsPane.open();
    this.port?.send(pin ? { type: 'pin-luma', ...pin } : { type: 'unpin' });
  }

  /** Pins the block at a luma position, and brings its explanation into sight. */
  pinAt({ x, y }: { x: number; y: number }): void {
    this.#ask({ type: 'pin-luma', x, y });
    void this.#revealExplanation();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#keys.start();
    addEventListener('resize', this.#onWindowResize);
    this.style.colorScheme = '';
    if (getComputedStyle(this).colorScheme === 'normal') this.style.colorScheme = 'light dark';
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#keys.stop();
    removeEventListener('resize', this.#onWindowResize);
    // An element that is only being moved is back by then.
    queueMicrotask(() => this.#connect());
  }

  override focus(options?: FocusOptions): void {
    const stage = this.renderRoot.querySelector<LitElement>('mv-stage');
    void stage?.updateComplete.then(() => stage.focus(options));
  }

  protected override willUpdate(): void {
    this.#connect();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { state } = this.#findings;
    if (!state) return nothing;
    const ask = this.#ask;
    const close = html`<button
      class="icon quiet close"
      aria-label="Close the inspector"
      aria-keyshortcuts="I"
      title="Close the inspector (I)"
      @click=${() => this.#control({ type: 'toggle-inspector' })}
    >
      ${icon('close')}
    </button>`;
    const [details, timeline] = [this.#detailsPane, this.#timelinePane];
    return html`<div
      class="shell ${state.aspectRatio < 1 ? 'upright' : ''}"
      role="group"
      aria-label="Inspector"
      tabindex="-1"
      .style=${details.style + timeline.style}
      @keydown=${(event: KeyboardEvent) => this.#keys.offer(event)}
    >
      <div class="top">
        <div class="about">${renderPictureFacts(state, ask)}</div>
        ${renderToolbar(state, ask)}
        <div class="group window">
          ${timeline.renderToggle()}${details.renderToggle()}${this.remote || this.unclosable ? nothing : close}
        </div>
      </div>
      ${this.#renderScreen(state)}
      <div class="details ${details.isOpen ? '' : 'folded'}">
        ${details.renderSplitter()}
        <div role="tablist" aria-label="Details" @keydown=${this.#onTabKey}>
          ${TABS.map((tab) => this.#renderTab(tab))}
        </div>
        <div role="tabpanel" aria-labelledby=${this.#tab} tabindex="0">${cache(this.#renderPanel(state))}</div>
        <div class="extras">
          <span class="muted format">${state.format}</span> ${renderFigures(state)} ${renderExports(state, ask)}
        </div>
      </div>
      <div class="timeline ${timeline.isOpen ? '' : 'folded'}">
        ${timeline.renderSplitter()}
        <mv-timeline
          .timeline=${this.#timeline}
          .frameIndex=${state.controls.frameIndex}
          .frameCount=${state.frameCount}
          .qpName=${state.controls.layout?.qpName}
          .terse=${Boolean(state.controls.error) || state.controls.notice === this.#timeline.status.problem}
          @seek=${({ detail }: CustomEvent<number>) => ask({ type: 'go-to', frameIndex: detail })}
        ></mv-timeline>
      </div>
    </div>`;
  }

  #renderScreen(state: PlayerState): TemplateResult {
    const { hover, mirror } = this.#findings;
    const { layers, layersAvailable, layout } = state.controls;
    return html`<div class="screen">
      <mv-stage
        .style=${`--ratio: ${state.aspectRatio}`}
        .state=${state}
        .hover=${hover}
        .mirror=${mirror}
        .ask=${this.#ask}
      >
        <slot></slot>
      </mv-stage>
      ${renderMessages(state.controls, (request) => this.#control(request))}
      <div class="below">
        <div>
          <mv-legend layers=${layersAvailable ? layers.join(' ') : ''} .layout=${layout}></mv-legend>
          <mv-controls
            docked
            .state=${this.remote ? { ...state.controls, fullscreen: undefined } : state.controls}
            @request=${({ detail }: CustomEvent<ControlsRequest>) => this.#control(detail)}
          ></mv-controls>
        </div>
      </div>
    </div>`;
  }

  #renderTab(tab: Tab): TemplateResult {
    const isShown = tab === this.#tab;
    return html`<button
      id=${tab}
      role="tab"
      aria-selected=${isShown}
      tabindex=${isShown ? 0 : -1}
      @click=${() => this.#showTab(tab)}
    >
      ${tab}
    </button>`;
  }

  #renderPanel(state: PlayerState): TemplateResult {
    const { pin, statistics, syntax } = this.#findings;
    switch (this.#tab) {
      case 'Block':
        return html`<mv-explanation .pin=${pin} .paused=${state.controls.paused} .ask=${this.#ask}></mv-explanation>`;
      case 'Layers':
        return renderLayerSettings(state, this.#ask);
      case 'Statistics':
        return html`<mv-statistics .statistics=${statistics ?? undefined}></mv-statistics>`;
      case 'Syntax':
        return html`<mv-syntax-tree .nodes=${syntax ?? undefined}></mv-syntax-tree>`;
    }
  }

  #connect(): void {
    const port = this.isConnected ? this.port : undefined;
    if (port === this.#connection?.port) return;
    this.#connection?.stop();
    this.#findings = {};
    this.#timeline = EMPTY_TIMELINE;
    this.#connection = port && { port, stop: port.listen((report) => this.#receive(report)) };
    if (port) this.#showTab(this.#tab);
  }

  #receive(report: InspectorReport): void {
    if (report.type === 'file') return download(report.name, report.dataUrl);
    if (report.type === 'findings') this.#findings = { ...this.#findings, ...report.findings };
    else this.#timeline = updatedTimeline(report.fresh ? EMPTY_TIMELINE : this.#timeline, report.update);
    if (report.type === 'findings' && 'pin' in report.findings) this.#announceBookmark();
    this.requestUpdate();
  }

  #announceBookmark(): void {
    this.dispatchEvent(new Event('bookmarkchange', { bubbles: true }));
  }

  #showTab(tab: Tab): void {
    if (tab !== this.#tab) this.renderRoot.querySelector('[role=tabpanel]')?.scrollTo(0, 0);
    this.#tab = tab;
    this.port?.send({ type: 'watch', topics: this.remote ? [...TOPICS[tab], 'mirror'] : TOPICS[tab] });
    this.#announceBookmark();
    this.requestUpdate();
  }

  /** Where the details lie below the picture, they may be out of sight. */
  async #revealExplanation(): Promise<void> {
    this.#showTab('Block');
    this.#detailsPane.open();
    await this.updateComplete;
    const [stage, panel] = this.renderRoot.querySelectorAll('mv-stage, [role=tabpanel]');
    if (panel.getBoundingClientRect().top < stage.getBoundingClientRect().bottom) return;
    panel.scrollTo(0, 0);
    panel.scrollIntoView({ block: 'nearest' });
  }

  #control(request: ControlsRequest): void {
    this.#ask({ type: 'control', request });
  }

  #onTabKey(event: KeyboardEvent): void {
    const at = TABS.indexOf(this.#tab);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[event.key];
    if (to === undefined || this.#keys.wasClicked) return;
    event.preventDefault();
    this.#showTab(TABS.at(to)!);
    this.renderRoot.querySelector<HTMLElement>(`#${this.#tab}`)!.focus();
  }

  /** Keys that nothing else uses go to the picture: those from within, and the page's while the picture is in sight. */
  #onKey(event: KeyboardEvent, focused: Element): void {
    const { state, pin } = this.#findings;
    const stage = this.renderRoot.querySelector('mv-stage');
    if (!state || !stage) return;
    const isLent = isIdle(focused) && isInSight(stage) && event.key !== 'Home' && event.key !== 'End';
    if (!isLent && !this.matches(':focus-within')) return;
    const request = event.key === 'Escape' && pin ? ({ type: 'unpin' } as const) : pictureRequest(event, state);
    if (!request) return;
    event.preventDefault();
    // The cursor lasts as long as the picture has the focus.
    if (request.type === 'move') this.focus({ preventScroll: true });
    this.#ask(request);
  }
}

defineElement('mv-inspector', MvInspector);
