import { loadCode } from '../base/errors.js';
import { named } from './errors.js';
import { openStreams } from './formats.js';
import { Network } from './sources/http-patience.js';
import { openSource } from './sources/open-source.js';
import { openStoredMedia } from './stored-media.js';
import type { ReaderContext, Streams } from './streams.js';
import type { Media, MediaInput, OpenOptions } from './types.js';
import { MvVideoError } from '../base/errors.js';
import { abortable, abortError } from '../base/waiting.js';

const MAX_REMEMBERED_WARNINGS = 1000;

export interface OpenedMedia extends Media, Pick<Streams, 'isCutCleanly'> {}

/** Opens a video in any supported format, which is recognised by its content. The caller closes the result. */
export function openMedia(input: MediaInput, options: OpenOptions = {}): Promise<Media> {
  return open(input, options, true);
}

/** Like `openMedia`, but reads nothing that only seeking, sound or the duration need. */
export function openForDecoding(input: MediaInput, options: OpenOptions): Promise<OpenedMedia> {
  return open(input, options, false);
}

async function open(input: MediaInput, options: OpenOptions, isForPlayback: boolean): Promise<OpenedMedia> {
  const { frameRate, credentials, variant, audioTrack, signal } = options;
  if (frameRate !== undefined && !(frameRate > 0 && frameRate <= 1e6)) {
    throw new RangeError(`frameRate must be a positive number, not ${frameRate}.`);
  }
  if (signal?.aborted) throw abortError();
  const closing = new AbortController();
  const close = (): void => {
    signal?.removeEventListener('abort', close);
    closing.abort();
  };
  signal?.addEventListener('abort', close);
  let isOpen = false;
  const warned = new Set<string>();
  const context: ReaderContext = {
    closed: closing.signal,
    frameRate,
    credentials,
    variant,
    audioTrack,
    network: new Network((isStalled) => {
      if (!closing.signal.aborted) options.stalled?.(isStalled);
    }),
    isForPlayback,
    warn: (warning) => {
      // A part of the file may be read many times.
      if (warned.has(warning.message)) return;
      if (warned.size < MAX_REMEMBERED_WARNINGS) warned.add(warning.message);
      options.warning?.(warning);
    },
    progress: () => {
      if (isOpen && !closing.signal.aborted) options.progress?.();
    },
  };
  try {
    const media = await abortable(openSourceAsMedia(input, context), closing.signal);
    isOpen = true;
    return { ...media, close };
  } catch (error) {
    close();
    throw error;
  }
}

async function openSourceAsMedia(input: MediaInput, context: ReaderContext): Promise<Omit<OpenedMedia, 'close'>> {
  const source = await openSource(input, context, context.closed);
  if (context.closed.aborted) source.close();
  else context.closed.addEventListener('abort', () => source.close());
  try {
    const streams = await openStreams(source, context);
    if (!streams.renditions && [context.variant, context.audioTrack].some((wish = 0) => String(wish) !== '0')) {
      throw new MvVideoError('not-found', 'Only HLS and DASH have variants and audio tracks to choose from.');
    }
    const live = streams.liveDelay === undefined ? undefined : await loadCode(import('./live-media.js'), 'live video');
    const media = await (live?.openLiveMedia ?? openStoredMedia)(streams, context);
    return { ...media, ...streams.renditions, isCutCleanly: streams.isCutCleanly };
  } catch (error) {
    throw named(error);
  }
}
