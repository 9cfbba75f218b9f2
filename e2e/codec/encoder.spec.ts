import { expect, test } from '../support/fixtures.js';

test('encodes VideoFrames in a worker: from a canvas, and planar ones', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/tools/support/blank.html`);
  const worker = page.waitForEvent('worker');
  const colours = await page.evaluate(async () => {
    const { MvVideoDecoder, MvVideoEncoder } = await import('/src/entries/codec.ts');
    const found = [];
    const decoder = new MvVideoDecoder({
      output: ({ planes }) => found.push(planes.map(({ data }) => data[0])),
      error: reportError,
    });
    const encoder = new MvVideoEncoder({
      output: (chunk, { decoderConfig }) => {
        if (decoderConfig) decoder.configure({ ...decoderConfig, threads: 1 });
        decoder.decode(new EncodedVideoChunk(chunk));
      },
      error: reportError,
    });
    encoder.configure({ codec: 'hvc1.1.6.L93.B0', width: 16, height: 16, qp: 0, keyInterval: 1 });

    const context = new OffscreenCanvas(32, 32).getContext('2d');
    context.fillStyle = 'red';
    context.fillRect(0, 0, 32, 32);
    const flat = (format, type, sampleAt) =>
      new VideoFrame(
        type.from({ length: 768 }, (_, at) => sampleAt(at)),
        { format, codedWidth: 16, codedHeight: 16, timestamp: 0 },
      );
    for (const frame of [
      new VideoFrame(context.canvas, { timestamp: 0 }),
      flat('NV12', Uint8Array, (at) => (at < 256 ? 50 : 100 + 50 * (at % 2))),
      flat('I444P10', Uint16Array, (at) => 240 * (1 + (at >> 8))),
    ]) {
      encoder.encode(frame);
      frame.close();
    }
    await encoder.flush();
    await decoder.flush();
    return found;
  });
  expect(colours).toEqual([
    [63, 102, 240],
    [50, 100, 150],
    [60, 120, 180],
  ]);
  expect((await worker).url()).toContain('encoder-worker');
});

test('drops the rotation of a VideoFrame, and keeps the shape of its samples', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/tools/support/blank.html`);
  const config = await page.evaluate(async () => {
    const { MvVideoEncoder } = await import('/src/entries/codec.ts');
    const configs = [];
    const encoder = new MvVideoEncoder({
      output: (_, { decoderConfig }) => configs.push(decoderConfig),
      error: reportError,
    });
    encoder.configure({ codec: 'hvc1', width: 32, height: 16 });
    const init = { format: 'I420', codedWidth: 32, codedHeight: 16, timestamp: 0, rotation: 90 };
    const frame = new VideoFrame(new Uint8Array(768), init);
    encoder.encode(frame);
    frame.close();
    await encoder.flush();
    return configs[0];
  });
  expect(config).toMatchObject({ displayAspectWidth: 32, displayAspectHeight: 16 });
});
