import { html, nothing } from 'lit';
import type { PropertyDeclarations, PropertyValues, TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { BlockData } from '../../src/blocks/block-data.js';
import { isExperimental, parseTools } from '../../src/encoder/coding-tools.js';
import type { CodingTools } from '../../src/encoder/coding-tools.js';
import { picturesPerFrame } from '../../src/encoder/settings.js';
import type { InspectorRequest } from '../../src/inspector/protocol.js';
import { hasParallelParts } from '../../src/lab/comparison.js';
import type { Outcome } from '../../src/lab/experiment.js';
import { COMPARED_QPS } from '../../src/lab/measurement.js';
import { SIDES } from '../../src/lab/plan.js';
import type { Side } from '../../src/lab/plan.js';
import { purposeOf, sideNamesOf } from '../../src/lab/summary.js';
import { LAYERS } from '../../src/render/layers/index.js';
import type { View } from '../../src/render/view.js';
import { defineElement } from '../define-element.js';
import { icon } from '../icons.js';
import type { IconName } from '../icons.js';
import { Gestures } from '../inspector/gestures.js';
import { FIT, viewRequest, ZOOM_STEP } from '../inspector/keys.js';
import { isIdle, isInSight, SpareKeys } from '../inspector/spare-keys.js';
import '../mv-legend.js';
import '../mv-video.js';
import type { MvVideo } from '../mv-video.js';
import { PageElement } from './page-element.js';
import { BIT_MAP, WAVEFRONT } from './picture-maps.js';
import type { PictureMap } from './picture-maps.js';
import { SharedPosition } from './shared-position.js';
import { lensOf, zoomAfter } from './shared-zoom.js';

/** The two streams of one QP, with one position, zoom and set of layers. It shows one outcome in its life. */
export class MvSideBySide extends PageElement {
  static override properties: PropertyDeclarations = {
    qpIndex: { state: true },
    view: { state: true },
    map: { state: true },
    isInspecting: { state: true },
    shown: { state: true },
    problem: { state: true },
  };

  declare outcome: Outcome;
  declare private qpIndex: number;
  declare private view: Pick<View, 'layers' | 'zoom' | 'centre'>;
  declare private map: PictureMap | undefined;
  declare private isInspecting: boolean;
  /** The blocks of the picture in each player. */
  declare private shown: Partial<Record<Side, BlockData>>;
  declare private problem: string | undefined;
  #position!: SharedPosition;
  #knownRatio = 16 / 9;
  readonly #keys = new SpareKeys((event, focused) => {
    const pair = this.querySelector('.pair');
    if (!pair || this.isInspecting) return;
    if (this.contains(focused) || ((isIdle(focused) || focused.matches('h2')) && isInSight(pair))) this.#onKey(event);
  });
  readonly #gestures = SIDES.map(
    (_, side) =>
      new Gestures(
        () => this.#players[side].getBoundingClientRect(),
        (request) => this.#ask(request),
      ),
  );

  override connectedCallback(): void {
    super.connectedCallback();
    this.#keys.start();
    const { comparison } = this.outcome;
    const { clip, structure, family, sides } = comparison;
    const perFrame = picturesPerFrame(structure);
    const [players, changed] = [(): MvVideo[] => this.#players, (): void => this.requestUpdate()];
    this.#position = new SharedPosition(clip.frames * perFrame, clip.frameRate * perFrame, players, changed);
    // The first picture is intra, and most tools are about motion.
    this.#position.index = Math.min(2, this.#position.count - 1);
    // Layers would hide a map. Who chose the tools wants to see where they act.
    const map = purposeOf(comparison) === 'waits' ? WAVEFRONT : family ? BIT_MAP : undefined;
    const view = { layers: map ? [] : ['cu', layerFor(parseTools(sides.test.tools))], zoom: 1, centre: null };
    Object.assign(this, { qpIndex: 1, view, map, isInspecting: false, shown: {} });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#keys.stop();
    this.#position.stop();
  }

  get #players(): MvVideo[] {
    return [...this.querySelectorAll<MvVideo>('figure mv-video')];
  }

  /** Width over height of the pictures. A player that is loading has no size, and then the last one holds. */
  get #ratio(): number {
    const { videoWidth = 0, videoHeight = 0 } = this.#players.at(0) ?? {};
    return (this.#knownRatio = videoWidth / videoHeight || this.#knownRatio);
  }

  protected override render(): TemplateResult {
    const stream = this.#stream('test');
    return html`
      <p class="notice" role="alert">${this.problem ?? nothing}</p>
      <div class="pair" .style=${`--ratio: ${this.#ratio}`}>
        ${SIDES.map((side, index) => this.#renderSide(side, this.#gestures[index]))}
      </div>
      ${this.map?.legend(this.outcome.comparison)}
      <div class="bar">${this.#renderTransport()}</div>
      <div class="bar" role="group" aria-label="Layers">${this.#renderMaps()} ${this.#renderLayers()}</div>
      <mv-legend layers=${this.view.layers.join(' ')}></mv-legend>
      <p class="note" id="picture-keys">
        Wheel, pinch, + and − zoom. Drag, or Shift and arrows, to pan. Arrows step, and Space plays.
      </p>
      <dialog aria-label="The stream with tools" @close=${() => (this.isInspecting = false)}>
        ${this.isInspecting ? html`<mv-video controls inspect loop overlay="mv cu" .srcObject=${stream}></mv-video>` : nothing}
      </dialog>
    `;
  }

  protected override updated(changed: PropertyValues): void {
    for (const player of this.#players) player.view = this.view;
    if (changed.has('qpIndex')) queueMicrotask(() => this.#position.show(this.#position.index));
    if (changed.has('isInspecting') && this.isInspecting) this.#openInspector();
  }

  /** It takes the whole window. */
  #openInspector(): void {
    const dialog = this.querySelector('dialog')!;
    const inspector = dialog.querySelector('mv-video')!;
    void this.#position.goTo(this.#position.index);
    inspector.seekToFrame(this.#position.index).catch(() => {});
    // The inspector's own close button only drops the attribute.
    new MutationObserver(() => dialog.close()).observe(inspector, { attributeFilter: ['inspect'] });
    dialog.showModal();
  }

  /** Setting `srcObject` loads anew, and Lit sets an object at every render. */
  #stream(side: Side): unknown {
    return guard([this.qpIndex], () => this.outcome.streams[side][this.qpIndex]);
  }

  #renderSide(side: Side, gestures: Gestures): TemplateResult {
    const name = sideNamesOf(this.outcome.comparison)[side];
    const isZoomed = this.view.zoom > 1;
    const blocks = this.shown[side]?.tables;
    const onSeeked = async ({ target }: Event): Promise<void> => {
      const shown = await (target as MvVideo).getBlocks().catch(() => undefined);
      this.shown = { ...this.shown, [side]: shown };
    };
    return html`<figure>
      <figcaption>
        <b class="key ${side}">${name}</b>
        <span>${blocks ? `${blocks.type} picture, ${blocks.sliceDataBits.toLocaleString('en')} bits` : ''}</span>
      </figcaption>
      <div
        class="picture ${isZoomed ? 'zoomed' : ''}"
        role="application"
        aria-label="${name}: picture"
        aria-describedby="picture-keys"
        tabindex="0"
        @pointerdown=${(event: PointerEvent) => gestures.press(event)}
        @pointermove=${(event: PointerEvent) => gestures.move(event)}
        @pointerup=${(event: PointerEvent) => gestures.release(event)}
        @pointercancel=${(event: PointerEvent) => gestures.release(event)}
        @wheel=${{ passive: false, handleEvent: (event: WheelEvent) => gestures.wheel(event, isZoomed) }}
      >
        <mv-video
          threads="1"
          .srcObject=${this.#stream(side)}
          @seeked=${onSeeked}
          @resize=${() => this.requestUpdate()}
          @error=${({ target }: Event) => (this.problem = (target as MvVideo).error?.message)}
        ></mv-video>
        ${blocks && this.map?.draw(this.outcome.comparison, side, blocks, lensOf(this.#players[0], this.outcome), this.view)}
      </div>
    </figure>`;
  }

  #renderTransport(): TemplateResult {
    const position = this.#position;
    const { index, count, isPlaying } = position;
    const valueOf = ({ target }: Event): number => Number((target as HTMLInputElement).value);
    return html`
      <div class="transport">
        ${iconButton(isPlaying ? 'pause' : 'play', isPlaying ? 'Pause' : 'Play', () => position.toggle())}
        ${iconButton('previous', 'Previous picture', () => position.goTo(position.index - 1))}
        ${iconButton('next', 'Next picture', () => position.goTo(position.index + 1))}
        <input
          type="range"
          aria-label="Picture"
          max=${count - 1}
          .value=${String(index)}
          @input=${(event: Event) => position.goTo(valueOf(event))}
        />
        <span class="place">${index} / ${count - 1}</span>
      </div>
      ${iconButton('minus', 'Zoom out', () => this.#ask({ type: 'zoom', factor: 1 / ZOOM_STEP }))}
      <button title="Fit the picture" @click=${() => this.#ask(FIT)}>${this.view.zoom.toFixed(1)}×</button>
      ${iconButton('plus', 'Zoom in', () => this.#ask({ type: 'zoom', factor: ZOOM_STEP }))}
      <select aria-label="QP" @input=${(event: Event) => (this.qpIndex = valueOf(event))}>
        ${COMPARED_QPS.map((qp, at) => html`<option value=${at} ?selected=${at === this.qpIndex}>QP ${qp}</option>`)}
      </select>
      <button title="Open the stream with tools in the inspector" @click=${() => (this.isInspecting = true)}>
        Inspect
      </button>
    `;
  }

  #renderMaps(): TemplateResult[] {
    const maps = hasParallelParts(this.outcome.comparison) ? [WAVEFRONT, BIT_MAP] : [BIT_MAP];
    return maps.map((map) => toggle(map.name, map.title, this.map === map, (on) => (this.map = on ? map : undefined)));
  }

  #renderLayers(): TemplateResult[] {
    const { layers } = this.view;
    return LAYERS.map(({ name, legend }) =>
      toggle(name.toUpperCase(), legend.title, layers.includes(name), (on) => {
        this.view = { ...this.view, layers: on ? [...layers, name] : layers.filter((other) => other !== name) };
      }),
    );
  }

  #onKey(event: KeyboardEvent): void {
    const position = this.#position;
    const request = viewRequest(event);
    if (request) this.#ask(request);
    else if (event.key === ' ') void position.toggle();
    else if (event.key === 'ArrowLeft') void position.goTo(position.index - 1);
    else if (event.key === 'ArrowRight') void position.goTo(position.index + 1);
    else return;
    event.preventDefault();
  }

  #ask(request: InspectorRequest): void {
    const changes =
      request.type === 'view' ? request.changes : zoomAfter(request, this.view, lensOf(this.#players[0], this.outcome));
    if (changes) this.view = { ...this.view, ...changes };
  }
}

/** The layer that shows best what the tools do. */
function layerFor(tools: CodingTools): string {
  if (isExperimental(tools)) return 'tools';
  if (tools.bandwidth) return 'bandwidth';
  if (tools.adaptiveQp) return 'qp';
  return tools.slices * tools.tiles.width * tools.tiles.height > 1 || tools.wpp ? 'slices' : 'pu';
}

function iconButton(name: IconName, label: string, act: () => unknown): TemplateResult {
  return html`<button class="icon" aria-label=${label} title=${label} @click=${act}>${icon(name)}</button>`;
}

function toggle(label: string, title: string, isOn: boolean, set: (on: boolean) => unknown): TemplateResult {
  return html`<button aria-pressed=${isOn} title=${title} @click=${() => set(!isOn)}>${label}</button>`;
}

defineElement('mv-side-by-side', MvSideBySide);
