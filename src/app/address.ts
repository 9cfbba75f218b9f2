import type { MvVideo } from '../index.js';
import { readLink, writeLink } from './share-link.js';
import type { SharedView } from './share-link.js';

/** Browsers refuse more than a few changes of the address a second. */
const WRITE_DELAY_MS = 350;

/** Keeps the page's address and the player in step. */
export class Address {
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    /** What the player shows now; `undefined` while the address should stay as it is. */
    readonly current: () => SharedView | undefined,
    video: MvVideo,
    follow: (link: SharedView) => void,
  ) {
    for (const type of ['viewchange', 'seeked', 'play', 'pause', 'loadeddata', 'error']) {
      video.addEventListener(type, () => (this.#timer ??= setTimeout(() => this.write(), WRITE_DELAY_MS)));
    }
    addEventListener('hashchange', ({ newURL }) => follow(readLink(new URL(newURL).hash)));
  }

  /** Brings the address up to date, and returns it. */
  write(): string {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const shown = this.current();
    if (shown) history.replaceState(null, '', `#${writeLink(shown)}`);
    return location.href;
  }
}
