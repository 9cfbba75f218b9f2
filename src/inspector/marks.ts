// What the inspector marks on the picture.

import type { Block, BlockData, Part } from '../blocks/block-data.js';
import { partIndexAt, spanOf } from '../blocks/block-geometry.js';
import type { Section } from '../blocks/sections.js';
import { codedColumn, stretchOf } from '../blocks/units.js';
import type { Rect } from '../picture/picture-format.js';
import type { Mark } from '../render/view.js';
import type { Pin, Probe } from './protocol.js';

/** Where a position of the picture lies, among blocks that super-resolution may have stretched. */
type Place = Pick<Probe, 'x' | 'y' | 'stretch'>;

/** What block data has at a position of the picture. */
export function probeBlocks(blocks: BlockData | undefined, x: number, y: number): Omit<Probe, 'samples'> {
  if (!blocks) return { x, y, block: null, layout: null };
  const { tables } = blocks;
  const codedX = codedColumn(x, tables);
  const stretch = tables.upscaledWidth && { stretch: { factor: stretchOf(tables), codedX } };
  return { x, y, block: blocks.blockAt(codedX, y) ?? null, layout: tables.layout, ...stretch };
}

export function partAt(block: Block, { x, y, stretch }: Place): Part {
  return block.parts[partIndexAt(block, stretch?.codedX ?? x, y)] ?? block;
}

/** The rectangle of the frame that the part at a position spans. */
export function partSpanAt(block: Block, place: Place): Rect {
  return onPicture(spanOf(partAt(block, place), block), place);
}

/** From the positions of blocks to those of the picture. */
function onPicture<Area extends Rect>(area: Area, { stretch }: Place): Area {
  return stretch ? { ...area, x: area.x * stretch.factor, width: area.width * stretch.factor } : area;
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

/** The pinned part, and what the chosen section marks around it. */
export function marksOf(pin: Pin): Mark[] {
  const { x, y, block, sections, marked } = pin;
  const around = markingOf(sections ?? [], marked)?.marks.map((mark) => onPicture(mark, pin)) ?? [];
  return [markOf('pinned', block ? partSpanAt(block, pin) : { x, y, width: 1, height: 1 }), ...around];
}
