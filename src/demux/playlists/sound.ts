// The sound of a presentation, from the segments of its pictures or from a playlist of its own.

import { isDamage, MvVideoError } from '../../base/errors.js';
import type { AudioCoding, AudioSample } from '../container.js';
import { UNEDITED } from '../streams.js';
import type { AudioStream, ReaderContext } from '../streams.js';
import type { Lead } from './clock.js';
import { endOf } from './model.js';
import type { Variant } from './model.js';
import { MAX_MISSING, readerOf, searchBack, seconds } from './reading.js';
import type { Read, Start } from './reading.js';
import { Rendition } from './rendition.js';
import { isFailure } from './variants.js';
import type { Variants } from './variants.js';

/** Sound is looked for in the segments of this first stretch of time, and in this many samples. */
const SOUND_SEARCH = { time: 1_900_000, samples: 2048 };

/** If it cannot be read, the video plays without it. */
export async function openSound(
  variants: Variants,
  loadOwn: Variant['load'] | undefined,
  context: ReaderContext,
): Promise<AudioStream | null> {
  const { rendition: video } = variants.current;
  try {
    const playlist = await loadOwn?.(context, video.playlist.live !== undefined);
    const lead: Lead = (...asked) => variants.current.rendition.clock.leadSound(...asked);
    const own = playlist && new Rendition(playlist, 'audio', context, lead);
    const coding = await firstCoding(own ?? video, own !== undefined, context);
    if (!coding) return null;
    const renditionNow = (): Rendition => own ?? variants.current.rendition;
    const read = readerOf(own ? undefined : variants);
    const packets = (from: number): AsyncGenerator<AudioSample, void> =>
      soundFrom(renditionNow(), from, { read, isMuxed: !own }, context);
    return { ...coding, edits: (own ?? video).playlist.edits ?? UNEDITED, packets };
  } catch (error) {
    if (!isFailure(error)) throw error;
    // The pictures meet a failure of their own playlist too.
    if (loadOwn) context.warn(soundWarning('The video plays without sound', error));
    return null;
  }
}

function soundWarning(effect: string, cause: MvVideoError): MvVideoError {
  return new MvVideoError(isDamage(cause) ? 'unsupported-codec' : cause.code, `${effect}. ${cause.message}`, { cause });
}

async function firstCoding(
  rendition: Rendition,
  isAlone: boolean,
  context: ReaderContext,
): Promise<AudioCoding | undefined> {
  const { segments } = rendition.playlist;
  const listed = segments.findIndex(({ isGap }) => !isGap);
  let failure: MvVideoError | undefined;
  let count = 0;
  for (let from = Math.max(0, listed), tries = 0; from < segments.length && tries <= MAX_MISSING; tries++) {
    const end = Math.max(from, rendition.clock.indexAt(segments[from].start + SOUND_SEARCH.time)) + 1;
    const heard = { ...context, warn: isAlone ? context.warn : () => {} };
    for await (const item of rendition.read(from, heard, Math.min(end, segments.length))) {
      if (item.kind === 'audio') return item.coding;
      if (item.kind === 'loss') failure ??= item.cause;
      else if (++count > SOUND_SEARCH.samples) break;
    }
    if (count > 0) return undefined;
    from = end;
  }
  if (failure) throw failure;
  return undefined;
}

interface Sound {
  read: Read;
  /** Whether it is in the segments of the pictures, which then tell of what is lost. */
  isMuxed: boolean;
}

async function* soundFrom(
  rendition: Rendition,
  from: number,
  { read, isMuxed }: Sound,
  context: ReaderContext,
): AsyncGenerator<AudioSample, void> {
  const quiet = { ...context, warn: () => {} };
  const beginsInTime = async (start: Start): Promise<Start | undefined> => {
    if (start.index === 0) return start;
    for await (const item of read(start, quiet)) {
      if (item.kind === 'loss') return undefined;
      if (item.kind === 'audio') return item.timestamp <= from ? start : undefined;
      // This part has no sound.
      if (item.kind === 'video' && item.timestamp > from + SOUND_SEARCH.time) return start;
    }
    return start;
  };
  let end = from;
  try {
    const start = (await searchBack(rendition, from, beginsInTime)) ?? { rendition, index: 0 };
    for await (const item of read(start, isMuxed ? quiet : context)) {
      if (item.kind === 'loss' && item.cause && !isMuxed) {
        context.warn(
          soundWarning(
            `The sound from ${seconds(item.segment.start)} to ${seconds(endOf(item.segment))} is skipped`,
            item.cause,
          ),
        );
      }
      if (item.kind !== 'audio') continue;
      // The sound of a run may outlast its pictures, and so overlap the next.
      if (item.timestamp + item.duration / (end === from ? 1 : 2) <= end) continue;
      end = item.timestamp + item.duration;
      yield item;
    }
  } catch (error) {
    if (!isFailure(error)) throw error;
    if (!isMuxed) context.warn(soundWarning('The video goes on without sound', error));
  }
}
