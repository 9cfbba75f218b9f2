// The indexes of an AVI file: idx1, or those of OpenDML. Reading does without them; they serve jumps, and tell how
// much time was lost to damage. One that does not fit the file is ignored.

import { asciiAt, MIB, viewOf } from '../../base/bytes.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from '../sources/byte-source.js';
import { CHUNK_HEADER_BYTES, MAX_CHUNK_BYTES, streamOf } from './chunks.js';
import { endOf } from './header.js';
import type { AviHeader, Stream } from './header.js';

/** For each stream. That is 18 hours at 60 pictures a second. */
const MAX_ENTRIES = 4 * MIB;
const MAX_PARTS = 16_384;
const OLD_ENTRY_BYTES = 16;
const OLD_KEY_FLAG = 0x10;
const SUPER_HEADER_BYTES = 24;
const SUPER_ENTRY_BYTES = 16;
const PART_HEADER_BYTES = 32;
const INDEX_OF_CHUNKS = 1;
const DELTA_FLAG = 2 ** 31;

/** The chunks of one stream that are not empty. */
export class StreamIndex {
  readonly positions: number[] = [];
  /** How many ticks come before each. */
  readonly ticks: number[] = [];
  readonly keys: boolean[] = [];
  totalTicks = 0;
  #entries = 0;
  #lastSize = 0;

  constructor(readonly stream: Stream) {}

  /** False if the entry cannot be right. */
  add(position: number, size: number, isKey: boolean): boolean {
    if (size > 0) {
      if (size > MAX_CHUNK_BYTES || position <= (this.positions.at(-1) ?? 0)) return false;
      this.positions.push(position);
      this.ticks.push(this.totalTicks);
      this.keys.push(isKey);
      this.#lastSize = size;
    }
    this.totalTicks += this.stream.ticksOf(size);
    return ++this.#entries <= MAX_ENTRIES;
  }

  /** The entry of the first chunk at or after a position. */
  entryFrom(position: number): number {
    return countUpTo(this.positions, position - 1, (value) => value);
  }

  ticksBefore(position: number): number {
    return this.ticks[this.entryFrom(position)] ?? this.totalTicks;
  }

  /** If bytes are missing or repeated, the last chunk is not where it should be. */
  async fits(source: ByteSource): Promise<boolean> {
    const position = this.positions.at(-1);
    if (position === undefined) return false;
    const { id, size } = await chunkHeaderAt(source, position);
    return streamOf(id) === this.stream.number && size === this.#lastSize;
  }
}

export interface AviIndex {
  video: StreamIndex;
  sound?: StreamIndex;
}

async function chunkHeaderAt(source: ByteSource, position: number): Promise<{ id: string; size: number }> {
  const bytes = await source.read(position, position + CHUNK_HEADER_BYTES);
  if (bytes.length < CHUNK_HEADER_BYTES) return { id: '', size: 0 };
  return { id: asciiAt(bytes, 0, 4), size: viewOf(bytes).getUint32(4, true) };
}

/** Where the parts of an OpenDML index are. */
export function partPositions({ superIndex: bytes }: Stream): number[] {
  if (!bytes || bytes.length < SUPER_HEADER_BYTES || bytes[3] === INDEX_OF_CHUNKS) return [];
  const view = viewOf(bytes);
  const count = Math.min(view.getUint32(4, true), (bytes.length - SUPER_HEADER_BYTES) / SUPER_ENTRY_BYTES, MAX_PARTS);
  return Array.from({ length: count }, (_, at) =>
    Number(view.getBigUint64(SUPER_HEADER_BYTES + at * SUPER_ENTRY_BYTES, true)),
  );
}

export async function readIndex(source: ByteSource, header: AviHeader): Promise<AviIndex | undefined> {
  const streams = header.sound ? [header.video, header.sound] : [header.video];
  for (const read of [readOpenDml, readOld]) {
    const indexes = streams.map((stream) => new StreamIndex(stream));
    const [video, sound] = indexes;
    if (!(await read(source, indexes, header)) || video.totalTicks < header.video.length) continue;
    if (await video.fits(source)) return { video, sound: (await sound?.fits(source)) ? sound : undefined };
  }
  return undefined;
}

async function readOpenDml(source: ByteSource, indexes: StreamIndex[]): Promise<boolean> {
  for (const index of indexes) {
    let end = 0;
    for (const position of partPositions(index.stream)) {
      if (position < end || position >= source.size) return false;
      const { id, size } = await chunkHeaderAt(source, position);
      if (!id.includes('ix') || size > MAX_CHUNK_BYTES) return false;
      end = position + CHUNK_HEADER_BYTES + size;
      if (!addPart(index, await source.read(position, end))) return false;
    }
  }
  return indexes[0].positions.length > 0;
}

function addPart(index: StreamIndex, part: Uint8Array): boolean {
  if (part.length < PART_HEADER_BYTES || part[11] !== INDEX_OF_CHUNKS) return false;
  const view = viewOf(part);
  // An index of fields has a third number in each entry.
  const entryBytes = 4 * view.getUint16(8, true);
  const end = PART_HEADER_BYTES + entryBytes * view.getUint32(12, true);
  const base = Number(view.getBigUint64(20, true)) - CHUNK_HEADER_BYTES;
  if (entryBytes < 8 || end > part.length) return false;
  for (let at = PART_HEADER_BYTES; at < end; at += entryBytes) {
    const size = view.getUint32(at + 4, true);
    if (!index.add(base + view.getUint32(at, true), size % DELTA_FLAG, size < DELTA_FLAG)) return false;
  }
  return true;
}

async function readOld(source: ByteSource, indexes: StreamIndex[], { movi }: AviHeader): Promise<boolean> {
  let position = endOf(movi) + (movi.size & 1);
  let { id, size } = await chunkHeaderAt(source, position);
  if (id === 'JUNK') ({ id, size } = await chunkHeaderAt(source, (position += CHUNK_HEADER_BYTES + size + (size & 1))));
  if (id !== 'idx1' || size > MAX_CHUNK_BYTES) return false;
  const bytes = await source.read(position + CHUNK_HEADER_BYTES, position + CHUNK_HEADER_BYTES + size);
  const view = viewOf(bytes);
  let base: number | undefined;
  for (let at = 0; at + OLD_ENTRY_BYTES <= bytes.length; at += OLD_ENTRY_BYTES) {
    if (bytes[at] === 0) return false;
    const entryId = asciiAt(bytes, at, 4);
    const number = streamOf(entryId);
    const index = indexes.find(({ stream }) => stream.number === number);
    if (!index) continue;
    const [flags, offset, length] = [4, 8, 12].map((field) => view.getUint32(at + field, true));
    if (base === undefined && length > 0) base = await findBase(source, movi.position, offset, entryId, length);
    if (Number.isNaN(base) || !index.add((base ?? 0) + offset, length, (flags & OLD_KEY_FLAG) !== 0)) return false;
  }
  return true;
}

/** Offsets count from the word "movi" or from the start of the file, and some point at a chunk's data. */
async function findBase(source: ByteSource, movi: number, offset: number, id: string, size: number): Promise<number> {
  for (const base of [movi + CHUNK_HEADER_BYTES, 0, movi, -CHUNK_HEADER_BYTES]) {
    const found = await chunkHeaderAt(source, Math.max(0, base + offset));
    if (found.id === id && found.size === size) return base;
  }
  return NaN;
}
