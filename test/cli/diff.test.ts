import { expect, test } from 'vitest';
import { fixturePath } from '../../tools/support/fixtures.js';
import { run } from './support.js';

const [AVC, HEVC] = ['cbr.h264', 'hdr.mp4'].map((name) => fixturePath(`check/${name}`));

test('diff tells equal streams from others, and holds them to a threshold', async () => {
  const [equal, other, json, lone] = await Promise.all([
    run(['diff', AVC, AVC, '--min-psnr', '99']),
    run(['diff', AVC, HEVC, '--min-psnr', '60']),
    run(['diff', AVC, HEVC, '--source', AVC, '--json', '--min-ssim', '0.5']),
    run(['diff', AVC]),
  ]);
  expect([equal, other, json, lone].map(({ status }) => status)).toEqual([0, 3, 0, 2]);
  expect(String(equal.output)).toContain('The pictures are equal.');
  expect(String(other.output)).toMatch(/They first differ in picture 0, .*\n {2}A: the 16x16 block at 0,0, intra/);
  expect(other.errors).toMatch(/The luma PSNR is [\d.]+ dB, below 60/);
  const { summary, pictures } = JSON.parse(json.output);
  expect([summary.a.psnr.y, summary.b.psnr.y, pictures.length]).toEqual([null, expect.any(Number), 30]);
});
