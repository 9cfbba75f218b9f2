// Cuts the data of a video stream into pictures, wherever its PES packets were cut, and finds each one's stamp.

import { findNalStart } from '../../codecs/nal/nal-framing.js';
import type { StatedCoding } from '../../codecs/samples.js';
import { AccessUnitSplitter } from '../../codecs/nal/track/access-units.js';
import type { AccessUnit } from '../../codecs/nal/track/access-units.js';
import type { HeaderReader } from '../../codecs/nal/track/header-reader.js';
import type { NalCodec } from '../../codecs/nal/track/nal-codec.js';
import { startsWithNalUnit, TICKS_PER_SECOND } from './packets.js';
import type { PesStart } from './packets.js';
import type { UntimedPicture } from './picture-times.js';
import type { Choice } from './selector.js';

/** Bounds what a picture in countless packets can make us hold. */
const MAX_MARKS = 65_536;

/** The start of a PES packet. Its stamp is removed when a picture takes it. */
interface Mark extends Omit<PesStart, 'streamId'> {
  /** In the video's data. */
  offset: number;
  isAligned: boolean;
  /** Whether it starts with a NAL unit, as the last packet with a stamp did. Once may be chance. */
  isAlignedAgain: boolean;
  choice: Choice;
}

export interface Picture extends UntimedPicture, Pick<Mark, 'position' | 'seam' | 'choice'> {
  coding: StatedCoding;
  /** How much data of the PES packet at `position` comes before it. */
  skip: number;
  /** Those in force with it. */
  parameterSets: Uint8Array[];
  isKey: boolean;
  /** The length of a picture as its parameter sets state it. Only on key pictures. */
  statedStep?: number;
  loss?: string;
}

export class PictureCutter {
  readonly #coding: StatedCoding;
  readonly #splitter: AccessUnitSplitter;
  readonly #headers: HeaderReader<unknown>;
  /** From the packet that holds the start of the next picture. */
  #marks: Mark[] = [];
  #losses: { offset: number; loss: string }[] = [];
  #length = 0;
  #skip: number | undefined;
  #hasBegun = false;
  #latestStamp: number | undefined;
  #wasAligned = true;

  /** With `skip`, a picture is known to start that far into the data. */
  constructor(
    readonly codec: NalCodec,
    parameterSets: Uint8Array[],
    skip?: number,
  ) {
    this.#coding = { codec: codec.name };
    this.#splitter = new AccessUnitSplitter(codec.createClassifier(parameterSets), 0);
    this.#headers = codec.createHeaderReader().startWith(parameterSets);
    this.#skip = skip;
  }

  get parameterSets(): Uint8Array[] {
    return this.#headers.snapshot();
  }

  /** What was lost after the last picture. */
  get lastLoss(): string | undefined {
    return this.#losses[0]?.loss;
  }

  noteLoss(loss: string): void {
    if (this.#losses.length < MAX_MARKS) this.#losses.push({ offset: this.#length, loss });
  }

  *push(data: Uint8Array, start: PesStart | undefined, choice: Choice): Generator<Picture> {
    if (start) this.#mark(start, startsWithNalUnit(data), choice);
    const from = this.#hasBegun ? 0 : this.#findBeginning(data);
    this.#length += data.length - from;
    for (const unit of this.#splitter.push(data.subarray(from))) yield this.#pictureOf(unit);
  }

  *finish(): Generator<Picture> {
    for (const unit of this.#splitter.finish()) yield this.#pictureOf(unit);
  }

  #mark(start: PesStart, isAligned: boolean, choice: Choice): void {
    // Some muxers repeat a picture's stamp on each of its packets.
    const stamp = start.stamp?.shown === this.#latestStamp ? undefined : start.stamp;
    this.#latestStamp = start.stamp?.shown ?? this.#latestStamp;
    if (!this.#hasBegun) this.#marks = [];
    const { position, seam } = start;
    const isAlignedAgain = isAligned && this.#wasAligned;
    const mark = { position, seam, stamp, offset: this.#length, isAligned, isAlignedAgain, choice };
    if (this.#marks.length < MAX_MARKS) this.#marks.push(mark);
    if (stamp) this.#wasAligned = isAligned;
  }

  /** How much of the data to leave out, as the rest of a picture that began earlier. */
  #findBeginning(data: Uint8Array): number {
    const [mark] = this.#marks;
    if (!mark) return data.length;
    const first = mark.isAligned ? 0 : findNalStart(data, 0) - 3;
    const wanted = this.#skip === undefined ? (first < 0 ? Infinity : first) : this.#skip + mark.offset;
    const from = Math.max(0, Math.min(wanted, data.length));
    // The stamp may be of a later picture than the one that we have got into.
    if (this.#skip === undefined && !mark.isAligned) mark.stamp = undefined;
    mark.offset -= from;
    this.#hasBegun = from < data.length;
    return from;
  }

  #pictureOf(unit: AccessUnit): Picture {
    const { offset, data, nalUnits } = unit;

    this.#marks.splice(
      0,
      this.#marks.findLastIndex((mark) => mark.offset <= offset),
    );
    const stamped = this.#stampedMark(unit);
    const { stamp, seam } = stamped;
    stamped.stamp = stamped.seam = undefined;
    const { position, choice, offset: markOffset } = this.#marks[0];

    const header = this.#headers.read(nalUnits);
    const entry = header ? this.codec.entryOf(nalUnits) : undefined;
    const rates = entry ? this.#headers.describe(header, nalUnits).frameRates : [];
    const rate = rates.find((stated) => stated >= 0.01 && stated < 1000);
    const later = this.#losses.findIndex((loss) => loss.offset > offset + data.length);
    const [lost] = this.#losses.splice(0, later < 0 ? Infinity : later);
    return {
      data,
      nalUnits,
      header,
      stamp,
      seam,
      position,
      choice,
      skip: offset - markOffset,
      coding: this.#coding,
      parameterSets: this.parameterSets,
      // Broadcasts of H.264 may mark no picture, but repeat their parameter sets where decoding can start.
      isKey: entry !== undefined && (entry.isMarked || this.codec.hasSps(nalUnits)),
      isCleanStart: entry !== undefined && entry.isMarked && entry.recoveryFrames === 0,
      statedStep: rate && TICKS_PER_SECOND / rate,
      loss: lost?.loss,
    };
  }

  /**
   * A stamp is for the first picture that starts in its packet (2.4.3.7). But muxers that cut between NAL units may
   * leave a picture's first bytes or headers in a packet before the one with its stamp.
   */
  #stampedMark({ offset, data, nalUnits }: AccessUnit): Mark {
    const [own] = this.#marks;
    if (own.stamp) return own;
    const slice = nalUnits.find((unit) => this.codec.isSlice(unit)) ?? data;
    const sliceOffset = offset + slice.byteOffset - data.byteOffset;
    return this.#marks.find((mark) => mark.stamp && mark.isAlignedAgain && mark.offset < sliceOffset) ?? own;
  }
}
