// What the packets of transport streams and program streams have in common (H.222.0 2.4.3.6).
// Times in this folder are ticks of 90 kHz.

export const TICKS_PER_SECOND = 90_000;
const WRAP = 2 ** 33;

export interface Stamp {
  shown: number;
  decoded?: number;
}

/** A stream as a map lists it. `id` is its PID, or in a program stream its stream_id. */
export interface DeclaredStream {
  id: number;
  type: number;
  descriptors: Uint8Array;
  /** Set if it is sound whatever its type. */
  isSound?: boolean;
}

/** The streams of each program, the preferred program first. */
export type Programs = ReadonlyMap<number, DeclaredStream[]>;

export interface PesStart {
  /** Where in the file reading can start to get this packet. */
  position: number;
  streamId: number;
  stamp?: Stamp;
  /** What was lost here if the picture's time shows a gap. Otherwise two files were joined. */
  seam?: string;
}

/** A part of a PES packet's data. */
export interface Payload {
  kind: 'payload';
  id: number;
  /** Present on the first part. */
  start?: PesStart;
  data: Uint8Array;
  isScrambled?: boolean;
}

export interface Damage {
  kind: 'damage';
  /** Absent if any stream may be hit. */
  id?: number;
  /** A clause about the video, for `lostToDamage`. */
  loss: string;
  /** Set if it came before the stream's first packet, so that a stream which starts as it should has lost nothing. */
  isBeforeStart?: boolean;
}

export type PacketEvent = Payload | Damage | { kind: 'programs'; programs: Programs };

/** Takes bytes that are cut anywhere, and tells in order what they hold. */
export interface PacketReader {
  push(piece: Uint8Array): PacketEvent[];
  finish(): PacketEvent[];
  /** After `finish`: whether the bytes stopped inside a packet. A packet that is known to hold no video need not count. */
  readonly isCut: boolean;
}

export const PRIVATE_STREAM = 0xbd;
export const PES_PREFIX_BYTES = 6;
const TIME_BYTES = 5;
/** Damage tends to take whole sectors, which tells it from padding. */
export const SECTOR = 512;

export function isVideoStreamId(streamId: number): boolean {
  return (streamId & 0xf0) === 0xe0;
}

export function isAudioStreamId(streamId: number): boolean {
  return (streamId & 0xe0) === 0xc0;
}

/** Others hold padding, keys or navigation, and have no PES header. */
export function isMediaStreamId(streamId: number): boolean {
  return isVideoStreamId(streamId) || isAudioStreamId(streamId) || streamId === PRIVATE_STREAM || streamId === 0xfd;
}

export function hasStartCodeAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0 && bytes[at + 1] === 0 && bytes[at + 2] === 1;
}

export function startsWithNalUnit(data: Uint8Array): boolean {
  return hasStartCodeAt(data, 0) || (data[0] === 0 && hasStartCodeAt(data, 1));
}

export function uint16At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

/** The value of a clock that wraps which lies nearest to `near`. */
export function unwrapped(time: number, near: number): number {
  return time + Math.round((near - time) / WRAP) * WRAP;
}

export function microsecondsOf(ticks: number): number {
  return Math.round((ticks * 100) / 9);
}

export interface PesHeader {
  /** May be more than the bytes given, and then the rest is not to be trusted. */
  length: number;
  stamp?: Stamp;
  isScrambled: boolean;
}

/** Reads the header of MPEG-2 or of MPEG-1; nothing if it is neither. */
export function readPesHeader(pes: Uint8Array): PesHeader | undefined {
  if (pes.length < 9 && !(pes[6] < 0x80)) return { length: 9, isScrambled: false };
  if (pes[6] >> 6 === 2) {
    const times = Math.min([0, 0, 1, 2][pes[7] >> 6], Math.floor(pes[8] / TIME_BYTES));
    return { length: 9 + pes[8], stamp: stampAt(pes, 9, times), isScrambled: (pes[6] & 0x30) !== 0 };
  }
  let at = PES_PREFIX_BYTES;
  while (pes[at] === 0xff) at++;
  // STD_buffer_scale and STD_buffer_size
  if (pes[at] >> 6 === 1) at += 2;
  if (pes[at] === 0x0f) return { length: at + 1, isScrambled: false };
  if (pes[at] >> 5 !== 1) return undefined;
  const times = pes[at] & 0x10 ? 2 : 1;
  return { length: at + times * TIME_BYTES, stamp: stampAt(pes, at, times), isScrambled: false };
}

function stampAt(pes: Uint8Array, at: number, times: number): Stamp | undefined {
  if (times === 0) return undefined;
  return { shown: timeAt(pes, at), decoded: times > 1 ? timeAt(pes, at + TIME_BYTES) : undefined };
}

function timeAt(pes: Uint8Array, at: number): number {
  const low = (pes[at + 1] << 22) | ((pes[at + 2] >> 1) << 15) | (pes[at + 3] << 7) | (pes[at + 4] >> 1);
  return ((pes[at] >> 1) & 7) * 2 ** 30 + low;
}

/** The content of the first descriptor with this tag. */
export function findDescriptor(descriptors: Uint8Array, tag: number): Uint8Array | undefined {
  for (let at = 0; at + 2 <= descriptors.length; at += 2 + descriptors[at + 1]) {
    if (descriptors[at] === tag) return descriptors.subarray(at + 2, at + 2 + descriptors[at + 1]);
  }
  return undefined;
}
