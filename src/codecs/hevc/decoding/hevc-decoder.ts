import { loadCode } from '../../../base/errors.js';
import type { PicturePipeline } from '../../../engine/picture-pipeline.js';
import type { OwnedChunk, OwnedConfig, StreamDecoder } from '../../../engine/stream-decoder.js';
import type { Runner } from '../../../engine/threads/runner.js';
import type { CoreBinary } from '../../../engine/wasm/core-module.js';
import type { PictureInfo } from '../../../picture/picture.js';
import { nalUnitsOf } from '../../nal/nal-framing.js';
import { EXTENSION_PROFILE_IDC, parseCodecString } from '../codec-string.js';
import { DEEP_CORE, EXTENSION_CORE, PARSE_CORE, STANDARD_CORE } from '../cores.js';
import { isIrap, isSubLayerNonReference, NalType } from '../syntax/nal-unit.js';
import { fieldOf, firstFieldOf } from '../syntax/sei.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import { AccessUnitParser, pictureTypeOf } from './access-units.js';
import type { CodedPicture } from './access-units.js';
import { PictureSamples } from './picture-samples.js';
import { PictureBuffer } from './picture-buffer.js';
import type { matchesHash } from './picture-hash.js';
import { JobFormat, PictureJob } from './picture-job.js';
import type { HevcPicture, JobInput } from './picture-job.js';
import type { checkedJobs } from './promised-job.js';

/**
 * The extension's motion may depend on samples, so its streams are always decoded in full. One that is configured as
 * standard changes over at its SPS.
 */
export function coreFor({ codec, parseOnly }: OwnedConfig): CoreBinary {
  const profile = parseCodecString(codec);
  if (profile?.general_profile_idc === EXTENSION_PROFILE_IDC) return EXTENSION_CORE;
  if (parseOnly) return PARSE_CORE;
  // general_max_12bit_constraint_flag without general_max_10bit_constraint_flag
  return profile && (profile.general_constraint_bytes[0] & 0x0c) === 0x08 ? DEEP_CORE : STANDARD_CORE;
}

/** 8.1.3: takes each picture through reference marking, the core and output order. */
export class HevcDecoder implements StreamDecoder {
  readonly #pipeline: PicturePipeline;
  #runner: Runner;
  /** The core that the configuration asked for. */
  #configuredCore: CoreBinary;
  /** As long as a picture is to be shown, it holds its samples. */
  readonly #buffer: PictureBuffer<HevcPicture>;
  /** Pictures that wait for another core, or for the check of a bandwidth promise. */
  readonly #heldBack: [CodedPicture, OwnedChunk][] = [];
  #parser: AccessUnitParser;
  #format: JobFormat | undefined;
  #matchesHash: typeof matchesHash | undefined;
  #checkedJobs: typeof checkedJobs | undefined;
  /** While a bandwidth promise holds. */
  #startChecked: ReturnType<typeof checkedJobs>;
  #preferredTransfer: number | undefined;
  /** A moving mean of the size of a picture. */
  #usualBytes = 0;

  constructor(pipeline: PicturePipeline, runner: Runner) {
    this.#pipeline = pipeline;
    this.#runner = runner;
    this.#configuredCore = runner.core.binary;
    this.#parser = new AccessUnitParser(pipeline.warn);
    this.#buffer = new PictureBuffer(
      runner.core.heap,
      (picture) => pipeline.show(picture),
      (picture) => picture.samples.release(),
    );
  }

  get pendingChange(): (() => Promise<void>) | undefined {
    return this.#heldBack.length > 0 ? () => this.#catchUp() : undefined;
  }

  async configure(config: OwnedConfig): Promise<void> {
    const core = coreFor(config);
    if (core !== this.#configuredCore && core !== this.#runner.core.binary) await this.#moveTo(core);
    this.#configuredCore = core;
    this.#preferredTransfer = undefined;
    this.#parser = new AccessUnitParser(this.#pipeline.warn, config.description);
    this.#matchesHash =
      config.verify && !config.parseOnly
        ? (await loadCode(import('./picture-hash.js'), 'picture hashes')).matchesHash
        : undefined;
  }

  decode(chunk: OwnedChunk): void {
    for (const picture of this.#parser.parse(nalUnitsOf(chunk.data, this.#parser.lengthSize, this.#pipeline.warn))) {
      this.#startOrHold(picture, chunk);
    }
  }

  drain(): void {
    this.#buffer.outputAll();
    this.#buffer.clear();
    this.#parser.endStream();
  }

  discard(): void {
    this.#heldBack.length = 0;
    this.#buffer.clear();
  }

  /** The extension needs its core. A new sequence also gets the core with kernels for its depth. */
  #coreOf({ segments, NoRaslOutputFlag }: CodedPicture): CoreBinary {
    const { lab_extension_version, BitDepthY } = segments[0].pps.sps;
    const { binary } = this.#runner.core;
    if (lab_extension_version !== 0) return EXTENSION_CORE;
    if (NoRaslOutputFlag && binary === STANDARD_CORE && BitDepthY === 12) return DEEP_CORE;
    return NoRaslOutputFlag && binary === DEEP_CORE && BitDepthY !== 12 ? STANDARD_CORE : binary;
  }

  #startOrHold(picture: CodedPicture, chunk: OwnedChunk): void {
    const lacksCheck = picture.sei.bandwidthPromise && !this.#checkedJobs;
    const lacksCore = this.#coreOf(picture) !== this.#runner.core.binary;
    if (lacksCore || lacksCheck || this.#heldBack.length > 0) this.#heldBack.push([picture, chunk]);
    else this.#start(picture, chunk);
  }

  async #catchUp(): Promise<void> {
    const core = this.#coreOf(this.#heldBack[0][0]);
    if (core !== this.#runner.core.binary) await this.#moveTo(core);
    else this.#checkedJobs = (await loadCode(import('./promised-job.js'), 'the bandwidth check')).checkedJobs;
    for (const [picture, chunk] of this.#heldBack.splice(0)) this.#startOrHold(picture, chunk);
  }

  /** Another SPS starts a new sequence, which refers to no earlier picture. */
  async #moveTo(core: CoreBinary): Promise<void> {
    this.#runner = await this.#pipeline.openCore(core);
    this.#buffer.moveTo(this.#runner.core.heap);
    this.#format = undefined;
  }

  #start(coded: CodedPicture, chunk: OwnedChunk): void {
    const { nal, segments, PicOrderCntVal: poc } = coded;
    const [{ slice, pps, no_output_of_prior_pics_flag }] = segments;
    const { sps } = pps;
    const isUnreferenced =
      isSubLayerNonReference(nal.nal_unit_type) && nal.TemporalId === sps.sps_max_sub_layers_minus1;
    if (isUnreferenced && chunk.skipIfUnreferenced) return;

    const promise = coded.sei.bandwidthPromise;
    if (isIrap(nal.nal_unit_type)) this.#startChecked = promise && this.#checkedJobs?.(promise, this.#pipeline.warn);
    // C.5.2.2
    if (coded.NoRaslOutputFlag) {
      if (nal.nal_unit_type !== NalType.CRA_NUT && !no_output_of_prior_pics_flag) this.#buffer.outputAll();
      this.#preferredTransfer = undefined;
    }
    if (this.#format?.pps !== pps) this.#format = new JobFormat(pps, this.#runner.core.binary);
    const format = this.#format;
    const { layout } = format;
    const concealmentSource = this.#buffer.latest(layout)?.retain();
    try {
      if (coded.NoRaslOutputFlag) this.#buffer.clear();
      const references = this.#buffer.applyReferenceSet(slice, poc, layout);
      this.#buffer.makeRoom(sps);
      const samples = new PictureSamples(this.#runner.core.heap, layout);
      const picture = { samples, info: this.#describe(coded, chunk) };
      const startTime = performance.now();
      this.#buffer.add(samples, poc, slice.pic_output_flag ? picture : undefined, sps);
      if (slice.pic_output_flag) samples.timestamp = chunk.timestamp;
      else samples.release();
      const hash = coded.sei.decoded_picture_hash;
      const matches = this.#matchesHash;
      const input: JobInput = {
        format,
        segments,
        picture,
        references,
        concealmentSource,
        maySplit: this.#gainsFromSplitting(coded),
        wanted: this.#pipeline.wantedFor(chunk),
        matchesHash: hash && matches && (() => matches(samples, hash)),
      };
      const job = this.#startChecked?.(this.#runner, input) ?? new PictureJob(this.#runner, input);
      this.#pipeline.follow(job, startTime);
    } finally {
      concealmentSource?.release();
    }
  }

  /**
   * Two threads are faster with a picture each, which stays in its own cache, unless one of them would be idle:
   * for want of a picture, or behind one that takes much longer than those that refer to it.
   */
  #gainsFromSplitting({ segments }: CodedPicture): boolean {
    const { threads, picturesInFlight } = this.#pipeline;
    const bytes = segments.reduce((sum, { data }) => sum + data.length, 0);
    this.#usualBytes += (bytes - this.#usualBytes) / 8;
    return threads > 2 || (threads === 2 && (picturesInFlight === 0 || bytes > 1.5 * this.#usualBytes));
  }

  #describe(coded: CodedPicture, chunk: OwnedChunk): PictureInfo {
    const { segments, sei, PicOrderCntVal, countsFromEntry } = coded;
    this.#preferredTransfer = sei.preferred_transfer_characteristics ?? this.#preferredTransfer;
    return this.#pipeline.describe(chunk, {
      format: pictureFormatOf(segments[0].pps.sps, this.#preferredTransfer),
      poc: PicOrderCntVal,
      countsFromEntry,
      type: pictureTypeOf(coded),
      field: fieldOf(sei.pic_struct),
      firstField: firstFieldOf(sei.pic_struct),
    });
  }
}
