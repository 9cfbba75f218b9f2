import axe from 'axe-core';
import { pageWith } from '../../tools/support/server.js';
import { expect } from '../support/fixtures.js';
import { test } from './devtools-fixture.js';

const TWO_PLAYERS = `
  <mv-video id="first" src="/test/fixtures/open-gop.mp4" overlay="mv" width="384" preload="auto"></mv-video>
  <mv-video id="second" src="/test/fixtures/main.h265" width="400" preload="auto"></mv-video>`;

// DevTools is a large page.
test.slow();

test('the panel lists two players, switches their layers and inspects each', async ({
  page,
  openPage,
  openDevTools,
}) => {
  await openPage(TWO_PLAYERS, { csp: "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" });
  const { window, panel } = await openDevTools();
  const [first, second] = [page.locator('#first'), page.locator('#second')];
  const players = panel.getByRole('list', { name: 'Players' }).getByRole('listitem');
  const layer = (player, name) => players.nth(player).getByRole('button', { name, exact: true });
  const timeline = panel.getByRole('slider', { name: /^Timeline/ });
  await expect(players).toHaveText([/#first\s+open-gop.mp4 · 96×64 · paused/, /#second\s+main.h265 · 200×136/]);

  await test.step('layers go both ways', async () => {
    await layer(1, 'qp').click();
    await expect(second).toHaveAttribute('overlay', 'qp');
    await expect(first).toHaveAttribute('overlay', 'mv');
    await first.evaluate((video) => (video.overlay = 'cu'));
    await expect(layer(0, 'cu')).toHaveAttribute('aria-pressed', 'true');
    await expect(layer(0, 'mv')).toHaveAttribute('aria-pressed', 'false');
  });

  await test.step('the timeline seeks the first player alone', async () => {
    await expect(timeline).toHaveAttribute('aria-valuetext', /^Picture 0 · I, key/);
    await timeline.press('End');
    await expect(first).toHaveJSProperty('frameIndex', 59);
    await expect(second).toHaveJSProperty('frameIndex', 0);
  });

  await test.step('a click on the mirror explains the block that the second player has there', async () => {
    await players
      .nth(1)
      .getByRole('button', { name: /#second/ })
      .click();
    await expect(panel.locator('mv-inspector')).toContainText('200×136');
    await expect(panel.locator('mv-stage img')).toBeVisible();
    await panel.getByRole('application', { name: 'Picture' }).click();
    await expect(panel.locator('mv-explanation')).toContainText('Block hierarchy');
    const { block } = await second.evaluate((video) => video.explain(100, 68));
    const pinned = await second.evaluate((video) => video.view.marks.find(({ kind }) => kind === 'pinned'));
    expect([pinned.x - block.x, pinned.y - block.y].every((offset) => offset >= 0 && offset < block.width)).toBe(true);
    await panel.getByRole('tab', { name: 'Syntax' }).click();
    await expect(panel.getByRole('treeitem', { name: /^Sequence parameter set.*200×136/ })).toBeVisible();
  });

  await test.step('the mirror has half the height of the panel', async () => {
    const share = await panel
      .locator('mv-stage img')
      .evaluate(
        ({ width, height, naturalWidth, naturalHeight }) =>
          Math.min(height, (width * naturalHeight) / naturalWidth) / innerHeight,
      );
    expect(share).toBeGreaterThanOrEqual(0.5);
  });

  await test.step('axe finds nothing in the list', async () => {
    const frame = window.frames().find((candidate) => candidate.url().endsWith('panel.html'));
    await frame.evaluate(axe.source);
    const list = { fromShadowDom: ['mv-devtools-panel', 'ul'] };
    expect(await frame.evaluate(async (part) => (await axe.run(part)).violations.map(({ id }) => id), list)).toEqual(
      [],
    );
  });

  await test.step('the page is left alone while the panel is hidden, and picked up again', async () => {
    await window.getByRole('tab', { name: 'Console' }).click();
    await expect.poll(() => second.evaluate((video) => video.view.marks)).toEqual([]);
    await second.evaluate((video) => video.seekToFrame(2));
    await window.getByRole('tab', { name: 'mv-video' }).click();
    await expect(timeline).toHaveAttribute('aria-valuetext', /^Picture 2 · [PB]/);
  });

  await test.step('a reload keeps the choice, also if the page brings its players one by one', async () => {
    await page.reload();
    await expect(timeline).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
    await expect(panel.locator('mv-inspector')).toContainText('200×136');

    const markup = await page
      .locator('mv-video')
      .evaluateAll((videos) => videos.map((video) => (video.remove(), video.outerHTML)));
    await expect(panel.getByRole('status')).toContainText('This page has no video');
    for (const [index, size] of ['96×64', '200×136'].entries()) {
      await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), markup[index]);
      await expect(panel.locator('mv-inspector')).toContainText(size);
    }
  });
});

test('players are found as they come, in shadow roots and frames', async ({ page, serve, openPage, openDevTools }) => {
  const far = await serve({
    routes: { '/': pageWith('<mv-video id="far" src="/test/fixtures/main.h265"></mv-video>') },
  });
  await openPage('<div></div>');
  const { window, panel } = await openDevTools();
  await expect(panel.getByRole('status')).toContainText('This page has no video');
  await page.evaluate(
    (farUrl) => {
      document.querySelector('div').attachShadow({ mode: 'open' }).innerHTML = `
      <iframe srcdoc="<mv-video id='near'></mv-video>"></iframe>
      <mv-video id="<b>shadowed</b>"></mv-video>
      <iframe src="${farUrl}"></iframe>`;
    },
    far.url.replace('127.0.0.1', 'localhost'),
  );
  const players = panel.getByRole('list', { name: 'Players' }).getByRole('listitem');
  await expect(players).toHaveText([/#near\s+mv-video is not loaded/, /#<b>shadowed<\/b>/, /#far/]);
  // The panel stays with whichever player it saw first, and frames load late.
  await players.first().getByRole('button', { name: /#near/ }).click();
  await expect(panel.getByRole('alert')).toContainText('has not loaded');
  await players.last().getByRole('button', { name: /#far/ }).click();
  await expect(panel.getByRole('slider', { name: /^Timeline/ })).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
  await players.nth(1).getByRole('button', { name: 'Reveal' }).click();
  await expect(window.getByRole('treeitem', { selected: true })).toContainText('shadowed');
});
