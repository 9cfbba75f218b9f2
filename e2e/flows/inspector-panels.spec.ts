import axe from 'axe-core';
import { expect, test as base } from '../support/fixtures.js';

const test = base.extend({
  open: async ({ page, appUrl }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /NaN|Infinity/.test(message.text()) && faults.push(message.text()));
    await use(async (fixture = 'open-gop.mp4') => {
      await page.goto(`${appUrl}/e2e/analysis/panels.html?src=/test/fixtures/${fixture}`);
      await page.waitForFunction(() => document.querySelector('mv-timeline').timeline?.status.stage === 'done');
    });
    expect(faults).toEqual([]);
  },
});

const expectFrame = (page, index) => expect(page.locator('mv-timeline')).toHaveJSProperty('frameIndex', index);

/** Clicks where a slot lies among `count` that fill a chart. */
async function clickSlot(page, chart, slot, count) {
  const bars = await page.locator('.overview .track').boundingBox();
  const { y } = await page.locator(chart).boundingBox();
  await page.mouse.click(bars.x + ((slot + 0.5) * bars.width) / count, y + 10);
}

test('the timeline seeks by click and key, in either order, and points at the references', async ({ page, open }) => {
  await open();
  const slider = page.getByRole('slider');
  await clickSlot(page, '.plot', 31, 60);
  await expectFrame(page, 31);
  await expect(slider).toHaveAttribute('aria-valuetext', /^Picture 31 · B · POC 31 · \d+ B · QP [\d.]+ · refers to/);
  const { pictures } = await page.locator('mv-timeline').evaluate((element) => element.timeline);
  const frameOf = ({ timestamp }) => timestamp / 40_000;
  const shown = pictures.find((picture) => frameOf(picture) === 31);
  const bars = await page.locator('.overview .track').boundingBox();
  const tips = await page
    .locator('.arrowhead')
    .evaluateAll((heads) => heads.map((head) => head.getBoundingClientRect().x));
  expect(tips.map((x) => Math.floor(((x + 3 - bars.x) * 60) / bars.width))).toEqual(
    shown.references.map((reference) => frameOf(pictures[reference])),
  );
  await expect(page.locator('dt').first()).toHaveText('Picture 31');

  const nextKey = pictures.filter(({ key }) => key).map(frameOf)[1];
  const steps = { ArrowLeft: 30, 'Shift+ArrowRight': 40, End: 59, Home: 0, PageUp: nextKey };
  for (const [key, frame] of Object.entries(steps)) {
    await page.keyboard.press(key);
    await expectFrame(page, frame);
  }

  await page.getByRole('button', { name: 'Decode order' }).press('Enter');
  await slider.press('Home');
  await slider.press('ArrowRight');
  expect(frameOf(pictures[1])).toBeGreaterThan(1);
  await expectFrame(page, frameOf(pictures[1]));
});

test('a narrow timeline follows the picture, and its overview reaches the rest', async ({ page, open }) => {
  await page.setViewportSize({ width: 400, height: 800 });
  await open();
  const labels = page.locator('.plot text[text-anchor=middle]');
  await expect(labels).toHaveText(['0', '10', '20', '30']);
  await clickSlot(page, '.overview', 55, 60);
  await expectFrame(page, 55);
  await expect(labels).toHaveText(['30', '40', '50']);
  await page.getByRole('button', { name: 'Narrower bars' }).click();
  await expect(labels).toHaveText(['0', '20', '40']);
});

test('the syntax tree works by keyboard, filters, and stays open across pictures', async ({ page, open }) => {
  await open();
  const row = (name) => page.getByRole('treeitem', { name });
  await page.getByRole('slider').press('ArrowRight');
  await expect(row(/^Slice segment.* B /)).toBeVisible();
  await page.getByRole('searchbox').focus();
  for (const key of ['Tab', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight']) {
    await page.keyboard.press(key);
  }
  await expect(row(/^nal_unit_header/)).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(row(/^Slice segment/)).toBeFocused();
  await expect(row(/^slice_pic_order_cnt_lsb 1 /)).toBeVisible();
  await page.getByRole('slider').press('ArrowRight');
  await expect(row(/^slice_pic_order_cnt_lsb 2 /)).toBeVisible();

  await page.getByRole('searchbox').fill('level_idc');
  await expect(page.getByRole('treeitem')).toHaveText(
    ['Video', 'profile_tier', 'level_idc', 'Sequence', 'profile_tier', 'level_idc'].map((text) => new RegExp(text)),
  );
});

test('a field marks its bytes, and a byte finds its field', async ({ page, open }) => {
  await open();
  const [chosen, bytes] = [page.getByRole('treeitem', { selected: true }), page.getByRole('grid')];
  await page.getByRole('searchbox').fill('sps_video_parameter_set_id');
  await page.getByRole('treeitem', { name: /^sps_video/ }).click();
  await expect(bytes.getByRole('gridcell', { selected: true })).toHaveText(['01']);
  await expect(page.locator('.bits .whole')).toHaveText(['0', '0', '0', '0']);

  for (const key of ['Tab', 'Tab', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(chosen).toContainText('nuh_layer_id');
  await expect(page.getByRole('searchbox')).toHaveValue('');
  await page.keyboard.press('Enter');
  await expect(chosen).toContainText('nuh_temporal_id_plus1');
  await bytes.getByTitle('Emulation prevention byte').first().click();
  await expect(chosen).toContainText('emulation_prevention_three_byte[0]');
  await expect(chosen).toBeInViewport();
});

test('a source that cannot be read says why', async ({ page, open }) => {
  await open('missing.mp4');
  await expect(page.locator('mv-timeline').getByRole('status')).toContainText('404');
  await expect(page.getByRole('treeitem')).toContainText('404');
});

test('the panels fit at 400 and 1600 px, and axe finds nothing in light or dark', async ({ page, open }) => {
  await open();
  await page.getByRole('treeitem', { name: /^Slice segment/ }).click();
  await expect(page.getByRole('table', { name: 'Modes' })).toBeVisible();
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [400, 'dark'],
    [1600, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await page.evaluate(async () => (await window.axe.run('main')).violations.map(({ id }) => id))).toEqual([]);
  }
});
