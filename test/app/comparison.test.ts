import { describe, expect, it } from 'vitest';
import { differenceText } from '../../components/compare/coding-words.js';
import { fromSourceDiff } from '../../components/compare/compared.js';
import { verdictOf } from '../../components/compare/summary-words.js';
import { readComparisonLink, writeComparisonLink } from '../../src/app/compare/link.js';

describe("the comparison's link", () => {
  it('brings back the inputs and the view', () => {
    const link = {
      urls: { a: 'https://example.com/a b.mp4?x=1&y=%20#t', source: 'source/s.y4m' },
      files: { b: 'b & c.mp4' },
      picture: 7,
      view: {
        layers: ['qp'],
        zoom: 4,
        centre: { x: 8, y: 24.5 },
        pin: { x: 8, y: 24 },
        layout: 'wipe',
        wipe: 12.5,
        gain: 8,
        map: 'error',
      },
    };
    expect(readComparisonLink(`#${writeComparisonLink(link)}`)).toEqual(link);
  });

  it('starts plain, and ignores what makes no sense', () => {
    const { view } = readComparisonLink('#a=a/x.mp4&b=b/x.mp4');
    expect(view).toMatchObject({ layers: [], layout: 'beside', zoom: 1 });
    expect(readComparisonLink('#layout=3d&wipe=200&gain=-1&zoom=x&pin=1').view).toEqual(view);
  });
});

describe('what differs in an area', () => {
  const coding = { qp: 27, bits: 41.2, mode: 'inter', blockSize: [16, 16], vectors: [{ mv: [4, -2], refFrame: 1 }] };
  const a = { name: 'A', psnr: 38, coding };

  it('names quality, QP, bits, mode and vectors', () => {
    const other = { qp: 35.25, bits: 3, mode: 'inter', blockSize: [64, 64], vectors: [{ mv: [0, 0], refFrame: 1 }] };
    expect(differenceText(a, { name: 'B', psnr: 33.8, coding: other })).toBe(
      'Here B is 4.2 dB worse than A. B quantizes more coarsely (QP 35.3 against 27), spends fewer bits (3 against 41), ' +
        'has other vectors and codes the area as 64×64 inter where A has 16×16 inter.',
    );
  });

  it('does not say that a skipped block quantizes', () => {
    const text = differenceText(a, { name: 'B', coding: { ...coding, qp: 20, mode: 'skip' } });
    expect(text).toMatch(/^B has QP 20 against 27 and codes .* only copies/);
  });

  it('says so if nothing does', () => {
    expect(differenceText(a, { ...a, name: 'B' })).toBe(
      'Here B is as good as A. QP, bits, mode and vectors are the same.',
    );
  });

  it('puts no figure on a lossless side', () => {
    expect(differenceText({ name: 'A', psnr: 38 }, { name: 'B', psnr: null })).toBe('Here B is better than A.');
  });
});

it('finds pictures by their place among the pairs, also for an encode that never loses', () => {
  const quality = (y) => ({ psnr: { y }, ssim: { y: 0.9 } });
  const area = { x: 16, y: 0, width: 16, height: 16 };
  const compared = fromSourceDiff({
    summary: {
      a: { ...quality(40), bitRate: 1000 },
      b: { ...quality(37.5), bitRate: 600 },
      worst: [{ side: 'b', picture: 6, area }],
    },
    pictures: [41, 42, 39].map((y, at) => ({
      index: 5 + at,
      a: { index: at, ...quality(y) },
      b: { index: 2 + at, ...quality(37) },
    })),
  });
  expect(compared.sides.map(({ worst }) => worst)).toEqual([
    [{ position: 2 }, { position: 0 }, { position: 1 }],
    [{ position: 1, area }],
  ]);
  expect(verdictOf(compared)).toBe('B is 2.50 dB worse than A in luma PSNR, with 40% fewer bits.');
});
