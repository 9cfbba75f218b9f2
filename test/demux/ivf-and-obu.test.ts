import { describe, expect, test } from 'vitest';
import {
  chunksOf,
  collect,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  streamOf,
  withMedia,
} from '../../tools/support/fixtures.js';
import { ivfOf, samplesOfIvf } from '../support/ivf-writer.js';

const AV1 = samplesOfIvf(fixture('av1/main.ivf'));
const VP9 = samplesOfIvf(fixture('vp9/main.ivf'));
const dataOf = (chunks) => chunks.map(({ data }) => data);

async function read(source, options = {}) {
  const found = { chunks: [], warnings: [] };
  const use = async ({ video }) => {
    for await (const chunk of video.chunks()) found.chunks.push(chunk);
  };
  const warning = ({ message }) => found.warnings.push(message);
  await withMedia(source, use, { warning, ...options }).catch((error) => (found.error = error));
  return { ...found, frames: shownFrames(found.chunks) };
}

describe.each([
  ['AV01', AV1],
  ['VP90', VP9],
])('an IVF file of %s', (fourCC, samples) => {
  const file = ivfOf(fourCC, samples);

  test('has the size of its pictures and their count, whatever its header says', async () => {
    const facts = await withMedia(file, ({ container, video }) => [
      container,
      video.width,
      video.height,
      video.frameCount,
      video.duration,
    ]);
    expect(facts).toEqual(['ivf', 96, 64, 20, 20 * FRAME]);
  });

  test('is read from a pipe, and sought in a file', async () => {
    expect(dataOf(await chunksOf(streamOf(file, 100)))).toEqual(samples);
    expect(dataOf(await chunksOf(file, { from: 13 * FRAME }))).toEqual(samples.slice(10));
  });

  test.each([
    ['a clock of 90 kHz', { rate: 90_000, timeOf: (at) => 1e6 + 3600 * at }],
    ['no time base', { rate: 0, scale: 0 }],
    ['no times', { rate: 1000, timeOf: () => 0 }],
    ['times that start again', { timeOf: (at) => at % 10 }],
    ['one wild time', { timeOf: (at) => (at === 5 ? 2 ** 40 : at) }],
  ])('has its pictures in step with %s', async (_, clock) => {
    expect(await read(ivfOf(fourCC, samples, clock))).toMatchObject({ frames: range(0, 20), warnings: [] });
  });

  test('that is cut gives its whole pictures, and then fails', async () => {
    expect(await read(file.subarray(0, -1))).toMatchObject({ frames: range(0, 19), error: { code: 'truncated-file' } });
    expect((await read(file.subarray(0, 20))).error.code).toBe('truncated-file');
  });

  test('may end with zeros', async () => {
    expect(await read(join(file, new Uint8Array(100)))).toEqual(await read(file));
  });

  test('is read on after a size that is damaged', async () => {
    const damaged = file.slice();
    damaged[ivfOf(fourCC, samples.slice(0, 5)).length + 3] = 0x7f;
    const { frames, warnings } = await read(damaged);
    expect(frames).toEqual(range(0, 20).filter((at) => at !== 5));
    expect(warnings).toEqual([expect.stringMatching(/data is lost/)]);
  });

  test('that starts between key pictures is read from the next', async () => {
    const { chunks, warnings } = await read(ivfOf(fourCC, samples.slice(4)));
    expect([dataOf(chunks), warnings]).toEqual([samples.slice(10), [expect.stringMatching(/6 pictures before/)]]);
  });
});

test('an IVF file of another codec is refused by name', async () => {
  expect((await read(ivfOf('VVC1', VP9))).error).toMatchObject({
    code: 'unsupported-codec',
    message: expect.stringContaining('VVC1'),
  });
});

describe.each([
  ['low-overhead', FRAME],
  ['annex-b', FRAME / 2],
])('raw OBUs in the %s framing', (name, step) => {
  const file = fixture(`av1/${name}.obu`);

  test('are timed by the rate that they state, or else by the default', async () => {
    const { chunks } = await read(streamOf(file, 7));
    expect(chunks.map(({ timestamp }) => timestamp)).toEqual(range(0, 10).map((at) => at * step));
    expect(chunks.map(({ data }) => [data[0], data[1]])).toEqual(range(0, 10).map(() => [0x12, 0]));
  });

  test('are sought', async () => {
    await withMedia(file, async ({ container, video }) => {
      expect([container, video.width, video.frameCount]).toEqual(['obu', 48, 10]);
      expect((await collect(video.chunks({ from: 7 * step })))[0]).toMatchObject({ type: 'key', timestamp: 5 * step });
    });
  });

  test('that are cut give their whole pictures, and then fail', async () => {
    const { chunks, error } = await read(file.subarray(0, -1));
    expect([chunks.length, error.code]).toEqual([9, 'truncated-file']);
  });
});

test('low-overhead OBUs are read on after a damaged header', async () => {
  const damaged = AV1.with(3, AV1[3].with(2, 0xff));
  expect(dataOf((await read(join(...damaged))).chunks)).toEqual(damaged);
});
