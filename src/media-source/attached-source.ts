// `MediaSource` of Media Source Extensions (W3C), for as long as one is attached to an `<mv-video>`.

import { MvVideoError } from '../base/errors.js';
import { PacketStore } from '../demux/appended/packet-store.js';
import type { SegmentBuffer, SegmentListener } from '../demux/appended/segment-buffer.js';
import type { Initialization } from '../demux/appended/segments.js';
import { microseconds } from '../demux/streams.js';
import type { TimeRange } from '../demux/types.js';
import { invalidState, MvSourceBuffer, MvSourceBufferList, requireType } from './source-buffer.js';

/** What the browser's object gets from ours. */
const READ_MEMBERS = ['readyState', 'sourceBuffers', 'activeSourceBuffers'] as const;
const METHODS = [
  'addSourceBuffer',
  'removeSourceBuffer',
  'endOfStream',
  'setLiveSeekableRange',
  'clearLiveSeekableRange',
] as const;
const MAX_SOURCE_BUFFERS = 16;

/** The element, as its source sees it. Times are microseconds. */
export interface SourceElement extends Pick<Required<SegmentListener>, 'lost'> {
  time(): number;
  hasFailed(): boolean;
  hasMetadata(): boolean;
  queueTask(task: () => void): void;
  durationChanged(): void;
  fail(error: MvVideoError): void;
}

export function isTakenOver(native: MediaSource): boolean {
  return Object.hasOwn(native, 'readyState');
}

export class AttachedSource {
  readonly store = new PacketStore();
  readonly sourceBuffers: MvSourceBufferList;
  readonly activeSourceBuffers: MvSourceBufferList;
  readonly segmentListener: SegmentListener;
  readyState: ReadyState = 'open';
  liveSeekable: TimeRange | undefined;
  readonly #native: MediaSource;
  readonly #element: SourceElement;
  #duration = NaN;

  /** `native` must be closed. */
  constructor(native: MediaSource, element: SourceElement) {
    this.#native = native;
    this.#element = element;
    this.sourceBuffers = MvSourceBufferList.standInFor(native.sourceBuffers);
    this.activeSourceBuffers = MvSourceBufferList.standInFor(native.activeSourceBuffers);
    this.segmentListener = { initialized: (segment) => this.#initialized(segment), lost: element.lost };
    const members: PropertyDescriptorMap = {
      duration: { get: () => this.duration, set: (seconds: number) => (this.duration = seconds) },
      // A `ManagedMediaSource` tells its player when to load. We always take more.
      ...('streaming' in native && { streaming: { get: () => true } }),
    };
    for (const name of READ_MEMBERS) members[name] = { get: () => this[name] };
    for (const name of METHODS) members[name] = { value: this[name].bind(this), writable: true };
    for (const [name, member] of Object.entries(members))
      Object.defineProperty(native, name, { ...member, configurable: true });
    this.fire(native, 'sourceopen', ...('streaming' in native ? ['startstreaming'] : []));
  }

  /** In seconds. */
  get duration(): number {
    return this.#duration;
  }
  set duration(value: number) {
    const seconds = Number(value);
    if (!(seconds >= 0)) throw new TypeError('The duration must be a number that is not negative.');
    this.#requireRest();
    const tracks = this.store.buffers.flatMap((buffer) => Object.values(buffer.tracks));
    if (tracks.some(({ latestTime }) => latestTime > microseconds(seconds)))
      throw invalidState('The duration would cut off buffered frames. Remove them first.');
    this.#changeDuration(seconds);
    this.store.changed();
  }

  addSourceBuffer(mimeType: string): MvSourceBuffer {
    const type = requireType(String(mimeType));
    this.#requireOpen();
    if (this.#element.hasMetadata() || this.store.isInitialized || this.sourceBuffers.length >= MAX_SOURCE_BUFFERS)
      throw new DOMException('Add all source buffers before their initialization segments.', 'QuotaExceededError');
    const buffer = new MvSourceBuffer(this, type);
    this.store.buffers.push(buffer.segments);
    this.sourceBuffers.replace([...this.sourceBuffers, buffer]);
    this.fire(this.sourceBuffers, 'addsourcebuffer');
    return buffer;
  }

  removeSourceBuffer(buffer: MvSourceBuffer): void {
    if (!(buffer instanceof EventTarget)) throw new TypeError('removeSourceBuffer takes a SourceBuffer.');
    if (!this.has(buffer)) throw new DOMException("That is not one of the MediaSource's buffers.", 'NotFoundError');
    buffer.cancelUpdate();
    buffer.segments.remove(0, Infinity);
    this.store.buffers = this.store.buffers.filter((each) => each !== buffer.segments);
    for (const list of [this.activeSourceBuffers, this.sourceBuffers]) {
      if (![...list].includes(buffer)) continue;
      list.replace([...list].filter((each) => each !== buffer));
      this.fire(list, 'removesourcebuffer');
    }
    this.store.changed();
  }

  endOfStream(error?: EndOfStreamError): void {
    if (error !== undefined && error !== 'network' && error !== 'decode')
      throw new TypeError('The error of endOfStream is "network" or "decode".');
    this.#requireRest();
    if (error) return this.end(reportedByPlayer(error));
    for (const buffer of this.store.buffers) buffer.flush();
    this.end(this.store.isInitialized ? undefined : endedEarly());
  }

  setLiveSeekableRange(start: number, end: number): void {
    if (!Number.isFinite(start + end)) throw new TypeError('A live seekable range takes two finite numbers.');
    this.#requireOpen();
    if (start < 0 || start > end) throw new TypeError('A live seekable range runs forwards, from 0 or later.');
    this.liveSeekable = { start: microseconds(start), end: microseconds(end) };
  }

  clearLiveSeekableRange(): void {
    this.#requireOpen();
    this.liveSeekable = undefined;
  }

  has(buffer: MvSourceBuffer): boolean {
    return [...this.sourceBuffers].includes(buffer);
  }

  queueTask(task: () => void): void {
    this.#element.queueTask(task);
  }

  fire(target: EventTarget, ...types: string[]): void {
    for (const type of types) this.queueTask(() => target.dispatchEvent(new Event(type)));
  }

  /** Takes back the end of the stream, if there was one. */
  reopen(): void {
    if (this.readyState !== 'ended') return;
    this.readyState = 'open';
    this.store.hasEnded = false;
    this.fire(this.#native, 'sourceopen');
    this.store.changed();
  }

  /** The prepare append algorithm, from its third step. */
  prepareAppend(buffer: SegmentBuffer, byteCount: number): void {
    if (this.#element.hasFailed()) throw invalidState('The element has an error.');
    this.reopen();
    const before = buffer.byteLength;
    const hasRoom = this.store.evict(buffer, byteCount, this.#element.time());
    if (buffer.byteLength < before) this.store.changed();
    if (!hasRoom) throw new DOMException('The SourceBuffer is full. Remove some of it first.', 'QuotaExceededError');
  }

  /** Call when packets have come. */
  extendDuration(): void {
    const { end, duration } = this.store;
    if (end > duration) this.#changeDuration(end / 1e6);
  }

  /** The end of stream algorithm. */
  end(error: MvVideoError | undefined): void {
    this.readyState = 'ended';
    this.fire(this.#native, 'sourceended');
    if (error) return this.#element.fail(error);
    this.store.hasEnded = true;
    if (this.store.end > 0) this.#changeDuration(this.store.end / 1e6);
    this.store.changed();
  }

  /** Leaves the browser's object as it was, so that any element can have it next. */
  detach(): void {
    this.readyState = 'closed';
    this.#duration = NaN;
    for (const buffer of this.sourceBuffers) buffer.cancelUpdate();
    // The page may hold on to a source buffer.
    for (const buffer of this.store.buffers.splice(0)) buffer.remove(0, Infinity);
    for (const list of [this.activeSourceBuffers, this.sourceBuffers]) {
      list.replace([]);
      this.fire(list, 'removesourcebuffer');
    }
    for (const name of [...READ_MEMBERS, ...METHODS, 'duration', 'streaming'])
      Reflect.deleteProperty(this.#native, name);
    this.fire(this.#native, 'sourceclose');
  }

  #initialized({ duration }: Initialization): void {
    if (Number.isNaN(this.#duration)) this.#changeDuration((duration ?? Infinity) / 1e6);
    const active = [...this.sourceBuffers].filter(({ segments }) => this.store.activeBuffers.includes(segments));
    if (active.length > this.activeSourceBuffers.length) this.fire(this.activeSourceBuffers, 'addsourcebuffer');
    this.activeSourceBuffers.replace(active);
  }

  #changeDuration(seconds: number): void {
    if (seconds === this.#duration) return;
    this.#duration = seconds;
    this.store.duration = microseconds(seconds);
    this.#element.durationChanged();
  }

  #requireOpen(): void {
    if (this.readyState !== 'open') throw invalidState('The MediaSource is not open.');
  }

  #requireRest(): void {
    this.#requireOpen();
    if ([...this.sourceBuffers].some(({ updating }) => updating))
      throw invalidState('A SourceBuffer is still updating.');
  }
}

function reportedByPlayer(error: EndOfStreamError): MvVideoError {
  const message = `The page's player ended the stream with a ${error} error. Its own log may tell why.`;
  return new MvVideoError(error === 'network' ? 'network' : 'damaged-stream', message);
}

function endedEarly(): MvVideoError {
  const message = 'The stream ended before each source buffer had an initialization segment. Append those first.';
  return new MvVideoError('truncated-file', message);
}
