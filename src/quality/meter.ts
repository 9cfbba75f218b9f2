// Holds two pictures in one format in the memory of the quality core, and measures them.

import { loadCoreModule } from '../engine/wasm/core-module.js';
import { PAGE_BYTES } from '../engine/wasm/heap.js';
import { bytesPerSample, packedByteLength, packedPlanes, planeRects } from '../picture/picture-format.js';
import type { PictureFormat, Plane, Rect } from '../picture/picture-format.js';
import { conversionsFor, converterFor } from './convert.js';
import type { Converter } from './convert.js';
import type { Frame } from './frames.js';
import type { AreaMap } from './types.js';
import { QUALITY_CORE } from './wasm/cores.js';

export const AREA_SIZE = 16;
/** The floats that the core writes for an area. */
const AREA_FIELDS = 3;
const FINGERPRINT_SAMPLES = 4096;
/** Steps of these shares of a side spread points evenly over a picture, and follow no pattern in it. */
const PLASTIC_STEPS = [0.754_877_666, 0.569_840_291];

interface QualityExports {
  firstFreeAddress(): number;
  scratchBytes(width: number): number;
  measurePlane(
    ...values: [a: number, b: number, width: number, height: number, peak: number, scratch: number, areas: number]
  ): void;
}

/** Of one plane. The error is the mean square, as a share of the peak's square. */
export interface PlaneScore {
  error: number;
  ssim: number;
}

/** The reference, and what is compared with it. */
export type Side = 0 | 1;

export function psnrOfError(error: number): number | null {
  return error > 0 ? -10 * Math.log10(error) : null;
}

export function areaAt(index: number, { width, height }: Pick<Rect, 'width' | 'height'>): Rect {
  const columns = Math.ceil(width / AREA_SIZE);
  const [x, y] = [AREA_SIZE * (index % columns), AREA_SIZE * Math.floor(index / columns)];
  return { x, y, width: Math.min(AREA_SIZE, width - x), height: Math.min(AREA_SIZE, height - y) };
}

export class Meter {
  /** The luma of the latest measurement. */
  readonly map: AreaMap;
  readonly planes: [Plane[], Plane[]];
  readonly #core: QualityExports;
  readonly #pictures: Uint8Array[];
  readonly #scratch: number;
  readonly #areas: Float32Array;
  readonly #peak: number;
  readonly #points: Int32Array;
  /** For the latest format of each side. `convert` is absent if it is the meter's own. */
  readonly #conversions: { format: string; staged: Uint8Array<ArrayBuffer>; convert?: Converter }[] = [];

  /** Both depths of `format` must be the same. */
  static async create(format: PictureFormat): Promise<Meter> {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 65_536 });
    const { exports } = await WebAssembly.instantiate(await loadCoreModule(QUALITY_CORE, false), { env: { memory } });
    return new Meter(format, exports as unknown as QualityExports, memory);
  }

  private constructor(
    readonly format: PictureFormat,
    core: QualityExports,
    memory: WebAssembly.Memory,
  ) {
    const { width, height } = format.visibleRect;
    const [columns, rows] = [Math.ceil(width / AREA_SIZE), Math.ceil(height / AREA_SIZE)];
    let end = core.firstFreeAddress();
    const reserve = (bytes: number): number => (end = 16 * Math.ceil(end / 16) + bytes) - bytes;
    const pictureBytes = packedByteLength(format);
    const addresses = [reserve(pictureBytes), reserve(pictureBytes)];
    const areas = reserve(4 * AREA_FIELDS * columns * rows);
    this.#scratch = reserve(core.scratchBytes(width));
    memory.grow(Math.ceil(end / PAGE_BYTES));
    const { buffer } = memory;
    const Samples = bytesPerSample(format) === 2 ? Uint16Array : Uint8Array;
    const planesAt = (address: number): Plane[] =>
      planeRects(format).map((rect) => {
        const data = new Samples(buffer, address, rect.width * rect.height);
        address += data.byteLength;
        return { data, width: rect.width, height: rect.height, stride: rect.width };
      });
    this.planes = [planesAt(addresses[0]), planesAt(addresses[1])];
    this.#pictures = addresses.map((address) => new Uint8Array(buffer, address, pictureBytes));
    this.#areas = new Float32Array(buffer, areas, AREA_FIELDS * columns * rows);
    this.#core = core;
    this.#peak = 2 ** format.bitDepth - 1;
    this.map = { columns, rows, errors: new Float32Array(columns * rows), ssim: new Float32Array(columns * rows) };
    this.#points = Int32Array.from({ length: FINGERPRINT_SAMPLES }, (_, at) => {
      const [x, y] = PLASTIC_STEPS.map((step) => (at * step) % 1);
      return Math.floor(y * height) * width + Math.floor(x * width);
    }).toSorted();
  }

  /** Gives what had to be done to the picture, if its format is new on that side. */
  load(side: Side, frame: Frame): string[] {
    const needed = conversionsFor(frame.format, this.format);
    const isNew = this.#conversions[side]?.format !== String(needed);
    if (isNew) {
      const convert = needed.length > 0 ? converterFor(frame.format, this.format) : undefined;
      this.#conversions[side] = {
        format: String(needed),
        convert,
        staged: new Uint8Array(convert ? packedByteLength(frame.format) : 0),
      };
    }
    const { convert, staged } = this.#conversions[side];
    frame.copyTo(convert ? staged : this.#pictures[side]);
    convert?.(packedPlanes(frame.format, staged.buffer), this.planes[side]);
    return isNew ? needed : [];
  }

  /** Some of the luma samples, on the scale of 8 bits: enough to tell pictures apart. */
  fingerprint(side: Side): Float32Array {
    const [{ data }] = this.planes[side];
    const [points, scale] = [this.#points, 255 / this.#peak];
    const samples = new Float32Array(points.length);
    for (let at = 0; at < points.length; at++) samples[at] = scale * data[points[at]];
    return samples;
  }

  /** Y, Cb and Cr. */
  measure(): PlaneScore[] {
    return this.planes[0].map(({ data, width, height }, cIdx) => {
      const areas = this.#areas;
      this.#core.measurePlane(
        data.byteOffset,
        this.planes[1][cIdx].data.byteOffset,
        width,
        height,
        this.#peak,
        this.#scratch,
        areas.byteOffset,
      );
      const end = AREA_FIELDS * Math.ceil(width / AREA_SIZE) * Math.ceil(height / AREA_SIZE);
      let [error, similarity, windows] = [0, 0, 0];
      for (let at = 0; at < end; at += AREA_FIELDS) {
        error += areas[at];
        similarity += areas[at + 1];
        windows += areas[at + 2];
      }
      // A plane below 8x8 has no window.
      const score = {
        error: error / (width * height * this.#peak ** 2),
        ssim: windows > 0 ? similarity / windows : Number(error === 0),
      };
      if (cIdx === 0) this.#fillMap(score.ssim);
      return score;
    });
  }

  /** An area at the edge that holds no window gets the SSIM of the whole. */
  #fillMap(wholeSsim: number): void {
    const { columns, rows, errors, ssim } = this.map;
    const { width, height } = this.format.visibleRect;
    const areas = this.#areas;
    for (let row = 0, area = 0; row < rows; row++) {
      const lineScale = Math.min(AREA_SIZE, height - AREA_SIZE * row) * this.#peak ** 2;
      for (let column = 0; column < columns; column++, area++) {
        const at = AREA_FIELDS * area;
        errors[area] = areas[at] / (lineScale * Math.min(AREA_SIZE, width - AREA_SIZE * column));
        ssim[area] = areas[at + 2] > 0 ? areas[at + 1] / areas[at + 2] : wholeSsim;
      }
    }
  }
}
