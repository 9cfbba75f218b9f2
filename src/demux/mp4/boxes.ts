// The box structure of ISO/IEC 14496-12.

import { asciiAt, viewOf } from '../../base/bytes.js';
import type { ByteWindow } from '../sources/byte-window.js';

export interface BoxHeader {
  type: string;
  start: number;
  bodyStart: number;
  /** `Infinity` for a box that takes the rest of the file. */
  end: number;
}

export interface Box {
  type: string;
  body: Uint8Array;
}

const MAX_HEADER_BYTES = 16;
/** In one parent, or before the first fragment. */
const MAX_BOXES = 65_536;

/** `bytes` start at `position`. Gives nothing if they hold no header. */
export function parseHeader(bytes: Uint8Array, position: number): BoxHeader | undefined {
  if (bytes.length < 8) return undefined;
  const view = viewOf(bytes);
  const headerBytes = view.getUint32(0) === 1 ? 16 : 8;
  if (bytes.length < headerBytes) return undefined;
  const size = headerBytes === 16 ? Number(view.getBigUint64(8)) : view.getUint32(0) || Infinity;
  if (size < headerBytes) return undefined;
  return { type: asciiAt(bytes, 4, 4), start: position, bodyStart: position + headerBytes, end: position + size };
}

export async function boxAt(bytes: ByteWindow, position: number): Promise<BoxHeader | undefined> {
  return position < Infinity ? parseHeader(await bytes.peek(position, MAX_HEADER_BYTES), position) : undefined;
}

/** The boxes of a file from `position` on, without their bodies. */
export async function* topLevelBoxes(bytes: ByteWindow, position: number): AsyncGenerator<BoxHeader, void> {
  for (let left = MAX_BOXES, box; left > 0 && (box = await boxAt(bytes, position)); left--) {
    yield box;
    position = box.end;
  }
}

/** The last box may be cut short. */
export function boxesIn(bytes: Uint8Array = new Uint8Array(0)): Box[] {
  return headersIn(bytes).map(({ type, bodyStart, end }) => ({ type, body: bytes.subarray(bodyStart, end) }));
}

/** Whether boxes fill the bytes, but for less than a header. Damage hardly ever leaves them so. */
export function isFilledWithBoxes(bytes: Uint8Array): boolean {
  const left = bytes.length - (headersIn(bytes).at(-1)?.end ?? 0);
  return left >= 0 && left < 8;
}

function headersIn(bytes: Uint8Array): BoxHeader[] {
  const headers: BoxHeader[] = [];
  for (let at = 0, header; headers.length < MAX_BOXES && (header = parseHeader(bytes.subarray(at), at));) {
    headers.push(header);
    at = header.end;
  }
  return headers;
}

/** The bodies of all boxes of a type. */
export function findBoxes(bytes: Uint8Array | undefined, type: string): Uint8Array[] {
  return boxesIn(bytes).flatMap((box) => (box.type === type ? [box.body] : []));
}

/** The body of the first box on a path of nested types. */
export function findBox(bytes: Uint8Array | undefined, ...path: string[]): Uint8Array | undefined {
  return path.reduce((parent, type) => findBoxes(parent, type)[0], bytes);
}

/** Reads the fields of a box that starts with a version and flags. An overrun throws a `RangeError`. */
export class FullBox {
  readonly version: number;
  readonly flags: number;
  readonly #view: DataView;
  #at = 4;

  constructor(body: Uint8Array) {
    this.#view = viewOf(body);
    this.version = this.#view.getUint8(0);
    this.flags = this.#view.getUint32(0) & 0xffffff;
  }

  u32(): number {
    return this.#view.getUint32((this.#at += 4) - 4);
  }

  u64(): number {
    return this.u32() * 2 ** 32 + this.u32();
  }

  skip(byteCount: number): this {
    this.#at += byteCount;
    return this;
  }

  /** 32 bits in version 0, else 64. */
  time(): number {
    return this.version === 0 ? this.u32() : this.u64();
  }

  signedTime(): number {
    return this.version === 0 ? this.u32() | 0 : Number(this.#view.getBigInt64((this.#at += 8) - 8));
  }

  /** Passes the creation and the modification time. */
  afterDates(): this {
    this.time();
    this.time();
    return this;
  }

  /** Reads a count of entries, and gives as many of them as the box holds. */
  count(entryBytes: number): number {
    return Math.min(this.u32(), Math.floor((this.#view.byteLength - this.#at) / entryBytes));
  }

  table<Entry>(entryBytes: number, readEntry: () => Entry): Entry[] {
    return Array.from({ length: this.count(entryBytes) }, readEntry);
  }
}

/** What `read` makes of a box that the file can do without; nothing if it is missing or too short. */
export function optional<Value>(body: Uint8Array | undefined, read: (box: FullBox) => Value): Value | undefined {
  try {
    return body && read(new FullBox(body));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
