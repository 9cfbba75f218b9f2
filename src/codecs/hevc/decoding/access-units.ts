import { MvVideoError } from '../../../base/errors.js';
import { damaged } from '../../../engine/bit-reader.js';
import { parseHvcc } from '../syntax/hvcc.js';
import {
  endsSequence,
  isIrap,
  isParameterSet,
  isSlice,
  NalType,
  parseNalUnit,
  startsPicture,
} from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { ParameterSets } from '../syntax/parameter-sets.js';
import { PictureOrderCounter } from '../syntax/picture-order.js';
import type { PicturePosition } from '../syntax/picture-order.js';
import { parseSei } from '../syntax/sei.js';
import type { Sei } from '../syntax/sei.js';
import { parseSliceSegment } from '../syntax/slice-header.js';
import type { SliceHeader, SliceSegment } from '../syntax/slice-header.js';

/** The headers of one picture that can be decoded. */
export interface CodedPicture extends PicturePosition {
  /** Its first slice segment's unit. */
  nal: NalUnit;
  segments: SliceSegment[];
  sei: Sei;
}

const REMEMBERED_PICTURES = 64;
/** By slice_type, in which the most general comes first. */
const PICTURE_TYPES = ['B', 'P', 'I'] as const;

/** The most general type among the slices. */
export function pictureTypeOf({ segments }: CodedPicture): (typeof PICTURE_TYPES)[number] {
  return PICTURE_TYPES[segments.reduce((general, { slice }) => Math.min(general, slice.slice_type), 2)];
}

/** Groups the NAL units of the base layer into pictures (7.4.2.4.4), leaving out what is damaged. */
export class AccessUnitParser {
  /** The bytes of the length before each NAL unit of a chunk; 0 for Annex B. */
  readonly lengthSize: number;
  readonly #parameterSets = new ParameterSets();
  readonly #order = new PictureOrderCounter();
  #prefixSei: NalUnit[] = [];
  #current: CodedPicture | undefined;
  /** Of the latest pictures since a random-access point. */
  #orderCounts: number[] = [];
  #hasSkipped = false;
  #hasStarted = false;

  /**
   * `warn` also gets the unit that could not be read, if it has a header. `description` is the configuration record.
   * With `describesOnly`, slices are let through that can be read, but not decoded together.
   */
  constructor(
    private readonly warn: (warning: MvVideoError, nal?: NalUnit) => void,
    description?: Uint8Array,
    private readonly options: { describesOnly?: boolean } = {},
  ) {
    const record = description && parseHvcc(description);
    this.lengthSize = record?.lengthSize ?? 0;
    // The generator only runs as far as it is read.
    Array.from(this.parse(record?.nalUnits ?? []));
  }

  /** No picture goes on past the end of `units`. */
  *parse(units: Uint8Array[]): Iterable<CodedPicture> {
    for (const bytes of units) {
      const before = this.#current;
      let nal: NalUnit | undefined;
      try {
        nal = parseNalUnit(bytes);
        if (nal.nuh_layer_id === 0) this.#add(nal);
      } catch (error) {
        if (!(error instanceof MvVideoError) || error.code !== 'damaged-stream') throw error;
        this.warn(error, nal);
      }
      if (before && before !== this.#current) yield before;
    }
    const last = this.#current;
    this.#current = undefined;
    if (last) yield last;
  }

  /** The next picture must be a random-access point. */
  endStream(): void {
    if (this.#hasSkipped && !this.#hasStarted) this.warn(damaged('no picture is a random-access point to start from'));
    this.#hasSkipped = this.#hasStarted = false;
    this.#order.endSequence();
  }

  #add(nal: NalUnit): void {
    const type = nal.nal_unit_type;
    if (isSlice(type)) this.#addSegment(nal);
    else if (isParameterSet(type)) this.#parameterSets.add(nal);
    else if (endsSequence(type)) this.#order.endSequence();
    else if (type === NalType.PREFIX_SEI_NUT) this.#prefixSei = [...this.#prefixSei.slice(-15), nal];
    else if (type === NalType.SUFFIX_SEI_NUT && this.#current) {
      Object.assign(this.#current.sei, parseSei(nal, this.#current.segments[0].pps.sps));
    }
  }

  #addSegment(nal: NalUnit): void {
    if (startsPicture(nal)) this.#current = undefined;
    if (!this.#order.canDecode(nal.nal_unit_type)) {
      this.#hasSkipped = true;
      this.#prefixSei = [];
      return;
    }
    this.#hasStarted = true;
    const current = this.#current;
    const segment = parseSliceSegment(nal, this.#parameterSets, current?.segments.at(-1)?.slice);
    if (current) {
      if (!this.options.describesOnly) checkAgreement(segment.slice, current.segments[0].slice);
      current.segments.push(segment);
      return;
    }
    const sei: Sei = Object.assign({}, ...this.#prefixSei.splice(0).map((unit) => parseSei(unit, segment.pps.sps)));
    const position = this.#order.next(nal, segment.slice);
    const poc = position.PicOrderCntVal;
    const earlier = isIrap(nal.nal_unit_type) ? [] : this.#orderCounts.slice(-REMEMBERED_PICTURES);
    if (earlier.includes(poc)) this.warn(damaged(`the picture with order count ${poc} comes twice`));
    this.#orderCounts = [...earlier, poc];
    this.#current = { nal, segments: [segment], sei, ...position };
  }
}

function checkAgreement({ pps, slice_pic_order_cnt_lsb, NumPicTotalCurr }: SliceHeader, first: SliceHeader): void {
  if (
    pps !== first.pps ||
    slice_pic_order_cnt_lsb !== first.slice_pic_order_cnt_lsb ||
    NumPicTotalCurr !== first.NumPicTotalCurr
  ) {
    throw damaged('the slices of a picture contradict each other');
  }
}
