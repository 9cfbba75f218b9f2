import type { LitElement } from 'lit';
import { loadCode } from '../../src/base/errors.js';
import type { Captions } from './captions.js';
import { TrackList } from './track-list.js';

/** What text tracks need of their element. */
export type TimedElement = LitElement &
  Pick<HTMLVideoElement, 'currentTime' | 'paused' | 'seeking' | 'readyState' | 'crossOrigin' | 'pause'>;

/**
 * An element's text tracks. They are the browser's own objects, since libraries fill them with its `VTTCue`s. What
 * loads, times and draws them is fetched with the first track.
 */
export class TextTracks {
  readonly #video: TimedElement;
  readonly #list = new TrackList<TextTrack>(() => this.update());
  readonly #added: TextTrack[] = [];
  #hasAskedForCode = false;
  /** Set once there has been a track. */
  captions: Captions | undefined;

  constructor(video: TimedElement) {
    this.#video = video;
  }

  /** A script that has just added a `<track>` finds it here, before any observer has run. */
  get list(): TrackList<TextTrack> {
    this.update();
    return this.#list;
  }

  add(kind: TextTrackKind, label?: string, language?: string): TextTrack {
    const track = document.createElement('video').addTextTrack(kind, label, language);
    this.#added.push(track);
    this.update();
    return track;
  }

  /** Call when the children have changed. */
  update(): void {
    const elements = [...this.#video.querySelectorAll<HTMLTrackElement>(':scope > track')];
    const tracks = [...elements.map(({ track }) => track), ...this.#added];
    this.#list.replace(tracks);
    if (tracks.length > 0 && !this.#hasAskedForCode) void this.#load();
    this.captions?.follow(elements);
  }

  async #load(): Promise<void> {
    this.#hasAskedForCode = true;
    try {
      const { Captions } = await loadCode(import('./captions.js'), 'captions');
      this.captions = new Captions(this.#video, this.#list);
      this.update();
    } catch (detail) {
      this.#video.dispatchEvent(new CustomEvent('warning', { detail }));
    }
  }
}
