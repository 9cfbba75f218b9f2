import { MvVideoError } from '../../../base/errors.js';
import { damaged } from '../../../engine/bit-reader.js';
import { PictureSequence } from './picture-sequence.js';
import type { PicturePosition } from './picture-sequence.js';
import { parseAvcc } from '../syntax/avcc.js';
import { endsSequence, isParameterSet, isSlice, NalType, parseNalUnit } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { ParameterSets } from '../syntax/parameter-sets.js';
import { parseSei } from '../syntax/sei.js';
import type { Sei } from '../syntax/sei.js';
import { parseSlice, startOf, startsNewPicture } from '../syntax/slice-header.js';
import type { Slice } from '../syntax/slice-header.js';
import { checkSlice } from '../syntax/support.js';

/** The headers of one frame or field that is to be decoded. */
export interface CodedPicture extends PicturePosition {
  /** By `startOf`, which differs in each. */
  slices: Slice[];
  /** The preferred transfer characteristics stay for the sequence, and the encoder until another is named. */
  sei: Sei;
}

const MAX_SEI_UNITS = 16;

/** Groups the NAL units of the base view into pictures (7.4.1.2.3), leaving out what is damaged or redundant. */
export class AccessUnitParser {
  /** The bytes of the length before each NAL unit of a chunk; 0 for Annex B. */
  readonly lengthSize: number;
  readonly #parameterSets = new ParameterSets();
  readonly #sequence = new PictureSequence();
  #seiUnits: NalUnit[] = [];
  #preferredTransfer: number | undefined;
  #isFromOldX264 = false;
  /** The picture being gathered, which is absent if it is not to be decoded, and its slices by their start. */
  #current: { first: Slice; slices: Map<number, Slice>; picture?: CodedPicture } | undefined;
  #finished: CodedPicture[] = [];
  #hasSkipped = false;
  #hasStarted = false;

  /** `description` is the configuration record. With `describesOnly`, features that we do not decode are let through. */
  constructor(
    private readonly warn: (warning: MvVideoError) => void,
    description?: Uint8Array,
    private readonly options: { describesOnly?: boolean } = {},
  ) {
    const record = description && parseAvcc(description);
    this.lengthSize = record?.lengthSize ?? 0;
    // The generator only runs as far as it is read.
    Array.from(this.parse(record?.nalUnits ?? []));
  }

  /** No picture goes on past the end of `units`. */
  *parse(units: Uint8Array[]): Iterable<CodedPicture> {
    for (const bytes of units) {
      try {
        this.#add(parseNalUnit(bytes));
      } catch (error) {
        if (!(error instanceof MvVideoError) || error.code !== 'damaged-stream') throw error;
        // A stream that starts in the middle has slices before its first parameter sets.
        if (this.#sequence.hasStarted || (bytes[0] & 31) !== NalType.NON_IDR) this.warn(error);
        else this.#hasSkipped = true;
      }
      yield* this.#finished.splice(0);
    }
    this.#endPicture();
    yield* this.#finished.splice(0);
  }

  /** The next picture must be one that decoding can start at. */
  endStream(): void {
    if (this.#hasSkipped && !this.#hasStarted) this.warn(damaged('no picture is a random-access point to start from'));
    this.#hasSkipped = this.#hasStarted = false;
    this.#seiUnits = [];
    this.#sequence.endSequence();
  }

  #add(nal: NalUnit): void {
    const type = nal.nal_unit_type;
    if (isSlice(type)) this.#addSlice(parseSlice(nal, this.#parameterSets));
    else if (isParameterSet(type)) this.#parameterSets.add(nal);
    else if (type === NalType.SEI) this.#seiUnits = [...this.#seiUnits.slice(1 - MAX_SEI_UNITS), nal];
    else if (endsSequence(type)) {
      this.#endPicture();
      this.#sequence.endSequence();
    }
  }

  #addSlice(slice: Slice): void {
    if (slice.redundant_pic_cnt > 0) return;
    if (!this.options.describesOnly) checkSlice(slice);
    if (this.#current && startsNewPicture(slice, this.#current.first)) this.#endPicture();
    this.#current ??= { first: slice, slices: new Map(), picture: this.#startPicture(slice) };
    if (this.#current.slices.has(startOf(slice))) throw damaged('two slices start at the same macroblock');
    this.#current.slices.set(startOf(slice), slice);
  }

  #startPicture(slice: Slice): CodedPicture | undefined {
    const sei = parseSei(this.#seiUnits.splice(0), slice.pps.sps);
    this.#isFromOldX264 = sei.isFromOldX264 ??= this.#isFromOldX264;
    const position = this.#sequence.next(slice, sei);
    this.#hasSkipped ||= !position;
    if (!position || !(position.isShown || position.isReference)) return undefined;
    this.#hasStarted = true;
    if (position.startsSequence) this.#preferredTransfer = undefined;
    this.#preferredTransfer = sei.preferred_transfer_characteristics ??= this.#preferredTransfer;
    return { sei, slices: [], ...position };
  }

  #endPicture(): void {
    const current = this.#current;
    this.#current = undefined;
    if (!current?.picture) return;
    // The Baseline profile allows slices in any order.
    current.picture.slices = [...current.slices.values()].toSorted((a, b) => startOf(a) - startOf(b));
    this.#finished.push(current.picture);
  }
}
