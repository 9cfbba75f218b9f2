import { MvVideoError } from '../base/errors.js';

// The limits of level 6.2, the highest of HEVC (H.265 A.4.1). The area is a little more than 8192x4320.
const MAX_LUMA_SAMPLES = 35_651_584;
const MAX_SIDE = 16_888;

/** Refuses a picture size before anything is allocated for it. */
export function checkPictureSize(width: number, height: number): void {
  if (width <= MAX_SIDE && height <= MAX_SIDE && width * height <= MAX_LUMA_SAMPLES) return;
  throw new MvVideoError(
    'limit-exceeded',
    `The pictures are ${width}x${height}; the limit is the area of 8192x4352, and ${MAX_SIDE} on a side. ` +
      'Scale the video down.',
  );
}
