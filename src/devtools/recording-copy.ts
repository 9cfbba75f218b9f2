// The panel's copy of what a page has appended to a Media Source, and the list of those appends.

import { AppendedFootage } from '../attach/appended-footage.js';
import type { RecordedAppend, RecordedEvent, Recording } from '../attach/recorded-events.js';
import { messageOf } from '../base/errors.js';
import { codecNamed } from '../codecs/registry.js';
import { byteStreamType } from '../demux/appended/byte-stream-types.js';
import type { CodedFrame, SegmentParser, VideoCoding } from '../demux/appended/segments.js';
import type { PacketGroup } from './recorded-files.js';

const MAX_SEGMENTS = 500;
/** Browsers allow fewer. */
const MAX_BUFFERS = 8;

/** An append that has brought pictures, or could not be read. Times are seconds on the element's clock. */
export interface Segment {
  /** Counts the segments from 1. */
  number: number;
  span?: { start: number; end: number };
  byteCount: number;
  pictureCount: number;
  /** Such as `H.264 1280×720`. */
  format: string;
  /** How it differs from the one before, or what is wrong with it. */
  notes: string[];
}

/** What is known of one source buffer. */
interface Reading {
  parser: SegmentParser | undefined;
  /** Of the appends since the last that brought pictures. */
  byteCount: number;
  previous?: { end: number; format: string; record: string };
}

export class RecordingCopy implements Recording {
  /** The latest ones. */
  segments: Segment[] = [];
  readonly #footage = new AppendedFootage();
  readonly #readings = new Map<number, Reading>();
  readonly #listeners = new Set<(event: RecordedEvent) => void>();
  /** Kept only until the parser has taken them. */
  #history: RecordedEvent[] = [];

  /** What it holds. */
  get byteCount(): number {
    const waiting = this.#history.reduce((sum, event) => sum + (event.type === 'append' ? event.bytes.length : 0), 0);
    return Math.max(waiting, this.#footage.store.byteLength);
  }

  /** The pictures that are buffered now. */
  get groups(): PacketGroup[] {
    const track = this.#footage.store.track('video');
    if (!track) return [];
    return track.groups.map((group) => ({ packets: [...group.packets], follows: Boolean(track.predecessorOf(group)) }));
  }

  history(): RecordedEvent[] {
    return this.#history.splice(0);
  }

  listen(listener: (event: RecordedEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Calls must not overlap. */
  async add(event: RecordedEvent): Promise<void> {
    if (!this.#readings.has(event.buffer) && this.#readings.size >= MAX_BUFFERS) return;
    if (this.#listeners.size === 0) this.#history.push(event);
    for (const listener of this.#listeners) listener(event);
    await this.#footage.replay(event);
    const reading = this.#readings.get(event.buffer) ?? { parser: undefined, byteCount: 0 };
    this.#readings.set(event.buffer, reading);
    if (event.type === 'type') reading.parser = await byteStreamType(event.mimeType)?.openParser();
    if (event.type === 'close') this.#readings.delete(event.buffer);
    try {
      if (event.type === 'abort') Array.from(reading.parser?.reset() ?? []);
      if (event.type === 'append') this.#read(reading, event);
    } catch (error) {
      this.#list(reading, { pictureCount: 0, format: '', notes: [messageOf(error)] });
    }
  }

  #read(reading: Reading, { bytes, finalOffset, isCut }: RecordedAppend): void {
    reading.byteCount += bytes.length;
    const parsed = [...(reading.parser?.push(bytes) ?? [])];
    const frames = parsed.filter((each): each is CodedFrame => each.kind === 'video');
    if (frames.length === 0) return;
    const start = finalOffset + frames.reduce((least, { timestamp }) => Math.min(least, timestamp), Infinity) / 1e6;
    const end = finalOffset + frames.reduce((most, it) => Math.max(most, it.timestamp + it.duration), -Infinity) / 1e6;
    const coding = frames[frames.length - 1].coding as VideoCoding;
    const { width, height } = coding.width ? coding : (coding.roughSize ?? coding);
    const format = `${codecNamed(coding.codec).title}${width ? ` ${width}×${height}` : ''}`;
    const record = String(coding.record);
    const { previous } = reading;
    const notes = isCut ? ['Cut short'] : [];
    if (previous && previous.format !== format) notes.push(`Switch from ${previous.format}`);
    else if (previous && previous.record !== record) notes.push('Switch to other parameters');
    // An append that begins amid a group of pictures goes on from the one before, in whatever order they show.
    const step = previous && frames[0].isKey ? start - previous.end : 0;
    if (Math.abs(step) > frames[0].duration / 2e6)
      notes.push(step > 0 ? `Gap of ${step.toFixed(3)} s` : `Goes back ${(-step).toFixed(3)} s`);
    reading.previous = { end: frames[0].isKey ? end : Math.max(end, previous?.end ?? end), format, record };
    this.#list(reading, { span: { start, end }, pictureCount: frames.length, format, notes });
  }

  #list(reading: Reading, facts: Omit<Segment, 'number' | 'byteCount'>): void {
    const number = (this.segments.at(-1)?.number ?? 0) + 1;
    this.segments = [...this.segments.slice(1 - MAX_SEGMENTS), { ...facts, number, byteCount: reading.byteCount }];
    reading.byteCount = 0;
  }
}
