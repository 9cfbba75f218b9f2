import { expect, test } from 'vitest';
import { DEFAULT_LIMITS, faultsOf, toHaveHealthyPlayback } from '../../src/playwright/healthy-playback.js';

/** Three seconds at 25 pictures a second. `change` alters the samples of the second second, or leaves them out. */
function faultsWith(change: (sample) => object | undefined): string[] {
  const steady = Array.from({ length: 76 }, (_, n) => ({
    at: 40 * n,
    time: n / 25,
    shown: n,
    dropped: 0,
    state: 'playing',
  }));
  const samples = steady.slice(0, 26);
  for (const sample of steady.slice(26, 50)) if (change(sample)) samples.push({ ...sample, ...change(sample) });
  const before = { ...steady[49], ...change(steady[49]) };
  for (const [n, sample] of steady.slice(50).entries())
    samples.push({ ...sample, time: before.time + (n + 1) / 25, shown: before.shown + n + 1, dropped: before.dropped });
  return faultsOf({ samples, last: samples.at(-1) }, DEFAULT_LIMITS);
}

const WHEN = 'for 1.00 s at 1.00 s of the video (1.00 s into the check).';

test('steady playback is healthy, also if the page was too busy to hear of it', () => {
  expect(faultsWith(() => ({}))).toEqual([]);
  expect(faultsWith(() => undefined)).toEqual([]);
});

test('a picture that stays is a stall, a freeze or a pause, by what the clock does', () => {
  const stall = `It stalled ${WHEN} maxStall is 250 ms.`;
  expect(faultsWith(() => ({ shown: 25, time: 1, state: 'waiting' }))).toEqual([stall]);
  expect(faultsWith(() => ({ shown: 25, time: 1 }))).toEqual([stall]);
  expect(faultsWith(() => ({ shown: 25 }))).toEqual([`The picture froze ${WHEN} maxFreeze is 500 ms.`]);
  expect(faultsWith(() => ({ shown: 25, time: 1, state: 'paused' }))).toEqual([`It was paused ${WHEN}`]);
});

test('dropped pictures count as a share', () => {
  expect(faultsWith(() => ({ dropped: 3 }))).toEqual([]);
  expect(faultsWith(({ at }) => ({ dropped: at < 1600 ? 1 : 9 }))).toEqual([
    'It dropped 9 of 84 pictures, most at 1.60 s of the video (1.60 s into the check). maxDropped is 0.05.',
  ]);
});

test('a limit that makes no sense is refused', async () => {
  await expect(toHaveHealthyPlayback(undefined, { maxStalls: 1 })).rejects.toThrow(/not maxStalls/);
  await expect(toHaveHealthyPlayback(undefined, { maxDropped: 5 })).rejects.toThrow(/from 0 to 1, not 5/);
});
