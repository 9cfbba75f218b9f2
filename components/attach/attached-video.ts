import { accessTo } from '../../src/attach/video-access.js';
import { WatchedVideo } from '../../src/attach/watched-video.js';
import type { Recorder } from '../../src/attach/recorded-events.js';
import type { TracedPicture } from '../../src/attach/parser-session.js';
import { loadCode, messageOf } from '../../src/base/errors.js';
import { abortError } from '../../src/base/waiting.js';
import { BlockData } from '../../src/blocks/block-data.js';
import type { Explanation } from '../../src/blocks/explanation.js';
import { packedPlanes } from '../../src/picture/picture-format.js';
import { parseLayers } from '../../src/render/layers/index.js';
import { Renderer } from '../../src/render/renderer.js';
import { changedView, DEFAULT_VIEW } from '../../src/render/view.js';
import type { View } from '../../src/render/view.js';
import { timed } from './layer-overlay.js';
import { Overlay } from './overlay.js';

/** Joins a page's own `<video>`, the parser beside it and the overlay on it. */
export class AttachedVideo {
  readonly watched: WatchedVideo;
  readonly overlay: Overlay;
  /** Hear whenever anything may have changed. */
  readonly watchers = new Set<() => void>();
  readonly #video: HTMLVideoElement;
  readonly #lifetime = new AbortController();
  #view: View = DEFAULT_VIEW;
  /** Ends when the inspector closes. */
  #inspection: AbortController | undefined;
  /** What has gone wrong on our own side. */
  #fault: unknown;

  constructor(video: HTMLVideoElement, recorder: Recorder) {
    this.#video = video;
    this.overlay = new Overlay(video);
    this.watched = new WatchedVideo(video, accessTo(video, recorder), () => this.#update(), this.#lifetime.signal);
  }

  get view(): View {
    return this.#view;
  }
  set view(changes: Partial<View>) {
    const view = changedView(this.#view, changes);
    if (JSON.stringify(view) === JSON.stringify(this.#view) || this.#lifetime.signal.aborted) return;
    this.#view = { ...view, layers: parseLayers(view.layers.join(' ')) };
    this.#update();
  }

  get inspect(): boolean {
    return this.#inspection !== undefined;
  }
  set inspect(isOn: boolean) {
    if (isOn === this.inspect || this.#lifetime.signal.aborted) return;
    this.#inspection?.abort();
    this.#inspection = isOn ? new AbortController() : undefined;
    this.#fault = undefined;
    if (this.#inspection) void this.#openInspector(this.#inspection.signal);
    this.#update();
  }

  /** Why there are no blocks to show. */
  get problem(): string | undefined {
    const problem = this.#fault ?? this.watched.problem;
    return problem === undefined ? undefined : messageOf(problem);
  }

  async getBlocks(): Promise<BlockData> {
    return new BlockData((await this.watched.parse()).blocks);
  }

  explain(x: number, y: number): Promise<Explanation | undefined> {
    return this.watched.explain(x, y);
  }

  /** The pixels are our decoder's, since a page may not read the browser's from every video. */
  async snapshot(): Promise<Blob> {
    const picture = await this.watched.trace();
    const renderer = new Renderer();
    try {
      renderer.view = this.#view;
      showTraced(renderer, picture);
      return await renderer.snapshot();
    } finally {
      renderer.clear();
    }
  }

  detach(): void {
    this.inspect = false;
    this.#lifetime.abort(abortError('mv-video has been detached from the video.'));
    this.overlay.hide();
  }

  async #openInspector(signal: AbortSignal): Promise<void> {
    try {
      const { openDock } = await loadCode(import('./dock.js'), 'the inspector');
      if (!signal.aborted) openDock(this, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.inspect = false;
      this.#fault = error;
      this.#update();
    }
  }

  #update(): void {
    if (this.#lifetime.signal.aborted) return;
    const isWanted = this.#view.layers.length > 0 || this.inspect;
    this.watched.isFollowing = isWanted;
    try {
      if (isWanted || this.#fault) this.#show();
      else this.overlay.hide();
    } catch (error) {
      this.#fault = error;
      this.#show();
    }
    for (const watcher of this.watchers) watcher();
  }

  #show(): void {
    const picture = this.#fault ? undefined : this.watched.picture;
    const shown = timed(this.#video, picture, this.watched.moments.isMoving);
    this.overlay.show({ view: this.#view, ...shown, notice: this.problem });
  }
}

export function showTraced(renderer: Renderer, { info, blocks, buffer, trace }: TracedPicture): void {
  renderer.orientation = { rotation: info.rotation, mirrored: info.flip, pixelAspectRatio: null };
  renderer.show({ info, blocks, trace, planes: packedPlanes(info.format, buffer) });
}
