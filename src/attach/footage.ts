// The coded pictures behind a `<video>`, as its parser sees them. Times are whole microseconds.

import { MvVideoError } from '../base/errors.js';
import type { Frame, VideoChunk } from '../demux/types.js';
import type { Size } from '../render/geometry.js';

/** The browser and we may round a time differently. */
export const TIME_TOLERANCE = 400;
/** A container and a stream may disagree on a size by up to a block. */
const SIZE_TOLERANCE = 16;

/** What the browser tells of a picture that it shows. */
export interface Moment {
  /** On the element's clock. It is the picture's own time, unless `isLoose`. */
  time: number;
  /** The time may lie anywhere within the picture, and the size is only a guess. */
  isLoose?: boolean;
  /** Tells apart the qualities that were appended for one time. */
  size?: Size;
  /** The luma plane, which tells apart those of one size. */
  luma?: Uint8Array;
}

/** Chunks that one run of a decoder can go through. */
export interface Reel {
  /** From the key picture that it takes to decode the picture with this timestamp. */
  chunks(from: number, signal: AbortSignal): AsyncGenerator<VideoChunk, void>;
  indexAt(timestamp: number): number;
}

export interface Found extends Frame {
  /** Its time on the element's clock. */
  mediaTime: number;
  reel: Reel;
}

export interface Footage {
  /** An estimate, unless all pictures are known. */
  readonly frameCount: number;
  /** The pictures that the browser may be showing at a moment: usually one. */
  find(moment: Moment): Promise<Found[]>;
  /** The middle of the picture with a display index, on the element's clock. */
  timeOf(index: number): Promise<number>;
  /** The order count that a picture has in the whole stream, if that can be found. */
  countOf(timestamp: number): Promise<number | undefined>;
}

/** Whether a picture that starts at `start` is the one of a moment. */
export function isOnTime({ time, isLoose }: Moment, start: number, duration: number): boolean {
  return time >= start - TIME_TOLERANCE && time <= start + (isLoose ? duration - TIME_TOLERANCE : TIME_TOLERANCE);
}

/** That of the next picture, which is likely to have the size that shows. */
export function momentAfter({ mediaTime, duration }: Pick<Found, 'mediaTime' | 'duration'>, { size }: Moment): Moment {
  return { time: mediaTime + duration, isLoose: true, size };
}

/** Browsers may report a picture turned, and stretched along one side. */
export function isOfSize({ size }: Moment, { width, height }: Size, pixelAspectRatio = 1): boolean {
  if (!size) return true;
  const isNear = (across: number, down: number): boolean =>
    Math.abs(size.width - across) < SIZE_TOLERANCE && Math.abs(size.height - down) < SIZE_TOLERANCE;
  const shapes = [
    [width, height],
    [width * pixelAspectRatio, height],
    [width, height / pixelAspectRatio],
  ];
  return shapes.some(([across, down]) => isNear(across, down) || isNear(down, across));
}

export function notRecorded(message: string): MvVideoError {
  return new MvVideoError('not-recorded', message);
}

export function isNotRecorded(error: unknown): boolean {
  return error instanceof MvVideoError && error.code === 'not-recorded';
}
