// Chooses the variant that is played, and another when that one fails.

import { MvVideoError } from '../../base/errors.js';
import type { VideoSample } from '../../codecs/samples.js';
import { noVideoTrack } from '../errors.js';
import type { ReaderContext } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { atMost } from '../../base/waiting.js';
import { variantsAskedFor } from './choice.js';
import type { Lead } from './clock.js';
import type { Variant } from './model.js';
import { codecRank, hasOwnCodec, rankVariants } from './ranking.js';
import { Rendition } from './rendition.js';

/** Variants that do not state their codec and size are looked into: this many, for this long. */
const MAX_INSPECTED = 16;
const INSPECTION_MILLISECONDS = 5000;
/** How many variants are tried in place of one that fails. */
const MAX_TRIED = 32;
/** Each takes all our patience, and the fault is then more likely the connection's. */
const MAX_NETWORK_FAILURES = 2;
/** Variants of a live stream whose times are further apart have clocks of their own. */
const MAX_LIVE_OFFSET = 120_000_000;

export interface OpenVariant {
  variant: Variant;
  rendition: Rendition;
}

/** Such failures may be one variant's alone. */
export function isFailure(error: unknown): error is MvVideoError {
  return error instanceof MvVideoError && error.code !== 'load-failed';
}

export class Variants {
  #current: OpenVariant;
  #switching: Promise<unknown> = Promise.resolve();

  private constructor(
    /** In the playlist's order. */
    readonly listed: Variant[],
    /** Those that may be played. */
    private readonly ranked: Variant[],
    first: OpenVariant,
    private readonly context: ReaderContext,
  ) {
    this.#current = first;
  }

  static async open(variants: Variant[], context: ReaderContext): Promise<Variants> {
    const listed = variants.length > 1 ? await inspected(variants, context) : variants;
    const ranked = rankVariants(context.variant === undefined ? listed : variantsAskedFor(listed, context.variant));
    const failures: MvVideoError[] = [];
    const first = await firstThatOpens(ranked, failures, async (variant) => {
      const playlist = await variant.load(context);
      if (playlist.segments.length === 0) throw noVideoTrack('The playlist has no segments');
      return new Rendition(playlist, 'video', context);
    });
    if (!first) throw failures[0] ?? noVideoTrack('The playlist has no video');
    if (failures.length > 0) context.warn(fallbackWarning(failures[0]));
    return new Variants(listed, ranked, first, context);
  }

  get current(): OpenVariant {
    return this.#current;
  }

  /** Another variant, which has the segment for a time. It is played from then on. */
  replace(failed: Rendition, time: number, cause: MvVideoError): Promise<Rendition | undefined> {
    // Pictures and sound meet the same failure, and must come to the same variant.
    const switching = this.#switching.then(async () => {
      if (this.#current.rendition !== failed) return this.#current.rendition;
      const { variant: old } = this.#current;
      const fits = (other: Variant): boolean => hasOwnCodec(other) || codecRank(other) === codecRank(old);
      const others = this.ranked.filter((other) => other !== old && fits(other));
      const found = await firstThatOpens(others, [], (other) => this.#openAt(other, failed, time));
      if (!found) return undefined;
      this.#current = found;
      this.context.warn(fallbackWarning(cause));
      return found.rendition;
    });
    this.#switching = switching.catch(() => {});
    return switching;
  }

  async #openAt(variant: Variant, failed: Rendition, time: number): Promise<Rendition> {
    const playlist = await variant.load(this.context, failed.playlist.live !== undefined);
    const { live, segments } = playlist;
    // A live playlist that is loaded later begins later, but its media has the same clock.
    const lead: Lead = async (_, index) =>
      index === 0 && failed.placement ? { ...failed.placement, start: time, tolerance: MAX_LIVE_OFFSET } : undefined;
    const rendition = new Rendition(playlist, 'video', this.context, live && lead);
    if (segments.length === 0) throw noVideoTrack('The playlist has no segments');
    await rendition.check(live ? segments.length - 1 : rendition.clock.indexAt(time));
    return rendition;
  }
}

async function firstThatOpens(
  variants: Variant[],
  failures: MvVideoError[],
  open: (variant: Variant) => Promise<Rendition>,
): Promise<OpenVariant | undefined> {
  let slowFailures = 0;
  for (const variant of variants.slice(0, MAX_TRIED)) {
    const began = performance.now();
    try {
      return { variant, rendition: await open(variant) };
    } catch (error) {
      if (!isFailure(error)) throw error;
      failures.push(error);
      const isSlow = error.code === 'network' && performance.now() - began > INSPECTION_MILLISECONDS;
      if (isSlow && ++slowFailures >= MAX_NETWORK_FAILURES) break;
    }
  }
  return undefined;
}

/** No picture is lost by it, so it is never told as damage. */
function fallbackWarning(cause: MvVideoError): MvVideoError {
  const code = cause.code === 'network' ? 'network' : 'not-found';
  return new MvVideoError(code, `Another variant is played, since the chosen one failed. ${cause.message}`, { cause });
}

/** With the codec and size that their first pictures have, where the playlist does not say. */
async function inspected(variants: Variant[], context: ReaderContext): Promise<Variant[]> {
  const finished = new AbortController();
  const finish = (): void => finished.abort();
  context.closed.addEventListener('abort', finish);
  const quiet: ReaderContext = { ...context, closed: finished.signal, warn: () => {} };
  const copies = variants.map((variant) => ({ ...variant }));
  const inspect = async (variant: Variant): Promise<void> => {
    const rendition = new Rendition(await variant.load(quiet), 'video', quiet);
    async function* samples(): AsyncGenerator<VideoSample, void> {
      for await (const item of rendition.read(0, quiet, 1)) if (item.kind === 'video') yield item;
    }
    const { codec, width, height } = (await openVideo({ samples }, quiet)).facts;
    Object.assign(variant, { codecs: codec, width, height });
  };
  const vague = copies.filter((variant) => !hasOwnCodec(variant) || !variant.height).slice(0, MAX_INSPECTED);
  await atMost(INSPECTION_MILLISECONDS, Promise.allSettled(vague.map(inspect)));
  context.closed.removeEventListener('abort', finish);
  finish();
  return copies.map((variant) => ({ ...variant }));
}
