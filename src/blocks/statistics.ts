import { BlockData } from './block-data.js';
import type { Block, Part } from './block-data.js';
import { insideOf } from './block-geometry.js';
import type { Area } from './block-geometry.js';
import type { BlockTables, PictureLayout } from './block-tables.js';
import type { Size } from './explanation.js';
import { BlockField } from './layout.js';
import { trafficOf } from './traffic.js';
import { intraModeIndex } from './units.js';

/** How much of a picture has one value of some property. */
export interface Share<Value> {
  value: Value;
  count: number;
  /** In luma samples. */
  area: number;
}

/** The share of one size. Its value is the width. */
export interface SizeShare extends Share<number> {
  height: number;
}

/** `merge` is an inter block whose parts are all merged or direct, or otherwise send no vector, but which is not skipped. */
export type CodingMode = Block['mode'] | 'merge';

/** One picture's block data, summed up. It survives JSON. Shares are sorted by value, and none is empty. */
export interface PictureStatistics extends Pick<BlockTables, 'index' | 'poc' | 'type' | 'layout' | 'sliceDataBits'> {
  blockCount: number;
  sliceCount: number;
  /** The luma samples of the picture that blocks cover. No area counts what passes its edge. */
  area: number;
  meanQp: number;
  modes: (Share<CodingMode> & { bits: number })[];
  qps: Share<number>[];
  blockSizes: SizeShare[];
  /** Of the transform blocks that have luma coefficients. */
  transformSizes: SizeShare[];
  /** By their place among the layout's `intraModes`. */
  intraModes: Share<number>[];
  /** By name, where the codec has them: of inter parts, and of the transform blocks that have luma coefficients. */
  interModes?: Share<string>[];
  transformTypes?: Share<string>[];
  /** Of inter parts. */
  directions: Share<'bi' | 'l0' | 'l1'>[];
  /** By picture order count. A part counts once for each picture that it refers to. */
  references: Share<number>[];
  /** Lengths in luma samples. The mean is weighted by area. */
  vectors: { count: number; meanLength: number; maxLength: number; fractionalCount: number };
  /** Reference samples, luma and chroma, that motion compensation reads. */
  fetchedSamples: number;
}

class Tally<Value extends number | string> {
  readonly #shares = new Map<Value, Share<Value>>();

  add(value: Value, area: number): void {
    let share = this.#shares.get(value);
    if (!share) this.#shares.set(value, (share = { value, count: 0, area: 0 }));
    share.count++;
    share.area += area;
  }

  get shares(): Share<Value>[] {
    return [...this.#shares.values()].toSorted((a, b) => (a.value < b.value ? -1 : 1));
  }
}

class SizeTally {
  readonly #tally = new Tally<number>();

  add({ width, height }: Size, area: number): void {
    this.#tally.add((width << 16) | height, area);
  }

  get shares(): SizeShare[] {
    return this.#tally.shares.map((share) => ({ ...share, value: share.value >> 16, height: share.value & 0xffff }));
  }
}

class MotionTally {
  readonly directions = new Tally<'bi' | 'l0' | 'l1'>();
  readonly references = new Tally<number>();
  readonly vectors = { count: 0, meanLength: 0, maxLength: 0, fractionalCount: 0 };
  #area = 0;

  add({ l0, l1, width, height }: Part): void {
    const area = width * height;
    this.directions.add(l0 && l1 ? 'bi' : l0 ? 'l0' : 'l1', area);
    if (l0) this.references.add(l0.refPoc, area);
    if (l1 && l1.refPoc !== l0?.refPoc) this.references.add(l1.refPoc, area);
    if (l0) this.#addVector(l0.mv, area);
    if (l1) this.#addVector(l1.mv, area);
  }

  #addVector([x, y]: [number, number], area: number): void {
    const { vectors } = this;
    const length = Math.sqrt(x * x + y * y) / 4;
    this.#area += area;
    vectors.count++;
    vectors.meanLength += ((length - vectors.meanLength) * area) / this.#area;
    vectors.maxLength = Math.max(vectors.maxLength, length);
    if (x % 4 !== 0 || y % 4 !== 0) vectors.fractionalCount++;
  }
}

/** The mean of QP over the area of a picture; `null` if it has no blocks. */
export function meanQpOf({ blocks, codedWidth, codedHeight }: BlockTables): number | null {
  let area = 0;
  let sum = 0;
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    const width = Math.min(blocks[at + BlockField.Width], codedWidth - blocks[at + BlockField.X]);
    const height = Math.min(blocks[at + BlockField.Height], codedHeight - blocks[at + BlockField.Y]);
    const blockArea = Math.max(0, width) * Math.max(0, height);
    area += blockArea;
    sum += blockArea * blocks[at + BlockField.Qp];
  }
  return area > 0 ? sum / area : null;
}

function borrowsMotion({ merge, direct, tools, interMode }: Part, { interModes }: PictureLayout): boolean {
  if (interMode) return !interModes?.find(({ name }) => name === interMode)?.sendsVector;
  return merge !== undefined || direct !== undefined || (tools?.includes('direct') ?? false);
}

export function statisticsOf(tables: BlockTables): PictureStatistics {
  const { index, poc, type, layout, sliceDataBits } = tables;
  const areaOf = (whole: Area): number => {
    const { width, height } = insideOf(whole, tables);
    return width * height;
  };
  const [interModes, transformTypes] = [new Tally<string>(), new Tally<string>()];
  const modes = new Tally<CodingMode>();
  const bitsByMode: Record<CodingMode, number> = { intra: 0, inter: 0, merge: 0, skip: 0 };
  const [qps, intraModes] = [new Tally<number>(), new Tally<number>()];
  const [blockSizes, transformSizes] = [new SizeTally(), new SizeTally()];
  const motion = new MotionTally();
  const totals = { blockCount: 0, sliceCount: 0, area: 0, fetchedSamples: 0 };

  for (const block of new BlockData(tables)) {
    const area = areaOf(block);
    const mode =
      block.mode === 'inter' && block.parts.every((part) => borrowsMotion(part, layout)) ? 'merge' : block.mode;
    totals.blockCount++;
    totals.sliceCount = Math.max(totals.sliceCount, block.slice + 1);
    totals.area += area;
    modes.add(mode, area);
    bitsByMode[mode] += block.bits;
    qps.add(block.qp, area);
    blockSizes.add(block, area);
    for (const leaf of block.transforms) {
      if (leaf.coded) transformSizes.add(leaf, areaOf(leaf));
      if (leaf.type) transformTypes.add(leaf.type, areaOf(leaf));
    }
    for (const whole of block.parts) {
      const part = insideOf(whole, tables);
      if (part.width * part.height === 0) continue;
      if (part.interMode) interModes.add(part.interMode, part.width * part.height);
      if (part.intraMode !== undefined)
        intraModes.add(intraModeIndex(part.intraMode, part.width, tables.layout), part.width * part.height);
      if (!part.l0 && !part.l1) continue;
      motion.add(part);
      const { luma, chroma } = trafficOf(part, tables.layout);
      totals.fetchedSamples += luma + chroma;
    }
  }

  return {
    index,
    poc,
    type,
    layout,
    sliceDataBits,
    ...totals,
    meanQp: meanQpOf(tables) ?? 0,
    modes: modes.shares.map((share) => ({ ...share, bits: bitsByMode[share.value] })),
    qps: qps.shares,
    blockSizes: blockSizes.shares,
    transformSizes: transformSizes.shares,
    intraModes: intraModes.shares,
    ...(layout.interModes && { interModes: interModes.shares }),
    ...(layout.transformTypes && { transformTypes: transformTypes.shares }),
    directions: motion.directions.shares,
    references: motion.references.shares,
    vectors: motion.vectors,
  };
}
