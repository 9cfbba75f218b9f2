import { pageWith } from '../../tools/support/server.js';
import { CLIPS, expect, inspects, playsSome, test } from './helpers.js';

const PLAYER = `<mv-video src="${CLIPS}/hevc.mp4" controls overlay="mv cu qp" threads="2"></mv-video>`;

for (const isolated of [false, true]) {
  const where = isolated ? 'an isolated page' : 'a plain page';

  test(`runs under a strict CSP on ${where}`, async ({ page, openPage }) => {
    await page.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) => reportError(new Error(event.violatedDirective))),
    );
    await openPage(PLAYER, { isolated, csp: "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" });
    await playsSome(page);
    expect(await page.evaluate(() => [video.offsetWidth, video.offsetHeight])).toEqual([160, 96]);
    await inspects(page);
  });
}

test('can be imported twice', async ({ page, openPage }) => {
  await openPage(`${PLAYER}<script type="module" src="/dist/mv-video.js?again"></script>`);
  await playsSome(page);
});

test("plays another origin's video with CORS, and names the problem without", async ({ page, openPage, serve }) => {
  const [open, closed] = [await serve({ cors: true }), await serve()];
  await openPage(`<mv-video src="${open.url}${CLIPS}/hevc.mp4"></mv-video>`);
  await playsSome(page);
  await page.evaluate((src) => ((video.src = src), once(video, 'error')), `${closed.url}${CLIPS}/hevc.mp4`);
  expect(await page.evaluate(() => video.error)).toMatchObject({
    reason: 'network',
    message: expect.stringContaining('CORS'),
  });
});

test('runs from another origin on a plain page', async ({ page, serve }) => {
  const cdn = await serve({ cors: true });
  const site = await serve({ routes: { '/': pageWith(PLAYER, `${cdn.url}/dist/mv-video.js`) } });
  await page.goto(site.url);
  await playsSome(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  expect(site.requests.filter(({ path }) => path.startsWith('/dist'))).toEqual([]);
});

test('runs from another origin on an isolated page, under the CSP that the manual gives', async ({ page, serve }) => {
  const { url: cdn } = await serve({ cors: true });
  const csp = `default-src 'self'; script-src ${cdn} 'wasm-unsafe-eval'; connect-src 'self' ${cdn}; worker-src ${cdn} blob:`;
  const site = await serve({ isolated: true, csp, routes: { '/': pageWith(PLAYER, `${cdn}/dist/mv-video.js`) } });
  await page.goto(site.url);
  await playsSome(page);
  await inspects(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(site.requests.filter(({ path }) => path.startsWith('/dist'))).toEqual([]);
});
