import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { zipPieces } from '../../src/cli/zip.js';
import { readBlocks } from '../../src/entries/codec.js';
import { collect, fixture, fixturePath, join } from '../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';
import { arraysOfJson } from '../blocks/arrays-of-json.js';
import { folder, load, MAIN, run, save } from './support.js';

const ARRAYS = { '|u1': Uint8Array, '<i2': Int16Array, '<i8': BigInt64Array };

function readNpz(bytes) {
  const entries = Object.entries(unzipSync(new Uint8Array(bytes))).map(([name, npy]) => {
    const start = 10 + npy[8] + 256 * npy[9];
    const header = Buffer.from(npy.subarray(0, start)).toString('latin1');
    const [, type, shape] = /^\x93NUMPY.*'descr': '(...)', 'fortran_order': False, 'shape': \((.*)\), } *\n$/s.exec(
      header,
    );
    const values = Array.from(new ARRAYS[type](npy.slice(start).buffer), Number);
    return [name.replace('.npy', ''), { type, shape: shape.match(/\d+/g)?.map(Number) ?? [], values }];
  });
  return Object.fromEntries(entries);
}

/** What the archive of some pictures should hold. */
function npzOf(pictures, grid) {
  const size = ['codedWidth', 'codedHeight'].map((side) => Math.max(...pictures.map((picture) => picture[side])));
  const cells = [pictures.length, Math.ceil(size[1] / grid), Math.ceil(size[0] / grid)];
  const arrays = pictures.map((picture) => arraysOfJson(picture, grid, size));
  const stacked = (name, type, ...shape) => ({ type, shape, values: arrays.flatMap((each) => each[name]) });
  const listed = (name) => ({ type: '<i8', shape: [pictures.length], values: pictures.map((each) => each[name]) });
  return {
    mv: stacked('mv', '<i2', ...cells, 2, 2),
    ref: stacked('ref', '<i2', ...cells, 2),
    qp: stacked('qp', '<i2', ...cells),
    mode: stacked('mode', '|u1', ...cells),
    index: listed('index'),
    timestamp: listed('timestamp'),
    mv_unit: { type: '<i8', shape: [], values: [4] },
    grid: { type: '<i8', shape: [], values: [grid] },
  };
}

const jsonOf = async (bytes) => (await collect(readBlocks(bytes, { threads: 1 }))).map((blocks) => blocks.toJSON());
const listing = (name) => readdirSync(joinPath(folder, name)).toSorted();
const expectSame = (actual, expected) => expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));

describe('arrays', () => {
  test('equal the JSON, in a range of a file and of standard input', async () => {
    const name = 'avc/open-gop.mkv';
    const range = ['--frames', '31:38', '--threads', '1'];
    const [text, toFile, piped] = await Promise.all([
      run(['blocks', fixturePath(name), ...range]),
      run(['blocks', fixturePath(name), ...range, '-o', 'range.npz']),
      run(['blocks', '-', ...range, '--format', 'npz'], fixture(name)),
    ]);
    const pictures = String(text.output).trim().split('\n').map(JSON.parse);
    expectSame(pictures, (await jsonOf(fixture(name))).slice(31, 38));
    expect([toFile.status, toFile.errors]).toEqual([0, '']);
    expectSame(readNpz(load('range.npz')), npzOf(pictures, 8));
    expect(md5(piped.output)).toBe(md5(load('range.npz')));
  });

  test('are padded where the size changes, and so is the residual', async () => {
    const name = 'size-change.h265';
    const options = ['--format', 'npz', '--grid', '16', '--residual', '--threads', '1'];
    const { status, output, errors } = await run(['blocks', fixturePath(name), ...options]);
    expect([status, errors]).toEqual([0, expect.stringMatching(/warning: The size changes at picture \d/)]);
    const { residual, ...arrays } = readNpz(output);
    expectSame(arrays, npzOf(await jsonOf(fixture(name)), 16));
    const [, height, width] = residual.shape;
    const layers = (await collect(readBlocks(fixture(name), { residual: true, threads: 1 }))).flatMap(({ tables }) =>
      Array.from({ length: width * height }, (_, at) =>
        at % width < tables.residual.width
          ? (tables.residual.data[Math.floor(at / width) * tables.residual.width + (at % width)] ?? 0)
          : 0,
      ),
    );
    expectSame(residual.values, layers);
  });

  test('past 4 GB, an archive has its sizes and offsets in ZIP64 records', () => {
    const size = 2 ** 32 + 5;
    const entries = ['a', 'b'].map((name) => ({ name, size, pieces: () => [] }));
    const headers = Buffer.from(join(...zipPieces(entries)));
    const u64 = (at) => Number(headers.readBigUInt64LE(at));
    const [second, end] = [headers.lastIndexOf('PK\x01\x02'), headers.indexOf('PK\x06\x06')];
    const localHeader = 30 + 1 + 20;
    expect([51, 59, 67].map((at) => u64(second + at))).toEqual([size, size, localHeader + size]);
    expect(u64(end + 48)).toBe(2 * (localHeader + size));
    expect(u64(headers.indexOf('PK\x06\x07') + 8)).toBe(2 * size + end);
  });
});

describe('many files', () => {
  const cut = save('cut.mp4', fixture('faststart.mp4').subarray(0, -900));

  test('go on past bad ones, which leave nothing and replace nothing', async () => {
    mkdirSync(joinPath(folder, 'many'));
    save('many/cut.npz', 'earlier');
    const good = ['amp.h265', 'avc/high.h264', 'main.h265'];
    const files = [save('junk.mp4', 'junk'), cut, 'absent.mp4', ...good.map(fixturePath)];
    const options = ['--format', 'npz', '--grid', '16', '-o', 'many', '--jobs', '2'];
    const { status, errors } = await run(['blocks', ...files, ...options]);
    expect(status).toBe(1);
    for (const line of [
      'junk.mp4: unknown-',
      'cut.mp4: truncated-file',
      'absent.mp4: not-found',
      '3 of 6 files failed',
    ])
      expect(errors).toContain(`mv-video: ${line}`);
    expect(listing('many')).toEqual(['amp.npz', 'cut.npz', 'high.npz', 'main.npz']);
    expect(String(load('many/cut.npz'))).toBe('earlier');
    for (const name of good) {
      expectSame(readNpz(load(`many/${/(\w+)\./.exec(name)[1]}.npz`)), npzOf(await jsonOf(fixture(name)), 16));
    }
  });

  test('a damaged one is kept on request, and one file may go to a folder too', async () => {
    const { status } = await run(['blocks', cut, '--format', 'npz', '-o', 'kept', '--keep-damaged', '--jobs', '1']);
    expect([status, readNpz(load('kept/cut.npz')).index.values[0]]).toEqual([1, 0]);
  });

  test.each([
    [['a/clip.mp4', 'b/clip.mkv', '-o', 'refused'], /both be written to refused.clip\.npz/],
    [['a.mp4', 'b.mp4', '-o', 'refused.npz'], /names a folder/],
    [[save('input.npz', 'input'), 'b.mp4', '-o', '.'], /is the input file/],
  ])('%j is refused before anything is written', async (args, message) => {
    expect(await run(['blocks', ...args, '--format', 'npz'])).toMatchObject({
      status: 2,
      errors: expect.stringMatching(message),
    });
    expect([existsSync(joinPath(folder, 'refused')), String(load('input.npz'))]).toEqual([false, 'input']);
  });
});

describe('a long file on several jobs', () => {
  const long = fixture('display/long-open-gop.h265');

  test.each([
    ['whole.npz', join(long, long), 0],
    ['cut.csv', join(long, long.subarray(0, -3)), 1],
  ])('gives the same %s and the same messages as on one', async (name, bytes, status) => {
    const [one, two] = await Promise.all(
      ['1', '2'].map(async (jobs) => {
        const input = save(`${jobs}-${name}.h265`, bytes);
        const result = await run([
          'blocks',
          input,
          '-o',
          jobs + name,
          '--frames',
          '150:',
          '--keep-damaged',
          '--jobs',
          jobs,
        ]);
        return { ...result, output: md5(load(jobs + name)) };
      }),
    );
    expect([two, two.status]).toEqual([one, status]);
  });
});

test('an interrupt leaves no file', async () => {
  mkdirSync(joinPath(folder, 'stopped'));
  const child = spawn(process.execPath, [MAIN, 'blocks', '-', '-o', 'stopped/a.csv', '--threads', '1'], {
    cwd: folder,
  });
  child.stdin.write(fixture('open-gop.h265'));
  await vi.waitUntil(() => listing('stopped').length > 0, { timeout: 30_000 });
  child.kill('SIGINT');
  expect([await once(child, 'close'), listing('stopped')]).toEqual([[null, 'SIGINT'], []]);
});

test('decode takes a range', async () => {
  const { output } = await run([
    'decode',
    fixturePath('open-gop.m2t'),
    '--frames',
    '41:45',
    '-o',
    '-',
    '--threads',
    '1',
  ]);
  expect(md5(output)).toBe(md5Of((await decodeAll(fixture('open-gop.m2t'))).slice(41, 45)));
});
