// The pictures of Y4M, or of anything that we decode, in one shape.

import { bytesOf } from '../base/bytes.js';
import { isDamage, MvVideoError } from '../base/errors.js';
import type { BlockData } from '../blocks/block-data.js';
import type { Clip, ClipFrame } from '../clips/clip.js';
import { openIfY4m } from '../clips/open-clip.js';
import { picturesOf } from '../decoder/read-blocks.js';
import type { TrackOptions } from '../decoder/read-pictures.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openForDecoding } from '../demux/open-media.js';
import type { MediaInput } from '../demux/types.js';
import type { PictureFormat } from '../picture/picture-format.js';
import type { DiffOptions, InputPicture } from './types.js';

/** It is valid until the next is read. */
export interface Frame extends InputPicture {
  format: PictureFormat;
  /** In microseconds. */
  duration: number;
  isField: boolean;
  rotation: number;
  blocks?: BlockData | undefined;
  /** As `Picture.copyTo`. */
  copyTo(destination: Uint8Array): void;
}

/** One of the videos of a comparison. */
export class Input {
  isDamaged = false;
  /** Known once reading has begun. */
  canReadAgain = true;
  /** An estimate, or 0. */
  frameCount = 0;

  constructor(
    /** For messages, such as "A" or "the source". */
    readonly name: string,
    private readonly source: MediaInput,
    private readonly options: DiffOptions,
  ) {}

  /** A file that is damaged after its first picture ends there, with a warning. */
  async *frames(from: number, wanted: Pick<TrackOptions, 'blocks' | 'parseOnly'> = {}): AsyncGenerator<Frame, void> {
    const options = { ...this.options, ...wanted, progress: undefined, warning: this.#warn };
    let hasBegun = false;
    try {
      const found = await openIfY4m(this.source, options);
      const frames = 'clip' in found ? this.#ofClip(found.clip, from) : this.#decoded(found.input, from, options);
      for await (const frame of frames) {
        options.signal?.throwIfAborted();
        hasBegun = true;
        yield frame;
      }
    } catch (error) {
      if (!(error instanceof MvVideoError)) throw error;
      if (hasBegun && isDamage(error)) return this.#warn(error);
      throw this.#named(error);
    }
  }

  /** Runs `use` on one picture; gives nothing if there is none. */
  async withFrame<Result>(
    index: number,
    use: (frame: Frame) => Result | Promise<Result>,
    wanted?: Pick<TrackOptions, 'blocks' | 'parseOnly'>,
  ): Promise<Result | undefined> {
    for await (const frame of this.frames(index, wanted)) return await use(frame);
    return undefined;
  }

  async *#decoded(input: MediaInput, from: number, options: TrackOptions): AsyncGenerator<Frame, void> {
    const media = await openForDecoding(input, options);
    const sizes = new Map<number, number>();
    try {
      const { canReadAgain, willEnd } = capabilitiesOf(media);
      if (!willEnd)
        throw new MvVideoError('limit-exceeded', 'A live playlist has no end to compare up to. Record a part of it.');
      this.canReadAgain = canReadAgain;
      const reading = { ...options, from: from > 0 ? { index: from } : undefined, exactOrderCounts: false };
      let index = from;
      for await (const picture of picturesOf(media, reading, ({ timestamp, data }) =>
        sizes.set(timestamp, data.length),
      )) {
        const { format, type, timestamp, duration, field, rotation, damaged } = picture.info;
        const bytes = sizes.get(timestamp);
        sizes.delete(timestamp);
        this.isDamaged ||= damaged;
        this.frameCount = media.video.frameCount;
        const copyTo = (destination: Uint8Array): void => picture.copyTo(destination);
        yield {
          index: index++,
          type,
          bytes,
          format,
          duration: duration ?? 0,
          isField: field !== null,
          rotation,
          blocks: picture.blocks,
          copyTo,
        };
      }
    } finally {
      media.close();
    }
  }

  async *#ofClip(clip: Clip, from: number): AsyncGenerator<Frame, void> {
    this.canReadAgain = clip.frameCount !== undefined;
    this.frameCount = clip.frameCount ?? 0;
    try {
      let index = -1;
      for await (const frame of clip.frames) {
        if (++index < from) continue;
        const copyTo = (destination: Uint8Array): void => {
          let at = 0;
          for (const { data } of frame.planes) {
            destination.set(bytesOf(data, 'A plane'), at);
            at += data.byteLength;
          }
        };
        yield { index, format: formatOf(frame), duration: frame.duration, isField: false, rotation: 0, copyTo };
      }
    } finally {
      clip.close();
    }
  }

  readonly #warn = (warning: MvVideoError): void => {
    this.isDamaged ||= isDamage(warning);
    this.options.warning?.(this.#named(warning));
  };

  #named(cause: MvVideoError): MvVideoError {
    return new MvVideoError(cause.code, `In ${this.name}: ${cause.message}`, { cause });
  }
}

function formatOf({ planes, chromaFormat, bitDepth = 8, colorSpace, chromaLocation = 0 }: ClipFrame): PictureFormat {
  const { width, height } = planes[0];
  return {
    codedWidth: width,
    codedHeight: height,
    visibleRect: { x: 0, y: 0, width, height },
    chromaFormat,
    bitDepth,
    chromaBitDepth: bitDepth,
    colorSpace: { primaries: null, transfer: null, matrix: null, fullRange: colorSpace?.fullRange ?? false },
    chromaLocation,
    pixelAspectRatio: 1,
  };
}
