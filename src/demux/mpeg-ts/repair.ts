// mediabunny wants a flawless transport stream with one program. Captures are rarely that, so it reads them through here.

import { joinBytes, KIB, MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream, headOf } from '../sources/byte-stream.js';
import { hasTime, TransportClock } from './clock.js';
import { continueUnit, NULL_PID, PACKET_BYTES, payloadOf, pidAt, startsUnit } from './packet.js';
import { select, whyNothingIsSelected } from './selection.js';
import type { Selection, Survey } from './selection.js';
import { TS_SYNC_BYTE } from './signature.js';
import { keepProgram, PROGRAM_MAP_TABLE, streamsOf, StreamType, tableIn } from './tables.js';

const NULL_PACKET = Uint8Array.of(TS_SYNC_BYTE, NULL_PID >> 8, NULL_PID & 0xff, 0x10);
const TRANSPORT_ERROR = 0x80;
/** A start code of three bytes and the header of an access unit delimiter, in HEVC and in H.264. One byte follows. */
const SHORT_DELIMITERS = [
  [0, 0, 1, 0x46, 1],
  [0, 0, 1, 9],
];

/** A stream that has not begun by then is left out. */
const PROBE_SECONDS = 2;
const PROBE_BYTES = 8 * MIB;

/**
 * Turns packets of any size and alignment into sound ones of 188 bytes. Packet number n of the result is the one
 * that starts between n and n + 1 strides into the source, so any part can be repaired by itself.
 */
class TransportRepair {
  readonly clock = new TransportClock();
  readonly survey: Survey = { programs: new Map(), begun: new Set() };
  /** Where in its stride the latest packet started. */
  #phase = 0;
  readonly #stride: number;
  readonly #selection: Selection | undefined;
  #videoPid: number | undefined;
  /** The clock has seen all packets before this one. */
  #followed = 0;

  /** Without a selection, tables and times are only surveyed. */
  constructor(stride: number, selection?: Selection) {
    this.#stride = stride;
    this.#selection = selection;
    this.#videoPid = selection?.videoPid;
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
    const table = tableIn(payload);
    const isMap = pid !== 0 && table[0] === PROGRAM_MAP_TABLE;
    if (!this.#selection) {
      if (isMap) this.survey.programs.set(pid, streamsOf(table));
      return;
    }
    const { mapPid, videoPid, otherPids } = this.#selection;
    if (pid === 0) keepProgram(table, mapPid);
    else if (isMap && pid !== mapPid) packet.set(NULL_PACKET);
    else if (isMap) {
      for (const stream of streamsOf(table)) {
        table[stream.at] =
          stream.pid === videoPid || otherPids.includes(stream.pid) ? stream.type : StreamType.Reserved;
      }
    }
  }

  #repairPes(packet: Uint8Array, pes: Uint8Array, pid: number, number: number): void {
    const isVideo = (pes[3] & 0xf0) === 0xe0;
    // A video packet runs to the start of the next, whatever length it states.
    if (isVideo) pes.fill(0, 4, 6);
    if (isVideo) blankShortDelimiter(pes.subarray(9 + pes[8]));
    if (!hasTime(pes)) {
      if (pes.length > 8 && !(pes[7] & 0x80)) continueUnit(packet, 9 + pes[8]);
      return;
    }
    this.survey.begun.add(pid);
    if (isVideo && pid === (this.#videoPid ??= pid) && number === this.#followed) this.clock.follow(pes, number);
    if (this.#selection) this.clock.correct(pes, number);
  }
}

/**
 * When ffmpeg copies a transport stream, the first zero of each start code stays in the packet before. mediabunny
 * would take that packet's time. Without its access unit delimiter, the picture starts well inside its own packet.
 */
function blankShortDelimiter(payload: Uint8Array): void {
  const delimiter = SHORT_DELIMITERS.find((start) => start.every((byte, at) => payload[at] === byte));
  if (delimiter && payload.length > delimiter.length) payload.fill(0, 0, delimiter.length + 1);
}

/** Looks at the start of the stream to learn which of its tracks there are. */
async function selectStreams(source: ByteSource | ByteStream, stride: number, wantsAudio: boolean): Promise<Selection> {
  for (let length = 2 * KIB; ; length = Math.ceil(length * 1.5)) {
    const head = await headOf(source, length);
    const probe = new TransportRepair(stride);
    probe.repair(head, 0, Math.floor(Math.min(head.length, length) / stride));
    const selection = select(probe.survey, wantsAudio);
    const hasWaited = probe.survey.programs.size > 0 && probe.clock.seconds > PROBE_SECONDS;
    const isLastLook = hasWaited || head.length < length || length >= PROBE_BYTES;
    if (selection && (isLastLook || !selection.awaitsSound)) return selection;
    if (isLastLook) throw whyNothingIsSelected(probe.survey);
  }
}

export async function repairTransportStream(
  source: ByteSource | ByteStream,
  stride: number,
  wantsAudio: boolean,
): Promise<{ repaired: ByteSource | ByteStream } & Pick<Selection, 'otherSound'>> {
  const selection = await selectStreams(source, stride, wantsAudio);
  const repair = new TransportRepair(stride, selection);
  const repaired =
    source instanceof ByteStream ? repairedStream(source, repair, stride) : repairedSource(source, repair, stride);
  return { repaired, otherSound: selection.otherSound };
}

/** Repairs a segment of a playlist if it is a transport stream. Every byte keeps its position. */
export async function repairSegment(source: ByteSource): Promise<ByteSource> {
  const head = await source.read(0, 2 * PACKET_BYTES + 1);
  const hasPackets = [0, 1, 2].every((packet) => head[packet * PACKET_BYTES] === TS_SYNC_BYTE);
  return hasPackets ? repairedSource(source, new TransportRepair(PACKET_BYTES), PACKET_BYTES) : source;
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
