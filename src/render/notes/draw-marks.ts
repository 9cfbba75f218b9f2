import type { Rect } from '../../picture/picture-format.js';
import { intersection, middleOf, overlap, toPixelRect } from '../geometry.js';
import type { Point, Size } from '../geometry.js';
import { MARK_COLORS } from '../marks.js';
import type { Scene } from '../scene.js';
import { grown } from './sketch.js';
import type { Sketch } from './sketch.js';

const STACK = Object.keys(MARK_COLORS);

/** In CSS pixels. Smaller marks are enlarged. */
const MIN_SIDE = 6;

/** In CSS pixels: how far from its mark a label may lie. Beyond the first two it gets a line to the mark. */
const LABEL_GAPS = [2, 5, 9, 16];

/** Sixteen ways out of a square, by where they cross its edge. */
const DIRECTIONS: Point[] = [-1, -0.5, 0, 0.5, 1].flatMap((x, _, all) =>
  all.map((y) => ({ x, y })).filter(({ y }) => Math.max(Math.abs(x), Math.abs(y)) === 1),
);

/** Outlines the view's marks, and writes each label beside its mark. */
export function drawMarks(sketch: Sketch, { view, placement, inSight }: Scene): void {
  const pinned = view.marks.find(({ kind }) => kind === 'pinned');
  const marks = view.marks
    .toSorted((a, b) => STACK.indexOf(a.kind) - STACK.indexOf(b.kind))
    .map((mark) => {
      const box = toPixelRect(placement, mark);
      const side =
        pinned && mark.kind !== 'reference' ? sideOf(toPixelRect(placement, pinned), middleOf(box)) : { x: 0, y: -1 };
      return {
        ...mark,
        side,
        box: grown(box, Math.max(0, MIN_SIDE * sketch.unit - Math.max(box.width, box.height)) >> 1),
      };
    })
    .filter(({ box }) => overlap(box, inSight));

  for (const { kind, box } of marks) {
    if (kind === 'candidate' || kind === 'chosen') sketch.fill(box, MARK_COLORS[kind], 0.4);
    sketch.outline(box, MARK_COLORS[kind], kind === 'pinned' || kind === 'reference' || kind === 'chosen' ? 2 : 1);
  }

  // Labels keep still while the pointer moves.
  const taken = marks.filter(({ kind }) => kind !== 'hovered' && kind !== 'reference').map(({ box }) => box);
  const labels = marks
    .toReversed()
    .toSorted((a, b) => turnOf(a.side) - turnOf(b.side))
    .flatMap(({ kind, box, label, side }) => {
      if (!label) return [];
      const [text, seen] = [String(label), intersection(box, inSight)];
      const place = placeLabel(sketch.measure(text), seen, side, { taken, inSight, unit: sketch.unit });
      taken.push(grown(place, sketch.unit));
      if (!overlap(grown(place, (LABEL_GAPS[1] + 1) * sketch.unit), seen))
        drawLeader(sketch, seen, place, MARK_COLORS[kind]);
      return { text, place, color: MARK_COLORS[kind] };
    });
  for (const { text, place, color } of labels) sketch.label(text, place, color, 0.9);
}

/** Where a point lies: −1 before a rectangle, 0 within its span, 1 beyond it. */
function sideOf({ x, y, width, height }: Rect, point: Point): Point {
  return {
    x: Number(point.x > x + width) - Number(point.x < x),
    y: Number(point.y > y + height) - Number(point.y < y),
  };
}

/** Marks at an edge of the pinned block have the least choice, and go first. Then come corners, and what is inside. */
function turnOf({ x, y }: Point): number {
  return Math.abs(x) + Math.abs(y) || 3;
}

interface Surroundings {
  taken: Rect[];
  inSight: Rect;
  unit: number;
}

/**
 * The spot around `box` that covers least of what is taken. Of those the nearest wins, and the one on the mark's `side`
 * of the pinned block, so that a left neighbour's label is on the left however small the block is.
 */
function placeLabel(size: Size, box: Rect, side: Point, { taken, inSight, unit }: Surroundings): Rect {
  const middle = middleOf(box);
  const outwards = directionOf({ x: 0, y: 0 }, side);
  const spots = LABEL_GAPS.flatMap((gap) =>
    DIRECTIONS.map((direction) => {
      const x = middle.x + direction.x * ((box.width + size.width) / 2 + gap * unit) - size.width / 2;
      const y = middle.y + direction.y * ((box.height + size.height) / 2 + gap * unit) - size.height / 2;
      const place = {
        ...size,
        x: Math.round(Math.max(inSight.x, Math.min(x, inSight.x + inSight.width - size.width))),
        y: Math.round(Math.max(inSight.y, Math.min(y, inSight.y + inSight.height - size.height))),
      };
      const covered = taken.map((other) => intersection(place, other)).map(({ width, height }) => width * height);
      const way = directionOf(middle, middleOf(place));
      const turn = Math.hypot(way.x - outwards.x, way.y - outwards.y);
      return { place, cost: covered.reduce((sum, area) => sum + area, 0) / unit ** 2 + gap + 20 * turn };
    }),
  );
  return spots.reduce((best, spot) => (spot.cost < best.cost ? spot : best)).place;
}

/** Of length 1, or 0 between equal points. */
function directionOf(from: Point, to: Point): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** A line from the edge of a mark to its label. */
function drawLeader(sketch: Sketch, box: Rect, label: Rect, color: string): void {
  const [to, { unit }] = [middleOf(label), sketch];
  const from = {
    x: Math.max(box.x, Math.min(to.x, box.x + box.width)),
    y: Math.max(box.y, Math.min(to.y, box.y + box.height)),
  };
  const way = directionOf(from, to);
  for (let along = 0; along < Math.hypot(to.x - from.x, to.y - from.y); along += unit) {
    const [x, y] = [from.x + along * way.x, from.y + along * way.y].map(Math.round);
    sketch.fill({ x, y, width: unit, height: unit }, color);
  }
}
