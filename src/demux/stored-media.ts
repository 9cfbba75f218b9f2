import { MIB } from '../base/bytes.js';
import type { ByteSource } from './sources/byte-source.js';
import { StoredTrack } from './stored-track.js';
import type { ReaderContext, Streams } from './streams.js';
import { findTimeline, readAudio, shiftEdits } from './timeline.js';
import type { Media, TimeRange } from './types.js';
import { atMost, isAbort, untilAborted } from '../base/waiting.js';

/** Files without an index are read whole at the start, up to these sizes, so that their length is exact. */
const SMALL_LOCAL_FILE = 32 * MIB;
const SMALL_REMOTE_FILE = 16 * MIB;
/** On a slow connection, the first picture does not wait longer for that. */
const REMOTE_INDEX_MILLISECONDS = 1500;
/** A duration that the file does not tell is estimated from this much of its start. */
const LOCAL_SAMPLE = 4 * MIB;
const REMOTE_SAMPLE = MIB / 2;

export async function openStoredMedia(
  { container, video, audio, bytes: source }: Streams,
  context: ReaderContext,
): Promise<Omit<Media, 'close'>> {
  const { videoEdits, shift, editStart } = await findTimeline(video);
  const track = new StoredTrack(video, videoEdits, source?.size, context);
  if (context.isForPlayback) await prepare(track, source);
  return {
    container,
    live: false,
    start: { picture: -shift, edit: editStart },
    video: Object.assign(track, video.facts),
    audio: audio && {
      codec: audio.codec,
      config: audio.config,
      chunks: ({ from = 0, signal } = {}) =>
        untilAborted(readAudio(audio, shiftEdits(audio.edits, shift), from), context.closed, signal),
    },
    buffered: () => buffered(track, source),
  };
}

async function prepare(track: StoredTrack, source: ByteSource | undefined): Promise<void> {
  if (source && !source.remote && source.size <= SMALL_LOCAL_FILE) return track.buildIndex();
  if (source?.remote && source.size <= SMALL_REMOTE_FILE) {
    const indexing = track.buildIndex().catch((error: unknown) => {
      // Playing meets the same failure, and reports it.
      if (isAbort(error)) throw error;
    });
    await atMost(REMOTE_INDEX_MILLISECONDS, indexing);
  }
  await track.estimate(source?.remote ? REMOTE_SAMPLE : LOCAL_SAMPLE);
}

/** Like browsers, assumes an even bit rate to turn downloaded bytes into time. */
function buffered({ duration, readRange }: StoredTrack, source: ByteSource | undefined): TimeRange[] {
  if (source && !source.remote) return [{ start: 0, end: duration }];
  const timeAt = (position: number): number => Math.round(duration * (position / source!.size));
  const downloaded = source?.remote?.downloaded() ?? [];
  const ranges = [...downloaded.map(({ start, end }) => ({ start: timeAt(start), end: timeAt(end) })), readRange];
  const merged: TimeRange[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else if (start < end) merged.push({ start, end });
  }
  return merged;
}
