import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { doneStatus } from '../../src/analysis/timeline.js';
import { abortError } from '../../src/base/waiting.js';
import { BlockData } from '../../src/blocks/block-data.js';
import { statisticsOf } from '../../src/blocks/statistics.js';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { fixture } from '../../tools/support/fixtures.js';
import { inspect, madeUpSource, madeUpSubject, settle } from './made-up-subject.js';

const tables = [];
const asJson = (value) => JSON.parse(JSON.stringify(value));

beforeAll(async () => {
  const clip = fixture('low-delay.h265');
  for await (const { blocks } of readPictures(clip, { blocks: true, threads: 1 })) tables.push(blocks.tables);
});
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function open(source = madeUpSource()) {
  const subject = madeUpSubject(tables, source);
  return { subject, source, ...subject, ...(await inspect(subject)) };
}

describe('a session', () => {
  it('reports the state at once, and then only what changes', async () => {
    const { source, findings, reports, show, change } = await open();
    expect(source.requestBlocks).toHaveBeenCalledOnce();
    expect(findings.state).toMatchObject({ format: 'Toy 96×64', aspectRatio: 1.5, picture: { poc: 0, type: 'I' } });
    reports.length = 0;
    change();
    await settle();
    expect(reports).toEqual([]);
    show(1, { decodeTime: 4 });
    await settle();
    expect(reports.map((report) => Object.keys(report.findings))).toEqual([['state']]);
    expect(findings.state).toMatchObject({ picture: { poc: 1 }, figures: { decodeTime: 4 } });
  });

  it('works out statistics and syntax only while they are watched', async () => {
    const { source, findings, ask } = await open();
    expect(findings).toMatchObject({ statistics: null, syntax: null });
    expect(source.analysis.syntaxOf).not.toHaveBeenCalled();
    await ask({ type: 'watch', topics: ['statistics', 'syntax', 'mirror'] }, { type: 'go-to', frameIndex: 2 });
    expect(findings.statistics).toEqual(asJson(statisticsOf(tables[2])));
    expect(findings).toMatchObject({ syntax: [{ name: 'Picture 2' }], mirror: null });
  });

  it("shows no blocks while a picture's own are late, and then those", async () => {
    const { subject, findings, show, ask } = await open();
    await ask({ type: 'watch', topics: ['statistics'] }, { type: 'hover', at: { across: 0.5, down: 0.5 } });
    let arrive;
    show(1, { blocks: undefined, whenBlocksKnown: () => new Promise((resolve) => (arrive = resolve)) });
    await settle();
    expect(findings).toMatchObject({ state: { picture: null }, hover: { block: null }, statistics: null });
    arrive((subject.picture.blocks = tables[1]));
    await settle();
    expect(findings.hover).toMatchObject({ x: 48, y: 32, block: asJson(new BlockData(tables[1]).blockAt(48, 32)) });
    expect(findings.statistics).toEqual(asJson(statisticsOf(tables[1])));
  });

  it('starts afresh with another source, and drops what comes late of the old one', async () => {
    const { subject, source, findings, timelines, change, ask } = await open();
    await ask({ type: 'pin-luma', x: 8, y: 8 });
    change(() => (subject.source = madeUpSource()));
    await settle();
    source.analysis.find({ pictures: [], status: doneStatus() });
    expect(source.analysis.close).toHaveBeenCalled();
    expect(subject.source.analyse).toHaveBeenCalledOnce();
    expect(timelines().map(({ fresh }) => fresh)).toEqual([true, true]);
    expect(findings.pin).toBeNull();
  });

  it('tells the user why a request failed, unless it was aborted or the controls say so already', async () => {
    const { source, video, controls, ask } = await open();
    source.failure = 'The file is damaged.';
    for (const error of [abortError(), new Error(source.failure), new Error('It cannot be sought.')]) {
      video.seekToFrame.mockRejectedValueOnce(error);
      await ask({ type: 'go-to', frameIndex: 1 });
    }
    expect(controls.notify.mock.calls).toEqual([['It cannot be sought.']]);
  });

  it('leaves no trace', async () => {
    const { source, video, watchers, stop, ask } = await open();
    await ask({ type: 'pin-luma', x: 8, y: 8 }, { type: 'zoom', factor: 4 });
    expect(video.view).toMatchObject({ zoom: 4, marks: [{ kind: 'pinned' }] });
    stop();
    await settle();
    expect(video.view).toMatchObject({ zoom: 1, marks: [] });
    expect(source.analysis.close).toHaveBeenCalled();
    expect([watchers.size, vi.getTimerCount()]).toEqual([0, 0]);
  });
});

describe('capabilities', () => {
  it('decide whether a source is analysed', async () => {
    const { source, timelines } = await open(madeUpSource({ hasTimeline: false }));
    expect(source.analyse).not.toHaveBeenCalled();
    expect(timelines().at(-1).update.status).toEqual(doneStatus('A live stream has no timeline.'));
    expect((await open(madeUpSource({ canSeek: false, canReadAgain: false }))).source.analyse).toHaveBeenCalled();
  });

  it.each([
    [{ hasTimeline: false, canSeek: false }, 'residual'],
    [{ canReadAgain: false }, 'output'],
    [{ hasBlocks: false }, 'output'],
  ])('decide on earlier stages: with %o the view stays at %s', async (facts, stage) => {
    const { video, ask } = await open(madeUpSource(facts));
    await ask({ type: 'view', changes: { stage: 'residual' } });
    expect(video.view.stage).toBe(stage);
  });
});

describe('the analysis', () => {
  it('begins once the source has loaded, and learns when the video plays', async () => {
    const { source, video, change } = await open(Object.assign(madeUpSource(), { loaded: false }));
    expect(source.analyse).not.toHaveBeenCalled();
    change(() => ([source.loaded, video.paused] = [true, false]));
    await settle();
    video.pause();
    await settle();
    expect(source.analyse).toHaveBeenCalledOnce();
    expect(source.analysis.setPlaying.mock.calls).toEqual([[true], [false]]);
  });

  it('says why it cannot begin', async () => {
    const source = madeUpSource();
    source.analyse.mockRejectedValue(new Error('The server allows no second look.'));
    const { timelines } = await open(source);
    expect(timelines().at(-1).update.status).toEqual(doneStatus('The server allows no second look.'));
  });

  it('is closed if it begins after the session has ended', async () => {
    const source = madeUpSource();
    let begin;
    source.analyse.mockReturnValue(new Promise((resolve) => (begin = resolve)));
    (await open(source)).stop();
    begin(source.analysis);
    await settle();
    expect(source.analysis.close).toHaveBeenCalledOnce();
  });
});

describe('a pin', () => {
  it('pauses, and says why there is no explanation', async () => {
    const { video, findings, ask } = await open();
    video.paused = false;
    await ask({ type: 'pin', at: { across: 0.25, down: 0.75 } });
    expect(video.paused).toBe(true);
    expect(video.explain.mock.calls).toEqual([[24, 48]]);
    expect(findings.pin).toMatchObject({ x: 24, y: 48, explanation: null, problem: 'This subject keeps no traces.' });
  });

  it('jumps to its reference once the timeline has it, and back', async () => {
    const { source, video, findings, ask } = await open();
    await ask({ type: 'go-to', frameIndex: 1 }, { type: 'pin-luma', x: 48, y: 32 }, { type: 'jump', list: 0 });
    expect(video.frameIndex).toBe(1);
    const pictures = [0, 1].map((at) => ({ decodeIndex: at, timestamp: at, poc: at, references: at ? [0] : [] }));
    source.analysis.find({ pictures, status: doneStatus() });
    await settle();
    expect([video.frameIndex, findings.pin.cameFrom]).toEqual([0, 1]);
    await ask({ type: 'jump-back' });
    expect(video.frameIndex).toBe(1);
    expect(findings.pin).toMatchObject({ x: 48, y: 32, cameFrom: null });
  });
});
