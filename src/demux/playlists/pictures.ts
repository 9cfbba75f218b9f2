// The pictures of a presentation, as one track.

import { MvVideoError } from '../../base/errors.js';
import { codecNamed } from '../../codecs/registry.js';
import type { SampleTrack } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { noVideoTrack } from '../errors.js';
import type { ReaderContext } from '../streams.js';
import { shortName } from './addresses.js';
import { endOf } from './model.js';
import { readerOf, searchBack, seconds } from './reading.js';
import type { Read, Start } from './reading.js';
import type { Loss } from './rendition.js';
import type { Variants } from './variants.js';

interface Picture extends VideoSample {
  /** Reading from here comes to this picture. */
  start: Start;
}

/** A reader cannot tell where it has not met the parameter sets, which some streams have only in their first segment. */
async function isKey({ type, data, coding }: VideoSample): Promise<boolean> {
  const codec = codecNamed(coding.codec);
  if (type === 'key' || coding.record || !codec.nal) return type === 'key';
  return (await codec.track()).keyTest(coding)(data);
}

/** The pictures that have been given, and what has been lost since. */
class Interruption {
  /** Set while a key picture is awaited. */
  losses: Loss[] | undefined;
  #newest = -Infinity;
  #end = 0;
  #duration = 0;
  /** The key picture with which decoding resumed, while its leading pictures may follow. */
  #resumedAt = -Infinity;

  constructor(private readonly context: ReaderContext) {}

  /** Whether the picture can be decoded after what came before it. */
  admits({ type, timestamp, duration }: VideoSample): boolean {
    if (this.losses) {
      if (type !== 'key' || timestamp <= this.#newest + this.#duration / 2) return false;
      this.report(timestamp);
      this.#resumedAt = timestamp;
    } else if (type === 'key') this.#resumedAt = -Infinity;
    if (timestamp < this.#resumedAt) return false;
    this.#duration = duration || this.#duration;
    this.#newest = Math.max(this.#newest, timestamp);
    this.#end = this.#newest + this.#duration;
    return true;
  }

  /** `until` is where pictures go on, if they do. */
  report(until?: number): void {
    const { losses } = this;
    this.losses = undefined;
    if (!losses) return;
    const hasBegun = this.#newest > -Infinity;
    const fault = losses.find(({ cause }) => cause) ?? losses.at(0);
    if (until === undefined && !hasBegun && fault?.cause) throw fault.cause;
    if (!fault && (!hasBegun || (until ?? Infinity) - this.#end <= this.#duration / 2)) return;
    const span =
      until === undefined ? `from ${seconds(this.#end)} on` : `from ${seconds(this.#end)} to ${seconds(until)}`;
    const loss = `the pictures ${hasBegun || until === undefined ? span : `of the first ${seconds(until)}`} are skipped`;
    if (!fault) return this.context.warn(new MvVideoError('damaged-stream', `With the change of variant, ${loss}.`));
    const which = `The segment ${shortName(fault.segment)}${losses.length > 1 ? ` and ${losses.length - 1} more` : ''}`;
    const [code, state] = fault.cause
      ? (['damaged-stream', fault.cause.code === 'not-found' ? 'missing' : 'unreadable'] as const)
      : (['skipped-pictures', 'marked as a gap'] as const);
    const message = `${which} ${losses.length > 1 ? 'are' : 'is'} ${state}, so ${loss}. ${fault.cause?.message ?? ''}`;
    this.context.warn(new MvVideoError(code, message.trimEnd(), { cause: fault.cause }));
  }
}

export class Pictures {
  readonly #read: Read;

  constructor(
    private readonly variants: Variants,
    private readonly context: ReaderContext,
  ) {
    this.#read = readerOf(variants);
  }

  async track(): Promise<SampleTrack<Picture>> {
    const { segments, edits, live } = this.variants.current.rendition.playlist;
    if (live) {
      const key = live.joinTime > 0 ? await this.#keyUpTo(live.joinTime) : undefined;
      return { samples: () => this.#samples(key) };
    }
    return {
      edits,
      samples: (first) => this.#samples(first),
      keyUpTo: (time) => this.#keyUpTo(time),
      findEnd: async () => endOf(segments.at(-1)) || undefined,
    };
  }

  async *#samples(first: Picture | undefined): AsyncGenerator<Picture, void> {
    let start = first?.start ?? { rendition: this.variants.current.rendition, index: 0 };
    let awaited = first;
    let hasPictures = false;
    // A reading that begins in the middle may begin with what looks like damage.
    const warn: ReaderContext['warn'] = (warning) => void ((awaited && start.index > 0) || this.context.warn(warning));
    const interruption = new Interruption(this.context);
    for await (const item of this.#read(start, { ...this.context, warn })) {
      if (item.kind === 'switch') ({ start } = item);
      if (item.kind === 'video' && awaited) {
        const isPast = item.type === 'key' && item.timestamp > awaited.timestamp;
        if (item.timestamp === awaited.timestamp || isPast) awaited = undefined;
      }
      if (awaited || item.kind === 'audio') continue;
      if (item.kind !== 'video') interruption.losses ??= [];
      if (item.kind === 'loss') interruption.losses?.push(item);
      if (item.kind !== 'video') continue;
      hasPictures = true;
      const isAwaited = interruption.losses !== undefined;
      const picture: Picture =
        isAwaited && (await isKey(item)) ? { ...item, start, type: 'key', isRestart: true } : { ...item, start };
      if (interruption.admits(picture)) yield picture;
    }
    interruption.report();
    if (!hasPictures && !first) throw noVideoTrack('The playlist has no video');
  }

  #keyUpTo(time: number): Promise<Picture | undefined> {
    const quiet = { ...this.context, warn: () => {} };
    return searchBack(this.variants.current.rendition, time, async (from) => {
      let start = from;
      let key: Picture | undefined;
      for await (const item of this.#read(start, quiet)) {
        if (item.kind === 'switch') ({ start } = item);
        const isNoStart =
          item.kind === 'loss' && from.index > 0 && item.segment === start.rendition.playlist.segments[from.index];
        if (isNoStart || (item.kind === 'loss' && endOf(item.segment) > time)) break;
        if (item.kind !== 'video') continue;
        if (item.timestamp > time) break;
        if (await isKey(item)) key = { ...item, start };
      }
      return key;
    });
  }
}
