import type { Rect } from '../../codec/picture-format.js';
import { intersection, middleOf, overlap, toPixelRect } from '../geometry.js';
import type { Point, Size } from '../geometry.js';
import { MARK_COLORS } from '../marks.js';
import type { Scene } from '../scene.js';
import { grown } from './sketch.js';
import type { Sketch } from './sketch.js';

const STACK = Object.keys(MARK_COLORS);

/** In CSS pixels. Smaller marks are enlarged. */
const MIN_SIDE = 6;

/** Outlines the view's marks, and writes each label where it hides least. */
export function drawMarks(sketch: Sketch, { view, placement, inSight }: Scene): void {
  const marks = view.marks
    .toSorted((a, b) => STACK.indexOf(a.kind) - STACK.indexOf(b.kind))
    .map((mark) => {
      const box = toPixelRect(placement, mark);
      return { ...mark, box: grown(box, Math.max(0, MIN_SIDE * sketch.unit - Math.max(box.width, box.height)) >> 1) };
    })
    .filter(({ box }) => overlap(box, inSight));

  for (const { kind, box } of marks) {
    if (kind === 'candidate' || kind === 'chosen') sketch.fill(box, MARK_COLORS[kind], 0.4);
    sketch.outline(box, MARK_COLORS[kind], kind === 'pinned' || kind === 'reference' || kind === 'chosen' ? 2 : 1);
  }

  // Labels keep still while the pointer moves.
  const taken = marks.filter(({ kind }) => kind !== 'hovered' && kind !== 'reference').map(({ box }) => box);
  for (const { kind, box, label } of marks.toReversed()) {
    if (!label) continue;
    const text = String(label);
    const place = placeLabel(sketch.measure(text), intersection(box, inSight), taken, inSight, 2 * sketch.unit);
    taken.push(grown(place, sketch.unit));
    sketch.label(text, place, MARK_COLORS[kind], 0.9);
  }
}

/** The spot around `box` that covers least of what is `taken`, and of those the nearest. */
function placeLabel(size: Size, box: Rect, taken: Rect[], inSight: Rect, gap: number): Rect {
  const middle = middleOf(box);
  const [left, right] = [box.x - size.width - gap, box.x + box.width + gap];
  const spots: Point[] = [];
  for (const lines of [0, 1, 2, 3]) {
    const above = box.y - (lines + 1) * (size.height + gap);
    const below = box.y + box.height + gap + lines * (size.height + gap);
    for (const y of [above, below]) {
      for (const x of [middle.x - size.width / 2, box.x, box.x + box.width - size.width, left, right])
        spots.push({ x, y });
    }
  }
  for (const x of [left, right]) spots.push({ x, y: middle.y - size.height / 2 });

  const places = spots.map(({ x, y }) => ({
    ...size,
    x: Math.round(Math.max(inSight.x, Math.min(x, inSight.x + inSight.width - size.width))),
    y: Math.round(Math.max(inSight.y, Math.min(y, inSight.y + inSight.height - size.height))),
  }));
  const cost = (place: Rect): number => {
    const covered = taken.map((other) => intersection(place, other)).map(({ width, height }) => width * height);
    const { x, y } = middleOf(place);
    return 10 * covered.reduce((sum, area) => sum + area, 0) + Math.hypot(x - middle.x, y - middle.y);
  };
  return places.reduce((best, place) => (cost(place) < cost(best) ? place : best));
}
