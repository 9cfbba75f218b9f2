// mediabunny wants a flawless transport stream with one program. Captures are rarely that, so it reads them through here.

import { unsupportedCodec } from '../errors.js';
import { TS_SYNC_BYTE } from '../sniff.js';
import { joinBytes, KIB, MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { hasTime, TransportClock } from './ts-clock.js';
import { continueUnit, NULL_PID, PACKET_BYTES, payloadOf, pidAt, startsUnit } from './ts-packet.js';

const NULL_PACKET = Uint8Array.of(TS_SYNC_BYTE, NULL_PID >> 8, NULL_PID & 0xff, 0x10);
const TRANSPORT_ERROR = 0x80;
const PROGRAM_MAP_TABLE = 2;
const CRC_BYTES = 4;

/** By stream_type (H.222.0 Table 2-34). */
const READ_VIDEO_TYPES = [0x1b, 0x24];
const OTHER_VIDEO_TYPES: Record<number, string> = { 1: 'MPEG-1', 2: 'MPEG-2', 0x10: 'MPEG-4 Visual', 0x33: 'VVC' };
const AUDIO_TYPES = [0x03, 0x04, 0x0f, 0x81, 0x87];

/** A stream that is declared but has not begun by then is left out; mediabunny would wait for it for ever. */
const PROBE_SECONDS = 2;
const PROBE_BYTES = 8 * MIB;

/**
 * Turns packets of any size and alignment into sound ones of 188 bytes. Packet number n of the result is the one
 * that starts between n and n + 1 strides into the source, so any part can be repaired by itself.
 */
class TransportRepair {
  readonly clock = new TransportClock();
  /** stream_type by PID, from the program map. */
  readonly declared = new Map<number, number>();
  readonly begun = new Set<number>();
  /** Where in its stride the latest packet started. */
  #phase = 0;
  readonly #stride: number;
  readonly #keeps: (pid: number) => boolean;
  #mapPid: number | undefined;
  #videoPid: number | undefined;
  /** The clock has seen all packets before this one. */
  #followed = 0;

  constructor(stride: number, keeps: (pid: number) => boolean, videoPid?: number) {
    this.#stride = stride;
    this.#keeps = keeps;
    this.#videoPid = videoPid;
  }

  /** `raw` starts at the stride of packet number `first`. */
  repair(raw: Uint8Array, first: number, count: number): Uint8Array {
    const repaired = new Uint8Array(count * PACKET_BYTES);
    // In most streams every packet is already in its place.
    repaired.set(raw.subarray(0, repaired.length));
    for (let index = 0, to = 0; index < count; index++, to += PACKET_BYTES) {
      const at = this.#findPacket(raw, index * this.#stride);
      if (at < 0 || at + PACKET_BYTES > raw.length || raw[at + 1] & TRANSPORT_ERROR) repaired.set(NULL_PACKET, to);
      else if (at !== to) repaired.set(raw.subarray(at, at + PACKET_BYTES), to);
      if (startsUnit(repaired, to)) this.#repairUnit(repaired.subarray(to, to + PACKET_BYTES), first + index);
      if (first + index === this.#followed) this.#followed++;
    }
    return repaired;
  }

  #findPacket(raw: Uint8Array, start: number): number {
    const expected = start + this.#phase;
    if (raw[expected] === TS_SYNC_BYTE && raw[expected + this.#stride] === TS_SYNC_BYTE) return expected;
    const isSync = (at: number): boolean => raw[at] === TS_SYNC_BYTE;
    const recurs = (at: number): boolean => at >= raw.length || isSync(at);
    if (isSync(expected) && recurs(expected + 2 * this.#stride)) return expected;
    for (let at = start; at < start + this.#stride; at++) {
      if (!isSync(at) || !isSync(at + this.#stride) || !recurs(at + 2 * this.#stride)) continue;
      this.#phase = at - start;
      return at;
    }
    return isSync(expected) ? expected : -1;
  }

  #repairUnit(packet: Uint8Array, number: number): void {
    const pid = pidAt(packet, 1);
    const payload = payloadOf(packet);
    if (payload[0] === 0 && payload[1] === 0 && payload[2] === 1) return this.#repairPes(packet, payload, pid, number);
    const section = payload.subarray(1 + payload[0]);
    const body = section.subarray(0, 3 + (((section[1] & 0xf) << 8) | section[2]) - CRC_BYTES);
    if (pid === 0) this.#keepFirstProgram(body);
    else if (section[0] === PROGRAM_MAP_TABLE && pid === (this.#mapPid ?? pid)) this.#keepWantedStreams(body);
  }

  #repairPes(packet: Uint8Array, pes: Uint8Array, pid: number, number: number): void {
    const isVideo = (pes[3] & 0xf0) === 0xe0;
    // A video packet runs to the start of the next, whatever length it states.
    if (isVideo) pes.fill(0, 4, 6);
    if (!hasTime(pes)) {
      if (pes.length > 8 && !(pes[7] & 0x80)) continueUnit(packet, 9 + pes[8]);
      return;
    }
    this.begun.add(pid);
    if (isVideo && pid === (this.#videoPid ??= pid) && number === this.#followed) this.clock.follow(pes, number);
    this.clock.correct(pes, number);
  }

  /** Program number 0 stands for network information, which is ignored. */
  #keepFirstProgram(table: Uint8Array): void {
    let isFirst = true;
    for (let at = 8; at + 4 <= table.length; at += 4) {
      if (table[at] === 0 && table[at + 1] === 0) continue;
      if (isFirst) this.#mapPid ??= pidAt(table, at + 2);
      else table.fill(0, at, at + 2);
      isFirst = false;
    }
  }

  /** stream_type 0 is reserved, and so ignored. */
  #keepWantedStreams(table: Uint8Array): void {
    const lengthAt = (at: number): number => ((table[at] & 0xf) << 8) | table[at + 1];
    for (let at = 12 + lengthAt(10); at + 5 <= table.length; at += 5 + lengthAt(at + 3)) {
      const pid = pidAt(table, at + 1);
      this.declared.set(pid, table[at]);
      if (!this.#keeps(pid)) table.fill(0, at, at + 1);
    }
  }
}

/** Looks at the start of the stream to learn which of its tracks there are. */
async function prepareRepair(
  source: ByteSource | ByteStream,
  stride: number,
  wantsAudio: boolean,
): Promise<TransportRepair> {
  for (let length = 2 * KIB; ; length = Math.ceil(length * 1.5)) {
    const head = source instanceof ByteStream ? await source.peek(length) : await source.read(0, length);
    const probe = new TransportRepair(stride, () => true);
    probe.repair(head, 0, Math.floor(Math.min(head.length, length) / stride));
    const declared = [...probe.declared];
    const videoPid = declared.find(([, type]) => READ_VIDEO_TYPES.includes(type))?.[0];
    const otherVideo = declared.map(([, type]) => OTHER_VIDEO_TYPES[type]).find(Boolean);
    if (videoPid === undefined && otherVideo) throw unsupportedCodec(otherVideo);

    // Private streams (6) carry AC-3, but also subtitles, which may stay silent.
    const awaited = declared.filter(([, type]) => wantsAudio && (AUDIO_TYPES.includes(type) || type === 6));
    const hasAudio =
      awaited.length === 0 ||
      awaited.some(([pid, type]) => probe.begun.has(pid) && (type !== 6 || awaited.length === 1));
    const isKnown = declared.length > 0 && (hasAudio || probe.clock.seconds > PROBE_SECONDS);
    if (!isKnown && head.length >= length && length < PROBE_BYTES) continue;
    const isOtherVideo = (pid: number): boolean => READ_VIDEO_TYPES.includes(probe.declared.get(pid) ?? 0);
    const keeps = (pid: number): boolean =>
      videoPid === undefined || pid === videoPid || (wantsAudio && probe.begun.has(pid) && !isOtherVideo(pid));
    return new TransportRepair(stride, keeps, videoPid);
  }
}

export async function repairTransportStream(
  source: ByteSource | ByteStream,
  stride: number,
  wantsAudio: boolean,
): Promise<ByteSource | ByteStream> {
  const repair = await prepareRepair(source, stride, wantsAudio);
  return source instanceof ByteStream ? repairedStream(source, repair, stride) : repairedSource(source, repair, stride);
}

/** Whether the last packet is whole. Packets of 204 bytes end with 16 of error correction. */
export async function endsBetweenPackets(source: ByteSource, stride: number): Promise<boolean> {
  const last = source.size - (stride === 204 ? stride : PACKET_BYTES);
  return last >= 0 && (await source.read(last, last + 1))[0] === TS_SYNC_BYTE;
}

function repairedSource(source: ByteSource, repair: TransportRepair, stride: number): ByteSource {
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const first = Math.floor(start / PACKET_BYTES);
    const count = Math.ceil(end / PACKET_BYTES) - first;
    const raw = await source.read(first * stride, (first + count + 3) * stride);
    return repair.repair(raw, first, count).subarray(start - first * PACKET_BYTES, end - first * PACKET_BYTES);
  };
  return { size: Math.ceil(source.size / stride) * PACKET_BYTES, read, close: () => source.close() };
}

function repairedStream(stream: ByteStream, repair: TransportRepair, stride: number): ByteStream {
  let pending: Uint8Array = new Uint8Array(0);
  let first = 0;
  const next = async (): Promise<Uint8Array | undefined> => {
    const piece = await stream.next();
    if (piece) pending = joinBytes([pending, piece]);
    else if (pending.length === 0) return undefined;
    // A packet may reach into the next stride.
    const count = piece ? Math.max(0, Math.floor(pending.length / stride) - 1) : Math.ceil(pending.length / stride);
    const repaired = repair.repair(pending, first, count);
    first += count;
    pending = pending.subarray(count * stride);
    return repaired;
  };
  return new ByteStream({ next, close: () => stream.close() });
}
