// A player makes its `MediaSource` before anyone knows which element will get it. So it stays the browser's own object,
// and is taken over only when its URL reaches an `<mv-video>`.

import { FIND_FEEDER } from '../player/feeder.js';
import type { FeederFinder } from '../player/feeder.js';
import { queueTask } from '../base/tasks.js';
import { isTakenOver } from './attached-source.js';
import { SourceFeeder } from './source-feeder.js';
import { passForNative } from './source-buffer.js';
import { announceOurCodecs } from './support.js';

/** Does nothing where there is no DOM or no Media Source, or where another copy has done it. */
export function install(): void {
  const scope = globalThis as FeederFinder & Partial<Record<'MediaSource' | 'ManagedMediaSource', typeof MediaSource>>;
  const classes = [scope.MediaSource, scope.ManagedMediaSource].flatMap((each) => each ?? []);
  if (typeof document === 'undefined' || classes.length === 0 || scope[FIND_FEEDER]) return;
  const sources = new PageSources(classes);
  announceOurCodecs(classes, () => sources.isOnlyNativeVideoStarting());
  passForNative();
  scope[FIND_FEEDER] = (source) => {
    const native = typeof source === 'string' ? sources.at(source) : source;
    return sources.isOne(native) ? (host) => new SourceFeeder(native, host) : undefined;
  };
}

/** The page's `MediaSource` objects, learned by watching what players do with them. */
class PageSources {
  readonly #classes: (typeof MediaSource)[];
  /** Weak, since a page may never revoke a URL, and ours must not outlive the browser's. */
  readonly #byUrl = new Map<string, WeakRef<MediaSource>>();
  #known: WeakRef<MediaSource>[] = [];
  /** One that has been listened to in this task, and whose URL we have not seen made. */
  #unnamed: MediaSource | undefined;

  constructor(classes: (typeof MediaSource)[]) {
    this.#classes = classes;
    const { createObjectURL, revokeObjectURL } = URL;
    URL.createObjectURL = (object) => {
      const url = createObjectURL.call(URL, object);
      if (this.isOne(object)) this.#byUrl.set(url, this.#note(object));
      this.#unnamed = undefined;
      return url;
    };
    URL.revokeObjectURL = (url) => {
      revokeObjectURL.call(URL, url);
      this.#byUrl.delete(String(url));
    };
    for (const { prototype } of classes) this.#watchListeners(prototype);
  }

  isOne(value: unknown): value is MediaSource {
    return this.#classes.some((each) => value instanceof each);
  }

  at(address: string): MediaSource | undefined {
    const [url] = address.split('#');
    if (url.startsWith('blob:') && !this.#byUrl.has(url) && this.#unnamed?.readyState === 'closed') {
      this.#byUrl.set(url, new WeakRef(this.#unnamed));
      this.#unnamed = undefined;
    }
    return this.#byUrl.get(url)?.deref();
  }

  /** A player asks about codecs between opening its source and adding buffers to it, which tells whose question it is. */
  isOnlyNativeVideoStarting(): boolean {
    const sources = this.#known.flatMap((source) => source.deref() ?? []);
    const starting = sources.filter(
      ({ readyState, sourceBuffers }) => readyState === 'open' && sourceBuffers.length === 0,
    );
    if (starting.some(isTakenOver)) return false;
    // A manifest may arrive before the browser has opened the source.
    const elements = document.querySelectorAll<HTMLVideoElement | HTMLSourceElement>('video[src], video > source');
    return (
      starting.length > 0 || [...elements].some(({ src }) => this.#byUrl.get(src)?.deref()?.readyState === 'closed')
    );
  }

  #note(source: MediaSource): WeakRef<MediaSource> {
    const reference = new WeakRef(source);
    this.#known = [...this.#known.filter((each) => (each.deref() ?? source) !== source), reference];
    return reference;
  }

  /**
   * Shaka keeps the `createObjectURL` that it finds when its script loads, which may be before ours. But a player
   * listens for `sourceopen` just before it sets the URL, and that gives its source away.
   */
  #watchListeners(prototype: MediaSource): void {
    const { addEventListener } = prototype;
    const noteUnnamed = (source: MediaSource): void => {
      if (this.#known.some((each) => each.deref() === source)) return;
      this.#note((this.#unnamed = source));
      queueTask(() => (this.#unnamed = undefined));
    };
    function value(this: MediaSource, ...listening: Parameters<typeof addEventListener>): void {
      addEventListener.apply(this, listening);
      if (listening[0] === 'sourceopen') noteUnnamed(this);
    }
    Object.defineProperty(prototype, 'addEventListener', { value, writable: true, configurable: true });
  }
}
