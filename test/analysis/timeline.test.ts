import { afterEach, describe, expect, test, vi } from 'vitest';
import { TimelineSlots } from '../../components/inspector/timeline-slots.js';
import { findReference } from '../../src/analysis/find-reference.js';
import { QpMeter } from '../../src/analysis/qp-meter.js';
import { scanTimeline } from '../../src/analysis/scan-timeline.js';
import { EMPTY_TIMELINE, inDisplayOrder, updatedTimeline } from '../../src/analysis/timeline.js';
import { Pacer } from '../../src/base/pacing.js';
import { statisticsOf } from '../../src/blocks/statistics.js';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { collect, fixture, join, withMedia } from '../../tools/support/fixtures.js';

const scan = (source, limit?) => withMedia(source, ({ video }) => collect(scanTimeline(video, limit)));
const timelineOf = async (source, limit?) => (await scan(source, limit)).reduce(updatedTimeline, EMPTY_TIMELINE);
const blocksOf = async (name) =>
  (await collect(readPictures(fixture(name), { blocks: true, threads: 1 }))).map(({ blocks }) => blocks);
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const areaOf = ({ width, height }) => width * height;

/** Stands in for the script of a parsing worker. */
class ParsingWorker extends EventTarget {
  static all = [];
  meter = new QpMeter();
  chunkCount = 0;
  hasEnded = false;

  constructor() {
    super();
    ParsingWorker.all.push(this);
  }

  async postMessage({ id, values }) {
    this.chunkCount += values[0].length;
    const result = await this.meter.measure(...structuredClone(values));
    this.dispatchEvent(new MessageEvent('message', { data: { id, result } }));
  }

  terminate() {
    this.hasEnded = true;
  }
}

vi.mock('../../src/base/platform.js', async (original) => ({ ...(await original()), coreCount: () => 2 }));

describe('a long timeline', () => {
  afterEach(() => vi.unstubAllGlobals());

  test.each([
    ['open-gop.h265', 3],
    ['avc/open-gop.h264', 3],
    ['avc/intra-refresh.h264', 5],
  ])('of %s is the same from several workers', async (name, times) => {
    const long = join(...Array(times).fill(fixture(name)));
    const inOneGo = await timelineOf(long);
    expect(inOneGo.pictures.every(({ isMeanQp }) => isMeanQp)).toBe(true);
    ParsingWorker.all = [];
    vi.stubGlobal('Worker', ParsingWorker);
    expect(await timelineOf(long)).toEqual(inOneGo);
    const didAPart = { hasEnded: true, chunkCount: expect.toSatisfy((n) => n > 0 && n < inOneGo.pictures.length) };
    expect(ParsingWorker.all).toMatchObject([didAPart, didAPart]);
  });

  test('is complete where workers are refused', async () => {
    const refuse = vi.fn(function () {
      throw new Error('refused');
    });
    vi.stubGlobal('Worker', refuse);
    const { pictures, status } = await timelineOf(join(...Array(3).fill(fixture('open-gop.h265'))));
    expect(refuse).toHaveBeenCalled();
    expect([status.problem, pictures.every(({ isMeanQp }) => isMeanQp)]).toEqual([undefined, true]);
  });
});

describe('the timeline', () => {
  test.each(['open-gop.mp4', 'open-gop.m2t', 'trimmed.mp4', 'slices.h265', 'temporal-layers.h265', 'lossless.h265'])(
    'of %s agrees with the decoded pictures',
    async (name) => {
      const { pictures, status } = await timelineOf(fixture(name));
      const decoded = await blocksOf(name);
      const shown = inDisplayOrder(pictures);
      expect(status).toEqual({ stage: 'done', progress: 1 });
      expect(shown).toHaveLength(decoded.length);
      for (const [index, blocks] of decoded.entries()) {
        const { type, poc, timestamp } = blocks;
        const all = [...blocks];
        expect(shown[index]).toMatchObject({ type, poc, timestamp, isMeanQp: true });
        expect(shown[index].qp).toBeCloseTo(sum(all, (block) => block.qp * areaOf(block)) / sum(all, areaOf));
        expect(8 * shown[index].bytes).toBeGreaterThan(blocks.tables.sliceDataBits);
        const listed = shown[index].references.map((reference) => pictures[reference].poc);
        const used = all.flatMap(({ parts }) => parts.flatMap(({ l0, l1 }) => [l0, l1].filter(Boolean)));
        expect(listed).toEqual(expect.arrayContaining([...new Set(used.map(({ refPoc }) => refPoc))]));
        expect(listed.length === 0).toBe(type === 'I');
      }
    },
  );

  test('has every size before it decodes anything, and its progress only rises within a stage', async () => {
    const updates = await scan(fixture('open-gop.mp4'));
    expect([...new Set(updates.map(({ status }) => status.stage))]).toEqual(['headers', 'qp', 'done']);
    for (const stage of ['headers', 'qp']) {
      const progress = updates.filter(({ status }) => status.stage === stage).map(({ status }) => status.progress);
      expect(progress).toEqual(progress.toSorted((a, b) => a - b));
      expect([new Set(progress).size, progress.at(-1)]).toEqual([60, 1]);
    }
  });

  test('of another codec has sizes and key pictures', async () => {
    const { pictures } = await timelineOf(fixture('foreign/vp8.webm'));
    expect(pictures[0]).toMatchObject({ key: true, type: null, qp: null, references: [] });
    expect(pictures[1]).toMatchObject({ key: false, bytes: expect.toSatisfy((bytes) => bytes > 0) });
  });

  test('keeps what comes before a fault or its limit, and says why it ends', async () => {
    const whole = fixture('faststart.mp4');
    const cut = await timelineOf(whole.subarray(0, Math.floor(whole.length * 0.8)));
    expect(cut.status.problem).toMatch(/incomplete|cut|trunc/i);
    expect(cut.pictures.length).toSatisfy((length) => length > 5 && length < 60);
    expect(cut.pictures[0].isMeanQp).toBe(true);
    const limited = await timelineOf(whole, 10);
    expect([limited.pictures.length, limited.status.problem]).toEqual([10, 'The timeline ends after 10 pictures.']);
  });

  test('names a reference as soon as no unread picture can move it, and never a wrong one', async () => {
    const whole = await timelineOf(fixture('open-gop.mp4'));
    const shown = inDisplayOrder(whole.pictures);
    const read = (count) => ({ pictures: whole.pictures.slice(0, count), status: { stage: 'headers', progress: 0 } });
    for (const [index, { poc, references }] of shown.entries()) {
      for (const reference of references.map((at) => whole.pictures[at])) {
        const answerOf = (timeline) => findReference(timeline, index, reference.poc - poc);
        const expected = shown.indexOf(reference);
        expect(answerOf(whole)).toBe(expected);
        const early = new Set(whole.pictures.map((_, count) => answerOf(read(count))));
        expect([...early]).toEqual(Math.max(index, expected) < 43 ? ['not-read-yet', expected] : ['not-read-yet']);
      }
    }
  });

  test('in decoding order has slots for pictures that an edit hides, and seeks past them', async () => {
    const { pictures } = await timelineOf(fixture('trimmed.mp4'));
    const slots = new TimelineSlots(pictures, 'decode', 0);
    expect(slots.displayIndexIn(0)).toBe(-1);
    expect(slots.nearestShown(0, -1)).toBe(pictures.findIndex(({ timestamp }) => timestamp >= 0));
    for (const index of inDisplayOrder(pictures).keys())
      expect(slots.displayIndexIn(slots.slotOfDisplayIndex(index))).toBe(index);
  });
});

test('the pacer rests four times as long as it worked while the video plays, and no longer than it plays', async () => {
  vi.useFakeTimers();
  const pacer = new Pacer();
  const restAfter = async (work, meanwhile?) => {
    vi.advanceTimersByTime(work);
    const start = performance.now();
    const rest = pacer.breathe().then(() => performance.now() - start);
    meanwhile?.();
    await vi.runAllTimersAsync();
    return rest;
  };
  try {
    expect(await restAfter(500)).toBeLessThan(2);
    pacer.isYielding = true;
    expect(await restAfter(500)).toBe(2000);
    expect(await restAfter(500, () => (pacer.isYielding = false))).toBe(100);
  } finally {
    vi.useRealTimers();
  }
});

test.each(['main.h265', 'slices.h265', 'amp.h265'])('the statistics of %s add up', async (name) => {
  for (const blocks of await blocksOf(name)) {
    const statistics = statisticsOf(blocks.tables);
    const all = [...blocks];
    const areaIn = (shares, ...values) => sum(shares, ({ value, area }) => (values.includes(value) ? area : 0));
    const intraArea = sum(all, (block) => (block.mode === 'intra' ? areaOf(block) : 0));
    const vectors = all.flatMap(({ parts }) => parts.flatMap(({ l0, l1 }) => [l0?.mv, l1?.mv].filter(Boolean)));
    expect(JSON.parse(JSON.stringify(statistics))).toEqual(statistics);
    expect(statistics).toMatchObject({
      area: blocks.codedWidth * blocks.codedHeight,
      blockCount: all.length,
      sliceCount: new Set(all.map(({ slice }) => slice)).size,
    });
    for (const shares of [statistics.modes, statistics.qps, statistics.blockSizes]) {
      expect(sum(shares, ({ area }) => area)).toBe(statistics.area);
    }
    expect(areaIn(statistics.modes, 'intra')).toBe(intraArea);
    expect(sum(statistics.intraModes, ({ area }) => area)).toBe(intraArea);
    expect(areaIn(statistics.directions, 'bi', 'l0', 'l1')).toBe(statistics.area - intraArea);
    expect(sum(statistics.modes, ({ bits }) => bits)).toBe(sum(all, ({ bits }) => bits));
    expect(statistics.vectors.count).toBe(vectors.length);
    expect(statistics.vectors.maxLength).toBeCloseTo(Math.max(0, ...vectors.map((mv) => Math.hypot(...mv) / 4)));
    expect(statistics.fetchedSamples).toBeGreaterThanOrEqual(1.5 * (statistics.area - intraArea));
  }
});
