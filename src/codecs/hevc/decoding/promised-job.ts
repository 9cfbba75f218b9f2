// Holds a stream to its bandwidth promise. This loads only for a stream that makes one.

import { MvVideoError } from '../../../base/errors.js';
import { BlockData } from '../../../blocks/block-data.js';
import type { Part } from '../../../blocks/block-data.js';
import type { Size } from '../../../blocks/explanation.js';
import { BitReader, damaged } from '../../../engine/bit-reader.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import type { Runner } from '../../../engine/threads/runner.js';
import { breaksPromise, readPromise } from '../syntax/bandwidth-promise.js';
import type { BandwidthPromise } from '../syntax/bandwidth-promise.js';
import { PictureJob } from './picture-job.js';
import type { HevcPicture, JobInput } from './picture-job.js';

/** What starts the pictures that a promise is for. It warns of the first part that breaks it. */
export function checkedJobs(
  payload: Uint8Array,
  warn: Warn,
): ((runner: Runner, input: JobInput) => PictureJob) | undefined {
  let promise: BandwidthPromise;
  try {
    promise = readPromise(new BitReader(payload));
  } catch (error) {
    if (!(error instanceof MvVideoError)) throw error;
    return void warn(error);
  }
  let hasWarned = false;
  const check = (picture: HevcPicture): void => {
    const part = hasWarned ? undefined : firstBreach(picture, promise);
    if (!part) return;
    hasWarned = true;
    const place = `the ${sizeOf(part)} part at ${part.x}, ${part.y} of the picture with order count ${picture.info.poc}`;
    warn(damaged(`${place} breaks the stream's own promise, ${optionsOf(promise, part)}`));
  };
  return (runner, input) => new CheckedJob(runner, input, check);
}

/** It has the core write block data, whether the caller wants that or not. */
class CheckedJob extends PictureJob {
  readonly #keepsBlocks: boolean;
  readonly #check: (picture: HevcPicture) => void;

  constructor(runner: Runner, input: JobInput, check: (picture: HevcPicture) => void) {
    super(runner, { ...input, wanted: { ...input.wanted, blocks: true } });
    this.#keepsBlocks = input.wanted.blocks;
    this.#check = check;
  }

  override finish(): boolean {
    const isFaulty = super.finish();
    // Vectors from damaged data say nothing about the encoder.
    if (!this.picture.info.damaged) this.#check(this.picture);
    if (!this.#keepsBlocks) this.picture.tables = undefined;
    return isFaulty;
  }
}

function firstBreach({ info, tables }: HevcPicture, promise: BandwidthPromise): Part | undefined {
  if (!tables) return undefined;
  const { poc, type, timestamp, format } = info;
  const { codedWidth, codedHeight } = format;
  const shift = tables.layout.chromaShift ?? { x: 0, y: 0 };
  for (const { parts } of new BlockData({ index: 0, poc, type, timestamp, codedWidth, codedHeight, ...tables })) {
    const breach = parts.find((part) => breaksPromise(part, promise, shift));
    if (breach) return breach;
  }
  return undefined;
}

function sizeOf({ width, height }: Size): string {
  return `${width}x${height}`;
}

/** The part of the promise that concerns `part`, as the encoder's options would say it. */
function optionsOf({ method, rule, biSize, uniSize }: BandwidthPromise, { l0, l1 }: Part): string {
  if (uniSize && !(l0 && l1)) return `bandwidth=${method} with bandwidth-uni-size=${sizeOf(uniSize)}`;
  return `bandwidth=${method} with bandwidth-size=${sizeOf(biSize)} and bandwidth-rule=${rule}`;
}
