import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/file-server.js';
import { expected, fixture, fixturePath, join, range } from '../../tools/support/fixtures.js';
import { decodeAll, md5 } from '../../tools/support/pictures.js';
import { folder, load, MAIN, run, save, version } from './support.js';

test('--help and --version', async () => {
  expect(String((await run(['decode', '--help'])).output)).toMatch(/^Usage:/);
  expect(await run(['--version'])).toEqual({ status: 0, output: Buffer.from(`${version}\n`), errors: '' });
});

test.runIf(process.arch === 'x64')('decode takes the core with relaxed SIMD, also where Node hides that', () => {
  const spy = `const fs = process.getBuiltinModule('fs'), read = fs.readFileSync;
    fs.readFileSync = (file, ...rest) => (console.log(String(file)), read(file, ...rest));`;
  const call = ['--import', `data:text/javascript,${spy}`, MAIN, 'decode', fixturePath('main.h265'), '--verify'];
  const { status, stdout } = spawnSync(process.execPath, call, { encoding: 'utf8' });
  expect([status, stdout.match(/[\w-]+\.wasm/g)]).toEqual([0, ['hevc-relaxed.wasm']]);
});

test.each([
  [[], /Name a command/],
  [['play', 'a'], /"play" is not a command/],
  [['decode'], /needs a FILE/],
  [['decode', 'a', 'b.yuv'], /takes one FILE/],
  [['decode', 'a', '--fast'], /--fast/],
  [['decode', 'a', '--json'], /no option --json/],
  [['decode', 'a', '--threads', 'many'], /--threads/],
  [['decode', 'a', '--threads', '-1'], /--threads takes no negative number/],
  [['decode', 'a', '-o', 'out.mp4'], /\.yuv/],
  [['blocks', 'a', '--frames', '5:2'], /holds no picture/],
  [['blocks', 'a', '--format', 'xml'], /ndjson or csv/],
  [['blocks', fixturePath('main.h265'), '--frames', '8:'], /only 8 pictures/],
])('%j is a wrong call', async (args, message) => {
  expect(await run(args)).toEqual({ status: 2, output: Buffer.alloc(0), errors: expect.stringMatching(message) });
});

describe('decode', () => {
  test('writes to standard output, from a file or a pipe', async () => {
    const fromFile = await run(['decode', fixturePath('size-change.h265'), '-o', '-', '--threads', '2']);
    expect([fromFile.status, fromFile.errors, md5(fromFile.output)]).toEqual([0, '', expected['size-change.h265'].md5]);
    const fromPipe = await run(['decode', '-', '-o', '-'], fixture('open-gop.mp4'));
    expect([fromPipe.status, md5(fromPipe.output)]).toEqual([0, expected['open-gop.mp4'].md5]);
  });

  test('writes .yuv and verifies', async () => {
    const result = await run(['decode', fixturePath('mono12.h265'), '-o', 'out.yuv', '--verify']);
    expect(result).toMatchObject({ status: 0, errors: 'mv-video: verified 8 of 8 pictures\n' });
    expect(md5(load('out.yuv'))).toBe(expected['mono12.h265'].md5);
  });

  test.each([
    ['anamorphic.h265', 'W96 H64 F25:1 Ip A4:3 C420mpeg2'],
    ['422-10.h265', 'W200 H136 F25:1 Ip A1:1 C422p10'],
    ['rotated.mov', 'W96 H64 F25:1 Ip A4:3 C420mpeg2'],
    ['fields.h265', 'W96 H64 F25:1 Ip A1:2 C420mpeg2'],
    ['display/pic-struct-4.h265', 'W64 H64 F25:1 Ib A1:1 C420mpeg2'],
  ])('writes %s as .y4m', async (name, header) => {
    expect((await run(['decode', fixturePath(name), '-o', 'out.y4m'])).status).toBe(0);
    const frames = (await decodeAll(fixture(name))).flatMap(({ samples }) => [Buffer.from('FRAME\n'), samples]);
    expect(String(load('out.y4m')).split('\n')[0]).toBe(`YUV4MPEG2 ${header} XCOLORRANGE=LIMITED`);
    expect(md5(load('out.y4m').subarray(load('out.y4m').indexOf('FRAME')))).toBe(md5(...frames));
  });

  test('stops where .y4m cannot hold a change of size', async () => {
    const result = await run(['decode', fixturePath('size-change.h265'), '-o', 'out.y4m']);
    expect(result).toMatchObject({ status: 1, errors: expect.stringMatching(/200x136.*96x64/) });
  });

  test('loses no file', async () => {
    symlinkSync(save('input.yuv', fixture('main.h265')), joinPath(folder, 'link.yuv'));
    expect((await run(['decode', 'input.yuv', '-o', 'link.yuv'])).status).toBe(2);
    expect((await run(['decode', 'missing.mp4', '-o', 'input.yuv'])).status).toBe(1);
    expect(md5(load('input.yuv'))).toBe(md5(fixture('main.h265')));
  });

  test.skipIf(!existsSync('/dev/full'))('reports a full disk', async () => {
    const result = await run(['decode', fixturePath('main.h265'), '-o', '/dev/full']);
    expect(result).toMatchObject({ status: 1, errors: expect.stringMatching(/write-failed/) });
  });

  test('ends quietly when its reader has seen enough', async () => {
    const long = save('long.h265', join(...range(0, 20).map(() => fixture('main.h265'))));
    const child = spawn(process.execPath, [MAIN, 'decode', long, '-o', '-'], { cwd: folder });
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  });

  test('--verify finds a wrong hash, and says when there is none', async () => {
    const bytes = fixture('main.h265');
    bytes[bytes.length - 3] ^= 0x55;
    const file = save('wrong-hash.h265', bytes);
    expect((await run(['decode', file])).status).toBe(0);
    expect(await run(['decode', file, '--verify'])).toMatchObject({
      status: 1,
      errors: expect.stringMatching(/hash-mismatch: .* 1 of 8/),
    });
    expect(await run(['decode', fixturePath('hash-none.h265'), '--verify'])).toMatchObject({
      status: 0,
      errors: expect.stringMatching(/no picture hashes/),
    });
  });

  test.each([
    ['a raw stream cut inside a picture', fixture('intra.h265').subarray(0, -800), 1, /truncated-file/],
    ['an MP4 cut short', fixture('faststart.mp4').subarray(0, 12_000), 1, /truncated-file/],
    [
      'a stream with a hole',
      join(fixture('main.h265').subarray(0, 700), fixture('main.h265').subarray(900)),
      1,
      /damaged-stream/,
    ],
    [
      'a stream that starts mid-GOP',
      fixture('open-gop.h265').subarray(1000),
      0,
      /warning: .* \d+ pictures before its first key/,
    ],
    [
      'a capture that stops inside a picture',
      fixture('open-gop.m2t').subarray(0, 6 * 188),
      0,
      /warning: The capture stops/,
    ],
  ])('writes what it can of %s', async (_, bytes, status, message) => {
    const result = await run(['decode', save('faulty', bytes), '-o', '-']);
    expect([result.status, result.errors]).toEqual([status, expect.stringMatching(message)]);
    expect(result.output.length).toBeGreaterThan(0);
  });
});

test.each([
  ['info', 'empty-file', () => save('empty.mp4', '')],
  ['blocks', 'unknown-format', () => save('text.mp4', 'no video')],
  ['decode', 'unsupported-codec', () => fixturePath('foreign/vp8.webm')],
  [
    'decode',
    'unsupported-profile',
    () =>
      save(
        'scc.h265',
        Buffer.from(Buffer.from(fixture('main.h265')).toString('hex').replace('42010101', '42010109'), 'hex'),
      ),
  ],
  ['decode', 'not-found', () => serve((_, response) => response.writeHead(404).end())],
])('%s names the error %s', async (command, code, fileOf) => {
  expect(await run([command, await fileOf()])).toMatchObject({
    status: 1,
    errors: expect.stringMatching(`^mv-video: ${code}: .*\n$`),
  });
});

describe('blocks', () => {
  test('writes a picture a line, as toJSON gives it', async () => {
    const pictures = await decodeAll(fixture('amp.h265'), { blocks: true });
    const lines = pictures.map(({ blocks }) => `${JSON.stringify(blocks)}\n`);
    expect(String((await run(['blocks', fixturePath('amp.h265')])).output)).toBe(lines.join(''));
    expect(String((await run(['blocks', fixturePath('amp.h265'), '--frames', '2:4'])).output)).toBe(
      lines[2] + lines[3],
    );
  });

  test('writes CSV whose parts cover the picture', async () => {
    const { output } = await run(['blocks', fixturePath('amp.h265'), '--frames', '3', '--format', 'csv']);
    const [names, ...rows] = String(output)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const areas = rows.map((row) => row[names.indexOf('partWidth')] * row[names.indexOf('partHeight')]);
    expect(areas.reduce((sum, area) => sum + area)).toBe(200 * 136);
    expect(new Set(rows.map(([index]) => index))).toEqual(new Set(['3']));
  });
});

describe('info', () => {
  test('as JSON', async () => {
    const info = JSON.parse((await run(['info', fixturePath('open-gop.mkv'), '--json'])).output);
    expect(info).toMatchObject({
      container: 'matroska',
      duration: 2_400_000,
      video: { codec: 'hevc', profile: 'Main', width: 96, height: 64, bitDepth: 8, frameCount: 60, frameRate: 25 },
      audio: { codec: 'aac', sampleRate: 16_000, channels: 1 },
    });
    expect(info.pictures.map(({ poc }) => poc)).toEqual(range(0, 60));
    expect(info.pictures[14].sliceQp).toBeGreaterThan(0);
    expect(info.pictures[14]).toMatchObject({
      qp: info.pictures[14].sliceQp,
      index: 14,
      timestamp: 560_000,
      key: true,
      type: 'I',
      nalType: 'CRA_NUT',
    });
  });

  test('as text, also for other codecs', async () => {
    expect(String((await run(['info', fixturePath('rotated.mov')])).output)).toMatch(
      /96x64, 4:2:0, 8 bits, pixel aspect ratio 1.3333, rotated 270°/,
    );
    expect(String((await run(['info', fixturePath('foreign/vp8.webm')])).output)).toMatch(
      /Container +webm\n.*3 pictures/,
    );
  });
});
