import { expect, it } from 'vitest';
import { formatPosition, formatTime } from '../../components/controls-common.js';
import { MvVideoDecoder } from '../../src/decoder/decoder.js';
import { canPlayType } from '../../src/player/can-play-type.js';
import { withRange } from '../../src/player/time-ranges.js';

it('can be imported and constructed without a DOM', async () => {
  const { MvVideo } = await import('../../src/entries/element.js');
  expect(new MvVideo().paused).toBe(true);
});

it.each([
  ['video/mp4; codecs="hvc1.1.6.L93.B0, mp4a.40.2"', 'probably'],
  ['VIDEO/MP4', 'maybe'],
  ['application/vnd.apple.mpegurl', 'maybe'],
  ['video/mp4; codecs=mp4v.20.8', ''],
  ['video/x-flv; codecs="avc1.64001F, mp4a.40.2"', 'probably'],
  ...['video/x-msvideo', 'video/avi', 'video/mpeg', 'video/MP2P', 'application/dash+xml'].map((type) => [
    type,
    'maybe',
  ]),
  ['video/mp4; codecs="hvc1.9.200.L93.90"', ''],
  ['video/mp4; codecs="avc1.64001f, hvc1.9.200.L93.90"', ''],
  ['video/mp4; codecs="avc1.64001f, mp4v.20.8"', ''],
  ['video/mp4; codecs="hvc1.1.6.L93.B0, ec-3"', 'maybe'],
  ['video/mp4; codecs=dvh1.08.06', 'maybe'],
  ['video/mp4; codecs=mp4a.40.2', ''],
  ['video/webm; codecs="vp9, opus"', 'probably'],
  ['video/mp4; codecs="av01.0.08M.10.0.110.09.16.09.0"', 'probably'],
  ['video/x-ivf', 'maybe'],
  ['video/ogg', ''],
  ['', ''],
])('canPlayType(%j) is %j', (type, answer) => {
  expect(canPlayType(type)).toBe(answer);
});

it('canPlayType says "probably" exactly for what the decoder takes', async () => {
  const hevc = Array.from({ length: 32 }, (_, idc) => [
    `hvc1.${idc}.0.L93`,
    `hev1.${idc}.6.H120.B0`,
    `hvc1.A${idc}.6.L93`,
  ]);
  const avc = Array.from({ length: 256 }, (_, idc) => `avc1.${idc.toString(16).padStart(2, '0')}001f`);
  const others = [0, 1, 2, 3, 4].flatMap((profile) => [`vp09.0${profile}.10.08`, `av01.${profile}.04M.10`]);
  for (const codec of [
    ...hevc.flat(),
    ...avc,
    ...others,
    'vp9',
    'vp09',
    'vp09.x',
    'av01',
    'av01.0',
    'hvc1',
    'avc3',
    'hvc1.x',
    'avc1.64',
    'avc1.',
  ]) {
    const { supported } = await MvVideoDecoder.isConfigSupported({ codec });
    expect(canPlayType(`video/mp4; codecs="${codec}"`), codec).toBe(supported ? 'probably' : '');
  }
});

it.each([
  [0.004, 0.004, '0:00.004'],
  [0.29, 0.48, '0:00.29'],
  [0.04, 6, '0:00.0'],
  [5.96, 6, '0:05.9'],
  [65.9, 100, '1:05'],
  [0, NaN, '0:00'],
])('formats the position %d of %d as %s', (time, duration, text) => {
  expect(formatPosition(time, duration)).toBe(text);
});

it('formats times', () => {
  expect([0, 65.9, 3725, NaN].map(formatTime)).toEqual(['0:00', '1:05', '1:02:05', '0:00']);
});

it('joins played ranges that touch', () => {
  const ranges = [0, 2, 4, 8].map((start) => ({ start, end: start + 1 }));
  expect(withRange(ranges, { start: 3, end: 4.5 })).toEqual([ranges[0], { start: 2, end: 5 }, ranges[3]]);
});
