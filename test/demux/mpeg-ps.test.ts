import { describe, expect, test } from 'vitest';
import {
  chunksOf,
  collect,
  fixture,
  FRAME,
  join,
  range,
  seededRandom,
  shownFrames,
  withMedia,
} from '../../tools/support/fixtures.js';
import { cameraStream, PACK, pes, picturesOf, streamMap, StreamType } from '../support/mpeg-writer.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';
import { intact, later, read, SOURCES } from './mpeg-support.js';
import { silentLosses } from './sweep.js';

const hevc = await picturesOf('open-gop.h265');
const avc = await picturesOf('avc/open-gop.h264');
const IMKH = join(Buffer.from('IMKH'), new Uint8Array(36).fill(1, 0, 4));
const random = seededRandom(5);
const noise = Uint8Array.from({ length: 5000 }, () => random(256));
const HEVC = [StreamType.hevc, 0xe0];
const camera = cameraStream(hevc, { map: streamMap(HEVC) });

describe.each([
  ['mpeg/avc.mpg', 'avc/open-gop.mp4', { codec: 'mp2', config: { sampleRate: 16_000 } }],
  ['mpeg/hevc.vob', 'open-gop.mp4', { codec: 'ac3', config: { sampleRate: 32_000 } }],
])('%s', (name, original, sound) => {
  test('has the pictures and times of the MP4 that it was made from', async () => {
    const [pictures, wanted] = [await decodeAll(fixture(name)), await decodeAll(fixture(original))];
    expect(pictures.map(({ timestamp }) => timestamp)).toEqual(wanted.map(({ timestamp }) => timestamp));
    expect(md5Of(pictures)).toBe(md5Of(wanted));
  });

  test('can be sought, with its sound', () =>
    withMedia(fixture(name), async ({ container, video, audio }) => {
      expect([container, audio]).toMatchObject(['mpeg-ps', sound]);
      const times = async (from) => (await collect(video.chunks({ from }))).map(({ timestamp }) => timestamp);
      const [all, rest] = [await times(0), await times(video.duration - FRAME)];
      expect(rest.length).toBeLessThan(all.length / 2);
      expect(rest).toEqual(all.slice(-rest.length));
      const [whole, late] = [await collect(audio.chunks()), await collect(audio.chunks({ from: 2_000_000 }))];
      expect(whole.reduce((sum, { duration }) => sum + duration, 0)).toBeGreaterThanOrEqual(2_400_000);
      expect(late[0].timestamp).toBeLessThanOrEqual(1_800_000);
      expect(late).toEqual(whole.slice(-late.length));
    }));
});

describe.each(SOURCES)('from %s', (_, sourceOf) => {
  const padding = join(Uint8Array.of(0, 0, 1, 0xbe, 0, 40), new Uint8Array(40).fill(0xff));
  const packs = (write) => join(...hevc.flatMap((picture) => [PACK, ...write(picture)]));

  test.each([
    ['a map', camera],
    ['no map', cameraStream(hevc)],
    ['a wrong map', cameraStream(hevc, { map: streamMap([StreamType.avc, 0xe0]) })],
    ["a vendor's header", join(IMKH, camera)],
    ['other data before and after it', join(noise, camera, noise)],
    ['padding and zeros between its packs', packs((it) => [pes(it), padding, new Uint8Array(20)])],
    ['packets that state no length', packs((it) => [pes({ ...it, isUnbounded: true })])],
    ['no packs', join(...hevc.map(pes))],
    ['stamps on key pictures only', cameraStream(hevc.map((it) => (it.isKey ? it : { data: it.data })))],
  ])('a program stream may have %s', async (__, bytes) => expect(await read(sourceOf(bytes))).toEqual(intact(hevc)));

  test('H.264 is found by its content', async () =>
    expect(await read(sourceOf(cameraStream(avc)))).toEqual(intact(avc)));

  test.each([0, 3600 * 90_000])('recordings may be joined, the second from tick %i', async (start) => {
    const bytes = join(IMKH, camera, IMKH, cameraStream(later(hevc, start)));
    expect(await read(sourceOf(bytes))).toEqual(intact([...hevc, ...later(hevc, 60 * 3600)]));
  });

  test('a capture may start anywhere', async () =>
    expect(shownFrames(await chunksOf(sourceOf(camera.subarray(1001))))).toEqual(range(0, 46)));

  test.each([
    [StreamType.Alaw, 'alaw', { codec: 'alaw', sampleRate: 8000, numberOfChannels: 1 }],
    [StreamType.Ulaw, 'ulaw', { codec: 'ulaw', sampleRate: 8000, numberOfChannels: 1 }],
    [0x96, 'g726', null],
    [undefined, 'unknown', null],
  ])('sound of type %s is %s', (type, codec, config) => {
    const soundOf = (index) => ({ pts: 90_000 + index * 3600, data: new Uint8Array(320).fill(0xd5) });
    const bytes = cameraStream(hevc, { map: type && streamMap(HEVC, [type, 0xc0]), soundOf });
    return withMedia(sourceOf(bytes), async ({ audio }) => {
      expect(audio).toMatchObject({ codec, config });
      const packets = (await collect(audio.chunks())).map(({ timestamp, duration }) => [timestamp, duration]);
      expect(packets.at(-1)).toEqual([59 * FRAME, config ? FRAME : 0]);
    });
  });

  test.each([
    ['lost bytes', join(camera.subarray(0, 3000), camera.subarray(3700))],
    ['zeros', camera.slice().fill(0, 3000, 4000)],
    ['noise', join(camera.subarray(0, 3000), noise, camera.subarray(3000))],
  ])('reading goes on after %s, with a warning', async (__, bytes) => {
    const { pictures, warnings } = await read(sourceOf(bytes));
    expect(warnings[0]).toMatch(/damaged: .*\d+ bytes are (missing|unreadable) near/);
    expect(pictures.slice(-20)).toEqual(intact(hevc).pictures.slice(-20));
  });

  test('sound may be AAC', async () => {
    const frames = await withMedia(fixture('open-gop.m2t'), ({ audio }) => collect(audio.chunks()));
    const soundOf = (index) => ({ pts: 90_000 + index * 5760, data: frames[index % frames.length].data });
    const bytes = cameraStream(hevc, { map: streamMap(HEVC, [StreamType.Aac, 0xc0]), soundOf });
    await withMedia(sourceOf(bytes), async ({ audio }) => {
      expect(audio.config).toEqual({ codec: 'mp4a.40.2', sampleRate: 16_000, numberOfChannels: 1 });
      expect((await collect(audio.chunks())).map(({ timestamp }) => timestamp)).toEqual(
        range(0, 60).map((at) => at * 64_000),
      );
    });
  });

  test('truncation is named', async () => {
    const { pictures, warnings } = await read(sourceOf(camera.subarray(0, -9)));
    expect([pictures.length, warnings]).toEqual([60, [expect.stringMatching(/truncated/)]]);
  });

  test('MPEG-2 video is refused by name', () =>
    expect(read(sourceOf(fixture('mpeg/mpeg2.mpg')))).rejects.toThrow(/is MPEG-2,/));
});

// Without its first sector, a stream is a capture that starts in the middle. The camera's last but one starts with a
// pack, so what follows it looks like the data that recorders leave at the end.
test.each([
  ['packs of 2048 bytes', fixture('mpeg/avc.mpg'), ['dropped 0']],
  ['a DVD', fixture('mpeg/hevc.vob'), ['dropped 0']],
  ['a camera', camera, ['dropped 0', 'dropped 25']],
])('no bad sector in a stream of %s goes unreported', async (_, bytes, cannotShow) =>
  expect((await silentLosses(bytes)).filter((name) => !cannotShow.includes(name))).toEqual([]),
);
