// What a source buffer does with its bytes, by the algorithms of Media Source Extensions (W3C), without its events.

import { codecNamed, codecOfString } from '../../codecs/registry.js';
import { named } from '../errors.js';
import type { TimeRange } from '../types.js';
import type { ByteStreamType } from './byte-stream-types.js';
import { commonRanges } from './ranges.js';
import { malformed } from './segments.js';
import type { CodedFrame, Initialization, Parsed, SegmentParser, TrackKind } from './segments.js';
import { ROUNDING, TrackBuffer } from './track-buffer.js';
import type { Group, Packet } from './track-buffer.js';

/** Keeps sums of times exact. It is some 140 years. */
const MAX_TIME = 2 ** 52;

/** What is known of a track since the last jump in time. */
interface Run {
  last?: Pick<CodedFrame, 'decodeTime' | 'duration'>;
  highestEnd?: number;
  /** What the next packet joins. Without it, a key packet is needed. */
  group?: Group;
}

export interface SegmentListener {
  initialized?(initialization: Initialization): void;
  /** The packets of this span have been replaced or removed. */
  lost?(span: TimeRange): void;
}

/** Times are whole microseconds. */
export class SegmentBuffer {
  readonly tracks: Partial<Record<TrackKind, TrackBuffer>> = {};
  /** The latest one. */
  initialization: Initialization | undefined;
  appendWindow: TimeRange = { start: 0, end: Infinity };
  readonly #listener: SegmentListener;
  #format: { type: ByteStreamType; parser: SegmentParser } | undefined;
  #mode: 'segments' | 'sequence' = 'segments';
  #timestampOffset = 0;
  #runs: Record<TrackKind, Run> = { video: {}, audio: {} };
  /** In sequence mode, where the next frame is put. */
  #groupStart: number | undefined;
  #groupEnd = 0;
  /** The first time that was kept since the last jump. The ranges of all tracks start there. */
  #runStart: number | undefined;

  constructor(listener: SegmentListener = {}) {
    this.#listener = listener;
  }

  get mode(): 'segments' | 'sequence' {
    return this.#mode;
  }
  set mode(mode: 'segments' | 'sequence') {
    if (mode === 'sequence') this.#groupStart = this.#groupEnd;
    this.#mode = mode;
  }

  get timestampOffset(): number {
    return this.#timestampOffset;
  }
  set timestampOffset(offset: number) {
    if (this.#mode === 'sequence') this.#groupStart = offset;
    this.#timestampOffset = offset;
  }

  get isInMediaSegment(): boolean {
    return this.#format?.parser.isInMediaSegment ?? false;
  }

  get byteLength(): number {
    return Object.values(this.tracks).reduce((sum, track) => sum + track.byteLength, 0);
  }

  /** Where the track that lasts longest ends. */
  get end(): number {
    return Math.max(0, ...Object.values(this.tracks).map((track) => track.end));
  }

  /** Where the latest frame of a kind was put, while more may follow it. */
  appendedUntil(kind: TrackKind): number | undefined {
    return this.#runs[kind].highestEnd;
  }

  /** What all its tracks have. Once the stream has ended, those that end early count as going on. */
  ranges(hasEnded: boolean): TimeRange[] {
    return commonRanges(
      Object.values(this.tracks).map((track) => track.ranges),
      hasEnded,
    );
  }

  /** Call before the first append, and for `changeType`. `parser` is a new one of that type. */
  setFormat(type: ByteStreamType, parser: SegmentParser): void {
    this.#format = { type, parser };
  }

  /** Throws an `MvVideoError` if the bytes are malformed. What came before the fault is kept. */
  append(bytes: Uint8Array): void {
    try {
      for (const parsed of this.#format?.parser.push(bytes) ?? []) this.#take(parsed);
    } catch (error) {
      this.reset();
      throw named(error);
    }
  }

  /** Takes the frames that the parser holds back, as at the end of the stream, and drops unfinished bytes. */
  flush(): void {
    try {
      for (const parsed of this.#format?.parser.reset() ?? []) this.#take(parsed);
    } catch {
      // What is unfinished need not be sound.
    }
  }

  /** The reset parser state algorithm, for `abort` and `changeType`. */
  reset(): void {
    this.flush();
    this.#startAnew();
    if (this.#mode === 'sequence') this.#groupStart = this.#groupEnd;
  }

  /** The coded frame removal algorithm. It goes on to the next key packet of each track. */
  remove(start: number, end: number): void {
    for (const track of Object.values(this.tracks)) this.#report(track.remove(start, end));
  }

  #take(parsed: Parsed): void {
    if (parsed.kind === 'initialization') this.#initialize(parsed);
    else this.#process(parsed);
  }

  /** The initialization segment received algorithm. */
  #initialize(initialization: Initialization): void {
    const { video, audio } = initialization;
    if (!video && !audio) throw malformed('its initialization segment has neither video nor sound');
    const first = this.initialization;
    if (first && (!first.video !== !video || !first.audio !== !audio))
      throw malformed('an initialization segment has other tracks than the first');
    if (this.#format) checkAgainstType(initialization, this.#format.type);
    if (video) this.tracks.video ??= new TrackBuffer();
    if (audio) this.tracks.audio ??= new TrackBuffer();
    for (const run of Object.values(this.#runs)) run.group = undefined;
    this.initialization = initialization;
    this.#listener.initialized?.(initialization);
  }

  #startAnew(): void {
    this.#runs = { video: {}, audio: {} };
    this.#runStart = undefined;
  }

  /** The coded frame processing algorithm. */
  #process(frame: CodedFrame): void {
    const { kind, duration, isKey } = frame;
    const track = this.tracks[kind];
    if (!track) throw malformed(`it has ${kind} that its initialization segment does not describe`);
    if (this.#mode === 'sequence' && this.#groupStart !== undefined) {
      this.#timestampOffset = this.#groupStart - frame.timestamp;
      this.#groupEnd = this.#groupStart;
      this.#groupStart = undefined;
      this.#startAnew();
    }
    const timestamp = frame.timestamp + this.#timestampOffset;
    const decodeTime = frame.decodeTime + this.#timestampOffset;
    const end = timestamp + duration;
    if (!(Math.abs(end) < MAX_TIME && duration >= 0)) throw malformed('a frame has an impossible time');
    const run = this.#runs[kind];
    const step = run.last ? decodeTime - run.last.decodeTime : 0;
    if (run.last && (step < 0 || step > 2 * run.last.duration)) {
      if (this.#mode === 'segments') this.#groupEnd = timestamp;
      else this.#groupStart = this.#groupEnd;
      this.#startAnew();
      return this.#process(frame);
    }
    if (this.#format?.type.generatesTimestamps) this.#timestampOffset = end;

    // Sound is cut to the window, and a picture must lie within it.
    const window = this.appendWindow;
    const span = { start: Math.max(timestamp, window.start), end: Math.min(end, window.end) };
    const isWithin = span.start === timestamp && span.end >= end - 1;
    if (!isWithin && !(kind === 'audio' && span.start < span.end)) return void (run.group = undefined);
    if (!isKey && (!run.group || run.group.isCut)) return;

    const packet = { timestamp, duration, data: frame.data, coding: frame.coding };
    if (isKey) this.#addKey(track, run, kind === 'audio' ? { ...packet, audible: window } : packet, span);
    else if (run.group) {
      this.#report(track.makeRoom((run.highestEnd ?? span.start) - ROUNDING, span.end - ROUNDING, run.group));
      track.addTo(run.group, packet);
    }
    run.last = { decodeTime, duration };
    run.highestEnd = Math.max(run.highestEnd ?? 0, span.end);
    this.#groupEnd = Math.max(this.#groupEnd, span.end);
  }

  /** The margins spare a neighbour that the packet only seems to touch, and take a twin that only seems to be earlier. */
  #addKey(track: TrackBuffer, run: Run, packet: Packet, span: TimeRange): void {
    const { highestEnd, group } = run;
    const until = Math.max(span.end - ROUNDING, span.start + 1);
    this.#runStart ??= span.start;
    if (highestEnd !== undefined && span.start >= highestEnd - ROUNDING && span.start !== group?.keyTime) {
      this.#report(track.makeRoom(highestEnd - ROUNDING, until, group));
      run.group = track.addKey(packet, span, group && !group.isCut ? Math.min(span.start, group.end) : span.start);
      return;
    }
    const start = highestEnd === undefined ? Math.min(this.#runStart, span.start) : span.start;
    // As in Chromium, no gap opens before it where it lands between two pictures, though some before it go too.
    const covering = track.groupAt(start);
    const isBetween = covering?.packets.find(({ timestamp }) => timestamp >= start)?.timestamp !== start;
    this.#report(track.makeRoom(start - ROUNDING, until));
    const hasRest = covering && covering.packets.length > 0 && covering.keyTime < start;
    run.group = track.addKey(packet, span, hasRest && isBetween ? Math.min(start, covering.end) : start);
    run.highestEnd = span.end;
  }

  #report(loss: TimeRange | undefined): void {
    if (loss) this.#listener.lost?.(loss);
  }
}

/** A type that lists codecs must list those of the tracks, and no others. */
function checkAgainstType({ video, audio }: Initialization, { videoCodecs, otherCodecs }: ByteStreamType): void {
  if (videoCodecs.length + otherCodecs.length === 0) return;
  const mismatch = (finding: string): Error => malformed(`its initialization segment ${finding}`);
  if (video && !videoCodecs.some((codec) => codecOfString(codec)?.name === video.codec))
    throw mismatch(`has ${codecNamed(video.codec).title} video, which the source buffer's type does not name`);
  if (audio && otherCodecs.length === 0) throw mismatch("has sound, which the source buffer's type does not name");
  if (!video && videoCodecs.length > 0) throw mismatch("lacks the video that the source buffer's type names");
  if (!audio && otherCodecs.length > 0) throw mismatch("lacks the sound that the source buffer's type names");
}
