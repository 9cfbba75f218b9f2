// The tags of an FLV file (Adobe's FLV specification 10.1, annex E), and how to find the next one after damage.

import type { ByteCursor } from '../sources/byte-cursor.js';

export enum TagType {
  Audio = 8,
  Video = 9,
  Script = 18,
  /** Not a tag: a file header. Streams that were joined or reconnected have several. */
  FileHeader = 0x46,
}

const TAG_HEADER_BYTES = 11;
/** Each tag is followed by its size. */
const TRAILER_BYTES = 4;
const FILE_HEADER_BYTES = 9;
const MAX_FILE_HEADER_BYTES = 1024;
const ENCRYPTED = 0x20;

export interface Tag {
  type: TagType;
  position: number;
  /** In milliseconds. */
  time: number;
  isEncrypted: boolean;
  /** Of a file header, its flags. */
  body: Uint8Array;
  /** Whether the size after the tag is right. Many muxers get it wrong. */
  hasTrailer: boolean;
  /** Neither that size nor a tag follows it. */
  isDamaged: boolean;
}

/** Bytes that are no tag. */
export interface Gap {
  type: 'gap';
  position: number;
  isAtEnd: boolean;
  /** The file ends within the tag that starts here. */
  isCut: boolean;
}

export function uint24At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
}

function uint32At(bytes: Uint8Array, at: number): number {
  return bytes[at] * 2 ** 24 + uint24At(bytes, at + 1);
}

function hasTagType(byte: number): boolean {
  const type = byte & ~ENCRYPTED;
  return type === TagType.Audio || type === TagType.Video || type === TagType.Script;
}

function isFileHeaderAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === TagType.FileHeader && bytes[at + 1] === 0x4c && bytes[at + 2] === 0x56 && bytes[at + 3] < 8;
}

function looksLikeTag(bytes: Uint8Array, at: number): boolean {
  // The stream id is always 0.
  return hasTagType(bytes[at]) ? uint24At(bytes, at + 8) === 0 : isFileHeaderAt(bytes, at);
}

/** The tag at the cursor and the bytes to the next; nothing if no tag starts there. Waits for no more than it must. */
async function peekTag(cursor: ByteCursor): Promise<{ tag: Tag; length: number } | 'cut' | undefined> {
  const { position } = cursor;
  let bytes = await cursor.peek(TAG_HEADER_BYTES);
  if (isFileHeaderAt(bytes, 0)) {
    const stated = uint32At(bytes, 5);
    const length =
      (stated > FILE_HEADER_BYTES && stated <= MAX_FILE_HEADER_BYTES ? stated : FILE_HEADER_BYTES) + TRAILER_BYTES;
    if ((await cursor.peek(length)).length < length) return 'cut';
    const body = bytes.subarray(4, 5);
    const tag = {
      type: TagType.FileHeader,
      position,
      time: 0,
      isEncrypted: false,
      body,
      hasTrailer: true,
      isDamaged: false,
    };
    return { tag, length };
  }
  if (!hasTagType(bytes[0])) return undefined;
  if (bytes.length < TAG_HEADER_BYTES) return 'cut';
  const end = TAG_HEADER_BYTES + uint24At(bytes, 1);
  const length = end + TRAILER_BYTES;
  bytes = await cursor.peek(length);
  if (bytes.length < end) return looksLikeTag(bytes, 0) ? 'cut' : undefined;
  const hasTrailer = uint32At(bytes, end) === end;
  if (!hasTrailer && !looksLikeTag(bytes, 0)) return undefined;
  if (!hasTrailer) bytes = await cursor.peek(length + TAG_HEADER_BYTES);
  const tag = {
    type: bytes[0] & ~ENCRYPTED,
    position,
    time: (bytes[7] << 24) | uint24At(bytes, 4),
    isEncrypted: (bytes[0] & ENCRYPTED) !== 0,
    body: bytes.subarray(TAG_HEADER_BYTES, end),
    hasTrailer,
    isDamaged: !hasTrailer && bytes.length > length && !looksLikeTag(bytes, length),
  };
  return { tag, length };
}

/** Moves to the next intact tag; false if there is none. */
export function findTag(cursor: ByteCursor): Promise<boolean> {
  return cursor.find(TAG_HEADER_BYTES, looksLikeTag, async () => {
    const found = await peekTag(cursor);
    if (typeof found !== 'object' || found.tag.isDamaged || found.tag.body.length === 0) return false;
    if (found.tag.hasTrailer && found.tag.type !== TagType.FileHeader) return true;
    return looksLikeTag(await cursor.peek(found.length + TAG_HEADER_BYTES), found.length);
  });
}

/** A damaged tag is given too, as part of a picture is better than none; a gap follows it. */
export async function* readTags(cursor: ByteCursor): AsyncGenerator<Tag | Gap, void> {
  while ((await cursor.peek(1)).length > 0) {
    const { position } = cursor;
    const found = await peekTag(cursor);
    if (typeof found === 'object') {
      yield found.tag;
      if (!found.tag.isDamaged) {
        cursor.skip(found.length);
        continue;
      }
    }
    // If bytes are missing, the next tag starts within the size that this one states.
    cursor.skip(1);
    const isAtEnd = !(await findTag(cursor));
    yield { type: 'gap', position, isAtEnd, isCut: isAtEnd && found === 'cut' };
  }
}
