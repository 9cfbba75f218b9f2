import { CLIPS, expect, test } from './helpers.js';

test('explain agrees with the blocks of the shown picture, and moves nothing', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const { pairs, before, after } = await page.evaluate(async () => {
    await video.seekToFrame(37);
    const state = () => [video.frameIndex, video.currentTime, video.getVideoPlaybackQuality().totalVideoFrames];
    const start = state();
    video.addEventListener('seeking', () => reportError(new Error('Explaining caused a seek.')));
    const blocks = [...(await video.getBlocks())];
    const explanations = await Promise.all(blocks.map(({ x, y }) => video.explain(x, y)));
    return { pairs: blocks.map((block, at) => ({ block, told: explanations[at]! })), before: start, after: state() };
  });
  expect(after).toEqual(before);
  expect(pairs.length).toBeGreaterThan(5);
  for (const { block, told } of pairs) {
    expect(told.block).toEqual(block);
    expect(told.qp.predicted + told.qp.delta).toBe(block.qp);
  }
});

test('explain answers for the picture of the moment while the video plays on', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" loop></mv-video>`);
  const [asked, told, paused] = await page.evaluate(async () => {
    await video.play().then(() => until(() => video.frameIndex > 5));
    return [video.frameIndex, (await video.explain(80, 48))!.poc, video.paused];
  });
  expect([told, paused]).toEqual([asked, false]);
});

test('explain says why it has no answer', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const outcomes = await page.evaluate(async (clips) => {
    const outcome = (x: number) => video.explain(x, 0).then(String, (error) => `${error.name} ${error.message}`);
    const results = [await outcome(160), await outcome(NaN)];
    video.src = `${clips}/vp8.webm`;
    results.push(await outcome(0));
    video.srcObject = (await fetch(`${clips}/hevc.h265`)).body;
    return [...results, await outcome(0)];
  }, CLIPS);
  expect(outcomes).toEqual([
    'undefined',
    expect.stringMatching(/^TypeError/),
    expect.stringMatching(/^MvVideoError .*VP8/),
    expect.stringMatching(/^NotSupportedError A live picture/),
  ]);
});

test('view follows the overlay attribute both ways, and refuses nonsense', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" overlay="qp"></mv-video>`);
  const seen = await page.evaluate(async () => {
    const first = video.view.layers;
    video.view = { layers: ['cu', 'mv'], zoom: 2 };
    await once(video, 'viewchange');
    return [first, video.overlay, video.view.zoom];
  });
  expect(seen).toEqual([['qp'], 'mv cu', 2]);
  await expect(page.evaluate(() => (video.view = { zoom: 0 }))).rejects.toThrow("A view's zoom is");
});

test('a stage is traced for the paused picture, and again after a step', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const indices = await page.evaluate(async () => {
    await video.seekToFrame(21);
    const drawn = () => video.snapshot().then(indexIn);
    const output = await drawn();
    video.view = { stage: 'residual' };
    return [output, await video.whenPainted().then(drawn), await video.step(1).then(drawn)];
  });
  // The residual is flat where the output spells its index.
  expect(indices[0]).toBe(21);
  expect(indices[1]).not.toBe(21);
  expect(indices[2]).not.toBe(22);
});
