import { MARK_COLORS } from '../../src/render/marks.js';
import { expect } from '../support/fixtures.js';
import { BLUE, expectNear, GREEN, RED, rgbOf, WHITE } from './support/image.js';
import { test } from './support/stage-fixture.js';

const grey = (value) => [value, value, value];

test('zooms to samples that show as squares, and finds them under the pointer', async ({ page, stage }) => {
  const image = await stage.show({ view: { zoom: 16, centre: { x: 63, y: 31 } } });
  expect([image.at(79, 47), image.at(80, 47), image.at(79, 48), image.at(80, 48)]).toEqual([RED, GREEN, BLUE, WHITE]);
  expect(await page.evaluate(() => renderer.lumaAt(88, 56))).toEqual({ x: 64.5, y: 32.5 });
  expect(await page.evaluate(() => renderer.pannedBy(-16, 32))).toEqual({ zoom: 16, centre: { x: 64, y: 29 } });
  expect(await page.evaluate(() => renderer.zoomedBy(2, { x: 0, y: 0 }))).toEqual({
    zoom: 32,
    centre: { x: 61, y: 30 },
  });
  expect((await stage.snapshot()).quadrants()).toEqual([RED, GREEN, BLUE, WHITE]);
  expect((await stage.snapshot({ asShown: true })).psnr(image)).toBe(Infinity);
});

test('shows a plane or a stage by its numbers, at any depth', async ({ page, stage }) => {
  const stages = [
    [400, 500, 700],
    [410, 480, 700],
  ];
  const frame = { samples: [200, 600, 800], chromaFormat: '4:2:0', bitDepth: 10, color: { transfer: 'pq' }, stages };
  await stage.show({ frame });
  for (const [view, shown, samples] of [
    [{ plane: 'y' }, 200, [200, 600, 800]],
    [{ plane: 'v' }, 800, [200, 600, 800]],
    [{ stage: 'prediction', plane: 'u' }, 500, stages[0]],
    [{ stage: 'unfiltered', plane: 'y' }, 410, stages[1]],
    [{ stage: 'residual', plane: 'u' }, 512 - 4 * 20, [10, -20, 0]],
  ]) {
    expectNear((await stage.view(view)).at(127, 63), grey((shown * 255) / 1023));
    expect(await page.evaluate(() => renderer.samplesAt(127.5, 63.5))).toEqual(samples);
  }
});

test('draws marks and text, on screen and not in the plain snapshot', async ({ stage }) => {
  const marks = [
    { kind: 'pinned', x: 32, y: 32, width: 16, height: 8 },
    { kind: 'reference', x: 80, y: 32, width: 16, height: 16, label: 'POC 4' },
  ];
  const image = await stage.show({ frame: { samples: [16, 128, 128] }, view: { marks } });
  expect(image.extent((color) => `${color}` === `${rgbOf(MARK_COLORS.pinned)}`)).toEqual([32, 32, 48, 40]);
  expectNear(
    image.extent(([r], _, y) => r > 100 && y < 30),
    [71, 19, 105, 27],
    3,
  );
  expect((await stage.snapshot()).extent(([r]) => r > 0)[0]).toBe(Infinity);
});
