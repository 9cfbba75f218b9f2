// One picture, area by area: its error, and how it was coded.

import { MvVideoError } from '../base/errors.js';
import type { Block, BlockData } from '../blocks/block-data.js';
import { insideOf } from '../blocks/block-geometry.js';
import { codedColumn, stretchOf } from '../blocks/units.js';
import type { MediaInput } from '../demux/types.js';
import type { PictureFormat, Rect } from '../picture/picture-format.js';
import { Input } from './frames.js';
import { Meter } from './meter.js';
import type { AreaCoding, AreaMap, DiffOptions } from './types.js';

export { AREA_SIZE } from './meter.js';

type Size = Pick<Rect, 'width' | 'height'>;
/** Blocks of every codec start on a grid of this many samples. */
const STEP = 4;

/** A meter for luma alone, which has a picture of `input` as its reference. It is deep enough for nearly any encode. */
export function meterAgainst(input: Input, index: number, { width, height }: Size): Promise<Meter | undefined> {
  return input.withFrame(index, async (frame) => {
    const bitDepth = Math.max(12, frame.format.bitDepth);
    const visibleRect = { x: 0, y: 0, width, height };
    const meter = await Meter.create({
      ...frame.format,
      visibleRect,
      chromaFormat: '4:0:0',
      bitDepth,
      chromaBitDepth: bitDepth,
    });
    meter.load(0, frame);
    return meter;
  });
}

/** One picture of each input, at the size that they were compared at. */
export async function mapAreas(
  reference: { input: MediaInput; index: number },
  test: { input: MediaInput; index: number },
  size: Size,
  options: DiffOptions = {},
): Promise<AreaMap> {
  const meter = await meterAgainst(new Input('the reference', reference.input, options), reference.index, size);
  const isLoaded =
    meter &&
    (await new Input('the encode', test.input, options).withFrame(test.index, (frame) => meter.load(1, frame)));
  if (!meter || !isLoaded)
    throw new MvVideoError('not-found', 'One of the videos does not have that picture. Compare them again.');
  meter.measure();
  return meter.map;
}

/** From a place in a picture of `size` to the same in the coded picture, which may be larger or cropped. */
export function codedPlace(
  { visibleRect }: Pick<PictureFormat, 'visibleRect'>,
  size: Size,
  x: number,
  y: number,
): [number, number] {
  return [
    visibleRect.x + Math.floor((x * visibleRect.width) / size.width),
    visibleRect.y + Math.floor((y * visibleRect.height) / size.height),
  ];
}

/** From a place in the coded picture to the same among its blocks, which super-resolution makes narrower. */
export function blockPlace({ tables }: BlockData, [x, y]: [number, number]): [number, number] {
  return [codedColumn(x, tables), y];
}

/** `area` lies in a picture of `size`. `visibleRect` is the part of the coded picture that shows; by default its top left. */
export function codingOf(
  blocks: BlockData,
  area: Rect,
  size: Size,
  visibleRect: Rect = likelyCrop(blocks, size),
): AreaCoding | undefined {
  const placeOf = (x: number, y: number): [number, number] =>
    blockPlace(blocks, codedPlace({ visibleRect }, size, x, y));
  const covering: Block[] = [];
  for (let y = area.y; y < area.y + area.height; y += STEP) {
    for (let x = area.x; x < area.x + area.width; x += STEP)
      covering.push(...[blocks.blockAt(...placeOf(x, y)) ?? []].flat());
  }
  const [x, y] = placeOf(area.x + area.width / 2, area.y + area.height / 2);
  const middle = blocks.blockAt(x, y);
  if (!middle || covering.length === 0) return undefined;
  const meanOf = (valueOf: (block: Block) => number): number =>
    covering.reduce((sum, block) => sum + valueOf(block), 0) / covering.length;
  const countOf = ({ x: left, y: top }: Block): number =>
    covering.filter((other) => other.x === left && other.y === top).length;
  const main = covering.reduce((most, block) => (countOf(block) > countOf(most) ? block : most), middle);
  const codedArea = (area.width * area.height * visibleRect.width * visibleRect.height) / (size.width * size.height);
  const { tables } = blocks;
  const { qpName } = tables.layout;
  const bitsPerSample = (block: Block): number => {
    const { width, height } = insideOf(block, tables);
    return block.bits / (width * height * stretchOf(tables));
  };
  const part = middle.parts.findLast((each) => each.x <= x && each.y <= y);
  return {
    qp: Number(meanOf(({ qp }) => qp).toFixed(1)),
    ...(qpName && { qpName }),
    bits: Number((codedArea * meanOf(bitsPerSample)).toFixed(1)),
    mode: main.mode,
    blockSize: [main.width, main.height],
    vectors: [part?.l0, part?.l1].flatMap((motion) => (motion ? { mv: motion.mv, refFrame: motion.refFrame } : [])),
  };
}

/** A coded picture that is larger by less than a unit is padded, and not scaled. */
function likelyCrop({ tables }: BlockData, size: Size): Rect {
  const { codedWidth, codedHeight, upscaledWidth = codedWidth, layout } = tables;
  const sideOf = (coded: number, shown: number): number =>
    coded >= shown && coded - shown < layout.unitSize ? shown : coded;
  return { x: 0, y: 0, width: sideOf(upscaledWidth, size.width), height: sideOf(codedHeight, size.height) };
}
