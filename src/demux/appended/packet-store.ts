// Appended media: the packets of all source buffers of one media source. It knows nothing of the DOM.

import { MIB } from '../../base/bytes.js';
import type { Frame, TimeRange } from '../types.js';
import { commonRanges } from './ranges.js';
import type { SegmentBuffer } from './segment-buffer.js';
import type { TrackKind } from './segments.js';
import type { TrackBuffer } from './track-buffer.js';

/** The bytes that a track may hold. These are Chromium's limits, which players are tuned to. */
const DEFAULT_QUOTAS = { video: 150 * MIB, audio: 12 * MIB };
/** How much of an endless stream is kept behind the position. */
const LIVE_HISTORY = 120_000_000;

/** Times are whole microseconds. Whoever changes the store or one of its buffers then calls `changed()`. */
export class PacketStore {
  buffers: SegmentBuffer[] = [];
  duration = NaN;
  /** Whether nothing more is expected, so that readers end where the packets do. */
  hasEnded = false;
  readonly #quotas: Record<TrackKind, number>;
  readonly #watchers = new Set<() => void>();

  constructor(quotas: Record<TrackKind, number> = DEFAULT_QUOTAS) {
    this.#quotas = quotas;
  }

  /** Whether every buffer has had an initialization segment, so that the tracks are known. */
  get isInitialized(): boolean {
    return this.buffers.length > 0 && this.buffers.every(({ initialization }) => initialization);
  }

  /** The buffers of the tracks that are played. */
  get activeBuffers(): SegmentBuffer[] {
    const active = [this.bufferOf('video'), this.bufferOf('audio')];
    return this.buffers.filter((buffer) => active.includes(buffer));
  }

  /** What can be played. */
  get ranges(): TimeRange[] {
    return commonRanges(
      this.activeBuffers.map((buffer) => buffer.ranges(this.hasEnded)),
      this.hasEnded,
    );
  }

  /** Where the track that lasts longest ends. */
  get end(): number {
    return Math.max(0, ...this.buffers.map(({ end }) => end));
  }

  get byteLength(): number {
    return this.buffers.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** An estimate, unless all pictures are there. */
  get frameCount(): number {
    return this.track('video')?.estimateCount(this.hasEnded ? 0 : this.duration) ?? 0;
  }

  /** The first that has such a track. */
  bufferOf(kind: TrackKind): SegmentBuffer | undefined {
    return this.buffers.find(({ tracks }) => tracks[kind]);
  }

  track(kind: TrackKind): TrackBuffer | undefined {
    return this.bufferOf(kind)?.tracks[kind];
  }

  /** The picture at a time or with an index, if it is there. Past the end of the stream, the last one. */
  findFrame(target: { time: number } | { index: number }): Frame | undefined {
    const track = this.track('video');
    const last = track?.groups.at(-1);
    if (!track || !last) return undefined;
    const frame = 'time' in target ? track.frameAt(target.time) : track.frameWithIndex(Math.max(0, target.index));
    if (frame || !this.hasEnded) return frame;
    const final = track.frameIn(last, Infinity);
    return ('time' in target ? target.time > final.timestamp : target.index > final.index) ? final : undefined;
  }

  /** Up to where playing can go on from a time; nothing if a track lacks that time. */
  playableUntil(time: number): number | undefined {
    const tracks = [this.track('video'), this.track('audio')].flatMap((track) => track ?? []);
    const hasTime = (track: TrackBuffer): boolean =>
      Boolean(track.groupAt(time)) || (this.hasEnded && time >= track.end);
    if (!tracks.every(hasTime)) return undefined;
    return this.ranges.find(({ end }) => end > time)?.end ?? time;
  }

  changed(): void {
    const video = this.track('video');
    if (video) video.isEndless = this.duration === Infinity;
    for (const watcher of this.#watchers) watcher();
  }

  /** Returns a function that ends the watching. */
  watch(changed: () => void): () => void {
    this.#watchers.add(changed);
    return () => this.#watchers.delete(changed);
  }

  /**
   * The coded frame eviction algorithm: makes room in a buffer for so many bytes, and returns whether there is. What lies
   * before `position` goes first, then what lies furthest ahead, but nothing from there to the latest append.
   */
  evict(buffer: SegmentBuffer, byteCount: number, position: number): boolean {
    const tracks = Object.entries(buffer.tracks) as [TrackKind, TrackBuffer][];
    const quota = tracks.reduce((sum, [kind]) => sum + this.#quotas[kind], 0) || this.#quotas.video;
    const isFull = (): boolean => buffer.byteLength + byteCount > quota;
    if (byteCount > quota) return false;
    const leader = buffer.tracks.video ?? buffer.tracks.audio;
    if (!leader) return true;
    const { groups } = leader;
    const history = this.duration === Infinity ? position - LIVE_HISTORY : -Infinity;
    // The group before the one that plays may hold what its leading pictures refer to.
    const playing = leader.groupAt(position);
    const kept = playing ? (leader.predecessorOf(playing) ?? playing).keyTime : position;
    while (groups.length > 0 && groups[0].keyTime < kept && (isFull() || groups[0].end < history)) {
      buffer.remove(0, Math.min(groups[1]?.keyTime ?? Infinity, kept));
    }
    const appended = buffer.appendedUntil(buffer.tracks.video ? 'video' : 'audio') ?? position;
    for (let last; isFull() && (last = groups.at(-1)) && last.keyTime > Math.max(position, appended);) {
      buffer.remove(last.keyTime, Infinity);
    }
    return !isFull();
  }
}
