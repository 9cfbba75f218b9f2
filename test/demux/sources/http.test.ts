import { describe, expect, test } from 'vitest';
import { openMedia } from '../../../src/demux/open-media.js';
import { openHttp } from '../../../src/demux/sources/http-source.js';
import { sendFile, serve, virtualFile } from '../../support/file-server.js';
import { chunksOf, fixture, FRAME, join, range, seededRandom, withMedia } from '../../../tools/support/fixtures.js';
import { clipOf, writeMp4Parts } from '../../support/mp4-writer.js';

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

test('a password in the address is refused, and not repeated', async () => {
  const origin = await serveFile(virtualFile(fixture('main.h265')));
  const error = await openMedia(origin.replace('//', '//me:secret@')).catch((failure) => failure);
  expect(error).toMatchObject({ code: 'network', message: expect.stringContaining('user name') });
  expect(error.message).not.toContain('secret');
});

test('a failed connection is named by its cause', async () => {
  const origin = await serve(({ socket }) => socket.resetAndDestroy());
  await expect(openMedia(origin)).rejects.toThrow(/\((ECONNRESET|UND_ERR_SOCKET)\)/);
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
