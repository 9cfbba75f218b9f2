import { damaged } from '../../engine/bit-reader.js';
import { MAX_BYTES_IN_FLIGHT } from '../../engine/picture-pipeline.js';
import type { PicturePipeline, Wanted } from '../../engine/picture-pipeline.js';
import type { OwnedChunk, OwnedConfig, StreamDecoder } from '../../engine/stream-decoder.js';
import type { Runner } from '../../engine/threads/runner.js';
import type { CoreBinary } from '../../engine/wasm/core-module.js';
import type { PictureInfo } from '../../picture/picture.js';
import { ALL_SLOTS } from './coded-frame.js';
import type { CodedFrame, RepeatedFrame } from './coded-frame.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { CoreDriver, FrameCodec, FrameParser } from './frame-codec.js';
import { FrameWork } from './frame-work.js';
import { ReferenceSlots } from './reference-slots.js';
import { StoredFrame } from './stored-frame.js';

/** A chunk may hold any number of frames. After so many, or so much memory, the rest wait for those to be done. */
const MAX_FRAMES_AT_ONCE = 16;
const NOTHING: Wanted = { blocks: false, trace: false };

/** Takes each frame of VP9 or AV1 through its references, the core and output. */
export class FrameDecoder<Coded extends CodedFrame> implements StreamDecoder {
  readonly #pipeline: PicturePipeline;
  readonly #codec: FrameCodec<Coded>;
  readonly #slots = new ReferenceSlots<Coded>();
  /** Frames that wait for another core, or for room. */
  readonly #heldBack: { frame: Coded | RepeatedFrame; chunk: OwnedChunk; shownAt: number | undefined }[] = [];
  #parser: FrameParser<Coded> | undefined;
  #runner: Runner | undefined;
  #driver: CoreDriver<Coded> | undefined;
  /** Whether the latest frame had more than 8 bits. */
  #isWide = false;

  constructor(pipeline: PicturePipeline, codec: FrameCodec<Coded>) {
    this.#pipeline = pipeline;
    this.#codec = codec;
  }

  get pendingChange(): (() => Promise<void>) | undefined {
    return this.#heldBack.length > 0 ? () => this.#catchUp() : undefined;
  }

  async configure(config: OwnedConfig): Promise<void> {
    this.#parser = this.#codec.openParser(config, this.#pipeline.warn);
    // The codec strings of both have the depth in their fourth field. Without it, the first frame tells.
    const bitDepth = Number(config.codec.split('.')[3]);
    if (bitDepth || this.#pipeline.isParseOnly) await this.#moveTo(this.#coreFor(bitDepth));
  }

  decode(chunk: OwnedChunk): void {
    for (const [place, frame] of (this.#parser?.parse(chunk.data) ?? []).entries())
      this.#heldBack.push({ frame, chunk, shownAt: chunk.shownLater?.get(place) });
    this.#startFrames();
  }

  drain(): void {
    this.discard();
  }

  discard(): void {
    this.#heldBack.length = 0;
    this.#parser?.endStream();
    this.#forgetFrames();
  }

  #forgetFrames(): void {
    this.#slots.clear();
    this.#driver?.close?.();
    this.#driver = undefined;
  }

  #coreFor(bitDepth: number): CoreBinary {
    const { narrow, wide, parsing } = this.#codec.cores;
    if (this.#pipeline.isParseOnly) return parsing;
    return bitDepth > 8 ? wide : narrow;
  }

  async #moveTo(core: CoreBinary): Promise<void> {
    if (core === this.#runner?.core.binary) return;
    this.#forgetFrames();
    this.#runner = await this.#pipeline.openCore(core);
  }

  async #catchUp(): Promise<void> {
    const [{ frame }] = this.#heldBack;
    if (frame.kind === 'coded') await this.#moveTo(this.#coreFor(frame.format.bitDepth));
    this.#startFrames();
  }

  #startFrames(): void {
    for (let count = 0, bytes = 0; count < MAX_FRAMES_AT_ONCE && bytes < MAX_BYTES_IN_FLIGHT; count++) {
      const { frame, chunk, shownAt = -1 } = this.#heldBack.at(0) ?? {};
      const runner = this.#runner;
      if (!frame || !chunk || runner?.core.hasRoomFor(0) === false) return;
      if (frame.kind === 'repeated') bytes += this.#repeat(frame, chunk);
      else if (runner?.core.binary !== this.#coreFor(frame.format.bitDepth)) return;
      else {
        // Frames do not outlast a change of core, and parsing alone, which has one for all depths, must lose them too.
        const isWide = frame.format.bitDepth > 8;
        if (isWide !== this.#isWide) this.#forgetFrames();
        this.#isWide = isWide;
        this.#driver ??= this.#codec.openDriver(runner, this.#pipeline.isParseOnly);
        bytes += this.#start(frame, chunk, shownAt, this.#driver);
      }
      this.#heldBack.shift();
      // With one thread the frame is done, and the next can have its memory while that is still in the cache.
      this.#pipeline.collect();
    }
  }

  /** Returns how much memory the work takes, as does `#repeat`. */
  #start(coded: Coded, chunk: OwnedChunk, shownAt: number, driver: CoreDriver<Coded>): number {
    if (chunk.skipIfUnreferenced && coded.refreshedSlots === 0 && !driver.leavesState?.(coded)) return 0;
    const startTime = performance.now();
    const wanted = this.#toRecord(coded, chunk);
    const held: FrameBuffer[] = [];
    const hold = (buffer: FrameBuffer): FrameBuffer => (held.push(buffer), buffer);
    let stored: StoredFrame<Coded>;
    let work: FrameWork<Coded>;
    try {
      const frame = hold(driver.allocate(coded));
      if (!coded.isShown) frame.timestamp = shownAt;
      const references = this.#slots.referencesOf(coded, driver, () => hold(driver.allocateGrey(coded)));
      for (const reference of references) hold(reference.frame.retain());
      const concealmentSource = this.#slots.latestLike(coded.format);
      if (concealmentSource) hold(concealmentSource.retain());
      const hasStages = (wanted.trace || wanted.residual) && !this.#pipeline.isParseOnly;
      const stages = hasStages ? [hold(driver.allocateGrey(coded)), hold(driver.allocateGrey(coded))] : [];
      const input = { coded, frame, references, concealmentSource, wanted, stages };
      stored = new StoredFrame(coded, frame, references);
      work = new FrameWork(stored, this.#describe(stored, chunk), { job: driver.start(input), input, held });
    } catch (error) {
      // Memory has run out, and other decoders may share it.
      for (const buffer of held) buffer.release();
      throw error;
    }
    this.#pipeline.follow(work, startTime);
    this.#slots.store(stored, coded.refreshedSlots);
    if (coded.isShown) this.#show(work, stored, chunk);
    return work.bytes;
  }

  #repeat({ slot, isShown, restarts }: RepeatedFrame, chunk: OwnedChunk): number {
    const stored = this.#slots.at(slot);
    if (!stored) {
      this.#pipeline.warn(damaged(`the frame to show from slot ${slot} is missing`));
      return 0;
    }
    if (restarts) {
      stored.poc = 0;
      this.#slots.store(stored, ALL_SLOTS);
    }
    if (!isShown) return 0;
    const work = new FrameWork(stored, this.#describe(stored, chunk));
    this.#pipeline.follow(work, performance.now());
    this.#show(work, stored, chunk);
    return work.bytes;
  }

  #show(work: FrameWork<Coded>, { coded, buffer }: StoredFrame<Coded>, chunk: OwnedChunk): void {
    const job = this.#pipeline.isParseOnly ? undefined : this.#driver?.startOutput?.(coded, buffer);
    this.#pipeline.show(work.show(this.#pipeline.wantedFor(chunk), job));
  }

  /** The chunk that shows a frame later may want what this one does not, so the configuration counts too. */
  #toRecord({ isShown, isShowable, refreshedSlots }: Coded, chunk: OwnedChunk): Wanted {
    const now = this.#pipeline.wantedFor(chunk);
    if (!isShowable || refreshedSlots === 0) return isShown ? now : NOTHING;
    const later = this.#pipeline.wantedFor((!isShown && chunk.forLater) || {});
    return {
      blocks: now.blocks || later.blocks,
      trace: now.trace || later.trace,
      residual: now.residual || later.residual,
    };
  }

  #describe({ coded: { format, type }, poc }: StoredFrame<Coded>, chunk: OwnedChunk): PictureInfo {
    return this.#pipeline.describe(chunk, { format, poc, type });
  }
}
