// What passes between the panel and the inspected page. DevTools carries only JSON, which lacks bytes and infinities.

import type { Moment } from '../attach/footage.js';
import type { ParsedPicture } from '../attach/parser-session.js';
import type { RecordedEvent } from '../attach/recorded-events.js';
import { MIB } from '../base/bytes.js';
import type { InspectorReport } from '../inspector/protocol.js';
import type { View } from '../render/view.js';

/** The name of the symbol under which the page keeps the agent. */
export const AGENT_KEY = 'mv-video.devtools.2';
/** One message takes no further item once it has so many bytes. */
export const MESSAGE_BYTES = 2 * MIB;
/** The most that the panel holds of one video. */
export const MAX_KEPT_BYTES = 512 * MIB;

export interface PlayerSummary {
  /** No other has it, not even after a reload. */
  id: string;
  kind: 'tag' | 'video' | 'decoder';
  /** Such as `mv-video#intro`. */
  selector: string;
  /** A URL or a name. Of a decoder, its codec string. */
  source: string;
  width: number;
  height: number;
  state: string;
  overlay: string;
  /** How many chunks a decoder has been given. */
  chunkCount?: number | undefined;
}

export interface TagExchange {
  reports: InspectorReport[];
  /** The session has just begun, and will report everything anew. */
  isNew: boolean;
  problem?: string | undefined;
}

export type Setting = 'currentTime' | 'playbackRate' | 'volume' | 'muted';
export type Command = 'play' | 'pause' | Partial<Pick<HTMLVideoElement, Setting>>;

export type PagePicture = Pick<ParsedPicture, 'mediaTime' | 'duration' | 'info' | 'blocks'>;

export interface VideoOrders {
  commands: Command[];
  view: View;
  /** The shown picture and the coming ones. Each is sent once, and from then on only named. */
  pictures: { id: number; picture?: PagePicture }[];
}

export interface VideoState extends Pick<
  HTMLVideoElement,
  Setting | 'paused' | 'ended' | 'seeking' | 'readyState' | 'duration' | 'videoWidth' | 'videoHeight' | 'currentSrc'
> {
  buffered: [start: number, end: number][];
  seekable: [start: number, end: number][];
  dropped: number;
  isMoving: boolean;
  moment?: Pick<Moment, 'time' | 'isLoose' | 'size'> | undefined;
  /** Why the moment will not become known until the video moves. */
  lost?: string | undefined;
}

export const OBSTACLES = ['drm', 'late', 'stream', 'worker', 'playlist', 'unreadable', 'too-large'] as const;
/** Why the page cannot hand over the data of a video. */
export type Obstacle = (typeof OBSTACLES)[number];

export interface VideoExchange {
  /** The session has just begun, as it also does when the element gets another source. */
  isNew: boolean;
  state: VideoState;
  /** What the data is. It is told once the data so far has been handed over. */
  source?: 'recording' | 'file' | undefined;
  events: RecordedEvent[];
  /** The next bytes of a file. */
  pieces: Uint8Array[];
  obstacle?: Obstacle | undefined;
  /** What has gone wrong with the overlay or a command. */
  notice?: string | undefined;
}

/** What a page has given to a `VideoDecoder`. */
export interface DecodedChunk {
  /** Counts all of that decoder's chunks. */
  serial: number;
  timestamp: number;
  duration: number;
  data: Uint8Array;
  /** Present on a key chunk. */
  config?: { codec: string; description?: Uint8Array | undefined } | undefined;
}

export function encode(message: unknown): string {
  return JSON.stringify([message], (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const text = toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value instanceof Int32Array ? { $int32: text } : { $bytes: text };
  });
}

/** Throws if the text is not from `encode`. */
export function decode(text: string): unknown {
  const [message] = JSON.parse(text, (_, value) => {
    if (value?.$number !== undefined) return Number(value.$number);
    if (value?.$bytes !== undefined) return fromBase64(value.$bytes);
    return value?.$int32 === undefined ? value : new Int32Array(fromBase64(value.$int32).buffer);
  });
  return message;
}

/** Takes one message's worth from the front of a list. */
export function takeSome<Item>(items: Item[], sizeOf: (item: Item) => number): Item[] {
  let count = 0;
  for (let size = 0; count < items.length && size < MESSAGE_BYTES; count++) size += sizeOf(items[count]);
  return items.splice(0, count);
}

/** Chrome has these from version 140 on, and they are many times quicker. */
type Base64Bytes = Uint8Array & { toBase64?(): string };
const Bytes: typeof Uint8Array & { fromBase64?(text: string): Uint8Array } = Uint8Array;
const MAX_ARGUMENTS = 0x8000;

function toBase64(bytes: Base64Bytes): string {
  if (bytes.toBase64) return bytes.toBase64();
  let text = '';
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS)
    text += String.fromCharCode(...bytes.subarray(at, at + MAX_ARGUMENTS));
  return btoa(text);
}

function fromBase64(text: string): Uint8Array {
  return Bytes.fromBase64?.(text) ?? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
}
