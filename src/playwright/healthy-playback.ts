// The matcher for healthy playback. The page only takes samples, and they are judged here.

import { whenDefined } from './calls.js';
import type { VideoLocator } from './calls.js';

/** How long to watch, and what to put up with. Times are milliseconds. */
export interface PlaybackLimits {
  /** How long to watch from the first picture that plays, unless the video ends sooner. The default is 3000. */
  duration?: number;
  /** How long to wait for that picture. The default is 10000. */
  timeout?: number;
  /** The longest that the video may stand still, as when it waits for data. The default is 250. */
  maxStall?: number;
  /** The longest that one picture may stay while the video's clock runs on. The default is 500. */
  maxFreeze?: number;
  /** The share of the pictures that may be dropped, from 0 to 1. The default is 0.05. */
  maxDropped?: number;
}

/** @internal */
export interface Sample {
  /** In milliseconds of watching. */
  at: number;
  /** The element's `currentTime`. */
  time: number;
  /** How many pictures have been shown and dropped so far. */
  shown: number;
  dropped: number;
  state: 'playing' | 'waiting' | 'paused' | 'ended';
}

/** @internal */
export interface Watch {
  /** None if it never played. */
  samples: Sample[];
  last: Sample;
  error?: string | undefined;
}

/** @internal */
export const DEFAULT_LIMITS = { duration: 3000, timeout: 10_000, maxStall: 250, maxFreeze: 500, maxDropped: 0.05 };
const MAX_LISTED = 10;

const NEVER_PLAYED: Record<Sample['state'], string> = {
  paused: 'it is paused. Start it first',
  ended: 'it has ended',
  waiting: 'it waits for data',
  playing: 'it shows no pictures',
};

const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;
const when = ({ time, at }: Sample): string =>
  `at ${seconds(1000 * time)} of the video (${seconds(at)} into the check)`;

/** Watches the video play, and fails on stalls, frozen pictures and dropped pictures. */
export async function toHaveHealthyPlayback(
  video: VideoLocator,
  given: PlaybackLimits = {},
): Promise<{ pass: boolean; message(): string }> {
  const limits = limitsOf(given);
  await whenDefined(video);
  const watch = await video.evaluate(watchInPage, limits);
  const faults = faultsOf(watch, limits);
  const listed = faults.length > MAX_LISTED ? [...faults.slice(0, MAX_LISTED), 'And more.'] : faults;
  const message =
    faults.length > 0
      ? ['Playback was not healthy:', ...listed.map((fault) => `  - ${fault}`)].join('\n')
      : `Playback was healthy for ${seconds(watch.last.at)}, but was expected not to be.`;
  return { pass: faults.length === 0, message: () => message };
}

function limitsOf(given: PlaybackLimits): Required<PlaybackLimits> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      throw new TypeError(`The limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}; not ${name}.`);
    const most = name === 'maxDropped' ? 1 : Infinity;
    if (typeof value !== 'number' || !(value >= 0 && value <= most))
      throw new RangeError(`${name} is a number from 0 to ${most}, not ${value}.`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(entries) };
}

/**
 * One sentence for each thing that went wrong.
 * @internal
 */
export function faultsOf({ samples, last, error }: Watch, limits: Required<PlaybackLimits>): string[] {
  const failure = error === undefined ? [] : [`It failed ${when(last)}: ${error}`];
  if (samples.length > 0) return [...failure, ...standstillsIn(samples, limits), ...dropsIn(samples, limits)];
  if (failure.length > 0) return failure;
  return [`It did not play within ${seconds(limits.timeout)}: ${NEVER_PLAYED[last.state]}.`];
}

function standstillsIn(samples: Sample[], { maxStall, maxFreeze }: Required<PlaybackLimits>): string[] {
  const starts = samples.flatMap(({ shown }, at) => (shown === samples[at - 1]?.shown ? [] : [at]));
  // Each goes from one picture's first sample to the next one's.
  const spans = starts.map((start, at) => samples.slice(start, (starts[at + 1] ?? Infinity) + 1));
  const steps = spans.map((span) => {
    const [from, to] = [span[0], span[span.length - 1]];
    return { span, from, to, count: Math.max(1, to.shown - from.shown) };
  });
  const intervals = steps.map(({ from, to, count }) => (to.at - from.at) / count).toSorted((a, b) => a - b);
  const usualInterval = intervals[intervals.length >> 1];
  return steps.flatMap(({ span, from, to, count }) => {
    // A busy page hears late of pictures that the browser has shown in time.
    const length = to.at - from.at - (count - 1) * usualInterval;
    const has = (wanted: Sample['state']): boolean => span.some(({ state }) => state === wanted);
    if (has('paused')) return length > maxStall ? [`It was paused for ${seconds(length)} ${when(from)}.`] : [];
    const isStall = has('waiting') || 1000 * (to.time - from.time) < length / 4;
    const [fault, name, limit] = isStall
      ? ['It stalled', 'maxStall', maxStall]
      : ['The picture froze', 'maxFreeze', maxFreeze];
    return length > limit ? [`${fault} for ${seconds(length)} ${when(from)}. ${name} is ${limit} ms.`] : [];
  });
}

function dropsIn(samples: Sample[], { maxDropped }: Required<PlaybackLimits>): string[] {
  // The counts start again with another source.
  const gains = (name: 'shown' | 'dropped'): number[] =>
    samples.map((sample, at) => Math.max(0, sample[name] - (samples[at - 1] ?? sample)[name]));
  const drops = gains('dropped');
  const [dropped, shown] = [drops, gains('shown')].map((counts) => counts.reduce((sum, count) => sum + count));
  if (dropped <= maxDropped * (dropped + shown)) return [];
  const worst = samples[drops.indexOf(drops.reduce((most, count) => Math.max(most, count)))];
  return [`It dropped ${dropped} of ${dropped + shown} pictures, most ${when(worst)}. maxDropped is ${maxDropped}.`];
}

/** Is sent to the page as text, so it uses nothing of this file. */
function watchInPage(video: HTMLVideoElement, { duration, timeout }: Required<PlaybackLimits>): Promise<Watch> {
  const samples: Sample[] = [];
  let [start, shown, callback] = [performance.now(), 0, 0];
  return new Promise((resolve) => {
    const look = (isNewPicture: boolean): void => {
      const { ended, paused, readyState, currentTime: time, error } = video;
      const state = ended ? 'ended' : paused ? 'paused' : readyState < 3 ? 'waiting' : 'playing';
      const begins = samples.length === 0 && isNewPicture && state === 'playing';
      if (begins) start = performance.now();
      const dropped = video.getVideoPlaybackQuality().droppedVideoFrames;
      const last: Sample = { at: performance.now() - start, time, shown, dropped, state };
      if (begins || samples.length > 0) samples.push(last);
      const isOver = samples.length > 0 ? ended || last.at >= duration : last.at >= timeout;
      if (!isOver && !error) return;
      clearInterval(timer);
      video.cancelVideoFrameCallback(callback);
      resolve({ samples, last, error: error?.message });
    };
    const follow = (): void => {
      callback = video.requestVideoFrameCallback((_, { presentedFrames }) => {
        follow();
        shown = presentedFrames;
        look(true);
      });
    };
    const timer = setInterval(() => look(false), 50);
    follow();
  });
}
