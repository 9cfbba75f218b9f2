import type { Plane } from './picture-format.js';

/** What a plane without any error counts as. */
const MAX_PSNR = 100;

/** In decibels, over the size of the first plane. */
export function psnrOf({ data, width, height, stride }: Plane, other: Plane, bitDepth: number): number {
  let squaredError = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const difference = data[y * stride + x] - other.data[y * other.stride + x];
      squaredError += difference * difference;
    }
  }
  return Math.min(MAX_PSNR, 10 * Math.log10(((2 ** bitDepth - 1) ** 2 * width * height) / squaredError));
}
