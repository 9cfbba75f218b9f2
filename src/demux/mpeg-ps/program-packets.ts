// The packets of an MPEG program stream (H.222.0 2.5.3) or an MPEG-1 system stream. Nothing counts them, so damage
// shows only where one does not end at the start of the next.

import { asciiAt, joinBytes } from '../../base/bytes.js';
import { findNalStart } from '../../codecs/nal/nal-framing.js';
import {
  hasStartCodeAt,
  isAudioStreamId,
  isMediaStreamId,
  isVideoStreamId,
  PES_PREFIX_BYTES,
  PRIVATE_STREAM,
  readPesHeader,
  SECTOR,
  uint16At,
} from '../mpeg/packets.js';
import type { DeclaredStream, PacketEvent, PacketReader, Programs } from '../mpeg/packets.js';
import { END_CODE, PACK_START, packHeaderLength } from './signature.js';

const SYSTEM_HEADER = 0xbb;
const STREAM_MAP = 0xbc;
const START_CODE_BYTES = 4;
/** Enough to tell the length of any packet. */
const HEAD_BYTES = 14;

/** A video packet that states no length is given out in parts of this size. */
const MAX_PACKET_BYTES = 0xffff;

/** The private stream of a DVD holds several, told by their first byte: how long their header is, and their type. */
const SUBSTREAMS = [
  { first: 0x80, last: 0x87, headerBytes: 4, type: 0x81 },
  { first: 0x88, last: 0x8f, headerBytes: 4, type: 0x8a },
  { first: 0xa0, last: 0xa7, headerBytes: 7, type: 0x8b },
  { first: 0xc0, last: 0xcf, headerBytes: 4, type: 0x87 },
];

/** What lies between two packets. */
interface Gap {
  start: number;
  /** Its first bytes as text. */
  tag: string;
  /** Including those at the end of the packet before it. */
  zerosBefore: number;
  isAllZeros: boolean;
  holdsStartCode: boolean;
}

export class ProgramPackets implements PacketReader {
  isCut = false;
  #events: PacketEvent[] = [];
  #rest: Uint8Array = new Uint8Array(0);
  #position: number;
  #gap: Gap | undefined;
  /** The start code of the latest packet. */
  #latest: number | undefined;
  /** The video packet without a length that is being given out. */
  #unbounded: number | undefined;
  #streams: Map<number, DeclaredStream>;

  constructor(position = 0, programs?: Programs) {
    this.#position = position;
    this.#streams = new Map(programs?.get(0)?.map((stream) => [stream.id, stream]));
  }

  push(piece: Uint8Array): PacketEvent[] {
    return this.#read(this.#rest.length > 0 ? joinBytes([this.#rest, piece]) : piece, false);
  }

  finish(): PacketEvent[] {
    const events = this.#read(this.#rest, true);
    const gap = this.#gap;
    if (!gap || this.#latest === undefined) return events;
    // Recorders leave zeros, an index or other data of their own at the end.
    const length = this.#position - gap.start;
    const isZeroed = gap.zerosBefore > 1 || (gap.tag === '\0\0\0\0' && !gap.isAllZeros);
    const isDamage = isZeroed || (!gap.isAllZeros && (gap.holdsStartCode || length % SECTOR === 0));
    return isDamage && !this.#isExcused(gap) ? [...events, unreadable(length)] : events;
  }

  #read(bytes: Uint8Array, hasEnded: boolean): PacketEvent[] {
    let at = 0;
    for (let next; at < bytes.length && (next = this.#step(bytes, at, hasEnded)) > at;) at = next;
    this.#rest = bytes.subarray(at);
    this.#position += at;
    return this.#events.splice(0);
  }

  /** Reads what starts at `at` and returns its end, or `at` if more bytes are needed. */
  #step(bytes: Uint8Array, at: number, hasEnded: boolean): number {
    if (!hasEnded && at + HEAD_BYTES > bytes.length) return at;
    const length = packetLength(bytes, at);
    if (length === undefined) return this.#skip(bytes, at, hasEnded);
    const isUnbounded = length === PES_PREFIX_BYTES && isVideoStreamId(bytes[at + 3]);
    const statedEnd = at + (isUnbounded ? MAX_PACKET_BYTES : length);
    let end = statedEnd;
    if (isUnbounded || !startsPacket(bytes, end)) {
      if (!hasEnded && !isUnbounded && end + HEAD_BYTES > bytes.length) return at;
      // If bytes were lost, the next packet starts inside this one.
      end = findPacket(bytes, at + START_CODE_BYTES, end);
      if (!hasEnded && end + HEAD_BYTES > bytes.length) return at;
      // Amid other data, a start code counts only if another follows.
      if (this.#gap && end === statedEnd && end < bytes.length && !isUnbounded) return this.#skip(bytes, at, hasEnded);
    }
    this.#closeGap(at);
    this.#latest = bytes[at + 3];
    this.#unbounded = isUnbounded ? this.#latest : undefined;
    this.#readPacket(bytes.subarray(at, end), this.#position + at);
    if (isUnbounded) return Math.min(end, bytes.length);
    if (end < statedEnd) this.#events.push({ kind: 'damage', loss: `at least ${statedEnd - end} bytes are missing` });
    else if (end > bytes.length) this.isCut = true;
    else if (end < bytes.length && !startsPacket(bytes, end))
      this.#openGap(bytes, end, this.#latest === PACK_START ? end : at);
    return Math.min(end, bytes.length);
  }

  #skip(bytes: Uint8Array, at: number, hasEnded: boolean): number {
    const end = findPacket(bytes, at + 1, hasEnded ? bytes.length : bytes.length - HEAD_BYTES + 1);
    const data = bytes.subarray(at, end);
    if (this.#unbounded !== undefined) this.#events.push({ kind: 'payload', id: this.#unbounded, data });
    else {
      const gap = this.#gap ?? this.#openGap(bytes, at, at);
      gap.isAllZeros &&= !data.some(Boolean);
      gap.holdsStartCode ||= findNalStart(data, 0) >= 0;
      this.isCut = hasEnded && gap.start === this.#position + at && data.length < HEAD_BYTES && hasStartCodeAt(data, 0);
    }
    return end;
  }

  #openGap(bytes: Uint8Array, at: number, packetStart: number): Gap {
    const zerosBefore = at - packetStart - 1 - bytes.subarray(packetStart, at).findLastIndex(Boolean);
    const tag = asciiAt(bytes, at, 4);
    return (this.#gap = { start: this.#position + at, tag, zerosBefore, isAllZeros: true, holdsStartCode: false });
  }

  #closeGap(at: number): void {
    const gap = this.#gap;
    this.#gap = undefined;
    if (!gap) return;
    const length = this.#position + at - gap.start;
    if (this.#latest === undefined) {
      if (gap.tag === '\0\0\0\0' && length >= SECTOR) this.#events.push({ ...unreadable(length), isBeforeStart: true });
    } else if (!this.#isExcused(gap) && !(gap.isAllZeros && gap.zerosBefore + length < SECTOR)) {
      this.#events.push(unreadable(length));
    }
  }

  /** Whether a file ended before the gap, or a vendor's header such as IMKH starts it. */
  #isExcused({ tag }: Gap): boolean {
    return this.#latest === END_CODE || /^[A-Z\d]{4}$/.test(tag);
  }

  #readPacket(packet: Uint8Array, position: number): void {
    const streamId = packet[3];
    if (streamId === SYSTEM_HEADER)
      this.#declare(streamsOfSystemHeader(packet).filter(({ id }) => !this.#streams.has(id)));
    if (streamId === STREAM_MAP) this.#declare(streamsOfMap(packet));
    if (!isMediaStreamId(streamId)) return;
    const header = readPesHeader(packet);
    if (!header) return void this.#events.push({ ...unreadable(packet.length), id: streamId });
    let data = packet.subarray(header.length);
    let id = streamId;
    const substream =
      streamId === PRIVATE_STREAM && SUBSTREAMS.find(({ first, last }) => data[0] >= first && data[0] <= last);
    // Cameras keep data of their own there, and unlike DVDs they have a map.
    if (substream && ![...this.#streams.values()].some((stream) => stream.id <= 0xff && stream.type !== 0)) {
      id = (streamId << 8) | data[0];
      data = data.subarray(substream.headerBytes);
      this.#declare([{ id, type: substream.type, descriptors: new Uint8Array(0) }]);
    }
    const { stamp, isScrambled } = header;
    if (data.length > 0)
      this.#events.push({ kind: 'payload', id, start: { position, streamId, stamp }, data, isScrambled });
  }

  #declare(streams: DeclaredStream[]): void {
    const changed = streams.filter(({ id, type }) => this.#streams.get(id)?.type !== type);
    if (changed.length === 0) return;
    for (const stream of changed)
      this.#streams.set(stream.id, { ...stream, isSound: stream.id <= 0xff && isAudioStreamId(stream.id) });
    this.#events.push({ kind: 'programs', programs: new Map([[0, [...this.#streams.values()]]]) });
  }
}

function unreadable(length: number): PacketEvent & { kind: 'damage' } {
  return { kind: 'damage', loss: `${length} bytes are unreadable` };
}

/** Video has no start codes as high as these. */
function startsPacket(bytes: Uint8Array, at: number): boolean {
  return hasStartCodeAt(bytes, at) && bytes[at + 3] >= END_CODE;
}

function packetLength(bytes: Uint8Array, at: number): number | undefined {
  if (!startsPacket(bytes, at)) return undefined;
  if (bytes[at + 3] === END_CODE) return START_CODE_BYTES;
  if (bytes[at + 3] !== PACK_START) return PES_PREFIX_BYTES + uint16At(bytes, at + 4);
  // Not every camera sets the marker bits.
  return packHeaderLength(bytes, at) ?? (bytes[at + 4] >> 6 === 1 ? 14 + (bytes[at + 13] & 7) : undefined);
}

/** The start of the first packet from `from` on; `limit` if none starts before that. */
function findPacket(bytes: Uint8Array, from: number, limit: number): number {
  const searched = bytes.subarray(0, limit + 2);
  for (let at = findNalStart(searched, from); at >= 0; at = findNalStart(searched, at)) {
    if (packetLength(bytes, at - 3) !== undefined) return at - 3;
  }
  return limit;
}

/** It names the streams, but not their types. */
function streamsOfSystemHeader(header: Uint8Array): DeclaredStream[] {
  const streams: DeclaredStream[] = [];
  for (let at = 12; at + 3 <= header.length; at += 3) {
    // This one stands for all audio streams.
    const id = header[at] === 0xb8 ? 0xc0 : header[at];
    if (isVideoStreamId(id) || isAudioStreamId(id)) streams.push({ id, type: 0, descriptors: new Uint8Array(0) });
  }
  return streams;
}

/** 2.5.4 */
function streamsOfMap(map: Uint8Array): DeclaredStream[] {
  const streams: DeclaredStream[] = [];
  const start = 12 + uint16At(map, 8);
  const end = Math.min(map.length, start + uint16At(map, start - 2));
  for (let at = start; at + 4 <= end; at += 4 + uint16At(map, at + 2)) {
    streams.push({ id: map[at + 1], type: map[at], descriptors: map.slice(at + 4, at + 4 + uint16At(map, at + 2)) });
  }
  return streams;
}
