import { expect } from '../support/fixtures.js';
import { expectNear } from './support/image.js';
import { test } from './support/stage-fixture.js';

const WEIGHTS = { bt709: [0.2126, 0.0722], smpte170m: [0.299, 0.114], 'bt2020-ncl': [0.2627, 0.0593] };

/** H.273's equations from R'G'B' to samples: the opposite way to the renderer's. */
function encode([r, g, b], { matrix, fullRange = false, bitDepth = 10, chromaBitDepth = bitDepth }) {
  const [kr, kb] = WEIGHTS[matrix];
  const y = kr * r + (1 - kr - kb) * g + kb * b;
  const luma = fullRange ? y * (2 ** bitDepth - 1) : (219 * y + 16) * 2 ** (bitDepth - 8);
  const span = fullRange ? 2 ** chromaBitDepth - 1 : 224 * 2 ** (chromaBitDepth - 8);
  const chroma = [(b - y) / (2 - 2 * kb), (r - y) / (2 - 2 * kr)].map((c) => c * span + 2 ** (chromaBitDepth - 1));
  return [luma, ...chroma].map(Math.round);
}

test('converts deep and unequal samples, at any scale and stride', async ({ stage }) => {
  const rgb = [200, 60, 130];
  for (const { matrix, fullRange, box, ...format } of [
    { matrix: 'bt709', bitDepth: 16, chromaFormat: '4:4:4' },
    { matrix: 'bt709', bitDepth: 16, chromaFormat: '4:2:0', fullRange: true, box: [20, 10] },
    { matrix: 'smpte170m', bitDepth: 8, chromaBitDepth: 12, chromaFormat: '4:2:2', padding: 3 },
    { matrix: 'bt2020-ncl', bitDepth: 12, chromaBitDepth: 8, chromaFormat: '4:2:0', box: [122, 62] },
    { matrix: 'bt709', bitDepth: 8, chromaFormat: '4:2:0', padding: 5 },
  ]) {
    const samples = encode(
      rgb.map((value) => value / 255),
      { matrix, fullRange, ...format },
    );
    const image = await stage.show({
      frame: { width: 61, height: 31, samples, color: { matrix, fullRange }, ...format },
      box,
    });
    expectNear(image.at(0, 0), rgb, 2);
    expectNear(image.at(image.width - 1, image.height - 1), rgb, 2);
  }
});

test('draws what a canvas makes of toVideoFrame(), also where the stream states no colours', async ({
  page,
  stage,
}) => {
  const [BT601, BT709] = [
    [188, 98, 65],
    [196, 105, 62],
  ];
  // The colours are those of a <video> in Chromium.
  for (const [shown, color, shape] of [
    [BT601, {}, { width: 1280, height: 718 }],
    [BT709, {}, { height: 720 }],
    [BT709, {}, { height: 540, field: 'top' }],
    [[179, 99, 71], { fullRange: true }, { height: 720 }],
    [BT601, { matrix: 'smpte170m', primaries: 'smpte170m' }, { height: 720 }],
    [[231, 78, 48], { matrix: 'bt2020-ncl', primaries: 'bt2020' }],
    [[210, 99, 49], { matrix: 'bt709', primaries: 'smpte432' }],
    [[191, 98, 65], { matrix: 'bt470bg', primaries: 'bt470bg' }],
    [[227, 172, 135], { matrix: 'bt709', transfer: 'linear' }],
  ]) {
    const frame = { samples: [120, 100, 170], chromaFormat: '4:2:0', color: { matrix: null, ...color }, ...shape };
    expectNear((await stage.show({ frame, box: [40, 40], css: 'object-fit: fill' })).at(20, 20), shown, 2);
    const onCanvas = await page.evaluate(async (description) => {
      const { createVideoFrame } = await import('/src/picture/video-frame.ts');
      const { info, planes } = makeFrame(description);
      const videoFrame = createVideoFrame({ ...info, timestamp: 0, rotation: 0, flip: false }, planes);
      const context = new OffscreenCanvas(8, 8).getContext('2d');
      context.drawImage(videoFrame, 0, 0);
      videoFrame.close();
      return [...context.getImageData(4, 4, 1, 1).data];
    }, frame);
    expectNear(onCanvas, shown, 6);
  }
});

test('averages fine detail when scaling down', async ({ page, stage }) => {
  for (const side of [200, 85, 48]) {
    await page.evaluate((length) => {
      const frame = { width: 600, height: 600, samples: (x, y) => [(x + y) % 2 ? 235 : 16, 128, 128] };
      show({ frame, box: [length, length] });
    }, side);
    const image = await stage.look();
    expect(image.extent(([grey]) => Math.abs(grey - 128) > 16)[0], `at ${side} px`).toBe(Infinity);
  }
});

test('puts chroma where the stream sites it', async ({ page, stage }) => {
  for (const [chromaLocation, site] of [
    [0, [0.5, 1]],
    [1, [1, 1]],
    [2, [0.5, 0.5]],
    [5, [1, 1.5]],
  ]) {
    await page.evaluate((location) => {
      const frame = { width: 8, height: 8, chromaFormat: '4:2:0', chromaLocation: location };
      show({ frame: { ...frame, samples: (x, y) => [100, x === 2 && y === 2 ? 200 : 128, 128] }, box: [128, 128] });
    }, chromaLocation);
    const [left, top, right, bottom] = (await stage.look()).extent(([r, , b]) => b - r > 100);
    expectNear([(left + right) / 2, (top + bottom) / 2], [16 * (4 + site[0]), 16 * (4 + site[1])]);
  }
});

/** BT.2087. */
const TO_BT2020 = [
  [0.6274, 0.3293, 0.0433],
  [0.0691, 0.9195, 0.0114],
  [0.0164, 0.088, 0.8956],
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** From display light in cd/m² to signals, by BT.2100. */
const SIGNALS = {
  pq: (light) =>
    light.map((nits) => {
      const y = (nits / 1e4) ** (2610 / 16384);
      return ((3424 / 4096 + (2413 / 128) * y) / (1 + (2392 / 128) * y)) ** (2523 / 32);
    }),
  hlg: (light) =>
    light.map((nits) => {
      const scene = (nits / 1e3) * (dot(light, [0.2627, 0.678, 0.0593]) / 1e3) ** (-0.2 / 1.2);
      return scene <= 1 / 12 ? Math.sqrt(3 * scene) : 0.17883277 * Math.log(12 * scene - 0.28466892) + 0.55991073;
    }),
};

for (const [transfer, toSignal] of Object.entries(SIGNALS)) {
  test(`tone-maps ${transfer}`, async ({ stage }) => {
    const shown = async (light) => {
      const color = { matrix: 'bt2020-ncl', primaries: 'bt2020', transfer };
      const samples = encode(toSignal(light), { ...color, bitDepth: 12 });
      return (await stage.show({ frame: { samples, color, bitDepth: 12, chromaFormat: '4:2:0' } })).at(9, 9);
    };

    // SDR colours carried in HDR, with white at 203 cd/m², come back as they were.
    for (const sdr of [
      [180, 60, 50],
      [50, 150, 90],
      [20, 20, 20],
    ]) {
      const light = sdr.map((value) => 203 * (value / 255) ** 2.4);
      expectNear(await shown(TO_BT2020.map((row) => dot(row, light))), sdr, 2);
    }

    // Highlights are bright, and still differ.
    const [white] = await shown([203, 203, 203]);
    const [bright] = await shown([400, 400, 400]);
    const [peak] = await shown([1000, 1000, 1000]);
    expect(white).toBeGreaterThan(215);
    expect(bright).toBeGreaterThan(white + 4);
    expect(peak).toBeGreaterThan(bright + 4);
  });
}
