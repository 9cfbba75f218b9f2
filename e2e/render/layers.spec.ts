import { qp } from '../../src/render/layers/qp.js';
import { expect } from '../support/fixtures.js';
import { expectNear, IS_ARROW, rgbOf } from './support/image.js';
import { test } from './support/stage-fixture.js';

const GREY = [100, 128, 128];

const QUADTREE = [{ x: 0, y: 0, size: 64 }, ...[0, 32].flatMap((y) => [64, 96].map((x) => ({ x, y, size: 32 })))];

test('draws an arrow for each list, with its head at the source', async ({ stage }) => {
  const blocks = [{ x: 32, y: 0, size: 64, l0: [-160, 0], l1: [0, 96] }];
  const image = await stage.show({ frame: { samples: GREY, blocks }, layers: ['mv'] });
  expectNear(image.extent(IS_ARROW[0]), [24, 29, 64, 35], 2);
  expectNear(image.extent(IS_ARROW[1]), [61, 32, 67, 56], 2);
  // Only the head is wide.
  expect(image.extent((color, _, y) => IS_ARROW[0](color) && y < 31)[2]).toBeLessThan(33);
  expect(image.extent((color, x) => IS_ARROW[1](color) && x < 63)[1]).toBeGreaterThan(47);
});

test('marks a still block with a dot, and an intra block not at all', async ({ stage }) => {
  const blocks = [QUADTREE[0], { x: 64, y: 0, size: 64, l0: [0, 0] }];
  const image = await stage.show({ frame: { samples: GREY, blocks }, layers: ['mv'] });
  expectNear(
    image.extent(([r]) => r !== image.at(0, 0)[0]),
    [94, 30, 98, 34],
  );
});

test('thins out arrows only in a much reduced picture', async ({ stage }) => {
  const blocks = [0, 8, 16, 24].map((x) => ({ x: 32 + x, y: 0, size: 8, l0: [0, 160] }));
  const frame = { samples: GREY, blocks };
  const shafts = (image, y) =>
    Array.from({ length: image.width }, (_, x) => image.at(x, y)).filter(
      ([r, , b], x, row) => r - b > 20 && row[x - 1][0] - row[x - 1][2] <= 20,
    ).length;
  expect(shafts(await stage.show({ frame, layers: ['mv'] }), 20)).toBe(4);
  expect(shafts(await stage.show({ frame, layers: ['mv'], box: [64, 32] }), 10)).toBe(2);
});

test('colours blocks as the legend says, whatever the hue of the picture', async ({ stage }) => {
  const { stops } = qp.legend;
  const beyond = [
    { ...stops[0], value: -12 },
    { ...stops.at(-1), value: 51 },
  ];
  const expected = [...stops, ...beyond];
  const blocks = expected.map(({ value }, index) => ({ x: 16 * index, y: 0, size: 16, qp: value }));
  const image = await stage.show({ frame: { samples: [126, 100, 160], blocks }, layers: ['qp'] });
  const lightness = expected.map(({ color }, index) => {
    const rgb = rgbOf(color);
    expectNear(
      image.at(16 * index, 0),
      rgb.map((value) => 0.7 * value + 0.3 * 128),
      2,
    );
    return 0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2];
  });
  for (let stop = 1; stop < stops.length; stop++) expect(lightness[stop]).toBeGreaterThan(lightness[stop - 1] + 20);
});

test('finds blocks far down a long table', async ({ page, stage }) => {
  await page.evaluate((samples) => {
    const blocks = Array.from({ length: 2048 }, (_, at) => ({ x: 8 * (at % 64), y: 8 * (at >> 6), size: 8, qp: 10 }));
    blocks[1000].qp = blocks[2047].qp = 50;
    show({ frame: { width: 512, height: 256, samples, blocks }, layers: ['qp'] });
  }, GREY);
  expect((await stage.look()).extent(([r]) => r > 150)).toEqual([320, 120, 512, 256]);
});

for (const [deviceScaleFactor, lineWidth] of [
  [1, 1],
  [1.5, 1],
  [2, 2],
]) {
  test.describe(`at pixel ratio ${deviceScaleFactor}`, () => {
    test.use({ deviceScaleFactor });

    test('draws block edges on whole pixels', async ({ stage }) => {
      const image = await stage.show({ frame: { samples: GREY, blocks: QUADTREE }, layers: ['cu'], box: [300, 150] });
      const row = Array.from({ length: image.width }, (_, x) => image.at(x, 20)[0]);
      const edges = [0, 150, 225].map((x) => Math.round(x * deviceScaleFactor));
      const light = row.flatMap((value, x) => (value > row[20] ? x : []));
      expect(light).toEqual(edges.flatMap((x) => [x, x + 1].slice(0, lineWidth)));
      // The picture, the light line and the dark one, with no blur between them.
      expect(new Set(row).size).toBe(3);
    });
  });
}
