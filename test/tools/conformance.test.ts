// Runs the command on archives made of fixtures, from folders and from a server; `npm run build` comes first.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { COMMAND_LINE } from '../../tools/conformance/check.js';
import { download, listSuite } from '../../tools/conformance/download.js';
import { readReferences } from '../../tools/conformance/references.js';
import { SUITES } from '../../tools/conformance/suites.js';
import { expected, fixture, fixturePath } from '../../tools/support/fixtures.js';

const MAIN = fileURLToPath(new URL('../../tools/conformance/main.ts', import.meta.url));
const HEVC_V1 = '/wftp3/av-arch/jctvc-site/bitstream_exchange/draft_conformance/HEVC_v1/';
const STREAM = Buffer.from(fixture('intra.h265'));
const { md5: RIGHT } = expected['intra.h265'];
const WRONG = 'f'.repeat(32);

const root = mkdtempSync(join(tmpdir(), 'mv-video-suites-'));
afterAll(() => rmSync(root, { recursive: true }));

const md5Of = (bytes) => createHash('md5').update(bytes).digest('hex');
const decoded = (name) => execFileSync(process.execPath, [COMMAND_LINE, 'decode', fixturePath(name), '-o', '-']);

function zip(files, level?) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

function folderOf(files = {}) {
  const folder = mkdtempSync(join(root, 'folder-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function conformance(...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, ['--import', 'tsx', MAIN, ...args], (error, output, errors) =>
      resolve({ status: error?.code ?? 0, output: output + errors }),
    );
  });
}

async function serve(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A folder as IIS lists it. */
function listing(targets) {
  const rows = targets.map((target) => ` 5/12/2016  3:04 PM   1234 <A HREF="${target}">name</A><br>`);
  return `<html><body><pre><A HREF="/wftp3/">[To Parent Directory]</A><br><br>${rows.join('')}</pre></body></html>`;
}

async function publish(files) {
  const fetched = [];
  const server = await serve(({ url }, response) => {
    if (url === HEVC_V1) return response.end(listing(Object.keys(files).map((name) => HEVC_V1 + name)));
    const name = url.slice(HEVC_V1.length);
    fetched.push(name);
    response.writeHead(files[name] ? 200 : 404).end(files[name]);
  });
  const cache = folderOf();
  const run = (...args) => conformance('--server', server, '--cache', cache, '--suite', 'hevc_v1', ...args);
  return { run, fetched, cached: () => readdirSync(join(cache, 'HEVC_v1')).toSorted() };
}

describe('references', () => {
  async function referencesIn(files, name) {
    const list = Object.entries(files).map(([path, content]) => ({
      path,
      async *read() {
        yield Buffer.from(content);
      },
    }));
    const { md5s, pictures } = (await readReferences(list))(list.find(({ path }) => path === name));
    return [...md5s, ...pictures.map(({ path }) => path)];
  }

  test.each([
    ['A_yuv.md5', RIGHT],
    ['A.MD5', `${RIGHT.toUpperCase()} *A.bit\r\n`],
    ['A_md5.txt', `MD5 (rec.yuv) = ${RIGHT}`],
    ['md5sum.txt', `# ${WRONG}\n${WRONG}  A.docx\n${WRONG}f *A.bit\n${RIGHT}  out/A.gbr\n`],
    ['sums/wide.md5', Buffer.from(`\ufeff${RIGHT}  A.yuv\r\n`, 'utf16le')],
  ])('are read from %s', async (name, content) => {
    const files = { 'bits/A.bit': '', '__MACOSX/bits/._A.bit': '', [name]: content };
    expect(await referencesIn(files, 'bits/A.bit')).toEqual([RIGHT]);
  });

  test.each([
    ['A_1.264', ['a_1_dec.YUV', 'A_1-norpt.yuv']],
    ['A_1_B.jvt', ['A_1_rec_B.qcif']],
    ['A_10.jsv', [RIGHT]],
    ['lone.26l', []],
    ['x/str.bin', ['x/other.yuv']],
    ['y/str.bin', ['y/str.yuv']],
  ])('of %s are told from those of other streams', async (stream, references) => {
    const streams = ['A_1.264', 'A_1_B.jvt', 'A_10.jsv', 'lone.26l', 'x/str.bin', 'y/str.bin'];
    const pictures = ['a_1_dec.YUV', 'A_1-norpt.yuv', 'A_1_rec_B.qcif', 'stray.yuv', 'x/other.yuv', 'y/str.yuv'];
    const files = Object.fromEntries([...streams, ...pictures].map((name) => [name, '']));
    expect(await referencesIn({ ...files, 'md5sum.txt': `${RIGHT}  A_10.yuv` }, stream)).toEqual(references);
  });
});

describe('a folder', () => {
  const screenContent = Buffer.from(STREAM.toString('hex').replace(/420101(0[1-4])/, '42010109'), 'hex');

  test('passes with md5s or pictures, zipped or not, and tallies what was not compared', async () => {
    const luma = decoded('avc/mono.h264');
    const size = 120 * 72;
    const pictures = Array.from({ length: luma.length / size }, (_, index) =>
      luma.subarray(index * size).subarray(0, size),
    );
    const padded = Buffer.concat(pictures.flatMap((picture) => [picture, Buffer.alloc(size / 2, 128)]));
    const folder = folderOf({
      'deep/RExt/A/A.bin': STREAM,
      'deep/RExt/A/A.md5': `${md5Of(STREAM)}  A.bin\n${RIGHT}  A.yuv\n`,
      'all.zip': zip({
        'B.zip': zip({ 'B/b.bit': STREAM, 'B/b.yuv': 'uncropped', 'B/b_nogray.yuv': decoded('intra.h265') }),
      }),
      'FRExt/mono.zip': zip({ 'mono.264': fixture('avc/mono.h264'), 'mono.YUV': padded }),
      'own.zip': zip({ 'own.bit': STREAM, 'own.md5': md5Of(STREAM) }),
      'scc.zip': zip({ 'scc.bit': screenContent, 'scc.md5': RIGHT }),
    });
    const { status, output } = await conformance(folder, '--threads', '1');
    expect(output).toContain('passed: FRExt/mono.zip/mono.264: with grey chroma');
    expect(output).toContain('refused: scc.zip/scc.bit: the profile "Screen Content Coding"');
    expect(output).toContain('\nRExt: 1 passed, 0 failed');
    expect(output).toContain('In all: 3 passed, 0 failed, 1 refused, 1 without checksum');
    expect(status).toBe(0);
  });

  test('fails for wrong pictures, an undocumented refusal and bad archives, and goes on', async () => {
    const flipped = zip({ 'a.bit': STREAM, 'a.md5': RIGHT }, 0);
    flipped[200] ^= 1;
    const folder = folderOf({
      'cut.zip': zip({ 'a.bit': STREAM }).subarray(0, 100),
      'flipped.zip': flipped,
      'in/escape.zip': zip({ '../escaped.bit': STREAM }),
      'space.bit': Buffer.from(STREAM.toString('hex').replace(/420101(0[1-4])/, '42010141'), 'hex'),
      'wrong.zip': zip({ 'a.bit': STREAM, 'a.md5': `${md5Of(STREAM)} *a.bit\n${WRONG} *a.yuv` }),
      'z.zip': zip({ 'a.bit': STREAM, 'a.md5': RIGHT }),
    });
    const { status, output } = await conformance(folder);
    expect(output).toContain('FAILED: cut.zip: The archive cannot be read');
    expect(output).toContain('a.bit has a wrong CRC');
    expect(output).toContain('invalid relative path: ../escaped.bit');
    expect(output).toMatch(/FAILED: space.bit: .*unsupported-profile/);
    expect(output).toContain(`FAILED: wrong.zip/a.bit: The md5 is ${RIGHT}, not ${WRONG}.`);
    expect(output).toContain('In all: 1 passed, 5 failed');
    expect(existsSync(join(folder, 'escaped.bit'))).toBe(false);
    expect(status).toBe(1);
  });

  test('fails when nothing is compared', async () => {
    const folder = folderOf({ 'RExt/a.bit': STREAM, 'FRExt/b.bit': STREAM, 'FRExt/b.md5': RIGHT });
    const { status, output } = await conformance(folder, '--suite', 'RExt');
    expect(output).toMatch(/In all: 0 passed, 0 failed, 0 refused, 1 without checksum\nNothing was compared/);
    expect(status).toBe(1);
  });

  test('is not checked after a wrong call', async () => {
    expect(await conformance(folderOf(), '--suite', 'VVC')).toEqual({
      status: 2,
      output: expect.stringContaining('There is no suite "VVC"'),
    });
  });
});

describe('a server', () => {
  const archive = zip({ 'A.bit': STREAM, 'A_yuv.md5': RIGHT });

  test('is asked once for each selected file', async () => {
    const files = { 'A.zip': archive, 'B.zip': archive, 'A_2.bits': STREAM, 'A_2.md5': RIGHT, 'A.doc': 'words' };
    const { run, fetched, cached } = await publish(files);
    for (let turn = 0; turn < 2; turn++) {
      expect(await run('--filter', '^A(_2)?\\.(zip|bits|doc)')).toEqual({
        status: 0,
        output: expect.stringContaining('HEVC_v1: 2 passed, 0 failed'),
      });
    }
    expect(fetched).toEqual(['A.zip', 'A_2.bits', 'A_2.md5']);
    expect(cached()).toEqual(['A.zip', 'A_2.bits', 'A_2.md5']);
  });

  test('fails with a missing file or a bad archive, which is not kept', async () => {
    const { run, cached } = await publish({
      'gone.zip': undefined,
      'page.zip': '<html>Sorry</html>',
      'A.zip': archive,
    });
    const { status, output } = await run();
    expect(output).toMatch(/gone.zip cannot be fetched: the server answers with status 404/);
    expect(output).toContain('FAILED: HEVC_v1/page.zip: The archive cannot be read');
    expect(output).toContain('In all: 1 passed, 2 failed');
    expect(cached()).toEqual(['A.zip']);
    expect(status).toBe(1);
  });

  test('is named when it hangs up or lists nothing', async () => {
    const [dead, empty] = [await serve(({ socket }) => socket.destroy()), await serve((_, response) => response.end())];
    const { status, output } = await conformance('--server', dead, '--cache', folderOf(), '--suite', 'HEVC_v1');
    expect(output).toContain(`FAILED: HEVC_v1: ${dead}${HEVC_V1} cannot be fetched`);
    expect(status).toBe(1);
    await expect(listSuite(SUITES[0], empty)).rejects.toThrow('lists no archive or stream');
  });

  test('cannot name a file outside the folder', async () => {
    const targets = [
      'a%20b.zip',
      `${HEVC_V1.toLowerCase()}c.zip`,
      '../d.zip',
      '..%2Fe.zip',
      '..%5Cf.zip',
      'old/g.zip',
      '%.zip',
    ];
    const server = await serve((_, response) => response.end(listing(targets)));
    expect((await listSuite(SUITES[0], server)).map(({ name }) => name)).toEqual(['a b.zip', 'c.zip']);
  });

  test.each([
    ['goes on where it stopped', '"1"'],
    ['starts again if the file has changed', '"2"'],
  ])('a broken download %s', async (_, laterVersion) => {
    const path = join(folderOf(), 'A.zip');
    const later = laterVersion === '"1"' ? archive : archive.toReversed();
    const ranges = [];
    let isDown = false;
    const server = await serve(async ({ headers, socket }, response) => {
      if (isDown) return response.writeHead(503).end();
      if (ranges.push(headers.range) === 1) {
        response.writeHead(200, { etag: '"1"', 'content-length': archive.length }).write(archive.subarray(0, 100));
        await expect.poll(() => readFileSync(`${path}.part`).length, { timeout: 30_000 }).toBe(100);
        isDown = true;
        return socket.destroy();
      }
      if (headers['if-range'] !== laterVersion) return response.end(later);
      response
        .writeHead(206, { 'content-range': `bytes 99-${later.length - 1}/${later.length}` })
        .end(later.subarray(99));
    });
    const url = new URL(`${server}/A.zip`);
    await expect(download(url, path)).rejects.toThrow('status 503');
    expect(existsSync(path)).toBe(false);
    isDown = false;
    await download(url, path);
    expect(ranges).toEqual([undefined, 'bytes=99-']);
    expect(md5Of(readFileSync(path))).toBe(md5Of(later));
    expect(readdirSync(dirname(path))).toEqual(['A.zip']);
  });
});
