import { canPlayType } from '../src/player/can-play-type.js';
import type { SourceList } from '../src/player/resource.js';

/** Goes through an element's `<source>` children, as HTML's resource selection algorithm does. */
export class SourceChildren implements SourceList {
  readonly #parent: Element;
  readonly #seen = new Set<HTMLSourceElement>();
  readonly #rejected: HTMLSourceElement[] = [];
  #current: HTMLSourceElement | undefined;

  constructor(parent: Element) {
    this.#parent = parent;
  }

  next(): string | undefined {
    const unseen = this.#unseen();
    // Where no type is known to play, the content of the first decides, so that an error can name the cause.
    const chosen = unseen.find(isUsable) ?? (this.#seen.size === 0 ? unseen.find(hasAddress) : undefined);
    const passed = chosen ? unseen.slice(0, unseen.indexOf(chosen)) : unseen;
    if (this.#current) this.#rejected.push(this.#current);
    this.#rejected.push(...passed);
    for (const source of chosen ? [...passed, chosen] : passed) this.#seen.add(source);
    this.#current = chosen;
    return chosen?.src;
  }

  takeRejected(): EventTarget[] {
    return this.#rejected.splice(0);
  }

  #unseen(): HTMLSourceElement[] {
    const sources = this.#parent.querySelectorAll<HTMLSourceElement>(':scope > source');
    return [...sources].filter((source) => !this.#seen.has(source));
  }
}

function hasAddress(source: HTMLSourceElement): boolean {
  return Boolean(source.getAttribute('src'));
}

function isUsable(source: HTMLSourceElement): boolean {
  const { type, media } = source;
  // This type says no more than that the server does not know one.
  const isUntyped = !type || type.trim().toLowerCase() === 'application/octet-stream';
  return hasAddress(source) && (isUntyped || canPlayType(type) !== '') && matchMedia(media).matches;
}
