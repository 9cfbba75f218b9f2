// Where a block's samples lie. A field macroblock and its parts take every second line, from their `y` on.

import type { Rect } from '../codec/picture-format.js';
import type { Block } from './block-data.js';

type Lines = Pick<Block, 'field'>;

/** The distance in the frame from one line of the block to its next. */
export function lineStepOf({ field }: Lines): 1 | 2 {
  return field ? 2 : 1;
}

/** The rectangle of the frame that an area of a block spans, with the other field's lines between its own. */
export function spanOf({ x, y, width, height }: Rect, { field }: Lines): Rect {
  return field ? { x, y: y - Number(field === 'bottom'), width, height: 2 * height } : { x, y, width, height };
}

/** Which part holds a position of the block; -1 if it has no parts. */
export function partIndexAt(block: Block, x: number, y: number): number {
  return block.parts.findIndex((part) => x < part.x + part.width && y < part.y + part.height * lineStepOf(block));
}
