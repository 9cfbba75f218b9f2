import type { DecodedPicture, MediaFacts, SourceOptions } from '../worker/protocol.js';
import type { Connect } from './connection.js';

export enum ReadyState {
  Nothing,
  Metadata,
  CurrentData,
  FutureData,
  EnoughData,
}

export enum NetworkState {
  Empty,
  Idle,
  Loading,
  NoSource,
}

/** What the page has asked for. The player reads it whenever it matters. */
export interface PlayerSettings extends SourceOptions {
  autoplay: boolean;
  loop: boolean;
  /** Whether to load before playing is asked for. */
  preload: boolean;
  /** Absent if each codec has its own way. */
  decoder?: 'software' | 'auto';
  threads: number | undefined;
  /** `offered`: no overlay is on, but one is only a click away. */
  overlays: 'on' | 'offered' | 'off';
  /** Whether a paused picture is looked at in an earlier stage of its decoding. */
  stages: boolean;
  /** Whether the values of samples are looked at, which the browser's decoder may keep to itself. */
  samples: 'always' | 'when-still' | 'never';
}

/** The element, as its player sees it. */
export interface PlayerHost {
  readonly target: EventTarget;
  connect: Connect;
  settings(): PlayerSettings;
  /** Draws a picture, which stays valid until the next call or `clear()`. Returns its natural size. */
  show(picture: DecodedPicture, facts: MediaFacts): { width: number; height: number };
  clear(): void;
  /** The state has changed in a way that no event may tell. */
  refresh(): void;
  /** Chooses the source again, and loads it. */
  reload(): void;
}

/** Whether the browser would let a `<video>` play aloud now. One without a source gives the answer at once. */
export function mayPlayAloud(): boolean {
  const probe = document.createElement('video');
  probe.play().catch(() => {});
  const allowed = !probe.paused;
  probe.pause();
  return allowed;
}
