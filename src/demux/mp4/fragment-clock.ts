// Carries time from fragment to fragment, and across the joins of files that were put end to end.

import type { FragmentTable, TrackRun } from './fragment.js';
import type { Movie } from './movie.js';
import type { Track } from './track.js';

/** A track's latest fragment. */
interface TrackClock extends Omit<TrackRun, 'samples'> {
  track: Track;
  /** Where that fragment is, and the latest one at which time started anew. */
  position: number;
  restartPosition: number;
  /** What is added to the track's own times. */
  offset: number;
  /** With the offset: where the samples so far end. */
  end: number;
}

/** Never changes, so that reading can start again from any fragment. */
export interface Clock {
  video?: TrackClock;
  sound?: TrackClock;
}

/** Where tracks go on if the next fragment does not say. */
export function decodeTimesAfter({ video, sound }: Clock, movie: Movie): { video: number; sound: number } {
  return {
    video: video && video.track === movie.video ? video.decodeEnd : 0,
    sound: sound && sound.track === movie.sound ? sound.decodeEnd : 0,
  };
}

/**
 * The clock after the fragment at `position`. With `joins`, the fragment's samples are moved so that the pictures go
 * on without a gap where time starts anew, and sound moves with them.
 */
export function advance(
  clock: Clock,
  table: Pick<FragmentTable, 'video' | 'sound'>,
  movie: Movie,
  position: number,
  joins: boolean,
): Clock {
  let { video, sound } = clock;
  if (movie.video && table.video.samples.length > 0) {
    const restart = joins && video && restarts(video, movie.video, table.video) ? video : undefined;
    const offset = restart ? offsetAfter(restart, movie.video, table.video) : (video?.offset ?? 0);
    const restartPosition = restart ? position : (video?.restartPosition ?? -1);
    video = { ...moved(table.video, offset, video), track: movie.video, position, restartPosition };
  }
  if (movie.sound && table.sound.samples.length > 0) {
    let offset = sound?.offset ?? 0;
    if (video && video.restartPosition > (sound?.position ?? -1)) ({ offset } = video);
    else if (joins && sound && video?.position !== position && startsAnew(sound, movie.sound, table.sound)) {
      // The sound of the next part comes before its pictures, which will give the exact offset.
      offset = (video ?? sound).end - table.sound.samples[0].timestamp;
    }
    const heardUntil = sound && offset !== 0 ? sound.end : -Infinity;
    sound = { ...moved(table.sound, offset, sound), track: movie.sound, position, restartPosition: -1 };
    table.sound.samples = table.sound.samples.filter(
      ({ timestamp, duration }) => timestamp + duration / 2 >= heardUntil,
    );
  }
  return { video, sound };
}

/** How much longer than expected it is from the previous pictures to these, by their decoding times. */
export function gapBefore({ video }: Clock, movie: Movie, run: TrackRun): number {
  if (!video || video.track !== movie.video) return 0;
  return video.track.timeOf(run.firstDecodeTime) - video.track.timeOf(video.decodeEnd);
}

function startsAnew(previous: TrackClock, track: Track, run: TrackRun): boolean {
  return previous.track !== track || run.firstDecodeTime <= previous.firstDecodeTime;
}

/** Two pictures cannot have one time, so even a small step back counts. Some muxers start every fragment at 0. */
function restarts(previous: TrackClock, track: Track, { firstDecodeTime }: TrackRun): boolean {
  return previous.track !== track || firstDecodeTime < previous.lastDecodeTime || firstDecodeTime === 0;
}

/** In the middle of a GOP, pictures of two fragments may be shown in turn, and only decoding times follow on. */
function offsetAfter(previous: TrackClock, track: Track, { samples, firstDecodeTime }: TrackRun): number {
  if (samples[0].isKey)
    return previous.end - samples.reduce((first, { timestamp }) => Math.min(first, timestamp), Infinity);
  return previous.offset + previous.track.timeOf(previous.decodeEnd) - track.timeOf(firstDecodeTime);
}

function moved(
  { samples, ...times }: TrackRun,
  offset: number,
  previous: TrackClock | undefined,
): Omit<TrackClock, 'track' | 'position' | 'restartPosition'> {
  let end = previous?.end ?? -Infinity;
  for (const sample of samples) end = Math.max(end, (sample.timestamp += offset) + sample.duration);
  return { ...times, offset, end };
}
