// The way of a picture from its headers to the caller, which is the same for every codec. A codec says when the work
// on a picture starts and when the picture's turn to be shown comes. The pipeline lets it out once both are over.

import type { MvVideoError } from '../base/errors.js';
import { BlockData } from '../blocks/block-data.js';
import type { BlockTables } from '../blocks/block-tables.js';
import type { Explainer } from '../picture/explainer.js';
import { withColorSpaceDefaults } from '../picture/picture-format.js';
import type { PictureFormat } from '../picture/picture-format.js';
import { Picture } from '../picture/picture.js';
import type { PictureInfo, PictureTrace } from '../picture/picture.js';
import { damaged } from './bit-reader.js';
import type { DecodeOptions } from './decoder-types.js';
import type { OwnedChunk, OwnedConfig, Warn } from './stream-decoder.js';
import { openRunner } from './threads/runner.js';
import type { Runner, RunnerEvents } from './threads/runner.js';
import type { CoreBinary } from './wasm/core-module.js';

/** Pictures in flight beyond one for each thread, so that no thread waits for the host. */
const SPARE_PICTURES = 2;
/** Large pictures overlap less, so that more threads do not exhaust the memory. */
export const MAX_BYTES_IN_FLIGHT = 400e6;

/** What a codec tells of a picture. */
export interface PictureFacts
  extends Pick<PictureInfo, 'format' | 'poc' | 'type'>, Partial<Pick<PictureInfo, 'field' | 'firstField'>> {
  /** The order count depends on where decoding began. */
  countsFromEntry?: boolean;
}

/** What is to be recorded of a picture besides its samples. A trace comes with blocks. */
export interface Wanted {
  blocks: boolean;
  trace: boolean;
  residual?: boolean;
}

/** A picture on its way out. */
export interface PendingPicture {
  readonly info: PictureInfo;
  readonly samples: {
    /** Writes the visible part of each plane, end to end. */
    copyTo(destination: Uint8Array, format: PictureFormat): void;
    release(): void;
  };
  /** Its block data, less what `info` tells. It states a width only if that is not the picture's. */
  tables?: Omit<BlockTables, 'index' | 'poc' | 'type' | 'timestamp' | 'codedWidth' | 'codedHeight'> &
    Partial<Pick<BlockTables, 'codedWidth'>>;
  trace?: PictureTrace;
}

/** The decoding of one picture, which other threads may be doing. */
export interface PictureWork {
  readonly picture: PendingPicture;
  /** How much memory it takes. */
  readonly bytes: number;
  /** Whether all that has been started is done. */
  readonly isIdle: boolean;
  /** A later chunk is to bring the rest, such as a second field. Only the latest work may wait so. */
  readonly awaitsData?: boolean;
  /** It only shows what earlier work decodes, and so keeps no thread busy. */
  readonly decodesNothing?: boolean;
  /** Completes `picture`, once the work is idle and awaits nothing. Returns whether its own data was faulty. */
  finish(): boolean;
  /** Frees all but the picture's samples. */
  release(): void;
}

export class PicturePipeline {
  /** To be set before the first picture is traced, since `Picture.explain` cannot wait. */
  explainer: Explainer | undefined;
  readonly #events: RunnerEvents;
  /** In decoding order. */
  readonly #inFlight: { work: PictureWork; startTime: number; isDiscarded: boolean }[] = [];
  /** In display order. */
  readonly #outgoing: PendingPicture[] = [];
  /** Held back until the codec is between steps: a callback may reset or close the decoder. */
  readonly #warnings: MvVideoError[] = [];
  #config: OwnedConfig;
  #runner: Runner | undefined;
  #entryTime: number | undefined;
  #outputCount = 0;
  #isClosed = false;

  constructor(
    config: OwnedConfig,
    /** How many threads a core gets. */
    readonly threads: number,
    events: RunnerEvents,
  ) {
    this.#config = config;
    this.#events = events;
  }

  // What a codec calls.

  readonly warn: Warn = (warning) => void this.#warnings.push(warning);

  /** Takes the place of the core that was opened before, so no picture may be in flight. */
  async openCore(binary: CoreBinary): Promise<Runner> {
    const runner = await openRunner(binary, this.threads, this.#events);
    this.#runner?.close();
    this.#runner = runner;
    if (this.#isClosed) runner.close();
    return runner;
  }

  /** Whether a core without prediction, transforms, filters and sample memory will do. */
  get isParseOnly(): boolean {
    return this.#config.parseOnly ?? false;
  }

  wantedFor(chunk: DecodeOptions): Wanted {
    const trace = chunk.trace ?? this.#config.trace ?? false;
    const blocks = trace || this.isParseOnly || (chunk.blocks ?? this.#config.blocks ?? false);
    return { blocks, trace, residual: blocks && this.#config.residual };
  }

  /** Adds what the chunk and the configuration tell of a picture. */
  describe({ timestamp, duration }: OwnedChunk, facts: PictureFacts): PictureInfo {
    const { format, poc, countsFromEntry, type, field = null, firstField } = facts;
    if (countsFromEntry) this.#entryTime ??= timestamp;
    return {
      timestamp,
      duration,
      ...presentationOf(format, this.#config),
      poc,
      ...(countsFromEntry && { countedFrom: this.#entryTime }),
      type,
      field,
      firstField,
      damaged: false,
      decodeTime: 0,
      hash: 'unchecked',
    };
  }

  /** Call in decoding order, also for a picture that is not shown. `startTime` is by `performance.now()`. */
  follow(work: PictureWork, startTime: number): void {
    this.#inFlight.push({ work, startTime, isDiscarded: false });
  }

  /** Call in display order. It takes over one hold on the samples, and waits for the work on them, if there is any. */
  show(picture: PendingPicture): void {
    this.#outgoing.push(picture);
  }

  /** Work that is idle and awaits data does not count: no thread will finish it. */
  get picturesInFlight(): number {
    const latest = this.#inFlight.at(-1)?.work;
    return this.#inFlight.length - (latest?.awaitsData && latest.isIdle ? 1 : 0);
  }

  // What `MvVideoDecoder` calls.

  /** Whether pictures are decoded by other threads than the calling one. */
  get isThreaded(): boolean {
    return this.#runner !== undefined && this.threads > 1;
  }

  /** Whether the next chunk should wait for a picture to be finished. */
  get isFull(): boolean {
    const pictures = this.picturesInFlight;
    if (pictures === 0) return false;
    if (this.#config.onePictureInFlight) return true;
    const bytes = this.#inFlight.reduce((sum, { work }) => sum + work.bytes, 0);
    const wanted = this.threads + SPARE_PICTURES;
    const repeats = this.#inFlight.filter(({ work }) => work.decodesNothing).length;
    return pictures - Math.min(repeats, wanted) >= wanted || bytes > MAX_BYTES_IN_FLIGHT;
  }

  configure(config: OwnedConfig): void {
    this.#config = config;
    this.#entryTime = undefined;
  }

  /** Takes note of the pictures that have been finished. */
  collect(): void {
    while (this.#inFlight.length > 0) {
      const { work, startTime, isDiscarded } = this.#inFlight[0];
      if (!work.isIdle || work.awaitsData) return;
      this.#inFlight.shift();
      if (!isDiscarded) this.#finish(work, startTime);
      work.release();
    }
  }

  nextWarning(): MvVideoError | undefined {
    return this.#warnings.shift();
  }

  /** The next picture in display order, if it is ready. */
  nextPicture(): Picture | undefined {
    const next = this.#outgoing.at(0);
    if (!next || this.#inFlight.some(({ work }) => work.picture.samples === next.samples)) return undefined;
    this.#outgoing.shift();
    const { info, samples, tables, trace } = next;
    const { poc, type, timestamp, format } = info;
    const { codedWidth, codedHeight } = format;
    const index = this.#outputCount++;
    // Also where the full decoder stood in, so that the caller sees no difference.
    if (this.isParseOnly) samples.release();
    return new Picture(
      info,
      this.isParseOnly
        ? undefined
        : { copyTo: (destination) => samples.copyTo(destination, format), release: () => samples.release() },
      tables && new BlockData({ index, poc, type, timestamp, codedWidth, codedHeight, ...tables }),
      trace,
      this.explainer,
    );
  }

  /** Drops all pictures and warnings, also those of the work in flight once it lands. */
  discard(): void {
    for (const { samples } of this.#outgoing.splice(0)) samples.release();
    for (const entry of this.#inFlight) entry.isDiscarded = true;
    this.#warnings.length = 0;
    this.#outputCount = 0;
  }

  /** Whether somebody waits for pictures. Node exits only while nobody does. */
  setBusy(isBusy: boolean): void {
    this.#runner?.setBusy(isBusy);
  }

  close(): void {
    this.#isClosed = true;
    this.#runner?.close();
    this.#runner = undefined;
  }

  #finish(work: PictureWork, startTime: number): void {
    const { info } = work.picture;
    info.decodeTime = performance.now() - startTime;
    const isFaulty = work.finish();
    if (!isFaulty) return;
    this.warn(damaged(`data for the picture with order count ${info.poc} is faulty or missing, and was concealed`));
  }
}

/** The stream's format with the configuration's colour and shape, and the way to turn the picture. */
function presentationOf(
  streamFormat: PictureFormat,
  { colorSpace, displayAspectWidth, displayAspectHeight, rotation = 0, flip = false }: OwnedConfig,
): Pick<PictureInfo, 'format' | 'rotation' | 'flip'> {
  const format = { ...withColorSpaceDefaults(streamFormat, colorSpace) };
  if (displayAspectWidth && displayAspectHeight) {
    const { width, height } = format.visibleRect;
    format.pixelAspectRatio = (displayAspectWidth * height) / (displayAspectHeight * width);
  }
  // As in WebCodecs, any angle counts as the nearest quarter turn.
  const quarterTurns = Math.round(rotation / 90) & 3;
  return { format, rotation: ([0, 90, 180, 270] as const)[quarterTurns], flip: Boolean(flip) };
}
