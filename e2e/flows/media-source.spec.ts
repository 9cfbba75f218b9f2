// The same scripts run on a native <video> and on <mv-video>, and must see the same.
import { pageWith } from '../../tools/support/server.js';
import { expect, test } from '../player/helpers.js';
import { installScriptTools, SCRIPTS } from './support/append-scripts.js';

const PAGE = pageWith('<mv-video muted></mv-video>', '/dist/media-source.js');

test.beforeEach(async ({ page, serve }) => {
  await page.addInitScript(installScriptTools);
  await page.goto((await serve({ routes: { '/': PAGE } })).url);
});

for (const [topic, scripts] of Object.entries(SCRIPTS)) {
  test(`${topic} go as in Chromium`, async ({ page }) => {
    for (const [name, script] of Object.entries(scripts)) {
      const [native, ours] = await page.evaluate(
        `Promise.all(['video', 'mv-video'].map((tag) => runScript(tag, ${script})))`,
      );
      expect.soft(native.length, name).toBeGreaterThan(1);
      expect.soft(ours, name).toEqual(native);
    }
  });
}

test('a malformed append stops a playing element with an error that names the fault', async ({ page }) => {
  const outcome = await page.evaluate(async () => {
    let found;
    await runScript('mv-video', async ({ add, append, muxed, element }) => {
      const buffer = add('muxed');
      await append(buffer, ...muxed.slice(0, 4));
      await element.play();
      await append(buffer, muxed[4].subarray(100));
      await until(() => element.error);
      const refusal = await append(buffer, muxed[5]).catch(({ name }) => name);
      found = [element.error.code, element.error.reason, element.error.message, refusal];
    });
    return found;
  });
  expect(outcome).toEqual([
    3,
    'damaged-stream',
    expect.stringContaining('does not start with a box'),
    'InvalidStateError',
  ]);
});

test('every buffered picture can be stepped to and explained, and the timeline follows the buffer', async ({
  page,
}) => {
  await page.evaluate(async () => {
    const source = (video.srcObject = new MediaSource());
    await once(source, 'sourceopen');
    source.duration = 30;
    const buffer = source.addSourceBuffer('video/mp4; codecs="hvc1.1.6.L30.90"');
    const file = await (await fetch('/e2e/flows/streams/low.mp4')).arrayBuffer();
    const updated = () => once(buffer, 'updateend');
    Object.assign(window, {
      append: (appendWindowStart, appendWindowEnd) => {
        buffer.abort();
        Object.assign(buffer, { appendWindowStart, appendWindowEnd }).appendBuffer(file);
        return updated();
      },
      remove: (start, end) => (buffer.remove(start, end), updated()),
      shown: async () => [video.frameIndex, await indexIn(await video.snapshot())],
    });
    await append(0, 2);
    await append(4, 6);
    video.inspect = true;
  });
  // The decoder holds the last pictures back, as no more have come.
  expect(
    await page.evaluate(() =>
      video
        .seekToFrame(147)
        .then(() => video.step(1))
        .then(() => video.step(1))
        .then(shown),
    ),
  ).toEqual([149, 149]);
  expect(await page.evaluate(() => video.explain(20, 70))).toBeTruthy();
  const timeline = page.getByRole('slider', { name: /^Timeline/ });
  await expect(timeline).toHaveAttribute('aria-valuemax', '99');
  await expect(timeline).toHaveAttribute('aria-valuetext', /149.*POC 24/);
  await page.getByRole('tab', { name: 'Syntax' }).click();
  await expect(page.locator('mv-syntax-tree')).toContainText('TRAIL');

  await page.evaluate(() => append(6, 7).then(() => remove(0, 1)));
  await page.evaluate(() => video.step(1));
  await expect(timeline).toHaveAttribute('aria-valuenow', '75');
  await timeline.press('Home');
  await expect.poll(() => page.evaluate(() => shown())).toEqual([25, 25]);
});

test('what replaces the shown picture is shown in its place', async ({ page }) => {
  const widths = await page.evaluate(async () => {
    const found = [];
    await runScript('mv-video', async ({ add, append, video, hevc, element }) => {
      const buffer = add('video');
      await append(buffer, ...video);
      await element.seekToFrame(14);
      found.push(element.videoWidth);
      buffer.changeType('video/mp4; codecs="hvc1.1.6.L30.90"');
      await append(buffer, hevc[0], hevc[2]);
      await until(() => element.videoWidth !== found[0]);
      found.push(element.videoWidth, element.frameIndex, (await element.getBlocks()).tables.layout.codec);
    });
    return found;
  });
  expect(widths).toEqual([64, 96, 14, 'hevc']);
});

test('appended MPEG-TS plays to its end, from a <source>', async ({ page }) => {
  const last = await page.evaluate(async () => {
    const source = new MediaSource();
    video.append(
      Object.assign(document.createElement('source'), { src: URL.createObjectURL(source), type: 'video/mp4' }),
    );
    await once(source, 'sourceopen');
    const buffer = source.addSourceBuffer('video/mp2t; codecs="hvc1.1.6.L30.90,mp4a.40.2"');
    for (const number of [0, 1, 2]) {
      buffer.appendBuffer(await (await fetch(`/e2e/clips/segment-${number}.m2t`)).arrayBuffer());
      await once(buffer, 'updateend');
    }
    source.endOfStream();
    await until(() => video.readyState > 0);
    video.currentTime = video.duration - 0.5;
    await video.play();
    await until(() => video.ended);
    return indexIn(await video.snapshot());
  });
  expect(last).toBe(149);
});

test('without the import, the error names it', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const messages = await page.evaluate(async () => {
    const failure = () => once(video, 'error').then(() => video.error.message);
    video.append(Object.assign(document.createElement('source'), { src: URL.createObjectURL(new MediaSource()) }));
    const ofChild = await failure();
    video.src = URL.createObjectURL(new MediaSource());
    const ofSrc = await failure();
    try {
      video.srcObject = new MediaSource();
    } catch ({ message }) {
      return [ofChild, ofSrc, message];
    }
    return [];
  });
  expect(messages).toEqual(Array(3).fill(expect.stringContaining('import mv-video/media-source')));
});
