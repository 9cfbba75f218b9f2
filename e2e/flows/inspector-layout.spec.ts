import { CLIPS, expect, test } from '../player/helpers.js';
import { expectLargePicture, WINDOWS } from '../support/picture-size.js';

const SHAPES = { landscape: `${CLIPS}/hevc.mp4`, portrait: `${CLIPS}/hevc-rotated.mp4` };
const [LAPTOP, , PHONE] = WINDOWS;

const inspected = (src = `${CLIPS}/hevc.mp4`, layers = '') =>
  `<mv-video src="${src}" overlay="${layers}" inspect></mv-video>`;
const picture = (page) => page.getByRole('application', { name: 'Picture' });
const button = (page, name) => page.getByRole('button', { name });
const isOpen = (page) => expect(page.locator('mv-timeline')).toContainText('POC');

for (const [shape, src] of Object.entries(SHAPES)) {
  test(`a ${shape} picture is large in the app, with the inspector and without`, async ({ page, appUrl }) => {
    await page.goto(`${appUrl}/#src=${src}&picture=0&layers=`);
    await expect(picture(page)).toBeVisible();
    for (const size of WINDOWS) await expectLargePicture(page, size);
    await button(page, 'Close the inspector').click();
    for (const size of WINDOWS.toReversed()) await expectLargePicture(page, size);
  });

  test(`a ${shape} picture is large in a bare page, beside its explanation, and in full screen`, async ({
    page,
    openPage,
  }) => {
    await openPage(inspected(src, 'mv cu qp'));
    await expect(picture(page)).toBeVisible();
    for (const size of WINDOWS) await expectLargePicture(page, size);
    await expect(page.locator('mv-legend')).toContainText(/Motion vectors.*QP\s+keeps detail.*saves bits/s);

    await button(page, 'Show the details').click();
    await picture(page).click();
    await expect(page.getByText('Block hierarchy')).toBeInViewport({ ratio: 1 });
    await expectLargePicture(page, PHONE);

    await page.keyboard.press('f');
    await page.waitForFunction(() => document.fullscreenElement);
    await expectLargePicture(page, PHONE);
  });
}

test('the panes fold and resize, by pointer and by key', async ({ page, openPage }) => {
  await page.setViewportSize(LAPTOP);
  await openPage(inspected());
  await isOpen(page);
  const usual = await picture(page).boundingBox();
  const expectGain = (width, height) =>
    expect
      .poll(() => picture(page).boundingBox())
      .toMatchObject({ width: usual.width + width, height: usual.height + height });
  const [details, timeline] = ['details', 'timeline'].map((name) => page.getByRole('separator', { name }));
  const timelineHeight = Number(await timeline.getAttribute('aria-valuenow'));

  const { x, y } = await timeline.boundingBox();
  await page.mouse.move(x + 50, y + 4);
  await page.mouse.down();
  await page.mouse.move(x + 50, y + 4 - 100);
  await page.mouse.up();
  await expectGain(0, -100);
  await timeline.press('ArrowDown');
  await expectGain(0, -76);
  await timeline.press('Enter');
  await expectGain(0, timelineHeight);
  await button(page, 'Show the timeline').click();
  await expectGain(0, -76);
  await timeline.dblclick();
  await expectGain(0, 0);

  await details.press('End');
  await expect.poll(() => picture(page).boundingBox()).toMatchObject({ width: 280 });
  await details.press('Home');
  await expect(page.getByRole('tablist')).toBeHidden();
  await expect(button(page, 'Show the details')).toHaveAttribute('aria-expanded', 'false');
});

test('keys work without the focus and after a click, but Tab leaves a button its own', async ({ page, openPage }) => {
  await page.setViewportSize(LAPTOP);
  await openPage(`${inspected()}<input aria-label="Note"><div style="height: 200vh"></div>`);
  await isOpen(page);
  const player = page.locator('mv-video');
  for (const key of ['.', 'q', '+', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByText('Block hierarchy')).toBeVisible();
  await expect(player).toHaveJSProperty('frameIndex', 1);

  for (const control of [page.getByRole('tab', { name: 'Block' }), button(page, 'Zoom in')]) {
    await control.click();
    await page.keyboard.press('Escape');
    await expect(page.getByText('Pick a block')).toBeVisible();
    await page.keyboard.press('Space');
    await expect(player).toHaveJSProperty('paused', false);
    await page.keyboard.press('Enter');
    await expect(player).toHaveJSProperty('paused', true);
  }
  expect(await page.evaluate(() => video.view.zoom)).toBe(4);
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Space');
  expect(await page.evaluate(() => [video.paused, video.view.zoom])).toEqual([true, 1]);

  await page.getByLabel('Note').pressSequentially('v ');
  await page.evaluate(() => (document.activeElement.blur(), scrollTo(0, 1000)));
  await page.keyboard.press('v');
  expect(await page.evaluate(() => [video.paused, video.view.layers])).toEqual([true, ['qp']]);
});

test('the syntax filter outlasts a change of tab, but a stage not a source without stages', async ({
  page,
  openPage,
}) => {
  await openPage(inspected());
  const showTab = (name) => page.getByRole('tab', { name }).click();
  await showTab('Syntax');
  await page.getByRole('searchbox').fill('log2_max_pic');
  await showTab('Layers');
  await showTab('Syntax');
  await expect(page.getByRole('searchbox')).toHaveValue('log2_max_pic');
  await expect(page.getByRole('treeitem')).toHaveText([/Sequence/, /log2_max_pic/]);

  await page.getByLabel('Stage').selectOption('residual');
  await page.evaluate((src) => (video.src = src), `${CLIPS}/vp8.webm`);
  await expect(page.getByLabel('Stage')).toHaveValue('output');
});
