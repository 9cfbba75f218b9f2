import { completesFrame } from '../decoding/picture-sequence.js';
import { isSlice, NAL_HEADER_BYTES, NalType } from '../syntax/nal-unit.js';
import { MAX_HEADER_BYTES, startsNewPicture } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import type { UnitClassifier, UnitRole } from '../../nal/track/nal-codec.js';
import { AvcHeaderReader, nalUnitsOf } from './headers.js';

/** 7.4.1.2.3 and 7.4.1.2.4. No flag marks a picture's first slice, so it takes comparing their headers. */
export class AvcClassifier implements UnitClassifier {
  readonly headBytes = MAX_HEADER_BYTES;
  readonly #headers: AvcHeaderReader;
  /** The first slice of the latest frame or field. */
  #first: SliceHeader | undefined;
  #isSecondField = false;

  constructor(parameterSets: Uint8Array[]) {
    this.#headers = new AvcHeaderReader().startWith(parameterSets);
  }

  roleOf(head: Uint8Array): UnitRole {
    const [nal] = nalUnitsOf([head]);
    if (!nal) return 'other';
    const slice = this.#headers.readUnit(nal);
    if (slice) return this.#startsFrame(slice) ? 'first-slice' : 'slice';
    const type: number = nal.nal_unit_type;
    if (type === NalType.SLICE_EXTENSION) return 'slice';
    if (!isSlice(type)) {
      return (type >= NalType.SEI && type <= NalType.AUD) || (type >= NalType.PREFIX && type <= 18)
        ? 'leading'
        : 'other';
    }
    // The header cannot be read, but a first bit of 1 is a first_mb_in_slice of 0.
    if (!(head[NAL_HEADER_BYTES] >= 0x80)) return 'slice';
    this.#first = undefined;
    return 'first-slice';
  }

  #startsFrame(slice: SliceHeader): boolean {
    const first = this.#first;
    if (slice.redundant_pic_cnt > 0 || (first && !startsNewPicture(slice, first))) return false;
    this.#isSecondField = first !== undefined && !this.#isSecondField && completesFrame(slice, first);
    this.#first = slice;
    return !this.#isSecondField;
  }
}
