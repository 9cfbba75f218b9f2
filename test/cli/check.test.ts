import { expect, test } from 'vitest';
import { fixturePath } from '../../tools/support/fixtures.js';
import { run } from './support.js';

const path = (name) => fixturePath(`check/${name}`);

test('check has a status for each outcome, and goes on after a bad file', async () => {
  const [passed, broken, missing, wrong] = await Promise.all([
    run(['check', path('cbr.h264'), '--vbv', '40:32', '--max-gop', '10']),
    run(['check', path('cbr.h264'), '--vbv', '20:16', '--json']),
    run(['check', 'missing.mp4', path('too-large.h264')]),
    run(['check', path('cbr.h264'), '--vbv', '40']),
  ]);
  expect([passed, broken, missing, wrong].map(({ status }) => status)).toEqual([0, 3, 1, 2]);
  expect(JSON.parse(broken.output).findings).toEqual([
    { rule: 'vbv', picture: expect.any(Number), message: expect.any(String) },
  ]);
  expect(String(missing.output)).toContain('level, picture 0: The stream has 160 macroblocks');
});

test('info sums a stream up', async () => {
  const [avc, hevc] = await Promise.all(
    ['cbr.h264', 'hdr.mp4'].map(async (name) => JSON.parse((await run(['info', path(name), '--json'])).output)),
  );
  expect(avc.summary).toMatchObject({
    gops: { count: 3, shortest: 10, longest: 10, mean: 10 },
    types: { I: { pictures: 3 } },
    hrd: [{ type: 'nal', bitRate: 40_000, size: 32_000, isConstantRate: true, initialDelay: expect.closeTo(0.72, 3) }],
    encoder: { name: expect.stringMatching(/^x264 - core \d+/), settings: { vbv_maxrate: '40' } },
  });
  const inDecodingOrder = avc.pictures.toSorted((a, b) => a.decodeIndex - b.decodeIndex);
  expect(inDecodingOrder).not.toEqual(avc.pictures);
  const firstSecond = inDecodingOrder.slice(0, 25).reduce((sum, { bytes }) => sum + 8 * bytes, 0);
  expect(avc.summary.peakBitRate).toBe(firstSecond);
  expect(hevc.summary.hdr).toEqual({
    masteringDisplay: {
      red: [0.68, 0.32],
      green: [0.265, 0.69],
      blue: [0.15, 0.06],
      white: [0.3127, 0.329],
      minLuminance: 0.005,
      maxLuminance: 1000,
    },
    maxContentLightLevel: 1000,
    maxFrameAverageLightLevel: 400,
  });
});

test('info lists what a playlist offers, and takes a choice', async () => {
  const manifest = fixturePath('playlists/hevc.mpd');
  const [chosen, absent] = await Promise.all([
    run(['info', manifest, '--variant', '64p', '--audio-track', '0']),
    run(['decode', manifest, '--variant', '1']),
  ]);
  expect(String(chosen.output)).toMatch(/^Variant 0 +96x64, .*selected\nAudio 0 /m);
  expect(absent).toMatchObject({ status: 1, errors: expect.stringContaining('no variant "1"') });
});
