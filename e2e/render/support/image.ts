import type { Locator } from '@playwright/test';
import { PNG } from 'pngjs';
import { expect } from '../../support/fixtures.js';

export type Rgb = number[];

export const RED = [255, 0, 0];
export const GREEN = [0, 255, 0];
export const BLUE = [0, 0, 255];
export const WHITE = [255, 255, 255];

export class Image {
  width: number;
  height: number;
  data: Uint8Array;

  constructor(png: Uint8Array | number[]) {
    ({ width: this.width, height: this.height, data: this.data } = PNG.sync.read(Buffer.from(png)));
  }

  static async of(locator: Locator) {
    return new Image(await locator.screenshot());
  }

  get size() {
    return [this.width, this.height];
  }

  at(x: number, y: number): Rgb {
    const start = 4 * (Math.floor(y) * this.width + Math.floor(x));
    return [...this.data.subarray(start, start + 3)];
  }

  /** The colours in the middle of each quarter, in reading order. */
  quadrants() {
    return [1, 3].flatMap((y) => [1, 3].map((x) => this.at((x * this.width) / 4, (y * this.height) / 4)));
  }

  /** The box around the pixels that pass a test, as left, top, right and bottom, the last two exclusive. */
  extent(test: (color: Rgb, x: number, y: number) => boolean) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        if (!test(this.at(x, y), x, y)) continue;
        box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x + 1), Math.max(box[3], y + 1));
      }
    }
    return box;
  }

  psnr(other: Image) {
    expect(this.size).toEqual(other.size);
    let squares = 0;
    for (let at = 0; at < this.data.length; at++) if (at % 4 < 3) squares += (this.data[at] - other.data[at]) ** 2;
    return 10 * Math.log10((255 ** 2 * 3 * this.width * this.height) / squares);
  }
}

export function distance(a: number[], b: number[]) {
  return Math.max(...b.map((value, index) => Math.abs(value - a[index])));
}

export function expectNear(actual: number[], expected: number[], tolerance = 1) {
  expect(distance(actual, expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** On grey, whether a pixel has the hue of an arrow of list 0 (orange) or list 1 (blue). */
export const IS_ARROW = [([r, , b]: Rgb) => r - b > 70, ([r, , b]: Rgb) => b - r > 55];

export function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}
