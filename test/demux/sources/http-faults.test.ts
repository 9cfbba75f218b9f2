import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openMedia } from '../../../src/demux/open-media.js';
import { fetchBytes, fetchPieces } from '../../../src/demux/sources/fetch-resource.js';
import { Network } from '../../../src/demux/sources/http-patience.js';
import { openHttp } from '../../../src/demux/sources/http-source.js';
import { sendFile, serve, virtualFile } from '../../support/file-server.js';
import { fixture, fixturePath, join } from '../../../tools/support/fixtures.js';
import { skipPauses, stopTime, until } from '../../support/network.js';

const numbered = (length, first = 0) =>
  Buffer.from(Uint32Array.from({ length: length / 4 }, (_, at) => first + at).buffer);
const BYTES = numbered(3_000_000);
const OTHER = numbered(3_000_000, 1);
const SMALL = BYTES.subarray(0, 200_000);
const FAR = 2_500_000;
const { signal } = new AbortController();
const CHANGED = { code: 'network', message: expect.stringContaining('changed on the server') };

const send = (request, response, bytes = BYTES, manner = {}) => sendFile(request, response, virtualFile(bytes), manner);
const isSame = (a, b) => Buffer.compare(a, b) === 0;

/** The handler also gets the number of the request, from 1. */
async function serveCounted(handle) {
  const requests = [];
  const url = new URL(await serve((request, response) => handle(request, response, requests.push(request.headers))));
  return { url, requests };
}

async function open(handle, options = {}) {
  const source = await openHttp((await serveCounted(handle)).url, options, signal);
  onTestFinished(() => source.close());
  return source;
}

async function rest(reader) {
  const pieces = [];
  for (let piece; (piece = await reader.next());) pieces.push(piece);
  return join(...pieces);
}

describe('a server whose ranges', () => {
  const shown = (start, end) => `bytes ${start}-${end - 1}/${BYTES.length}`;
  const unknown = (start, end) => `bytes ${start}-${end - 1}/*`;
  const hidden = () => undefined;

  test.each([
    ['start early', (start, end) => [start - (start % 100_000), end], shown],
    ['start at 0', (_, end) => [0, end], shown],
    ['start late', (start, end) => [start && start + 1000, end], shown],
    ['are always the first', () => [0, 600_000], shown],
    ['run to the end', (start) => [start, Infinity], shown],
    ['state no total', (start, end) => [start, end], unknown],
    ['state no total, and are capped', (start, end) => [start, Math.min(end, start + 700_000)], unknown],
    ['state no total, and start early', (start, end) => [start - (start % 100_000), end], unknown],
    ['are hidden and capped', (start, end) => [start, Math.min(end, start + 100_000)], hidden],
    ['are hidden and run to the end', (start) => [start, Infinity], hidden],
    ['are hidden and all of the file', () => [0, Infinity], hidden],
  ])('%s gives the right bytes', async (_, choose, describeRange) => {
    skipPauses();
    const source = await open((request, response) => {
      const asked = /(\d+)-(\d*)/.exec(request.headers.range ?? '');
      if (!asked) return send(request, response);
      const [start, wantedEnd] = choose(Number(asked[1]), asked[2] ? Number(asked[2]) + 1 : Infinity);
      const end = Math.min(wantedEnd, BYTES.length);
      if (describeRange(start, end)) response.setHeader('Content-Range', describeRange(start, end));
      response.writeHead(206, { 'Content-Length': end - start }).end(BYTES.subarray(start, end));
    });
    expect(source.size).toBe(BYTES.length);
    expect(isSame(await source.read(FAR, FAR + 9999), BYTES.subarray(FAR, FAR + 9999))).toBe(true);
    expect(isSame(await source.read(0, Infinity), BYTES)).toBe(true);
  });

  test('never hold what is asked for is named', async () => {
    skipPauses();
    const opening = open((_, response) => response.writeHead(206, { 'Content-Range': 'bytes 5-7/9' }).end('abc'));
    await expect(opening).rejects.toThrow('other bytes than were asked for');
  });
});

describe('between two requests', () => {
  const [MONDAY, TUESDAY] = ['Mon, 05 Jan 2026 10:00:00 GMT', 'Tue, 06 Jan 2026 10:00:00 GMT'];
  const version = (tag, modified?, date?) => ({
    ...(tag && { ETag: tag }),
    ...(modified && { 'Last-Modified': modified }),
    ...(date && { Date: date }),
  });
  async function readAcross(before, after, bytesAfter, manner = {}) {
    const source = await open((request, response, count) => {
      expect(Object.keys(request.headers).filter((name) => name.startsWith('if-'))).toEqual([]);
      response.setHeaders(new Headers(count === 1 ? before : after));
      return send(request, response, count === 1 ? BYTES : bytesAfter, manner);
    });
    await source.read(0, 100);
    return source.read(FAR, FAR + 100);
  }

  test.each([
    ['grows', {}, {}, Buffer.concat([BYTES, SMALL])],
    ['shrinks', {}, {}, BYTES.subarray(4)],
    ['shrinks to less than is asked for', {}, {}, SMALL],
    ['gets another ETag', version('"a"'), version('"b"'), BYTES],
    ['gets another date', version('', MONDAY), version('', TUESDAY), BYTES],
    ['gets another weak ETag and date', version('W/"a"', MONDAY), version('W/"b"', TUESDAY), BYTES],
    ['is replaced within a second', version('"a"', MONDAY), version('"b"', MONDAY), OTHER],
    ['is replaced under a weak ETag', version('W/"a"'), version('W/"b"'), OTHER],
  ])('a file that %s is reported as changed', async (_, before, after, bytes) => {
    await expect(readAcross(before, after, bytes)).rejects.toMatchObject(CHANGED);
  });

  test.each([
    ['each server has its own ETag', version('"a"', MONDAY), version('"b"', MONDAY)],
    ['each server has its own date', version('"a"', MONDAY), version('"a"', TUESDAY)],
    ['weak ETags differ', version('W/"a"'), version('W/"b"')],
    ['a proxy marks the ETag', version('"a"'), version('W/"a-gzip"')],
    ['the validators go missing', version('"a"', MONDAY), {}],
    ['the date is always that of the response', version('', MONDAY, MONDAY), version('', TUESDAY, TUESDAY)],
  ])('there is no alarm if %s', async (_, before, after) => {
    expect(isSame(await readAcross(before, after, BYTES), BYTES.subarray(FAR, FAR + 100))).toBe(true);
  });

  test.each([
    ['size', BYTES.subarray(0, -4)],
    ['content', OTHER],
  ])('a change of %s is seen on a server without ranges or validators', async (_, bytes) => {
    skipPauses();
    const source = await open((request, response, count) =>
      send(request, response, count === 1 ? BYTES : bytes, {
        ranges: false,
        dropAfter: count === 1 ? 100_000 : Infinity,
      }),
    );
    await expect(source.read(0, FAR)).rejects.toMatchObject(CHANGED);
  });
});

describe('a cut response without a length', () => {
  async function readAcrossCut(again) {
    skipPauses();
    let cut;
    const { url } = await serveCounted((_, response, count) => {
      if (count > 1) return response.write(again, () => response.end());
      response.write(SMALL);
      cut = () => response.destroy();
    });
    const stream = await openHttp(url, {}, signal);
    await stream.hold(SMALL.length);
    cut();
    return rest(stream);
  }

  test('is not repeated if it is a file', async () => {
    expect(isSame(await readAcrossCut(BYTES), BYTES)).toBe(true);
  });

  test('goes on from now if it is live', async () => {
    const later = join(SMALL.subarray(0, 13), OTHER);
    expect(isSame(await readAcrossCut(later), join(SMALL, later))).toBe(true);
  });
});

describe('an outage', () => {
  test('is ridden out and reported once, whatever the number of requests', async () => {
    const pauses = skipPauses();
    const stalled = vi.fn();
    const source = await open(
      (request, response, count) => (count > 1 && count < 10 ? response.writeHead(502).end() : send(request, response)),
      { network: new Network(stalled) },
    );
    await Promise.all([source.read(FAR, FAR + 1), source.read(FAR / 2, FAR / 2 + 1)]);
    expect(stalled.mock.calls).toEqual([[true], [false]]);
    expect(pauses).toHaveLength(8);
  });

  test('that lasts leaves what was loaded, and a later read tries afresh', async () => {
    const pauses = skipPauses();
    let isDown = false;
    const source = await open((request, response) => (isDown ? request.socket.destroy() : send(request, response)));
    await source.read(0, 100);
    isDown = true;
    await expect(source.read(FAR, FAR + 4)).rejects.toMatchObject({ code: 'network' });
    expect(pauses.reduce((sum, pause) => sum + pause)).toBeGreaterThan(15_000);
    expect(isSame(await source.read(0, 100), BYTES.subarray(0, 100))).toBe(true);
    isDown = false;
    expect(isSame(await source.read(FAR, FAR + 4), BYTES.subarray(FAR, FAR + 4))).toBe(true);
  });

  test.each([
    [503, { 'Retry-After': '7' }, 7000],
    [429, { 'Retry-After': 'Mon, 05 Jan 2026 10:00:09 GMT', Date: 'Mon, 05 Jan 2026 10:00:00 GMT' }, 9000],
    [503, { 'Retry-After': '86400' }, 30_000],
    [503, { 'Retry-After': 'soon' }, 100],
  ])('with status %i and %o is waited out for %i ms', async (status, headers, wait) => {
    stopTime();
    const pauses = skipPauses();
    const opening = open((request, response, count) =>
      count === 1 ? response.writeHead(status, headers).end() : send(request, response),
    );
    await until(() => pauses.length > 0);
    await vi.advanceTimersByTimeAsync(0);
    await opening;
    expect(pauses).toEqual([wait]);
  });
});

describe('a silent server', () => {
  test('is reported after 3 s while the source opens, and given up after 30 s', async () => {
    stopTime();
    const { url, requests } = await serveCounted(() => {});
    const [stalled, failed] = [vi.fn(), vi.fn()];
    openMedia(url, { stalled }).catch(failed);
    await until(() => requests.length > 0);
    await vi.advanceTimersByTimeAsync(2900);
    expect(stalled).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(200);
    expect(stalled.mock.calls).toEqual([[true]]);
    await vi.advanceTimersByTimeAsync(26_800);
    expect(failed).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(200);
    expect(failed.mock.calls).toMatchObject([[{ code: 'network', message: expect.stringContaining('for 30 s') }]]);
  });

  test('in the middle of a body is asked again after 10 s', async () => {
    stopTime();
    const { url, requests } = await serveCounted((request, response, count) =>
      count > 1
        ? send(request, response, SMALL)
        : response.writeHead(200, { 'Content-Length': SMALL.length }).write('\0'),
    );
    const stalled = vi.fn();
    const fetched = await fetchPieces(url, { network: new Network(stalled) }, { signal });
    await fetched.next();
    const reading = rest(fetched);
    await vi.advanceTimersByTimeAsync(10_100);
    expect(isSame(await reading, SMALL.subarray(1))).toBe(true);
    expect(requests[1].range).toBe('bytes=1-');
    expect(stalled.mock.calls).toEqual([[true], [false]]);
  });
});

describe('CORS', () => {
  const reset = ({ socket }) => socket.destroy();
  const resetLater = (request, response, count) => (count === 1 ? send(request, response) : reset(request));

  test.each([
    ['another origin that never answers', true, () => 'https://page.example', reset],
    ['Node', false, () => undefined, reset],
    ["the page's own origin", false, (url) => url.origin, reset],
    ['an origin that has answered', false, () => 'https://page.example', resetLater],
    ['an error status', false, () => 'https://page.example', (_, response) => response.writeHead(500).end()],
  ])('is advised for %s: %s', async (_, isAdvised, originOf, handle) => {
    skipPauses();
    const { url } = await serveCounted(handle);
    vi.stubGlobal('location', originOf(url) && { origin: originOf(url) });
    onTestFinished(() => void vi.unstubAllGlobals());
    const error = await openHttp(url, {}, signal)
      .then((source) => source.read(FAR, FAR + 1).finally(() => source.close()))
      .catch((failure) => failure);
    expect(error.code).toBe('network');
    expect(error.message.includes('CORS')).toBe(isAdvised);
  });
});

describe('fetching a resource', () => {
  describe.each([
    ['serves ranges', () => ({})],
    ['hides and caps them', () => ({ contentRange: false, cap: 30_000 })],
    ['drops connections', () => ({ dropAfter: 30_000 })],
    ['drops them, and states no length', () => ({ dropAfter: 30_000, length: false })],
    ['drops them, and has no ranges', (count) => ({ dropAfter: 30_000 * count, ranges: false, length: false })],
  ])('from a server that %s', (_, mannerAt) => {
    test.each([undefined, { start: 0, end: 10 }, { start: 50_000, end: 150_000 }, { start: 150_000, end: Infinity }])(
      'gives the range %o',
      async (range) => {
        skipPauses();
        const { url } = await serveCounted((request, response, count) =>
          send(request, response, SMALL, mannerAt(count)),
        );
        const { bytes } = await fetchBytes(url, {}, { signal, range });
        expect(isSame(bytes, SMALL.subarray(range?.start, range?.end))).toBe(true);
      },
    );
  });

  test('follows redirects, and takes compression', async () => {
    const { url } = await serveCounted((request, response) =>
      request.url === '/'
        ? response.writeHead(302, { Location: '/moved' }).end()
        : response.setHeader('Content-Encoding', 'gzip').end(gzipSync(SMALL)),
    );
    const fetched = await fetchBytes(url, {}, { signal });
    expect([fetched.url.pathname, isSame(fetched.bytes, SMALL)]).toEqual(['/moved', true]);
  });

  test('starts again if it changed after a cut', async () => {
    skipPauses();
    const { url } = await serveCounted((request, response, count) =>
      count === 1 ? send(request, response, SMALL, { dropAfter: 100_000 }) : send(request, response, OTHER),
    );
    expect(isSame((await fetchBytes(url, {}, { signal })).bytes, OTHER)).toBe(true);
  });

  test('reads files and data URLs', async () => {
    const range = { start: 2, end: 5 };
    const file = await fetchBytes(pathToFileURL(fixturePath('main.h265')), {}, { signal, range });
    expect(file.bytes).toEqual(fixture('main.h265').subarray(2, 5));
    expect(Buffer.from((await fetchBytes(new URL('data:,abcdefg'), {}, { signal, range })).bytes).toString()).toBe(
      'cde',
    );
  });

  test.each([404, 410])('tells status %i from other failures, at once', async (status) => {
    const { url, requests } = await serveCounted((_, response) => response.writeHead(status).end());
    await expect(fetchBytes(url, {}, { signal })).rejects.toMatchObject({ code: 'not-found' });
    expect(requests).toHaveLength(1);
  });

  test.each([true, false])('keeps to its limit, with a length: %s', async (length) => {
    const { url } = await serveCounted((request, response) => send(request, response, BYTES, { length }));
    await expect(fetchBytes(url, {}, { signal, limit: 2 ** 20 })).rejects.toMatchObject({ code: 'limit-exceeded' });
  });

  test('ends with its signal', async () => {
    const stop = new AbortController();
    const { url } = await serveCounted(() => stop.abort());
    await expect(fetchBytes(url, {}, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
  });
});
