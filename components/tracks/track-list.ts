import { queueTask } from '../../src/base/tasks.js';

type Handler<Fired> = ((event: Fired) => unknown) | null;

/** A list of text or audio tracks, as `<video>` has them. Browsers do not let a page make one of theirs. */
export class TrackList<Track extends { readonly id: string }> extends EventTarget {
  readonly [index: number]: Track;
  onchange: Handler<Event> = null;
  onaddtrack: Handler<Event & { track: Track }> = null;
  onremovetrack: Handler<Event & { track: Track }> = null;
  readonly #catchUp: (() => void) | undefined;
  #tracks: Track[] = [];

  /**
   * `catchUp` is called before the length is read, which is how a script begins to look.
   * @internal
   */
  constructor(catchUp?: () => void) {
    super();
    this.#catchUp = catchUp;
    for (const type of ['change', 'addtrack', 'removetrack'] as const) {
      this.addEventListener(type, (event) => this[`on${type}`]?.(event as Event & { track: Track }));
    }
  }

  /** How many tracks there are. */
  get length(): number {
    this.#catchUp?.();
    return this.#tracks.length;
  }

  /** The first track with that `id`. */
  getTrackById(id: string): Track | null {
    return this.#tracks.find((track) => track.id === id) ?? null;
  }

  /** The tracks in order. */
  [Symbol.iterator](): ArrayIterator<Track> {
    return this.#tracks.values();
  }

  /** @internal */
  replace(tracks: Track[]): void {
    const old = this.#tracks;
    this.#tracks = tracks;
    for (const at of old.keys()) Reflect.deleteProperty(this, at);
    Object.assign(this, tracks);
    for (const track of old) if (!tracks.includes(track)) this.fire('removetrack', track);
    for (const track of tracks) if (!old.includes(track)) this.fire('addtrack', track);
  }

  /** @internal */
  fire(type: string, track?: Track): void {
    queueTask(() => this.dispatchEvent(Object.assign(new Event(type), track && { track })));
  }
}
