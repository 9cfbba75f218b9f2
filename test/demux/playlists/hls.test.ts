import fs from 'node:fs/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sendFile, serve, virtualFile } from '../../support/file-server.js';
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
} from '../../../tools/support/fixtures.js';

const serveFolder = (playlists) =>
  serve((request, response) => {
    const name = request.url.split('?')[0].split('/').at(-1);
    if (name === 'moved.m3u8') return response.writeHead(302, { Location: '/hls/ts.m3u8' }).end();
    if (!request.url.startsWith('/hls/') || name === 'gone.ts') return response.writeHead(404).end();
    return sendFile(
      request,
      response,
      virtualFile(playlists[name] ? Buffer.from(playlists[name]()) : fixture(`hls/${name}`)),
    );
  });
const playlist = (...lines) => ['#EXTM3U', '#EXT-X-TARGETDURATION:1', ...lines].join('\n');
const segment = (name, seconds = 1.12) => `#EXTINF:${seconds},\n${name}`;

test('follows redirects and prefers an HEVC variant', async () => {
  const variant = (codec, rate, url) =>
    `#EXT-X-STREAM-INF:BANDWIDTH=${rate},CODECS="${codec}",RESOLUTION=96x64\n${url}`;
  const master = ['#EXTM3U', variant('avc1.64001f', 9000, 'gone.ts'), variant('hvc1.1.6.L30.90', 5000, '/moved.m3u8')];
  const origin = await serveFolder({ 'master.m3u8': () => master.join('\n') });
  expect(shownFrames(await chunksOf(`${origin}/hls/master.m3u8`))).toEqual(range(0, 60));
  expect(shownFrames(await chunksOf(`${origin}/moved.m3u8`))).toEqual(range(0, 60));
});

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['attributes on the first line', (text) => text.replace('#EXTM3U', '#EXTM3U tvg-id="1"')],
  ['a blank first line', (text) => `\n${text}`],
])('reads a playlist with %s', async (_, save) => {
  const origin = await serveFolder({ 'saved.m3u8': () => save(String(Buffer.from(fixture('hls/ts.m3u8')))) });
  expect(await chunksOf(`${origin}/hls/saved.m3u8`)).toHaveLength(60);
});

test('times a segment whose start codes straddle its packets', async () => {
  const origin = await serveFolder({
    'a.m3u8': () => playlist(segment('copied.ts', 2.4), '#EXT-X-ENDLIST'),
    'copied.ts': () => fixture('copied.m2t'),
  });
  expect(shownFrames(await chunksOf(`${origin}/hls/a.m3u8`))).toEqual(range(0, 60));
});

const DRM_KEY = '#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://1",KEYFORMAT="com.apple.streamingkeydelivery"';

test.each([
  ['an only segment that is missing', [segment('gone.ts')], 'not-found', /gone\.ts/],
  ['a first segment that is no video', [segment('page.ts')], 'unknown-format', /segment/],
  ['DRM', [DRM_KEY, segment('ts-0.mpegts')], 'unsupported-codec', /encrypted/],
])('names %s', async (_, lines, code, message) => {
  const origin = await serveFolder({ 'a.m3u8': () => playlist(...lines, '#EXT-X-ENDLIST'), 'page.ts': () => '<html>' });
  await expect(chunksOf(`${origin}/hls/a.m3u8`)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('does not let a playlist on a server name a local file', async () => {
  const local = `file://${fixturePath('hls/ts-0.mpegts')}`;
  const origin = await serveFolder({ 'a.m3u8': () => playlist(segment(local), '#EXT-X-ENDLIST') });
  await expect(chunksOf(`${origin}/hls/a.m3u8`)).rejects.toMatchObject({
    code: 'not-found',
    message: expect.stringMatching(/cannot be reached/),
  });
});

test.each([
  ['with its first segment', [0, 1, 2], 60],
  ['with leading pictures', [1, 2], 32],
])('times the key pictures of open GOPs in fragments that start %s', async (_, segments, count) => {
  const file = join(fixture('hls/init.mp4'), ...segments.map((at) => fixture(`hls/fmp4-${at}.m4s`)));
  const chunks = await chunksOf(file);
  expect(shownFrames(chunks)).toEqual(range(0, count));
  expect(shownFrames(chunks.filter(({ type }) => type === 'key'))).toEqual(
    range(0, Math.ceil(count / 14)).map((at) => 14 * at),
  );
});

test('closes the files of a local playlist', async () => {
  const open = vi.spyOn(fs, 'open');
  onTestFinished(() => open.mockRestore());
  await chunksOf(fixturePath('hls/fmp4.m3u8'));
  const files = await Promise.all(open.mock.results.map(({ value }) => value));
  expect(files.length).toBeGreaterThanOrEqual(5);
  await expect.poll(() => files.filter(({ fd }) => fd >= 0), { timeout: 10_000 }).toHaveLength(0);
});

test('follows a live playlist to its end', async () => {
  const lines = [segment('ts-0.mpegts')];
  const origin = await serveFolder({ 'live.m3u8': () => playlist(...lines) });
  await withMedia(`${origin}/hls/live.m3u8`, async ({ live, video }) => {
    expect([live, video.duration]).toEqual([true, Infinity]);
    lines.push(segment('ts-1.mpegts'), segment('ts-2.mpegts', 0.28), '#EXT-X-ENDLIST');
    expect(shownFrames(await collect(video.chunks()))).toEqual(range(0, 60));
    await video.buildIndex();
    expect(video.duration).toBe(60 * FRAME);
  });
});

test('joins a live playlist near its end', async () => {
  const whole = join(...range(0, 3).map((at) => fixture(`hls/ts-${at}.mpegts`)));
  const lines = range(0, 20).map(() => `#EXT-X-DISCONTINUITY\n${segment('whole.ts', 2.4)}`);
  const origin = await serveFolder({ 'live.m3u8': () => playlist(...lines), 'whole.ts': () => whole });
  await withMedia(`${origin}/hls/live.m3u8`, async ({ video }) => {
    lines.push('#EXT-X-ENDLIST');
    const frames = shownFrames(await collect(video.chunks()));
    expect(frames).toEqual(range(0, frames.length));
    expect(frames.length).toBeGreaterThanOrEqual(75);
    expect(frames.length).toBeLessThan(100);
  });
});
