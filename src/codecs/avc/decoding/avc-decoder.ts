import { damaged } from '../../../engine/bit-reader.js';
import type { PicturePipeline } from '../../../engine/picture-pipeline.js';
import type { OwnedChunk, OwnedConfig, StreamDecoder } from '../../../engine/stream-decoder.js';
import type { Runner } from '../../../engine/threads/runner.js';
import type { CoreBinary } from '../../../engine/wasm/core-module.js';
import { nalUnitsOf } from '../../nal/nal-framing.js';
import { AVC_CORE, PARSING_CORE } from '../cores.js';
import { AccessUnitParser } from './access-units.js';
import type { CodedPicture } from './access-units.js';
import { FrameBuffer } from './frame-buffer.js';
import { FrameWork } from './frame-work.js';
import type { AvcPicture } from './frame-work.js';
import { PictureBuffer } from './picture-buffer.js';
import { factsOf } from './picture-info.js';

const COMES_LATE = 'comes later than the stream says that any can, and is shown out of order';

export function coreFor(pipeline: PicturePipeline): CoreBinary {
  return pipeline.isParseOnly ? PARSING_CORE : AVC_CORE;
}

/** 8.1: takes each picture through reference marking, the core and output order. */
export class AvcDecoder implements StreamDecoder {
  readonly #pipeline: PicturePipeline;
  /** As long as a picture is to be shown, it holds its samples. */
  readonly #buffer: PictureBuffer<FrameBuffer, AvcPicture>;
  #runner: Runner;
  #parser: AccessUnitParser;
  #containerSize: OwnedConfig['containerSize'];
  /** The latest frame, while it lacks its second field. */
  #halfFrame: FrameWork | undefined;

  constructor(pipeline: PicturePipeline, runner: Runner) {
    this.#pipeline = pipeline;
    this.#runner = runner;
    this.#parser = new AccessUnitParser(pipeline.warn);
    this.#buffer = new PictureBuffer({
      allocate: (sps) => new FrameBuffer(this.#runner.core, sps),
      allocateGrey: (sps) => new FrameBuffer(this.#runner.core, sps).fillGrey(),
      emit: (picture, isLate) => {
        pipeline.show(picture);
        if (isLate) pipeline.warn(damaged(`the picture with order count ${picture.info.poc} ${COMES_LATE}`));
      },
      discard: (picture) => picture.samples.release(),
    });
  }

  async configure({ description, containerSize }: OwnedConfig): Promise<void> {
    this.#parser = new AccessUnitParser(this.#pipeline.warn, description);
    this.#containerSize = containerSize;
    const binary = coreFor(this.#pipeline);
    if (binary !== this.#runner.core.binary) this.#runner = await this.#pipeline.openCore(binary);
  }

  decode(chunk: OwnedChunk): void {
    for (const picture of this.#parser.parse(nalUnitsOf(chunk.data, this.#parser.lengthSize, this.#pipeline.warn)))
      this.#start(picture, chunk);
  }

  drain(): void {
    this.#endHalfFrame();
    this.#buffer.outputAll();
    this.#buffer.clear();
    this.#parser.endStream();
  }

  discard(): void {
    this.#endHalfFrame();
    this.#buffer.clear();
  }

  #start(coded: CodedPicture, chunk: OwnedChunk): void {
    const halfFrame = this.#halfFrame;
    if (!coded.isReference && chunk.skipIfUnreferenced && !(coded.isSecondField && halfFrame)) return;
    const current = this.#buffer.start(coded);
    if (current.isSecondField && halfFrame) {
      halfFrame.start(coded, current);
      this.#endHalfFrame();
      this.#buffer.finish(current, undefined);
      return;
    }
    this.#endHalfFrame();
    const startTime = performance.now();
    const info = this.#pipeline.describe(chunk, factsOf(coded, this.#containerSize));
    const picture = { samples: current.frame, info };
    current.frame.timestamp = chunk.timestamp;
    const work = new FrameWork(this.#runner, coded.sps, picture, this.#pipeline.wantedFor(chunk));
    work.start(coded, current);
    this.#pipeline.follow(work, startTime);
    if (work.awaitsData) this.#halfFrame = work;
    if (coded.isShown) current.frame.retain();
    this.#buffer.finish(current, coded.isShown ? picture : undefined);
  }

  #endHalfFrame(): void {
    this.#halfFrame?.fillMissingField();
    this.#halfFrame = undefined;
  }
}
