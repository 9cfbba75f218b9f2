// Cuts a raw stream into temporal units, in the low-overhead framing (5.2) or that of Annex B.

import { joinBytes } from '../../../base/bytes.js';
import type { Peek, RawStream, RawUnit } from '../../codec.js';
import { lostToDamage, truncatedFile } from '../../errors.js';
import { unlessDamaged } from '../../plain-track.js';
import { ObuReader } from '../syntax/obu-reader.js';
import { ObuType, readObu } from '../syntax/obu.js';
import { readSequenceHeader } from '../syntax/sequence-header.js';

const { TEMPORAL_DELIMITER } = ObuType;
const HAS_EXTENSION = 4;
const HAS_SIZE = 2;
const MAX_LEB128_BYTES = 8;

/** Bytes from `start` to `end`, which may lie past what has been read. */
interface Span {
  start: number;
  end: number;
}

const typeOf = (header: number): number => header >> 3;
const headerLength = (header: number): number => (header & HAS_EXTENSION ? 2 : 1);

/** The span that follows a leb128() of its length (4.10.5). */
function spanAt(bytes: Uint8Array, at: number): Span {
  let [start, length] = [at, 0];
  do length += (bytes[start] & 127) * 128 ** (start - at);
  while (bytes[start++] & 128 && start < at + MAX_LEB128_BYTES);
  return { start, end: start + length };
}

/** Both framings start with a temporal delimiter, which another OBU follows. */
export function rawStreamOf(head: Uint8Array): RawStream | undefined {
  const isObu = (at: number): boolean => typeOf(head[at]) > 0 && typeOf(head[at]) < 16;
  if (typeOf(head[0]) === TEMPORAL_DELIMITER && head[0] & HAS_SIZE) {
    const { start, end } = spanAt(head, headerLength(head[0]));
    if (start === end && isObu(end) && head[end] & HAS_SIZE)
      return { readUnit: readLowOverheadUnit, frameRate: frameRateOf(head.subarray(end)) };
  }
  const unit = spanAt(head, 0);
  const frame = spanAt(head, unit.start);
  const first = spanAt(head, frame.start);
  const second = spanAt(head, first.end);
  const isNested =
    first.start < first.end && second.start < second.end && second.end <= frame.end && frame.end <= unit.end;
  const isDelimiter =
    typeOf(head[first.start]) === TEMPORAL_DELIMITER && first.end - first.start <= 2 + MAX_LEB128_BYTES;
  return isNested && isDelimiter && isObu(second.start)
    ? { readUnit: readAnnexBUnit, frameRate: frameRateOf(head.subarray(second.start, second.end)) }
    : undefined;
}

/** If the bytes start with a sequence header that has timing_info(). */
function frameRateOf(bytes: Uint8Array): number | undefined {
  const elements: Record<string, number> = { num_ticks_per_picture_minus_1: 0 };
  unlessDamaged(() => {
    const { obu_type, payload } = readObu(bytes);
    if (obu_type === ObuType.SEQUENCE_HEADER)
      readSequenceHeader(new ObuReader(payload, (name, value) => (elements[name] = value)));
  });
  const rate = elements.time_scale / elements.num_units_in_display_tick / (elements.num_ticks_per_picture_minus_1 + 1);
  // Streams of variable rate state the tick of their clock instead.
  return rate >= 0.01 && rate < 1000 ? rate : undefined;
}

const cutShort = (): Error => truncatedFile('it ends inside a picture');

async function readLowOverheadUnit(peek: Peek): Promise<RawUnit> {
  for (let length = 0; ;) {
    const bytes = await peek(length + 2 + MAX_LEB128_BYTES);
    if (bytes.length < length) throw cutShort();
    const header = bytes[length];
    if (bytes.length === length || (length > 0 && typeOf(header) === TEMPORAL_DELIMITER)) {
      return { length, data: bytes.subarray(0, length) };
    }
    if (typeOf(header) >= 16 || !(header & HAS_SIZE)) return unitUpToDelimiter(peek, length);
    length = spanAt(bytes, length + headerLength(header)).end;
  }
}

/** After damage at `from`, the next unit starts where the usual bytes of a delimiter and another header stand. */
async function unitUpToDelimiter(peek: Peek, from: number): Promise<RawUnit> {
  for (let length = from + 1, bytes = await peek(length + 3); ; length++) {
    if (bytes.length < length + 3) bytes = await peek(length + 3);
    const isNext = bytes[length] === 0x12 && bytes[length + 1] === 0 && (bytes[length + 2] & 0x83) === HAS_SIZE;
    if (isNext || length >= bytes.length) return { length, data: bytes.subarray(0, length) };
  }
}

/** temporal_unit() of Annex B, with each OBU given a size field. */
async function readAnnexBUnit(peek: Peek): Promise<RawUnit> {
  const unit = spanAt(await peek(MAX_LEB128_BYTES), 0);
  const bytes = await peek(unit.end);
  if (bytes.length < unit.end) throw cutShort();
  const obus = spansIn(bytes, unit).flatMap((frame) => spansIn(bytes, frame));
  return { length: unit.end, data: joinBytes(obus.flatMap(({ start, end }) => withSize(bytes.subarray(start, end)))) };
}

function spansIn(bytes: Uint8Array, outer: Span): Span[] {
  const spans: Span[] = [];
  for (let at = outer.start; at < outer.end;) {
    const span = spanAt(bytes, at);
    if (span.end > outer.end) throw lostToDamage('the lengths in a temporal unit do not add up');
    if (span.start < span.end) spans.push(span);
    at = span.end;
  }
  return spans;
}

function withSize(obu: Uint8Array): Uint8Array[] {
  const length = headerLength(obu[0]);
  // Whatever follows the stated size is padding.
  if (obu[0] & HAS_SIZE) return [obu.subarray(0, spanAt(obu, length).end)];
  const header = [obu[0] | HAS_SIZE, ...obu.subarray(1, length)];
  let size = Math.max(0, obu.length - length);
  for (; size > 127; size >>>= 7) header.push((size & 127) | 128);
  return [Uint8Array.of(...header, size), obu.subarray(length)];
}
