// The element structure of RFC 8794, and the elements of RFC 9559 that frame a file.

import { asciiAt, viewOf } from '../../base/bytes.js';
import type { ByteWindow } from '../sources/byte-window.js';

export const ID = {
  ebml: 0x1a45dfa3,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  info: 0x1549a966,
  tracks: 0x1654ae6b,
  cues: 0x1c53bb6b,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
};

/** Void and CRC-32. */
export const GLOBAL_IDS = [0xec, 0xbf];
/** With Chapters, Tags and Attachments. */
export const TOP_IDS = [
  ID.ebml,
  ID.segment,
  ID.seekHead,
  ID.info,
  ID.tracks,
  ID.cues,
  ID.cluster,
  0x1043a770,
  0x1254c367,
  0x1941a469,
];
/** With Position, PrevSize, SilentTracks and EncryptedBlock. */
export const CLUSTER_IDS = [ID.timestamp, ID.simpleBlock, ID.blockGroup, 0xa7, 0xab, 0x5854, 0xaf];

export interface ElementHeader {
  id: number;
  start: number;
  bodyStart: number;
  /** `Infinity` if a live muxer left the size open. */
  end: number;
}

export const MAX_HEADER_BYTES = 12;
/** In one parent. */
const MAX_CHILDREN = 2 ** 20;

/** An integer of variable length. Gives nothing if `bytes` hold none at `at`. */
export function readVint(
  bytes: Uint8Array,
  at: number,
): { value: number; length: number; isAllOnes: boolean } | undefined {
  const length = Math.clz32(bytes[at]) - 23;
  if (length > 8 || at + length > bytes.length) return undefined;
  const mask = 0xff >> length;
  let value = bytes[at] & mask;
  let isAllOnes = value === mask;
  for (let next = at + 1; next < at + length; next++) {
    value = value * 256 + bytes[next];
    isAllOnes &&= bytes[next] === 0xff;
  }
  return { value, length, isAllOnes };
}

/** The header at `at` of bytes that start at `origin`. */
export function parseElement(bytes: Uint8Array, at: number, origin = 0): ElementHeader | undefined {
  const id = readVint(bytes, at);
  const size = id && id.length <= 4 ? readVint(bytes, at + id.length) : undefined;
  if (!id || !size) return undefined;
  const bodyStart = origin + at + id.length + size.length;
  const end = size.isAllOnes ? Infinity : bodyStart + size.value;
  return { id: id.value + 2 ** (7 * id.length), start: origin + at, bodyStart, end };
}

export async function elementAt(bytes: ByteWindow, position: number): Promise<ElementHeader | undefined> {
  return position < Infinity ? parseElement(await bytes.peek(position, MAX_HEADER_BYTES), 0, position) : undefined;
}

export function unsignedOf(body: Uint8Array): number {
  return body.subarray(0, 8).reduce((value, byte) => value * 256 + byte, 0);
}

/** The children of an element, by their IDs. */
export class Master {
  /** Whether they fill it. Damage hardly ever leaves them so. */
  readonly isWhole: boolean;
  readonly #body: Uint8Array;
  readonly #children: ElementHeader[] = [];

  constructor(body: Uint8Array = new Uint8Array(0)) {
    this.#body = body;
    let at = 0;
    for (
      let child;
      this.#children.length < MAX_CHILDREN && (child = parseElement(body, at)) && child.end <= body.length;
    ) {
      this.#children.push(child);
      at = child.end;
    }
    this.isWhole = at === body.length;
  }

  bytes(id: number): Uint8Array | undefined {
    const child = this.#children.find((it) => it.id === id);
    return child && this.#body.subarray(child.bodyStart, child.end);
  }

  all(id: number): Master[] {
    return this.#children
      .filter((it) => it.id === id)
      .map(({ bodyStart, end }) => new Master(this.#body.subarray(bodyStart, end)));
  }

  /** Empty if it is missing. */
  master(id: number): Master {
    return new Master(this.bytes(id));
  }

  unsigned(id: number): number | undefined {
    const body = this.bytes(id);
    return body?.length ? unsignedOf(body) : undefined;
  }

  float(id: number): number | undefined {
    const body = this.bytes(id);
    const value =
      body?.length === 4 ? viewOf(body).getFloat32(0) : body?.length === 8 ? viewOf(body).getFloat64(0) : NaN;
    return Number.isFinite(value) ? value : undefined;
  }

  /** Of a name, which is short. */
  text(id: number): string {
    return asciiAt(this.bytes(id) ?? new Uint8Array(0), 0, 64).split('\0')[0];
  }
}
