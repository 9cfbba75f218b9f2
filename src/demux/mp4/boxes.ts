// The box structure of ISO/IEC 14496-12.

import { asciiAt, viewOf } from '../sources/byte-source.js';

export type ReadBytes = (start: number, end: number) => Promise<Uint8Array>;

export interface BoxHeader {
  type: string;
  bodyStart: number;
  /** `Infinity` for a box that takes the rest of the file. */
  end: number;
}

export interface Box {
  type: string;
  body: Uint8Array;
}

const MAX_HEADER_BYTES = 16;

/** `bytes` start at `position`. Gives nothing if they hold no header. */
function parseHeader(bytes: Uint8Array, position: number): BoxHeader | undefined {
  if (bytes.length < 8) return undefined;
  const view = viewOf(bytes);
  const headerBytes = view.getUint32(0) === 1 ? 16 : 8;
  if (bytes.length < headerBytes) return undefined;
  const size = headerBytes === 16 ? Number(view.getBigUint64(8)) : view.getUint32(0) || Infinity;
  if (size < headerBytes) return undefined;
  return { type: asciiAt(bytes, 4, 4), bodyStart: position + headerBytes, end: position + size };
}

/** The boxes of a file from `position` on, without reading their bodies. */
export async function* topLevelBoxes(read: ReadBytes, position = 0): AsyncGenerator<BoxHeader, void> {
  while (position < Infinity) {
    const header = parseHeader(await read(position, position + MAX_HEADER_BYTES), position);
    if (!header) return;
    yield header;
    position = header.end;
  }
}

export function boxesIn(bytes: Uint8Array = new Uint8Array(0)): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at < bytes.length;) {
    const header = parseHeader(bytes.subarray(at, at + MAX_HEADER_BYTES), at);
    if (!header) break;
    boxes.push({ type: header.type, body: bytes.subarray(header.bodyStart, header.end) });
    at = header.end;
  }
  return boxes;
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

  /** 32 bits in version 0, else 64. */
  time(): number {
    return this.version === 0 ? this.u32() : Number(this.#view.getBigUint64((this.#at += 8) - 8));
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

  /** Reads a count, and that many entries. */
  table<Entry>(readEntry: () => Entry): Entry[] {
    const entries: Entry[] = [];
    for (let left = this.u32(); left > 0; left--) entries.push(readEntry());
    return entries;
  }
}
