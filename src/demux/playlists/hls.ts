// Loads HLS playlists, and follows those that grow.

import { MvVideoError } from '../../base/errors.js';
import { noVideoTrack } from '../errors.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { sleep } from '../../base/waiting.js';
import { fetchPlaylist, MAX_PLAYLIST_BYTES, readPlaylist, shortName } from './addresses.js';
import type { PlaylistFile } from './addresses.js';
import { parseSegments, parseVariants } from './hls-syntax.js';
import type { ListedSegment, MediaPlaylist } from './hls-syntax.js';
import { endOf, invalidPlaylist, startRun } from './model.js';
import type { Address, Playlist, Segment, Variant } from './model.js';
import { LIVE_SEGMENTS_BEHIND, openVariants } from './presentation.js';
import { rankVariants } from './ranking.js';

/** How deep playlists of playlists may go. */
const MAX_NESTING = 4;
/** A playlist may be absent or half written while it is replaced. */
const MAX_FAILED_RELOADS = 8;
const RELOAD_MILLISECONDS = { least: 100, most: 5000 };
/** A playlist has stopped growing if it stays the same for two segments and this long. */
const GRACE_MILLISECONDS = 2000;
/** A server's playlist that has stopped growing is watched for this long. */
const PATIENCE_MILLISECONDS = 300_000;

interface SegmentsFile extends PlaylistFile {
  /** Where it is loaded again. */
  address: Address;
}

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const file = await readPlaylist(source, MAX_PLAYLIST_BYTES);
  const loader =
    (address: Address): Variant['load'] =>
    async (reading, isLive) =>
      playlistOf(await findSegments(address, [file.url.href], reading), reading, isLive);
  const variants: Variant[] = parseVariants(file)?.map(({ sounds, ...listed }) => ({
    ...listed,
    load: loader(listed),
    sounds: sounds.map(({ address, ...sound }) => ({ ...sound, load: address && loader(address) })),
  })) ?? [{ load: (reading) => playlistOf({ ...file, address: { uri: file.url.href, bases: [file.url] } }, reading) }];
  return openVariants('hls', variants, context);
}

/** A variant may be a playlist of variants again. */
async function findSegments(address: Address, parents: string[], context: ReaderContext): Promise<SegmentsFile> {
  const file = await fetchPlaylist(address, context);
  const variants = parseVariants(file);
  if (!variants) return { ...file, address };
  if (parents.includes(file.url.href)) throw invalidPlaylist(`${shortName(address)} refers to itself`);
  if (parents.length >= MAX_NESTING) {
    const problem = `Playlists refer to one another deeper than the limit of ${MAX_NESTING}`;
    throw new MvVideoError('limit-exceeded', `${problem}. Open the innermost one.`);
  }
  const [best] = rankVariants(variants);
  if (!best) throw noVideoTrack('The playlist has no video');
  return findSegments(best, [...parents, file.url.href], context);
}

async function playlistOf(file: SegmentsFile, context: ReaderContext, isLive = false): Promise<Playlist> {
  const listed = parseSegments(file);
  const isLocal = file.url.protocol === 'file:';
  if ((isLive || !listed.hasEnded) && (isLocal || file.url.protocol.startsWith('http'))) {
    const age = isLocal ? await ageOf(file.url) : 0;
    if (isLive || age < stillnessOf(listed)) return new GrowingPlaylist(listed, file.address, isLocal, context).open();
    context.warn(
      unendedPlaylist('and no longer grows: its recording may have been interrupted. What it lists is read'),
    );
  }
  const segments: Segment[] = [];
  for (const segment of listed.segments) append(segments, segment, segment.discontinuities);
  return { segments };
}

function append(segments: Segment[], segment: Omit<Segment, 'start' | 'run'>, runId: number): void {
  const last = segments.at(-1);
  const run = last?.run.id === runId ? last.run : startRun(segments, runId);
  segments.push(Object.assign(segment, { start: endOf(last), run }));
}

function unendedPlaylist(rest: string): MvVideoError {
  return new MvVideoError('not-found', `The playlist has no EXT-X-ENDLIST ${rest}.`);
}

/** The milliseconds since a file was written; none if that is unknown. */
async function ageOf(url: URL): Promise<number> {
  const stats = await process
    .getBuiltinModule('node:fs/promises')
    .stat(url)
    .catch(() => undefined);
  return stats?.isFile() ? Date.now() - stats.mtimeMs : Infinity;
}

function stillnessOf({ targetDuration }: MediaPlaylist): number {
  return (2 * targetDuration) / 1000 + GRACE_MILLISECONDS;
}

class GrowingPlaylist {
  readonly #segments: Segment[] = [];
  #listed: MediaPlaylist;
  #last: ListedSegment | undefined;
  /** What to add to the server's count of discontinuities, which is not always kept right. */
  #runShift = 0;
  #loadedAt = performance.now();
  #growing: Promise<boolean> | undefined;

  constructor(
    listed: MediaPlaylist,
    private readonly address: Address,
    private readonly isLocal: boolean,
    private readonly context: ReaderContext,
  ) {
    this.#listed = listed;
  }

  /** A recording is read from its start; a server's stream is joined near its end. */
  async open(): Promise<Playlist> {
    const { segments: listed, targetDuration } = this.#listed;
    const delay = this.isLocal ? Infinity : LIVE_SEGMENTS_BEHIND * targetDuration;
    let first = listed.length;
    for (let kept = 0; first > 0 && kept < delay;) kept += listed[--first].duration;
    // The key picture to begin with may be in the segment before.
    listed.slice(Math.max(0, first - 1)).forEach((segment) => this.#append(segment));
    if (this.isLocal) {
      const seconds = Math.ceil(stillnessOf(this.#listed) / 1000);
      const plan = `It is followed until it has not grown for ${seconds} s`;
      this.context.warn(unendedPlaylist(`and may be a recording in progress. ${plan}`));
    }
    const grow = (): Promise<boolean> => (this.#growing ??= this.#grow().finally(() => (this.#growing = undefined)));
    if (listed.length === 0) await grow();
    const joinTime = Math.max(0, endOf(this.#segments.at(-1)) - delay);
    return { segments: this.#segments, live: { joinTime, targetDuration, grow } };
  }

  async #grow(): Promise<boolean> {
    const { network, closed } = this.context;
    const { length } = this.#segments;
    const stillness = stillnessOf(this.#listed);
    const { least, most } = RELOAD_MILLISECONDS;
    const interval = Math.min(Math.max(this.#listed.targetDuration / 2000, least), most);
    try {
      for (let waited = 0, failures = 0; !this.#listed.hasEnded && this.#segments.length === length;) {
        if (waited >= stillness && this.isLocal) {
          this.context.warn(unendedPlaylist('and has stopped growing: its recording may have been interrupted'));
          this.#listed.hasEnded = true;
          break;
        }
        if (waited >= stillness + PATIENCE_MILLISECONDS) {
          throw new MvVideoError('network', 'The live playlist has stopped growing. Check the stream and its server.');
        }
        network.setStalled(this, waited >= 2 * stillness);
        await sleep(Math.max(0, this.#loadedAt + interval - performance.now()), closed);
        waited += interval;
        try {
          await this.#reload();
          failures = 0;
        } catch (error) {
          // Fetching has been patient with the network already.
          const mayPass = error instanceof MvVideoError && error.code !== 'network';
          if (!mayPass || ++failures > MAX_FAILED_RELOADS) throw error;
        }
      }
      return this.#segments.length > length;
    } finally {
      network.setStalled(this, false);
    }
  }

  async #reload(): Promise<void> {
    this.#loadedAt = performance.now();
    const file = await fetchPlaylist(this.address, this.context);
    if (parseVariants(file)) throw invalidPlaylist('it has changed from segments to variants');
    // A writer may be in the middle of the last line.
    const isWhole = !this.isLocal || /(?:[\r\n]|#EXT-X-ENDLIST)\s*$/.test(file.text.slice(-100));
    const listed = parseSegments(isWhole ? file : { ...file, text: file.text.slice(0, file.text.lastIndexOf('\n')) });
    const last = this.#last;
    const first = listed.segments.at(0);
    const newest = listed.segments.at(-1)?.sequence ?? Infinity;
    // A cache may answer with a playlist that is a little older than the one before.
    const hasRestarted = last && newest < last.sequence - listed.segments.length - 1;
    if (last && first) {
      const again = listed.segments[last.sequence - first.sequence];
      if (hasRestarted) this.#runShift += last.discontinuities + 1 - first.discontinuities;
      else if (again) this.#runShift += last.discontinuities - again.discontinuities;
      else if (first.sequence > last.sequence + 1) this.#appendMissed(first, first.sequence - last.sequence - 1);
      if (again && !hasRestarted) this.#last = again;
    }
    for (const segment of listed.segments) {
      if (!last || hasRestarted || segment.sequence > last.sequence) this.#append(segment);
    }
    this.#listed = listed;
  }

  #append(segment: ListedSegment): void {
    append(this.#segments, segment, segment.discontinuities + this.#runShift);
    this.#last = segment;
  }

  /** For segments that came and went between two loads. */
  #appendMissed(next: ListedSegment, count: number): void {
    const duration = Math.min(count, 1e6) * next.duration;
    append(this.#segments, { ...next, duration, isGap: true }, next.discontinuities + this.#runShift);
  }
}
