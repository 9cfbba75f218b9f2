import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { contains, place, toLuma, toPixel, UPRIGHT } from '../../src/render/geometry.js';
import { Lens } from '../../src/render/zoom.js';

const BOX = { width: 800, height: 600, pixelRatio: 2, objectFit: 'contain', objectPosition: '50% 50%' };
const SHAPE = { visibleRect: { x: 8, y: 4, width: 400, height: 240 }, pixelAspectRatio: 1.5, isField: false };
const FITTED = { zoom: 1, centre: null };

const lensOf = (orientation = UPRIGHT) => new Lens(place(SHAPE, { ...UPRIGHT, ...orientation, ...BOX }), BOX);

const lenses = fc.record({ rotation: fc.constantFrom(0, 90, 180, 270), mirrored: fc.boolean() }).map(lensOf);
const pointsIn = (x, y) => fc.record({ x: fc.integer(x), y: fc.integer(y) });
const positions = pointsIn({ min: 9, max: 407 }, { min: 5, max: 243 });
const zooms = fc.record({ zoom: fc.integer({ min: 4, max: 30 }), centre: positions });
const check = (...property) => fc.assert(fc.property(...property), { seed: 5 });

test('zooming in keeps the sample under the pointer', () => {
  check(lenses, zooms, pointsIn({ min: 0, max: 800 }, { min: 0, max: 600 }), (lens, from, anchor) => {
    const after = toPixel(lens.place(lens.zoomedBy(from, 1.7, anchor)), toLuma(lens.place(from), anchor));
    expect(Math.hypot(after.x - anchor.x, after.y - anchor.y)).toBeLessThan(1.5);
  });
});

test('panning stops at the edges, and comes back at once', () => {
  check(lenses, zooms, fc.constantFrom(-1, 1), (lens, from, sign) => {
    const atEdge = lens.pannedBy(from, { x: sign * 1e6, y: sign * 1e6 });
    const { x, y, width, height } = lens.place(atEdge).bounds;
    expect(sign > 0 ? [x + 0, y + 0] : [x + width - 800, y + height - 600]).toEqual([0, 0]);
    expect(lens.place(lens.pannedBy(atEdge, { x: -sign * 10, y: 0 })).bounds.x).toBe(x - sign * 10);
  });
});

test('revealing brings any position into the box', () => {
  check(lenses, zooms, positions, (lens, from, luma) => {
    expect(contains({ x: 0, y: 0, ...BOX }, toPixel(lens.place(lens.revealing(from, luma)), luma))).toBe(true);
  });
});

test('zooms no further than single samples, and back to exactly the fit', () => {
  const lens = lensOf();
  const { down } = lens.place(lens.zoomedBy(FITTED, 1e9));
  expect(down.y / BOX.pixelRatio).toBeCloseTo(96, 1);
  expect([1.1, 1.1, 1 / 1.1, 1 / 1.1].reduce((from, by) => lens.zoomedBy(from, by), FITTED)).toEqual(FITTED);
});
