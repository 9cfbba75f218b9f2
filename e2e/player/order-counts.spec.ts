import { expect, test } from './helpers.js';

// Headers hold five bits of the count, and only the first picture resets it.
const CLIP = '/test/fixtures/display/wrapping.mp4';
const isForCounts = ({ path }) => path.includes('order-counts');

test('after a seek, order counts are those of the whole stream, and are found only when read', async ({
  page,
  openPage,
}) => {
  const { requests } = await openPage(`<mv-video src="${CLIP}" overlay="mv ref" width="780"></mv-video>`);
  await page.evaluate(() => video.seekToFrame(100));
  expect(requests.filter(isForCounts)).toEqual([]);

  const { poc, refPocs, explained } = await page.evaluate(async () => {
    const [blocks, explanation] = await Promise.all([video.getBlocks(), video.explain(0, 0)]);
    const motions = [...blocks].flatMap(({ parts }) => parts.flatMap(({ l0, l1 }) => [l0 ?? [], l1 ?? []].flat()));
    return { poc: blocks.poc, refPocs: motions.map(({ refPoc }) => refPoc), explained: explanation.poc };
  });
  expect([poc, explained, requests.filter(isForCounts).length]).toEqual([100, 100, 1]);
  expect(new Set(refPocs)).toEqual(new Set([99, 102]));

  await page.evaluate(() => ((video.inspect = true), video.seekToFrame(70)));
  await expect(page.locator('mv-inspector').getByText('POC 70').first()).toBeVisible();
});
