import { greysOf, qpOf, TILES_MP4 } from '../../test/support/made-up-clip.js';
import { pageWith } from '../../tools/support/server.js';
import { expect, playsSome, test } from './helpers.js';

/** The red, green and blue in the middle of each square, as the player draws them. */
async function squareColors() {
  const context = new OffscreenCanvas(64, 32).getContext('2d')!;
  context.drawImage(await createImageBitmap(await video.snapshot()), 0, 0);
  return [8, 24].flatMap((y) => [8, 24, 40, 56].map((x) => [...context.getImageData(x, y, 1, 1).data.slice(0, 3)]));
}

test('a made-up codec is played and overlaid through its descriptor alone', async ({ page, context, appUrl }) => {
  // The page and its workers get the sources as they are, but for one more entry in the list.
  await context.route('**/src/codecs/registry.ts', async (route) => {
    const response = await route.fetch();
    const entry = "import { tiles } from '/test/support/made-up-codec.ts'; CODECS.push(tiles);";
    await route.fulfill({ response, body: `${await response.text()}\n${entry}` });
  });
  const body = pageWith('<mv-video src="/tiles.mp4"></mv-video>', '/src/entries/element.ts');
  await context.route('**/tiles.html', (route) => route.fulfill({ contentType: 'text/html', body }));
  await context.route('**/tiles.mp4', (route) => route.fulfill({ body: Buffer.from(TILES_MP4) }));
  await page.goto(`${appUrl}/tiles.html`);

  await playsSome(page);
  await page.evaluate(() => {
    video.pause();
    return video.seekToFrame(14);
  });
  expect(await page.evaluate(squareColors)).toEqual(greysOf(14).map((grey) => [grey, grey, grey]));

  await page.evaluate(() => (video.overlay = 'qp'));
  expect(await page.evaluate(async () => (await video.getBlocks()).blockAt(40, 20)?.qp)).toBe(qpOf(14));
  // On a scale that ends at 255 that QP is green. On HEVC's it would be yellow.
  for (const [red, green] of await page.evaluate(squareColors)) expect(green - red).toBeGreaterThan(30);
  await expect(page.evaluate(() => video.explain(0, 0))).rejects.toThrow('does not explain the blocks of Tiles');
});
