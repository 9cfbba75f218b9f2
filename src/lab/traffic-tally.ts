import type { BlockData, Part } from '../blocks/block-data.js';
import type { Size } from '../blocks/explanation.js';
import { trafficOf } from '../blocks/traffic.js';
import type { CodingTools } from '../encoder/coding-tools.js';

/** Reference samples, luma and chroma, that motion compensation reads for each luma sample. */
export interface ReferenceTraffic {
  /** Over all pictures. */
  mean: number;
  /** In the 64x64 area that reads most; those at the edges may be smaller. */
  worst: number;
  /** In the block that reads most, which is what the bound is for. */
  worstBlock: number;
  /** With `bandwidth`: the parts that are small enough for it. */
  smallParts?: {
    count: number;
    /** Those whose vectors are all fractional in both directions on the chroma grid. */
    fractional: number;
    /** The luma samples that they cover, and the samples that they read. */
    area: number;
    samples: number;
  };
}

const AREA_LOG2_SIZE = 6;

function fits(part: Size, limit: Size | null): boolean {
  return limit !== null && part.width <= limit.width && part.height <= limit.height;
}

function isFractional({ l0, l1 }: Part, shift: { x: number; y: number }): boolean {
  return [l0, l1].every(
    (motion) => !motion || (motion.mv[0] % (4 << shift.x) !== 0 && motion.mv[1] % (4 << shift.y) !== 0),
  );
}

/** Sums up the traffic of decoded pictures. */
export class TrafficTally {
  readonly #tools: CodingTools;
  readonly #all = { samples: 0, area: 0 };
  readonly #small = { count: 0, fractional: 0, area: 0, samples: 0 };
  #worst = 0;
  #worstBlock = 0;

  /** `tools` says which parts are small, also for a stream that does not use them. */
  constructor(tools: CodingTools) {
    this.#tools = tools;
  }

  add(picture: BlockData): void {
    const areas = new Map<number, { samples: number; area: number }>();
    for (const block of picture) {
      const key = ((block.y >> AREA_LOG2_SIZE) << 16) | (block.x >> AREA_LOG2_SIZE);
      const sums = areas.get(key) ?? { samples: 0, area: 0 };
      areas.set(key, sums);
      sums.area += block.width * block.height;
      const before = sums.samples;
      for (const part of block.parts) {
        const { luma, chroma } = trafficOf(part, picture.tables.layout);
        sums.samples += luma + chroma;
        if (!this.#isSmall(part)) continue;
        this.#small.count++;
        if (isFractional(part, picture.tables.layout.chromaShift!)) this.#small.fractional++;
        this.#small.samples += luma + chroma;
        this.#small.area += part.width * part.height;
      }
      this.#worstBlock = Math.max(this.#worstBlock, (sums.samples - before) / (block.width * block.height));
    }
    for (const { samples, area } of areas.values()) {
      this.#all.samples += samples;
      this.#all.area += area;
      this.#worst = Math.max(this.#worst, samples / area);
    }
  }

  get traffic(): ReferenceTraffic {
    return {
      mean: this.#all.samples / this.#all.area,
      worst: this.#worst,
      worstBlock: this.#worstBlock,
      ...(this.#tools.bandwidth && { smallParts: { ...this.#small } }),
    };
  }

  #isSmall(part: Part): boolean {
    if (!part.l0 && !part.l1) return false;
    return fits(part, part.l0 && part.l1 ? this.#tools.bandwidthSize : this.#tools.bandwidthUniSize);
  }
}
