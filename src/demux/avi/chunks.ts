// The chunks of an AVI file, and how to find the next one after damage.
//
// Lists are entered and never left, so their sizes do not matter. A recording that was interrupted has none.

import { MIB } from '../../base/bytes.js';
import type { ByteCursor } from '../sources/byte-cursor.js';

export const CHUNK_HEADER_BYTES = 8;
const LIST_HEADER_BYTES = 12;
export const MAX_CHUNK_BYTES = 64 * MIB;

const ENTERED_LISTS = ['AVI ', 'AVIX', 'hdrl', 'strl', 'odml', 'movi', 'rec '];
const KNOWN_ID = /^(?:\d\d(?:d[bc]|wb|tx|pc|ix)|ix\d\d|idx1|indx|JUNK|LIST|RIFF|avih|str[hfdn]|vprp|dmlh)$/;
const ANY_ID = /^[\w][\w ]{3}$/;
/** The first bytes of the known ids, for a quick search. */
const FIRST_BYTES = new Uint8Array(256).map((_, byte) => Number(/[\diJLRasvd]/.test(String.fromCharCode(byte))));

export interface Chunk {
  /** Of a list that is entered, its type. */
  id: string;
  position: number;
  /** As stated. */
  size: number;
  /** Empty for a list that is entered. */
  data: Uint8Array;
  /** No chunk follows it. */
  isDamaged: boolean;
}

/** Bytes that are no chunk. */
export interface Gap {
  /** Where they start, or the damaged chunk before them does. */
  position: number;
  isAtEnd: boolean;
  /** If the file ends within the chunk that starts here, its id. */
  cutId?: string;
}

/** The number of the stream that a chunk with this id belongs to, if it holds a sample. */
export function streamOf(id: string): number | undefined {
  return /^\d\d(?!ix|pc)/.test(id) ? Number(id.slice(0, 2)) : undefined;
}

/** These two run for every byte of a damaged stretch, so they make no views. */
function idAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
}

function sizeAt(bytes: Uint8Array, at: number): number {
  return (bytes[at + 4] | (bytes[at + 5] << 8) | (bytes[at + 6] << 16) | (bytes[at + 7] << 24)) >>> 0;
}

/** What follows the header. Nothing if the bytes are no header. */
function contentLengthAt(bytes: Uint8Array, at: number, ids: RegExp): number | undefined {
  const id = idAt(bytes, at);
  if (at + CHUNK_HEADER_BYTES > bytes.length || !ids.test(id)) return undefined;
  if (isEnteredAt(bytes, at)) return LIST_HEADER_BYTES - CHUNK_HEADER_BYTES;
  const size = sizeAt(bytes, at);
  return size <= MAX_CHUNK_BYTES ? size : undefined;
}

function isEnteredAt(bytes: Uint8Array, at: number): boolean {
  const id = idAt(bytes, at);
  return (id === 'LIST' || id === 'RIFF') && ENTERED_LISTS.includes(idAt(bytes, at + CHUNK_HEADER_BYTES));
}

/** The chunk at the cursor and the bytes to the next; nothing if no chunk starts there. */
async function peekChunk(
  cursor: ByteCursor,
  ids: RegExp,
): Promise<{ chunk: Chunk; length: number } | 'cut' | undefined> {
  let bytes = await cursor.peek(LIST_HEADER_BYTES);
  const contentLength = contentLengthAt(bytes, 0, ids);
  if (contentLength === undefined) return bytes.length < LIST_HEADER_BYTES && FIRST_BYTES[bytes[0]] ? 'cut' : undefined;
  const end = CHUNK_HEADER_BYTES + contentLength;
  const padded = end + (end & 1);
  bytes = await cursor.peek(padded + LIST_HEADER_BYTES);
  if (bytes.length < end) return KNOWN_ID.test(idAt(bytes, 0)) ? 'cut' : undefined;
  const isFollowed = (at: number, by: RegExp): boolean =>
    contentLengthAt(bytes, at, by) !== undefined || idAt(bytes, at) === 'idx1';
  // Some cameras leave out the padding.
  const length = padded > end && !isFollowed(padded, KNOWN_ID) && isFollowed(end, KNOWN_ID) ? end : padded;
  const isLast =
    bytes.length < length + LIST_HEADER_BYTES && (bytes.length <= length || FIRST_BYTES[bytes[length]] > 0);
  const isList = isEnteredAt(bytes, 0);
  const chunk = {
    id: idAt(bytes, isList ? CHUNK_HEADER_BYTES : 0),
    position: cursor.position,
    size: sizeAt(bytes, 0),
    data: bytes.subarray(isList ? end : CHUNK_HEADER_BYTES, end),
    isDamaged: !isLast && !isFollowed(length, ids),
  };
  return { chunk, length };
}

function findChunk(cursor: ByteCursor): Promise<boolean> {
  return cursor.find(
    LIST_HEADER_BYTES,
    (bytes, at) => FIRST_BYTES[bytes[at]] > 0 && contentLengthAt(bytes, at, KNOWN_ID) !== undefined,
    async () => {
      const found = await peekChunk(cursor, KNOWN_ID);
      return typeof found === 'object' && !found.chunk.isDamaged;
    },
  );
}

/** A damaged chunk is given too, as part of a picture is better than none; a gap follows it. */
export async function* readChunks(cursor: ByteCursor): AsyncGenerator<Chunk | Gap, void> {
  while ((await cursor.peek(1)).length > 0) {
    const { position } = cursor;
    const found = await peekChunk(cursor, ANY_ID);
    if (typeof found === 'object') {
      yield found.chunk;
      if (!found.chunk.isDamaged) {
        cursor.skip(found.length);
        continue;
      }
    }
    const id = idAt(await cursor.peek(4), 0);
    // If bytes are missing, the next chunk starts within the size that this one states.
    cursor.skip(1);
    const isAtEnd = !(await findChunk(cursor));
    yield { position, isAtEnd, cutId: isAtEnd && found === 'cut' ? id : undefined };
  }
}
