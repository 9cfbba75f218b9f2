import { describe, expect, test } from 'vitest';
import { chunksOf, FRAME, range, withMedia } from '../../support/fixtures.js';
import { skipPauses } from '../../support/network.js';
import { decodeAll } from '../../support/pictures.js';
import {
  AVC,
  BREAK,
  digests,
  expectSameBySeeking,
  expectSoundThroughout,
  HEVC,
  live,
  map,
  master,
  part,
  partText,
  play,
  segments,
  site,
  variant,
  vod,
} from './support.js';

const status = (code, headers?) => (response) => response.writeHead(code, headers).end();
const hangUp = (response) => response.destroy();
/** Gives each answer once, and the last from then on. */
const inTurn =
  (...answers) =>
  (response) => {
    const answer = answers.length > 1 ? answers.shift() : answers[0];
    return typeof answer === 'function' ? answer(response) : answer;
  };
const outage = (content) => inTurn(hangUp, status(503), hangUp, status(500), hangUp, content);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe.each([
  ['HLS', { 'a.m3u8': vod(segments(AVC)) }, AVC[1]],
  ['DASH', { 'a.mpd': partText('hevc.mpd') }, HEVC[1]],
])('%s', (_, files, second) => {
  test('rides out an outage, and tells of it', async () => {
    const [pauses, stalls] = [skipPauses(), []];
    const { url } = await site({ ...files, [second]: outage(part(second)) });
    expect(await play(url, { stalled: (is) => stalls.push(is) })).toMatchObject({ frames: range(0, 36), warnings: [] });
    expect(sum(pauses)).toBeGreaterThan(5000);
    expect(stalls).toEqual([true, false]);
  });

  test('honours Retry-After', async () => {
    const pauses = skipPauses();
    const { url } = await site({ ...files, [second]: inTurn(status(429, { 'Retry-After': '7' }), part(second)) });
    expect((await play(url)).frames).toEqual(range(0, 36));
    expect(pauses).toEqual([7000]);
  });

  test('skips a missing segment, and says what is lost', async () => {
    const { url } = await site({ ...files, [second]: status(404) });
    expect(await play(url)).toMatchObject({
      frames: [...range(0, 12), ...range(24, 36)],
      warnings: [expect.stringContaining(`"${second}" is missing, so the pictures from 0.48 s to 0.96 s are skipped`)],
    });
    await expectSameBySeeking(url, [11, 12]);
  });

  test('fails when the server stays down, and reads on once it is back', async () => {
    skipPauses();
    let isDown = true;
    const third = second === AVC[1] ? AVC[2] : HEVC[2];
    const { url } = await site({ ...files, [third]: (response) => (isDown ? hangUp(response) : part(third)) });
    await withMedia(url, async ({ video }) => {
      await expect(video.buildIndex()).rejects.toMatchObject({ code: 'network' });
      isDown = false;
      await video.buildIndex();
      expect(video.frameCount).toBe(36);
    });
  });
});

describe('a segment is skipped', () => {
  test.each([
    ['that is marked as a gap', `#EXT-X-GAP\n${AVC[1]}`, /marked as a gap.*0.48 s to 0.96 s/],
    ['that is a web page', 'page.ts', /unreadable.*0.48 s to 0.96 s/],
    ['that is empty', 'empty.ts', /unreadable.*0.48 s to 0.96 s/],
  ])('%s', async (_, second, message) => {
    const list = vod(segments([AVC[0], second, AVC[2]]));
    const { url, requests } = await site({ 'a.m3u8': list, 'page.ts': '<html>Gone</html>', 'empty.ts': '' });
    expect(await play(url)).toMatchObject({
      frames: [...range(0, 12), ...range(24, 36)],
      warnings: [expect.stringMatching(message)],
    });
    expect(requests).not.toContain(AVC[1]);
  });

  test.each([
    ['first', ['gone', AVC[1], AVC[2]], /first 0.48 s/],
    ['last', [AVC[0], AVC[1], 'gone'], /from 0.96 s on/],
  ])('that is missing and comes %s', async (_, names, message) => {
    const { url } = await site({ 'a.m3u8': vod(segments(names)) });
    expect(await play(url)).toMatchObject({ frames: range(0, 24), warnings: [expect.stringMatching(message)] });
  });

  test('and the pictures of an open GOP after it are right', async () => {
    const names = ['hls/ts-0.mpegts', 'hls/ts-1.mpegts', 'hls/ts-2.mpegts'];
    const { url, origin } = await site({ 'a.m3u8': vod(segments(names.with(1, 'gone'), 1.12)) });
    const [all, rest] = [await decodeAll(`${origin}/hls/ts.m3u8`), await decodeAll(url)];
    expect(rest.at(-1).timestamp).toBe(all.at(-1).timestamp);
    expect(digests(rest)).toEqual(
      digests(all.filter((one) => rest.some(({ timestamp }) => timestamp === one.timestamp))),
    );
    expect(rest.filter(({ damaged }) => damaged)).toEqual([]);
    // After a long loss, order counts would otherwise be taken for earlier ones.
    expect((await chunksOf(url)).filter(({ config }) => config).map(({ timestamp }) => timestamp)).toEqual([
      0,
      56 * FRAME,
    ]);
  });

  test('but not many in a row', async () => {
    const { url, requests } = await site({
      'a.m3u8': vod(segments([AVC[0], ...range(0, 100).map((at) => `gone${at}`)])),
    });
    await expect(chunksOf(url)).rejects.toMatchObject({
      code: 'not-found',
      message: expect.stringMatching(/in a row/),
    });
    expect(requests.length).toBeLessThan(40);
  });
});

describe('variants', () => {
  const BEST = 'CODECS="hvc1.1.6.L30.90",RESOLUTION=96x64';
  const files = {
    'a.m3u8': master(variant('avc.m3u8', 9), variant('hevc.m3u8', 5, BEST)),
    'avc.m3u8': vod(segments(AVC)),
    'hevc.m3u8': vod(map('hevc-0-init.mp4'), segments(HEVC)),
  };

  test('that are not played may be missing', async () => {
    const { url } = await site({ ...files, 'avc.m3u8': status(404) });
    expect(await play(url)).toMatchObject({ frames: range(0, 36), width: 96, warnings: [] });
  });

  test('that state no codec are looked into', async () => {
    const list = master(
      ...['gone.m3u8', 'sound.m3u8', 'avc.m3u8', 'hevc.m3u8'].map((uri, at) => variant(uri, 9 - at, '')),
    );
    const { url } = await site({ ...files, 'a.m3u8': list, 'sound.m3u8': vod(segments(['sound-0.aac'])) });
    expect(await play(url)).toMatchObject({ frames: range(0, 36), width: 96, warnings: [] });
  });

  test('are chosen by bit rate up to 1080p', async () => {
    const sized = (uri, rate, size) => variant(uri, rate, `CODECS="avc1.64001f",RESOLUTION=${size}`);
    const list = master(sized('gone', 9, '3840x2160'), sized('gone', 1, '640x360'), sized('avc.m3u8', 5, '1080x1920'));
    expect((await play((await site({ ...files, 'a.m3u8': list })).url)).warnings).toEqual([]);
  });

  test.each([
    ['playlist is missing', { 'hevc.m3u8': status(404) }, 0],
    ['playlist is refused', { 'hevc.m3u8': status(403) }, 0],
    ['initialization segment is missing', { 'hevc-0-init.mp4': status(404) }, 0],
    ['first segment is missing', { [HEVC[0]]: status(404) }, 0],
    ['later segments are missing', { [HEVC[1]]: status(404), [HEVC[2]]: status(404) }, 12],
    ['server fails in mid-play', { [HEVC[2]]: status(500) }, 24],
  ])("stand in if the chosen one's %s", async (_, faults, switchAt) => {
    skipPauses();
    const { url, origin } = await site({ ...files, ...faults });
    expect(await play(url)).toMatchObject({
      frames: range(0, 36),
      warnings: [expect.stringMatching(/Another variant/)],
    });
    const pictures = digests(await decodeAll(url));
    expect(pictures.slice(switchAt)).toEqual(digests(await decodeAll(`${origin}/avc.m3u8`)).slice(switchAt));
    await expectSameBySeeking(url, [30]);
  });

  test('that all lack a segment skip it', async () => {
    const { url } = await site({ ...files, [HEVC[1]]: status(404), [AVC[1]]: status(404) });
    expect(await play(url)).toMatchObject({
      frames: [...range(0, 12), ...range(24, 36)],
      warnings: [expect.stringMatching(/missing/)],
    });
  });
});

describe('a live playlist', () => {
  const window = (first, ...lines) => live(`#EXT-X-MEDIA-SEQUENCE:${first}`, ...lines);
  const END = '#EXT-X-ENDLIST';
  const [one, two, three] = segments(AVC);

  test.each([
    ['an outage', [hangUp, status(503), hangUp, hangUp, hangUp]],
    ['being absent or half written', [status(404), '', '#EXTM3U\n']],
    ['an older copy', [window(4, one)]],
  ])('rides out %s', async (_, faults) => {
    skipPauses();
    const { url } = await site({ 'a.m3u8': inTurn(window(4, one, two), ...faults, window(5, two, three, END)) });
    const played = await play(url);
    expect(played).toMatchObject({ frames: range(0, 36), warnings: [] });
    expectSoundThroughout(played);
  });

  test.each([
    ['a discontinuity', window(41, '#EXT-X-DISCONTINUITY-SEQUENCE:0', two, BREAK, one, END)],
    ['a restart of its numbers', window(0, one, END)],
  ])('goes on after %s', async (_, next) => {
    skipPauses();
    const { url } = await site({ 'a.m3u8': inTurn(window(40, one, two), next) });
    expect(await play(url)).toMatchObject({ frames: range(0, 36), warnings: [] });
  });

  test('keeps the sound of another playlist in step', async () => {
    skipPauses();
    const growing = (init, names) => {
      const all = [map(init), ...segments(names)];
      return inTurn(
        window(0, all.slice(0, 3)),
        window(0, all, BREAK, all.slice(0, 2)),
        window(0, all, BREAK, all, END),
      );
    };
    const { url } = await site({
      'a.m3u8': master('#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="sound.m3u8"', variant('video.m3u8', 1, 'AUDIO="a"')),
      'video.m3u8': growing('hevc-0-init.mp4', HEVC),
      'sound.m3u8': growing(
        'hevc-1-init.mp4',
        HEVC.map((name) => name.replace('-0-', '-1-')),
      ),
    });
    const played = await play(url);
    expect(played).toMatchObject({ frames: range(0, 72), warnings: [] });
    expectSoundThroughout(played);
  });

  test('tells of segments that came and went', async () => {
    skipPauses();
    const { url } = await site({ 'a.m3u8': inTurn(window(0, one), window(2, three, END)) });
    expect(await play(url)).toMatchObject({
      frames: [...range(0, 12), ...range(24, 36)],
      warnings: [expect.stringMatching(/0.48 s to 0.96 s/)],
    });
  });

  test('that fails is replaced by another variant', async () => {
    skipPauses();
    const { url } = await site({
      'a.m3u8': master(variant('best.m3u8', 9), variant('spare.m3u8', 1)),
      'best.m3u8': inTurn(window(0, one, two), status(404)),
      'spare.m3u8': window(1, two, three, END),
    });
    const played = await play(url);
    expect(played).toMatchObject({ frames: range(0, 36), warnings: [expect.stringMatching(/Another variant/)] });
    expectSoundThroughout(played);
  });

  test('that stands still is told as a stall, and at last given up', async () => {
    skipPauses();
    const stalls = [];
    const { url } = await site({ 'a.m3u8': window(0, one).replace('DURATION:1', 'DURATION:10') });
    await expect(play(url, { stalled: (is) => stalls.push(is) })).rejects.toThrow(/stopped growing/);
    expect(stalls.slice(0, 2)).toEqual([true, false]);
  });
});
