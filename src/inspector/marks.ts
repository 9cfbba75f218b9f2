// What the inspector marks on the picture.

import type { Block, Part } from '../blocks/block-data.js';
import { partIndexAt, spanOf } from '../blocks/block-geometry.js';
import type { Section } from '../blocks/sections.js';
import type { Rect } from '../picture/picture-format.js';
import type { Mark } from '../render/view.js';

export function partAt(block: Block, x: number, y: number): Part {
  return block.parts[partIndexAt(block, x, y)] ?? block;
}

/** The rectangle of the frame that the part at a position spans. */
export function partSpanAt(block: Block, x: number, y: number): Rect {
  return spanOf(partAt(block, x, y), block);
}

export function markOf(kind: Mark['kind'], { x, y, width, height }: Rect, label?: string): Mark {
  return { kind, x, y, width, height, ...(label && { label }) };
}

/** That of the wanted aspect if a section has it, else the one that says most about the part. */
export function markingOf(sections: Section[], wanted: string | null | undefined): Section['marking'] {
  const markings = sections.flatMap(({ marking }) => marking ?? []);
  return (
    markings.find(({ aspect }) => aspect === wanted) ?? markings.find(({ isPreferred }) => isPreferred) ?? markings[0]
  );
}
