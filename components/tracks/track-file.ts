import { MvVideoError } from '../../src/base/errors.js';
import { overlay } from './overlay-members.js';
import type { TimedElement } from './text-tracks.js';

/**
 * Loads the file of a `<track>`. The browser does that only inside a `<video>`, so a twin in a hidden one loads it, by
 * the browser's own rules for WebVTT and for other origins.
 */
export class TrackFile {
  readonly #element: HTMLTrackElement;
  readonly #video: TimedElement;
  readonly #srcWatcher = new MutationObserver(() => this.#startOver());
  readonly #restore: () => void;
  #twin: HTMLTrackElement | undefined;
  #cues: TextTrackCue[] = [];

  constructor(element: HTMLTrackElement, video: TimedElement) {
    this.#element = element;
    this.#video = video;
    const twin = (): HTMLTrackElement | undefined => this.#twin;
    this.#restore = overlay(element, {
      get readyState(): number {
        return twin()?.readyState ?? element.NONE;
      },
    });
    this.#srcWatcher.observe(element, { attributeFilter: ['src'] });
  }

  /** As in `<video>`, a disabled track is not fetched. */
  loadIfWanted(): void {
    const { src, track } = this.#element;
    if (this.#twin || !src || track.mode === 'disabled') return;
    const twin = (this.#twin = Object.assign(document.createElement('track'), { src }));
    for (const type of ['load', 'error']) twin.addEventListener(type, () => twin === this.#twin && this.#take(twin));
    Object.assign(document.createElement('video'), { crossOrigin: this.#video.crossOrigin }).append(twin);
    twin.track.mode = 'hidden';
  }

  release(): void {
    this.#srcWatcher.disconnect();
    this.#restore();
    this.#drop();
  }

  #startOver(): void {
    this.#drop();
    this.loadIfWanted();
  }

  #drop(): void {
    this.#twin = undefined;
    for (const cue of this.#cues.splice(0)) cue.track?.removeCue(cue);
  }

  #take(twin: HTMLTrackElement): void {
    const element = this.#element;
    this.#cues = [...(twin.track.cues ?? [])];
    for (const cue of this.#cues) element.track.addCue(cue);
    const hasLoaded = twin.readyState === twin.LOADED;
    element.dispatchEvent(new Event(hasLoaded ? 'load' : 'error'));
    if (hasLoaded || element.track.mode !== 'showing') return;
    const advice = 'Check that they are WebVTT. From another origin they need CORS and the attribute crossorigin.';
    const detail = new MvVideoError('not-found', `The captions could not be loaded. ${advice}`);
    this.#video.dispatchEvent(new CustomEvent('warning', { detail }));
  }
}
