import { describe, expect, test } from 'vitest';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { chunksOf, decodeAll, recordingDecoder } from '../../tools/support/decoding.js';

async function firstPicture(name, config = {}) {
  const { decoder, pictures } = recordingDecoder();
  await decodeAll(decoder, (await chunksOf(name)).slice(0, 1), { threads: 1, ...config });
  decoder.close();
  return pictures[0];
}

describe('containerSize', () => {
  test.each([
    [64, 44],
    [49, 33],
  ])('crops whole macroblocks of H.264 to %ix%i', async (width, height) => {
    const whole = await firstPicture('avc/open-gop.h264');
    const picture = await firstPicture('avc/open-gop.h264', { containerSize: { width, height }, trace: true });
    expect(picture.format).toMatchObject({
      codedWidth: 64,
      codedHeight: 48,
      visibleRect: { x: 0, y: 0, width, height },
    });
    for (const [index, plane] of picture.planes.entries()) {
      const { data, stride } = whole.planes[index];
      const [columns, rows] = [width, height].map((side) => Math.ceil(side / (index ? 2 : 1)));
      expect(plane.data).toEqual(data.filter((_, at) => at % stride < columns && at / stride < rows));
    }
    expect(picture.trace.prediction).toHaveLength(picture.allocationSize());
  });

  test.each([
    ['a whole macroblock is missing', 'avc/open-gop.h264', [64, 32], [64, 48]],
    ['one side is larger', 'avc/open-gop.h264', [66, 44], [64, 48]],
    ['the stream crops itself', 'avc/high.h264', [118, 70], [120, 72]],
    ['the stream is HEVC', 'open-gop.h265', [96, 60], [96, 64]],
  ])('is ignored where %s', async (_, name, [width, height], size) => {
    const picture = await firstPicture(name, { containerSize: { width, height } });
    expect([picture.width, picture.height]).toEqual(size);
  });
});

test.each(['open-gop.h265', 'avc/open-gop.h264'])('shape and orientation reach the pictures of %s', async (name) => {
  const plain = await firstPicture(name);
  expect(plain.info).toMatchObject({ rotation: 0, flip: false, format: { pixelAspectRatio: 1 } });
  const shape = { displayAspectWidth: 2 * plain.width, displayAspectHeight: plain.height };
  const turned = await firstPicture(name, { rotation: -100, flip: true, ...shape });
  expect(turned.info).toMatchObject({ rotation: 270, flip: true, format: { pixelAspectRatio: 2 } });
  expect(turned.planes).toEqual(plain.planes);
});

test('the members that place a picture are known, and checked', async () => {
  const codec = 'avc1.64001f';
  const containerSize = { width: 192, height: 108 };
  const config = { codec, rotation: 90, flip: true, displayAspectWidth: 4, displayAspectHeight: 3, containerSize };
  expect(await MvVideoDecoder.isConfigSupported(config)).toEqual({ supported: true, config });
  for (const wrong of [{ displayAspectWidth: 4 }, { rotation: NaN }, { containerSize: { width: 1.5, height: 2 } }]) {
    await expect(MvVideoDecoder.isConfigSupported({ codec, ...wrong })).rejects.toThrow(TypeError);
  }
});

test.each([
  ['display/pic-struct-3.h265', 'top'],
  ['display/pic-struct-4.h265', 'bottom'],
  ['display/pic-struct-5.h265', undefined],
  ['main.h265', undefined],
])('the first field of a frame in %s is %s', async (name, firstField) => {
  const { info } = await firstPicture(name);
  expect([info.field, info.firstField]).toEqual([null, firstField]);
});

test.each([false, true])('copyTo fills any buffer or view with the same bytes (planes read: %s)', async (isRead) => {
  const picture = await firstPicture('main10.h265');
  const size = picture.allocationSize();
  const { planes } = isRead ? picture : await firstPicture('main10.h265');
  const samples = Uint16Array.from(planes.flatMap(({ data }) => [...data]));
  const views = [Uint16Array, Uint8ClampedArray, Float32Array, DataView].map(
    (View) => new View(new ArrayBuffer(size + 8), 8),
  );
  for (const destination of [new ArrayBuffer(size), new SharedArrayBuffer(size), ...views]) {
    picture.copyTo(destination);
    const written = Buffer.from(destination.buffer ?? destination, destination.byteOffset);
    expect(written.equals(Buffer.from(samples.buffer)), String(destination.constructor.name)).toBe(true);
  }
  expect(() => picture.copyTo(new Uint16Array(size / 2 - 1))).toThrow(RangeError);
  expect(() => picture.copyTo([])).toThrow(TypeError);
});
