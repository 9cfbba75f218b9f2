// The packets of an MPEG transport stream (H.222.0 2.4.3): finds them, checks that none is missing, and unpacks them.

import { equalBytes, joinBytes } from '../../base/bytes.js';
import { counted } from '../../base/wording.js';
import { hasStartCodeAt, isMediaStreamId, isVideoStreamId, readPesHeader, SECTOR, uint16At } from '../mpeg/packets.js';
import type { PacketEvent, PacketReader, PesStart, Programs } from '../mpeg/packets.js';
import { MAP_TABLE, ProgramTables } from './program-tables.js';
import { TS_STRIDES, TS_SYNC_BYTE } from './signature.js';

export const PACKET_BYTES = 188;
const NULL_PID = 0x1fff;
/** A file starts with one of these: the association table, or DVB's service description. */
const OPENING_PIDS = [0, 0x11];
/** A packet is found by this many sync bytes in a row. */
const SYNC_COUNT = 3;
const SYNC_REACH = SYNC_COUNT * Math.max(...TS_STRIDES);
/** The counters cannot show the loss of 16 packets. */
const COUNTED_BYTES = 14 * PACKET_BYTES;

const TRANSPORT_ERROR = 0x80;
const UNIT_START = 0x40;
const SCRAMBLED = 0x80;
const HAS_ADAPTATION_FIELD = 0x20;
const HAS_PAYLOAD = 0x10;
const DISCONTINUITY = 0x80;

const UNREADABLE = 'part of its video is unreadable';

/** What is known of a PID that carries PES packets. */
interface Stream {
  pid: number;
  streamId?: number;
  /** Absent after a discontinuity that was announced. */
  counter?: number;
  counting?: 'advances' | 'stands';
  latest?: Uint8Array;
  /** The reader's counts as of its latest packet. */
  openings: number;
  syncLosses: number;
  /** The start of a PES header that goes on in the next packet. */
  header?: { bytes: Uint8Array; position: number; seam?: string };
  start?: PesStart;
  isScrambled: boolean;
  hasScrambledPes?: boolean;
  parts: Uint8Array[];
}

export class TransportPackets implements PacketReader {
  isCut = false;
  readonly #areSegments: boolean;
  readonly #tables: ProgramTables;
  readonly #streams = new Map<number, Stream>();
  readonly #unsent = new Set<Stream>();
  #events: PacketEvent[] = [];
  /** What is left of the pieces so far, and where in the file it starts. It includes the latest packet. */
  #rest: Uint8Array = new Uint8Array(0);
  #restPosition: number;
  #stride = PACKET_BYTES;
  #isInSync = false;
  /** Where the next packet is expected or looked for. */
  #next: number;
  /** Where a packet should have started when sync was lost. */
  #lostAt: number;
  #latestStream: Stream | undefined;
  #latestEndsWithZeros = false;
  #hasPacket = false;
  #syncLosses = 0;
  /** How many packets have come that a file may start with. */
  #openings = 0;

  /** The segments of a playlist may each count their packets anew, and have other data before them. */
  constructor(position = 0, programs: Programs = new Map(), areSegments = false) {
    this.#restPosition = this.#next = this.#lostAt = position;
    this.#tables = new ProgramTables(programs);
    this.#areSegments = areSegments;
  }

  push(piece: Uint8Array): PacketEvent[] {
    this.#read(this.#rest.length > 0 ? joinBytes([this.#rest, piece]) : piece, false);
    return this.#takeEvents();
  }

  finish(): PacketEvent[] {
    const end = this.#restPosition + this.#rest.length;
    this.#read(this.#rest, true);
    const cut = this.#rest.subarray(this.#next - this.#restPosition);
    const cutStream = this.#streams.get(uint16At(cut, 1) & NULL_PID);
    this.isCut = this.#isInSync && cut.length > 0 && (cut.length < 3 || isVideoStreamId(cutStream?.streamId ?? 0));
    // Padding is harmless, unlike zeros that start inside a packet, or with a sector and stand for whole packets.
    const unread = end - this.#lostAt + (this.#stride === 192 ? 4 : 0);
    const isSector = unread % SECTOR === 0 && this.#rest.some(Boolean);
    const mayStartSector = this.#areSegments || this.#lostAt % SECTOR <= this.#stride - PACKET_BYTES + 1;
    const isPadding = !mayStartSector && !this.#rest.subarray(-PACKET_BYTES).some(Boolean);
    const isDamage = this.#latestEndsWithZeros || (unread % this.#stride === 0 && !isPadding) || isSector;
    if (!this.#isInSync && this.#hasPacket && isDamage) this.#syncLosses++;
    // No later packet can show that these have lost nothing.
    for (const stream of this.#streams.values())
      if (stream.syncLosses < this.#syncLosses) this.#damage(stream, UNREADABLE);
    return this.#takeEvents();
  }

  #takeEvents(): PacketEvent[] {
    this.#send();
    return this.#events.splice(0);
  }

  #read(bytes: Uint8Array, hasEnded: boolean): void {
    const base = this.#restPosition;
    let at = this.#next - base;
    while (at < bytes.length) {
      if (!this.#isInSync) {
        at = this.#findSync(bytes, at, hasEnded);
        if (!this.#isInSync) break;
        this.#judgeGap(base + at - this.#lostAt, uint16At(bytes, at + 1) & NULL_PID, bytes[at + 3] & 15);
      }
      if (bytes[at] !== TS_SYNC_BYTE) {
        this.#isInSync = false;
        this.#lostAt = base + at;
        const latest = at - this.#stride;
        this.#latestEndsWithZeros = uint16At(bytes, latest + PACKET_BYTES - 2) === 0;
        // If bytes were lost, the next packet starts inside the latest.
        at = Math.max(0, latest + 1);
      } else if (at + PACKET_BYTES <= bytes.length) {
        this.#readPacket(bytes, at, base + at);
        at += this.#stride;
      } else break;
    }
    const kept = Math.min(bytes.length, Math.max(0, at - this.#stride));
    this.#rest = bytes.subarray(kept);
    this.#restPosition = base + kept;
    this.#next = base + at;
  }

  /** Returns where a packet starts, or else where to go on looking. */
  #findSync(bytes: Uint8Array, from: number, hasEnded: boolean): number {
    const recurs = (at: number, stride: number): boolean => {
      for (let count = 0; count < SYNC_COUNT; count++) {
        const packet = at + count * stride;
        // At the end of the file, fewer do if they fill it.
        if (packet >= bytes.length) return count > 1 || packet - bytes.length <= stride - PACKET_BYTES;
        if (bytes[packet] !== TS_SYNC_BYTE || (bytes[packet + 3] ?? 0xff) < HAS_PAYLOAD) return false;
      }
      return true;
    };
    for (let at = bytes.indexOf(TS_SYNC_BYTE, from); at >= 0; at = bytes.indexOf(TS_SYNC_BYTE, at + 1)) {
      if (!hasEnded && at + SYNC_REACH > bytes.length) return at;
      const stride = [this.#stride, ...TS_STRIDES].find((candidate) => recurs(at, candidate));
      if (!stride) continue;
      this.#stride = stride;
      this.#isInSync = true;
      // The time code before a packet of 192 bytes changes slowly, and may look like a sync byte.
      return (stride === 192 ? [at + 4, at + 3].find((later) => recurs(later, stride)) : undefined) ?? at;
    }
    return bytes.length;
  }

  /** `skipped` bytes lay before the packet that was found; fewer than none if the one before it was cut short. */
  #judgeGap(skipped: number, pid: number, counter: number): void {
    const isFirst = !this.#hasPacket;
    this.#hasPacket = true;
    // A capture may start inside a packet.
    if (isFirst && skipped >= this.#stride) this.#syncLosses++;
    if (isFirst) return;
    const isWhole = skipped >= PACKET_BYTES - this.#stride;
    const opensFile = OPENING_PIDS.includes(pid) && (counter === 0 || this.#areSegments);
    if (isWhole && opensFile && !this.#latestEndsWithZeros) return;
    this.#syncLosses++;
    if (skipped > COUNTED_BYTES) this.#damage(undefined, `${skipped} bytes are unreadable`);
    else if (this.#latestStream) this.#damage(this.#latestStream, UNREADABLE);
  }

  #readPacket(bytes: Uint8Array, at: number, position: number): void {
    const pid = uint16At(bytes, at + 1) & NULL_PID;
    const flags = bytes[at + 3];
    const fieldLength = flags & HAS_ADAPTATION_FIELD ? 1 + bytes[at + 4] : 0;
    let stream = (this.#latestStream = this.#streams.get(pid));
    const mayBeRepeated = flags & HAS_PAYLOAD && stream?.counter === (flags & 15);
    if (stream && fieldLength > 1 && bytes[at + 5] & DISCONTINUITY && !mayBeRepeated) stream.counter = undefined;
    if (pid === NULL_PID || !(flags & HAS_PAYLOAD)) return;
    const payload = bytes.subarray(at + 4 + fieldLength, at + PACKET_BYTES);
    const isScrambled = (flags & SCRAMBLED) !== 0;
    const startsUnit = (bytes[at + 1] & UNIT_START) !== 0;
    if (bytes[at + 1] & TRANSPORT_ERROR) {
      if (stream) this.#damage(stream, 'a packet of its video is marked as faulty');
      else if (this.#streams.size === 0) this.#syncLosses++;
      // Its header is believed only if it is the one that was due.
      if (stream?.counter !== ((flags - 1) & 15)) return;
    }
    // In a file that was joined on, the PID of a stream may carry a map.
    const mayBeTable =
      stream?.streamId === undefined ? !hasStartCodeAt(payload, 0) : uint16At(payload, 0) === MAP_TABLE;
    if (startsUnit && !isScrambled && payload.length >= 3 && mayBeTable) {
      this.#streams.delete(pid);
      this.#latestStream = undefined;
      return this.#readTable(pid, payload, true);
    }
    if (!stream && !startsUnit) return this.#tables.awaits(pid) ? this.#readTable(pid, payload, false) : undefined;
    stream ??= this.#latestStream = this.#addStream(pid);

    const missing = this.#count(stream, flags & 15, payload);
    if (missing === undefined) return;
    const seam = missing > 0 ? this.#judgeBreak(stream, missing, startsUnit) : undefined;
    stream.openings = this.#openings;
    stream.syncLosses = this.#syncLosses;
    if (startsUnit || isScrambled !== stream.isScrambled) this.#send();
    stream.isScrambled = isScrambled;
    if (startsUnit) stream.header = isScrambled ? undefined : { bytes: new Uint8Array(0), position, seam };
    if (stream.header) this.#readHeader(stream, stream.header, payload);
    else this.#addPart(stream, payload);
  }

  #readTable(pid: number, payload: Uint8Array, startsSection: boolean): void {
    if (OPENING_PIDS.includes(pid)) this.#openings++;
    const { programs } = this.#tables;
    this.#tables.push(pid, payload, startsSection);
    if (this.#tables.programs === programs) return;
    this.#send();
    this.#events.push({ kind: 'programs', programs: this.#tables.programs });
  }

  #addStream(pid: number): Stream {
    const stream = { pid, openings: this.#openings, syncLosses: this.#syncLosses, isScrambled: false, parts: [] };
    this.#streams.set(pid, stream);
    if (this.#syncLosses > 0) this.#events.push({ kind: 'damage', id: pid, loss: UNREADABLE, isBeforeStart: true });
    return stream;
  }

  /** How many packets the counter has skipped; nothing if the packet is a repetition (2.4.3.3). */
  #count(stream: Stream, counter: number, payload: Uint8Array): number | undefined {
    const { counter: previous, latest, counting } = stream;
    stream.counter = counter;
    stream.latest = payload;
    if (previous === undefined) return 0;
    const missing = (counter - previous - 1) & 15;
    if (missing === 0) stream.counting = 'advances';
    if (counter !== previous) return counting === 'stands' ? 0 : missing;
    if (counting !== 'stands' && latest && equalBytes(latest, payload)) return undefined;
    stream.counting ??= 'stands';
    return stream.counting === 'stands' ? 0 : missing;
  }

  /** Reports a loss, unless a new file may start here. Returns the loss if only the picture's time can tell. */
  #judgeBreak(stream: Stream, missing: number, startsUnit: boolean): string | undefined {
    const loss = `at least ${counted(missing, 'packet')} of its video ${missing > 1 ? 'are' : 'is'} missing`;
    const countsAnew = stream.counter === 0;
    const followsTables = stream.openings < this.#openings;
    if (stream.syncLosses === this.#syncLosses) {
      if (countsAnew && (this.#areSegments || (followsTables && startsUnit))) return undefined;
      if (startsUnit && (countsAnew || followsTables)) return loss;
    }
    this.#damage(stream, loss);
    return undefined;
  }

  #readHeader(
    stream: Stream,
    { bytes: first, position, seam }: NonNullable<Stream['header']>,
    payload: Uint8Array,
  ): void {
    const bytes = first.length > 0 ? joinBytes([first, payload]) : payload;
    const isPes = bytes.length < 4 || hasStartCodeAt(bytes, 0);
    const header = isPes ? readPesHeader(bytes) : undefined;
    stream.header = header && header.length > bytes.length ? { bytes, position, seam } : undefined;
    if (stream.header || (isPes && !isMediaStreamId(bytes[3]))) return;
    if (!header) return this.#damage(stream, UNREADABLE);
    // A packet runs to the start of the next, whatever length it states.
    stream.start = { position, streamId: bytes[3], stamp: header.stamp, seam };
    stream.streamId = bytes[3];
    stream.hasScrambledPes = header.isScrambled;
    this.#addPart(stream, bytes.subarray(header.length));
  }

  #addPart(stream: Stream, part: Uint8Array): void {
    if (part.length === 0) return;
    if (stream.parts.push(part) === 1) this.#unsent.add(stream);
  }

  #damage(stream: Stream | undefined, loss: string): void {
    this.#send();
    this.#events.push({ kind: 'damage', id: stream?.pid, loss });
  }

  /** Gives out what has been gathered, so that events keep the order of the file. */
  #send(): void {
    for (const stream of this.#unsent) {
      const { pid: id, start, parts } = stream;
      const isScrambled = stream.isScrambled || stream.hasScrambledPes;
      this.#events.push({ kind: 'payload', id, start, data: joinBytes(parts), isScrambled });
      stream.start = undefined;
      stream.parts = [];
    }
    this.#unsent.clear();
  }
}
