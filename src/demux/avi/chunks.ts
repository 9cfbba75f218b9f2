// The chunks of an AVI file, and how to find the next one after damage.
//
// Lists are entered and never left, so their sizes do not matter. A recording that was interrupted has none.

import type { ByteCursor } from '../sources/byte-cursor.js';
import { asciiAt, MIB, viewOf } from '../sources/byte-source.js';

export const CHUNK_HEADER_BYTES = 8;
export const LIST_HEADER_BYTES = 12;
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
  /** If the file ends within the chunk that starts here, as much of its id as there is. */
  cutId?: string;
}

/** The number of the stream that a chunk with this id belongs to, if it holds a sample. */
export function streamOf(id: string): number | undefined {
  return /^\d\d(?!ix|pc)/.test(id) ? Number(id.slice(0, 2)) : undefined;
}

/** What follows the header. Nothing if the bytes are no header. */
function contentLengthAt(bytes: Uint8Array, at: number, ids: RegExp): number | undefined {
  const id = asciiAt(bytes, at, 4);
  if (at + CHUNK_HEADER_BYTES > bytes.length || !ids.test(id)) return undefined;
  if (isEnteredAt(bytes, at)) return LIST_HEADER_BYTES - CHUNK_HEADER_BYTES;
  const size = viewOf(bytes).getUint32(at + 4, true);
  return size <= MAX_CHUNK_BYTES ? size : undefined;
}

function isEnteredAt(bytes: Uint8Array, at: number): boolean {
  const id = asciiAt(bytes, at, 4);
  return (id === 'LIST' || id === 'RIFF') && ENTERED_LISTS.includes(asciiAt(bytes, at + CHUNK_HEADER_BYTES, 4));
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
  if (bytes.length < end) return KNOWN_ID.test(asciiAt(bytes, 0, 4)) ? 'cut' : undefined;
  const isFollowed = (at: number, by: RegExp): boolean =>
    contentLengthAt(bytes, at, by) !== undefined || asciiAt(bytes, at, 4) === 'idx1';
  // Some cameras leave out the padding.
  const length = padded > end && !isFollowed(padded, KNOWN_ID) && isFollowed(end, KNOWN_ID) ? end : padded;
  const isLast =
    bytes.length < length + LIST_HEADER_BYTES && (bytes.length <= length || FIRST_BYTES[bytes[length]] > 0);
  const isList = isEnteredAt(bytes, 0);
  const chunk = {
    id: asciiAt(bytes, isList ? CHUNK_HEADER_BYTES : 0, 4),
    position: cursor.position,
    size: viewOf(bytes).getUint32(4, true),
    data: bytes.subarray(isList ? end : CHUNK_HEADER_BYTES, end),
    isDamaged: !isLast && !isFollowed(length, ids),
  };
  return { chunk, length };
}

function findChunk(cursor: ByteCursor): Promise<boolean> {
  return cursor.find(
    CHUNK_HEADER_BYTES,
    (bytes, at) => FIRST_BYTES[bytes[at]] > 0 && KNOWN_ID.test(asciiAt(bytes, at, 4)),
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
    const id = asciiAt(await cursor.peek(4), 0, 4);
    // If bytes are missing, the next chunk starts within the size that this one states.
    cursor.skip(1);
    const isAtEnd = !(await findChunk(cursor));
    yield { position, isAtEnd, cutId: isAtEnd && found === 'cut' ? id : undefined };
  }
}
