import { abortable, abortError, isAbort, sleep } from '../base/waiting.js';
import { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { explainerOf } from '../codecs/registry.js';
import { isNotRecorded } from './footage.js';
import type { Moment } from './footage.js';
import type { ParsedPicture, TracedPicture } from './parser-session.js';
import { Parser } from './parser.js';
import { PictureQueue } from './picture-queue.js';
import type { Moments, VideoAccess, WatchedElement } from './video-access.js';
import { drmError } from './video-source.js';

/** What the element has loaded once. */
export interface Load {
  readonly queue: PictureQueue;
  /** Ends when the element is emptied or proves to be protected. */
  readonly lifetime: AbortController;
  parser?: Promise<Parser>;
  /** Why nothing of it can be parsed. */
  failure?: unknown;
}

/** A page's own `<video>`, with a parser beside it. Nothing is parsed until it is asked for. */
export class WatchedVideo {
  readonly element: WatchedElement;
  readonly access: VideoAccess;
  readonly moments: Moments;
  load = this.#newLoad();
  readonly #changed: () => void;
  #isFollowing = false;
  #traced: { moment: Moment; picture: Promise<TracedPicture> } | undefined;

  /** `changed` hears whenever the picture, its blocks or the problem may have changed. All ends with `signal`. */
  constructor(element: WatchedElement, access: VideoAccess, changed: () => void, signal: AbortSignal) {
    this.element = element;
    this.access = access;
    this.#changed = changed;
    const renew = (): void => {
      this.load.lifetime.abort(abortError('The video has got another source.'));
      this.load = this.#newLoad();
      this.#traced = undefined;
    };
    element.addEventListener('emptied', renew, { signal });
    for (const type of ['encrypted', 'waitingforkey']) {
      element.addEventListener(type, () => this.#fail(this.load, drmError()), { signal });
    }
    element.addEventListener(
      'seeking',
      () =>
        void this.load.parser?.then(
          (it) => it.stopAhead(),
          () => {},
        ),
      { signal },
    );
    signal.addEventListener('abort', () => this.load.lifetime.abort(signal.reason));
    this.moments = access.follow(() => this.#update(), signal);
  }

  /** Whether to parse ahead, so that `picture` keeps up with playing. */
  set isFollowing(isOn: boolean) {
    if (isOn === this.#isFollowing) return;
    this.#isFollowing = isOn;
    this.#update();
  }

  /** The blocks of the picture that shows now, if they are at hand. */
  get picture(): ParsedPicture | undefined {
    return this.element.seeking ? undefined : this.load.queue.shown;
  }

  /** Why there are none, if that is not for being behind. */
  get problem(): unknown {
    return this.load.failure ?? this.load.queue.problem ?? this.moments.problem;
  }

  /** Waits for the picture that the element has come to. */
  parse(): Promise<ParsedPicture> {
    return this.#ofShown((moment) => this.#ask(moment, (parser, it) => parser.parse(it)));
  }

  /** Like `parse`, with the samples and the trace. */
  trace(): Promise<TracedPicture> {
    return this.#ofShown((moment) => {
      if (this.#traced?.moment === moment) return this.#traced.picture;
      const picture = this.#ask(moment, (parser, it) => parser.trace(it));
      const traced = (this.#traced = { moment, picture });
      picture.catch(() => traced === this.#traced && (this.#traced = undefined));
      return picture;
    });
  }

  async explain(x: number, y: number): Promise<Explanation | undefined> {
    if (!Number.isFinite(x) || !Number.isFinite(y)) throw new TypeError('explain takes two numbers, x and y.');
    const { blocks, info, trace } = await this.trace();
    const explainer = await explainerOf(blocks.layout);
    return explainer.read(new BlockData(blocks), { format: info.format, ...trace })(Math.floor(x), Math.floor(y));
  }

  /** Call once the element has its metadata. */
  parser(): Promise<Parser> {
    const { load } = this;
    const { signal } = load.lifetime;
    const open = async (): Promise<Parser> => {
      const source = await this.access.source();
      signal.throwIfAborted();
      const parser = new Parser(source, (lost) => load.queue.refresh(lost));
      signal.addEventListener('abort', () => parser.close());
      await parser.opened;
      return parser;
    };
    return (load.parser ??= open().catch((error: unknown) => {
      if (!isAbort(error)) this.#fail(load, error);
      throw error;
    }));
  }

  #newLoad(): Load {
    const queue = new PictureQueue({
      parse: (moment, count) => this.#ask(moment, (parser, it) => parser.parseAhead(it, count)),
      changed: () => this.#changed(),
    });
    const lifetime = new AbortController();
    lifetime.signal.addEventListener('abort', () => queue.follow(undefined, 0));
    return { queue, lifetime };
  }

  #update(): void {
    const { element, load, moments } = this;
    const isWanted = this.#isFollowing && !load.lifetime.signal.aborted;
    if (isWanted) this.#prepare();
    load.queue.follow(
      isWanted && !load.failure ? moments.current : undefined,
      moments.isMoving ? element.playbackRate : 0,
    );
    this.#changed();
  }

  /** What stands in the way is found before the first picture, since a video that lacks its keys never has one. */
  #prepare(): void {
    const { element } = this;
    if (this.access.isEncrypted()) this.#fail(this.load, drmError());
    else if (element.readyState >= element.HAVE_METADATA) this.parser().catch(() => {});
  }

  #fail(load: Load, error: unknown): void {
    load.failure ??= error;
    load.lifetime.abort(error);
    this.#changed();
  }

  /** A still picture that was replaced while it was being read is not the one that is meant. */
  async #ofShown<Result>(read: (moment: Moment) => Promise<Result>): Promise<Result> {
    // The caller may just have set another source, whose `emptied` is still to come.
    if (this.element.readyState === this.element.HAVE_NOTHING) await sleep(0);
    const { load } = this;
    const { signal } = load.lifetime;
    if (!signal.aborted) this.#prepare();
    try {
      for (;;) {
        const moment = await abortable(this.moments.settle(), signal);
        const result = await abortable(read(moment), signal);
        if (!this.element.paused || (moment === this.moments.current && !this.element.seeking)) return result;
      }
    } catch (error) {
      // What is wrong with the source as a whole says more, and may take longer to find.
      await load.parser?.catch(() => {});
      throw signal.aborted ? signal.reason : error;
    }
  }

  /** Where the parser is in doubt about a still picture, its samples decide. */
  async #ask<Result>(moment: Moment, call: (parser: Parser, moment: Moment) => Promise<Result>): Promise<Result> {
    const parser = await this.parser();
    try {
      return await call(parser, moment);
    } catch (error) {
      const isInDoubt = isNotRecorded(error) && 'recording' in parser.source;
      const isStill = moment === this.moments.current && !this.moments.isMoving;
      const luma = isInDoubt && isStill ? await this.moments.luma().catch(() => undefined) : undefined;
      if (!luma) throw error;
      return call(parser, { ...moment, luma });
    }
  }
}
