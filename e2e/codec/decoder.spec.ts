import { expect, test } from '../support/fixtures.js';

const FORMATS = {
  'main.h265': 'I420',
  'main10.h265': 'I420P10',
  '422-8.h265': 'I422',
  '444-12.h265': 'I444P12',
  'mono8.h265': 'I420',
};

for (const threads of [1, 2]) {
  test(`on a page, ${threads} threads take EncodedVideoChunks, verify hashes and give VideoFrames`, async ({
    page,
    appUrl,
  }) => {
    await page.goto(`${appUrl}/tools/support/blank.html`);
    const seen = await page.evaluate(
      async ([names, threadCount]) => {
        const { MvVideoDecoder, openMedia } = await import('/src/entries/codec.ts');
        const results = {};
        for (const name of names) {
          const pictures = [];
          const decoder = new MvVideoDecoder({ output: (picture) => pictures.push(picture), error: reportError });
          for await (const chunk of (await openMedia(`/test/fixtures/${name}`)).video.chunks()) {
            if (chunk.config) decoder.configure({ ...chunk.config, threads: threadCount, verify: true });
            decoder.decode(new EncodedVideoChunk(chunk));
          }
          await decoder.flush();
          decoder.close();
          const frame = pictures[3].toVideoFrame();
          const copy = new Uint8Array(frame.allocationSize());
          await frame.copyTo(copy);
          const own = new Uint8Array(pictures[3].allocationSize());
          pictures[3].copyTo(own);
          results[name] = {
            format: frame.format,
            timestamp: frame.timestamp,
            hashes: [...new Set(pictures.map(({ info }) => info.hash))],
            hasSameSamples: own.every((byte, at) => byte === copy[at]),
          };
          frame.close();
        }
        return results;
      },
      [Object.keys(FORMATS), threads],
    );
    for (const [name, format] of Object.entries(FORMATS)) {
      expect(seen[name], name).toEqual({ format, timestamp: 120_000, hashes: ['match'], hasSameSamples: true });
    }
  });
}

test('a VideoFrame has the shape and orientation of the configuration', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/tools/support/blank.html`);
  const turned = { rotation: 90, flip: true, displayAspectWidth: 2, displayAspectHeight: 1 };
  const seen = await page.evaluate(
    async (cases) => {
      const { MvVideoDecoder, openMedia } = await import('/src/entries/codec.ts');
      const frames = [];
      for (const [name, config] of cases) {
        const output = (picture) => frames.push(picture.toVideoFrame());
        const decoder = new MvVideoDecoder({ output, error: reportError });
        const { value: chunk } = await (await openMedia(`/test/fixtures/${name}`)).video.chunks().next();
        decoder.configure({ ...chunk.config, ...config, threads: 1 });
        decoder.decode(chunk);
        await decoder.flush();
      }
      return frames.map((frame) => [frame.rotation, frame.flip, frame.displayWidth, frame.displayHeight]);
    },
    [['open-gop.h265', turned], ['anamorphic.h265'], ['fields.h265']],
  );
  // All are coded as 96x64.
  expect(seen).toEqual([
    [90, true, 64, 128],
    [0, false, 128, 64],
    [0, false, 96, 128],
  ]);
});

test('an isolated page without shared memory decodes on its own thread', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/tools/support/blank.html`);
  const seen = await page.evaluate(async () => {
    delete globalThis.SharedArrayBuffer;
    const counts = { pictures: 0, workers: 0 };
    globalThis.Worker = new Proxy(Worker, { construct: (Real, args) => (counts.workers++, new Real(...args)) });
    const { readPictures } = await import('/src/entries/codec.ts');
    for await (const _ of readPictures('/test/fixtures/main.h265', { threads: 2 })) counts.pictures++;
    return { ...counts, crossOriginIsolated };
  });
  expect(seen).toEqual({ pictures: 8, workers: 0, crossOriginIsolated: true });
});
