// 7.5: makes frames of the OBUs of the default operating point.

import { equalBytes } from '../../../base/bytes.js';
import { MvVideoError } from '../../../base/errors.js';
import { damaged, inRange } from '../../../engine/bit-reader.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import { ALL_SLOTS, SLOT_COUNT, slotsIn } from '../../superblock/coded-frame.js';
import type { CodedFrame, RepeatedFrame } from '../../superblock/coded-frame.js';
import type { FrameParser } from '../../superblock/frame-codec.js';
import { FrameType } from './frame-header.js';
import type { FrameHeader, Slot } from './frame-header.js';
import { ObuReader } from './obu-reader.js';
import { configObusOf, obusOf, ObuType } from './obu.js';
import type { Obu } from './obu.js';
import { pictureFormatOf, PROFILE_NAMES, readSequenceHeader } from './sequence-header.js';
import type { SequenceHeader } from './sequence-header.js';
import { isTileList, readTileGroup } from './tiles.js';
import { isInOperatingPoint, readExistingFrame, readFrameHeader } from './uncompressed-header.js';

export interface Av1Frame extends CodedFrame {
  header: FrameHeader;
  /** The OBU of its header. */
  obu: Obu;
  /** Of its header and its tile groups. */
  bytes: number;
  /** By TileNum. A tile that did not come has no entry. */
  tiles: (Uint8Array | undefined)[];
}

export type UnitFrame = Av1Frame | (RepeatedFrame & { obu: Obu });

/** Shorter order hints wrap around too soon to tell how far apart two frames are. */
const FEWEST_HINT_BITS = 3;

export class TemporalUnitParser implements FrameParser<Av1Frame> {
  readonly #warn: Warn;
  #sequence: { header: SequenceHeader; obu: Obu } | undefined;
  #slots = emptySlots();
  #frames: UnitFrame[] = [];
  /** The frame that awaits tile groups. */
  #open: Av1Frame | undefined;
  /** Whether a redundant header has a header to repeat. */
  #hasHeader = false;
  #latest: { poc: number; orderHint: number } | undefined;
  #followsLoss = false;
  /** Decoding began at a hidden key frame, which has not been shown yet. */
  #isLeading = false;

  constructor(warn: Warn, description?: Uint8Array) {
    this.#warn = warn;
    this.parse(configObusOf(description));
  }

  get sequence(): { header: SequenceHeader; obu: Obu } | undefined {
    return this.#sequence;
  }

  parse(data: Uint8Array): UnitFrame[] {
    const frames: UnitFrame[] = (this.#frames = []);
    this.#open = undefined;
    this.#hasHeader = false;
    const isWhole = this.#attempt(() => {
      for (const obu of obusOf(data)) this.#attempt(() => this.take(obu));
    });
    if (!isWhole) this.#followsLoss = true;
    // Of a unit's spatial layers, only the highest is output.
    const hasLayers = !!this.#sequence?.header.operatingPoints[0].operating_point_idc;
    const shown = frames.filter(({ isShown }) => isShown);
    for (const [index, frame] of shown.slice(0, -1).entries())
      frame.isShown = !hasLayers && frame.obu.spatial_id >= shown[index + 1].obu.spatial_id;
    return frames;
  }

  endStream(): void {
    this.#slots = emptySlots();
    this.#latest = undefined;
    this.#followsLoss = this.#isLeading = false;
  }

  /** A parser in the same state between two temporal units, which goes its own way. */
  fork(): TemporalUnitParser {
    const fork = new TemporalUnitParser(this.#warn);
    fork.#sequence = this.#sequence;
    fork.#slots = [...this.#slots];
    fork.#latest = this.#latest;
    fork.#isLeading = this.#isLeading;
    return fork;
  }

  /** Those of the temporal unit so far. */
  get frames(): readonly UnitFrame[] {
    return this.#frames;
  }

  /** One step of `parse`, for the syntax tree to read along. Throws for damage too. */
  take(obu: Obu, reader = new ObuReader(obu.payload)): void {
    const { obu_type, obu_extension_flag } = obu;
    const idc = this.#sequence?.header.operatingPoints[0].operating_point_idc ?? 0;
    if (obu_type === ObuType.SEQUENCE_HEADER) this.#takeSequenceHeader(obu);
    else if (obu_extension_flag && !isInOperatingPoint(obu, idc)) return;
    else if (obu_type === ObuType.FRAME || obu_type === ObuType.FRAME_HEADER) this.#takeFrame(obu, reader);
    else if (obu_type === ObuType.REDUNDANT_FRAME_HEADER && !this.#hasHeader) this.#takeFrame(obu, reader);
    else if (obu_type === ObuType.TILE_GROUP) this.#takeTileGroup(obu, reader);
    else if (obu_type === ObuType.TILE_LIST && isTileList(obu.payload)) throw largeScaleTile();
    if (!obu.isCut) return;
    this.#followsLoss = true;
    throw damaged('an OBU is longer than its temporal unit');
  }

  /** Returns whether there was no damage. */
  #attempt(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      if (!(error instanceof MvVideoError) || error.code !== 'damaged-stream') throw error;
      this.#warn(error);
      return false;
    }
  }

  #takeSequenceHeader(obu: Obu): void {
    if (this.#sequence && equalBytes(this.#sequence.obu.payload, obu.payload)) return;
    // A stream does not change to a profile that nobody knows.
    if (this.#sequence) inRange('seq_profile', obu.payload[0] >> 5, 0, PROFILE_NAMES.length - 1);
    this.#sequence = { header: readSequenceHeader(new ObuReader(obu.payload)), obu };
  }

  #takeFrame(obu: Obu, reader: ObuReader): void {
    if (this.#open && obu.obu_type !== ObuType.FRAME && equalBytes(this.#open.obu.payload, obu.payload)) return;
    const followsLoss = this.#followsLoss;
    // So it stays if the header is damaged.
    this.#open = undefined;
    this.#hasHeader = false;
    this.#followsLoss = true;
    const sequence = this.#sequence?.header;
    if (!sequence) throw damaged('a frame comes before any sequence header');
    const slots = [...this.#slots];
    const read = readExistingFrame(reader, sequence) ?? readFrameHeader(reader, sequence, obu, slots);
    this.#hasHeader = true;
    this.#followsLoss = followsLoss;
    this.#slots = slots;
    if (typeof read === 'number') return this.#repeat(read, obu);
    this.#start(read, obu);
    if (obu.obu_type !== ObuType.FRAME) return;
    reader.align();
    this.#takeTileGroup(obu, reader);
  }

  #start(header: FrameHeader, obu: Obu): void {
    const { sequence, frame_type, show_frame, refresh_frame_flags, isMissing, OrderHint } = header;
    const isKey = frame_type === FrameType.KEY_FRAME;
    if (!this.#latest) this.#isLeading = isKey;
    if (isKey && show_frame) this.#restartAt(header);
    else {
      const { poc, orderHint } = this.#latest ?? { poc: -1, orderHint: OrderHint - 1 };
      const step = sequence.OrderHintBits < FEWEST_HINT_BITS ? 1 : sequence.distance(OrderHint, orderHint);
      this.#latest = { poc: poc + step, orderHint: OrderHint };
    }
    this.#open = {
      kind: 'coded',
      format: pictureFormatOf(sequence, header.UpscaledWidth, header.FrameHeight),
      type: header.FrameIsIntra ? 'I' : header.reference_select ? 'B' : 'P',
      poc: this.#latest?.poc ?? 0,
      isShown: show_frame,
      isShowable: header.showable_frame,
      refreshedSlots: refresh_frame_flags,
      referenceSlots: header.ref_frame_idx.map((slot, index) => (isMissing[index] ? -1 : slot)),
      followsLoss: this.#followsLoss && !header.FrameIsIntra,
      header,
      obu,
      bytes: obu.bytes.length,
      tiles: [],
    };
    // A frame between a hidden key frame and its showing may need frames from before the start (7.6.3).
    const isSkipped = this.#isLeading && isMissing.includes(true);
    if (!isSkipped) this.#frames.push(this.#open);
    const stored = { orderHint: OrderHint, header: isSkipped ? undefined : header };
    for (const slot of slotsIn(refresh_frame_flags)) this.#slots[slot] = stored;
  }

  #repeat(slot: number, obu: Obu): void {
    const { header } = this.#slots[slot];
    if (!header && this.#isLeading) return;
    if (!header) throw damaged(`the frame to show from slot ${slot} is missing`);
    const restarts = header.frame_type === FrameType.KEY_FRAME;
    if (restarts) {
      this.#restartAt(header);
      for (const other of slotsIn(ALL_SLOTS)) this.#slots[other] = this.#slots[slot];
    }
    this.#frames.push({ kind: 'repeated', slot, isShown: true, restarts, obu });
  }

  #restartAt({ OrderHint }: FrameHeader): void {
    this.#latest = { poc: 0, orderHint: OrderHint };
    this.#followsLoss = this.#isLeading = false;
  }

  #takeTileGroup(obu: Obu, reader: ObuReader): void {
    const frame = this.#open;
    if (!frame) {
      this.#followsLoss = true;
      throw damaged('a tile group has no frame header');
    }
    frame.bytes += obu === frame.obu ? 0 : obu.bytes.length;
    const isLast = readTileGroup(reader, frame.header, (index, data) => void (frame.tiles[index] ??= data));
    if (isLast) this.#open = undefined;
  }
}

function emptySlots(): Slot[] {
  return Array.from({ length: SLOT_COUNT }, () => ({ orderHint: 0, header: undefined }));
}

function largeScaleTile(): MvVideoError {
  return new MvVideoError(
    'unsupported-profile',
    "The video uses AV1's large scale tile mode, which mv-video does not decode. Encode it as ordinary video.",
  );
}
