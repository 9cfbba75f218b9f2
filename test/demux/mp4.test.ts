import { describe, expect, test } from 'vitest';
import {
  chunksOf,
  collect,
  fixture,
  fixturePath,
  FRAME,
  join,
  range,
  shownFrames,
  withMedia,
} from '../support/fixtures.js';
import { box, clipOf, u32, writeMp4 } from '../support/mp4-writer.js';

const clip = await clipOf('open-gop.h265');

/** Which pictures of the clip the timeline shows, in order. */
function sourcePictures(chunks) {
  return chunks
    .filter(({ timestamp }) => timestamp >= 0)
    .toSorted((a, b) => a.timestamp - b.timestamp)
    .map(({ data }) => clip.samples.find((sample) => Buffer.compare(sample.data, data) === 0).time);
}

describe('edit lists', () => {
  test.each([
    ['a start', [[43, 17]], range(17, 60)],
    ['an end', [[23, 0]], range(0, 23)],
    ['an end among leading pictures', [[12, 0]], range(0, 12)],
    ['a start among leading pictures', [[10, 26]], range(26, 36)],
    [
      'a delay',
      [
        [10, -1],
        [60, 0],
      ],
      range(0, 60),
    ],
    ['no stated length', [[0, 5]], range(5, 60)],
    [
      'several',
      [
        [5, 30],
        [8, 2],
        [5, 30],
      ],
      [...range(30, 35), ...range(2, 10), ...range(30, 35)],
    ],
    [
      'one past the end',
      [
        [5, 90],
        [8, 2],
      ],
      range(2, 10),
    ],
  ])('%s', (_, edits, pictures) =>
    withMedia(writeMp4([clip], { edits }), async ({ video }) => {
      const chunks = await collect(video.chunks());
      expect(sourcePictures(chunks)).toEqual(pictures);
      expect(shownFrames(chunks)).toEqual(range(0, pictures.length));
      expect(video).toMatchObject({ frameCount: pictures.length, duration: pictures.length * FRAME });
      for (const chunk of chunks.filter(({ config }) => config)) expect(chunk.type).toBe('key');
    }),
  );

  test('the one edit of a fragmented file cuts nothing', async () => {
    const chunks = await chunksOf(writeMp4([clip], { edits: [[20, 5]], isFragmented: true }));
    expect(shownFrames(chunks)).toEqual(range(0, 60));
  });

  test('reading stops with the last picture of the edit', async () => {
    expect(await chunksOf(writeMp4([clip], { edits: [[6, 0]] }))).toHaveLength(6);
  });

  test('in an empty edit, the picture before it stays', () =>
    withMedia(
      writeMp4([clip], {
        edits: [
          [5, 0],
          [10, -1],
          [5, 30],
        ],
      }),
      async ({ video }) => {
        expect(await video.findFrame({ time: 8 * FRAME })).toEqual({
          index: 4,
          timestamp: 4 * FRAME,
          duration: 11 * FRAME,
        });
        expect(shownFrames(await collect(video.chunks({ from: 8 * FRAME })))).toEqual([
          ...range(0, 5),
          ...range(15, 20),
        ]);
        expect(sourcePictures(await collect(video.chunks({ from: 16 * FRAME })))).toEqual(range(30, 35));
      },
    ));

  test('sound is cut to its edit', () =>
    withMedia(fixturePath('open-gop.mp4'), async ({ audio }) => {
      const [first] = await collect(audio.chunks());
      expect(first).toMatchObject({ timestamp: -64_000, audible: { start: 0, end: 2_400_000 } });
    }));
});

test.each([
  [[1, 0, 0, 1], 0, false],
  [[0, 1, -1, 0], 90, false],
  [[-1, 0, 0, -1], 180, false],
  [[0, -1, 1, 0], 270, false],
  [[-1, 0, 0, 1], 0, true],
  [[1, 0, 0, -1], 180, true],
  [[0, 1, 1, 0], 90, true],
])('the matrix %j', (matrix, rotation, flip) =>
  withMedia(writeMp4([clip], { matrix }), ({ video }) => expect(video).toMatchObject({ rotation, flip, width: 96 })),
);

test("the container's pixel aspect ratio comes before the stream's", async () => {
  const anamorphic = [await clipOf('anamorphic.h265')];
  const ratioOf = (source) => withMedia(source, ({ video }) => video.pixelAspectRatio);
  expect(await ratioOf(fixture('anamorphic.h265'))).toBe(4 / 3);
  expect(await ratioOf(writeMp4(anamorphic))).toBe(4 / 3);
  expect(await ratioOf(writeMp4(anamorphic, { entryBoxes: [box('pasp', u32(1, 1))] }))).toBe(1);
});

test.each([false, true])('each sample entry gives its configuration (fragmented: %s)', async (isFragmented) => {
  const clips = [await clipOf('main.h265'), clip];
  await withMedia(writeMp4(clips, { isFragmented }), async ({ video }) => {
    const configs = async (from) =>
      (await collect(video.chunks({ from }))).flatMap(({ config, timestamp }) =>
        config ? [[timestamp / FRAME, config.description]] : [],
      );
    const [first, second] = clips.map(({ hvcC }) => hvcC.slice(8));
    expect(video).toMatchObject({ width: 200, frameCount: 68 });
    expect(await configs(0)).toEqual([
      [0, first],
      [8, second],
    ]);
    expect(await configs(40 * FRAME)).toEqual([[36, second]]);
  });
});

test.each([
  ['dvh1', 5, 0, 1],
  ['dvhe', 8, 1, 0],
  ['hvc1', 8, 4, 0],
])(
  'Dolby Vision as %s, profile %i.%i, plays its base layer',
  async (entryType, profile, compatibility, warningCount) => {
    const dvcC = box('dvcC', Uint8Array.of(1, 0, profile << 1, 5, compatibility << 4), new Uint8Array(19));
    const warnings = [];
    await withMedia(
      writeMp4([clip], { entryType, entryBoxes: [dvcC] }),
      ({ video }) =>
        expect(video).toMatchObject({
          codec: 'hevc',
          frameCount: 60,
          config: { codec: expect.stringMatching(/^hvc1\.1\./) },
        }),
      { warning: ({ message }) => warnings.push(message) },
    );
    expect(warnings).toEqual(Array(warningCount).fill(expect.stringMatching(/colours/)));
  },
);

test.each([
  ['every sample is flagged as key', { sync: range(0, 60) }, 28],
  ['only the first is', { sync: [0] }, 0],
  ['the others are in a sample group', { sync: [0], openKeys: true }, 28],
])('seeking is sound when %s', async (_, options, key) => {
  const [first, second] = await chunksOf(writeMp4([clip], options), { from: 35 * FRAME });
  expect([first.timestamp / FRAME, first.type, second.type]).toEqual([key, 'key', 'delta']);
});

test('times in decoding order are put into display order', async () => {
  const samples = clip.samples.map((sample, at) => ({ ...sample, time: at }));
  const file = writeMp4([{ ...clip, samples }]);
  expect(sourcePictures(await chunksOf(file))).toEqual(range(0, 60));
  const later = await chunksOf(file, { from: 26 * FRAME });
  expect(sourcePictures(later)).toEqual(range(14, 60));
  expect(shownFrames(later)).toEqual(range(14, 60));
});

test('a file that starts mid-GOP starts with its first key picture', async () => {
  const chunks = await chunksOf(writeMp4([{ ...clip, samples: clip.samples.slice(4) }]));
  expect(sourcePictures(chunks)).toEqual(range(14, 60));
  expect(shownFrames(chunks)).toEqual(range(0, 46));
});

test('data after the last box does no harm', async () => {
  expect(await chunksOf(join(fixture('fragmented.mp4'), Buffer.from('a trailer of some camera')))).toHaveLength(60);
});
