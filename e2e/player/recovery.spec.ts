import { CLIPS, expect, indexOnScreen, playsSome, readClip, test } from './helpers.js';

test('says that the server stalls, and tries again after it has failed', async ({ page, openPage }) => {
  const outage = { path: `${CLIPS}/hevc.mp4`, position: 0, kind: 'silence' };
  await openPage(`<mv-video src="${outage.path}#t=2" controls width="640"></mv-video>`, { outage });
  await expect(page.getByRole('status')).toContainText('Waiting for data');
  await page.getByRole('button', { name: 'Full screen' }).click();
  outage.kind = 'refusal';
  await page.evaluate(() => video.load());
  await expect(page.getByRole('alert')).toContainText('403');
  await page.getByRole('button', { name: 'Exit full screen' }).click();
  outage.kind = 'over';
  await page.getByRole('button', { name: 'Try again' }).click();
  await page.waitForFunction(() => video.frameIndex === 50);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(page.getByRole('status')).toBeEmpty();
});

test('a truncated file says so once, and stays open to the controls and the inspector', async ({ page, openPage }) => {
  const routes = { '/cut.mp4': readClip('hevc.mp4').subarray(0, 12_000) };
  await openPage('<mv-video src="/cut.mp4#t=2.8" controls width="700" muted autoplay></mv-video>', { routes });
  await expect(page.getByRole('alert')).toContainText('truncated');
  await expect(page.getByText('truncated')).toHaveCount(1);
  await page.evaluate(() => video.seekToFrame(30));
  await page.getByRole('button', { name: 'Previous picture' }).click();
  await page.waitForFunction(() => video.frameIndex === 29);
  await page.getByRole('button', { name: 'Inspect' }).click();
  await page.getByRole('application', { name: 'Picture' }).click();
  await expect(page.getByRole('group', { name: 'QP prediction' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'Try again' })).toHaveCount(1);
});

test('goes through its <source> children as <video> does', async ({ page, openPage }) => {
  await openPage('');
  const record = (tag: string) =>
    page.evaluate(
      async ([name, good]) => {
        const element = document.createElement(name) as HTMLVideoElement;
        const log: string[] = [];
        for (const type of ['loadstart', 'error', 'emptied', 'loadedmetadata']) {
          element.addEventListener(type, ({ target }) => log.push(`${type} ${(target as Element).id}`), true);
        }
        element.innerHTML = `<source id="missing" src="/missing.webm"><source id="empty">
          <source id="type" src="${good}?type" type="video/unknown"><source id="text" src="/README.md">
          <source id="good" src="${good}"><source id="spare" src="${good}?spare">`;
        await document.body.appendChild(element).play();
        element.remove();
        return { log, source: element.currentSrc, error: element.error };
      },
      [tag, `${CLIPS}/vp9.webm`],
    );
  expect(await record('mv-video')).toEqual(await record('video'));
});

test('reports the last <source> that fails, and takes one that is added later', async ({ page, openPage }) => {
  await openPage('<mv-video><source src="/README.md"><source src="/missing.mp4"></mv-video>');
  await page.waitForFunction(() => video.error?.reason === 'not-found');
  await page.evaluate(
    (src) => void video.append(Object.assign(document.createElement('source'), { src })),
    `${CLIPS}/hevc.mp4`,
  );
  await playsSome(page);
});

test('a blob URL may be revoked at any time', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  await page.evaluate(async (src) => {
    const [player, blob] = [video, await (await fetch(src)).blob()];
    for (const moment of [() => {}, () => once(player, 'loadstart'), () => once(player, 'loadeddata')]) {
      player.src = URL.createObjectURL(blob);
      await moment();
      URL.revokeObjectURL(player.src);
      await player.seekToFrame(77);
    }
    player.remove();
    await sleep(0);
    await document.body.appendChild(player).whenPainted();
  }, `${CLIPS}/hevc.mp4`);
  expect(await indexOnScreen(page)).toBe(77);
  await page.evaluate(() => (video.inspect = true));
  await expect(page.locator('mv-timeline')).toContainText(/POC \d/);
});
