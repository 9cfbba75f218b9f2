import { MvVideoError } from '../../errors.js';
import { findNalStart } from '../../codec/bitstream/nal-framing.js';
import {
  hasValidNalHeader,
  isSlice,
  NAL_HEADER_BYTES,
  NalType,
  parseNalUnit,
  startsPicture,
} from '../../codec/hevc/syntax/nal-unit.js';
import type { NalUnit } from '../../codec/hevc/syntax/nal-unit.js';
import { MIB } from '../sources/byte-source.js';
import type { PieceReader } from '../sources/byte-stream.js';

export interface AccessUnit {
  /** Where the unit starts in the stream. */
  offset: number;
  /** Annex B. */
  data: Uint8Array;
  /** The units of the base layer, as views of `data`. */
  nalUnits: NalUnit[];
}

const START_CODE_BYTES = 3;
/** More than an uncompressed picture of the largest size and depth. */
const MAX_UNIT_BYTES = 256 * MIB;

/** Whether the unit belongs to the next picture, if no slice of the current one follows (7.4.2.4.4). */
function leadsPicture(type: number): boolean {
  return (
    (type >= NalType.VPS_NUT && type <= NalType.AUD_NUT) ||
    type === NalType.PREFIX_SEI_NUT ||
    (type >= 41 && type <= 44) ||
    (type >= 48 && type <= 55)
  );
}

/** Cuts an Annex B byte stream into access units, whatever the pieces it arrives in. */
class AccessUnitSplitter {
  #buffer = new Uint8Array(0);
  /** The unit being gathered lies from `#start` to `#end` in the buffer. */
  #start = 0;
  #end = 0;
  /** The rest counts from `#start`, which is at `#offset` in the stream. */
  #offset: number;
  #scanned = 0;
  #nalStarts: number[] = [];
  #hasSlice = false;
  /** Where the next access unit starts, unless more slices of this picture come. */
  #boundary: number | undefined;

  constructor(offset: number) {
    this.#offset = offset;
  }

  *push(piece: Uint8Array): Generator<AccessUnit> {
    this.#append(piece);
    for (;;) {
      const pending = this.#buffer.subarray(this.#start, this.#end);
      const at = findNalStart(pending, this.#scanned);
      if (at < 0 || at + NAL_HEADER_BYTES >= pending.length) {
        this.#scanned = at < 0 ? Math.max(this.#scanned, pending.length - 2) : at - START_CODE_BYTES;
        return;
      }
      this.#scanned = at;
      this.#nalStarts.push(at);
      const head = pending.subarray(at, at + NAL_HEADER_BYTES + 1);
      const nal = hasValidNalHeader(head) ? parseNalUnit(head) : undefined;
      if (nal?.nuh_layer_id !== 0) continue;
      if (isSlice(nal.nal_unit_type)) {
        if (this.#hasSlice && startsPicture(nal)) yield this.#cut(this.#boundary ?? at - START_CODE_BYTES);
        this.#hasSlice = true;
        this.#boundary = undefined;
      } else if (this.#hasSlice && leadsPicture(nal.nal_unit_type)) {
        this.#boundary ??= at - START_CODE_BYTES;
      }
    }
  }

  /** The last unit. Headers after it lead to no picture. */
  *finish(): Generator<AccessUnit> {
    if (this.#hasSlice) yield this.#cut(this.#boundary ?? this.#end - this.#start);
  }

  #append(piece: Uint8Array): void {
    const held = this.#end - this.#start;
    if (held > MAX_UNIT_BYTES) {
      const message = `A picture takes more than ${MAX_UNIT_BYTES / MIB} MiB. Check that the file is a video stream.`;
      throw new MvVideoError('limit-exceeded', message);
    }
    if (this.#end + piece.length > this.#buffer.length) {
      const pending = this.#buffer.subarray(this.#start, this.#end);
      if (held + piece.length > this.#buffer.length) this.#buffer = new Uint8Array(2 * (held + piece.length));
      this.#buffer.set(pending);
      this.#start = 0;
      this.#end = held;
    }
    this.#buffer.set(piece, this.#end);
    this.#end += piece.length;
  }

  #cut(length: number): AccessUnit {
    const data = this.#buffer.slice(this.#start, this.#start + length);
    const starts = this.#nalStarts.filter((at) => at < length);
    const payloads = starts.map((at, index) => {
      let end = index + 1 < starts.length ? starts[index + 1] - START_CODE_BYTES : length;
      while (end > at && data[end - 1] === 0) end--;
      return data.subarray(at, end);
    });
    const unit = { offset: this.#offset, data, nalUnits: baseLayer(payloads) };
    this.#nalStarts = this.#nalStarts.slice(starts.length).map((at) => at - length);
    this.#start += length;
    this.#offset += length;
    this.#scanned -= length;
    return unit;
  }
}

/** Leaves out other layers, and damaged headers, which the decoder reports. */
export function baseLayer(units: Uint8Array[]): NalUnit[] {
  return units
    .filter(hasValidNalHeader)
    .map(parseNalUnit)
    .filter((nal) => nal.nuh_layer_id === 0);
}

/** `offset` is where in the stream the pieces start. */
export async function* readAccessUnits(pieces: PieceReader, offset: number): AsyncGenerator<AccessUnit, void> {
  const splitter = new AccessUnitSplitter(offset);
  for (let piece = await pieces.next(); piece; piece = await pieces.next()) yield* splitter.push(piece);
  yield* splitter.finish();
}
