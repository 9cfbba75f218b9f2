import { describe, expect, test } from 'vitest';
import { openMedia } from '../../src/demux/open-media.js';
import { openHttp } from '../../src/demux/sources/http-source.js';
import { sendFile, serve, virtualFile } from '../support/file-server.js';
import {
  chunksOf,
  collect,
  fixture,
  fixturePath,
  FRAME,
  join,
  range,
  seededRandom,
  shownFrames,
  withMedia,
} from '../support/fixtures.js';
import { clipOf, writeMp4Parts } from '../support/mp4-writer.js';

const MIB = 2 ** 20;
const HUGE = 2 ** 32 + 5 * MIB;

const MANNERS = {
  'serves ranges': {},
  'serves no ranges': { ranges: false },
  'states no length': { ranges: false, length: false },
  'hides Content-Range': { contentRange: false },
  'shortens ranges': { cap: 100_000 },
  'drops connections': { dropAfter: 300_000 },
};

const serveFile = (file, manner?) => serve((request, response) => sendFile(request, response, file, manner));

describe.each(Object.entries(MANNERS))('a server that %s', (_, manner) => {
  test.each(['open-gop.mp4', 'faststart.mp4', 'open-gop.m2t', 'open-gop.h265'])('gives %s', async (name) => {
    expect(await chunksOf(await serveFile(virtualFile(fixture(name)), manner))).toEqual(await chunksOf(fixture(name)));
  });

  test.skipIf('length' in manner)('gives any bytes in any order', async () => {
    const bytes = Buffer.from(Uint32Array.from({ length: 700_001 }, (__, at) => at).buffer);
    const url = new URL(await serveFile(virtualFile(bytes), manner));
    const source = await openHttp(url, {}, new AbortController().signal);
    const random = seededRandom(1);
    const read = async () => {
      const start = random(bytes.length);
      const end = start + random(200_000);
      expect(Buffer.compare(await source.read(start, end), bytes.subarray(start, end))).toBe(0);
    };
    for (let round = 0; round < 8; round++) await Promise.all(range(0, 5).map(read));
    source.close();
  });
});

test('a dropped connection is resumed on a server without ranges', async () => {
  let requests = 0;
  const file = virtualFile(fixture('open-gop.mp4'));
  const url = await serve((request, response) =>
    sendFile(request, response, file, { ranges: false, dropAfter: ++requests * 7000 }),
  );
  expect(await chunksOf(url)).toHaveLength(60);
  expect(requests).toBe(3);
});

test('a busy server is asked again', async () => {
  let requests = 0;
  const file = virtualFile(fixture('main.h265'));
  const url = await serve((request, response) =>
    requests++ === 0 ? response.writeHead(503).end() : sendFile(request, response, file),
  );
  expect(await chunksOf(url)).toHaveLength(8);
});

test.each([
  [404, 'not-found'],
  [403, 'network'],
  [500, 'network'],
  [416, 'empty-file'],
  [200, 'empty-file'],
])('status %i without a body is %s', async (status, code) => {
  const origin = await serve((_, response) => response.writeHead(status).end());
  const error = await openMedia(`${origin}/clip.mp4?token=secret`).catch((failure) => failure);
  expect(error.code).toBe(code);
  expect(error.message).not.toContain('secret');
});

describe('a file of 4 GB', () => {
  const repeated = (bytes) => ({
    size: HUGE - (HUGE % bytes.length),
    read: (start, end) =>
      Buffer.alloc(end - start, join(bytes.subarray(start % bytes.length), bytes.subarray(0, start % bytes.length))),
  });
  const withGap = ([head, tail]) => ({
    size: head.length + HUGE + tail.length,
    read(start, end) {
      const bytes = new Uint8Array(end - start);
      if (start < head.length) bytes.set(head.subarray(start, end));
      const tailStart = head.length + HUGE;
      if (end > tailStart)
        bytes.set(tail.subarray(Math.max(0, start - tailStart), end - tailStart), Math.max(0, tailStart - start));
      return bytes;
    },
  });

  test.each([
    [
      'MP4 with its index at the end',
      async () => withGap(writeMp4Parts([await clipOf('open-gop.h265')], { gap: HUGE })),
    ],
    ['raw HEVC', () => repeated(fixture('open-gop.h265'))],
    ['MPEG-TS', () => repeated(fixture('open-gop.m2t'))],
  ])('starts without being read whole: %s', async (_, fileOf) => {
    const sent = { bytes: 0 };
    await withMedia(await serveFile(await fileOf(), { sent }), async ({ video }) => {
      expect(await video.findFrame({ index: 30 })).toMatchObject({ timestamp: 30 * FRAME });
      expect((await video.chunks({ from: 30 * FRAME }).next()).value.timestamp).toBe(28 * FRAME);
      expect(video.duration).toBeGreaterThanOrEqual(60 * FRAME);
    });
    expect(sent.bytes).toBeLessThan(64 * MIB);
  });
});

describe('HLS', () => {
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
    const master = [
      '#EXTM3U',
      variant('avc1.64001f', 9000, 'gone.ts'),
      variant('hvc1.1.6.L30.90', 5000, '/moved.m3u8'),
    ];
    const origin = await serveFolder({ 'master.m3u8': () => master.join('\n') });
    expect(shownFrames(await chunksOf(`${origin}/hls/master.m3u8`))).toEqual(range(0, 60));
    expect(shownFrames(await chunksOf(`${origin}/moved.m3u8`))).toEqual(range(0, 60));
  });

  test.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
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

  test('names a missing segment', async () => {
    const origin = await serveFolder({
      'a.m3u8': () => playlist(segment('ts-0.mpegts'), segment('gone.ts'), '#EXT-X-ENDLIST'),
    });
    await expect(chunksOf(`${origin}/hls/a.m3u8`)).rejects.toMatchObject({
      code: 'not-found',
      message: expect.stringMatching(/gone\.ts/),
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
});
