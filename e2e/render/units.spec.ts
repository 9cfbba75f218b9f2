// The layers, legends and statistics of a codec with other units than HEVC and H.264.
import { statisticsOf } from '../../src/blocks/statistics.js';
import { qp } from '../../src/render/layers/qp.js';
import { madeUpTables } from '../../test/blocks/made-up-tables.js';
import { expect } from '../support/fixtures.js';
import { distance, expectNear, IS_ARROW } from './support/image.js';
import { keyColor, scaleColor, solid } from './support/legends.js';
import { test } from './support/stage-fixture.js';

const GREY = [98, 98, 98];
/** Pixels for each sample. */
const SCALE = 16;

const blockTables = madeUpTables();
const { layout } = blockTables;
const isDrawn = (color) => distance(color, GREY) > 12;

test('every layer draws blocks of 4x4, oblong transforms, eighth samples and QPs up to 255', async ({ stage }) => {
  const frame = { width: 32, height: 8, samples: [100, 128, 128], blockTables };
  await stage.show({ frame, box: [32 * SCALE, 8 * SCALE] });
  let image;
  const show = async (name) => (image = await stage.view(solid(name)));
  const at = (x, y) => image.at(x * SCALE, y * SCALE);

  await show('qp');
  const legend = qp.legendFor(layout);
  expectNear(at(2, 2), scaleColor('qp', 250, legend));
  for (const [x, y, value] of [
    [6, 2, 50],
    [2, 6, 135],
    [6, 6, 100],
    [10, 2, 200],
    [20, 2, 165],
  ]) {
    expectNear(at(x, y), scaleColor('qp', value, legend));
  }
  await show('bits');
  expectNear(at(6, 2), scaleColor('bits', 1));
  expectNear(at(2, 6), scaleColor('bits', 0.25));
  await show('mode');
  expect([2, 10, 14, 20].map((x) => at(x, 2))).toEqual(
    ['Intra', 'Inter', 'Merge, direct', 'Skip'].map((label) => keyColor('mode', label)),
  );
  await show('ref');
  expectNear(at(10, 2), scaleColor('ref', -4));
  expectNear(at(14, 2), scaleColor('ref', 1));
  await show('slices');
  expect([6, 16, 20].map((x) => at(x, 2))).toEqual(['Slice', 'Tile', 'Next'].map((label) => keyColor('slices', label)));
  await show('tools');
  expect(at(10, 2)).toEqual(keyColor('tools', 'Median'));

  // 52 is a whole number of quarter samples, but not of eighths.
  await show('bandwidth');
  expectNear(at(20, 2), scaleColor('bandwidth', (19 * 8 + 2 * 9 * 4) / (16 * 8 * 1.5)));
  await show('mv');
  const [tail, , tip] = image.extent((color, x) => x > 16 * SCALE && IS_ARROW[0](color));
  expectNear([tail, tip], [24 * SCALE, 30.5 * SCALE], 3);

  // On the edges between two blocks of 4x4, two parts of 4x8, and two transforms of 8x4.
  const edges = () => [at(4, 2), at(12, 6), at(10, 4)].map(isDrawn);
  await show('cu');
  expect(edges()).toEqual([true, false, false]);
  await show('pu');
  expect(edges()).toEqual([true, true, false]);
  await show('tu');
  expect(edges()).toEqual([true, false, true]);
  expect([at(14, 2), at(14, 6), at(22, 2), at(22, 6), at(26, 6)].map(isDrawn)).toEqual([
    true,
    false,
    true,
    true,
    false,
  ]);

  await show('intra');
  const inkIn = (column, row) => {
    const isInBlock = (x, y) => Math.floor(x / 4 / SCALE) === column && Math.floor(y / 4 / SCALE) === row;
    const [left, top, right, bottom] = image.extent((color, x, y) => isInBlock(x, y) && IS_ARROW[0](color));
    return (right - left) / (bottom - top);
  };
  expect(inkIn(0, 0)).toBeGreaterThan(4);
  expect(inkIn(1, 0)).toBeLessThan(1 / 4);
  // Only the square reaches into the corner, 10 pixels from the middle either way.
  const hasCorner = (x) => IS_ARROW[0](image.at(x * SCALE + 9, 6 * SCALE + 9));
  expect([inkIn(0, 1), inkIn(1, 1), hasCorner(2), hasCorner(6)]).toEqual([1, 1, true, false]);
});

test('the legends and the statistics speak in the units of the layout', async ({ page }) => {
  await page.evaluate(async (statistics) => {
    await Promise.all([import('/components/mv-legend.ts'), import('/components/inspector/mv-statistics.ts')]);
    document.body.append(
      Object.assign(document.createElement('mv-legend'), { layers: 'qp intra', layout: statistics.layout }),
      Object.assign(document.createElement('mv-statistics'), { statistics }),
    );
  }, statisticsOf(blockTables));
  await expect(page.locator('mv-legend text')).toHaveText(['50', '100', '150', '200', '250']);
  await expect(page.getByRole('group', { name: 'Intra direction' })).toHaveText(/Angular\s+Smooth\s+Flat/);
  await expect(page.getByRole('table', { name: 'Coded transforms' }).getByRole('rowheader')).toHaveText([
    '8×4',
    '4×8',
    '4×4',
  ]);
  await expect(page.getByRole('table', { name: 'Modes' })).toContainText('Nearest');
  await expect(page.getByRole('img', { name: 'flat: 6%, smooth: 6%, sideways: 6%, downwards: 6%' })).toBeVisible();
  await expect(page.getByRole('img', { name: 'QP 255' }).locator('text').filter({ hasText: /\d/ })).toHaveCount(5);
});
