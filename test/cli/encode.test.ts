import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scene } from '../../tools/support/encoding.js';
import { fixture, fixturePath, join, withMedia } from '../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';
import { folder, load, MAIN, run, save } from './support.js';

function y4m(width, height, count, tags = 'F30000:1001 Ip C420mpeg2', format = {}) {
  const frames = scene({ width, height, ...format }, count).flatMap(({ planes }) => [
    Buffer.from('FRAME\n'),
    ...planes.map(({ data }) => new Uint8Array(data.buffer)),
  ]);
  return join(Buffer.from(`YUV4MPEG2 W${width} H${height} ${tags}\n`), ...frames);
}

const clip = y4m(66, 52, 6);
save('clip.y4m', clip);

test('encodes Y4M from a pipe to a raw stream, and writes the reconstruction in display order', async () => {
  const input = y4m(34, 18, 14, 'F25:1 C422p10', { chromaFormat: '4:2:2', bitDepth: 10 });
  const { status, errors } = await run(['encode', '-', '-o', 'a.h265', '--qp', '30', '--recon', 'a.yuv'], input);
  expect([status, errors]).toEqual([0, expect.stringMatching(/encoded 14 frames .* dB\n$/)]);
  const pictures = await decodeAll(load('a.h265'));
  expect(pictures[0].format).toMatchObject({ chromaFormat: '4:2:2', bitDepth: 10 });
  expect(md5Of(pictures)).toBe(md5(load('a.yuv')));
});

test('encodes part of what it decodes to MP4, and keeps the rotation', async () => {
  await run(['encode', fixturePath('rotated.mov'), '-o', 'b.mp4', '--frames', '1:4', '--recon', 'b.yuv']);
  const rotationOf = (bytes) => withMedia(bytes, ({ video }) => video.rotation);
  expect(await rotationOf(load('b.mp4'))).toBe(await rotationOf(fixture('rotated.mov')));
  const pictures = await decodeAll(load('b.mp4'));
  expect([pictures.length, md5Of(pictures)]).toEqual([3, md5(load('b.yuv'))]);
});

test('takes the field order from the source, and weaves fields that it decodes', async () => {
  save('fields.y4m', y4m(32, 32, 4, 'F25:1 Ib'));
  await run([
    'encode',
    'fields.y4m',
    '-o',
    'c.mp4',
    '--tool',
    'best-field-first',
    '--key-interval',
    '1',
    '--recon',
    'c.y4m',
  ]);
  expect(String(load('c.y4m'))).toMatch(/^YUV4MPEG2 W32 H16 F50:1 Ip A1:2 C420jpeg /);
  const fields = (await decodeAll(load('c.mp4'))).map(({ field, timestamp }) => `${field} ${timestamp / 1000}`);
  expect(fields.slice(0, 3)).toEqual(['bottom 0', 'top 20', 'bottom 40']);
  await run(['encode', 'c.mp4', '-o', 'd.h265']);
  expect((await decodeAll(load('d.h265'))).map(({ format }) => format.visibleRect.height)).toEqual([32, 32, 32, 32]);
});

test.each([
  [['encode', 'clip.y4m'], /needs -o/],
  [['encode', 'clip.y4m', '-o', 'x.avi'], /\.h265 or \.mp4/],
  [['encode', 'clip.y4m', '-o', 'x.mp4', '--tool', 'warp'], /"warp" is not a tool/],
  [['encode', 'clip.y4m', '-o', 'x.mp4', '--tool', 'tiles=9x9'], /tiles=9x9 conflicts/],
  [['encode', 'clip.y4m', '-o', 'x.mp4', '--recon', 'clip.y4m'], /is the input file/],
  [['compare', 'clip.y4m'], /at least one --tool/],
  [['compare', 'clip.y4m', '--anchor', 'merge=none', '--tool', 'wpp'], /merge is median, zero or standard/],
  [['compare', 'clip.y4m', 'clip.y4m', '--tool', 'wpp'], /one FILE without --rank/],
])('%j is a wrong call', async (args, message) => {
  expect(await run(args)).toMatchObject({ status: 2, errors: expect.stringMatching(message) });
  expect(readdirSync(folder)).not.toContain('x.mp4');
});

test.each([
  ['cut short', clip.subarray(0, -9), /truncated-file: .* frame 5/],
  ['without frames', clip.subarray(0, clip.indexOf(10) + 1), /no frames/],
  ['of an odd size', y4m(9, 8, 1), /even size/],
  ['that is damaged HEVC', fixture('main.h265').subarray(0, -150), /damaged/],
])('input %s leaves no file and overwrites none', async (_, input, message) => {
  save('kept.mp4', 'kept');
  const before = readdirSync(folder);
  const result = await run(['encode', '-', '-o', 'kept.mp4', '--recon', 'new.yuv'], input);
  expect(result).toMatchObject({ status: 1, errors: expect.stringMatching(message) });
  expect([readdirSync(folder), String(load('kept.mp4'))]).toEqual([before, 'kept']);
});

test.each(['SIGINT', 'SIGKILL'])('%s leaves no file and overwrites none', async (signal) => {
  save('kept.h265', 'kept');
  const before = readdirSync(folder);
  const child = spawn(process.execPath, [MAIN, 'encode', '-', '-o', 'kept.h265', '--recon', 'new.yuv'], {
    cwd: folder,
  });
  // Far more than a pipe holds, so that frames have been encoded once it is written.
  const flat = join(Buffer.from('FRAME\n'), new Uint8Array(256 * 256 * 1.5));
  const input = join(Buffer.from('YUV4MPEG2 W256 H256\n'), ...Array(16).fill(flat));
  await new Promise((resolve) => child.stdin.write(input, resolve));
  child.kill(signal);
  expect((await once(child, 'close'))[1]).toBe(signal);
  expect([readdirSync(folder), String(load('kept.h265'))]).toEqual([before, 'kept']);
});

test('compare reports rate, use and traffic', async () => {
  const args = ['compare', 'clip.y4m', '--tool', 'bandwidth=chroma-uni', '--tool', 'bandwidth-size=64x64'];
  const {
    anchor,
    test: tested,
    bdRate,
    sides,
    clip: shape,
  } = JSON.parse(String((await run([...args, '--json'])).output));
  expect(shape).toMatchObject({ width: 66, height: 52, frames: 6 });
  expect(tested.map(({ qp }) => qp)).toEqual([22, 27, 32, 37]);
  expect(bdRate.y).toBeTypeOf('number');
  expect(anchor[0].bits).toBeGreaterThan(anchor[3].bits);
  expect(anchor[0].motionBits).toBeGreaterThan(0);
  expect(tested[0].usage[0].count).toBeGreaterThan(0);
  const [before, after] = [anchor, tested].map(([{ traffic }]) => traffic.smallParts.samples / traffic.smallParts.area);
  expect(after).toBeLessThan(before);
  for (const { traffic } of tested) expect(traffic.worst).toBeGreaterThan(traffic.mean);
  for (const { traffic } of tested) expect(traffic.worstBlock).toBeLessThanOrEqual(sides.test.trafficBound);
  expect(sides.test.trafficBound).toBeLessThan(sides.anchor.trafficBound);
});

test('compare runs a family against its predecessor, and says why', async () => {
  const text = String((await run(['compare', '-', '--frames', ':3', '--family', 'direct-p'], clip)).output);
  expect(text).toMatch(/^Direct P: direct-p=enhanced against merge=zero\n.*low-delay P/);
  expect(text).toMatch(/\nBefore, .*\.\nThat took .* bits for the same quality, .* encoding work\.\n/);
  expect(text).toMatch(
    /BD-rate: Y [-+\d][^]*worst case[^]*direct-p=enhanced was chosen in[^]*\nresidual[^]*were saved/,
  );
});

test('compare ranks tools over clips, with the same result on any number of workers', async () => {
  save('other.y4m', y4m(48, 32, 3));
  const args = ['compare', '--rank', '--frames', ':3', '--json', '--tool', 'fractional-mv=off+sao=off'];
  const rank = async (...more) => JSON.parse(String((await run([...args, ...more])).output));
  const { clips, ranking } = await rank('clip.y4m', 'other.y4m', '--tool', 'amp=on', '--threads', '1');
  expect(clips.map(({ name, width }) => [name, width])).toEqual([
    ['clip.y4m', 66],
    ['other.y4m', 48],
  ]);
  const [same, worse] = ranking;
  expect(same).toMatchObject({ tools: ['amp=on'], bdRates: [0, 0], work: 0 });
  expect(worse.bdRate).toBeCloseTo((worse.bdRates[0] + worse.bdRates[1]) / 2);
  expect(worse.bdRate).toBeGreaterThan(1);
  expect((await rank('other.y4m', '--threads', '2')).ranking[0].bdRates).toEqual([worse.bdRates[1]]);
});
