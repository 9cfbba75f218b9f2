import { MIB } from '../../../base/bytes.js';
import { MvVideoError } from '../../../base/errors.js';
import { findNalStart } from '../nal-framing.js';
import type { UnitClassifier } from './nal-codec.js';

export interface AccessUnit {
  /** Where the unit starts in the stream. */
  offset: number;
  /** Annex B. */
  data: Uint8Array;
  /** As views of `data`. */
  nalUnits: Uint8Array[];
}

const START_CODE_BYTES = 3;
/** More than an uncompressed picture of the largest size and depth. */
const MAX_UNIT_BYTES = 256 * MIB;
/** More than the largest picture has macroblocks. */
const MAX_NAL_UNITS = 2 ** 18;

/** Cuts an Annex B byte stream into access units, whatever the pieces it arrives in. */
export class AccessUnitSplitter {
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

  constructor(
    private readonly classifier: UnitClassifier,
    offset: number,
  ) {
    this.#offset = offset;
  }

  *push(piece: Uint8Array): Generator<AccessUnit> {
    this.#append(piece);
    yield* this.#scan(false);
  }

  /** The last units. Headers after them lead to no picture. */
  *finish(): Generator<AccessUnit> {
    yield* this.#scan(true);
    if (this.#hasSlice) yield this.#cut(this.#boundary ?? this.#end - this.#start);
  }

  *#scan(hasEnded: boolean): Generator<AccessUnit> {
    const { headBytes } = this.classifier;
    for (;;) {
      const pending = this.#buffer.subarray(this.#start, this.#end);
      const at = findNalStart(pending, this.#scanned);
      if (at < 0) return void (this.#scanned = Math.max(this.#scanned, pending.length - 2));
      const head = pending.subarray(at, at + headBytes);
      const next = findNalStart(head, 0);
      if (next < 0 && head.length < headBytes && !hasEnded) return void (this.#scanned = at - START_CODE_BYTES);
      this.#scanned = at;
      if (this.#nalStarts.push(at) > MAX_NAL_UNITS) throw tooLarge(`${MAX_NAL_UNITS} NAL units`);
      const role = this.classifier.roleOf(next < 0 ? head : withoutZeros(head.subarray(0, next - START_CODE_BYTES)));
      // A long start code has one more zero.
      const start = at - START_CODE_BYTES - (pending[at - START_CODE_BYTES - 1] === 0 ? 1 : 0);
      if (role === 'leading' && this.#hasSlice) this.#boundary ??= start;
      if (role !== 'first-slice' && role !== 'slice') continue;
      if (this.#hasSlice && role === 'first-slice') yield this.#cut(this.#boundary ?? start);
      this.#hasSlice = true;
      this.#boundary = undefined;
    }
  }

  #append(piece: Uint8Array): void {
    const held = this.#end - this.#start;
    if (held > MAX_UNIT_BYTES) throw tooLarge(`${MAX_UNIT_BYTES / MIB} MiB`);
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
    const nalUnits = starts.map((at, index) =>
      withoutZeros(data.subarray(at, index + 1 < starts.length ? starts[index + 1] - START_CODE_BYTES : length)),
    );
    const unit = { offset: this.#offset, data, nalUnits };
    this.#nalStarts = this.#nalStarts.slice(starts.length).map((at) => at - length);
    this.#start += length;
    this.#offset += length;
    this.#scanned -= length;
    return unit;
  }
}

function tooLarge(limit: string): MvVideoError {
  const message = `A picture takes more than ${limit}. Check that the file is a video stream.`;
  return new MvVideoError('limit-exceeded', message);
}

/** No NAL unit ends with a zero byte. */
function withoutZeros(unit: Uint8Array): Uint8Array {
  return unit.subarray(0, unit.findLastIndex((byte) => byte !== 0) + 1);
}
