import { html, LitElement, nothing, svg } from 'lit';
import type { CSSResultGroup, PropertyDeclarations, PropertyValues, TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { EMPTY_TIMELINE } from '../../src/analysis/timeline.js';
import type { Timeline } from '../../src/analysis/timeline.js';
import { defineElement } from '../define-element.js';
import { bytesText, countText, numberText, percentText } from '../../src/base/figures.js';
import { panelStyles } from './panel-styles.js';
import * as chart from './timeline-chart.js';
import { lanesIn, PLOT } from './timeline-chart.js';
import type { Span } from './timeline-chart.js';
import { TimelineSlots } from './timeline-slots.js';
import type { PictureOrder } from './timeline-slots.js';
import { timelineStyles } from './timeline-styles.js';

/** The least width of a slot at each step of zoom. */
const PITCHES = [1, 2, 4, 9, 16, 28];
/** Keys count on from where they last sent the player, for as long as it may take to get there. */
const SEEK_PATIENCE_MS = 3000;
const MIN_CHARTS_HEIGHT = 64;
const STAGE_NAMES = { headers: 'Reading', qp: 'Measuring QP' };

/**
 * The size, type and QP of every picture, with the current one's references.
 *
 * @tagname mv-timeline
 * @fires seek - Asks for the picture whose `frameIndex` is the `detail`.
 */
export class MvTimeline extends LitElement {
  static override properties: PropertyDeclarations = {
    timeline: { attribute: false },
    frameIndex: { attribute: false },
    frameCount: { attribute: false },
    order: {},
    terse: { attribute: false },
    qpName: { attribute: false },
  };

  static override styles: CSSResultGroup = [panelStyles, timelineStyles];

  declare timeline: Timeline;
  /** The picture on show. */
  declare frameIndex: number;
  /** Leaves room for the pictures that have not been read yet. */
  declare frameCount: number;
  declare order: PictureOrder;
  /** Leaves out why the timeline is incomplete, since the user is told elsewhere. */
  declare terse: boolean;
  /** What the codec calls its quantizer, if not QP. Such a codec has no slices either. */
  declare qpName: string | undefined;

  #resizeObserver: ResizeObserver | undefined;
  #observed: Element | null = null;
  #slots!: TimelineSlots;
  #lanes = lanesIn(MIN_CHARTS_HEIGHT);
  #span: Span = { first: 0, length: 0, pitch: 1, lanes: this.#lanes };
  #width = 1;
  #zoom = 3;
  #hovered: number | undefined;
  #sought: { index: number; at: number } | undefined;
  /** The slot that the span was last moved for. */
  #followed: number | undefined;

  constructor() {
    super();
    this.timeline = EMPTY_TIMELINE;
    this.frameIndex = this.frameCount = 0;
    this.order = 'display';
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizeObserver ??= new ResizeObserver(([{ contentRect }]) => {
      this.#width = Math.max(1, contentRect.width - PLOT.left - PLOT.right);
      this.#lanes = lanesIn(Math.max(MIN_CHARTS_HEIGHT, contentRect.height));
      this.requestUpdate();
    });
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observe(null);
  }

  protected override updated(): void {
    if (this.isConnected) this.#observe(this.renderRoot.querySelector('.charts'));
  }

  #observe(charts: Element | null): void {
    if (charts === this.#observed) return;
    this.#resizeObserver?.disconnect();
    if (charts) this.#resizeObserver?.observe(charts);
    this.#observed = charts;
  }

  get #current(): number {
    return this.#slots.clamp(this.#slots.slotOfDisplayIndex(this.frameIndex));
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('timeline') || changed.has('order') || changed.has('frameCount')) {
      const { pictures, status } = this.timeline;
      const isComplete = status.stage === 'done' && !status.problem;
      this.#slots = new TimelineSlots(pictures, this.order, isComplete ? 0 : this.frameCount);
    }
    if (this.#sought?.index === this.frameIndex) this.#sought = undefined;
    this.#fitSpan();
  }

  /** Keeps the current picture in sight, with room on either side for its references. */
  #fitSpan(): void {
    const { count } = this.#slots;
    const current = this.#current;
    const length = Math.max(1, Math.min(count, Math.floor(this.#width / PITCHES[this.#zoom])));
    const pitch = this.#width / Math.max(length, Math.min(8, this.#width / PITCHES.at(-1)!));
    let { first } = this.#span;
    if (current !== this.#followed || length !== this.#span.length) {
      const margin = this.#hovered === undefined ? Math.min(8, length >> 2) : 0;
      if (current < first + margin || current >= first + length - margin) first = current - (length >> 1);
      this.#followed = current;
    }
    first = Math.max(0, Math.min(first, count - length));
    const old = this.#span;
    const lanes = this.#lanes;
    if (first !== old.first || length !== old.length || pitch !== old.pitch || lanes !== old.lanes)
      this.#span = { first, length, pitch, lanes };
  }

  protected override render(): TemplateResult {
    const { problem: cause } = this.timeline.status;
    const problem = cause && this.terse ? 'The timeline has only what could be read.' : cause;
    const findings = this.#slots.pictures[this.#hovered ?? this.#current]?.findings?.join(' ');
    const notice = problem ? html`<p class="problem" role="status">${problem}</p>` : nothing;
    if (problem && this.timeline.pictures.length === 0) return html`<p class="empty" role="status">${problem}</p>`;
    return html`
      <div class="head">
        <div class="group" role="group" aria-label="Order of pictures">
          ${this.#renderOrder('display', 'Display')}${this.#renderOrder('decode', 'Decode')}
        </div>
        <div class="group">${this.#renderZoom(-1, '−', 'Narrower bars')}${this.#renderZoom(1, '+', 'Wider bars')}</div>
        <p class="readout">${this.#describe(this.#hovered ?? this.#current)}</p>
        ${guard([this.timeline], () => this.#renderLegend())}
      </div>
      <div
        class="charts"
        role="slider"
        tabindex="0"
        aria-label="Timeline in ${this.order} order"
        aria-valuemin="0"
        aria-valuemax=${Math.max(0, this.#slots.count - 1)}
        aria-valuenow=${this.#current}
        aria-valuetext=${this.#describe(this.#current)}
        aria-description="Arrow keys step; Page Up and Page Down go to key pictures."
        @keydown=${this.#onKey}
      >
        ${this.#renderPlot()}${this.#renderOverview()}
        ${findings ? html`<p class="findings" role="status">${findings}</p>` : nothing}
      </div>
      ${notice}
    `;
  }

  #renderOrder(order: PictureOrder, label: string): TemplateResult {
    const choose = (): void => void (this.order = order);
    return html`<button aria-pressed=${this.order === order} aria-label="${label} order" @click=${choose}>
      ${label}<span class="wordy"> order</span>
    </button>`;
  }

  #renderZoom(direction: number, sign: string, label: string): TemplateResult {
    const zoom = this.#zoomAfter(direction);
    const choose = (): void => {
      this.#zoom = zoom ?? this.#zoom;
      this.requestUpdate();
    };
    return html`<button aria-label=${label} title=${label} aria-disabled=${zoom === undefined} @click=${choose}>
      ${sign}
    </button>`;
  }

  /** The next step of zoom that makes a difference. */
  #zoomAfter(direction: number): number | undefined {
    for (let zoom = this.#zoom + direction; zoom in PITCHES; zoom += direction) {
      if (Math.min(this.#slots.count, Math.floor(this.#width / PITCHES[zoom])) !== this.#span.length) return zoom;
    }
    return undefined;
  }

  #renderLegend(): TemplateResult {
    const { pictures, status } = this.timeline;
    const hasTypes = pictures.length === 0 || pictures.some(({ type }) => type !== null);
    const kinds = hasTypes ? ['I', 'P', 'B'] : ['key', 'other'];
    const stage = status.stage === 'done' ? undefined : STAGE_NAMES[status.stage];
    return html`<div class="legend">
      ${
        stage &&
        html`<span class="status" title=${stage}>
          <span class="wordy">${stage} ${Math.floor(100 * status.progress)}%</span>
          <progress aria-label=${stage} value=${status.progress}></progress>
        </span>`
      }
      ${kinds.map((kind) => html`<span><span class="swatch ${kind}"></span>${kind}</span>`)}
      ${pictures.some(({ hidden }) => hidden) ? html`<span><span class="swatch other unshown"></span>hidden</span>` : nothing}
      ${pictures.some(({ decodedEarlier }) => decodedEarlier) ? html`<span title="Only shows a frame that was decoded earlier"><span class="swatch again"></span>existing</span>` : nothing}
      ${hasTypes ? html`<span><span class="swatch line"></span><span class="wordy">mean</span>${this.qpName ?? 'QP'}</span>` : nothing}
      ${pictures.some(({ buffer }) => buffer) ? html`<span><span class="swatch line buffer"></span>buffer</span>` : nothing}
    </div>`;
  }

  #describe(slot: number): string {
    const slots = this.#slots;
    const index = slots.displayIndexIn(slot);
    const name = index < 0 ? 'Not shown' : `Picture ${countText(index)}`;
    const picture = slots.pictures[slot];
    if (!picture) return name;
    const { type, key, poc, bytes, qp, isMeanQp, references, buffer, decodedEarlier } = picture;
    const hidden = index < 0 ? [] : (picture.hidden ?? []);
    const hiddenBytes = hidden.reduce((sum, frame) => sum + frame.bytes, 0);
    const shownLater = hidden.flatMap((frame) => frame.shownLater || []).toSorted((a, b) => a - b);
    const shownAs = (distance: number): string => nameOf(slots.displayIndexOf(picture.decodeIndex + distance));
    const indices = references.map((reference) => slots.displayIndexOf(reference)).toSorted((a, b) => a - b);
    return [
      name,
      [type, key && 'key'].filter(Boolean).join(', '),
      poc !== null && `POC ${numberText(poc)}`,
      bytesText(bytes) + (hiddenBytes > 0 ? ` (${bytesText(hiddenBytes)} hidden)` : ''),
      shownLater.length > 0 && `brings ${shownLater.map(shownAs).join(', ')}`,
      decodedEarlier && `decoded with ${shownAs(-decodedEarlier)}`,
      qp !== null &&
        (isMeanQp
          ? `${this.qpName ?? 'QP'} ${Number(qp.toFixed(1))}`
          : `${this.qpName ? `base ${this.qpName}` : 'slice QP'} ${qp}`),
      indices.length > 0 && `refers to ${indices.map(nameOf).join(', ')}`,
      buffer && `${buffer.of} buffer ${percentText(buffer.left, 1)}`,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  #renderPlot(): TemplateResult {
    const [slots, span] = [this.#slots, this.#span];
    return html`<svg
      class="plot"
      width="100%"
      height=${span.lanes.height}
      aria-hidden="true"
      @pointerdown=${this.#onPlotPointer}
      @pointermove=${this.#onPlotPointer}
      @pointerleave=${() => this.#hover(undefined)}
      @wheel=${this.#onWheel}
    >
      ${chart.renderColumn('hovered', this.#hovered, span)}${chart.renderColumn('current', this.#current, span)}
      ${guard([slots, span, this.qpName], () => [
        chart.renderSlotLabels(slots, span),
        chart.renderSizes(slots, span),
        chart.renderRepeats(slots, span),
        chart.renderQps(slots, span, this.qpName ? 'Q' : 'QP'),
        chart.renderBuffer(slots, span),
        chart.renderFindings(slots, chart.placeIn(span), span.lanes.top - 9),
      ])}
      ${chart.renderShowings(slots, this.#hovered ?? this.#current, span)}
      ${chart.renderReferences(slots, this.#current, span)}
    </svg>`;
  }

  #renderOverview(): TemplateResult {
    const [slots, width] = [this.#slots, this.#width];
    const { first, length } = this.#span;
    const height = this.#lanes.overview;
    const scale = width / Math.max(1, slots.count);
    const seek = (event: PointerEvent): void => {
      if (isPressed(event)) this.#seek(Math.floor(offsetOf(event) / scale));
    };
    return html`<svg
      class="overview"
      width="100%"
      height=${height}
      aria-hidden="true"
      @pointerdown=${seek}
      @pointermove=${seek}
    >
      <rect class="track" x=${PLOT.left} width=${width} height=${height} rx="3" />
      ${guard([slots, width, height], () => [chart.renderOverview(slots, width, height), chart.renderFindings(slots, (slot) => PLOT.left + (slot + 0.5) * scale, 0)])}
      ${
        length < slots.count
          ? svg`<rect class="window" x=${PLOT.left + first * scale} y="0.5" width=${Math.max(2, length * scale)}
            height=${height - 1} rx="3" />`
          : nothing
      }
      <path class="cursor" d="M${PLOT.left + (this.#current + 0.5) * scale} 0V${height}" />
    </svg>`;
  }

  #onPlotPointer(event: PointerEvent): void {
    const { first, length, pitch } = this.#span;
    const slot = first + Math.max(0, Math.min(Math.floor(offsetOf(event) / pitch), length - 1));
    this.#hover(slot);
    if (isPressed(event)) this.#seek(slot);
  }

  #hover(slot: number | undefined): void {
    if (slot !== this.#hovered) this.requestUpdate();
    this.#hovered = slot;
  }

  /** Only sideways scrolling is ours. */
  #onWheel(event: WheelEvent): void {
    const distance = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (!event.shiftKey && Math.abs(distance) <= Math.abs(event.deltaY)) return;
    event.preventDefault();
    const slots = Math.sign(distance) * Math.ceil(Math.abs(distance) / this.#span.pitch);
    this.#span = { ...this.#span, first: this.#span.first + slots };
    this.#hovered = undefined;
    this.requestUpdate();
  }

  #onKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const slots = this.#slots;
    const from = slots.slotOfDisplayIndex(this.#awaitedIndex ?? this.frameIndex);
    const step = event.shiftKey ? 10 : 1;
    const targets: Record<string, () => number> = {
      ArrowLeft: () => from - step,
      ArrowDown: () => from - step,
      ArrowRight: () => from + step,
      ArrowUp: () => from + step,
      PageDown: () => slots.nextKey(from, -1),
      PageUp: () => slots.nextKey(from, 1),
      Home: () => 0,
      End: () => slots.count - 1,
    };
    const target = targets[event.key]?.();
    if (target === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    this.#hover(undefined);
    this.#seek(target, target < from ? -1 : 1);
  }

  get #awaitedIndex(): number | undefined {
    return this.#sought && performance.now() - this.#sought.at < SEEK_PATIENCE_MS ? this.#sought.index : undefined;
  }

  #seek(target: number, direction: 1 | -1 = 1): void {
    const slot = this.#slots.nearestShown(target, direction);
    if (slot === undefined) return;
    const index = this.#slots.displayIndexIn(slot);
    if (index === (this.#awaitedIndex ?? this.frameIndex)) return;
    this.#sought = { index, at: performance.now() };
    this.dispatchEvent(new CustomEvent('seek', { detail: index, bubbles: true }));
  }
}

/** From the left edge of the bars. */
function offsetOf({ clientX, currentTarget }: PointerEvent): number {
  return clientX - (currentTarget as Element).getBoundingClientRect().left - PLOT.left;
}

function nameOf(displayIndex: number): string {
  return displayIndex < 0 ? 'one not shown' : String(displayIndex);
}

/** Whether the event starts a drag or belongs to one. */
function isPressed({ type, button, pointerId, currentTarget }: PointerEvent): boolean {
  const target = currentTarget as Element;
  if (type === 'pointerdown' && button === 0) target.setPointerCapture(pointerId);
  return target.hasPointerCapture(pointerId);
}

defineElement('mv-timeline', MvTimeline);

declare global {
  interface HTMLElementTagNameMap {
    'mv-timeline': MvTimeline;
  }
}
