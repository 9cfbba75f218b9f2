import { BlockData } from '../../../blocks/block-data.js';
import type { BlockTables } from '../../../blocks/block-tables.js';
import { loadCode } from '../../../base/errors.js';
import { damaged } from '../../../engine/bit-reader.js';
import { nalUnitsOf } from '../../nal/nal-framing.js';
import { presentationOf } from '../../../engine/container-facts.js';
import { Picture } from '../../../picture/picture.js';
import type { PictureInfo, PictureTrace } from '../../../picture/picture.js';
import type { OwnedChunk, OwnedConfig, StreamDecoder, Warn } from '../../../engine/stream-decoder.js';
import type { Runner } from '../../../engine/threads/runner.js';
import type { CoreName } from '../../../engine/wasm/binaries.js';
import type { BlockRows } from '../../../engine/wasm/block-rows.js';
import { AccessUnitParser } from './access-units.js';
import type { CodedPicture } from './access-units.js';
import { FrameBuffer, frameLayoutOf } from './frame-buffer.js';
import { pictureLayoutOf } from './job-tables.js';
import { PictureBuffer } from './picture-buffer.js';
import type { ReferencePicture } from './picture-buffer.js';
import type { matchesHash } from './picture-hash.js';
import { PictureJob } from './picture-job.js';
import { parseHvcc } from '../syntax/hvcc.js';
import { isSubLayerNonReference, NalType } from '../syntax/nal-unit.js';
import { fieldOf, firstFieldOf } from '../syntax/sei.js';
import type { PictureHash } from '../syntax/sei.js';
import type { SliceSegment } from '../syntax/slice-header.js';
import { pictureFormatOf } from '../syntax/sps-format.js';

/** A picture from its headers to its output. As long as it is to be shown, it holds its frame. */
interface Decoding {
  frame: FrameBuffer;
  info: PictureInfo;
  /** Absent once the core has finished. */
  job?: PictureJob;
  startTime: number;
  sources: ReferencePicture[];
  hash?: PictureHash;
  coding: Pick<BlockTables, 'layout' | 'sliceDataBits'>;
  rows?: BlockRows;
  trace?: PictureTrace;
}

/** By slice_type, in which the most general comes first. */
const PICTURE_TYPES = ['B', 'P', 'I'] as const;

/** Without the cabac_zero_words that may pad it. */
function sliceDataBits({ data, dataOffset }: SliceSegment): number {
  return 8 * (data.findLastIndex((byte) => byte !== 0) + 1 - dataOffset);
}

/** 8.1.3: takes each picture through reference marking, the core and output order. */
export class HevcDecoder implements StreamDecoder {
  #runner: Runner;
  readonly #warn: Warn;
  #buffer: PictureBuffer<Decoding>;
  /** In decoding order. */
  readonly #inFlight: Decoding[] = [];
  /** In display order. */
  readonly #outgoing: Decoding[] = [];
  /** Pictures that wait for the core with the experimental tools. */
  readonly #heldBack: [CodedPicture, OwnedChunk][] = [];
  #discardedInFlight = 0;
  #parser: AccessUnitParser;
  #config: OwnedConfig | undefined;
  #lengthSize = 0;
  #matchesHash: typeof matchesHash | undefined;
  #preferredTransfer: number | undefined;
  #entryTime: number | undefined;
  #outputCount = 0;

  constructor(runner: Runner, warn: Warn) {
    this.#runner = runner;
    this.#warn = warn;
    this.#parser = new AccessUnitParser(warn);
    this.#buffer = this.#newBuffer();
  }

  get neededCore(): CoreName | undefined {
    return this.#heldBack.length > 0 ? 'hevc-extension' : undefined;
  }

  get picturesInFlight(): number {
    return this.#inFlight.length;
  }

  get bytesInFlight(): number {
    return this.#inFlight.reduce((sum, { job, frame }) => sum + job!.bytes + frame.layout.bytes, 0);
  }

  async configure(config: OwnedConfig): Promise<void> {
    const record = config.description && parseHvcc(config.description);
    this.#config = config;
    this.#lengthSize = record?.lengthSize ?? 0;
    this.#preferredTransfer = this.#entryTime = undefined;
    this.#parser = new AccessUnitParser(this.#warn);
    Array.from(this.#parser.parse(record?.nalUnits ?? []));
    this.#matchesHash = config.verify
      ? (await loadCode(import('./picture-hash.js'), 'picture hashes')).matchesHash
      : undefined;
  }

  decode(chunk: OwnedChunk): void {
    for (const picture of this.#parser.parse(nalUnitsOf(chunk.data, this.#lengthSize, this.#warn))) {
      const lacksTools =
        picture.segments[0].pps.sps.lab_extension_version !== 0 && this.#runner.core.name !== 'hevc-extension';
      if (lacksTools || this.neededCore) this.#heldBack.push([picture, chunk]);
      else this.#start(picture, chunk);
    }
  }

  /** Another SPS starts a new sequence, which refers to no earlier picture. */
  moveTo(runner: Runner): void {
    this.#buffer.outputAll();
    this.#buffer.clear();
    this.#runner = runner;
    this.#buffer = this.#newBuffer();
    for (const [picture, chunk] of this.#heldBack.splice(0)) this.#start(picture, chunk);
  }

  drain(): void {
    this.#buffer.outputAll();
    this.#buffer.clear();
    this.#parser.endStream();
  }

  discard(): void {
    this.#heldBack.length = 0;
    this.#buffer.clear();
    for (const { frame } of this.#outgoing.splice(0)) frame.release();
    this.#discardedInFlight = this.#inFlight.length;
    this.#outputCount = 0;
  }

  collect(): void {
    while (this.#inFlight[0]?.job?.isDone) {
      const picture = this.#inFlight.shift()!;
      const job = picture.job!;
      if (this.#discardedInFlight > 0) this.#discardedInFlight--;
      else this.#finish(picture, job);
      job.release();
      picture.job = undefined;
    }
  }

  nextPicture(): Picture | undefined {
    if (this.#outgoing.length === 0 || this.#outgoing[0].job) return undefined;
    const { frame, info, coding, rows, trace } = this.#outgoing.shift()!;
    const { poc, type, timestamp, format } = info;
    const { codedWidth, codedHeight } = format;
    const index = this.#outputCount++;
    return new Picture(
      info,
      { copyTo: (destination) => frame.copyTo(destination, format), release: () => frame.release() },
      rows && new BlockData({ index, poc, type, timestamp, codedWidth, codedHeight, ...coding, ...rows }),
      trace,
    );
  }

  #newBuffer(): PictureBuffer<Decoding> {
    return new PictureBuffer(
      this.#runner.core.heap,
      (picture) => this.#outgoing.push(picture),
      (picture) => picture.frame.release(),
    );
  }

  #start(coded: CodedPicture, chunk: OwnedChunk): void {
    const { nal, segments, PicOrderCntVal: poc } = coded;
    const [{ slice, pps, no_output_of_prior_pics_flag }] = segments;
    const { sps } = pps;
    const isUnreferenced =
      isSubLayerNonReference(nal.nal_unit_type) && nal.TemporalId === sps.sps_max_sub_layers_minus1;
    if (isUnreferenced && chunk.skipIfUnreferenced) return;

    // C.5.2.2
    if (coded.NoRaslOutputFlag) {
      if (nal.nal_unit_type !== NalType.CRA_NUT && !no_output_of_prior_pics_flag) this.#buffer.outputAll();
      this.#preferredTransfer = undefined;
    }
    const layout = frameLayoutOf(sps);
    const concealmentSource = this.#buffer.latest(layout)?.retain();
    try {
      if (coded.NoRaslOutputFlag) this.#buffer.clear();
      const references = this.#buffer.applyReferenceSet(slice, poc, layout);
      this.#buffer.makeRoom(sps);
      const frame = new FrameBuffer(this.#runner.core.heap, layout);
      const isIntra = segments.every((segment) => segment.slice.numRefIdxActive[0] === 0);
      const sources = isIntra ? [] : [...references.before, ...references.after, ...references.longTerm];
      const picture: Decoding = {
        frame,
        info: this.#describe(coded, chunk),
        startTime: performance.now(),
        sources,
        hash: coded.sei.decoded_picture_hash,
        coding: {
          layout: pictureLayoutOf(pps, layout),
          sliceDataBits: segments.reduce((sum, segment) => sum + sliceDataBits(segment), 0),
        },
      };
      this.#buffer.add(frame, poc, slice.pic_output_flag ? picture : undefined, sps);
      if (!slice.pic_output_flag) frame.release();
      picture.job = new PictureJob(this.#runner, {
        segments,
        poc,
        frame,
        references: { ...references, hasGaps: references.hasGaps && !isIntra },
        concealmentSource,
        maySplit: this.#gainsFromSplitting,
        withBlocks: chunk.blocks ?? this.#config?.blocks ?? false,
        withTrace: chunk.trace ?? this.#config?.trace ?? false,
      });
      this.#inFlight.push(picture);
    } finally {
      concealmentSource?.release();
    }
  }

  /** Two threads are faster with a picture each, which stays in its own cache, unless one of them would be idle. */
  get #gainsFromSplitting(): boolean {
    const { threads } = this.#runner;
    return threads > 2 || (threads === 2 && this.#inFlight.length === 0);
  }

  #describe(
    { segments, sei, PicOrderCntVal, countsFromEntry }: CodedPicture,
    { timestamp, duration }: OwnedChunk,
  ): PictureInfo {
    const { sps } = segments[0].pps;
    this.#preferredTransfer = sei.preferred_transfer_characteristics ?? this.#preferredTransfer;
    return {
      ...presentationOf(pictureFormatOf(sps, this.#preferredTransfer), this.#config),
      timestamp,
      duration,
      poc: PicOrderCntVal,
      ...(countsFromEntry && { countedFrom: (this.#entryTime ??= timestamp) }),
      type: PICTURE_TYPES[segments.reduce((general, { slice }) => Math.min(general, slice.slice_type), 2)],
      field: fieldOf(sei.pic_struct),
      firstField: firstFieldOf(sei.pic_struct),
      damaged: false,
      decodeTime: 0,
      hash: 'unchecked',
    };
  }

  #finish(picture: Decoding, job: PictureJob): void {
    const { frame, info, hash } = picture;
    info.decodeTime = performance.now() - picture.startTime;
    info.damaged = frame.damaged =
      job.isDamaged || picture.sources.some((source) => source.isStandIn || source.frame.damaged);
    if (hash && this.#matchesHash) info.hash = this.#matchesHash(frame, hash) ? 'match' : 'mismatch';
    picture.rows = job.blockRows();
    picture.trace = job.trace(info.format);
    if (!job.isDamaged) return;
    this.#warn(damaged(`data for the picture with order count ${info.poc} is faulty or missing, and was concealed`));
  }
}
