import { CLIPS, expect, indexOnScreen, test } from './helpers.js';

for (const clip of ['hevc.mp4', 'hevc.m2t', 'hevc.h265', 'hevc.m3u8', 'avc.mp4', 'vp9.webm']) {
  test(`random seeks in ${clip} land on the very picture, leading pictures included`, async ({ page, openPage }) => {
    await openPage(`<mv-video src="${CLIPS}/${clip}"></mv-video>`);
    const targets = [24, 23, 25, 149, 0, ...Array.from({ length: 20 }, (_, turn) => (turn * turn * 37 + 11) % 150)];
    const shown = await page.evaluate(async (indices) => {
      await video.whenPainted();
      const results = [];
      for (const [turn, index] of indices.entries()) {
        const drawn = nextIndexDrawn();
        if (turn % 2 === 0) await video.seekToFrame(index);
        else await ((video.currentTime = index / 25), once(video, 'seeked'));
        results.push([video.frameIndex, await drawn, video.currentTime]);
      }
      return results;
    }, targets);
    expect(shown).toEqual(targets.map((index) => [index, index, index / 25]));
  });
}

test('steps both ways across a random-access point, and stops at the ends', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const shown = await page.evaluate(async () => {
    await video.whenPainted();
    const results = [];
    for (const delta of [-1, 27, -1, -1, -1, -1, 1, 1, 1, 0, 12, 500, 1]) {
      const [drawn] = await Promise.all([nextIndexDrawn(), video.step(delta)]);
      results.push(drawn);
    }
    return results;
  });
  expect(shown).toEqual([0, 27, 26, 25, 24, 23, 24, 25, 26, 26, 38, 149, 149]);
});

test('quick steps add up, and pause the video', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const start = await page.evaluate(async () => {
    await video.play();
    await until(() => video.frameIndex > 5);
    const { frameIndex } = video;
    await Promise.all([1, 1, 1, -5, 1].map((delta) => video.step(delta)));
    return frameIndex;
  });
  expect(await indexOnScreen(page)).toBe(start - 1);
  expect(await page.evaluate(() => video.paused)).toBe(true);
});

test('scrubbing shows no stale picture, and settles every promise', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const presented = await page.evaluate(async () => {
    await video.seekToFrame(0);
    const before = video.getVideoPlaybackQuality().totalVideoFrames;
    await Promise.all(Array.from({ length: 100 }, (_, turn) => video.seekToFrame(140 - turn)));
    return video.getVideoPlaybackQuality().totalVideoFrames - before;
  });
  expect(presented).toBe(1);
  expect(await indexOnScreen(page)).toBe(41);
});

test('a call that a new source interrupts rejects with an AbortError', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const names = await page.evaluate(async (src) => {
    const unload = () => (video.removeAttribute('src'), video.load());
    const found = [];
    for (const interrupted of [
      () => [video.getBlocks(), unload()],
      () => [video.explain(0, 0), unload()],
      () => [video.seekToFrame(99), unload()],
      () => [video.seekToFrame(99), once(video, 'seeked').then(unload)],
    ]) {
      video.src = src;
      await video.whenPainted();
      found.push(await Promise.all(interrupted()).catch((error) => error.name));
    }
    return found;
  }, `${CLIPS}/hevc.mp4`);
  expect(names).toEqual(Array(4).fill('AbortError'));
});

test('after any run of calls, every promise settles and the picture is the one named', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const mismatches = await page.evaluate(async () => {
    const player = video;
    let seed = 1;
    const below = (limit: number) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
    const calls = [
      () => player.play(),
      () => player.play(),
      () => player.pause(),
      () => player.load(),
      () => player.step(below(7) - 3),
      () => player.seekToFrame(below(160)),
      () => player.getBlocks(),
      () => player.snapshot(),
      () => (player.currentTime = below(65) / 10),
      () => (player.playbackRate = [0, 0.5, 1, 16][below(4)]),
      () => (player.overlay = ['', 'cu'][below(2)]),
      () => (player.muted = !player.muted),
      () => (player.loop = !player.loop),
      () => (player.controls = !player.controls),
      () => (player.isConnected ? player.remove() : document.body.append(player)),
    ];
    const found = [];
    for (let round = 0; round < 15; round++) {
      const results = [];
      for (let turn = 0; turn < 10; turn++) {
        results.push(Promise.resolve(calls[below(calls.length)]()).catch((error) => error.name));
        if (below(2)) await sleep(below(25));
      }
      document.body.append(player);
      player.pause();
      player.overlay = '';
      await Promise.all(results);
      const shown = await indexIn(await player.snapshot());
      const { frameIndex, currentTime, seeking, error } = player;
      const due = Math.min(149, Math.floor(currentTime * 25 + 1e-6));
      if (shown !== frameIndex || shown !== due || seeking || error)
        found.push({ round, shown, frameIndex, due, seeking });
    }
    return found;
  });
  expect(mismatches).toEqual([]);
});
