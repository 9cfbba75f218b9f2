import { expect, test } from 'vitest';
import { psnrOf } from '../../src/picture/psnr.js';
import { bdRate, rateDifference } from '../../src/lab/bd-rate.js';
import { timingOf } from '../../src/lab/timing.js';
import { range } from '../../tools/support/fixtures.js';

const curve = (rateAt, qualities = [30, 33, 37, 40]) => qualities.map((psnr) => ({ psnr, rate: rateAt(psnr) }));
const straight = (psnr) => 2 ** (psnr / 3);

test('BD-rate is the mean ratio of rates over the qualities that both curves reach', () => {
  expect(
    bdRate(
      curve(straight),
      curve((psnr) => 0.9 * straight(psnr), [44, 39, 35, 32]),
    ),
  ).toBeCloseTo(-10, 9);
  // The ratio rises from 1 at 30 dB to e at 40 dB, so its logarithm has a mean of a half.
  const steeper = curve((psnr) => straight(psnr) * Math.exp((psnr - 30) / 10));
  expect(bdRate(curve(straight), steeper)).toBeCloseTo(100 * Math.expm1(0.5), 9);
});

test('BD-rate follows a bent curve', () => {
  const bent = [0, 1, 4].map((logRate, psnr) => ({ psnr, rate: Math.exp(logRate) }));
  // The slopes are 0, 3/2 and 4, so the area is that of the chords, 3, less (4 - 0) / 12.
  expect(
    bdRate(
      curve(() => 1, [0, 1, 2]),
      bent,
    ),
  ).toBeCloseTo(100 * Math.expm1((3 - 1 / 3) / 2), 9);
});

test('BD-rate is null where curves do not overlap or quality does not vary', () => {
  expect(bdRate(curve(straight), curve(straight, [41, 42, 43, 44]))).toBeNull();
  expect(bdRate(curve(straight), curve(straight, [30, 35, 100, 100]))).toBeNull();
});

test('PSNR is against the peak of the depth, and at most 100', () => {
  const plane = (...data) => ({ data, width: 2, height: 1, stride: 2 });
  expect(psnrOf(plane(0, 0), plane(1, 1), 8)).toBeCloseTo(48.13, 2);
  expect(psnrOf(plane(0, 0), plane(1, 1), 10)).toBeCloseTo(60.2, 2);
  expect(psnrOf(plane(3, 4), plane(3, 4), 8)).toBe(100);
});

test('the difference in rate is told for each quality', () => {
  const steeper = curve((psnr) => straight(psnr) * Math.exp((psnr - 35) / 100));
  const { at } = rateDifference(curve(straight), steeper);
  for (const psnr of [30, 35, 38]) expect(at(psnr)).toBeCloseTo(100 * Math.expm1((psnr - 35) / 100), 3);
  expect(at(50)).toBeCloseTo(at(40), 9);
});

test('a change in time is told only where it exceeds the noise', () => {
  const timed = (ratioAt) => timingOf(range(0, 15).map((round) => ({ anchor: 0.01, test: 0.01 * ratioAt(round) })));
  expect(timed((round) => 0.8 + (round - 7) / 500)).toMatchObject({ anchor: 10, change: expect.closeTo(-20) });
  // Two rounds that something else disturbed.
  expect(timed((round) => (round < 2 ? 5 : 0.8)).change).toBeCloseTo(-20);
  expect(timed((round) => 0.8 + (round - 7) / 20).change).toBeNull();
  expect(timed(() => 0.98).change).toBeNull();
});
