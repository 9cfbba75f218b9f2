import { describe, expect, test } from 'vitest';
import { framesOf } from '../../src/codecs/vp9/syntax/superframe.js';
import { obusOf } from '../../src/codecs/av1/syntax/obu.js';
import { readBlocks } from '../../src/entries/codec.js';
import {
  chunksOf,
  collect,
  expectedOf,
  fixture,
  fixturePath,
  FRAME,
  join,
  range,
  withMedia,
} from '../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';
import { differenceBetween, ReportingDecoder } from '../../tools/support/reporting-decoder.js';
import { ivfOf, samplesOfIvf } from '../support/ivf-writer.js';

const digestsOf = (pictures) => pictures.map(({ samples }) => md5(samples));
const timesOf = (pictures) => pictures.map(({ timestamp }) => timestamp / FRAME);

/** VP9 samples as one superframe. Each is a single frame. */
function superframeOf(frames) {
  const marker = 0b110_01_000 + frames.length - 1;
  return join(...frames, Uint8Array.of(marker, ...frames.flatMap(({ length }) => [length, length >> 8]), marker));
}

describe.each(['av1', 'vp9'])('%s', (codec) => {
  test.each(Object.entries(expectedOf(codec)))("%s gives the reference decoder's pictures", async (name, expected) => {
    const warnings = [];
    const source = fixturePath(`${codec}/${name}`);
    for (const threads of /tiles|tools|superres|grain\./.test(name) ? [1, 3] : [1]) {
      const pictures = await decodeAll(source, { threads, warning: (it) => warnings.push(it) });
      expect({ frames: pictures.length, md5: md5Of(pictures) }).toEqual(expected);
    }
    expect(await withMedia(source, ({ video }) => video.frameCount)).toBe(expected.frames);
    expect(warnings).toEqual([]);
  });

  test.each(['tools.ivf', 'main.webm'])('%s gives the same pictures and blocks from any start', async (name) => {
    const source = fixture(`${codec}/${name}`);
    const pictures = await decodeAll(source, { blocks: true });
    expect(timesOf(pictures)).toEqual(range(0, pictures.length));
    for (const [index, { samples, blocks }] of pictures.entries()) {
      const [found] = await decodeAll(source, { blocks: true, from: { index } }, 1);
      expect([index, md5(found.samples), JSON.stringify(found.blocks)]).toEqual([
        index,
        md5(samples),
        JSON.stringify(blocks),
      ]);
    }
    expect(JSON.stringify(await collect(readBlocks(source, { threads: 1 })))).toBe(
      JSON.stringify(pictures.map(({ blocks }) => blocks)),
    );
  });
});

test.each([
  ['AV01', 'av1/main.ivf', (samples) => join(...samples)],
  ['VP90', 'vp9/resilient.ivf', superframeOf],
])('a sample of %s that shows two pictures gives both, each at its time', async (fourCC, name, pack) => {
  const samples = samplesOfIvf(fixture(name));
  const pairs = range(0, samples.length / 2).map((at) => pack(samples.slice(2 * at, 2 * at + 2)));
  const file = ivfOf(fourCC, pairs, { scale: 2 });
  const [pictures, expected] = [await decodeAll(file), await decodeAll(fixture(name))];
  expect([digestsOf(pictures), timesOf(pictures)]).toEqual([digestsOf(expected), timesOf(expected)]);
  expect(digestsOf(await decodeAll(file, { from: { index: 3 } }, 1))).toEqual([md5(expected[3].samples)]);
});

test('a hidden VP9 frame in a sample of its own takes no time', async () => {
  const samples = samplesOfIvf(fixture('vp9/main.ivf'));
  const apart = samples.flatMap((sample, time) => [...framesOf(sample)].map((frame) => ({ frame, time })));
  expect(apart.length).toBeGreaterThan(samples.length);
  const pictures = await decodeAll(
    ivfOf(
      'VP90',
      apart.map(({ frame }) => frame),
      { timeOf: (at) => apart[at].time },
    ),
  );
  expect([md5Of(pictures), timesOf(pictures)]).toEqual([expectedOf('vp9')['main.ivf'].md5, range(0, 20)]);
});

test('AV1 that starts at a hidden key frame gives the pictures from its showing on', async () => {
  const samples = samplesOfIvf(fixture('av1/forward-keys.ivf'));
  const hasSequenceHeader = (sample) => sample[2] === 0x0a;
  const start = samples.findIndex((sample, at) => at > 0 && hasSequenceHeader(sample));
  const [file, warnings] = [ivfOf('AV01', samples.slice(start)), []];
  const pictures = await decodeAll(file, { warning: (it) => warnings.push(it) });
  expect(pictures.length).toBeLessThan(samples.length - start);
  expect(digestsOf(pictures)).toEqual(
    digestsOf(await decodeAll(fixture('av1/forward-keys.ivf'))).slice(-pictures.length),
  );
  expect([timesOf(pictures), warnings]).toEqual([range(0, pictures.length), []]);
  expect(await withMedia(file, ({ video }) => video.frameCount)).toBe(pictures.length);
});

test('a frame from before a change of depth is lost to parsing alone, as it is to decoding', async () => {
  const [narrow, wide] = await Promise.all(['av1/main.ivf', 'av1/420-10.ivf'].map((name) => chunksOf(fixture(name))));
  const [sequenceHeader] = [...obusOf(wide[0].data)].slice(1);
  const chunks = narrow.slice(0, 10).with(3, { ...narrow[3], data: join(sequenceHeader.bytes, narrow[3].data) });
  const [full, parser] = [new ReportingDecoder(), new ReportingDecoder()];
  const decoded = await full.decode(chunks, { threads: 1, blocks: true });
  expect(decoded.warnings).not.toEqual([]);
  expect(differenceBetween(decoded, await parser.decode(chunks, { threads: 1, parseOnly: true }))).toBeUndefined();
});
