import type { MvVideo } from '../entries/element.js';
import { readLink, writeLink } from './share-link.js';
import type { SharedView } from './share-link.js';

/** Browsers refuse more than a few changes of the address a second. */
export const WRITE_DELAY_MS = 350;

interface Page {
  /** What the player shows now; `undefined` while the address should stay as it is. */
  current(): SharedView | undefined;
  /** The user has gone to another address. */
  follow(link: SharedView): void;
}

/** Keeps the page's address and the player in step. */
export class Address {
  readonly #page: Page;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(video: MvVideo, page: Page) {
    this.#page = page;
    const writeSoon = (): void => void (this.#timer ??= setTimeout(() => this.write(), WRITE_DELAY_MS));
    for (const type of ['viewchange', 'seeked', 'play', 'pause', 'loadeddata', 'error']) {
      video.addEventListener(type, writeSoon);
    }
    video.shadowRoot?.addEventListener('bookmarkchange', writeSoon);
    new MutationObserver(writeSoon).observe(video, { attributeFilter: ['inspect'] });
    addEventListener('hashchange', ({ newURL }) => page.follow(readLink(new URL(newURL).hash)));
  }

  /** Brings the address up to date, and returns it. */
  write(): string {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const shown = this.#page.current();
    if (shown) history.replaceState(null, '', `#${writeLink(shown)}`);
    return location.href;
  }
}
