import { CLIPS, expect, playsSome, test } from './helpers.js';

/** Pauses at a picture that was decoded while playing: those decoded before that have block data anyway. */
async function playPastQueue() {
  video.playbackRate = 2;
  await video.play();
  await until(() => video.frameIndex > 30);
  video.pause();
}

test('getBlocks belongs to the shown picture, however that was reached', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const pairs = await page.evaluate(async () => {
    const results: number[][] = [];
    const read = async () => {
      const blocks = await video.getBlocks();
      results.push([blocks.index, blocks.poc, video.frameIndex, Number(blocks.blockAt(100, 60) !== undefined)]);
    };
    await read();
    await video.seekToFrame(74).then(read);
    await video.step(-1).then(read);
    return results;
  });
  expect(pairs).toEqual([0, 74, 73].map((index) => [index, index, index, 1]));
});

test('an overlay appears on a picture that was played without one, and nothing else changes', async ({
  page,
  openPage,
}) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  await page.evaluate(playPastQueue);
  const plain = await page.locator('mv-video').screenshot();
  const state = () =>
    page.evaluate(() => [video.frameIndex, video.currentTime, video.getVideoPlaybackQuality().totalVideoFrames]);
  const before = await state();
  await page.evaluate(() => {
    video.addEventListener('seeking', () => reportError(new Error('The overlay caused a seek.')));
    video.overlay = 'qp';
  });
  await expect.poll(async () => plain.equals(await page.locator('mv-video').screenshot())).toBe(false);
  expect(await state()).toEqual(before);
  await expect(page.locator('mv-controls, mv-legend')).toHaveCount(0);
});

test('with controls, an overlay is drawn in the very call that switches it on', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" controls></mv-video>`);
  await page.evaluate(playPastQueue);
  const changed = await page.evaluate(() => {
    const canvas = video.shadowRoot!.querySelector('canvas')!;
    const plain = canvas.toDataURL();
    video.overlay = 'cu';
    return canvas.toDataURL() !== plain;
  });
  expect(changed).toBe(true);
});

test('says plainly that VP8 has no overlays', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/vp8.webm" controls overlay="mv" width="640"></mv-video>`);
  await expect(page.getByRole('status')).toContainText('Overlays are not available');
  await expect(page.getByRole('button', { name: /^QP/ })).toBeDisabled();
  expect(await page.evaluate(() => video.getBlocks().catch((error) => error.code))).toBe('unsupported-codec');
  await playsSome(page);
});

test('decoder="auto" falls back to ours, and has overlays', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" decoder="auto"></mv-video>`);
  await playsSome(page);
  await page.evaluate(() => (video.overlay = 'cu'));
  const [index, shown] = await page.evaluate(
    async () => (video.pause(), [(await video.getBlocks()).index, video.frameIndex]),
  );
  expect(index).toBe(shown);
});

for (const where of ['in memory', 'on the GPU']) {
  test(`decoder="auto" has overlays on the browser's frames ${where}`, async ({ page, openPage }) => {
    // A frame that is made from a canvas stays with the browser, and its tint tells it from ours.
    const tintingDecoder = `globalThis.VideoDecoder = class extends VideoDecoder {
      constructor({ output, error }) {
        const tint = (frame) => {
          const canvas = new OffscreenCanvas(160, 96).getContext('2d');
          canvas.drawImage(frame, 0, 0);
          canvas.fillStyle = 'red';
          canvas.fillRect(0, 48, 160, 48);
          frame.close();
          return new VideoFrame(canvas.canvas, { timestamp: frame.timestamp, duration: frame.duration });
        };
        super({ error, output: (frame) => output(${where === 'on the GPU'} ? tint(frame) : frame) });
      }
    };`;
    await page.route(/player-worker/, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: tintingDecoder + (await response.text()) });
    });
    const tag = (decoder: string) => `<mv-video src="${CLIPS}/plain.mp4" decoder="${decoder}" overlay="mv"></mv-video>`;
    const { requests } = await openPage(tag('auto') + tag('software'));
    const found = await page.evaluate(async () => {
      const players = [...document.querySelectorAll('mv-video')];
      const ofBoth = (read) => Promise.all(players.map(async (each) => JSON.stringify(await read(each))));
      const isTinted = async () => {
        const canvas = new OffscreenCanvas(160, 96).getContext('2d')!;
        canvas.drawImage(await createImageBitmap(await video.snapshot()), 0, 0);
        const [red, green] = canvas.getImageData(1, 94, 1, 1).data;
        return red > green + 100;
      };
      await ofBoth((each) => each.seekToFrame(77));
      const blocks = await ofBoth((each) => each.getBlocks());
      const [index, wasTinted] = [await indexIn(await video.snapshot()), await isTinted()];
      const explanations = await ofBoth((each) => each.explain(40, 60));
      await video.play();
      await until(() => video.frameIndex > 85);
      video.pause();
      const later = [(await video.getBlocks()).index, await indexIn(await video.snapshot())];
      return { blocks, explanations, index, later, tinted: [wasTinted, await isTinted()] };
    });
    expect(requests.some(({ path }) => path.includes('paired-decoder'))).toBe(true);
    expect(found.index).toBe(77);
    expect(JSON.parse(found.blocks[0])).toMatchObject({ index: 77, poc: 4 });
    expect(found.blocks[0]).toBe(found.blocks[1]);
    expect(found.explanations[0]).toBe(found.explanations[1]);
    expect(found.later[0]).toBe(found.later[1]);
    expect(found.tinted).toEqual(Array(2).fill(where === 'on the GPU'));
  });
}

test('decoder="auto" goes on with ours where the browser\'s decoder gives up', async ({ page, openPage }) => {
  const failingDecoder = `globalThis.VideoDecoder = class extends EventTarget {
    static isConfigSupported = async () => ({ supported: true });
    constructor({ error }) { super().decode = () => setTimeout(error, 0, new DOMException('No.', 'EncodingError')); }
    configure() {}
    close() {}
    flush = () => new Promise((resolve) => setTimeout(resolve));
  };`;
  await page.route(/player-worker/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: failingDecoder + (await response.text()) });
  });
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" decoder="auto"></mv-video>`);
  expect(await page.evaluate(async () => (await video.seekToFrame(40), indexIn(await video.snapshot())))).toBe(40);
  await playsSome(page);
});
