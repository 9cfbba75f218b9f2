// The program association table and the program maps of a transport stream (H.222.0 2.4.4).

import { equalBytes, joinBytes } from '../../base/bytes.js';
import { uint16At } from '../mpeg/packets.js';
import type { DeclaredStream, Programs } from '../mpeg/packets.js';

const ASSOCIATION_TABLE = 0;
export const MAP_TABLE = 2;
const STUFFING = 0xff;
const CRC_BYTES = 4;
const MAX_PROGRAMS = 128;
const MAX_STREAMS = 64;

function lengthAt(section: Uint8Array, at: number): number {
  return uint16At(section, at) & 0xfff;
}

/** Annex A */
function hasRightCrc(section: Uint8Array): boolean {
  let crc = -1;
  for (const byte of section) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return crc === 0;
}

/** Maps are taken from any PID, since the association table may be missing. */
export class ProgramTables {
  programs: Programs;
  /** The program numbers of the association table. */
  #order: number[] = [];
  /** By PID, the start of a section that goes on in the next packet. */
  readonly #unfinished = new Map<number, Uint8Array>();
  /** By program number, and by -1 for the association table. */
  readonly #latest = new Map<number, { section: Uint8Array; isIntact: boolean }>();

  constructor(programs: Programs) {
    this.programs = programs;
  }

  awaits(pid: number): boolean {
    return this.#unfinished.has(pid);
  }

  push(pid: number, payload: Uint8Array, startsSection: boolean): void {
    const first = startsSection ? 1 + payload[0] : payload.length;
    const unfinished = this.#unfinished.get(pid);
    if (unfinished) this.#read(pid, joinBytes([unfinished, payload.subarray(startsSection ? 1 : 0, first)]));
    if (startsSection) this.#read(pid, payload.subarray(first));
  }

  #read(pid: number, bytes: Uint8Array): void {
    this.#unfinished.delete(pid);
    for (let at = 0; at < bytes.length && bytes[at] !== STUFFING;) {
      const end = at + 3 + lengthAt(bytes, at + 1);
      const isWanted = bytes[at] === (pid === 0 ? ASSOCIATION_TABLE : MAP_TABLE);
      if (end > bytes.length) return void this.#unfinished.set(pid, bytes.slice(at));
      if (isWanted) this.#take(pid, bytes.subarray(at, end));
      at = end;
    }
  }

  #take(pid: number, section: Uint8Array): void {
    const isCurrent = section.length >= 12 && (section[5] & 1) === 1;
    const number = pid === 0 ? -1 : uint16At(section, 3);
    const latest = this.#latest.get(number);
    if (!isCurrent || (latest ? equalBytes(latest.section, section) : this.#latest.size > MAX_PROGRAMS)) return;
    // Some muxers never get the CRC right.
    const isIntact = hasRightCrc(section);
    if (!isIntact && (latest?.isIntact || (!latest && [...this.#latest].some(([key, it]) => key >= 0 && it.isIntact))))
      return;
    this.#latest.set(number, { section: section.slice(), isIntact });
    const table = section.slice(0, -CRC_BYTES);
    const programs = new Map(this.programs);
    if (pid === 0) this.#associate(table, programs);
    else programs.set(number, streamsOf(table));
    const placeOf = (program: number): number =>
      this.#order.includes(program) ? this.#order.indexOf(program) : MAX_PROGRAMS;
    this.programs = new Map([...programs].toSorted(([a], [b]) => placeOf(a) - placeOf(b)).slice(0, MAX_PROGRAMS));
  }

  #associate(table: Uint8Array, programs: Map<number, DeclaredStream[]>): void {
    const former = this.#order;
    const numbers: number[] = [];
    for (let at = 8; at + 4 <= table.length; at += 4) numbers.push(uint16At(table, at));
    const hasOneSection = table[7] === 0;
    this.#order = [...new Set([...(hasOneSection ? [] : former), ...numbers])].slice(0, MAX_PROGRAMS);
    for (const number of former.length > 0 ? former : [...programs.keys()]) {
      if (this.#order.includes(number) || !hasOneSection) continue;
      programs.delete(number);
      this.#latest.delete(number);
    }
  }
}

function streamsOf(map: Uint8Array): DeclaredStream[] {
  const streams: DeclaredStream[] = [];
  for (let at = 12 + lengthAt(map, 10); at + 5 <= map.length; at += 5 + lengthAt(map, at + 3)) {
    const descriptors = map.subarray(at + 5, at + 5 + lengthAt(map, at + 3));
    streams.push({ id: uint16At(map, at + 1) & 0x1fff, type: map[at], descriptors });
  }
  return streams.slice(0, MAX_STREAMS);
}
