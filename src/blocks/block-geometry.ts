// Where a block's samples lie. A field macroblock and its parts take every second line, from their `y` on.

import type { Block, Part } from './block-data.js';
import type { BlockTables, ListedFrame, PictureLayout } from './block-tables.js';

/** A rectangle in luma samples. */
export type Area = Pick<Part, 'x' | 'y' | 'width' | 'height'>;

type Lines = Pick<Block, 'field'>;

/** The distance in the frame from one line of the block to its next. */
export function lineStepOf({ field }: Lines): 1 | 2 {
  return field ? 2 : 1;
}

/** The rectangle of the frame that an area of a block spans, with the other field's lines between its own. */
export function spanOf({ x, y, width, height }: Area, { field }: Lines): Area {
  return field ? { x, y: y - Number(field === 'bottom'), width, height: 2 * height } : { x, y, width, height };
}

/** What lies in the picture of an area that may pass its edge. */
export function insideOf<Kind extends Area>(area: Kind, { codedWidth, codedHeight }: BlockTables): Kind {
  const [width, height] = [codedWidth - area.x, codedHeight - area.y];
  if (area.width <= width && area.height <= height) return area;
  return {
    ...area,
    width: Math.max(0, Math.min(area.width, width)),
    height: Math.max(0, Math.min(area.height, height)),
  };
}

/** Which part holds a position of the block; -1 if it has no parts. */
export function partIndexAt(block: Block, x: number, y: number): number {
  return block.parts.findIndex((part) => x < part.x + part.width && y < part.y + part.height * lineStepOf(block));
}

/** Of the two lines of the frame that lie at the same height in their fields, the one in `field`. */
export function onField(y: number, { field }: Lines): number {
  return field ? (y & ~1) + Number(field === 'bottom') : y;
}

/** What a part copies with its vector of one list: from which frame or field, and which rectangle of that frame. */
export function sourceOf(
  part: Part,
  list: 0 | 1,
  block: Block,
  lists: BlockTables['referenceLists'],
  scales?: PictureLayout['referenceScales'],
): (ListedFrame & { span: Area }) | undefined {
  const motion = part[`l${list}`];
  if (!motion) return undefined;
  const { mv, refPoc, refIndex } = motion;
  const own = spanOf(part, block);
  const [across, down] = scales?.[refIndex] ?? [1, 1];
  const span = {
    x: (own.x + mv[0] / 4) * across,
    y: (own.y + (mv[1] / 4) * lineStepOf(block)) * down,
    width: own.width * across,
    height: own.height * down,
  };
  const entries = lists?.[block.slice]?.[list];
  if (!entries) return { poc: refPoc, span };
  if (!block.field || entries[0].field) return { ...entries[refIndex], span };
  // To a field macroblock of a frame, each entry stands for two: the field of its own parity, and then the other.
  const isBottom = (block.field === 'bottom') !== (refIndex % 2 === 1);
  return { poc: entries[refIndex >> 1].poc, field: isBottom ? 'bottom' : 'top', span };
}
