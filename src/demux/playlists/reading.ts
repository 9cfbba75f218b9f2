// Reads on past missing segments, and in another variant where that has what the chosen one lacks.

import { MvVideoError } from '../../base/errors.js';
import type { Sample } from '../container.js';
import type { ReaderContext } from '../streams.js';
import { endOf } from './model.js';
import type { Playlist } from './model.js';
import type { Loss, Rendition } from './rendition.js';
import { isFailure } from './variants.js';
import type { Variants } from './variants.js';

/** More missing segments in a row are an error. */
export const MAX_MISSING = 5;
/** Of a stated duration. */
const ROUNDING = 100_000;

/** Where a reading began. */
export interface Start {
  rendition: Rendition;
  index: number;
}

/** Reading goes on elsewhere. */
interface Switch {
  kind: 'switch';
  start: Start;
}

export type Read = (start: Start, context: ReaderContext) => AsyncGenerator<Sample | Loss | Switch, void>;

export function readerOf(variants?: Variants): Read {
  return async function* (start, context) {
    let { rendition, index } = start;
    let end = rendition.playlist.segments[index].start;
    /** Variants that fail in turn at one place must not be tried for ever. */
    let [switches, switchedAt] = [0, -Infinity];
    const replace = async (cause: MvVideoError, time: number): Promise<Rendition | undefined> => {
      [switches, switchedAt] = time > switchedAt ? [1, time] : [switches + 1, switchedAt];
      return switches > MAX_MISSING ? undefined : variants?.replace(rendition, time, cause);
    };
    for (;;) {
      let other: Rendition | undefined;
      let time = end;
      let failure: MvVideoError | undefined;
      try {
        let missing = 0;
        for await (const item of rendition.read(index, context)) {
          if (item.kind !== 'loss') [missing, end] = [0, Math.max(end, item.timestamp + item.duration)];
          else if (item.cause && isComplete(rendition.playlist, end)) return;
          else if (item.cause) {
            time = rendition.playlist.live ? end : item.segment.start + item.segment.duration / 2;
            if ((other = await replace(item.cause, time))) break;
            if (++missing > MAX_MISSING) failure = tooManyMissing(item.cause);
            if (failure) break;
          }
          yield item;
        }
      } catch (error) {
        if (!isFailure(error) || !(other = await replace(error, (time = end + 1000)))) throw error;
      }
      if (failure) throw failure;
      if (!other) return;
      rendition = other;
      index = other.playlist.live ? 0 : other.clock.indexAt(time);
      yield { kind: 'switch', start: { rendition, index } };
    }
  };
}

/** A manifest that states only the usual duration of its segments implies more than there are, if they are longer. */
function isComplete({ segments }: Playlist, end: number): boolean {
  const last = segments[segments.length - 1];
  return (
    last.run.offset !== undefined && end > last.start && end >= endOf(last) - Math.min(last.duration / 2, ROUNDING)
  );
}

function tooManyMissing(cause: MvVideoError): MvVideoError {
  const message = `More than ${MAX_MISSING} segments in a row cannot be read. ${cause.message}`;
  return new MvVideoError(cause.code, message, { cause });
}

/** Tries ever earlier segments, since stated durations may be inexact and key pictures far apart. */
export async function searchBack<Found>(
  rendition: Rendition,
  time: number,
  search: (start: Start) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  for (let index = rendition.clock.indexAt(time), step = 1; ; index = Math.max(0, index - step), step *= 2) {
    const found = await search({ rendition, index });
    if (found || index === 0) return found;
  }
}

export const seconds = (time: number): string => `${Number((Math.max(0, time) / 1e6).toFixed(2))} s`;
