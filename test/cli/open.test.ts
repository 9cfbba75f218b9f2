import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { folder, MAIN, run, save } from './support.js';

let child, address;

beforeAll(async () => {
  mkdirSync(`${folder}/hls`);
  save('hls/list.m3u8', '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n0.ts\n#EXTINF:1,\n../outside.ts\n');
  for (const name of ['a #1%.html', 'secret.txt', 'outside.ts', 'hls/0.ts', 'hls/unlisted.ts'])
    save(name, '0123456789');
  child = spawn(process.execPath, [MAIN, 'open', 'a #1%.html', 'hls/list.m3u8', '--no-browser'], { cwd: folder });
  address = new URL(String((await once(child.stdout, 'data'))[0]));
});
afterAll(() => child.kill('SIGKILL'));

async function get(path, headers = {}, method = 'GET') {
  const [response] = await once(
    request({ host: address.hostname, port: address.port, path, headers, method }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('serves the app on loopback, isolated', async () => {
  expect([address.hostname, address.pathname]).toEqual(['127.0.0.1', '/compare.html']);
  expect(await get('/')).toMatchObject({
    body: expect.stringContaining('<mv-video'),
    headers: { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' },
  });
});

test('serves the named files in ranges, and never as a page', async () => {
  const file = new URLSearchParams(address.hash.slice(1)).get('a');
  expect(await get(`/${file}`, { Range: 'bytes=2-4' })).toMatchObject({
    status: 206,
    body: '234',
    headers: { 'content-type': 'application/octet-stream' },
  });
  expect((await get('/b/0.ts')).status).toBe(200);
});

test.each([
  '/a/secret.txt',
  '/secret.txt',
  '/b/unlisted.ts',
  '/b/../outside.ts',
  '/outside.ts',
  '/../../package.json',
  '/%2e%2e/mv-video.js',
  '/%',
])('has nothing at %s', async (path) => expect((await get(path)).status).toBe(404));

test('refuses a foreign Host or Origin, and writing', async () => {
  const statuses = await Promise.all([
    get('/', { Host: `example.test:${address.port}` }),
    get('/', { Origin: 'http://example.test' }),
    get('/', { Origin: 'null' }),
    get('/', {}, 'PUT'),
    get('/', { Host: `localhost:${address.port}`, Origin: `http://localhost:${address.port}` }),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([403, 403, 403, 405, 200]);
});

test('names a missing file and a port in use', async () => {
  const [missing, taken] = await Promise.all([
    run(['open', 'missing.mp4', '--no-browser']),
    run(['open', 'secret.txt', '--no-browser', '--port', address.port]),
  ]);
  expect(missing).toMatchObject({ status: 1, errors: expect.stringContaining('"missing.mp4" does not exist') });
  expect(taken).toMatchObject({ status: 2, errors: expect.stringContaining('is in use') });
});

test('ends in peace when interrupted', async () => {
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(0);
});
