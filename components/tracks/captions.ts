// Does for an element's text tracks what the browser does for those of a `<video>`.

import type { Menu } from '../../src/inspector/controls.js';
import { CueClock } from './cue-clock.js';
import { CueLayer } from './cue-layer.js';
import { overlay } from './overlay-members.js';
import type { TimedElement } from './text-tracks.js';
import { TrackFile } from './track-file.js';
import type { TrackList } from './track-list.js';

const TIME_EVENTS = ['loadedmetadata', 'emptied', 'playing', 'timeupdate', 'seeking'];

interface Followed {
  clock: CueClock;
  file: TrackFile | undefined;
  release(): void;
}

export class Captions {
  readonly layer: CueLayer;
  readonly #video: TimedElement;
  readonly #list: TrackList<TextTrack>;
  readonly #followed = new Map<TextTrack, Followed>();
  #isRefreshQueued = false;
  #hasModeChanged = false;
  #frameRequest = 0;

  constructor(video: TimedElement, list: TrackList<TextTrack>) {
    this.#video = video;
    this.#list = list;
    this.layer = new CueLayer(video);
    for (const type of TIME_EVENTS) video.addEventListener(type, () => this.#refresh(type === 'seeking'));
  }

  /** Catches up with the list. `elements` are the `<track>` children. */
  follow(elements: HTMLTrackElement[]): void {
    const tracks = new Set(this.#list);
    const gone = [...this.#followed.keys()].filter((track) => !tracks.has(track));
    const fresh = [...tracks].filter((track) => !this.#followed.has(track));
    if (gone.length + fresh.length === 0) return;
    for (const track of gone) {
      this.#followed.get(track)?.release();
      this.#followed.delete(track);
    }
    for (const track of fresh) {
      const element = elements.find((each) => each.track === track);
      this.#followed.set(track, this.#watch(track, element));
      if (element?.default) this.#enableByDefault(track);
    }
    // A script may have chosen a track before we were loaded.
    this.#queueRefresh(fresh.some(({ mode }) => mode === 'showing'));
    this.#video.requestUpdate();
  }

  /** Nothing if no track is for the eye. */
  get menu(): Menu | undefined {
    const tracks = this.#visualTracks;
    if (tracks.length === 0) return undefined;
    return {
      name: 'captions',
      options: ['Off', ...tracks.map(({ label, language }, at) => label || language || `Track ${at + 1}`)],
      chosen: tracks.findIndex(({ mode }) => mode === 'showing') + 1,
    };
  }

  /** Takes an index into the menu's options. Hidden tracks stay as they are, since a script is reading them. */
  choose(option: number): void {
    for (const [at, track] of this.#visualTracks.entries()) {
      if (at + 1 === option) track.mode = 'showing';
      else if (track.mode === 'showing') track.mode = 'disabled';
    }
  }

  get #visualTracks(): TextTrack[] {
    return [...this.#list].filter(isVisual);
  }

  #enableByDefault(track: TextTrack): void {
    if (track.mode !== 'disabled') return;
    if (!isVisual(track)) track.mode = 'hidden';
    else if (!this.#visualTracks.some(({ mode }) => mode === 'showing')) track.mode = 'showing';
  }

  /** The browser tells nobody what happens to a track outside a `<video>`. */
  #watch(track: TextTrack, element: HTMLTrackElement | undefined): Followed {
    const clock = new CueClock(track, element, this.#video);
    const file = element && new TrackFile(element, this.#video);
    const own = TextTrack.prototype;
    const changed = (hasModeChanged: boolean): void => this.#queueRefresh(hasModeChanged);
    const restore = overlay(track, {
      get mode(): TextTrackMode {
        return Reflect.get(own, 'mode', track);
      },
      set mode(mode: TextTrackMode) {
        const previous = track.mode;
        Reflect.set(own, 'mode', mode, track);
        if (track.mode !== previous) changed(true);
      },
      get activeCues(): TextTrackCueList | null {
        return track.mode === 'disabled' ? null : clock.activeCues;
      },
      addCue(cue: TextTrackCue): void {
        own.addCue.call(track, cue);
        changed(false);
      },
      removeCue(cue: TextTrackCue): void {
        own.removeCue.call(track, cue);
        changed(false);
      },
    });
    const release = (): void => {
      restore();
      file?.release();
    };
    return { clock, file, release };
  }

  #queueRefresh(hasModeChanged: boolean): void {
    this.#hasModeChanged ||= hasModeChanged;
    if (this.#isRefreshQueued) return;
    this.#isRefreshQueued = true;
    queueMicrotask(() => {
      if (this.#hasModeChanged) {
        this.#list.fire('change');
        this.#video.requestUpdate();
      }
      this.#isRefreshQueued = this.#hasModeChanged = false;
      for (const { file } of this.#followed.values()) file?.loadIfWanted();
      this.#refresh(false);
    });
  }

  #refresh(hasJumped: boolean): void {
    const video = this.#video;
    const time = video.readyState > 0 ? video.currentTime : NaN;
    for (const { clock } of this.#followed.values()) clock.advance(time, hasJumped || video.seeking);
    const shown = this.#visualTracks.filter(({ mode }) => mode === 'showing');
    this.layer.show(shown.flatMap((track) => this.#followed.get(track)?.clock.active ?? []));
    // `timeupdate` alone would be up to a quarter of a second late.
    cancelAnimationFrame(this.#frameRequest);
    if (video.paused || [...this.#list].every(({ mode }) => mode === 'disabled')) return;
    this.#frameRequest = requestAnimationFrame(() => this.#refresh(false));
  }
}

function isVisual({ kind }: TextTrack): boolean {
  return kind === 'subtitles' || kind === 'captions';
}
