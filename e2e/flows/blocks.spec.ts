import { readFileSync } from 'node:fs';
import { CLIPS, expect, test } from '../player/helpers.js';

const built = (path: string) => import(new URL(`../../dist/lib/src/${path}`, import.meta.url).href);

for (const name of ['hevc.mp4', 'plain.m2t']) {
  test(`the tag's block data of ${name} is that of readBlocks, refFrame included`, async ({ page, openPage }) => {
    const { readBlocks } = await built('entries/codec.js');
    const expected: string[] = [];
    for await (const blocks of readBlocks(`.${CLIPS}/${name}`, { from: { index: 31 }, threads: 1 })) {
      if (expected.push(JSON.stringify(blocks)) === 4) break;
    }
    expect(expected.join()).toContain('"refFrame":');
    await openPage(`<mv-video src="${CLIPS}/${name}"></mv-video>`);
    const shown = await page.evaluate(async () => {
      const texts: string[] = [];
      for (const index of [31, 32, 33, 34]) {
        await video.seekToFrame(index);
        texts.push(JSON.stringify(await video.getBlocks()));
      }
      return texts;
    });
    expect(shown).toEqual(expected);
  });
}

test('the mean QPs of a long file come from parsing workers', async ({ page, openPage }) => {
  const long = Buffer.concat(Array(4).fill(readFileSync('test/fixtures/open-gop.h265')));
  const server = await openPage('<mv-video src="/long.h265" inspect></mv-video>', { routes: { '/long.h265': long } });
  const state = () =>
    page.locator('mv-timeline').evaluate((element) => {
      const { status, pictures } = element.timeline;
      return { status, means: pictures.filter(({ isMeanQp }) => isMeanQp).length };
    });
  await expect.poll(state, { timeout: 25_000 }).toEqual({ status: { stage: 'done', progress: 1 }, means: 240 });
  const requested = server.requests.map(({ path }) => path).join();
  expect(requested).toContain('hevc-parse');
  expect(requested.includes('qp-worker')).toBe(await page.evaluate(() => navigator.hardwareConcurrency > 1));
});
