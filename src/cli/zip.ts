// Writes a ZIP archive without compression, in order and in pieces (PKWARE's APPNOTE, 4.3). fflate stops at 4 GB.

import { crc32 } from 'node:zlib';
import { joinBytes } from '../base/bytes.js';

export interface ZipEntry {
  name: string;
  size: number;
  /** It is called twice. A piece is good until the next is asked for. */
  pieces(): Iterable<Uint8Array>;
}

/** In a field that is too small, this says that the value is in the ZIP64 record. */
const SEE_ZIP64 = 0xffff_ffff;
/** More than the headers of an entry take. */
const HEADER_ROOM = 1024;
/** 1 January 1980, so that the same input gives the same bytes. */
const DATE = (1 << 5) | 1;

const NOTHING = new Uint8Array(0);

/** Some pieces are empty, so that no step takes long. */
export function* zipPieces(entries: ZipEntry[]): Generator<Uint8Array, void> {
  const isLarge = entries.reduce((sum, { size }) => sum + size + HEADER_ROOM, 0) >= SEE_ZIP64;
  const version = u16(isLarge ? 45 : 20);
  const small = (value: number): Uint8Array => u32(isLarge ? SEE_ZIP64 : value);
  const extraOf = (...values: number[]): Uint8Array =>
    joinBytes(isLarge ? [u16(1), u16(8 * values.length), ...values.map(u64)] : []);
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const { name, size, pieces } of entries) {
    let checksum = 0;
    for (const piece of pieces()) {
      checksum = crc32(piece, checksum);
      yield NOTHING;
    }
    const title = new TextEncoder().encode(name);
    const [flags, method, time] = [u16(0), u16(0), u16(0)];
    const facts = [version, flags, method, time, u16(DATE), u32(checksum), small(size), small(size), u16(title.length)];
    const [localExtra, extra] = [extraOf(size, size), extraOf(size, size, offset)];
    const header = joinBytes([u32(0x04034b50), ...facts, u16(localExtra.length), title, localExtra]);
    // No comment, the first disk, and no attributes.
    const unused = new Uint8Array(10);
    directory.push(u32(0x02014b50), version, ...facts, u16(extra.length), unused, small(offset), title, extra);
    yield header;
    yield* pieces();
    offset += header.length + size;
  }
  const listing = joinBytes(directory);
  const count = entries.length;
  yield listing;
  if (isLarge) {
    const place = [count, count, listing.length, offset].map(u64);
    yield joinBytes([u32(0x06064b50), u64(44), version, version, u32(0), u32(0), ...place]);
    yield joinBytes([u32(0x07064b50), u32(0), u64(offset + listing.length), u32(1)]);
  }
  yield joinBytes([u32(0x06054b50), u32(0), u16(count), u16(count), u32(listing.length), small(offset), u16(0)]);
}

function u16(value: number): Uint8Array {
  return Uint8Array.of(value, value >>> 8);
}

function u32(value: number): Uint8Array {
  return Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);
}

function u64(value: number): Uint8Array {
  return joinBytes([u32(value), u32(Math.floor(value / 2 ** 32))]);
}
