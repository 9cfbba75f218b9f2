import { Logging, LogLevel } from 'mediabunny';
import { describe, expect, test } from 'vitest';
import { named } from '../../src/demux/errors.js';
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
} from '../../tools/support/fixtures.js';
import { avcClipOf, box, clipOf, u16, u32, writeMp4 } from '../support/mp4-writer.js';
import { outcomeOf, patched, SOURCES } from './outcome.js';
import { silentLosses } from './sweep.js';

const clip = await clipOf('open-gop.h265');

/** Which pictures of the clip the timeline shows, in order. */
function sourcePictures(chunks) {
  return chunks
    .filter(({ timestamp }) => timestamp >= 0)
    .toSorted((a, b) => a.timestamp - b.timestamp)
    .map(({ data }) => clip.samples.find((sample) => Buffer.compare(sample.data, data) === 0).time);
}

test('a file that is joined to a plain one is left out, with a warning', async () => {
  const file = writeMp4([clip]);
  expect(await outcomeOf(join(file, file))).toEqual({
    ...(await outcomeOf(file)),
    warnings: [expect.stringMatching(/^Another MP4 file is joined/)],
  });
});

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
    const [first, second] = clips.map(({ record }) => record.slice(8));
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

const text = (content) => Buffer.from(content, 'latin1');

test.each([
  ['the track', { matrix: [2, 0, 0, 1] }, { pixelAspectRatio: 2, rotation: 0 }],
  ['the movie', { movieMatrix: [1, 0, 0, 2] }, { pixelAspectRatio: 0.5 }],
  ['both', { matrix: [2, 0, 0, 1], movieMatrix: [1.5, 0, 0, 1] }, { pixelAspectRatio: 3 }],
  ['both directions', { matrix: [2, 0, 0, 2] }, { pixelAspectRatio: 1 }],
  ['a mirror', { matrix: [-2, 0, 0, 1] }, { pixelAspectRatio: 2, rotation: 0, flip: true }],
  ['a turn', { matrix: [0, 2, -1, 0] }, { pixelAspectRatio: 0.5, rotation: 90, flip: false }],
  ['two turns', { matrix: [0, 1, -1, 0], movieMatrix: [0, 1, -1, 0] }, { pixelAspectRatio: 1, rotation: 180 }],
  ['no matrix', { matrix: [0, 0, 0, 0] }, { pixelAspectRatio: 1, rotation: 0, flip: false }],
  [
    'a file that states a ratio',
    { matrix: [2, 0, 0, 1], entryBoxes: [box('pasp', u32(4, 3))] },
    { pixelAspectRatio: 4 / 3 },
  ],
])('the scale of %s', (_, options, facts) =>
  withMedia(writeMp4([clip], options), ({ video }) => expect(video).toMatchObject(facts)),
);

test.each([
  ['whole', [text('nclx'), u16(9), u16(16), u16(9), Uint8Array.of(0x80)], true],
  ['without its range', [text('nclx'), u16(9), u16(16), u16(9)], false],
  ["in QuickTime's form", [text('nclc'), u16(9), u16(16), u16(9)], false],
])('a colr box %s', (_, fields, fullRange) =>
  withMedia(writeMp4([clip], { entryBoxes: [box('colr', text('prof')), box('colr', ...fields)] }), ({ video }) =>
    expect(video.config.colorSpace).toEqual({ primaries: 'bt2020', transfer: 'pq', matrix: 'bt2020-ncl', fullRange }),
  ),
);

test('short optional boxes are passed over', async () => {
  const plain = await outcomeOf(writeMp4([clip]));
  for (const length of [0, 3, 5]) {
    const entryBoxes = ['colr', 'pasp', 'clap', 'btrt', 'fiel', 'mdcv'].map((type) =>
      box(type, text('nclx\0').subarray(0, length)),
    );
    expect(await outcomeOf(writeMp4([clip], { entryBoxes: [...entryBoxes, u32(0)] }))).toEqual(plain);
  }
  const overstatedEdits = patched(writeMp4([clip], { edits: [[60, 0]] }), 'elst', 8, u32(1000));
  expect(await outcomeOf(overstatedEdits)).toEqual(plain);
});

test("the sample entry's size crops H.264", async () => {
  const file = writeMp4([await avcClipOf('avc/open-gop.mp4')], { size: [64, 44] });
  await withMedia(file, ({ video }) => expect(video).toMatchObject({ width: 64, height: 44 }));
});

test.each([false, true])('sample entries may differ in their codec (fragmented: %s)', async (isFragmented) => {
  const file = writeMp4([clip, await avcClipOf('avc/open-gop.mp4')], { isFragmented });
  const chunks = await chunksOf(file);
  expect(shownFrames(chunks)).toEqual(range(0, 120));
  expect(chunks.flatMap(({ config }) => config?.codec.slice(0, 4) ?? [])).toEqual(['hvc1', 'avc1']);
  expect((await chunksOf(file, { from: 100 * FRAME }))[0].config.codec).toMatch(/^avc1/);
});

test('an entry that we cannot decode ends the pictures with its name', async () => {
  const { pictures, error } = await outcomeOf(writeMp4([clip, { ...clip, type: 'apcn', record: u32() }]));
  expect([pictures.length, error]).toEqual([60, expect.stringMatching(/^unsupported-codec.*apcn/)]);
});

describe.each(SOURCES)('from %s', (_, sourceOf) => {
  test.each([
    ['faststart.mp4', 0],
    ['fragmented.mp4', 1],
    ['fragmented.mp4', 4],
  ])('an overstated mdat box of %s, after %i others, is no damage', async (name, skipped) => {
    for (const size of [100_000, 0]) {
      const file = patched(fixture(name), 'mdat', -4, u32(size), skipped);
      expect(await outcomeOf(sourceOf(file))).toEqual(await outcomeOf(fixture(name)));
    }
  });

  test('a file that lacks only its last bytes is truncated', async () => {
    expect((await outcomeOf(sourceOf(fixture('faststart.mp4').subarray(0, -1)))).error).toMatch(/^truncated-file/);
  });

  test('an initialization segment is called so', async () => {
    const { error } = await outcomeOf(sourceOf(fixture('hls/init.mp4')));
    expect(error).toMatch(/initialization segment/);
    expect(error).not.toMatch(/truncated|damaged/);
  });

  test.each([
    ['with broken offsets', patched(fixture('foreign/encrypted.mp4'), 'saio', 12, u32(5))],
    ['with broken vectors', patched(fixture('foreign/encrypted.mp4'), 'senc', 8, u32(-1))],
    ['in an unknown scheme', patched(fixture('foreign/encrypted.mp4'), 'schm', 8, text('abcd'))],
    ['under its plain name', writeMp4([clip], { isFragmented: true, entryBoxes: [box('sinf')] })],
    ['after a clear start', writeMp4([clip, { ...clip, type: 'encv' }], { isFragmented: true })],
  ])('video that is encrypted %s is called so', async (__, file) => {
    expect((await outcomeOf(sourceOf(file))).error).toMatch(/^unsupported-codec: The video is encrypted/);
  });

  test('encrypted sound leaves the pictures', async () => {
    const { pictures, warnings } = await outcomeOf(
      sourceOf(patched(fixture('fragmented.mp4'), 'mp4a', 0, text('enca'))),
    );
    expect([pictures.length, warnings]).toEqual([60, [expect.stringMatching(/sound is encrypted/)]]);
  });
});

test('an index that counts more samples than the file can hold costs nothing', async () => {
  let file = patched(writeMp4([clip]), 'stsz', 8, u32(100, -1));
  file = patched(file, 'stsc', 16, u32(-1));
  expect((await outcomeOf(file)).error).toMatch(/^truncated-file/);
});

test.each([0, -1])('positions of %i in the index lose their pictures, and no others', async (position) => {
  const { pictures, warnings } = await outcomeOf(
    patched(writeMp4([clip]), 'stco', 12 + 4 * 20, u32(position, position, position)),
  );
  expect([pictures.length, warnings]).toEqual([57, [expect.stringMatching(/damaged.* 3 pictures/)]]);
});

test('a second video track does not stand in for a damaged first one without a word', async () => {
  const { warnings } = await outcomeOf(patched(fixture('two-tracks.mp4'), 'stts', -4, new Uint8Array(8)));
  expect(warnings).toEqual([expect.stringMatching(/one of its tracks cannot be read/)]);
});

test.each(['open-gop.mp4', 'faststart.mp4'])('damage to the sectors of %s is not silent', async (name) => {
  expect(await silentLosses(fixture(name))).toEqual([]);
});

test("a parser's own words do not reach the user", () => {
  const cause = new Error('Assertion failed. This is likely an internal error.');
  expect(named(cause)).toMatchObject({ code: 'damaged-stream', cause, message: expect.not.stringMatching(/internal/) });
});

test("the host's mediabunny keeps its log", async () => {
  for (const name of ['open-gop.mp4', 'open-gop.mkv', 'open-gop.m2t', 'hls/fmp4.m3u8'])
    await chunksOf(fixturePath(name));
  expect(Logging.level).toBe(LogLevel.Info);
});
