// `SourceBuffer` and `SourceBufferList` of Media Source Extensions (W3C). Their times are seconds.

import { bytesOf } from '../base/bytes.js';
import type { MvVideoError } from '../base/errors.js';
import type { ByteStreamType } from '../demux/appended/byte-stream-types.js';
import { rangesUntil } from '../demux/appended/ranges.js';
import { SegmentBuffer } from '../demux/appended/segment-buffer.js';
import { microseconds } from '../demux/streams.js';
import { toTimeRanges } from '../player/time-ranges.js';
import type { AttachedSource } from './attached-source.js';
import { playableType } from './support.js';

export function invalidState(message: string): DOMException {
  return new DOMException(message, 'InvalidStateError');
}

/** Throws what `addSourceBuffer` and `changeType` do for a type that they cannot take. */
export function requireType(mimeType: string): ByteStreamType {
  if (mimeType === '') throw new TypeError('The type is empty.');
  const type = playableType(mimeType);
  if (!type) throw new DOMException(`mv-video cannot play the type "${mimeType}".`, 'NotSupportedError');
  return type;
}

/** Gives a target a property such as `onupdate` for each of its events. */
function addHandlers(target: EventTarget, types: string[]): void {
  for (const type of types) {
    Object.defineProperty(target, `on${type}`, { value: null, writable: true, enumerable: true });
    target.addEventListener(type, (event) => Reflect.get(target, `on${type}`)?.call(target, event));
  }
}

function finite(value: number, name: string): number {
  if (!Number.isFinite(Number(value))) throw new TypeError(`${name} must be a finite number.`);
  return Number(value);
}

const standIns = new WeakMap<SourceBufferList, MvSourceBufferList>();

export class MvSourceBufferList extends EventTarget {
  readonly [index: number]: MvSourceBuffer;
  #buffers: MvSourceBuffer[] = [];

  private constructor(native: SourceBufferList) {
    super();
    const types = ['addsourcebuffer', 'removesourcebuffer'];
    addHandlers(this, types);
    // The page may have begun to listen before its source was attached.
    for (const type of types) this.addEventListener(type, () => native.dispatchEvent(new Event(type)));
  }

  /** The same one each time that a source is attached. */
  static standInFor(native: SourceBufferList): MvSourceBufferList {
    const list = standIns.get(native) ?? new MvSourceBufferList(native);
    standIns.set(native, list);
    return list;
  }

  get length(): number {
    return this.#buffers.length;
  }

  [Symbol.iterator](): ArrayIterator<MvSourceBuffer> {
    return this.#buffers.values();
  }

  replace(buffers: MvSourceBuffer[]): void {
    for (const at of this.#buffers.keys()) Reflect.deleteProperty(this, at);
    Object.assign(this, (this.#buffers = buffers));
  }
}

export class MvSourceBuffer extends EventTarget {
  readonly segments: SegmentBuffer;
  readonly #parent: AttachedSource;
  #type: ByteStreamType;
  #hasParser = false;
  /** What is under way. An append that is aborted finds another object here when its turn comes. */
  #update: { kind: 'append' | 'remove' } | undefined;
  /** As they were set, since the store rounds them. */
  #stated = { offset: 0, start: 0, end: Infinity };

  constructor(parent: AttachedSource, type: ByteStreamType) {
    super();
    this.#parent = parent;
    this.#type = type;
    this.segments = new SegmentBuffer(parent.segmentListener);
    if (type.generatesTimestamps) this.segments.mode = 'sequence';
    addHandlers(this, ['updatestart', 'update', 'updateend', 'error', 'abort']);
  }

  get updating(): boolean {
    return this.#update !== undefined;
  }

  get buffered(): TimeRanges {
    this.#requireParent();
    const { store } = this.#parent;
    return toTimeRanges(rangesUntil(this.segments.ranges(store.hasEnded), store.duration));
  }

  get mode(): AppendMode {
    return this.segments.mode;
  }
  set mode(mode: AppendMode) {
    if (mode !== 'segments' && mode !== 'sequence') return;
    this.#requireRest();
    if (this.#type.generatesTimestamps && mode === 'segments') throw new TypeError('This type has only sequence mode.');
    this.#requireSegmentBoundary();
    this.segments.mode = mode;
  }

  get timestampOffset(): number {
    const { offset } = this.#stated;
    return microseconds(offset) === this.segments.timestampOffset ? offset : this.segments.timestampOffset / 1e6;
  }
  set timestampOffset(value: number) {
    const offset = finite(value, 'timestampOffset');
    this.#requireRest();
    this.#requireSegmentBoundary();
    this.segments.timestampOffset = microseconds((this.#stated.offset = offset));
  }

  get appendWindowStart(): number {
    return this.#stated.start;
  }
  set appendWindowStart(value: number) {
    const start = finite(value, 'appendWindowStart');
    this.#requireRest();
    if (start < 0 || start >= this.#stated.end)
      throw new TypeError('appendWindowStart must lie from 0 to before its end.');
    this.#setWindow(start, this.#stated.end);
  }

  get appendWindowEnd(): number {
    return this.#stated.end;
  }
  set appendWindowEnd(end: number) {
    this.#requireRest();
    if (!(end > this.#stated.start)) throw new TypeError('appendWindowEnd must lie after its start.');
    this.#setWindow(this.#stated.start, Number(end));
  }

  appendBuffer(data: BufferSource): void {
    const bytes = bytesOf(data, 'What is appended');
    this.#requireRest();
    this.#parent.prepareAppend(this.segments, bytes.length);
    const copy = bytes.slice();
    const update = this.#begin('append');
    this.#parent.queueTask(() => void this.#append(copy, update));
  }

  remove(from: number, to: number): void {
    const [start, end] = [finite(from, 'The start'), Number(to)];
    this.#requireRest();
    if (!(start >= 0 && start <= this.#parent.duration)) throw new TypeError('The start must lie within the duration.');
    if (!(end > start)) throw new TypeError('The end must lie after the start.');
    this.#parent.reopen();
    const update = this.#begin('remove');
    this.#parent.queueTask(() => {
      if (update !== this.#update) return;
      this.segments.remove(microseconds(start), microseconds(end));
      this.#finish('update');
    });
  }

  abort(): void {
    this.#requireParent();
    if (this.#parent.readyState !== 'open') throw invalidState('The MediaSource is not open.');
    if (this.#update?.kind === 'remove') throw invalidState('A removal cannot be aborted.');
    this.cancelUpdate();
    this.#resetParser();
    this.#setWindow(0, Infinity);
  }

  changeType(mimeType: string): void {
    if (mimeType !== '') this.#requireRest();
    const type = requireType(String(mimeType));
    this.#parent.reopen();
    this.#resetParser();
    [this.#type, this.#hasParser] = [type, false];
    if (type.generatesTimestamps) this.segments.mode = 'sequence';
  }

  cancelUpdate(): void {
    if (!this.#update) return;
    this.#update = undefined;
    this.#parent.fire(this, 'abort', 'updateend');
  }

  #begin(kind: 'append' | 'remove'): object {
    this.#parent.fire(this, 'updatestart');
    return (this.#update = { kind });
  }

  #finish(outcome: 'update' | 'error'): void {
    this.#update = undefined;
    this.#parent.fire(this, outcome, 'updateend');
    this.#parent.store.changed();
  }

  /** The buffer append algorithm, and the append error algorithm. */
  async #append(bytes: Uint8Array, update: object): Promise<void> {
    try {
      const parser = this.#hasParser ? undefined : await this.#type.openParser();
      if (update !== this.#update) return;
      if (parser) this.segments.setFormat(this.#type, parser);
      this.#hasParser = true;
      this.segments.append(bytes);
      this.#parent.extendDuration();
      this.#finish('update');
    } catch (error) {
      if (update !== this.#update) return;
      this.#finish('error');
      this.#parent.end(error as MvVideoError);
    }
  }

  /** The parser may give up frames that it has held back. */
  #resetParser(): void {
    this.segments.reset();
    this.#parent.extendDuration();
    this.#parent.store.changed();
  }

  #setWindow(start: number, end: number): void {
    Object.assign(this.#stated, { start, end });
    this.segments.appendWindow = { start: microseconds(start), end: microseconds(end) };
  }

  #requireParent(): void {
    if (!this.#parent.has(this)) throw invalidState('The SourceBuffer has been removed from its MediaSource.');
  }

  #requireRest(): void {
    this.#requireParent();
    if (this.#update) throw invalidState('The SourceBuffer is still updating.');
  }

  #requireSegmentBoundary(): void {
    this.#parent.reopen();
    if (this.segments.isInMediaSegment) throw invalidState('A media segment has been appended only in part.');
  }
}

/** Makes `instanceof SourceBuffer` hold. Browsers do not let a page construct one. */
export function passForNative(): void {
  const twins = { SourceBuffer: MvSourceBuffer, SourceBufferList: MvSourceBufferList };
  for (const [name, ours] of Object.entries(twins)) {
    Object.setPrototypeOf(ours.prototype, (Reflect.get(globalThis, name) ?? EventTarget).prototype);
  }
}
