// oxlint-disable typescript/no-unsafe-declaration-merging -- The interface only narrows an inherited method.
import { css, html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { BlockData } from '../src/blocks/block-data.js';
import type { Explanation } from '../src/blocks/explanation.js';
import { packedPlanes } from '../src/picture/picture-format.js';
import { DEFAULT_FRAME_RATE } from '../src/demux/streams.js';
import type { MvVideoError } from '../src/base/errors.js';
import type { InspectorPort } from '../src/inspector/protocol.js';
import { explain, getBlocks, seekToFrame, settle, step, whenPainted } from '../src/player/picture-access.js';
import type { PlayerSettings } from '../src/player/player-host.js';
import { Player } from '../src/player/player.js';
import { connectToWorker } from '../src/player/worker-pool.js';
import type { Size } from '../src/render/geometry.js';
import { loadOverlays, parseLayers } from '../src/render/layers/catalog.js';
import { Renderer } from '../src/render/renderer.js';
import { changedView, DEFAULT_VIEW } from '../src/render/view.js';
import type { View } from '../src/render/view.js';
import { isPacked } from '../src/worker/protocol.js';
import type { DecodedPicture, MediaFacts } from '../src/worker/protocol.js';
import { BoxSize } from './box-size.js';
import { ControlsLink } from './controls-link.js';
import { adoptEarlyProperties, defineElement } from './define-element.js';
import { InspectorLink } from './inspector-link.js';
import { MediaElement } from './media-element.js';
import { PlayerLifetime } from './player-lifetime.js';
import { Poster } from './poster.js';

/** The events of `<mv-video>`: those of `<video>`, `warning` and `viewchange`. */
export interface MvVideoEventMap extends HTMLElementEventMap {
  /** Something is wrong, but the video plays on. */
  warning: CustomEvent<MvVideoError>;
  /** `view` has changed. */
  viewchange: Event;
}

/**
 * Plays video like `<video>`, HEVC, H.264, VP9 and AV1 in any browser, and shows how each picture was coded.
 *
 * @tagname mv-video
 * @attr {string} src - The video's URL.
 * @attr {string} poster - An image to show until the video is played or sought.
 * @attr {boolean} autoplay - Plays as soon as possible, if the browser allows it.
 * @attr {boolean} loop - Starts again at the end.
 * @attr {boolean} muted - Starts with the sound off.
 * @attr {boolean} controls - Shows controls, the legend and messages.
 * @attr {'none' | 'metadata' | 'auto'} preload - With `none`, nothing is fetched until it is needed.
 * @attr {'anonymous' | 'use-credentials'} crossorigin - Whether cookies go to another origin.
 * @attr {number} width - The width in CSS pixels.
 * @attr {number} height - The height in CSS pixels.
 * @attr {string} overlay - The layers to draw, separated by spaces.
 * @attr {boolean} inspect - Opens the inspector.
 * @attr {'software' | 'auto'} decoder - With `auto`, the browser makes the pixels if it can. Without the attribute, it does so for VP9 and AV1.
 * @attr {number} threads - How many threads decode.
 * @attr {number} framerate - The rate of a raw stream that states none.
 * @attr {string} variant - Of HLS or DASH: an index, or a size such as `720p`.
 * @attr {string} audiotrack - Of HLS or DASH: an index, a label or a language.
 * @fires {CustomEvent<MvVideoError>} warning - Something is wrong, but the video plays on.
 * @fires {Event} viewchange - `view` has changed.
 * @csspart controls - The controls, the legend and the messages.
 * @csspart legend - The legend of the overlays.
 * @csspart inspector - The inspector.
 * @csspart captions - The area of the captions.
 * @csspart cue - The text of one caption.
 * @csspart poster - The poster image.
 * @cssprop --mv-accent - The colour of the played part and of switched-on overlays.
 * @cssprop --mv-inspector-height - The height of the inspector, where it is wide enough for two columns.
 */
export class MvVideo extends MediaElement {
  /** @internal */
  static override styles = css`
    :host {
      display: inline-block;
      position: relative;
      min-width: 0;
      min-height: 0;
      overflow: hidden;
      object-fit: contain;
    }
    :host([hidden]) {
      display: none;
    }
    :host(:fullscreen) {
      background: #000;
    }
    :host(:fullscreen) mv-inspector {
      --mv-inspector-height: 100vh;
      max-height: 100%;
      overflow: auto;
    }
    mv-inspector {
      border-radius: inherit;
    }
    img {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
      object-fit: inherit;
      object-position: inherit;
    }
  `;

  /** @internal */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  /** @internal */
  static override get observedAttributes(): string[] {
    const asInVideo = ['src', 'poster', 'autoplay', 'loop', 'muted', 'controls', 'preload', 'width', 'height'];
    const own = ['overlay', 'inspect', 'decoder', 'threads', 'framerate', 'variant', 'audiotrack'];
    return [...super.observedAttributes, ...asInVideo, ...own];
  }

  /** @internal */
  readonly player: Player = new Player({
    target: this,
    connect: connectToWorker,
    settings: () => this.#settings(),
    show: (picture, facts) => this.#show(picture, facts),
    clear: () => this.#clear(),
    refresh: () => this.requestUpdate(),
    reload: () => this.load(),
  });

  readonly #controls: ControlsLink = new ControlsLink(this, this.player);
  readonly #inspector: InspectorLink = new InspectorLink(this, () => ({
    video: this,
    player: this.player,
    screen: this.#renderer,
    controls: this.#controls,
  }));
  readonly #lifetime: PlayerLifetime = new PlayerLifetime(this, this.player);
  readonly #poster: Poster = new Poster(this, this.player);
  readonly #box: BoxSize = new BoxSize(this);
  #lazyRenderer: Renderer | undefined;
  #view: View = DEFAULT_VIEW;

  /** The layers that are drawn over the picture, separated by spaces. */
  get overlay(): string {
    return this.getAttribute('overlay') ?? '';
  }
  set overlay(layers: string) {
    this.reflect('overlay', layers);
  }

  /** Whether the inspector is open. It loads on first use, and the element grows in height to hold it. */
  get inspect(): boolean {
    return this.hasAttribute('inspect');
  }
  set inspect(on: boolean) {
    this.toggleAttribute('inspect', Boolean(on));
  }

  /** How the picture is looked at: layers, opacity, zoom, plane, stage. Setting it changes what is given. */
  get view(): View {
    return structuredClone(this.#view);
  }
  set view(changes: Partial<View>) {
    const view = changedView(this.#view, changes);
    const layers = parseLayers(view.layers.join(' '));
    this.#setView({ ...view, layers });
    if (layers.join() !== parseLayers(this.overlay).join()) this.overlay = layers.join(' ');
    else this.player.update();
  }

  /**
   * `software`: our decoder, for the codecs that we have one for. `auto`: the browser's, with ours parsing beside it.
   * While the attribute is absent this reads `software`, but VP9 and AV1 play as with `auto`.
   */
  get decoder(): 'software' | 'auto' {
    return this.getAttribute('decoder')?.toLowerCase() === 'auto' ? 'auto' : 'software';
  }
  set decoder(decoder: 'software' | 'auto') {
    this.reflect('decoder', decoder);
  }

  /** How many threads decode; 0 for automatic. Several take a cross-origin isolated page. */
  get threads(): number {
    return Math.floor(this.numberIn('threads'));
  }
  set threads(count: number) {
    this.reflect('threads', count);
  }

  /** Pictures a second, for a raw stream that states no rate. */
  get framerate(): number {
    return this.#statedRate() ?? DEFAULT_FRAME_RATE;
  }
  set framerate(rate: number) {
    this.reflect('framerate', rate);
  }

  /** The shown picture's place in display order, from 0. */
  get frameIndex(): number {
    return this.player.resource.playback?.shown?.index ?? 0;
  }

  /** The number of pictures. For a large file without an index it is an estimate until all has been read. */
  get frameCount(): number {
    return this.player.resource.playback?.facts?.frameCount ?? 0;
  }

  /** Waits for loading, and resolves once that picture, or one sought since, is on screen with its overlays. */
  async seekToFrame(index: number): Promise<void> {
    await seekToFrame(this.player, index);
    await loadOverlays(this.#view);
  }

  /** Pauses and moves by so many pictures, back if negative. Resolves like `seekToFrame`. */
  async step(delta = 1): Promise<void> {
    await step(this.player, delta);
    await loadOverlays(this.#view);
  }

  /** How the shown picture was coded. Rejects if only the browser can decode it. */
  getBlocks(): Promise<BlockData> {
    return getBlocks(this.player);
  }

  /** How the block at a luma position of the shown picture was derived; `undefined` where there is none. */
  explain(x: number, y: number): Promise<Explanation | undefined> {
    return explain(this.player, x, y);
  }

  /** Resolves once the source has loaded, and the picture that was last asked for is drawn as `view` says. */
  async whenPainted(): Promise<void> {
    await loadOverlays(this.#view);
    await this.#inspector.whenLaidOut();
    await whenPainted(this.player, () => this.#view.layers.length > 0);
    await this.#inspector.whenLaidOut();
  }

  /** The shown picture with its overlays, as a PNG of `videoWidth` by `videoHeight`. */
  async snapshot(): Promise<Blob> {
    await loadOverlays(this.#view);
    await settle(this.player);
    return this.#renderer.snapshot();
  }

  /**
   * How the DevTools panel reaches a player.
   * @internal
   */
  [Symbol.for('mv-video.inspect')](): Promise<InspectorPort> {
    return this.#inspector.port();
  }

  /** @internal */
  override connectedCallback(): void {
    adoptEarlyProperties(this, MvVideo.prototype);
    super.connectedCallback();
    this.#resize();
  }

  /** @internal */
  override attributeChangedCallback(name: string, previous: string | null, value: string | null): void {
    super.attributeChangedCallback(name, previous, value);
    if (name === 'src' && value !== null) this.takeSource();
    else if (name === 'muted') this.player.setVolume(this.volume, value !== null, !this.hasUpdated);
    else if (name === 'overlay') this.#setView({ ...this.#view, layers: parseLayers(value) });
    else if (name === 'variant' && value !== previous) this.player.choose({ variant: value || undefined });
    else if (name === 'audiotrack' && value !== previous) this.player.choose({ audioTrack: value || undefined });
    else if (name === 'width' || name === 'height' || name === 'poster') this.#resize();
    this.player.update();
    this.requestUpdate();
  }

  /** @internal */
  protected override render(): TemplateResult {
    if (this.#inspector.isOpen) return this.#inspector.render(this.#renderer.element);
    const captions = this.ownTextTracks.captions?.layer.element;
    const controls = this.controls ? this.#controls.render() : nothing;
    return html`${this.#renderer.element}${this.#poster.render()}${captions}${controls}`;
  }

  /** @internal */
  protected override updated(): void {
    this.#resize();
    const isCovered = !this.#inspector.isOpen && this.#poster.isShown;
    const { style } = this.#renderer.element;
    style.visibility = isCovered ? 'hidden' : '';
    style.background = this.controls && this.videoWidth === 0 ? '#22252d' : '';
  }

  get #renderer(): Renderer {
    if (!this.#lazyRenderer) {
      this.#lazyRenderer = new Renderer();
      this.#lazyRenderer.view = this.#view;
    }
    return this.#lazyRenderer;
  }

  #setView(view: View): void {
    if (JSON.stringify(view) === JSON.stringify(this.#view)) return;
    this.#view = view;
    if (this.#lazyRenderer) this.#lazyRenderer.view = view;
    loadOverlays(view)?.then(
      () => this.requestUpdate(),
      (detail: MvVideoError) => this.dispatchEvent(new CustomEvent('warning', { detail })),
    );
    queueMicrotask(() => this.dispatchEvent(new Event('viewchange')));
  }

  /** A number, or a fraction as on the command line. */
  #statedRate(): number | undefined {
    const denominator = this.getAttribute('framerate')?.split('/')[1] ?? 1;
    const rate = this.numberIn('framerate') / Number(denominator);
    return rate > 0 && rate < Infinity ? rate : undefined;
  }

  #settings(): PlayerSettings {
    const offered = this.controls ? 'offered' : 'off';
    const { stage, plane, zoom } = this.#view;
    return {
      autoplay: this.autoplay,
      loop: this.loop,
      preload: this.preload !== 'none',
      credentials: this.crossOrigin === 'use-credentials' ? 'include' : 'same-origin',
      frameRate: this.#statedRate(),
      variant: this.getAttribute('variant') || undefined,
      audioTrack: this.getAttribute('audiotrack') || undefined,
      decoder: this.hasAttribute('decoder') ? this.decoder : undefined,
      threads: this.threads || undefined,
      overlays: parseLayers(this.overlay).length > 0 ? 'on' : offered,
      stages: stage !== 'output',
      samples: plane !== 'all' ? 'always' : zoom > 1 || this.#inspector.isInUse ? 'when-still' : 'never',
    };
  }

  #show({ content }: DecodedPicture, { rotation, flip, canReadAgain }: MediaFacts): Size {
    const renderer = this.#renderer;
    // Each picture brings its own shape, which may change in mid-stream.
    renderer.orientation = { rotation, mirrored: flip, pixelAspectRatio: null };
    renderer.show(
      isPacked(content) ? { ...content, planes: packedPlanes(content.info.format, content.buffer) } : content,
    );
    this.#resize();
    if (this.controls || this.poster || this.#inspector.isInUse) this.requestUpdate();
    if (canReadAgain) this.#lifetime.suspendWhenIdle();
    return renderer.naturalSize!;
  }

  #clear(): void {
    this.#lifetime.stopWaiting();
    this.#lazyRenderer?.clear();
    this.requestUpdate();
  }

  /** Between two sources the element keeps its size, so that the page does not jump. */
  #resize(): void {
    if (this.#inspector.isOpen) this.#box.holdInspector();
    else this.#box.fit(this.#lazyRenderer?.naturalSize ?? this.#poster.size);
  }
}

/** Listeners know our own events. */
export interface MvVideo {
  addEventListener<Type extends keyof MvVideoEventMap>(
    type: Type,
    listener: (this: MvVideo, event: MvVideoEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}

defineElement('mv-video', MvVideo);

declare global {
  interface HTMLElementTagNameMap {
    'mv-video': MvVideo;
  }
}
