import { expect } from '../support/fixtures.js';
import { BLUE, expectNear, GREEN, Image, RED, WHITE } from './support/image.js';
import { test } from './support/stage-fixture.js';

const QUADRANTS = [RED, GREEN, BLUE, WHITE];

/** Lists in `window.contexts` every WebGL context that is made from now on. */
function recordContexts() {
  const { getContext } = HTMLCanvasElement.prototype;
  window.contexts = new Set();
  HTMLCanvasElement.prototype.getContext = function (type, options) {
    const context = getContext.call(this, type, options);
    if (type === 'webgl2') contexts.add(context);
    return context;
  };
}

function loseContexts() {
  window.losers = [...contexts].flatMap((gl) => gl.getExtension('WEBGL_lose_context') ?? []);
  for (const loser of losers) loser.loseContext();
}

test('shows and snapshots a picture wider than a texture can be', async ({ page, stage }) => {
  const width = await page.evaluate(() => {
    const gl = document.createElement('canvas').getContext('webgl2');
    return gl.getParameter(gl.MAX_TEXTURE_SIZE) + 101;
  });
  const image = await stage.show({ frame: { width, height: 8 }, box: [200, 40], css: 'object-fit: fill' });
  expect(image.quadrants()).toEqual(QUADRANTS);
  const snapshot = await stage.snapshot();
  expect(snapshot.size).toEqual([width, 8]);
  expect(snapshot.extent(([r, g]) => g === 255 && r === 0)).toEqual([Math.ceil(width / 2), 0, width, 4]);

  await page.evaluate(async () =>
    renderer.show({ frame: new VideoFrame(await createImageBitmap(await renderer.snapshot()), { timestamp: 0 }) }),
  );
  expect((await stage.look()).quadrants()).toEqual(QUADRANTS);
});

test('joins tiles without a seam', async ({ page, stage }) => {
  const showRamps = () =>
    page.evaluate(() => {
      const frame = { width: 300, height: 150, chromaFormat: '4:2:0', bitDepth: 10 };
      show({ frame: { ...frame, samples: (x, y) => [100 + 2 * x + y, 300 + 3 * y, 300 + 2 * x] }, box: [60, 30] });
    });
  await showRamps();
  const whole = await stage.look();
  await page.evaluate(() => {
    const { getParameter } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getParameter = function (name) {
      return name === this.MAX_TEXTURE_SIZE ? 64 : getParameter.call(this, name);
    };
  });
  await showRamps();
  expect((await stage.look()).psnr(whole)).toBe(Infinity);
});

test('gives 24 renderers their own pictures, also after every context is lost', async ({ page }) => {
  await page.evaluate(recordContexts);
  await page.evaluate(() => {
    window.renderers = Array.from({ length: 24 }, (_, index) => {
      show({ frame: { width: 32, height: 16 + index, samples: [10 * index, 128, 128], color: { fullRange: true } } });
      return renderer;
    });
  });
  const greys = async () => {
    const image = new Image(await page.screenshot());
    return Array.from({ length: 24 }, (_, index) => image.at(32 * index + 5, 15 + index)[1]);
  };
  const expected = Array.from({ length: 24 }, (_, index) => 10 * index);
  expectNear(await greys(), expected, 0);
  await page.evaluate(loseContexts);
  await expect.poll(greys).toEqual(expected);

  await page.evaluate(() => renderers.forEach((each) => each.clear()));
  expect(await page.evaluate(() => [...contexts].filter((gl) => !gl.isContextLost()).length)).toBe(0);
});

test('keeps drawing while its context is lost and after it is restored', async ({ page, stage }) => {
  await page.evaluate(recordContexts);
  await stage.show();
  await page.evaluate(() => (window.ownCanvas = host.querySelector('canvas')) && undefined);
  await page.evaluate(loseContexts);
  await expect.poll(async () => (await stage.look()).quadrants()).toEqual(QUADRANTS);

  await page.evaluate(() => renderer.show(makeFrame({ samples: [235, 128, 128] })));
  expect((await stage.look()).at(0, 0)).toEqual(WHITE);

  await page.evaluate(() => losers[0].restoreContext());
  await page.waitForFunction(() => ownCanvas.isConnected);
  expect((await stage.look()).at(0, 0)).toEqual(WHITE);
});

test('names the cause where there is no WebGL2', async ({ page }) => {
  const code = await page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
    return Promise.try(show).catch((error) => error.code);
  });
  expect(code).toBe('unsupported-browser');
});
