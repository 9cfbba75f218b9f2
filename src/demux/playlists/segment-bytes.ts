// Finds the media in the bytes of a segment, which may be cut anywhere, or hide behind an image.

import { asciiAt, joinBytes, KIB, MIB, viewOf } from '../../base/bytes.js';
import type { Sample } from '../container.js';
import { loadCode } from '../../base/errors.js';
import { TS_SYNC_BYTE } from '../mpeg-ts/signature.js';
import { ByteStream } from '../sources/byte-stream.js';
import type { PieceReader } from '../sources/byte-stream.js';
import type { ReaderContext } from '../streams.js';

export type SegmentFormat = 'ts' | 'mp4' | 'webm' | 'packed-audio';

/** Where the media of a segment is. */
export interface Content {
  format: SegmentFormat;
  offset: number;
  /** Whether it begins as a file does, and not in the middle of something. */
  isOpening: boolean;
  /** Whether what comes before `offset` seems to be the remains of media. */
  isDamaged?: boolean;
  /** Of the packets of a transport stream, if they have more than the usual bytes. */
  stride?: number;
}

const MAX_PREFIX = 4 * MIB;
const FIRST_LOOK = 8 * KIB;
const PACKET = 188;
/** Packets may have a time code before them, or error correction after them. */
const STRIDES = [PACKET, 192, 204];
const PACKETS_TO_BE_SURE = 5;
/** The streams below this number hold tables. */
const FIRST_FREE_PID = 0x20;
const NULL_PID = 0x1fff;
const BOX_HEADER = 8;
/** The IDs of the EBML header and of a cluster, as Latin-1. */
const WEBM_STARTS = ['\x1aEß£', '\x1fC¶u'];
const IMAGE = /^(?:\x89PNG|ÿØÿ|GIF8|BM|RIFF)/;

export async function readerOf(
  format: SegmentFormat,
): Promise<(pieces: PieceReader, context: ReaderContext) => AsyncGenerator<Sample, void>> {
  if (format === 'mp4') return (await loadCode(import('../mp4/fragments.js'), 'this format')).readFragments;
  if (format === 'webm') return (await loadCode(import('../matroska/segments.js'), 'this format')).readClusters;
  const { readTransportStream, readPackedAudio } = await loadCode(import('../mpeg-ts/segments.js'), 'this format');
  if (format === 'ts') return readTransportStream;
  return async function* (pieces) {
    yield* readPackedAudio(await new ByteStream(pieces).gather().then((all) => all.read(0, all.size))).samples;
  };
}

/** Follows the packets or boxes of joined segments, to know what the next one has to complete. */
export class Joint {
  /** What the latest packet or box lacks. */
  owed = 0;
  #header: Uint8Array = new Uint8Array(0);

  #lastPiece: Uint8Array = new Uint8Array(0);

  constructor(
    readonly format: SegmentFormat,
    private readonly stride = PACKET,
  ) {}

  /** Whether a transport stream ends with a part of a packet, and not with padding. */
  get endsInPacket(): boolean {
    if (this.format !== 'ts' || this.owed === 0) return false;
    return !this.#lastPiece.subarray(this.owed - this.stride).every((byte) => byte <= 0x20 || byte === 0xff);
  }

  get isOpen(): boolean {
    return this.owed > 0 || this.#header.length > 0;
  }

  add(piece: Uint8Array): void {
    if (this.format === 'ts') this.owed = (this.owed + this.stride - (piece.length % this.stride)) % this.stride;
    this.#lastPiece = piece;
    for (let at = 0; this.format === 'mp4' && at < piece.length;) {
      const length = Math.min(this.owed || BOX_HEADER - this.#header.length, piece.length - at);
      if (this.owed > 0) this.owed -= length;
      else this.#header = joinBytes([this.#header, piece.subarray(at, at + length)]);
      at += length;
      if (this.#header.length < BOX_HEADER) continue;
      const size = viewOf(this.#header).getUint32(0);
      this.owed = size < BOX_HEADER ? Infinity : size - BOX_HEADER;
      this.#header = new Uint8Array(0);
    }
  }
}

/** Nothing if the segment holds no media. `before` is what it may continue. */
export async function findContent(stream: ByteStream, before?: Joint): Promise<Content | undefined> {
  for (let length = FIRST_LOOK; ; length *= 8) {
    const head = await stream.peek(length);
    const isAll = stream.size !== undefined;
    const content = head.length > 0 ? (continuation(head, before) ?? search(head, isAll, before)) : undefined;
    if (content || isAll || head.length > MAX_PREFIX) return content;
  }
}

/** For an initialization segment. */
export function withoutPrefix(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(search(bytes, true, undefined)?.offset);
}

function continuation(head: Uint8Array, before: Joint | undefined): Content | undefined {
  if (before?.format === 'mp4' && before.isOpen && !IMAGE.test(asciiAt(head, 0, 4)) && !startsBoxes(head, 0)) {
    return { format: 'mp4', offset: 0, isOpening: false };
  }
  if (before?.format !== 'ts' || !before.isOpen || IMAGE.test(asciiAt(head, 0, 4))) return undefined;
  const fits = head.length <= before.owed || startsPackets(head, before.owed, PACKET, 0);
  return fits ? { format: 'ts', offset: 0, isOpening: false } : undefined;
}

function search(head: Uint8Array, isAll: boolean, before: Joint | undefined): Content | undefined {
  if (WEBM_STARTS.includes(asciiAt(head, 0, 4))) return { format: 'webm', offset: 0, isOpening: true };
  const isPacked =
    asciiAt(head, 0, 3) === 'ID3' || (head[0] === 0xff && head[1] >= 0xe0) || asciiAt(head, 0, 2) === '\vw';
  const end = Math.min(head.length, isPacked ? FIRST_LOOK : MAX_PREFIX);
  for (let at = 0; at < end; at++) {
    if (head[at] === 0 && startsBoxes(head, at)) {
      // A box that is cut off before the first fragment would be a fragment too.
      const isDamaged = !IMAGE.test(asciiAt(head, 0, 4)) && holds(head.subarray(0, at), 'mdat');
      return { format: 'mp4', offset: at, isOpening: true, isDamaged };
    }
    if (head[at] !== TS_SYNC_BYTE) continue;
    const least = !isAll || isPacked ? PACKETS_TO_BE_SURE : at === 0 ? 0 : (head.length - at) % PACKET === 0 ? 1 : 2;
    const stride = STRIDES.find((size) => startsPackets(head, at, size, least));
    if (stride === undefined || (head.length < PACKET && before?.format !== 'ts' && !startsTable(head))) continue;
    if (stride !== PACKET)
      return { format: 'ts', offset: at < stride ? 0 : at, isOpening: opensStreams(head, at, stride), stride };
    const isOpening = opensStreams(head, at, stride);
    // Behind a prefix, the rest of a packet stands right before the next.
    const owed = before?.format === 'ts' && before.owed <= at ? before.owed : 0;
    const isDamaged = at - owed >= PACKET && !IMAGE.test(asciiAt(head, 0, 4)) && pidAt(head, at) >= FIRST_FREE_PID;
    return { format: 'ts', offset: at - owed, isOpening: isOpening && owed === 0, isDamaged };
  }
  return isPacked ? { format: 'packed-audio', offset: 0, isOpening: true } : undefined;
}

function startsTable(head: Uint8Array): boolean {
  return head[0] === TS_SYNC_BYTE && pidAt(head, 0) < FIRST_FREE_PID;
}

function holds(bytes: Uint8Array, text: string): boolean {
  return new TextDecoder('latin1').decode(bytes).includes(text);
}

function startsBoxes(head: Uint8Array, at: number): boolean {
  if (head[at] !== 0 || head[at + 4] < 0x61 || at + 2 * BOX_HEADER > head.length) return false;
  const type = asciiAt(head, at + 4, 4);
  if (type === 'moof') return asciiAt(head, at + 12, 4) === 'mfhd';
  // An AVIF or HEIF image is made of boxes too.
  if (type === 'ftyp') return head[at + 1] === 0 && !/^(?:avi[fs]|hei[cx]|mif1)/.test(asciiAt(head, at + 8, 4));
  return (at === 0 ? /^(?:styp|sidx|emsg|prft|moov|free|skip|uuid)/ : /^(?:styp|sidx)/).test(type);
}

function pidAt(head: Uint8Array, at: number): number {
  return ((head[at + 1] & 0x1f) << 8) | head[at + 2];
}

/** Whether packets follow one another from `start` for as far as we look, and `least` whole ones at any rate. */
function startsPackets(head: Uint8Array, start: number, stride: number, least: number): boolean {
  let repeats = 0;
  for (let count = 0, at = start; count < PACKETS_TO_BE_SURE && at < head.length; count++, at += stride) {
    const hasContent = at + 3 >= head.length || (head[at + 3] & 0x30) !== 0;
    if (head[at] !== TS_SYNC_BYTE || !hasContent) return false;
    const isSame = count > 0 && [1, 2, 3].every((byte) => head[at + byte] === head[at + byte - stride]);
    if (isSame && pidAt(head, at) !== NULL_PID) repeats++;
  }
  // The pixels of a plain image repeat, but packets are counted.
  return repeats < 3 && start + least * stride <= head.length;
}

/** Whether tables come first, and each stream that is seen begins with a header. */
function opensStreams(head: Uint8Array, start: number, stride: number): boolean {
  const seen = new Set<number>();
  for (let at = start; at + PACKET <= head.length && head[at] === TS_SYNC_BYTE; at += stride) {
    const pid = pidAt(head, at);
    if (seen.has(pid) || pid === NULL_PID || (head[at + 3] & 0x10) === 0) continue;
    if ((head[at + 1] & 0x40) === 0 || (pid >= FIRST_FREE_PID && !seen.has(0))) return false;
    seen.add(pid);
  }
  return seen.has(0);
}

/** The pieces of a segment from `offset` on. */
export async function* piecesFrom(stream: ByteStream, offset: number): AsyncGenerator<Uint8Array, void> {
  for (let skipped = 0, piece; (piece = await stream.next()); skipped += piece.length) {
    if (skipped + piece.length > offset) yield skipped < offset ? piece.subarray(offset - skipped) : piece;
  }
}
