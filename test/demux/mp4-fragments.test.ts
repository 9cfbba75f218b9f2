import { describe, expect, test } from 'vitest';
import { readSegmentIndex } from '../../src/demux/mp4/fragment-index.js';
import { readFragments } from '../../src/demux/mp4/fragments.js';
import { ByteStream } from '../../src/demux/sources/byte-stream.js';
import { sendFile, serve, spacedFile } from '../support/file-server.js';
import {
  collect,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  streamOf,
  withMedia,
} from '../../tools/support/fixtures.js';
import { avcClipOf, box, clipOf, TRACK_ID, u32, writeMp4Parts } from '../support/mp4-writer.js';
import { after, flawless, outcomeOf, patched, soundOf, SOURCES } from './outcome.js';
import { silentLosses } from './sweep.js';

const clip = await clipOf('open-gop.h265');
const [small, avc] = [await clipOf('main.h265'), await avcClipOf('avc/open-gop.mp4')];
const AT_KEYS = { isFragmented: true, startsFragment: ({ isKey }) => isKey };
const partsOf = (options?, source = clip) => writeMp4Parts([source], { ...AT_KEYS, ...options });
const fileOf = (options?, source?) => join(...partsOf(options, source));
const keys = clip.samples.flatMap(({ isKey }, at) => (isKey ? [at] : []));
const withoutFragment = (index) => clip.samples.toSpliced(keys[index], (keys[index + 1] ?? 60) - keys[index]);

const LAYOUTS = [
  ['several track fragments', { trafLength: 5 }],
  ['several runs', { trunLength: 3 }],
  ['positions in the file', { base: 'file', trafLength: 5, trunLength: 2 }],
  ['data that follows on', { base: 'data', trafLength: 5, trunLength: 2 }],
  ['data before its fragment', { isDataFirst: true }],
  ['no decoding times', { hasTfdt: false, trafLength: 5 }],
  ['a late start', { firstTime: 90_000, ticks: 512 }],
  ['a fragment for each picture', { startsFragment: () => true }],
  ['samples in the movie box', { listed: 20, hasTfdt: false }],
  [
    'key pictures in a sample group',
    { openKeys: true, trafLength: 7, startsFragment: ({ number }) => number % 20 === 0 },
  ],
];

test.each(LAYOUTS)('a file with %s can be sought', async (_, options) => {
  const { pictures } = await outcomeOf(fileOf(options), { from: 35 * FRAME });
  expect(pictures).toEqual(flawless(clip.samples.slice(keys[2])).pictures);
});

describe.each(SOURCES)('from %s', (_, sourceOf) => {
  test.each(LAYOUTS)('%s', async (__, options) => {
    expect(await outcomeOf(sourceOf(fileOf(options)))).toEqual(flawless(clip.samples));
  });

  test.each([
    ['another size', small, {}],
    ['another codec', avc, {}],
    ['another timescale and track ID', small, { ticks: 3600, trackId: 1 }],
    ['a later clock', small, { firstTime: 5000 }],
    ['positions in its own file', small, { base: 'file' }],
    ['samples in its movie box', small, { listed: 3 }],
    ['no fragments', small, { isFragmented: false }],
  ])('a joined file with %s follows on', async (__, second, options) => {
    const file = join(fileOf(), fileOf(options, second));
    expect(await outcomeOf(sourceOf(file))).toEqual(flawless([...clip.samples, ...after(60, second.samples)]));
  });

  test('segments whose time restarts follow on', async () => {
    const file = join(fileOf(), ...partsOf().slice(2));
    expect(await outcomeOf(sourceOf(file))).toEqual(flawless([...clip.samples, ...after(60, clip.samples)]));
  });

  test('the sound of a joined file stays with its pictures, and says how it is coded', async () => {
    const first = fixture('fragmented.mp4');
    const ofOne = await soundOf(first);
    const { description } = await withMedia(first, ({ audio }) => audio.config);
    const stereo = patched(first, Buffer.from(description).toString('latin1'), 1, [description[1] + 8]);
    const packets = await soundOf(sourceOf(join(first, stereo)));
    const second = packets.slice(ofOne.length);
    expect(packets.slice(0, ofOne.length)).toEqual(ofOne);
    expect(second.length).toBeGreaterThan(ofOne.length - 3);
    expect(second.map(({ timestamp }) => timestamp - 60 * FRAME)).toEqual(
      ofOne.slice(-second.length).map(({ timestamp }) => timestamp),
    );
    expect(Math.abs(second[0].timestamp - ofOne.at(-1).timestamp - ofOne.at(-1).duration)).toBeLessThan(64_000);
    expect([...new Set(second.map(({ config }) => config))]).toMatchObject([{ numberOfChannels: 2 }]);
  });

  test.each([
    [1, /lacks about 14 pictures after 0\.44 s/],
    [4, /any pictures after 2\.\d\d s are missing/],
  ])('a zeroed header loses fragment %i and no more', async (index, loss) => {
    const parts = partsOf();
    parts[2 + index].fill(0, 0, 100);
    const { pictures } = flawless(withoutFragment(index));
    expect(await outcomeOf(sourceOf(join(...parts)))).toEqual({ pictures, warnings: [expect.stringMatching(loss)] });
  });

  test('zeros over the start of the last fragment are no padding, however many', async () => {
    const parts = partsOf();
    const { warnings } = await outcomeOf(
      sourceOf(join(...parts.slice(0, -1), new Uint8Array(8192), parts.at(-1).subarray(200))),
    );
    expect(warnings).toEqual([expect.stringMatching(/any pictures after/)]);
  });

  test('fragments are found though the movie box no longer announces them', async () => {
    const { pictures, warnings } = await outcomeOf(
      sourceOf(patched(fileOf({ listed: 20 }), 'mvex', -4, new Uint8Array(40))),
    );
    expect([pictures.length, warnings]).toEqual([60, [expect.stringMatching(/moov box/)]]);
  });

  test('a fragment of an unknown track is missed', async () => {
    const { pictures, warnings } = await outcomeOf(sourceOf(patched(fileOf(), 'tfhd', 8, u32(99), 4)));
    expect([pictures.length, warnings]).toEqual([keys[4], [expect.stringMatching(/no known track/)]]);
  });

  test('fragments that list more samples than they can hold are refused', async () => {
    const traf = box('traf', box('tfhd', u32(0x10, TRACK_ID, 1)), box('trun', u32(1, 60_000, 1e6)));
    const moof = box('moof', box('mfhd', u32(0, 1)), traf);
    const { error } = await outcomeOf(sourceOf(join(fileOf(), ...Array(1000).fill(moof))));
    expect(error).toMatch(/more samples than it can hold/);
  });

  test('a fragment that is missing whole is missed', async () => {
    const { pictures, warnings } = await outcomeOf(sourceOf(join(...partsOf().toSpliced(4, 1))));
    expect([pictures, warnings]).toEqual([
      flawless(withoutFragment(2)).pictures,
      [expect.stringMatching(/14 pictures/)],
    ]);
  });

  test('missing bytes do not cost the next fragment, nor misplace later ones', async () => {
    const parts = partsOf({ base: 'file' });
    parts[3] = parts[3].subarray(0, -512);
    const { pictures, warnings } = await outcomeOf(sourceOf(join(...parts)));
    expect(pictures.slice(keys[2])).toEqual(flawless(clip.samples.slice(keys[2])).pictures);
    expect(warnings).toContainEqual(expect.stringMatching(/damaged.*around 1\.00 s/));
  });

  test('a run that counts billions of samples is damage', async () => {
    const { pictures, warnings } = await outcomeOf(sourceOf(patched(fileOf(), 'trun', 4, u32(1, -1), 1)));
    expect([pictures, warnings.length]).toEqual([flawless(withoutFragment(1)).pictures, 1]);
  });

  test.each([5, 50, 500])('a file that ends %i bytes into a fragment is truncated', async (length) => {
    const parts = partsOf();
    const { pictures, error } = await outcomeOf(sourceOf(join(...parts.slice(0, 4), parts[4].subarray(0, length))));
    expect([pictures.length, error]).toEqual([keys[2], expect.stringMatching(/^truncated-file/)]);
  });

  test.each([
    ['zeros', new Uint8Array(5000)],
    ['text', Buffer.from('Recorded by a camera\n')],
    ['a box that we do not know', box('abcd', u32(1, 2))],
  ])('%s at the end are no loss', async (__, trailer) => {
    expect(await outcomeOf(sourceOf(join(fileOf(), trailer)))).toEqual(flawless(clip.samples));
  });

  test.each([4, 700])('%i bytes of an unknown kind at the end are named, but not as damage', async (length) => {
    expect(await outcomeOf(sourceOf(join(fileOf(), new Uint8Array(length).fill(0x91))))).toEqual({
      ...flawless(clip.samples),
      warnings: [expect.stringMatching(/^The file ends with data of an unknown kind/)],
    });
  });

  test('a last fragment with a garbled header is damage', async () => {
    const parts = partsOf();
    parts.at(-1).fill(0x91, 0, 8);
    expect((await outcomeOf(sourceOf(join(...parts)))).warnings).toEqual([expect.stringMatching(/damaged/)]);
  });

  test('damage to sectors is not silent', async () => {
    const file = sourceOf === SOURCES[0][1] ? fixture('fragmented.mp4') : fileOf({ trafLength: 5 });
    expect(await silentLosses(file, sourceOf)).toEqual([]);
  });
});

test('a joined file is sought in its second part', () =>
  withMedia(join(fixture('fragmented.mp4'), fileOf({}, avc)), async ({ video }) => {
    expect(video).toMatchObject({ frameCount: 120, duration: 120 * FRAME });
    const chunks = await collect(video.chunks({ from: 119 * FRAME }));
    expect([chunks[0].config.codec.slice(0, 4), shownFrames(chunks).at(-1)]).toEqual(['avc1', 119]);
  }));

test("segments keep the media's clock, and ffmpeg's open GOPs their order", async () => {
  const read = async (...names) => {
    const pieces = ByteStream.of(streamOf(join(...names.map((name) => fixture(name))), 100));
    return collect(readFragments(pieces, { isForPlayback: true, warn: ({ message }) => expect.fail(message) }));
  };
  const timesOf = (samples) => samples.filter(({ kind }) => kind === 'video').map(({ timestamp }) => timestamp);
  const all = await read('hls/init.mp4', 'hls/fmp4-0.m4s', 'hls/fmp4-1.m4s', 'hls/init.mp4', 'hls/fmp4-2.m4s');
  const times = timesOf(all);
  expect(times.map((time) => (time - times[0]) / FRAME)).toEqual(clip.samples.map(({ time }) => time));
  const last = timesOf(await read('hls/init.mp4', 'hls/fmp4-2.m4s'));
  expect(last).toEqual(times.slice(-last.length));
  expect((await read('fragmented.mp4')).slice(0, 5).map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['audio', 'video']),
  );
});

test('a segment index lists ranges and times', () => {
  const sidx = box('sidx', u32(0, 1, 1000, 500, 10, 2, 100, 2000, 0, 2 ** 31 + 50, 1000, 0));
  const start = 700 + 8 + sidx.length + 10;
  expect(readSegmentIndex(join(box('free'), sidx), 700)).toEqual([
    { start, end: start + 100, time: 500_000, duration: 2e6, isIndex: false },
    { start: start + 100, end: start + 150, time: 2_500_000, duration: 1e6, isIndex: true },
  ]);
  expect(() => readSegmentIndex(sidx.subarray(0, -8), 0)).toThrow(/damaged/);
});

describe('a file of 2 GB on a server', () => {
  const [COUNT, STRIDE] = [1000, 2 ** 21];
  const segmentOf = (index) => {
    const segment = writeMp4Parts([clip], { isFragmented: true, firstTime: 60 * index })[2];
    return join(segment, u32(STRIDE - segment.length), Buffer.from('free'));
  };
  const init = join(...partsOf().slice(0, 2));
  const sidx = box('sidx', u32(0, TRACK_ID, 25, 0, 0, COUNT), ...range(0, COUNT).map(() => u32(STRIDE, 60, 0)));
  const tfra = box(
    'tfra',
    u32(0, TRACK_ID, 0x3f, COUNT),
    ...range(0, COUNT).map((at) => u32(60 * at, init.length + at * STRIDE, 1, 1, 1)),
  );
  const mfra = box('mfra', tfra, box('mfro', u32(0, tfra.length + 24)));
  const largeFile = (head, tail) => spacedFile(head, COUNT, STRIDE, segmentOf, tail);

  test.each([
    ['a segment index', largeFile(join(init, sidx), u32())],
    ['a table at its end', largeFile(init, mfra)],
  ])('is sought by %s', async (_, file) => {
    const sent = { bytes: 0 };
    await withMedia(
      await serve((request, response) => sendFile(request, response, file, { sent })),
      async ({ video }) => {
        expect(video.duration).toBe(60 * COUNT * FRAME);
        expect((await video.chunks({ from: (60 * 700 + 35) * FRAME }).next()).value.timestamp).toBe(
          (60 * 700 + 28) * FRAME,
        );
      },
    );
    expect(sent.bytes).toBeLessThan(32 * 2 ** 20);
  });

  test('starts without an index', async () => {
    const sent = { bytes: 0 };
    const url = await serve((request, response) => sendFile(request, response, largeFile(init, u32()), { sent }));
    await withMedia(url, async ({ video }) =>
      expect((await video.findFrame({ index: 70 })).timestamp).toBe(70 * FRAME),
    );
    expect(sent.bytes).toBeLessThan((COUNT * STRIDE) / 8);
  });

  test('a segment index shows that a file is cut between its fragments', async () => {
    expect((await outcomeOf(join(init, sidx, writeMp4Parts([clip], { isFragmented: true })[2]))).error).toMatch(
      /^truncated/,
    );
  });
});
