import { expect } from '../support/fixtures.js';
import { BLUE, distance, expectNear, GREEN, IS_ARROW, RED, WHITE } from './support/image.js';
import { BACKDROP, test } from './support/stage-fixture.js';

const GREY = [100, 128, 128];
const isPicture = (color) => distance(color, BACKDROP) > 0;

// The arrow runs from (32, 16) to (72, 16) in a picture of 128x64.
const ARROW_BLOCK = { x: 16, y: 0, size: 32, l0: [160, 0] };

test('turns and mirrors picture, overlays and snapshot alike', async ({ stage }) => {
  for (const [rotation, mirrored, quadrants, arrow] of [
    [0, false, [RED, GREEN, BLUE, WHITE], [32, 16, 72, 16]],
    [90, false, [BLUE, RED, WHITE, GREEN], [48, 32, 48, 72]],
    [180, false, [WHITE, BLUE, GREEN, RED], [56, 48, 96, 48]],
    [270, false, [GREEN, WHITE, RED, BLUE], [16, 56, 16, 96]],
    [0, true, [GREEN, RED, WHITE, BLUE], [56, 16, 96, 16]],
    [90, true, [RED, BLUE, GREEN, WHITE], [16, 32, 16, 72]],
  ]) {
    const orientation = { rotation, mirrored };
    const image = await stage.show({ orientation });
    expect(image.size).toEqual(rotation % 180 ? [64, 128] : [128, 64]);
    expect(image.quadrants(), JSON.stringify(orientation)).toEqual(quadrants);

    const overlaid = await stage.show({ orientation, frame: { samples: GREY, blocks: [ARROW_BLOCK] }, layers: ['mv'] });
    expectNear(overlaid.extent(IS_ARROW[0]), arrow, 3);
    expect((await stage.snapshot()).psnr(overlaid)).toBeGreaterThan(60);
  }
});

test('stretches non-square pixels and fields', async ({ stage }) => {
  expect((await stage.show({ frame: { pixelAspectRatio: 2 } })).size).toEqual([256, 64]);
  expect((await stage.show({ frame: { pixelAspectRatio: 2 }, orientation: { pixelAspectRatio: 0.5 } })).size).toEqual([
    128, 128,
  ]);
  const field = await stage.show({ frame: { field: 'top' } });
  expect(field.size).toEqual([128, 128]);
  expect(field.quadrants()).toEqual([RED, GREEN, BLUE, WHITE]);
});

test('shows both fields of a still frame alike', async ({ page, stage }) => {
  const fields = [];
  for (const parity of [0, 1]) {
    await page.evaluate((row) => {
      show({
        frame: { height: 8, field: row ? 'bottom' : 'top', samples: (_, y) => [20 + 12 * (2 * y + row), 128, 128] },
      });
    }, parity);
    fields.push(await stage.look());
  }
  expectNear(fields[0].at(5, 8), fields[1].at(5, 8));
});

test('shifts overlays by the crop and cuts them at its edge', async ({ page, stage }) => {
  const blocks = [
    { x: 0, y: 0, size: 32, qp: 50 },
    { x: 128, y: 64, size: 32, qp: 10 },
  ];
  const image = await stage.show({
    frame: { samples: GREY, crop: { x: 8, y: 4 }, blocks },
    layers: ['qp'],
    box: [168, 64],
  });
  expect(image.extent(isPicture)).toEqual([20, 0, 148, 64]);
  expect(image.extent(([r, g]) => r > 150 && g > 150)).toEqual([20, 0, 44, 28]);
  expect(image.extent(([, g, b]) => g < 60 && b < 150)).toEqual([140, 60, 148, 64]);
  expect(await page.evaluate(() => [renderer.lumaAt(30, 10), renderer.lumaAt(10, 10)])).toEqual([
    { x: 18, y: 14 },
    null,
  ]);
});

test('follows object-fit and object-position as they change', async ({ page, stage }) => {
  await stage.show({
    frame: { samples: GREY, blocks: [{ x: 48, y: 16, size: 32, qp: 50 }] },
    layers: ['qp'],
    box: [256, 256],
  });
  for (const [objectFit, objectPosition, picture, block] of [
    ['fill', '', [0, 0, 256, 256], [96, 64, 160, 192]],
    ['cover', '', [0, 0, 256, 256], [64, 64, 192, 192]],
    ['cover', 'left', [0, 0, 256, 256], [192, 64, 256, 192]],
    ['contain', '', [0, 64, 256, 192], [96, 96, 160, 160]],
    ['contain', 'top', [0, 0, 256, 128], [96, 32, 160, 96]],
    ['none', 'right 8px bottom 2px', [120, 190, 248, 254], [168, 206, 200, 238]],
    ['scale-down', '10px 25%', [10, 48, 138, 112], [58, 64, 90, 96]],
  ]) {
    await page.evaluate((style) => void Object.assign(host.style, style), { objectFit, objectPosition });
    const image = await stage.look();
    expect(image.extent(isPicture), objectFit).toEqual(picture);
    expect(
      image.extent(([r, g]) => r > 150 && g > 150),
      objectFit,
    ).toEqual(block);
  }
});

test('draws a VideoFrame cropped, stretched and turned, and closes it', async ({ page, stage }) => {
  await page.evaluate(() => {
    const canvas = new OffscreenCanvas(80, 64).getContext('2d');
    for (const [index, color] of ['#f00', '#0f0', '#00f', '#fff'].entries()) {
      canvas.fillStyle = color;
      canvas.fillRect(16 + 32 * (index % 2), 32 * (index >> 1), 32, 32);
    }
    const visibleRect = { x: 16, y: 0, width: 64, height: 64 };
    window.frame = new VideoFrame(canvas.canvas, { timestamp: 0, visibleRect, displayWidth: 128, displayHeight: 64 });
    show({ frame, orientation: { rotation: 90 } });
  });
  const image = await stage.look();
  expect(image.size).toEqual([64, 128]);
  expect([image.at(0, 0), image.at(63, 0), image.at(0, 127), image.at(63, 127)]).toEqual([BLUE, RED, WHITE, GREEN]);
  expect(await page.evaluate(() => (renderer.clear(), frame.format))).toBeNull();
});
