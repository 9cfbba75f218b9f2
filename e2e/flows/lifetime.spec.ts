import type { Page } from '@playwright/test';
import { CLIPS, expect, indexOnScreen, playsSome, test } from '../player/helpers.js';

/** Nested workers count too. */
async function workerCount(page: Page): Promise<number> {
  const session = await page.context().browser()!.newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets');
  await session.detach();
  return targetInfos.filter(({ type }) => type === 'worker').length;
}

/** Most of a round is waiting for the sound to start, so several run side by side. */
const LANES = 4;

function playRounds(page: Page, count: number) {
  return page.evaluate(
    async ({ rounds, lanes, src }) => {
      const playLane = async () => {
        while (rounds-- > 0) {
          const player = Object.assign(document.createElement('mv-video'), { src, controls: true });
          await document.body.appendChild(player).play();
          await new Promise((resolve) => player.requestVideoFrameCallback(resolve));
          player.remove();
        }
      };
      await Promise.all(Array.from({ length: lanes }, playLane));
    },
    { rounds: count, lanes: LANES, src: `${CLIPS}/hevc.mp4` },
  );
}

test('200 rounds of create, play and remove leave no worker, element or memory behind', async ({ page, openPage }) => {
  test.setTimeout(240_000);
  await openPage('');
  const session = await page.context().newCDPSession(page);
  const measure = async () => {
    await expect.poll(() => workerCount(page)).toBe(0);
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return { bytes: usedSize + backingStorageSize, ...(await session.send('Memory.getDOMCounters')) };
  };
  await playRounds(page, 20);
  const before = await measure();
  await playRounds(page, 180);
  const after = await measure();
  test.info().annotations.push({ type: 'before and after', description: JSON.stringify([before, after]) });
  // One forgotten element a round would be thousands of nodes, and one forgotten picture 4 MB.
  expect(after.nodes - before.nodes).toBeLessThan(500);
  expect(after.bytes - before.bytes).toBeLessThan(1 << 20);
});

for (const isolated of [false, true]) {
  test(`24 players all show their own picture${isolated ? ', sharing threads' : ''}`, async ({ page, openPage }) => {
    await openPage(`<mv-video src="${CLIPS}/hevc.mp4" threads="2"></mv-video>`.repeat(24), { isolated });
    const shown = await page.evaluate(() =>
      Promise.all(
        [...document.querySelectorAll('mv-video')].map(
          async (player, index) => (await player.seekToFrame(index * 6), indexIn(await player.snapshot())),
        ),
      ),
    );
    expect(shown).toEqual(Array.from({ length: 24 }, (_, index) => index * 6));
    expect(await indexOnScreen(page, 'mv-video >> nth=23')).toBe(138);
    const count = await workerCount(page);
    if (isolated) expect([2, 3]).toContain(count);
    else expect(count).toBeLessThanOrEqual(8);
    await page.evaluate(() => document.body.replaceChildren());
    await expect.poll(() => workerCount(page)).toBe(0);
  });
}

test('a player plays on when it is moved, and shows its picture again when it is put back', async ({
  page,
  openPage,
}) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" loop></mv-video><div></div>`);
  await playsSome(page);
  expect(
    await page.evaluate(async () => (document.querySelector('div')!.append(video), await sleep(0), video.paused)),
  ).toBe(false);
  const player = await page.evaluateHandle(async () => (await video.step(0), await video.seekToFrame(77), video));
  await player.evaluate((element) => element.remove());
  await expect.poll(() => workerCount(page)).toBe(0);
  await player.evaluate((element) => document.body.append(element));
  await expect.poll(() => indexOnScreen(page)).toBe(77);
});

test('a player that is never put in the page works, and frees its worker', async ({ page, openPage }) => {
  await openPage('');
  const player = await page.evaluateHandle(
    (src) => Object.assign(document.createElement('mv-video'), { src }),
    `${CLIPS}/hevc.mp4`,
  );
  await player.evaluate((element) => element.seekToFrame(33));
  await expect.poll(() => workerCount(page)).toBe(0);
  expect(await player.evaluate(async (element) => indexIn(await element.snapshot()))).toBe(33);
});

test('plays on where there are no animation frames, as in a hidden tab', async ({ page, openPage }) => {
  await page.addInitScript(() => (window.requestAnimationFrame = () => 0));
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4#t=5.7"></mv-video>`);
  expect(
    await page.evaluate(async () => (await Promise.all([video.play(), once(video, 'ended')]), video.frameIndex)),
  ).toBe(149);
});
