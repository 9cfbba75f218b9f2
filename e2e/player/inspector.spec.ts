import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from '@playwright/test';
import type { Explanation } from '../../src/entries/element.js';
import { CLIPS, expect, test } from './helpers.js';

const CLIP = '/test/fixtures/open-gop.mp4';
const inspected = (src = CLIP) =>
  `<main><h1>Test</h1><mv-video src="${src}" overlay="mv cu" inspect></mv-video></main>`;

const picture = (page: Page) => page.getByRole('application', { name: 'Picture' });
const section = (page: Page, name: string | RegExp) => page.getByRole('group', { name });
const view = (page: Page) => page.evaluate(() => video.view);
const expectMark = (page: Page, mark: Record<string, unknown>) =>
  expect.poll(async () => (await view(page)).marks).toContainEqual(expect.objectContaining(mark));
const vector = (values: number[]) => `(${values.join(', ').replaceAll('-', '−')})`;

/** Goes to the first part that codes a vector, and clicks it. */
async function pinCodedPart(page: Page): Promise<Explanation> {
  const { x, y } = await page.evaluate(async () => {
    for (let index = 1; ; index++) {
      await video.seekToFrame(index);
      const parts = [...(await video.getBlocks())].flatMap((block) => block.parts);
      const part = parts.find(({ l0, merge }) => l0 && merge === undefined);
      if (part) return video.whenPainted().then(() => ({ x: part.x + 2, y: part.y + 2 }));
    }
  });
  const { width, height } = (await picture(page).boundingBox())!;
  const scale = Math.min(width / 96, height / 64);
  await picture(page).click({ position: { x: width / 2 + (x - 47.5) * scale, y: height / 2 + (y - 31.5) * scale } });
  await expect(page.getByText(`Sample ${x}, ${y}:`)).toBeVisible();
  await expect(section(page, 'Block hierarchy')).toBeVisible();
  return (await page.evaluate((at) => video.explain(at.x, at.y), { x, y }))!;
}

test('loads on the key, takes the focus, and leaves the player as it was', async ({ page, openPage }) => {
  const server = await openPage(`<mv-video src="${CLIP}" controls width="480" style="height: 200px"></mv-video>`);
  await page.evaluate(() => video.whenPainted());
  const box = await page.locator('mv-video').boundingBox();
  expect(server.requests.filter(({ path }) => /inspector|analysis/.test(path))).toEqual([]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('i');
  await expect(picture(page)).toBeFocused();
  expect(server.requests.some(({ path }) => /inspector/.test(path))).toBe(true);
  expect((await page.locator('mv-video').boundingBox())!.height).toBeGreaterThan(600);
  for (const key of '+ti') await page.keyboard.press(key);
  await expect(section(page, 'Video player')).toBeFocused();
  expect(await view(page)).toMatchObject({ zoom: 1, marks: [], layers: ['tu'] });
  expect(await page.locator('mv-video').boundingBox()).toEqual(box);
});

test('a click explains a block, marks its candidates and leads to its source', async ({ page, openPage }) => {
  await page.setViewportSize({ width: 1100, height: 700 });
  await openPage(inspected());
  const { parts, partIndex, qp, block, poc } = await pinCodedPart(page);
  const [{ predictor, difference, mv, candidates, refPoc }] = parts[partIndex].vectors;
  const prediction = section(page, 'Vector prediction, list 0');
  for (const term of [vector(predictor), `+ ${vector(difference)}`, `= ${vector(mv)}`]) {
    await expect(prediction).toContainText(term);
  }
  await expect(prediction.getByRole('listitem')).toHaveCount(candidates.length);
  await expect(section(page, 'QP prediction')).toContainText(`= ${qp.qp} QP`);
  await expect(section(page, /^Luma, whole block/).getByRole('figure')).toHaveCount(4);
  await expect(section(page, 'Bits by kind')).toContainText(/motion [1-9]/);
  await expect(section(page, 'Memory traffic')).toContainText(
    `${parts[partIndex].traffic.luma.toLocaleString('en')} luma`,
  );
  const part = block.parts[partIndex];
  await expectMark(page, { label: 'A1', x: part.x - 4, y: part.y + part.height - 4 });

  await page.getByRole('button', { name: /^Go to L0/ }).click();
  const back = page.getByRole('button', { name: `Back to picture ${poc}` });
  await expect(back).toBeVisible();
  expect(await page.evaluate(() => video.frameIndex)).toBe(refPoc);
  const source = { kind: 'reference', x: part.x + mv[0] / 4, y: part.y + mv[1] / 4, width: part.width };
  await expectMark(page, source);
  await back.click();
  await expect(page.getByText(`Sample ${part.x + 2}, ${part.y + 2}:`)).toBeVisible();
  expect(await page.evaluate(() => video.frameIndex)).toBe(poc);
});

test('works by keyboard alone', async ({ page, openPage }) => {
  await openPage(inspected());
  await page.evaluate(() => video.whenPainted());
  const tabTo = async (target: ReturnType<typeof picture>) => {
    for (let presses = 0; presses < 40; presses++) {
      if (await target.evaluate((element) => element.matches(':focus'))) return;
      await page.keyboard.press('Tab');
    }
    throw new Error('Tab does not get there.');
  };
  await tabTo(picture(page));
  await page.keyboard.press('.');
  await page.waitForFunction(() => video.frameIndex === 1);
  for (const key of ['ArrowRight', 'ArrowLeft', 'Enter', '+']) await page.keyboard.press(key);
  await expect(section(page, 'QP prediction')).toBeVisible();
  const { centre, zoom, marks } = await view(page);
  const pinned = marks.find(({ kind }) => kind === 'pinned')!;
  expect([zoom, pinned.x + pinned.width <= 48]).toEqual([2, true]);
  await page.keyboard.press('Shift+ArrowDown');
  expect((await view(page)).centre!.y).toBeGreaterThan(centre!.y);
  await page.keyboard.press('Escape');
  await expect(page.getByText('Pick a block')).toBeVisible();

  await tabTo(page.getByRole('tab', { name: 'Block' }));
  await page.keyboard.press('ArrowRight');
  await tabTo(page.getByRole('slider', { name: /^Opacity/ }).first());
  await page.keyboard.press('Home');
  expect((await view(page)).opacity).toEqual({ mv: 0 });
});

test('the wheel zooms, a drag pans, and so do two fingers', async ({ page, openPage }) => {
  await openPage(inspected());
  await page.evaluate(() => video.whenPainted());
  const box = (await picture(page).boundingBox())!;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const touches = await page.context().newCDPSession(page);
  const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...offsets: number[]) =>
    touches.send('Input.dispatchTouchEvent', { type, touchPoints: offsets.map((dx, id) => ({ x: x + dx, y, id })) });
  await touch('touchStart', -30, 30);
  await touch('touchMove', -90, 90);
  await touch('touchEnd');
  await expect.poll(async () => (await view(page)).zoom).toBeCloseTo(3);
  await page.mouse.move(x, y);
  await expect(page.locator('mv-stage')).toContainText(/block at .*QP \d+/s);
  await page.mouse.wheel(0, -100);
  await expect.poll(async () => (await view(page)).zoom).toBeGreaterThan(3.5);
  const before = await view(page);
  await page.mouse.down();
  await page.mouse.move(x - 100, y, { steps: 2 });
  await page.mouse.up();
  const after = await view(page);
  expect(after.centre!.x).toBeGreaterThan(before.centre!.x + 2);
  expect(after.marks.filter(({ kind }) => kind === 'pinned')).toEqual([]);
});

test('exports the shown picture and its blocks', async ({ page, openPage }) => {
  await openPage(inspected());
  await page.evaluate(() => video.whenPainted());
  await page.getByRole('spinbutton', { name: 'Picture' }).fill('7');
  await page.keyboard.press('Enter');
  await page.waitForFunction(() => video.frameIndex === 7);
  const save = async (format: string) => {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: `Export ${format}` }).click(),
    ]);
    expect(file.suggestedFilename()).toBe(`open-gop-7.${format.toLowerCase()}`);
    return readFileSync(await file.path());
  };
  const blocks = await page.evaluate(async () => (await video.getBlocks()).toJSON());
  expect(JSON.parse(String(await save('JSON')))).toEqual(blocks);
  expect(
    String(await save('CSV'))
      .trim()
      .split('\n'),
  ).toHaveLength(1 + blocks.blocks.flatMap(({ parts }) => parts).length);
  const png = await save('PNG');
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([96, 64]);
});

test('follows the source through another codec, a failure and a live stream', async ({ page, openPage }) => {
  await openPage(inspected());
  await pinCodedPart(page);
  await expect(section(page, 'Inspector')).toContainText(/Decode\s+\d+\.\d ms\s+Queue\s+[1-9]\d*\s+Dropped\s+0/);
  await page.evaluate((src) => (video.src = src), `${CLIPS}/vp8.webm`);
  await expect(page.getByText('Overlays are not available')).toBeVisible();
  await expect(page.getByText('Pick a block')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Export CSV' })).toBeDisabled();
  await page.evaluate(() => (video.src = '/missing.mp4'));
  await expect(page.getByRole('alert')).toContainText('404');
  await page.evaluate(async (src) => (video.srcObject = (await fetch(src)).body), `${CLIPS}/hevc.h265`);
  await expect(page.getByText('A live stream has no timeline.')).toBeVisible();
  await picture(page).click();
  await expect(page.getByText('A live picture cannot be decoded again')).toBeVisible();
});

test('plays on with a warning if the inspector cannot be loaded', async ({ page, openPage }) => {
  await page.route(/mv-inspector/, (route) => route.fulfill({ status: 404 }));
  await openPage(`<mv-video src="${CLIP}" controls inspect width="480"></mv-video>`);
  await expect(page.getByRole('status')).toContainText('The inspector could not be loaded');
  await expect(page.locator('mv-video')).not.toHaveAttribute('inspect');
});

for (const width of [400, 1600]) {
  test(`at ${width} px nothing overflows, and axe finds nothing in light or dark`, async ({ page, openPage }) => {
    await page.setViewportSize({ width, height: 800 });
    await openPage(inspected());
    await pinCodedPart(page);
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') });
    const landmarks = {
      Block: 'Memory traffic',
      Layers: 'Per picture of distance',
      Statistics: 'Mean QP',
      Syntax: /slice/i,
    };
    for (const [tab, landmark] of Object.entries(landmarks)) {
      await page.getByRole('tab', { name: tab }).click();
      await expect(page.getByRole('tabpanel').getByText(landmark).first()).toBeAttached();
      for (const box of [page.locator('html'), section(page, 'Inspector'), page.getByRole('tabpanel')]) {
        expect(await box.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
      }
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme });
        // The scheme changes nothing but colours.
        const options = JSON.stringify(
          colorScheme === 'dark' ? { runOnly: ['color-contrast', 'link-in-text-block'] } : {},
        );
        const nodes = 'nodes.map((node) => [id, node.html, node.failureSummary])';
        const check = `axe.run('mv-video', ${options}).then(({ violations }) => violations.flatMap(({ id, nodes }) => ${nodes}))`;
        expect(await page.evaluate(check)).toEqual([]);
      }
    }
  });
}
