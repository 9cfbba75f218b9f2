// What every container shares: making pictures of samples.
import { describe, expect, test } from 'vitest';
import { splitAnnexB, splitLengthPrefixed } from '../../src/codecs/nal/nal-framing.js';
import { reframe } from '../../src/codecs/nal/track/reframing.js';
import { decodeTrack } from '../../src/decoder/read-pictures.js';
import { openLiveMedia } from '../../src/demux/live-media.js';
import { openStoredMedia } from '../../src/demux/stored-media.js';
import { openVideo } from '../../src/demux/track/container-video.js';
import {
  chunksOf,
  expected,
  expectedAvc,
  fixture,
  FRAME,
  join,
  range,
  withMedia,
} from '../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';
import { silentLosses } from './sweep.js';

const CODE = Uint8Array.of(0, 0, 0, 1);
const withCodes = (units) => join(...units.flatMap((unit) => [CODE, unit]));
const withLengths = (units) =>
  join(...units.flatMap((unit) => [Uint8Array.of(0, unit.length >> 16, unit.length >> 8, unit.length), unit]));

const filler = (length) => new Uint8Array(length).fill(0xff).with(0, 12).with(-1, 0x80);

/** The samples of a fixture, each with its NAL units. */
async function samplesOf(name, stated = {}, firstFrame = 0) {
  const chunks = await chunksOf(fixture(name));
  const record = chunks[0].config.description;
  const coding = { codec: name.startsWith('avc/') ? 'avc' : 'hevc', record, ...stated };
  return chunks.map(({ type, timestamp, duration, data }) => ({
    kind: 'video',
    type,
    timestamp: timestamp + firstFrame * FRAME,
    duration,
    data,
    coding,
    units: record ? splitLengthPrefixed(data, 4) : splitAnnexB(data),
  }));
}

async function open(samples, { isLive = false, ...track } = {}) {
  const warnings = [];
  const context = {
    closed: new AbortController().signal,
    isForPlayback: true,
    warn: (warning) => warnings.push(`${warning.code}: ${warning.message}`),
    progress() {},
  };
  const all = samples.map((sample) => ({ ...sample, byteLength: sample.data.length }));
  const video = await openVideo(
    {
      async *samples(first, timesOnly) {
        for (const sample of all.slice(first ? all.indexOf(first) : 0)) {
          yield timesOnly ? { ...sample, data: new Uint8Array(0) } : sample;
        }
      },
      keyUpTo: isLive ? undefined : async (time) => all.findLast((it) => it.type === 'key' && it.timestamp <= time),
      ...track,
    },
    context,
  );
  const media = await (isLive ? openLiveMedia : openStoredMedia)({ container: 'mp4', video, audio: null }, context);
  return { video: media.video, warnings };
}

async function picturesOf(video, from?) {
  const pictures = [];
  for await (const picture of decodeTrack(video, { threads: 1, verify: true, from })) {
    const samples = new Uint8Array(picture.allocationSize());
    picture.copyTo(samples);
    picture.close();
    pictures.push({ ...picture.info, samples });
  }
  return pictures;
}

const hevc = await samplesOf('open-gop.h265');
const avc = await samplesOf('avc/open-gop.mp4');
const hevcInMp4 = await samplesOf('open-gop.mp4');
const avcRecord = avc[0].coding.record;
const spsEnd = 8 + avcRecord[7];
const avcSets = [avcRecord.subarray(8, spsEnd), avcRecord.subarray(spsEnd + 3, spsEnd + 3 + avcRecord[spsEnd + 2])];
const avcMd5 = expectedAvc['avc/open-gop.mp4'].md5;

describe.each([{ isLive: false }, { isLive: true }])('with %o', (options) => {
  test.each([
    ['start codes under a record', avcRecord, withCodes],
    ['start codes in the record too', withCodes(avcSets), withCodes],
    ['lengths under a record of start codes', withCodes(avcSets), withLengths],
    ['an empty record and start codes', new Uint8Array(0), (units) => withCodes([...avcSets, ...units])],
    ['no record and lengths', undefined, (units) => withLengths([...avcSets, ...units])],
    [
      'zeros after lengths that look like start codes',
      avcRecord,
      (units) => join(withLengths([filler(300), ...units]), new Uint8Array(6)),
    ],
    ['one length around start codes', avcRecord, (units) => withLengths([withCodes([...avcSets, ...units])])],
    ['start codes between units', avcRecord, (units) => withLengths([withCodes([...avcSets, ...units]).subarray(4)])],
  ])('decodes %s', async (_, record, frame) => {
    const coding = { codec: 'avc', record };
    const { video, warnings } = await open(
      avc.map((sample) => ({ ...sample, coding, data: frame(sample.units) })),
      options,
    );
    expect([md5Of(await picturesOf(video)), warnings]).toEqual([avcMd5, []]);
  });

  test('samples of mere headers are no pictures, and their hashes reach the right one', async () => {
    const split = hevc.flatMap((sample) =>
      sample.units.map((unit) => ({ ...sample, duration: FRAME / sample.units.length, data: withCodes([unit]) })),
    );
    const times = { timestamps: Float64Array.from(split, (_, at) => at), durations: new Float64Array(split.length) };
    const { video, warnings } = await open(split, { ...options, times });
    const pictures = await picturesOf(video);
    expect([md5Of(pictures), video.frameCount, warnings]).toEqual([expected['open-gop.h265'].md5, 60, []]);
    expect(pictures.map(({ timestamp }) => timestamp / FRAME)).toEqual(range(0, 60));
    // A live source does not wait for what follows its first picture.
    expect(new Set(pictures.slice(options.isLive ? 1 : 0).map(({ hash }) => hash))).toEqual(new Set(['match']));
  });

  test('a sample of a padded header is no picture', async () => {
    const data = withLengths([join(filler(20), Uint8Array.of(0))]);
    const { video, warnings } = await open(avc.toSpliced(3, 0, { ...avc[2], data, duration: 0 }), options);
    expect([md5Of(await picturesOf(video)), warnings]).toEqual([avcMd5, []]);
  });

  test('follows a change of codec, there and back', async () => {
    const parts = [
      avc,
      await samplesOf('main.h265', {}, avc.length),
      await samplesOf('avc/open-gop.mp4', {}, avc.length + 8),
    ];
    const { video, warnings } = await open(parts.flat(), options);
    const pictures = await picturesOf(video);
    const [first, second] = [await decodeAll(fixture('avc/open-gop.mp4')), await decodeAll(fixture('main.h265'))];
    expect([md5Of(pictures), warnings]).toEqual([md5Of([...first, ...second, ...first]), []]);
    if (options.isLive) return;
    const fresh = (await open(parts.flat())).video;
    for (const index of [avc.length + 3, avc.length + 30, 5]) {
      expect(md5Of(await picturesOf(fresh, { index }))).toBe(md5Of(pictures.slice(index)));
    }
  });

  test.each([[avc], [hevcInMp4]])('counts what a damaged first key picture costs: %#', async (all) => {
    const { video, warnings } = await open(
      all.with(0, { ...all[0], data: new Uint8Array(all[0].data.length) }),
      options,
    );
    const lost = all.length - (await picturesOf(video)).length;
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`^damaged-stream: .* ${lost} pictures before`))]);
  });

  test('warns of a picture that is all zeros', async () => {
    const { video, warnings } = await open(avc.with(-1, { ...avc.at(-1), data: new Uint8Array(40) }), options);
    await picturesOf(video);
    expect(warnings).toEqual([expect.stringMatching(/^damaged-stream/)]);
  });
});

test.each([0, 4])('a slice behind a short start code that reads as its length is whole, framed by %i', (lengthSize) => {
  const slice = new Uint8Array(0x141 + 1).fill(0x9a).with(0, 0x41);
  expect(reframe(join(CODE.subarray(1), slice), lengthSize).units).toEqual([slice]);
});

test('a file that starts mid-GOP says what it leaves out, but tuning in to a live source loses nothing', async () => {
  expect((await open(avc.slice(2))).warnings).toEqual([expect.stringMatching(/^skipped-pictures/)]);
  expect((await open(avc.slice(2), { isLive: true })).warnings).toEqual([]);
});

test("the container's shape and turn reach the configuration and the pictures", async () => {
  const { video } = await open(await samplesOf('main.h265', { stretch: 1.5 }), { rotation: 90, flip: true });
  const { displayAspectWidth, displayAspectHeight, rotation, flip } = video.config;
  expect([displayAspectWidth / displayAspectHeight, rotation, flip]).toEqual([
    (1.5 * video.width) / video.height,
    90,
    true,
  ]);
  expect((await picturesOf(video))[0]).toMatchObject({ rotation: 90, flip: true, format: { pixelAspectRatio: 1.5 } });
});

test.each([
  [4, 4],
  [16, 0],
])('a container that states %i lines fewer than H.264 codes crops %i', async (fewer, cropped) => {
  const { width, height } = await withMedia(fixture('avc/open-gop.mp4'), ({ video }) => video);
  const { video } = await open(await samplesOf('avc/open-gop.mp4', { width, height: height - fewer }));
  const [{ format }] = await picturesOf(video);
  expect([video.height, format.visibleRect.height]).toEqual([height - cropped, height - cropped]);
});

// A raw stream states no length, so it cannot show what happened to its last sector.
test.each(['open-gop.h265', 'avc/open-gop.h264'])('damage to the sectors of %s is not silent', async (name) => {
  const last = Math.floor(fixture(name).length / 512);
  expect((await silentLosses(fixture(name))).filter((found) => !found.endsWith(` ${last}`))).toEqual([]);
});
