// What the layers mean, on blocks that are made to order.
import { PartTool } from '../../src/blocks/layout.js';
import { trafficOf } from '../../src/blocks/traffic.js';
import { avcUnits } from '../../src/codecs/avc/explanations/units.js';
import { expect } from '../support/fixtures.js';
import { expectNear, IS_ARROW } from './support/image.js';
import { LAYOUT } from './support/layout.js';
import { keyColor, scaleColor, solid } from './support/legends.js';
import { test } from './support/stage-fixture.js';

const GREY = [100, 128, 128];
const GREY_RGB = [98, 98, 98];

/** Blocks of 16x16 side by side. */
const inRow = (blocks) => blocks.map((block, index) => ({ x: 16 * index, y: 0, size: 16, ...block }));

test('fills show the mode, distance, bits and slice in the colours of their legends', async ({ stage }) => {
  const halves = [0, 8].map((y) => ({ x: 16, y, height: 8, l0: [0, 0], merge: y - 1, refPocs: [-4] }));
  const blocks = inRow([
    { mode: 'Intra', bits: 512 },
    { parts: halves, bits: 50 },
    { mode: 'Skip', merge: 0, l0: [0, 0], l1: [0, 0], refPocs: [-2, 3], slice: 1 },
    { l1: [0, 0], refPocs: [0, 16], slice: 2 },
  ]);
  let image = await stage.show({ frame: { samples: GREY, blocks }, view: solid('mode') });
  const modes = [image.at(8, 8), image.at(24, 4), image.at(24, 12), image.at(40, 8), image.at(56, 8)];
  expect(modes).toEqual(['Intra', 'Inter', 'Merge, direct', 'Skip', 'Inter'].map((label) => keyColor('mode', label)));

  image = await stage.view(solid('ref'));
  expectNear(image.at(8, 8), GREY_RGB);
  for (const [x, y, distance] of [
    [30, 14, -4],
    [34, 2, -2],
    [46, 14, 3],
    [50, 2, 16],
  ]) {
    expectNear(image.at(x, y), scaleColor('ref', distance));
  }

  image = await stage.view(solid('bits'));
  [512, 50, 0].forEach((bits, index) => expectNear(image.at(16 * index, 8), scaleColor('bits', bits / 256)));

  image = await stage.view(solid('slices'));
  expect([8, 24, 40].map((x) => image.at(x, 8))).toEqual(
    ['Slice', 'Slice', 'Next'].map((label) => keyColor('slices', label)),
  );
  expect(image.at(56, 8)).not.toEqual(image.at(40, 8));

  image = await stage.view({ layers: ['mode'], opacity: { mode: 0.25 } });
  expectNear(
    image.at(8, 8),
    keyColor('mode', 'Intra').map((value) => 0.25 * value + 0.75 * 98),
  );
});

test('memory traffic agrees with the explanation in every chroma format', async ({ stage }) => {
  const motions = [{ l0: [8, -16] }, { l0: [4, 0] }, { l1: [-1, -4] }, { l0: [-3, 5], l1: [1, 1] }];
  const parts = motions.map((motion, index) => ({ x: 16 * index, y: 0, width: 16, height: 8, ...motion }));
  const blocks = inRow([...parts.map((part) => ({ parts: [part] })), { mode: 'Intra' }]);
  for (const chromaShift of [{ x: 1, y: 1 }, { x: 1, y: 0 }, { x: 0, y: 0 }, null]) {
    const image = await stage.show({
      frame: { samples: GREY, blocks, layout: { chromaShift } },
      view: solid('bandwidth'),
    });
    const samples = 128 * (chromaShift ? 1 + 2 / 2 ** (chromaShift.x + chromaShift.y) : 1);
    for (const { l0, l1, ...area } of parts) {
      const { luma, chroma } = trafficOf(
        { ...area, l0: l0 && { mv: l0 }, l1: l1 && { mv: l1 } },
        { ...LAYOUT, chromaShift },
      );
      expectNear(image.at(area.x, 4), scaleColor('bandwidth', (luma + chroma) / samples));
    }
    expectNear(image.at(72, 4), GREY_RGB);
  }
});

test('the experimental tools show in their own layer, and in the memory traffic', async ({ stage }) => {
  const cases = [
    ['Chroma-uni', PartTool.ChromaUni | PartTool.Median, ['chroma-uni'], { mv: [1, 1] }],
    ['Chroma-uni', PartTool.ChromaUni | PartTool.ChromaList1, ['chroma-uni', 'chroma-list-1'], { mv: [8, 1] }],
    ['Rounded', PartTool.Rounded, ['rounded'], { mv: [1, 1] }],
    ['Direct', PartTool.Direct | PartTool.Carried, ['carried']],
    ['Candidates', PartTool.Candidates, []],
    ['Median', PartTool.Median, []],
    ['Template', PartTool.Template, ['template']],
  ];
  const marked = cases.map(([, bits, , l1]) => ({ intraMode: ~bits, l0: [-3, 5], l1: l1?.mv }));
  const blocks = [
    ...inRow(marked),
    ...inRow([
      { y: 16, l0: [0, 0] },
      { y: 16, mode: 'Intra', intraMode: 2 },
    ]),
  ];
  const toolImage = await stage.show({ frame: { samples: GREY, blocks }, view: solid('tools') });
  const trafficImage = await stage.view(solid('bandwidth'));
  for (const [index, [label, , tools, l1]] of cases.entries()) {
    const { luma, chroma } = trafficOf({ width: 16, height: 16, l0: { mv: [-3, 5] }, l1, tools }, LAYOUT);
    expect(toolImage.at(16 * index, 4)).toEqual(keyColor('tools', label));
    expectNear(trafficImage.at(16 * index, 4), scaleColor('bandwidth', (luma + chroma) / 384));
  }
  for (const x of [8, 24]) expectNear(toolImage.at(x, 20), GREY_RGB);
});

test('draws tile edges and wavefront rows', async ({ stage }) => {
  const layout = { unitSize: 16, tileColumns: [48, 96], tileRows: [32], wavefronts: true };
  const image = await stage.show({ frame: { samples: GREY, blocks: [], layout }, layers: ['slices'] });
  const where = (label, length, colorAt) =>
    [...Array(length).keys()].filter((at) => `${colorAt(at)}` === `${keyColor('slices', label)}`);
  expect(where('Tile', 128, (x) => image.at(x, 8))).toEqual([47, 48, 49, 95, 96, 97]);
  expect(where('Tile', 64, (y) => image.at(8, y))).toEqual([31, 32, 33]);
  expect(where('Wavefront', 64, (y) => image.at(8, y))).toEqual([16, 48]);
});

test('parts and transforms leave the edges of blocks to that layer', async ({ stage }) => {
  const parts = [
    { x: 64, y: 0, width: 16 },
    { x: 80, y: 0, width: 48 },
  ];
  const transforms = [0, 32].flatMap((y) => [64, 96].map((x) => ({ x, y, size: 32, coded: x + y === 128 })));
  const blocks = [
    { x: 0, y: 0, size: 64 },
    { x: 64, y: 0, size: 64, parts, transforms },
  ];
  await stage.show({ frame: { samples: GREY, blocks } });
  const greenLines = async (layers) => {
    const image = await stage.view({ layers });
    return [...Array(128).keys()].filter((x) => image.at(x, 10)[1] > image.at(x, 10)[0] + 25);
  };
  expect(await greenLines(['pu'])).toEqual([0, 64, 80]);
  expect(await greenLines(['pu', 'cu'])).toEqual([80]);
  expect(await greenLines(['tu', 'cu'])).toEqual([96]);
  const image = await stage.look();
  expectNear(image.at(80, 48), GREY_RGB);
  expect(image.at(112, 48)[1]).toBeGreaterThan(130);
});

test('intra arrows point to the samples that a mode copies', async ({ stage }) => {
  // From the standard's table of angles: where each mode reads, as seen from the block.
  const directions = {
    2: [-32, 32],
    6: [-32, 13],
    10: [-32, 0],
    15: [-32, -17],
    18: [-32, -32],
    21: [-17, -32],
    26: [0, -32],
    34: [32, -32],
  };
  const modes = [...Object.keys(directions).map(Number), 0, 1, -1];
  const blocks = modes.map((intraMode, index) => ({ x: 64 * index, y: 0, size: 64, mode: 'Intra', intraMode }));
  const image = await stage.show({ frame: { width: 704, samples: GREY, blocks }, layers: ['intra'] });
  const isInked = (index, x, y) => IS_ARROW[0](image.at(64 * index + 32 + x, 32 + y));
  Object.values(directions).forEach((direction, index) => {
    const [x, y] = direction.map((value) => value / Math.hypot(...direction));
    const breadthAt = (along) =>
      [-2, -1, 0, 1, 2].filter((by) => isInked(index, along * x - by * y, along * y + by * x)).length;
    expect(breadthAt(-18), `the tail of mode ${modes[index]}`).toBeGreaterThan(0);
    expect(breadthAt(18), `the head of mode ${modes[index]}`).toBeGreaterThan(breadthAt(-18));
  });
  // A square has corners, a ring has none, and a PCM part has no mark.
  expect([8, 9, 10].map((index) => [isInked(index, 9.5, 0), isInked(index, 9.5, 9.5)])).toEqual([
    [true, true],
    [true, false],
    [false, false],
  ]);
});

test('filters vectors by list, and scales them by distance', async ({ stage }) => {
  const blocks = [{ x: 32, y: 0, size: 64, l0: [-240, 0], l1: [160, 0], refPocs: [-3, 2] }];
  const ends = (image) => [image.extent(IS_ARROW[0])[0], image.extent(IS_ARROW[1])[2]];
  await stage.show({ frame: { samples: GREY, blocks }, layers: ['mv'] });
  expectNear(ends(await stage.view({ vectorsPerPicture: true })), [44, 84], 2);
  expect(ends(await stage.view({ vectorLists: 'l0' })).map(Number.isFinite)).toEqual([true, false]);
  expect(ends(await stage.view({ vectorLists: 'l1' })).map(Number.isFinite)).toEqual([false, true]);
});

/** The two field macroblocks of a pair. */
const fieldPair = (top, bottom) => ({
  samples: GREY,
  layout: { ...avcUnits(8), unitSize: 16, interlaced: true },
  blocks: [
    { x: 32, y: 0, size: 16, parity: 'Top', ...top },
    { x: 32, y: 1, size: 16, parity: 'Bottom', ...bottom },
  ],
});

test('field macroblocks fill their own lines, or all lines if their field is shown alone', async ({ stage }) => {
  const [intra, direct] = [keyColor('mode', 'Intra'), keyColor('mode', 'Merge, direct')];
  const frame = fieldPair({ mode: 'Intra' }, { l0: [0, 0], direct: 0b1111 });
  let image = await stage.show({ frame, view: solid('mode') });
  expect([0, 1, 30, 31].map((y) => image.at(40, y))).toEqual([intra, direct, intra, direct]);
  expectNear(image.at(40, 32), GREY_RGB);
  image = await stage.view({ fields: 'bottom' });
  expect([0, 1, 31].map((y) => image.at(40, y))).toEqual([direct, direct, direct]);
});

test('the vector of a field macroblock spans twice as many lines of the frame', async ({ stage }) => {
  const image = await stage.show({ frame: fieldPair({ l0: [0, 80] }, { mode: 'Intra' }), layers: ['mv'] });
  const isDrawn = (y) => image.at(40, y)[0] - image.at(40, y)[2] > 40;
  expect([10, 18, 50, 60].map(isDrawn)).toEqual([false, true, true, false]);
});

test('an interlaced picture shows without combing, unless deinterlacing is off', async ({ page, stage }) => {
  await page.evaluate(() => show({ frame: { firstField: 'bottom', samples: (_, y) => [y % 2 ? 235 : 16, 128, 128] } }));
  const lumas = (image) => [0, 1, 20, 21, 63].map((y) => image.at(9, y)[1]);
  expect(lumas(await stage.look())).toEqual([255, 255, 255, 255, 255]);
  expect(lumas(await stage.view({ deinterlace: false }))).toEqual([0, 255, 0, 255, 255]);
});
