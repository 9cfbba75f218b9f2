import type { BufferEvent, RecordedAppend, RecordedEvent, Recorder, Recording } from './recorded-events.js';

/** Where reading can begin within an append, and what has to come before it then. */
interface Start {
  offset: number;
  mimeType: string;
  initialization: Uint8Array[];
}

/** Follows one source buffer's bytes just far enough to find its segments. */
interface Framing {
  mimeType: string;
  initialization: Uint8Array[];
  /** Of the MP4 box at hand: its header so far, and how much of its body is still to come. */
  header: number[];
  left: number;
  isInitialization: boolean;
}

interface Log {
  id: number;
  source: Source;
  framing: Framing;
  /** Without `start`, an entry makes sense only after those before it. */
  entries: { event: RecordedEvent; start?: Start }[];
  byteCount: number;
  isTrimmed: boolean;
  /** An append is told once the browser is done with it. */
  pending?: Omit<RecordedAppend, 'finalOffset' | 'isCut' | 'buffered' | 'duration'> | undefined;
  hasBegun?: boolean;
}

interface Source extends Recording {
  mediaSource: MediaSource;
  logs: Set<Log>;
  listeners: Set<(event: RecordedEvent) => void>;
  video?: HTMLVideoElement;
}

/**
 * Starts to record what the page appends to its Media Sources, unless another copy does so already. The page's calls
 * behave as before.
 *
 * Its source text may be sent to a page, so it must use nothing from outside itself.
 *
 * @param maxBytes - For each source buffer. The default is a little more than browsers keep themselves.
 */
// oxlint-disable unicorn/consistent-function-scoping -- See above.
export function installRecorder(maxBytes = 160e6): Recorder {
  const key = Symbol.for('mv-video.recorder.1');
  if (key in globalThis) return Reflect.get(globalThis, key);

  const maxEvents = 50_000;
  const sources = new WeakMap<object, Source>();
  const logs = new WeakMap<SourceBuffer, Log>();
  /** A revoked URL keeps nothing alive, but an element may still be playing it. */
  const objects = new Map<string, { weak: WeakRef<object>; strong: object | undefined }>();
  const collected = new FinalizationRegistry<string>((url) => objects.delete(url));
  const played = new WeakMap<HTMLVideoElement, object>();
  const encrypted = new WeakSet<EventTarget>();
  /** Media Sources and elements that have not found each other by a URL. */
  const straySources = new Set<WeakRef<Source>>();
  const strayVideos = new Set<WeakRef<HTMLVideoElement>>();
  let bufferCount = 0;

  /** `watch` gets the call, and returns what to do once that has succeeded. */
  function hook<Target>(
    owner: object | undefined,
    name: string,
    watch: (target: Target, ...values: never[]) => ((result: never) => void) | undefined,
  ): void {
    const original: unknown = owner && Reflect.get(owner, name);
    if (!owner || typeof original !== 'function') return;
    const apply = (_: unknown, target: Target, values: never[]): unknown => {
      const succeeded = watch(target, ...values);
      const result: unknown = Reflect.apply(original, target, values);
      succeeded?.(result as never);
      return result;
    };
    Reflect.set(owner, name, new Proxy(original, { apply }));
  }

  function hookBuffer(name: string, note: (log: Log, buffer: SourceBuffer, ...values: never[]) => void): void {
    hook(globalThis.SourceBuffer?.prototype, name, (buffer: SourceBuffer, ...values) => {
      const log = logs.get(buffer);
      if (log && !buffer.updating) finishAppend(log, buffer, false);
      return log && (() => note(log, buffer, ...values));
    });
  }

  function sourceFor(mediaSource: MediaSource): Source {
    const known = sources.get(mediaSource);
    if (known) return known;
    const source: Source = {
      mediaSource,
      logs: new Set(),
      listeners: new Set(),
      history: () => [...source.logs].flatMap(historyOf),
      listen(listener) {
        source.listeners.add(listener);
        return () => void source.listeners.delete(listener);
      },
    };
    mediaSource.addEventListener('sourceclose', () => source.logs.forEach(close));
    sources.set(mediaSource, source);
    if (mediaSource.readyState === 'open') straySources.add(new WeakRef(source));
    return source;
  }

  function open(source: Source, buffer: SourceBuffer, mimeType: string): void {
    if (/^\s*audio\//i.test(mimeType)) return;
    const framing = { mimeType, initialization: [], header: [], left: 0, isInitialization: false };
    const log: Log = { id: bufferCount++, source, framing, entries: [], byteCount: 0, isTrimmed: false };
    logs.set(buffer, log);
    source.logs.add(log);
    buffer.addEventListener('updatestart', () => (log.hasBegun = true));
    buffer.addEventListener('update', () => buffer.updating || finishAppend(log, buffer, false));
    buffer.addEventListener('error', () => finishAppend(log, buffer, true));
    tell(log, { type: 'type', mimeType });
  }

  function close(log: Log): void {
    tell(log, { type: 'close' });
    log.source.logs.delete(log);
    log.entries = [];
    log.pending = undefined;
  }

  function finishAppend(log: Log, buffer: SourceBuffer, isCut: boolean): void {
    const { pending } = log;
    log.pending = undefined;
    const buffered = pending && rangesOf(buffer);
    if (!buffered) return;
    if (!log.source.video) kept(strayVideos, isStray).forEach(sourceOf);
    const start = findStart(log.framing, pending.bytes);
    const { duration } = log.source.mediaSource;
    tell(log, { ...pending, finalOffset: buffer.timestampOffset, isCut, buffered, duration }, start);
  }

  /** Nothing if the buffer has been taken from its Media Source. */
  function rangesOf(buffer: SourceBuffer): RecordedAppend['buffered'] | undefined {
    try {
      const ranges = buffer.buffered;
      return Array.from({ length: ranges.length }, (_, at) => [ranges.start(at), ranges.end(at)]);
    } catch {
      return undefined;
    }
  }

  function tell(log: Log, news: BufferEvent, start?: Start): void {
    const { video, listeners } = log.source;
    const event: RecordedEvent = { ...news, buffer: log.id };
    if (video)
      event.playhead = {
        time: video.currentTime,
        isShown: video.readyState >= video.HAVE_CURRENT_DATA && !video.seeking,
      };
    if (event.type === 'abort' || event.type === 'type') Object.assign(log.framing, { header: [], left: 0 });
    if (event.type !== 'seek' || log.entries.at(-1)?.event.type !== 'seek') log.entries.push({ event, start });
    log.byteCount += sizeOf(event);
    trim(log, event);
    for (const listener of listeners) listener(event);
  }

  function sizeOf(event: RecordedEvent): number {
    return event.type === 'append' ? event.bytes.length : 0;
  }

  /** Drops the oldest events: those that the limits leave no room for, and appends that the browser has let go of. */
  function trim(log: Log, latest: RecordedEvent): void {
    const { entries } = log;
    const heldFrom = (latest.type === 'append' && latest.buffered[0]?.[0]) || -Infinity;
    const drop = (count: number): void => {
      for (const { event } of entries.splice(0, count)) log.byteCount -= sizeOf(event);
      log.isTrimmed = true;
    };
    while (log.byteCount > maxBytes || entries.length > maxEvents) drop(1);
    // All that was buffered when such an append had ended is gone, and so is all that came before it.
    const mayStillShow = ({ event }: Log['entries'][number]): boolean =>
      event.type === 'append' && (event.buffered.at(-1)?.[1] ?? -Infinity) > heldFrom;
    const needed = heldFrom > 0 ? entries.findIndex(mayStillShow) : -1;
    // A segment may have begun in an earlier append, before any of it was buffered.
    const first = entries.slice(0, Math.max(0, needed)).findLastIndex(({ start }) => start);
    if (first > 0) drop(first);
  }

  function historyOf({ id, entries, isTrimmed, framing }: Log): RecordedEvent[] {
    if (!isTrimmed) return entries.map(({ event }) => event);
    const at = entries.findIndex(({ start }) => start);
    const { event: first, start } = entries[at] ?? {};
    const { mimeType, initialization } = start ?? framing;
    const settings = { mode: 'segments', timestampOffset: 0, finalOffset: 0, isCut: false, duration: NaN } as const;
    const append = (bytes: Uint8Array): RecordedEvent => {
      return { type: 'append', buffer: id, bytes, appendWindow: [0, Infinity], buffered: [], ...settings };
    };
    const opening: RecordedEvent[] = [{ type: 'type', buffer: id, mimeType }, ...initialization.map(append)];
    if (first?.type !== 'append' || !start) return opening;
    const later = entries.slice(at + 1).map(({ event }) => event);
    return [...opening, { ...first, bytes: first.bytes.subarray(start.offset) }, ...later];
  }

  function findStart(framing: Framing, bytes: Uint8Array): Start | undefined {
    const { mimeType } = framing;
    if (/mp4/i.test(mimeType)) return walkBoxes(framing, bytes);
    const holds = (at: number, ...values: number[]): boolean => values.every((value, n) => bytes[at + n] === value);
    const isCluster = (at: number): boolean => holds(at, 0x1f, 0x43, 0xb6, 0x75);
    if (holds(0, 0x1a, 0x45, 0xdf, 0xa3)) {
      const end = bytes.findIndex((_, at) => isCluster(at));
      framing.initialization = [bytes.slice(0, end < 0 ? undefined : end)];
    }
    const isStart = /mp2t/i.test(mimeType) ? holds(0, 0x47) : isCluster(0);
    return isStart ? { offset: 0, mimeType, initialization: framing.initialization } : undefined;
  }

  function walkBoxes(framing: Framing, bytes: Uint8Array): Start | undefined {
    let start: Start | undefined;
    for (let at = 0; at < bytes.length;) {
      if (framing.left > 0) {
        const body = bytes.subarray(at, at + framing.left);
        if (framing.isInitialization) framing.initialization = [...framing.initialization, body.slice()];
        framing.left -= body.length;
        at += body.length;
        continue;
      }
      const { header, mimeType, initialization } = framing;
      header.push(bytes[at++]);
      const numberAt = (from: number, to: number): number => header.slice(from, to).reduce((a, b) => a * 256 + b, 0);
      const isLong = numberAt(0, 4) === 1;
      if (header.length < (isLong ? 16 : 8)) continue;
      const name = String.fromCharCode(...header.slice(4, 8));
      if (name === 'moof' && at >= header.length) start ??= { offset: at - header.length, mimeType, initialization };
      framing.isInitialization = name === 'moov';
      if (name === 'moov') framing.initialization = [Uint8Array.from(header)];
      // A size that makes no sense ends the walk.
      const left = (isLong ? numberAt(8, 16) : numberAt(0, 4)) - header.length;
      Object.assign(framing, { header: [], left: left < 0 ? Infinity : left });
    }
    return start;
  }

  function sourceOf(video: HTMLVideoElement): Recording | Blob | undefined {
    if (isStray(video)) pairUp(video);
    const object = video.srcObject ?? objects.get(video.currentSrc)?.weak.deref();
    if (!object) return undefined;
    played.set(video, object);
    const source = sources.get(object);
    if (source && source.video !== video) {
      source.video = video;
      video.addEventListener('seeking', noteSeek);
    }
    return object instanceof Blob ? object : source;
  }

  function isStray({ currentSrc, readyState }: HTMLVideoElement): boolean {
    return readyState > 0 && currentSrc.startsWith('blob:') && !objects.has(currentSrc);
  }

  /**
   * Shaka takes `URL.createObjectURL` when its script loads, which may be before us. Its element is then known by being
   * the only one with that duration and that much buffered.
   */
  function pairUp(video: HTMLVideoElement): void {
    const { buffered, duration, currentSrc } = video;
    const end = buffered.length > 0 ? buffered.end(buffered.length - 1) : undefined;
    const hasEnd = (ranges: RecordedAppend['buffered'] = []): boolean =>
      end === undefined ? ranges.length === 0 : ranges.some((range) => Math.abs(range[1] - end) < 1e-4);
    const fits = ({ mediaSource }: Source): boolean =>
      mediaSource.duration === duration && Array.from(mediaSource.activeSourceBuffers, rangesOf).some(hasEnd);
    const isFree = (source: Source): boolean => !source.video && source.mediaSource.readyState !== 'closed';
    const [match, rival] = kept(straySources, isFree).filter(fits);
    if (match && !rival) remember(currentSrc, match.mediaSource, undefined);
    else if (!kept(strayVideos, isStray).includes(video)) strayVideos.add(new WeakRef(video));
  }

  /** Takes all others out of the set. */
  function kept<Item extends object>(set: Set<WeakRef<Item>>, isKept: (item: Item) => boolean): Item[] {
    return [...set].flatMap((reference) => {
      const item = reference.deref();
      if (item && isKept(item)) return [item];
      set.delete(reference);
      return [];
    });
  }

  function remember(url: string, object: object, strong: object | undefined): void {
    objects.set(url, { weak: new WeakRef(object), strong });
    collected.register(object, url);
  }

  function noteSeek({ target }: Event): void {
    const object = played.get(target as HTMLVideoElement);
    for (const log of (object && sources.get(object)?.logs) ?? []) tell(log, { type: 'seek' });
  }

  hook(URL, 'createObjectURL', (_, object: Blob | MediaSource) => (url: string) => {
    remember(url, object, object);
    if (!(object instanceof Blob) && 'addSourceBuffer' in object) sourceFor(object);
  });
  hook(URL, 'revokeObjectURL', (_, url: string) => () => {
    const known = objects.get(String(url));
    if (known) known.strong = undefined;
  });
  // iPhones have only the managed kind, which elsewhere inherits these methods.
  const managed: { prototype: object } | undefined = Reflect.get(globalThis, 'ManagedMediaSource');
  const prototype = (globalThis.MediaSource ?? managed)?.prototype;
  hook(prototype, 'addSourceBuffer', (mediaSource: MediaSource, mimeType: string) => (buffer: SourceBuffer) => {
    open(sourceFor(mediaSource), buffer, String(mimeType));
  });
  hook(prototype, 'removeSourceBuffer', (_, buffer: SourceBuffer) => () => {
    const log = logs.get(buffer);
    if (log) close(log);
  });
  hookBuffer(
    'appendBuffer',
    (log, { mode, timestampOffset, appendWindowStart, appendWindowEnd }, data: BufferSource) => {
      const view = ArrayBuffer.isView(data)
        ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
        : new Uint8Array(data);
      const appendWindow: [number, number] = [appendWindowStart, appendWindowEnd];
      log.pending = { type: 'append', bytes: view.slice(), mode, timestampOffset, appendWindow };
      log.hasBegun = false;
    },
  );
  hookBuffer('abort', (log, buffer) => {
    // Browsers parse in a later task than the call.
    if (!log.hasBegun) log.pending = undefined;
    finishAppend(log, buffer, true);
    tell(log, { type: 'abort' });
  });
  hookBuffer('remove', (log, _, start: number, end: number) => {
    tell(log, { type: 'remove', start: Number(start), end: Number(end) });
  });
  hookBuffer('changeType', (log, _, mimeType: string) => {
    log.framing.mimeType = String(mimeType);
    tell(log, { type: 'type', mimeType: String(mimeType) });
  });
  addEventListener('loadedmetadata', ({ target }) => target instanceof HTMLVideoElement && sourceOf(target), true);

  addEventListener('encrypted', ({ target }) => target && encrypted.add(target), true);
  addEventListener('emptied', ({ target }) => target && encrypted.delete(target), true);

  const recorder: Recorder = { sourceOf, isEncrypted: (video) => encrypted.has(video) };
  Object.defineProperty(globalThis, key, { value: recorder });
  return recorder;
}
