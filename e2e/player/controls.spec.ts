import { createRequire } from 'node:module';
import type { Page } from '@playwright/test';
import { CLIPS, expect, playsSome, test } from './helpers.js';

const PLAYER = `<main><h1>Test</h1><mv-video src="${CLIPS}/hevc.mp4" controls loop width="700"></mv-video></main>`;

const read = (page: Page, name: string) => expect.poll(() => page.evaluate((key) => video[key], name));
const loaded = (page: Page) => page.waitForFunction(() => video.readyState === 4);
/** Lets a minute pass and then none, so that the controls never hide between two steps of a test. */
const stopTime = (page: Page) => page.clock.pauseAt(Date.now() + 60_000);

test('the pointer works every control', async ({ page, openPage }) => {
  await page.clock.install();
  await openPage(PLAYER);
  await loaded(page);
  await stopTime(page);
  const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
  await press('Next picture');
  await read(page, 'frameIndex').toBe(1);
  await page.getByRole('slider', { name: 'Position' }).click();
  await read(page, 'currentTime').toBeCloseTo(3, 1);
  await press(/^MV/);
  await press(/^QP/);
  await read(page, 'overlay').toBe('mv qp');
  await expect(page.locator('mv-legend')).toContainText('QP');
  await page.getByRole('slider', { name: 'Volume' }).fill('0.3');
  await read(page, 'volume').toBe(0.3);
  await press('Mute');
  await read(page, 'muted').toBe(true);
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('0.25');
  await read(page, 'playbackRate').toBe(0.25);
  await press('Play');
  await read(page, 'paused').toBe(false);
  await press('Pause');
  await press('Full screen');
  await expect(page.locator('mv-video:fullscreen')).toBeVisible();
  await press('Exit full screen');
  await expect(page.locator('mv-video:fullscreen')).toHaveCount(0);
});

test('the keyboard alone is enough', async ({ page, openPage }) => {
  await openPage(PLAYER);
  await loaded(page);
  await page.keyboard.press('Tab');
  for (const [key, property, value] of [
    ['.', 'frameIndex', 1],
    ['ArrowRight', 'frameIndex', 126],
    [',', 'frameIndex', 125],
    ['Home', 'frameIndex', 0],
    ['ArrowDown', 'volume', 0.9],
    ['m', 'muted', true],
    ['Space', 'paused', false],
    ['k', 'paused', true],
  ] as const) {
    await page.keyboard.press(key);
    await read(page, property).toBe(value);
  }
  // Past the position, play, the two steps, mute and the volume.
  for (let stop = 0; stop < 7; stop++) await page.keyboard.press('Tab');
  await page.keyboard.press('Space');
  await read(page, 'overlay').toBe('mv');
  await read(page, 'paused').toBe(true);
});

test('after a click on any control, Space plays and the arrows seek', async ({ page, openPage }) => {
  await openPage(PLAYER);
  await loaded(page);
  await page.evaluate(() => (video.playbackRate = 0));
  const speed = page.getByRole('combobox', { name: 'Speed' });
  for (const click of [
    () => page.getByRole('button', { name: 'Mute', exact: true }).click(),
    () => page.getByRole('slider', { name: 'Volume' }).click(),
    () => speed.click().then(() => page.keyboard.press('Escape')),
  ]) {
    await click();
    const settings = await page.evaluate(() => [video.muted, video.volume, video.playbackRate]);
    for (const [key, paused, time] of [
      ['Space', false, 0],
      ['ArrowRight', false, 5],
      ['Space', true, 5],
      ['ArrowLeft', true, 0],
    ]) {
      await page.keyboard.press(key);
      const state = await page.evaluate(() => [
        video.paused,
        video.currentTime,
        video.muted,
        video.volume,
        video.playbackRate,
      ]);
      expect(state).toEqual([paused, time, ...settings]);
    }
  }
  await speed.focus();
  await page.keyboard.press('ArrowDown');
  await read(page, 'playbackRate').toBe(0.1);
});

test('playback holds while the position is dragged', async ({ page, openPage }) => {
  await openPage(PLAYER);
  await playsSome(page);
  await page.getByRole('slider', { name: 'Position' }).hover({ force: true });
  await page.mouse.down();
  const times = await page.evaluate(async () => {
    await video.whenPainted();
    return [video.currentTime, await sleep(200).then(() => video.currentTime)];
  });
  expect(times[0]).toBeCloseTo(3, 1);
  expect(times[1]).toBe(times[0]);
  await page.mouse.up();
  await read(page, 'currentTime').toBeGreaterThan(times[0] + 0.1);
});

test('at every width the time shows, and each control is in the bar or in its menu', async ({ page, openPage }) => {
  await openPage(PLAYER);
  await loaded(page);
  const faults = await page.evaluate(async () => {
    const controls = video.shadowRoot!.querySelector('mv-controls')!;
    const shown = (selector: string) =>
      [...controls.shadowRoot!.querySelectorAll(selector)].filter((it) => it.checkVisibility());
    controls.shadowRoot!.querySelector('.more')!.click();
    await controls.updateComplete;
    const widths = Array.from({ length: 56 }, (_, at) => 160 + 10 * at);
    return widths.filter((width) => {
      video.width = width;
      const right = video.getBoundingClientRect().right;
      const counts = ['.time', '.next', '.sound', '.layers', 'select', '.inspect', '.enlarge'].map(
        (it) => shown(it).length,
      );
      const isCut = shown('.row > *, .menu').some((it) => it.getBoundingClientRect().right > right);
      return (
        isCut ||
        counts.some((count) => count !== 1) ||
        shown('.more').length !== Math.sign(shown('.menu .movable').length)
      );
    });
  });
  expect(faults).toEqual([]);
});

test.describe('on a phone', () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 360, height: 640 } });

  test("the README's tag fits the page, and has a menu for what its bar has no room for", async ({
    page,
    openPage,
  }) => {
    await openPage(
      `<meta name="viewport" content="width=device-width"><mv-video src="/public/sample.mp4" controls></mv-video>`,
    );
    await loaded(page);
    const sizes = await page.evaluate(() => [
      document.documentElement.scrollWidth,
      video.offsetWidth,
      video.offsetHeight,
    ]);
    expect(sizes).toEqual([360, 344, 194]);
    await page.getByRole('button', { name: 'More' }).tap();
    await page.getByRole('button', { name: 'Next picture' }).tap();
    await page.getByRole('button', { name: /^QP/ }).tap();
    await read(page, 'frameIndex').toBe(1);
    await page.touchscreen.tap(30, 120);
    await expect(page.getByRole('group', { name: 'More controls' })).toHaveCount(0);
    expect(await page.evaluate(() => [video.overlay, video.paused])).toEqual(['qp', true]);
  });

  test('the controls fit and hide, and a tap brings them back without pausing', async ({ page, openPage }) => {
    await page.clock.install();
    await openPage(
      `<meta name="viewport" content="width=device-width"><mv-video src="${CLIPS}/hevc.mp4" controls loop width="100%"></mv-video>`,
    );
    await loaded(page);
    const [player, last] = await Promise.all([
      page.locator('mv-video').boundingBox(),
      page.getByRole('button').last().boundingBox(),
    ]);
    expect(last!.x + last!.width).toBeLessThan(player!.x + player!.width);
    await page.getByRole('button', { name: 'Play' }).tap();
    await read(page, 'paused').toBe(false);
    await stopTime(page);
    await expect(page.locator('.bar')).toHaveCSS('opacity', '0');
    await page.touchscreen.tap(last!.x + 10, last!.y + 10);
    await expect(page.locator('.bar')).toHaveCSS('opacity', '1');
    expect(await page.evaluate(() => [video.paused, document.fullscreenElement])).toEqual([false, null]);
  });
});

test('axe finds nothing, with overlays, a notice or an error', async ({ page, openPage }) => {
  const players = ['hevc.mp4', 'vp8.webm', 'missing.mp4'].map(
    (clip) => `<mv-video src="${CLIPS}/${clip}" controls overlay="mv cu qp" width="640"></mv-video>`,
  );
  await openPage(`<main><h1>Test</h1>${players.join('')}</main>`);
  await expect(page.getByRole('alert')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Dismiss' })).toBeVisible();
  await loaded(page);
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') });
  expect(await page.evaluate('axe.run().then(({ violations }) => violations)')).toEqual([]);
});

test("media-chrome's controls drive it and follow it", async ({ page, openPage }) => {
  await openPage(`<script type="module" src="/node_modules/media-chrome/dist/index.js"></script>
    <media-controller autohide="-1">
      <mv-video slot="media" src="${CLIPS}/hevc.mp4" width="640"></mv-video>
      <media-control-bar>
        <media-play-button></media-play-button><media-mute-button></media-mute-button>
        <media-time-range></media-time-range><media-time-display showduration></media-time-display>
        <media-playback-rate-button></media-playback-rate-button>
      </media-control-bar>
    </media-controller>`);
  await expect(page.locator('media-time-display')).toContainText('0:00 / 0:06');
  await page.locator('media-time-range').click();
  await read(page, 'currentTime').toBeCloseTo(3, 0);
  await page.locator('media-mute-button').click();
  await read(page, 'muted').toBe(true);
  await page.locator('media-playback-rate-button').click();
  await read(page, 'playbackRate').toBe(1.2);
  await page.evaluate(() => video.seekToFrame(145));
  await page.locator('media-play-button').click();
  await expect(page.locator('media-controller')).toHaveAttribute('mediaended');
  await expect(page.locator('media-time-display')).toContainText('0:06 / 0:06');
});
