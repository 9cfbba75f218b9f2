import { damaged } from '../../../engine/bit-reader.js';
import { nalUnitsOf } from '../../nal/nal-framing.js';
import type { Picture } from '../../../picture/picture.js';
import type { OwnedChunk, OwnedConfig, StreamDecoder, Warn } from '../../../engine/stream-decoder.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { AccessUnitParser } from './access-units.js';
import type { CodedPicture } from './access-units.js';
import { Decoding } from './decoding.js';
import { FrameBuffer } from './frame-buffer.js';
import { PictureBuffer } from './picture-buffer.js';
import { describePicture } from './picture-info.js';
import { parseAvcc } from '../syntax/avcc.js';

const COMES_LATE = 'comes later than the stream says that any can, and is shown out of order';

/** 8.1: takes each picture through reference marking, the core and output order. */
export class AvcDecoder implements StreamDecoder {
  readonly #runner: Runner;
  readonly #warn: Warn;
  readonly #buffer: PictureBuffer<FrameBuffer, Decoding>;
  /** In decoding order. Only the last may lack a field. */
  readonly #inFlight: Decoding[] = [];
  /** In display order. As long as a picture is to be shown, it holds its frame. */
  readonly #outgoing: Decoding[] = [];
  #discardedInFlight = 0;
  #parser: AccessUnitParser;
  #config: OwnedConfig | undefined;
  #lengthSize = 0;
  #entryTime: number | undefined;
  #outputCount = 0;

  constructor(runner: Runner, warn: Warn) {
    this.#runner = runner;
    this.#warn = warn;
    this.#parser = new AccessUnitParser(warn);
    this.#buffer = new PictureBuffer({
      allocate: (sps) => new FrameBuffer(runner.core.heap, sps),
      allocateGrey: (sps) => new FrameBuffer(runner.core.heap, sps).fillGrey(),
      emit: (picture, isLate) => {
        this.#outgoing.push(picture);
        if (isLate) warn(damaged(`the picture with order count ${picture.info.poc} ${COMES_LATE}`));
      },
      discard: (picture) => picture.frame.release(),
    });
  }

  /** A frame that waits for the data of its second field does not count: no thread will finish it. */
  get picturesInFlight(): number {
    return this.#inFlight.length - Number(this.#halfFrame?.isIdle ?? false);
  }

  get bytesInFlight(): number {
    return this.picturesInFlight && this.#inFlight.reduce((sum, picture) => sum + picture.bytes, 0);
  }

  get #halfFrame(): Decoding | undefined {
    const last = this.#inFlight.at(-1);
    return last?.missingFields ? last : undefined;
  }

  async configure(config: OwnedConfig): Promise<void> {
    const record = config.description && parseAvcc(config.description);
    this.#config = config;
    this.#entryTime = undefined;
    this.#lengthSize = record?.lengthSize ?? 0;
    this.#parser = new AccessUnitParser(this.#warn);
    Array.from(this.#parser.parse(record?.nalUnits ?? []));
  }

  decode(chunk: OwnedChunk): void {
    for (const picture of this.#parser.parse(nalUnitsOf(chunk.data, this.#lengthSize, this.#warn)))
      this.#start(picture, chunk);
  }

  drain(): void {
    this.#halfFrame?.fillMissingField();
    this.#buffer.outputAll();
    this.#buffer.clear();
    this.#parser.endStream();
  }

  discard(): void {
    this.#halfFrame?.fillMissingField();
    this.#buffer.clear();
    for (const { frame } of this.#outgoing.splice(0)) frame.release();
    this.#discardedInFlight = this.#inFlight.length;
    this.#outputCount = 0;
  }

  collect(): void {
    while (this.#inFlight[0]?.isIdle && !this.#inFlight[0].missingFields) {
      const picture = this.#inFlight.shift()!;
      const isFaulty = picture.finish();
      if (this.#discardedInFlight > 0) this.#discardedInFlight--;
      else if (isFaulty) {
        const { poc } = picture.info;
        this.#warn(damaged(`data for the picture with order count ${poc} is faulty or missing, and was concealed`));
      }
    }
  }

  nextPicture(): Picture | undefined {
    return this.#outgoing[0]?.isFinished ? this.#outgoing.shift()!.toPicture(this.#outputCount++) : undefined;
  }

  #start(coded: CodedPicture, chunk: OwnedChunk): void {
    const halfFrame = this.#halfFrame;
    if (!coded.isReference && chunk.skipIfUnreferenced && !(coded.isSecondField && halfFrame)) return;
    const current = this.#buffer.start(coded);
    if (current.isSecondField && halfFrame) {
      halfFrame.start(coded, current);
      this.#buffer.finish(undefined);
      return;
    }
    halfFrame?.fillMissingField();
    const picture = new Decoding(this.#runner, coded.sps, current.frame, describePicture(coded, chunk, this.#config), {
      blocks: chunk.blocks ?? this.#config?.blocks ?? false,
      trace: chunk.trace ?? this.#config?.trace ?? false,
    });
    if (coded.countsFromEntry) picture.info.countedFrom = this.#entryTime ??= chunk.timestamp;
    picture.start(coded, current);
    this.#inFlight.push(picture);
    if (coded.isShown) current.frame.retain();
    this.#buffer.finish(coded.isShown ? picture : undefined);
  }
}
