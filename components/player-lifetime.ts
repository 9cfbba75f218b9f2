import type { ReactiveController } from 'lit';
import type { Player } from '../src/player/player.js';
import type { MediaElement } from './media-element.js';

/** How long a paused player outside the page keeps its worker. */
const IDLE_MS = 1000;

/** Frees the player of an element that is not in the page, and wakes it when the element is back. */
export class PlayerLifetime implements ReactiveController {
  readonly #video: MediaElement;
  readonly #player: Player;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(video: MediaElement, player: Player) {
    this.#video = video;
    this.#player = player;
    video.addController(this);
  }

  hostConnected(): void {
    if (this.#player.resource.playback) this.#player.wake();
  }

  hostDisconnected(): void {
    // An element that is only being moved is back by then.
    queueMicrotask(() => this.#video.isConnected || this.#player.suspend());
  }

  /** Nothing else would free a player that the page has used but never shown. */
  suspendWhenIdle(): void {
    const [video, player] = [this.#video, this.#player];
    if (video.isConnected) return;
    this.stopWaiting();
    this.#idleTimer = setTimeout(() => {
      if (video.isConnected) return;
      const { playback } = player.resource;
      if (video.paused && !playback?.target && !playback?.counts.isWaiting) player.suspend();
      else this.suspendWhenIdle();
    }, IDLE_MS);
  }

  stopWaiting(): void {
    clearTimeout(this.#idleTimer);
  }
}
