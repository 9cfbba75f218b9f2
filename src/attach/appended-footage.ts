import { equalBytes } from '../base/bytes.js';
import { OrderCounts } from '../decoder/order-counts.js';
import { openAppended, videoChunks } from '../demux/appended/open.js';
import { PacketStore } from '../demux/appended/packet-store.js';
import type { VideoCoding } from '../demux/appended/segments.js';
import { StoreServer } from '../demux/appended/store-server.js';
import type { Group, Packet, TrackBuffer } from '../demux/appended/track-buffer.js';
import type { Batch } from '../demux/appended/track-cursor.js';
import { microseconds } from '../demux/streams.js';
import type { Frame, TimeRange, VideoChunk } from '../demux/types.js';
import { isOfSize, isOnTime, TIME_TOLERANCE } from './footage.js';
import type { Footage, Found, Moment, Reel } from './footage.js';
import type { RecordedEvent } from './recorded-events.js';
import { ReplayedBuffer } from './replayed-buffer.js';

/** A browser's decoder may have taken so many pictures beyond the one that shows. */
const DECODED_AHEAD = 24;
/** When an append replaces what plays, a browser goes on with the old pictures up to a new key picture. */
const MAX_KEY_DISTANCE = 12_000_000;
const MAX_REPLACED = 32;
const MAX_KEPT_REELS = 4;

/** Pictures that have left the buffer, but that the browser may still show. */
interface Replaced {
  reel: GroupReel;
  /** Up to here they are known to be the ones that show, and from `until` on known not to be. */
  shownUntil: number;
  until: number;
}

interface Version {
  frame: Frame;
  reel: GroupReel;
}

/** What a page has appended to the Media Source of its `<video>`, rebuilt from the recorder's events. */
export class AppendedFootage implements Footage {
  readonly store = new PacketStore();
  readonly #buffers = new Map<number, ReplayedBuffer>();
  /** The oldest first. */
  #replaced: Replaced[] = [];
  /** A decoder goes on only within the same object. */
  #reels: GroupReel[] = [];

  get frameCount(): number {
    return this.store.frameCount;
  }

  /** Calls must not overlap. Returns the spans whose pictures have been removed or replaced. */
  async replay(event: RecordedEvent): Promise<TimeRange[]> {
    const buffer = this.#buffers.get(event.buffer) ?? new ReplayedBuffer();
    this.#buffers.set(event.buffer, buffer);
    if (event.type === 'close') this.#buffers.delete(event.buffer);
    if (event.type === 'seek') this.#replaced = [];
    if (event.type === 'append') this.store.duration = microseconds(event.duration);
    const keepReplaced = this.#watchPlayhead(event);
    const lost = await buffer.replay(event);
    this.store.buffers = [...this.#buffers.values()].map(({ segments }) => segments);
    this.store.changed();
    if (lost.length > 0) keepReplaced?.();
    return lost;
  }

  async find(moment: Moment): Promise<Found[]> {
    const versions = this.#versionsAt(moment);
    const problem = versions.length === 0 && [...this.#buffers.values()].find((buffer) => buffer.problem)?.problem;
    if (problem) throw problem;
    const ofSize = versions.filter((version) => hasSize(packetOf(version), moment));
    const likely = ofSize.length > 0 ? ofSize : versions;
    const isFirstOfItsKind = (version: Version, at: number): boolean =>
      likely.findIndex((other) => equalBytes(packetOf(other).data, packetOf(version).data)) === at;
    return likely.filter(isFirstOfItsKind).map(({ frame, reel }) => ({ ...frame, mediaTime: frame.timestamp, reel }));
  }

  async timeOf(index: number): Promise<number> {
    const frame = this.store.findFrame({ index });
    return frame ? frame.timestamp + frame.duration / 2 : (this.store.track('video')?.estimateTime(index) ?? 0);
  }

  async countOf(timestamp: number): Promise<number | undefined> {
    if (!this.store.findFrame({ time: timestamp })) return undefined;
    const server = new StoreServer(this.store);
    try {
      const media = await openAppended(server.port);
      return await new OrderCounts(media.video).countOf(timestamp);
    } finally {
      server.close();
    }
  }

  #versionsAt(moment: Moment): Version[] {
    const isMeant = ({ timestamp, duration }: Frame): boolean => isOnTime(moment, timestamp, duration);
    const versions: Version[] = [];
    for (const { reel, shownUntil, until } of this.#replaced) {
      const frame = reel.frames.find(isMeant);
      if (!frame || frame.timestamp >= until) continue;
      versions.push({ frame, reel });
      if (frame.timestamp <= shownUntil && hasSize(packetOf({ frame, reel }), moment)) return versions;
    }
    const track = this.store.track('video');
    const frame = track?.frameAt(moment.time + TIME_TOLERANCE);
    const group = frame && isMeant(frame) && track?.groupAt(frame.timestamp);
    const reel = track && frame && group && this.#reelOf(track, group, frame.timestamp);
    return frame && reel ? [...versions, { frame, reel }] : versions;
  }

  #reelOf(track: TrackBuffer, group: Group, timestamp: number): GroupReel | undefined {
    const fresh = new GroupReel(track, group);
    const packet = fresh.packetAt(timestamp);
    if (!packet) return undefined;
    const reel = this.#reels.find((kept) => kept.packetAt(timestamp) === packet) ?? fresh;
    this.#reels = [...new Set([reel, ...this.#reels])].slice(0, MAX_KEPT_REELS);
    return reel;
  }

  /** Takes note of the pictures at the playhead. Returns what keeps those of them that the event has taken away. */
  #watchPlayhead({ type, playhead }: RecordedEvent): (() => void) | undefined {
    const track = this.store.track('video');
    if (!playhead || !track || (type !== 'append' && type !== 'remove')) return undefined;
    const time = microseconds(playhead.time);
    const reels: GroupReel[] = [];
    for (let group = track.groupAt(time); group && group.keyTime < time + MAX_KEY_DISTANCE;) {
      reels.push(new GroupReel(track, group));
      group = track.successorOf(group);
    }
    return () => {
      const coming = reels.flatMap(({ frames }) => frames).filter(({ timestamp }) => timestamp > time);
      const decodedUntil = coming[DECODED_AHEAD]?.timestamp ?? (coming.at(-1)?.timestamp ?? time) + 1;
      const until = type === 'remove' ? decodedUntil : (track.groupAfter(decodedUntil - 1)?.keyTime ?? Infinity);
      const shownUntil = playhead.isShown ? time : -Infinity;
      const replaced = reels.filter((reel) => reel.isCut && reel.frames[0].timestamp < until);
      this.#replaced.push(...replaced.map((reel) => ({ reel, shownUntil, until })));
      this.#replaced = this.#replaced.slice(-MAX_REPLACED);
    };
  }
}

/** The pictures from one key picture to the next, as they were when it was made. */
class GroupReel implements Reel {
  /** In display order. */
  readonly frames: Frame[];
  readonly #track: TrackBuffer;
  /** The group, and of the next one as much as it takes for the pictures that lead its key picture. */
  readonly #parts: { group: Group; packets: Packet[] }[];

  constructor(track: TrackBuffer, group: Group) {
    this.#track = track;
    this.#parts = [{ group, packets: group.packets.slice() }];
    const frames = group.times.filter((time) => time >= group.keyTime).map((time) => track.frameIn(group, time));
    const next = track.successorOf(group);
    if (next && next.times[0] < next.keyTime) {
      const count = next.packets.findLastIndex(({ timestamp }) => timestamp < next.keyTime) + 1;
      this.#parts.push({ group: next, packets: next.packets.slice(0, count) });
      frames.push(...next.times.filter((time) => time < next.keyTime).map((time) => track.frameIn(next, time)));
    }
    this.frames = frames;
  }

  /** Whether the buffer has lost any of its pictures since. */
  get isCut(): boolean {
    return this.#parts.some(({ group, packets }) => group.packets.length < packets.length);
  }

  packetAt(time: number): Packet | undefined {
    if (!this.frames.some(({ timestamp }) => timestamp === time)) return undefined;
    return this.#parts.flatMap(({ packets }) => packets).findLast(({ timestamp }) => timestamp === time);
  }

  chunks(): AsyncGenerator<VideoChunk, void> {
    return videoChunks(this.#batches(), () => {});
  }

  indexAt(time: number): number {
    const frames = this.isCut ? this.frames : [this.#track.frameAt(time)];
    return frames.find((frame) => frame?.timestamp === time)?.index ?? -1;
  }

  async *#batches(): AsyncGenerator<Batch, void> {
    for (const { packets } of this.#parts) {
      yield { packets: packets.map((packet, at) => ({ ...packet, isKey: at === 0 })), indexes: [] };
    }
  }
}

function packetOf({ frame, reel }: Version): Packet {
  const packet = reel.packetAt(frame.timestamp);
  if (!packet) throw new RangeError(`A reel lacks its picture at ${frame.timestamp}.`);
  return packet;
}

/** True also if the container states no size. */
function hasSize({ coding }: Packet, moment: Moment): boolean {
  const { roughSize, width = roughSize?.width, height = roughSize?.height, pixelAspectRatio } = coding as VideoCoding;
  return !width || !height || isOfSize(moment, { width, height }, pixelAspectRatio);
}
