import { expect, test } from 'vitest';
import { readPictures } from '../../src/entries/codec.js';
import {
  collect,
  expected,
  fixture,
  fixturePath,
  FRAME,
  join,
  range,
  seededRandom,
  streamOf,
} from '../../tools/support/fixtures.js';
import { clipOf, writeMp4 } from '../support/mp4-writer.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';

const straight = await decodeAll(fixture('open-gop.h265'));

test.each([
  'open-gop.mp4',
  'open-gop.m2t',
  'open-gop.h265',
  'open-gop.mkv',
  'fragmented.mp4',
  'hls/ts.m3u8',
  'hls/fmp4.m3u8',
])('random seeks in %s give the pictures of decoding straight through', async (name) => {
  const random = seededRandom(name.length);
  for (let seek = 0; seek < (name.startsWith('open-gop') ? 70 : 20); seek++) {
    const index = random(60);
    const from = seek % 2 ? { index } : { time: index * FRAME + random(FRAME) };
    const pictures = await decodeAll(fixturePath(name), { from, blocks: true }, 2);
    expect(pictures[0]).toMatchObject({ timestamp: index * FRAME, damaged: false, blocks: { index } });
    expect(md5Of(pictures)).toBe(md5Of(straight.slice(index, index + 2)));
  }
});

test.each([1, 2])('edits and sample entries are decoded in their order on %i threads', async (threads) => {
  const clips = [await clipOf('open-gop.h265'), await clipOf('main10.h265')];
  const all = [...straight, ...(await decodeAll(fixture('main10.h265')))];
  const edits = [
    [4, 26],
    [6, 57],
    [3, 11],
  ];
  const pictures = await decodeAll(writeMp4(clips, { edits }), { threads });
  expect(md5Of(pictures)).toBe(md5Of(edits.flatMap(([length, start]) => all.slice(start, start + length))));
});

test.each(['open-gop.h265', 'open-gop.m2t'])('%s, joined mid-GOP, starts clean', async (name) => {
  const warnings = [];
  const pictures = await decodeAll(streamOf(fixture(name).subarray(1700)), { warning: (it) => warnings.push(it) });
  expect(md5Of(pictures)).toBe(md5Of(straight.slice(14)));
  expect(warnings).toEqual([]);
});

test('a transport stream recovers from lost bytes at its next key picture', async () => {
  const bytes = fixture('open-gop.m2t');
  const warnings = [];
  const pictures = await decodeAll(join(bytes.subarray(0, 1000), bytes.subarray(1300)), {
    warning: (it) => warnings.push(it.code),
  });
  expect(warnings).toContain('damaged-stream');
  expect(md5Of(pictures.slice(-46))).toBe(md5Of(straight.slice(14)));
});

test('pictures that are kept stay usable after the loop', async () => {
  const pictures = await collect(readPictures(fixture('main10.h265'), { blocks: true }));
  expect(md5(...pictures.flatMap(({ planes }) => planes.map(({ data }) => data)))).toBe(expected['main10.h265'].md5);
  expect(pictures.map(({ blocks }) => blocks.index)).toEqual(range(0, 8));
});

test('leaving the loop stops an endless source, of which little was read', async () => {
  const clip = fixture('open-gop.h265');
  let copies = 0;
  let isCancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue((copies++, clip)),
    cancel: () => void (isCancelled = true),
  });
  expect(await decodeAll(endless, { threads: 2 }, 100)).toHaveLength(100);
  expect(isCancelled).toBe(true);
  expect(copies).toBeLessThan(100);
});

test('a signal ends the loop', async () => {
  const controller = new AbortController();
  const pictures = readPictures(fixture('open-gop.mp4'), { signal: controller.signal });
  await pictures.next();
  controller.abort();
  await expect(pictures.next()).rejects.toMatchObject({ name: 'AbortError' });
});

test('a truncated file gives its pictures before its error', async () => {
  let count = 0;
  const read = async () => {
    for await (const _ of readPictures(fixture('faststart.mp4').subarray(0, 12_000))) count++;
  };
  await expect(read()).rejects.toMatchObject({ code: 'truncated-file' });
  expect(count).toBeGreaterThan(20);
});

test('other codecs are refused by name', async () => {
  await expect(decodeAll(fixture('foreign/vp8.webm'))).rejects.toMatchObject({
    code: 'unsupported-codec',
    message: expect.stringMatching(/VP8/),
  });
});
