import { describe, expect, test } from 'vitest';
import { fillHrdBuffer } from '../../src/analysis/check/buffers.js';
import { checkStream } from '../../src/analysis/check/check-stream.js';
import { applyRules } from '../../src/analysis/check/rules.js';
import { scanTimeline } from '../../src/analysis/scan-timeline.js';
import { EMPTY_TIMELINE, updatedTimeline } from '../../src/analysis/timeline.js';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { collect, fixture, withMedia } from '../../tools/support/fixtures.js';

const bytesOf = (name) => Buffer.from(fixture(`check/${name}`));
const findingsIn = async (bytes, limits = {}) => (await checkStream(bytes, { threads: 1, ...limits })).findings;
const annexB = (units) => Buffer.concat(units.flatMap((unit) => [Buffer.of(0, 0, 0, 1), unit]));

/** A picture every 40 ms, of these many bits. */
const picturesOf = (sizes, unitOf = () => []) =>
  sizes.map((bits, index) => ({
    index,
    timestamp: 40_000 * index,
    interval: index && 0.04,
    bytes: bits / 8,
    key: index === 0,
    units: unitOf(bits, index),
  }));

test.each(['cbr.h264', 'hdr.mp4'])('%s keeps its level, its HRD and its VBV', async (name) => {
  const report = await checkStream(bytesOf(name), { vbv: { bitRate: 40_000, size: 32_000 }, maxGop: 10, threads: 1 });
  expect(report).toEqual({ findings: [], notes: [], pictures: 30 });
});

describe('the level', () => {
  test('limits size and speed', async () => {
    expect((await findingsIn(bytesOf('too-large.h264'))).map(({ rule, message }) => `${rule}: ${message}`)).toEqual([
      'level: The stream has 160 macroblocks in a frame, and level 1 allows 99. It happens at 3 pictures, up to picture 2.',
      'level: The stream has 1,024,000 luma samples a second, and level 1 allows 380,160.',
    ]);
  });

  test('limits the bit rate', async () => {
    const [finding, ...others] = await findingsIn(bytesOf('too-many-bits.mp4'));
    expect(finding).toMatchObject({ rule: 'level', message: expect.stringContaining('219 kbit at 80 kbit/s') });
    expect(others).toEqual([]);
  });

  test('is not held against a picture rate that is only assumed', () => {
    const buffer = { bitRate: 1000, size: 1000 };
    const level = { name: 'level 1', samplesPerSecond: 1, buffers: { vcl: buffer, nal: buffer } };
    const sequence = { level: { ...level, peakBytesPerSecond: 1, firstPictureBytes: 1 }, buffers: [] };
    const unit = { sequence, samples: 100, excesses: [], bytes: { vcl: 900, bare: 900 } };
    const pictures = picturesOf([8, 8, 8], () => [unit]);
    expect(applyRules(pictures, {}, false)).toEqual([]);
    expect(applyRules(pictures, {}, true).map(({ rule }) => rule)).toEqual(['level', 'level', 'size-spike']);
  });
});

describe('a given VBV', () => {
  const firstFault = (sizes) =>
    applyRules(picturesOf(sizes), { vbv: { bitRate: 10_000, size: 8000 } }, true)[0]?.picture;

  test('starts 90% full', () => expect([[7200], [7208]].map(firstFault)).toEqual([undefined, 0]));
  test('fills at its rate', () =>
    expect(
      [
        [7200, 400],
        [7200, 408],
      ].map(firstFault),
    ).toEqual([undefined, 1]));
  test('stops filling when full', () => {
    const quiet = Array(50).fill(0);
    expect(
      [
        [...quiet, 8000],
        [...quiet, 8008],
      ].map(firstFault),
    ).toEqual([undefined, 50]);
  });
});

describe("the stream's own HRD", () => {
  test('runs dry when a picture grows', async () => {
    const units = splitAnnexB(bytesOf('cbr.h264'));
    const filler = Buffer.concat([Buffer.of(12), Buffer.alloc(5000, 0xff), Buffer.of(0x80)]);
    const second = units.findIndex(([header]) => (header & 31) === 1);
    const [finding] = await findingsIn(annexB(units.toSpliced(second + 1, 0, filler)));
    expect(finding).toMatchObject({ rule: 'hrd', message: expect.stringContaining('32 kbit at 40 kbit/s runs dry') });
  });

  test('starts again where two streams are joined', async () => {
    expect(await findingsIn(Buffer.concat([bytesOf('cbr.h264'), bytesOf('cbr.h264')]))).toEqual([]);
  });

  const modelOf = (sizes, isConstantRate, delayRange = 100) => {
    const sequence = { buffers: [{ type: 'nal', bitRate: 10_000, size: 8000, isConstantRate }] };
    const removalOf = (index) => ({
      delay: (0.04 * index) % delayRange,
      delayRange,
      ...(!index && { period: [{ delay: 0.5, offset: 0.1 }] }),
    });
    return picturesOf(sizes, (bits, index) => [{ sequence, bytes: { nal: bits / 8 }, removal: removalOf(index) }]);
  };

  test('waits at a variable rate, and overflows at a constant one', () => {
    const sizes = Array(400).fill(200);
    expect(applyRules(modelOf(sizes, false), {}, true)).toEqual([]);
    // It holds 5,000 bits at first, and gains 200 with each picture. The tolerance is 816.
    expect(applyRules(modelOf(sizes, true), {}, true)).toMatchObject([{ rule: 'hrd', picture: 20 }]);
  });

  test('counts on where the removal delay wraps', () => {
    const states = fillHrdBuffer(modelOf(Array(40).fill(400), true, 0.32), 0);
    expect(states.slice(0, 25).map(({ fullness }) => Math.round(fullness))).toEqual(Array(25).fill(5000));
  });
});

test('names each GOP that is too long, and each spike', async () => {
  const findings = await findingsIn(bytesOf('hdr.mp4'), { maxGop: 9, maxSpike: 3 });
  expect(findings.filter(({ rule }) => rule === 'max-gop').map(({ picture }) => picture)).toEqual([0, 10, 20]);
  expect(findings.find(({ rule }) => rule === 'size-spike')).toMatchObject({ picture: 10 });
});

test('finds equal times, and a hole in a steady stream', () => {
  const timed = (times) =>
    picturesOf(times.map(() => 8)).map((picture, at) => ({ ...picture, timestamp: 40_000 * times[at] }));
  const steady = Array.from({ length: 40 }, (_, at) => at);
  expect(applyRules(timed([...steady, 39, 50]), {}, true)).toMatchObject([
    { rule: 'timestamps', picture: 40 },
    { rule: 'timestamps', picture: 41 },
  ]);
  expect(applyRules(timed([0, 1, 4, 6, 50]), {}, true)).toEqual([]);
});

describe('a container that contradicts its stream', () => {
  const changed = (box, offset, value) => {
    const bytes = bytesOf('hdr.mp4');
    bytes[bytes.lastIndexOf(box) + 4 + offset] = value;
    return bytes;
  };

  test.each([
    [changed('hvcC', 12, 20), 'codec hvc1.1.6.L20.90, and the stream needs hvc1.1.6.L30.90'],
    [changed('hev1', 25, 80), 'a size of 80x48, and the stream has 64x48'],
    [changed('nclx', 1, 1), 'the primaries bt709, and the stream bt2020'],
  ])('is found %#', async (bytes, words) => {
    expect(await findingsIn(bytes)).toEqual([
      { rule: 'container', picture: 0, message: expect.stringContaining(words) },
    ]);
  });

  test('is not one that states a higher level', async () => {
    expect(await findingsIn(changed('hvcC', 12, 60))).toEqual([]);
  });
});

test('finds a wrong picture hash, and a file that is cut', async () => {
  const bytes = bytesOf('hdr.mp4');
  bytes[bytes.indexOf(Buffer.of(0x50, 0x01, 132, 49)) + 8] ^= 0x10;
  expect(await findingsIn(bytes)).toMatchObject([{ rule: 'hash', picture: 0 }]);
  expect(await findingsIn(bytesOf('too-large.h264').subarray(0, -20))).toContainEqual(
    expect.objectContaining({ rule: 'damage', picture: 2 }),
  );
});

test('the timeline has the buffer and the findings', async () => {
  const timelineOf = (name) =>
    withMedia(
      bytesOf(name),
      async ({ video }) => (await collect(scanTimeline(video))).reduce(updatedTimeline, EMPTY_TIMELINE).pictures,
    );
  const [first] = await timelineOf('cbr.h264');
  // Bits have come in for 0.72 s.
  expect(first.buffer).toEqual({ of: 'HRD', left: expect.closeTo((0.72 * 40_000 - 8 * first.bytes) / 32_000, 2) });
  const marked = (await timelineOf('too-many-bits.mp4')).filter(({ findings }) => findings);
  expect(marked).toMatchObject([{ buffer: { of: 'level', left: 0 }, findings: [expect.stringContaining('runs dry')] }]);
});
