// A page can replace the agent and answer anything. Each check throws, or gives a copy with only the members that it names.

import type { RecordedEvent } from '../attach/recorded-events.js';
import type { InspectorReport } from '../inspector/protocol.js';
import { OBSTACLES } from './wire.js';
import type { DecodedChunk, PlayerSummary, TagExchange, VideoExchange, VideoState } from './wire.js';

type Check<Value> = (value: unknown) => Value;

const MAX_TEXT = 2000;
const MAX_PLAYERS = 200;

function is<Value>(holds: (value: unknown) => boolean): Check<Value> {
  return (value) => {
    if (holds(value)) return value as Value;
    throw new TypeError('The page has given an answer that makes no sense.');
  };
}

const number = is<number>((value) => typeof value === 'number');
const finite = is<number>(Number.isFinite);
const flag = is<boolean>((value) => typeof value === 'boolean');
const bytes = is<Uint8Array>((value) => value instanceof Uint8Array);
const object = is<Record<string, unknown>>((value) => typeof value === 'object' && value !== null);
const array = is<unknown[]>(Array.isArray);
const longText = is<string>((value) => typeof value === 'string');
const text: Check<string> = (value) => longText(value).slice(0, MAX_TEXT);
const span: Check<[number, number]> = (value) => [number(array(value)[0]), number(array(value)[1])];

function oneOf<const Value>(...values: Value[]): Check<Value> {
  return is((value) => values.includes(value as Value));
}

function optional<Value>(check: Check<Value>): Check<Value | undefined> {
  return (value) => (value === undefined ? undefined : check(value));
}

function listOf<Value>(check: Check<Value>, most = Infinity): Check<Value[]> {
  return (value) => array(value).slice(0, most).map(check);
}

function shape<Value>(checks: { [Name in keyof Value]-?: Check<Value[Name]> }): Check<Value> {
  const entries: [string, Check<unknown>][] = Object.entries(checks);
  return (value) => Object.fromEntries(entries.map(([name, check]) => [name, check(object(value)[name])])) as Value;
}

/** One of several shapes, told by the member `type`. */
function byType<Value extends { type: string }>(checks: Record<Value['type'], Check<object>>): Check<Value> {
  return (value) => {
    const type = oneOf(...(Object.keys(checks) as Value['type'][]))(object(value).type);
    return { ...checks[type](value), type } as Value;
  };
}

const inBuffer = { buffer: finite, playhead: optional(shape({ time: finite, isShown: flag })) };

const recordedEvent = byType<RecordedEvent>({
  type: shape({ ...inBuffer, mimeType: text }),
  append: shape({
    ...inBuffer,
    bytes,
    mode: oneOf('segments', 'sequence'),
    timestampOffset: finite,
    finalOffset: finite,
    appendWindow: span,
    isCut: flag,
    buffered: listOf(span),
    duration: number,
  }),
  remove: shape({ ...inBuffer, start: number, end: number }),
  abort: shape(inBuffer),
  seek: shape(inBuffer),
  close: shape(inBuffer),
});

const videoState = shape<VideoState>({
  paused: flag,
  ended: flag,
  seeking: flag,
  muted: flag,
  isMoving: flag,
  readyState: finite,
  currentTime: finite,
  duration: number,
  playbackRate: finite,
  volume: finite,
  videoWidth: finite,
  videoHeight: finite,
  dropped: finite,
  currentSrc: text,
  buffered: listOf(span),
  seekable: listOf(span),
  moment: optional(
    shape({ time: finite, isLoose: optional(flag), size: optional(shape({ width: finite, height: finite })) }),
  ),
  lost: optional(text),
});

/** The inspector shows the findings of an `<mv-video>` as text. These two become more than that. */
const findings: Check<object> = (value) => {
  const { state, mirror } = object(value);
  if (state !== undefined) finite(object(state).aspectRatio);
  if (mirror) oneOf(true)(longText(mirror).startsWith('data:image/png;'));
  return object(value);
};

const report = byType<InspectorReport>({
  findings: shape({ findings }),
  timeline: shape({ update: object, fresh: flag }),
  file: shape({ name: text, dataUrl: longText }),
});

/** By the agent's method that gives them. */
export const ANSWERS = {
  list: listOf(
    shape<PlayerSummary>({
      id: text,
      kind: oneOf('tag', 'video', 'decoder'),
      selector: text,
      source: text,
      width: finite,
      height: finite,
      state: text,
      overlay: text,
      chunkCount: optional(finite),
    }),
    MAX_PLAYERS,
  ),
  exchange: shape<TagExchange>({ reports: listOf(report), isNew: flag, problem: optional(text) }),
  follow: shape<VideoExchange>({
    isNew: flag,
    state: videoState,
    source: optional(oneOf('recording', 'file')),
    events: listOf(recordedEvent),
    pieces: listOf(bytes),
    obstacle: optional(oneOf(...OBSTACLES)),
    notice: optional(text),
  }),
  chunks: listOf(
    shape<DecodedChunk>({
      serial: finite,
      timestamp: finite,
      duration: finite,
      data: bytes,
      config: optional(shape({ codec: text, description: optional(bytes) })),
    }),
  ),
  setOverlay: (): void => {},
  end: (): void => {},
};
