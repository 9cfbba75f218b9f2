import { describe, expect, test } from 'vitest';
import { diffAgainstSource, diffVideos } from '../../src/quality/diff.js';
import { fixture, seededRandom } from '../../tools/support/fixtures.js';
import { decodeAll } from '../../tools/support/pictures.js';

/** Frames are lists of planes, each a list of samples. */
function y4m(frames, { width = 48, height = 32, depth = 8, tags = '' } = {}) {
  const Samples = depth > 8 ? Uint16Array : Uint8Array;
  const head = `YUV4MPEG2 W${width} H${height} F25:1 C${depth > 8 ? `420p${depth}` : '420mpeg2'}${tags}\n`;
  const bodies = frames.flatMap((planes) => [Buffer.from('FRAME\n'), Buffer.from(Samples.from(planes.flat()).buffer)]);
  return Buffer.concat([Buffer.from(head), ...bodies]);
}

const sizesOf = (width, height) => [[width, height], ...Array(2).fill([(width + 1) >> 1, (height + 1) >> 1])];

/** Waves that move with `time`, the same at every size. */
const scene = (time, width = 48, height = 32) =>
  sizesOf(width, height).map(([w, h]) =>
    Array.from({ length: w * h }, (_, at) => {
      const [x, y] = [((at % w) + 0.5) / w, (Math.floor(at / w) + 0.5) / h];
      return Math.round(128 + 45 * Math.sin(9 * x + 0.11 * time) + 45 * Math.sin(7 * y + 0.047 * time));
    }),
  );
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
const mapped = (frames, change) =>
  frames.map((planes) => planes.map((plane, cIdx) => plane.map((sample) => change(sample, cIdx))));
const clipOf = (times) => y4m(times.map((time) => scene(time)));
const noisy = (times) => {
  const below = seededRandom(7);
  return y4m(
    mapped(
      times.map((time) => scene(time)),
      (sample) => sample + below(3) - 1,
    ),
  );
};

/** The definitions, in plain arithmetic. */
function plainScores(a, b, width, height, peak) {
  const error = a.reduce((sum, sample, at) => sum + (sample - b[at]) ** 2, 0) / a.length;
  const similarities = [];
  for (let y = 0; y + 8 <= height; y += 4) {
    for (let x = 0; x + 8 <= width; x += 4) {
      const places = range(0, 64).map((at) => (y + (at >> 3)) * width + x + (at & 7));
      const sum = (of) => places.reduce((total, at) => total + of(a[at], b[at]), 0);
      const [s1, s2, ss, s12] = [sum((p) => p), sum((_, q) => q), sum((p, q) => p * p + q * q), sum((p, q) => p * q)];
      const [c1, c2] = [0.01 ** 2 * peak ** 2 * 64, 0.03 ** 2 * peak ** 2 * 64 * 63];
      const structure = (2 * (64 * s12 - s1 * s2) + c2) / (64 * ss - s1 * s1 - s2 * s2 + c2);
      similarities.push(((2 * s1 * s2 + c1) / (s1 * s1 + s2 * s2 + c1)) * structure);
    }
  }
  return {
    psnr: 10 * Math.log10(peak ** 2 / error),
    ssim: similarities.reduce((sum, value) => sum + value) / similarities.length,
  };
}

test.each([
  [8, 64, 32],
  [8, 53, 39],
  [10, 70, 22],
  [12, 35, 50],
  [16, 40, 20],
])('PSNR and SSIM are as defined, at %i bits and %ix%i', async (depth, width, height) => {
  const [below, peak] = [seededRandom(depth + width), 2 ** depth - 1];
  const a = sizesOf(width, height).map(([w, h]) =>
    range(0, w * h).map((at) => (at % 7 ? peak - below(peak >> 2) : below(peak))),
  );
  const b = a.map((plane) => plane.map((sample) => Math.abs(sample - below(peak >> 3))));
  const { summary } = await diffVideos(...[a, b].map((planes) => y4m([planes], { width, height, depth })));
  for (const [cIdx, plane] of ['y', 'u', 'v'].entries()) {
    const { psnr, ssim } = plainScores(a[cIdx], b[cIdx], ...sizesOf(width, height)[cIdx], peak);
    expect([summary.psnr[plane], summary.ssim[plane]]).toEqual([expect.closeTo(psnr, 4), expect.closeTo(ssim, 5)]);
  }
});

test('the summary averages errors, and names the first difference', async () => {
  const frames = range(0, 4).map((time) => scene(time));
  const changed = structuredClone(frames);
  changed[2][1][3 * 24 + 5] += 16;
  const { summary, pictures } = await diffVideos(y4m(frames), y4m(changed));
  expect(pictures.map(({ psnr }) => psnr.u)).toEqual([null, null, expect.any(Number), null]);
  expect(summary.psnr).toEqual({ y: null, u: expect.closeTo(pictures[2].psnr.u + 10 * Math.log10(4), 6), v: null });
  expect(summary.ssim.y).toBe(1);
  expect(summary.firstDifference).toMatchObject({ picture: 2, plane: 'u', x: 10, y: 6 });
});

describe('another format is converted, and that is said', () => {
  const frames = range(0, 3).map((time) => scene(time));
  const full = (sample, cIdx) => Math.round(cIdx ? ((sample - 128) * 255) / 224 + 128 : ((sample - 16) * 255) / 219);

  test.each([
    [
      'scaled from 24x16 to 48x32',
      42,
      y4m(
        range(0, 3).map((time) => scene(time, 24, 16)),
        { width: 24, height: 16 },
      ),
    ],
    [
      'converted from 8 bits to 10 bits',
      100,
      y4m(
        mapped(frames, (sample) => 4 * sample),
        { depth: 10 },
      ),
    ],
    ['converted from full range to limited range', 55, y4m(mapped(frames, full), { tags: ' XCOLORRANGE=FULL' })],
  ])('%s', async (words, least, other) => {
    const { summary } = await diffVideos(y4m(frames), other);
    expect(summary.notes).toEqual([expect.stringContaining(words)]);
    expect(summary.psnr.y ?? Infinity).toBeGreaterThan(least);
  });
});

describe('a misalignment is found and passed over', () => {
  const all = range(0, 70);

  test.each([
    ['a late start', range(2, 70), 'A has 2 pictures from picture 0 on'],
    ['a far later start', range(40, 70), 'A has 40 pictures from picture 0 on'],
    ['an early start', range(-3, 70), 'B has 3 pictures from picture 0 on'],
    ['a lost picture', all.toSpliced(30, 1), 'A has 1 picture from picture 30 on'],
    ['a repeated picture', all.toSpliced(30, 0, 29), 'B has 1 picture from picture 30 on'],
  ])('%s', async (_, times, words) => {
    const { summary, pictures } = await diffVideos(clipOf(all), noisy(times));
    expect(summary.notes).toEqual([expect.stringContaining(words)]);
    expect(pictures.map(({ index, b }) => index - times[b.index])).toEqual(
      Array(new Set(times.filter((time) => time >= 0)).size).fill(0),
    );
  });

  test('but none in a still scene, or in a shorter video', async () => {
    const still = Array(30).fill(0);
    expect((await diffVideos(clipOf(still), noisy(still))).summary.notes).toEqual([]);
    expect((await diffVideos(clipOf(all), noisy(range(0, 20)))).summary).toMatchObject({
      pictures: 20,
      notes: ['A is longer: its pictures from 20 on were not compared.'],
    });
  });

  test('and is refused where it cannot be mended', async () => {
    const pipe = new Blob([noisy(range(2, 70))]).stream();
    await expect(diffVideos(clipOf(all), pipe)).rejects.toThrow('seem not to be aligned');
  });
});

test('against a source, the worst place comes with how each encode coded it', async () => {
  const encode = fixture('check/hdr.mp4');
  const frames = (await decodeAll(encode)).map(({ samples }) => [[...samples]]);
  const source = structuredClone(frames);
  for (let at = 0; at < 64; at++) source[12][0][(20 + (at >> 3)) * 64 + 36 + (at & 7)] ^= 32;
  const [copy, original] = [source, source].map((each) => y4m(each, { width: 64, height: 48 }));
  const { summary, pictures } = await diffAgainstSource(copy, encode, original, { threads: 1 });
  expect(summary.a.psnr.y).toBeNull();
  expect(summary.b.types.I.pictures).toBe(3);
  expect(summary.b.bitRate).toBe(Math.round(pictures.reduce((sum, { b }) => sum + 8 * b.bytes, 0) / 1.2));
  // A quarter of the area is off by 32.
  const psnr = expect.closeTo(10 * Math.log10(255 ** 2 / 256), 1);
  expect(summary.worst).toMatchObject([
    {
      side: 'b',
      picture: 12,
      area: { x: 32, y: 16 },
      a: { psnr: null },
      b: { psnr, coding: { qp: expect.any(Number) } },
    },
  ]);
});
