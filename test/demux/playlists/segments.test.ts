import { createCipheriv } from 'node:crypto';
import { utimesSync, writeFileSync } from 'node:fs';
import { pathToFileURL, fileURLToPath } from 'node:url';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesOfPlaylist } from '../../../src/demux/playlists/files.js';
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
} from '../../../tools/support/fixtures.js';
import { skipPauses } from '../../support/network.js';
import { decodeAll, md5Of } from '../../../tools/support/pictures.js';
import {
  AVC,
  BREAK,
  EXPECTED,
  expectSameBySeeking,
  expectSoundThroughout,
  folder,
  HEVC,
  live,
  map,
  master,
  part,
  parts,
  play,
  segments,
  site,
  variant,
  vod,
} from './support.js';

const WHOLE_TS = join(...AVC.map(part));
const WHOLE_MP4 = join(...HEVC.map(part));
const text = (string) => Buffer.from(string, 'latin1');

async function expectIntact(source, md5) {
  const { frames, warnings } = await play(source);
  expect({ frames, warnings }).toEqual({ frames: range(0, 36), warnings: [] });
  expect(md5Of(await decodeAll(source))).toBe(md5);
}

/** Adds to every time stamp of a transport stream. */
function later(bytes, ticks) {
  const copy = Buffer.from(bytes);
  for (let at = 0; at < copy.length; at += 188) {
    const pes = at + 4 + (copy[at + 3] & 0x20 ? 1 + copy[at + 4] : 0);
    if (!(copy[at + 1] & 0x40) || copy.readUIntBE(pes, 3) !== 1) continue;
    for (const stamp of copy[pes + 7] & 0x40 ? [pes + 9, pes + 14] : [pes + 9]) {
      const time =
        ((copy.readUInt16BE(stamp + 1) >> 1) * 2 ** 15 + (copy.readUInt16BE(stamp + 3) >> 1) + ticks) % 2 ** 33;
      copy[stamp] = (copy[stamp] & 0xf1) | (Math.floor(time / 2 ** 30) << 1);
      copy.writeUInt16BE(((Math.floor(time / 2 ** 15) % 2 ** 15) << 1) | 1, stamp + 1);
      copy.writeUInt16BE(((time % 2 ** 15) << 1) | 1, stamp + 3);
    }
  }
  return copy;
}

describe('discontinuities', () => {
  test('another initialization segment may bring another codec and size', async () => {
    const avc = [1, 2, 3].map((at) => `avc-0-${at}.m4s`);
    const { url } = await site({
      'a.m3u8': vod(map('hevc-0-init.mp4'), segments(HEVC), BREAK, map('avc-0-init.mp4'), segments(avc)),
    });
    expect(await play(url)).toMatchObject({ frames: range(0, 72), warnings: [] });
    const pictures = await decodeAll(url);
    expect([md5Of(pictures.slice(0, 36)), md5Of(pictures.slice(36))]).toEqual([EXPECTED.hevc, EXPECTED.avc]);
    await expectSameBySeeking(url, [35, 36, 60]);
  });

  test.each([
    ['marked', BREAK, 0.48],
    ['marked, with overstated durations', BREAK, 1],
    ['marked, with understated durations', BREAK, 0.3],
    ['not marked', [], 0.48],
  ])('that are %s leave no seam', async (_, mark, seconds) => {
    const lists = [AVC, AVC.slice(1), AVC].map((names) => segments(names, seconds));
    const { url } = await site({ 'a.m3u8': vod(lists[0], mark, lists[1], mark, lists[2]) });
    const played = await play(url);
    expect(played).toMatchObject({ frames: range(0, 96), warnings: [] });
    expectSoundThroughout(played);
    await expectSameBySeeking(url, [35, 36, 59, 60, 95]);
  });

  test('keep all pictures in order where there are too many to measure', async () => {
    const { url } = await site({ 'a.m3u8': vod(range(0, 12).flatMap(() => [BREAK, ...segments([AVC[0]], 0.4)])) });
    const times = (await decodeAll(url)).map(({ timestamp }) => timestamp);
    expect(times).toHaveLength(144);
    expect(times.filter((time, at) => time <= times[at - 1])).toEqual([]);
    await expectSameBySeeking(url, [11, 12, 130]);
  });

  test('the 33-bit clock may wrap', async () => {
    const files = Object.fromEntries(AVC.map((name) => [name, later(part(name), 2 ** 33 - 60_000)]));
    const { url } = await site({ 'a.m3u8': vod(segments(AVC)), ...files });
    await expectIntact(url, EXPECTED.avc);
    expectSoundThroughout(await play(url));
    await expectSameBySeeking(url, [13, 30]);
  });

  test.each([
    ['marked', BREAK],
    ['not marked', []],
  ])('a seek among 100,000 segments whose jumps are %s reads few', async (_, mark) => {
    const lines = range(0, 100_000).flatMap((at) => [mark, ...segments([`${AVC[0]}?${at}`])].flat());
    const { url, requests } = await site({ 'a.m3u8': vod(lines) });
    const [picture] = await decodeAll(url, { from: { time: 1_000_003 * FRAME } }, 1);
    expect(picture.timestamp).toBe(1_000_003 * FRAME);
    expect(requests.length).toBeLessThan(60);
  });
});

describe('sound in a playlist of its own', () => {
  const withSound = (video, sound) => ({
    'a.m3u8': master(
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="other",URI="gone.m3u8"',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="main",DEFAULT=YES,URI="sound.m3u8"',
      variant('video.m3u8', 1, 'AUDIO="a"'),
    ),
    'video.m3u8': vod(map('hevc-0-init.mp4'), video),
    'sound.m3u8': vod(sound),
  });
  const FRAGMENTS = [map('hevc-1-init.mp4'), ...segments([1, 2, 3].map((at) => `hevc-1-${at}.m4s`))];
  const PACKED = segments([0, 1, 2].map((at) => `sound-${at}.aac`));

  test.each([
    ['fragments', FRAGMENTS],
    ['packed audio', PACKED],
    ['a transport stream', segments(AVC)],
  ])('stays in step across a discontinuity as %s', async (_, sound) => {
    const { url } = await site(withSound([...segments(HEVC), BREAK, ...segments(HEVC)], [...sound, BREAK, ...sound]));
    const played = await play(url);
    expect(played).toMatchObject({ frames: range(0, 72), warnings: [] });
    expectSoundThroughout(played);
    const sought = await withMedia(url, ({ audio }) => collect(audio.chunks({ from: 2_300_000 })));
    expect(sought[0].timestamp).toBeLessThan(2_300_000);
    expect(sought).toEqual(played.sound.slice(-sought.length));
  });

  test.each([
    ['playlist', { 'sound.m3u8': undefined }],
    ['segments', { 'sound.m3u8': vod(segments(['gone.aac'])) }],
  ])('is left out with a warning if its %s cannot be had', async (_, files) => {
    const { url } = await site({ ...withSound(segments(HEVC), PACKED), ...files });
    const warnings = [expect.stringMatching(/without sound.*not found/)];
    expect(await play(url)).toMatchObject({ frames: range(0, 36), sound: null, warnings });
  });
});

describe('segments', () => {
  const cut = (bytes, ends, before = []) => {
    const pieces = [0, ...ends].map((start, at) => [`s${at}`, bytes.subarray(start, ends[at])]);
    const list = segments(
      pieces.map(([name]) => name),
      1.44 / pieces.length,
    );
    return { 'a.m3u8': vod(before, list), ...Object.fromEntries(pieces) };
  };

  test.each([
    ['between packets', [188 * 13, 188 * 40]],
    ['inside packets', [3001, 7002]],
    ['into crumbs', [100, 101, 500, 4000, 4001, 4100, WHOLE_TS.length - 10]],
    ['every 700 bytes', range(1, Math.floor(WHOLE_TS.length / 700)).map((at) => 700 * at)],
  ])('of a transport stream may be cut %s', async (_, ends) => {
    const source = folder(cut(WHOLE_TS, ends));
    await expectIntact(source, EXPECTED.avc);
    expectSoundThroughout(await play(source));
    await expectSameBySeeking(source, [5, 12, 30]);
  });

  test('of fragments may be cut anywhere', async () => {
    const ends = [1000, part(HEVC[0]).length + 3, 4000];
    const source = folder({ ...cut(WHOLE_MP4, ends, map('hevc-0-init.mp4')), ...parts(['hevc-0-init.mp4']) });
    await expectIntact(source, EXPECTED.hevc);
    await expectSameBySeeking(source, [12, 30]);
  });

  const random = seededRandom(1);
  const noise = (length) => Uint8Array.from({ length }, () => random(256));
  describe.each([
    ['PNG', join(text('\x89PNG\r\n\x1a\n'), noise(62))],
    ['JPEG', join(text('ÿØÿà'), noise(70_000))],
    ['GIF', join(text('GIF89a'), noise(182))],
    ['BMP', join(text('BM'), new Uint8Array(4000).fill(0x47))],
    ['junk', noise(1234)],
  ])('may hide behind %s', (_, prefix) => {
    const hidden = (names) => Object.fromEntries(names.map((name) => [name, join(prefix, part(name))]));
    test('as a transport stream', () =>
      expectIntact(folder({ 'a.m3u8': vod(segments(AVC)), ...hidden(AVC) }), EXPECTED.avc));
    test('as fragments', () => {
      const files = { 'a.m3u8': vod(map('hevc-0-init.mp4'), segments(HEVC)), ...hidden([...HEVC, 'hevc-0-init.mp4']) };
      return expectIntact(folder(files), EXPECTED.hevc);
    });
  });

  test('may be both cut inside packets and behind an image', () => {
    const files = cut(WHOLE_TS, [3001, 7002]);
    for (const name of ['s0', 's1', 's2']) files[name] = join(text('\x89PNG'), noise(300), files[name]);
    return expectIntact(folder(files), EXPECTED.avc);
  });

  test('may be whole MP4 files', async () => {
    const { url } = await site({ 'a.m3u8': vod(segments(['open-gop.mp4', 'faststart.mp4'], 2.4)) });
    expect(await play(url)).toMatchObject({ frames: range(0, 120), warnings: [] });
  });

  test('may be byte ranges', async () => {
    const init = part('hevc-0-init.mp4');
    const ranges = HEVC.map(
      (name, at) => `#EXT-X-BYTERANGE:${part(name).length}${at ? '' : `@${init.length}`}\nall.mp4`,
    );
    const list = vod(`${map('all.mp4')},BYTERANGE="${init.length}@0"`, segments(ranges));
    await expectIntact((await site({ 'a.m3u8': list, 'all.mp4': join(init, WHOLE_MP4) })).url, EXPECTED.hevc);
  });

  const KEY = noise(16);
  const encrypted = (name, number) => {
    const cipher = createCipheriv('aes-128-cbc', KEY, Buffer.from(number.toString(16).padStart(32, '0'), 'hex'));
    return join(cipher.update(part(name)), cipher.final());
  };
  const AES = '#EXT-X-KEY:METHOD=AES-128,URI="key"';

  test('may be encrypted with AES-128, each in its own way', async () => {
    const [first, second, third] = segments(AVC);
    const list = vod('#EXT-X-MEDIA-SEQUENCE:7', AES, first, `${AES},IV=0x1F`, second, '#EXT-X-KEY:METHOD=NONE', third);
    const files = { 'a.m3u8': list, key: KEY, [AVC[0]]: encrypted(AVC[0], 7), [AVC[1]]: encrypted(AVC[1], 31) };
    await expectIntact((await site(files)).url, EXPECTED.avc);
  });

  test.each([
    ['a wrong key', { key: noise(16) }, /encrypted.*key does not fit/],
    ['a short key', { key: noise(3) }, /encrypted.*key/],
    ['a missing key', {}, /key.*not exist/],
    ['SAMPLE-AES', { 'a.m3u8': vod(AES.replace('AES-128', 'SAMPLE-AES'), segments(AVC)) }, /encrypted.*SAMPLE-AES/],
  ])('with %s are refused by name', async (_, files, message) => {
    const source = folder({ 'a.m3u8': vod(AES, segments([AVC[0]])), [AVC[0]]: encrypted(AVC[0], 0), ...files });
    await expect(chunksOf(source)).rejects.toThrow(message);
  });
});

describe('a local playlist', () => {
  const NAMES = ['a #1.ts', 'what?.ts', '100% 12:00 %41.ts'];
  const named = Object.fromEntries(NAMES.map((name, at) => [name, part(AVC[at])]));

  test.each([
    ['as they are', NAMES],
    ['as URLs', NAMES.map(encodeURIComponent)],
  ])('may name its files %s', (_, uris) =>
    expectIntact(folder({ 'in #?%/a.m3u8': vod(segments(uris.map((uri) => `../${uri}`))), ...named }), EXPECTED.avc),
  );

  test.each([
    ['ENDLIST first', live('#EXT-X-ENDLIST', segments(AVC))],
    ['100,000 blank lines', vod('\n'.repeat(100_000), segments(AVC))],
    ['many blank lines first', '\r\n'.repeat(5000) + vod(segments(AVC))],
    ['indented lines and a comment', vod('# by hand', segments(AVC)).replaceAll('\n', ' \n\t')],
    ['the type VOD and no ENDLIST', live('#EXT-X-PLAYLIST-TYPE:VOD', segments(AVC))],
    ['queries', vod(segments(AVC.map((name) => `${name}?token=1`)))],
    ['variables', vod('#EXT-X-DEFINE:NAME="n",VALUE="avc"', segments(AVC.map((name) => name.replace('avc', '{$n}'))))],
  ])('may have %s', (_, list) => expectIntact(folder({ 'a.m3u8': list, ...parts(AVC) }), EXPECTED.avc));

  test('that was interrupted long ago is read like any other, with a warning', async () => {
    const source = folder({ 'a.m3u8': live(segments(AVC)), ...parts(AVC) });
    utimesSync(source, 1e9, 1e9);
    expect(await play(source)).toMatchObject({
      frames: range(0, 36),
      warnings: [expect.stringMatching(/ENDLIST.*interrupted/)],
    });
    expect(await withMedia(source, (media) => media.live)).toBe(false);
  });

  test('that is being recorded is followed from its start, until it stops growing', async () => {
    const first = segments(['avc-0.mpegts', 'avc-1.mpegts'], 10);
    const source = folder({ 'a.m3u8': live(first).replace(':1\n', ':10\n'), ...parts(AVC) });
    skipPauses();
    const warnings = [];
    const warning = ({ message }) => {
      if (warnings.push(message) === 1) writeFileSync(source, live(first, segments([AVC[2]])));
    };
    const chunks = await withMedia(source, ({ video }) => collect(video.chunks()), { warning });
    expect(shownFrames(chunks)).toEqual(range(0, 36));
    expect(warnings).toEqual([expect.stringMatching(/ENDLIST.*in progress/), expect.stringMatching(/stopped growing/)]);
  });

  test('has its files listed', async () => {
    const source = folder({
      'a.m3u8': master('#EXT-X-MEDIA:TYPE=SUBTITLES,URI="text.m3u8"', variant('in/b.m3u8', 1), variant('a.m3u8', 2)),
      'in/b.m3u8': vod('#EXT-X-KEY:METHOD=SAMPLE-AES,URI="key"', map('init'), segments(['a#b', 'http://127.0.0.1/c'])),
      'text.m3u8': vod(segments(['words.vtt'])),
      'other.mp4': fixture('open-gop.mp4'),
    });
    const names = (await filesOfPlaylist(pathToFileURL(source))).map((url) => basename(fileURLToPath(url)));
    expect(names).toEqual(['text.m3u8', 'b.m3u8', 'a.m3u8', 'words.vtt', 'key', 'init', 'a#b', 'a']);
    for (const name of ['other.mp4', 'none'])
      expect(await filesOfPlaylist(new URL(name, pathToFileURL(source)))).toEqual([]);
  });
});

test.each([
  ['refers to itself', { 'a.m3u8': master(variant('a.m3u8', 1)) }, /refers to itself/],
  ['is its own segment', { 'a.m3u8': vod(segments(['a.m3u8'])) }, /segment "a.m3u8" is not a video/],
  [
    'is nested too deeply',
    Object.fromEntries(range(0, 9).map((at) => [`${at}.m3u8`, master(variant(`${at + 1}.m3u8`, 1))])),
    /limit of 4/,
  ],
  ['has too many segments', { 'a.m3u8': vod('a\n'.repeat(500_001)) }, /limit of 500,000/],
  ['has too many variants', { 'a.m3u8': master(...range(0, 1001).map(() => variant('b', 1))) }, /limit of 1,000/],
  ['has no segments', { 'a.m3u8': vod() }, /no segments/],
  ['has only sound', { 'a.m3u8': vod(segments(['sound-0.aac'])), ...parts(['sound-0.aac']) }, /no video/],
])('a playlist that %s is refused', async (_, files, message) => {
  await expect(chunksOf(folder(files))).rejects.toThrow(message);
});
