import { expect, it } from 'vitest';
import { formatTime } from '../../components/controls-state.js';
import { canPlayType } from '../../src/player/can-play-type.js';
import { withRange } from '../../src/player/time-ranges.js';

it('can be imported and constructed without a DOM', async () => {
  const { MvVideo } = await import('../../src/index.js');
  expect(new MvVideo().paused).toBe(true);
});

it.each([
  ['video/mp4; codecs="hvc1.1.6.L93.B0, mp4a.40.2"', 'probably'],
  ['VIDEO/MP4', 'maybe'],
  ['application/vnd.apple.mpegurl', 'maybe'],
  ['video/mp4; codecs=mp4v.20.8', ''],
  ['video/ogg', ''],
  ['', ''],
])('canPlayType(%j) is %j', (type, answer) => {
  expect(canPlayType(type)).toBe(answer);
});

it('formats times', () => {
  expect([0, 65.9, 3725, NaN].map(formatTime)).toEqual(['0:00', '1:05', '1:02:05', '0:00']);
});

it('joins played ranges that touch', () => {
  const ranges = [0, 2, 4, 8].map((start) => ({ start, end: start + 1 }));
  expect(withRange(ranges, { start: 3, end: 4.5 })).toEqual([ranges[0], { start: 2, end: 5 }, ranges[3]]);
});
