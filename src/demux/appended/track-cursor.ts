// Reads one track of a store in decoding order, while packets come and go around it.

import { MIB } from '../../base/bytes.js';
import { MAX_REORDERING } from '../../codecs/samples.js';
import type { PacketStore } from './packet-store.js';
import type { TrackKind } from './segments.js';
import { START_ALLOWANCE } from './track-buffer.js';
import type { Group, Packet, TrackBuffer } from './track-buffer.js';

const MAX_BATCH = { packets: 32, bytes: MIB };
/** Enough for the usual audio codecs to settle. */
const SOUND_PRE_ROLL_PACKETS = 4;

/** Successive packets with one coding. */
export interface Batch {
  packets: (Packet & { isKey: boolean })[];
  /** Present if they do not follow from those before. Pictures before this time are decoded but not shown. */
  restartsAt?: number;
  /** The display index of each picture, and of some before them, by timestamp. */
  indexes: [number, number][];
}

export class TrackCursor {
  readonly #store: PacketStore;
  readonly #kind: TrackKind;
  readonly #skipsGaps: boolean;
  /** The next packet, if it follows from the last. */
  #place: { group: Group; at: number } | undefined;
  /** Where to start again otherwise. */
  #time: number;
  /** The latest timestamp that has been given. */
  #latest = -Infinity;

  constructor(store: PacketStore, kind: TrackKind, from: number, skipsGaps: boolean) {
    this.#store = store;
    this.#kind = kind;
    this.#time = from;
    this.#skipsGaps = skipsGaps;
  }

  /** Whether no packet lies ahead, not even behind a gap. */
  get isPastLast(): boolean {
    return !this.#store.track(this.#kind)?.groupAfter(Math.max(this.#time, this.#latest));
  }

  /** Gives nothing if the next packet is not there. */
  next(): Batch | undefined {
    const track = this.#store.track(this.#kind);
    if (!track) return undefined;
    const batch: Batch = { packets: [], indexes: [] };
    if (!this.#advance(track)) {
      const group = this.#findStart(track);
      if (!group) return undefined;
      this.#place = { group, at: 0 };
      batch.restartsAt = this.#latest + 1;
    }
    let bytes = 0;
    while (batch.packets.length < MAX_BATCH.packets && bytes < MAX_BATCH.bytes) {
      const place = this.#advance(track);
      const packet = place?.group.packets[place.at];
      if (!place || !packet || packet.coding !== (batch.packets[0] ?? packet).coding) break;
      if (batch.packets.length === 0) this.#number(batch, track, place.group, place.at - MAX_REORDERING, place.at);
      this.#number(batch, track, place.group, place.at, place.at + 1);
      batch.packets.push({ ...packet, isKey: place.at++ === 0 });
      bytes += packet.data.length;
      this.#latest = Math.max(this.#latest, packet.timestamp);
      this.#time = Math.max(this.#time, packet.timestamp + packet.duration);
    }
    return batch;
  }

  /**
   * A decoder holds the last pictures back until it has seen more. This makes it give them up, by having it start again
   * with a hidden key picture. Gives nothing if it holds none.
   */
  drain(): Batch | undefined {
    const key = this.#place?.group.packets[0];
    this.#place = undefined;
    return key && { packets: [{ ...key, isKey: true }], restartsAt: Infinity, indexes: [] };
  }

  /** The place of the packet that follows from the last, if that is there. */
  #advance(track: TrackBuffer): { group: Group; at: number } | undefined {
    if (!this.#place) return undefined;
    const { group, at } = this.#place;
    if (at < group.packets.length) return this.#place;
    const next = at === group.packets.length && at > 0 ? track.successorOf(group) : undefined;
    return next && (this.#place = { group: next, at: 0 });
  }

  #findStart(track: TrackBuffer): Group | undefined {
    const isFirst = this.#latest === -Infinity;
    const near = track.groupAt(this.#time);
    // The rest of a group that has been read to its end is nothing.
    const hasNews = near && near.times[near.times.length - 1] > this.#latest;
    let group = hasNews ? near : near && track.successorOf(near);
    if (this.#skipsGaps) group ??= track.groupAfter(Math.max(this.#time, this.#latest));
    // Sound is asked for from the start of a picture, which may be a little before there is any.
    const later = isFirst && this.#kind === 'audio' ? track.groupAfter(this.#time) : undefined;
    if (later && later.start - this.#time < START_ALLOWANCE) group ??= later;
    if (!group || (!isFirst && this.#kind === 'audio')) return group;
    const leadsKey = !isFirst && group.times[0] < group.keyTime && group.keyTime > this.#latest;
    const stepsBack = this.#kind === 'audio' ? SOUND_PRE_ROLL_PACKETS : Number(leadsKey);
    for (let count = 0; count < stepsBack; count++) group = track.predecessorOf(group) ?? group;
    return group;
  }

  #number(batch: Batch, track: TrackBuffer, group: Group, from: number, to: number): void {
    if (this.#kind !== 'video') return;
    for (const { timestamp } of group.packets.slice(Math.max(0, from), to)) {
      batch.indexes.push([timestamp, track.frameIn(group, timestamp).index]);
    }
  }
}
