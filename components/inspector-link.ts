import { html } from 'lit';
import type { LitElement, ReactiveController, TemplateResult } from 'lit';
import { MvVideoError } from '../src/base/errors.js';
import type { InspectorPort } from '../src/inspector/protocol.js';
import type { TagParts } from './inspector/tag-subject.js';

const LOAD_FAILURE = "The inspector could not be loaded. Check that all of mv-video's files are served.";

type Video = LitElement & { inspect: boolean };

/** Loads the inspector when an element first wants it, and carries the focus in and out of it. */
export class InspectorLink implements ReactiveController {
  readonly #video: Video;
  readonly #parts: () => TagParts;
  #loading: Promise<void> | undefined;
  #ownPort: InspectorPort | undefined;
  #wasOpen = false;
  #hadFocus = false;
  /** Whether an inspector, here or in DevTools, may want to know of every picture. */
  isInUse = false;

  constructor(video: Video, parts: () => TagParts) {
    this.#video = video;
    this.#parts = parts;
    video.addController(this);
  }

  get isOpen(): boolean {
    return this.#video.inspect && this.#ownPort !== undefined;
  }

  async port(): Promise<InspectorPort> {
    const { portToTag } = await import('./inspector/tag-subject.js');
    this.isInUse = true;
    return portToTag(this.#parts());
  }

  /** Resolves once the picture's box has the size that `inspect` gives it. */
  async whenLaidOut(): Promise<void> {
    if (!this.#video.isConnected) return;
    await this.#video.updateComplete;
    await this.#loading;
    if (!this.isInUse || document.hidden) return;
    // Sizes are observed after the callbacks of an animation frame.
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  }

  render(picture: Element): TemplateResult {
    return html`<mv-inspector part="inspector" .port=${this.#ownPort}>${picture}</mv-inspector>`;
  }

  hostUpdate(): void {
    if (this.#video.inspect) this.#loading ??= this.#load();
    this.#hadFocus = this.isOpen !== this.#wasOpen && this.#video.matches(':focus-within');
    this.#wasOpen = this.isOpen;
  }

  hostUpdated(): void {
    if (!this.#hadFocus) return;
    const successor = this.#video.shadowRoot!.querySelector('mv-inspector, mv-controls') as LitElement | null;
    void successor?.updateComplete.then(() => successor.focus());
  }

  async #load(): Promise<void> {
    try {
      [this.#ownPort] = await Promise.all([this.port(), import('./inspector/mv-inspector.js')]);
      this.#video.requestUpdate();
    } catch (cause) {
      this.#video.inspect = false;
      this.#loading = undefined;
      const detail = new MvVideoError('load-failed', LOAD_FAILURE, { cause });
      this.#video.dispatchEvent(new CustomEvent('warning', { detail }));
    }
  }
}
