// The program tables of a transport stream (H.222.0 2.4.4), as far as they lie in one packet. They are changed in
// place; mediabunny does not check their CRC.

import { asciiAt } from '../sources/byte-source.js';
import { pidAt } from './packet.js';

export const PROGRAM_MAP_TABLE = 2;

/** Table 2-34, with the types of ATSC and Blu-ray for sound. */
export enum StreamType {
  Reserved = 0,
  Mpeg1Video = 1,
  Mpeg2Video = 2,
  Mpeg1Audio = 3,
  Mpeg2Audio = 4,
  Private = 6,
  Aac = 0x0f,
  Mpeg4Video = 0x10,
  AacLatm = 0x11,
  Avc = 0x1b,
  Hevc = 0x24,
  Vvc = 0x33,
  BluRayPcm = 0x80,
  Ac3 = 0x81,
  Dts = 0x82,
  TrueHd = 0x83,
  Eac3 = 0x87,
}

export interface DeclaredStream {
  pid: number;
  type: StreamType;
  /** Where its type lies in the table. */
  at: number;
}

const CRC_BYTES = 4;

function lengthAt(table: Uint8Array, at: number): number {
  return ((table[at] & 0xf) << 8) | table[at + 1];
}

/** The table that starts in a payload, without its CRC. */
export function tableIn(payload: Uint8Array): Uint8Array {
  const section = payload.subarray(1 + payload[0]);
  return section.subarray(0, 3 + lengthAt(section, 1) - CRC_BYTES);
}

/** Leaves one program in the association table. Number 0 stands for network information, which is ignored. */
export function keepProgram(table: Uint8Array, mapPid: number): void {
  let isKept = false;
  for (let at = 8; at + 4 <= table.length; at += 4) {
    if (!isKept && pidAt(table, at + 2) === mapPid) isKept = true;
    else table.fill(0, at, at + 2);
  }
}

export function streamsOf(programMap: Uint8Array): DeclaredStream[] {
  const streams: DeclaredStream[] = [];
  for (let at = 12 + lengthAt(programMap, 10); at + 5 <= programMap.length; at += 5 + lengthAt(programMap, at + 3)) {
    // Dolby Vision without a compatible base layer is declared as private data, with a registration descriptor.
    const descriptors = asciiAt(programMap, at + 5, lengthAt(programMap, at + 3));
    const isPrivateHevc = programMap[at] === StreamType.Private && /HEVC|DOVI/.test(descriptors);
    streams.push({ pid: pidAt(programMap, at + 1), type: isPrivateHevc ? StreamType.Hevc : programMap[at], at });
  }
  return streams;
}
