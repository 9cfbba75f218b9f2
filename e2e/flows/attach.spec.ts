import type { Page } from '@playwright/test';
import { CLIPS, expect } from '../player/helpers.js';
import { blocksOf, colouredBox, expectShownBlocks, test } from './attach-helpers.js';

const HLS_SCRIPT = '<script src="/node_modules/hls.js/dist/hls.min.js"></script>';
const VARIANTS = `#EXTM3U
#EXT-X-STREAM-INF:BANDWIDTH=60000,RESOLUTION=160x96
${CLIPS}/plain.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=90000,RESOLUTION=320x192
${CLIPS}/plain-large.m3u8
`;
const variantOf = (width: number): string => (width === 160 ? 'plain.m2t' : 'plain-large.m2t');

function startHls(page: Page): Promise<void> {
  return page.evaluate(async () => {
    window.hls = new Hls({ startLevel: 0 });
    hls.on(Hls.Events.MANIFEST_PARSED, () => (hls.loadLevel = 0));
    hls.loadSource('/variants.m3u8');
    hls.attachMedia(native);
    await until(() => native.buffered.length > 0 && native.buffered.end(0) > 5.9);
  });
}

/** Defines `append(clip, settings)`, which appends to one source buffer of the page's video. */
function openMediaSource(page: Page, type: string): Promise<void> {
  return page.evaluate(async (mimeType) => {
    const source = new MediaSource();
    native.src = URL.createObjectURL(source);
    await once(source, 'sourceopen');
    URL.revokeObjectURL(native.src);
    window.buffer = source.addSourceBuffer(mimeType);
    window.append = async (url, settings, pieceSize = Infinity) => {
      const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
      Object.assign(buffer, settings);
      for (let at = 0; at < bytes.length; at += pieceSize) {
        buffer.appendBuffer(bytes.subarray(at, at + pieceSize));
        await once(buffer, 'updateend');
      }
    };
  }, type);
}

const rejection = (page: Page) =>
  page.evaluate(() =>
    Promise.all(
      [attached.getBlocks(), attached.explain(0, 0), attached.snapshot()].map((call) =>
        call.then(String, ({ code, message }) => `${code}: ${message}`),
      ),
    ),
  );

async function expectExplanation(page: Page, code: string, words: string): Promise<void> {
  await expect(page.getByRole('status')).toContainText(words);
  expect(await rejection(page)).toEqual(Array(3).fill(expect.stringMatching(new RegExp(`^${code}: .*${words}`))));
}

test.describe('Media Source', () => {
  test('under hls.js, the blocks are those of the shown picture after seeks and switches', async ({
    page,
    openVideo,
  }) => {
    await openVideo(`${HLS_SCRIPT}<video muted width="480"></video>`, { routes: { '/variants.m3u8': VARIANTS } });
    await startHls(page);
    await page.evaluate(async () => {
      await native.play();
      await until(() => native.currentTime > 0.4);
      native.pause();
      await sleep(200);
      attached = attach(native, { overlay: 'qp mv' });
    });
    expect(await expectShownBlocks(page, variantOf)).toBeGreaterThan(5);
    for (const index of [101, 37, 38, 149, 0]) {
      await page.evaluate((to) => void seekTo(to, native.buffered.start(0)), index);
      expect(Math.abs((await expectShownBlocks(page, variantOf)) - index)).toBeLessThan(3);
    }

    // What is on the screen stays the old quality until the video moves.
    await page.evaluate(async () => {
      await seekTo(60);
      hls.currentLevel = 1;
      await new Promise((resolve) => hls.once(Hls.Events.FRAG_BUFFERED, resolve));
    });
    await expectShownBlocks(page, variantOf);
    await page.evaluate(() => seekTo(64));
    await expectShownBlocks(page, 'plain-large.m2t');

    await page.evaluate(async () => {
      await seekTo(5);
      native.playbackRate = 0.5;
      await native.play();
      hls.currentLevel = 0;
      await until(() => native.videoWidth === 160);
      native.pause();
    });
    await expectShownBlocks(page, 'plain.m2t');
    expect(await page.evaluate(async () => (await attached.getBlocks()).index - (await indexShown()))).toBe(0);
  });

  test('finds the video of Shaka, whose script has taken createObjectURL before the import', async ({
    page,
    openVideo,
  }) => {
    await openVideo(`<script src="/node_modules/shaka-player/dist/shaka-player.compiled.js"></script>
      <video muted></video><video muted></video>`);
    await page.evaluate(
      async (urls) => {
        const starts = [...document.querySelectorAll('video')].map(async (video, at) => {
          const player = new shaka.Player();
          await player.attach(video);
          await player.load(urls[at]);
        });
        await Promise.all(starts);
        await seekTo(66);
        attached = attach(native);
      },
      [`${CLIPS}/plain-large.m3u8`, `${CLIPS}/plain.m3u8`],
    );
    await expectShownBlocks(page, 'plain-large.m2t');
  });

  for (const order of ['attach media-source', 'media-source attach']) {
    test(`works beside a tag that has a Media Source, imported as ${order}`, async ({ page, openPage }) => {
      const imports = order.split(' ').map((name) => `<script type="module" src="/dist/${name}.js"></script>`);
      const body = `${HLS_SCRIPT}${imports.join('')}<video muted></video><mv-video muted></mv-video>`;
      await openPage('', { routes: { '/': body, '/variants.m3u8': VARIANTS } });
      await page.evaluate(async (url) => {
        const player = new Hls();
        player.loadSource(url);
        player.attachMedia(video);
        await once(video, 'loadeddata');
      }, `${CLIPS}/hevc.m3u8`);
      await startHls(page);
      await page.evaluate(async () => {
        attached = (await import('/dist/attach.js')).attach(native);
        await seekTo(40);
      });
      await expectShownBlocks(page, 'plain.m2t');
      expect(await page.evaluate(async () => (await video.getBlocks()).codec)).toBe('hevc');
    });
  }

  test('follows offsets, windows, sequence mode, aborts and removals in a muxed buffer', async ({
    page,
    openVideo,
  }) => {
    await openVideo('<video muted></video>');
    await openMediaSource(page, 'video/mp4; codecs="avc1.64000a, mp4a.40.2"');
    const clip = `${CLIPS}/plain-fragments.mp4`;
    await page.evaluate(async (url) => {
      await append(url, {}, 777);
      await append(url, { timestampOffset: 1, appendWindowStart: 3, appendWindowEnd: 5.08 });
      attached = attach(native);
      buffer.appendBuffer(await (await fetch(url)).arrayBuffer());
      buffer.abort();
      buffer.changeType('video/mp4; codecs="avc1.64000a, mp4a.40.2"');
      await append(url, { mode: 'sequence', timestampOffset: 20 }, 5000);
      await append(url, {});
      buffer.remove(0, 1);
    }, clip);
    const shown = [];
    for (const time of [2.5, 3.5, 5.5, 21.5, 29.5]) {
      await page.evaluate((to) => seekTo(0, to), time);
      shown.push(await expectShownBlocks(page, 'plain-fragments.mp4'));
    }
    expect(shown[1] - shown[0]).toBe(0);
    expect(new Set(shown).size).toBe(4);
  });

  test('tells apart two qualities of one size where they overlap', async ({ page, openVideo }) => {
    await openVideo('<video muted></video>');
    await openMediaSource(page, 'video/mp4; codecs="avc1.64000a"');
    await page.evaluate(async (url) => {
      await append(url);
      await seekTo(30, 0.08);
      attached = attach(native, { overlay: 'qp' });
      // The same stream again, but seven pictures later.
      await append(url, { timestampOffset: 7 / 25 });
    }, `${CLIPS}/plain-coarse.mp4`);
    expect(await expectShownBlocks(page, 'plain-coarse.mp4')).toBe(30);
    for (let turn = 0; turn < 5; turn++) {
      await page.evaluate(async () => {
        const from = native.currentTime;
        await native.play();
        await until(() => native.currentTime > from + 0.15);
        native.pause();
      });
      await expectShownBlocks(page, 'plain-coarse.mp4');
    }
    await page.evaluate(() => seekTo(30, 0.08));
    expect(await expectShownBlocks(page, 'plain-coarse.mp4')).toBe(23);
  });
});

test.describe('files', () => {
  test('gives what the command line does, for src, source children, blobs and edit lists', async ({
    page,
    openVideo,
  }) => {
    await openVideo(`<video muted><source src="/missing.mp4"><source src="${CLIPS}/plain.mp4"></video>`);
    const shownBlocks = async () =>
      JSON.parse(await page.evaluate(async () => JSON.stringify(await attached.getBlocks())));
    await page.evaluate(() => void (attached = attach(native, { overlay: 'mv' })));
    expect(await shownBlocks()).toEqual(blocksOf('plain.mp4')[0]);
    await page.evaluate(() => void seekTo(83));
    expect(await shownBlocks()).toEqual(blocksOf('plain.mp4')[83]);
    const [explained, block, index] = await page.evaluate(async () => [
      (await attached.explain(40, 70))!.block,
      (await attached.getBlocks()).blockAt(40, 70),
      await indexIn(await attached.snapshot()),
    ]);
    expect([explained, index]).toEqual([block, 83]);

    // Its first picture is not at time 0, and the page lets go of it as soon as it has loaded.
    await page.evaluate(async (url) => {
      native.src = URL.createObjectURL(await (await fetch(url)).blob());
      await once(native, 'loadeddata');
      URL.revokeObjectURL(native.src);
      await seekTo(50);
    }, `${CLIPS}/plain-coarse.mp4`);
    await expectShownBlocks(page, 'plain-coarse.mp4');

    // Chromium plays this one two pictures later than its clock says.
    await page.evaluate((url) => void (native.src = url), `${CLIPS}/plain-cmaf.mp4`);
    expect(await shownBlocks()).toEqual(blocksOf('plain-cmaf.mp4')[0]);

    // It is cut between two pictures of a GOP, and turned.
    await page.evaluate((url) => void (native.src = url), `${CLIPS}/plain-cut.mp4`);
    expect(await shownBlocks()).toEqual(blocksOf('plain-cut.mp4')[0]);
    await page.evaluate(() => void seekTo(20));
    expect(await shownBlocks()).toEqual(blocksOf('plain-cut.mp4')[20]);
  });

  test('has each picture its own layers while playing, which expire with it', async ({ page, openVideo }) => {
    await openVideo(`<video muted loop src="${CLIPS}/plain.mp4"></video>`);
    const { pairs, lifetime } = await page.evaluate(async () => {
      attached = attach(native, { overlay: 'qp' });
      const { overlay } = attached[Symbol.for('mv-video.attached')];
      const show = overlay.show.bind(overlay);
      const drawn = new Map();
      overlay.show = (state) => (drawn.set('index', state.picture?.blocks.index), show(state));
      native.playbackRate = 0.5;
      await native.play();
      const seen = [];
      while (seen.length < 20) {
        const { mediaTime } = await new Promise((resolve) => native.requestVideoFrameCallback((_, it) => resolve(it)));
        if (drawn.get('index') !== undefined) seen.push([drawn.get('index'), Math.round(mediaTime * 25)]);
      }
      const [expiry] = overlay.box.content.firstChild.getAnimations();
      return { pairs: seen, lifetime: expiry.effect.getTiming().duration };
    });
    expect(pairs.map(([drawn]) => drawn)).toEqual(pairs.map(([, shown]) => shown));
    expect(lifetime).toBeCloseTo(130);
  });
});

test('lies exactly on the picture, wherever the page puts that', async ({ page, openVideo }) => {
  await openVideo(`<body style="margin: 0"><div id="outer"><div id="inner">
    <video src="${CLIPS}/plain.mp4" style="display: block"></video><div style="height: 900px"></div></div></div>`);
  await page.evaluate(async () => {
    attached = attach(native, { overlay: 'qp' });
    await attached.getBlocks();
    document.querySelector('mv-overlay')!.shadowRoot!.querySelector('mv-legend')!.hidden = true;
  });
  const BOX = 'width: 400px; height: 120px;';
  const cases: [video: string, inner: string, box: number[] | undefined, scroll?: number][] = [
    ['', '', [0, 0, 160, 96]],
    [BOX, '', [100, 0, 200, 120]],
    [`${BOX} object-fit: cover`, 'padding: 20px', [20, 20, 400, 120]],
    [`${BOX} object-fit: none; object-position: right 10px top 4px`, '', [230, 4, 160, 96]],
    [`${BOX} object-fit: fill; border: 7px solid #000; padding: 3px 13px; margin: 5px`, '', [25, 15, 400, 120]],
    ['transform: translate(200px, 100px) rotate(90deg) scale(2)', '', [184, 0, 192, 308]],
    [
      'margin-left: 30px',
      'transform: translateX(300px) rotate(90deg) scale(0.5); transform-origin: 0 0',
      [252, 15, 48, 80],
    ],
    ['margin-top: 40px', 'height: 80px; margin-top: 100px; overflow: hidden', [0, 100, 160, 66], 70],
    ['position: fixed; right: 0; bottom: 0', '', [640, 504, 160, 96]],
    ['visibility: hidden', '', undefined],
  ];
  for (const [video, inner, box, scroll = 0] of cases) {
    await page.evaluate(
      ([ofVideo, ofInner, top]) => {
        native.style.cssText = `display: block; ${ofVideo}`;
        Object.assign(document.querySelector('#inner')!, { style: ofInner, scrollTop: top });
      },
      [video, inner, scroll],
    );
    await expect.poll(() => colouredBox(page), `${video} in ${inner}`).toEqual(box);
  }

  await page.evaluate(async (url) => {
    native.style.cssText = 'display: block; width: 400px; height: 320px';
    native.src = url;
  }, `${CLIPS}/plain-cut.mp4`);
  await expect.poll(() => colouredBox(page)).toEqual([104, 0, 192, 320]);
  for (const selector of ['#outer', 'video']) {
    await page.evaluate((it) => document.querySelector(it)!.requestFullscreen(), selector);
    await expect.poll(() => colouredBox(page)).toEqual(selector === 'video' ? [220, 0, 360, 600] : [104, 0, 192, 320]);
    await page.evaluate(() => document.exitFullscreen());
  }
});

test('takes clicks only while inspecting, and leaves no trace', async ({ page, openVideo }) => {
  await openVideo(`${HLS_SCRIPT}<div onclick="clicks++"><video muted width="320"></video></div>`, {
    routes: { '/variants.m3u8': VARIANTS },
  });
  await startHls(page);
  const markup = await page.content();
  const pageWorkers = page.workers();
  await page.evaluate(async () => {
    window.clicks = 0;
    await seekTo(30, native.buffered.start(0));
    attached = attach(native, { overlay: 'cu' });
  });
  await expect(page.locator('mv-legend')).toContainText('Block edge');
  await page.mouse.click(100, 150);
  await page.evaluate(() => (attached.inspect = true));
  const number = page.getByRole('spinbutton', { name: 'Picture' });
  await expect(number).toHaveValue(String(await page.evaluate(() => indexShown())));
  await page.mouse.click(100, 150);
  await expect(page.getByRole('group', { name: 'QP prediction' })).toBeVisible();
  expect(await page.evaluate(() => clicks)).toBe(1);

  await number.fill('77');
  await number.press('Enter');
  await page.getByRole('button', { name: 'Next picture' }).click();
  await expect(number).toHaveValue('78');
  expect(await expectShownBlocks(page, 'plain.m2t')).toBe(78);
  await expect(page.locator('mv-timeline')).toContainText(/Picture 78 · [PB] · POC 6/);
  await page.getByRole('tab', { name: 'Syntax' }).click();
  await expect(page.locator('mv-syntax-tree')).toContainText(/slice/i);

  const outcome = await page.evaluate(() => {
    const pending = attached.getBlocks();
    attached.detach();
    attached.overlay = 'qp';
    return Promise.all([pending, attached.snapshot()].map((call) => call.catch(({ name }) => name)));
  });
  expect(outcome).toEqual(['AbortError', 'AbortError']);
  await expect.poll(() => page.workers()).toEqual(pageWorkers);
  expect(await page.content()).toBe(markup);
});

test.describe('says plainly', () => {
  test('that another origin lacks CORS headers, and reads one that has them', async ({ page, openVideo, serve }) => {
    const [closed, open] = [await serve(), await serve({ cors: true })];
    await openVideo(`<video src="${closed.url}${CLIPS}/plain.mp4" width="480"></video>`);
    await page.evaluate(() => void (attached = attach(native, { overlay: 'mv' })));
    await expectExplanation(page, 'network', 'CORS');
    const index = await page.evaluate(async (url) => {
      native.src = url;
      await once(native, 'loadeddata');
      await seekTo(44);
      return indexIn(await attached.snapshot());
    }, `${open.url}${CLIPS}/plain.mp4`);
    expect(index).toBe(44);
    await expect(page.getByRole('status')).toBeEmpty();

    // Without `crossorigin`, only callbacks tell which picture shows, and there was none since attaching.
    await page.evaluate(async () => {
      attached.detach();
      native.muted = true;
      await native.play();
      await until(() => native.currentTime > 2);
      native.pause();
      await sleep(300);
      attached = attach(native, { overlay: 'mv' });
    });
    await expectExplanation(page, 'not-recorded', 'Play on, or seek');
  });

  test('that a codec has no decoder of ours', async ({ page, openVideo }) => {
    await openVideo(`<video src="${CLIPS}/vp8.webm" width="480"></video>`);
    await page.evaluate(() => void (attached = attach(native, { overlay: 'mv' })));
    await expectExplanation(page, 'unsupported-codec', 'no decoder for VP8');
  });

  test('that a video has DRM', async ({ page, openVideo }) => {
    await openVideo(`<video src="${CLIPS}/plain.mp4" width="480"></video>`);
    await page.evaluate(async () => {
      const videoCapabilities = [{ contentType: 'video/mp4; codecs="avc1.64000a"' }];
      const access = await navigator.requestMediaKeySystemAccess('org.w3.clearkey', [{ videoCapabilities }]);
      await native.setMediaKeys(await access.createMediaKeys());
      attached = attach(native, { overlay: 'mv' });
    });
    await expectExplanation(page, 'unsupported-codec', 'DRM');
  });

  test('that the import came too late', async ({ page, openPage }) => {
    await openPage('', { routes: { '/': `${HLS_SCRIPT}<video width="480"></video>`, '/variants.m3u8': VARIANTS } });
    await startHls(page);
    await page.evaluate(async () => {
      attached = (await import('/dist/attach.js')).attach(native, { overlay: 'mv' });
    });
    await expectExplanation(page, 'not-recorded', 'too late');
  });
});
