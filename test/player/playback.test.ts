import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { MvVideoError } from '../../src/base/errors.js';
import { Playback } from '../../src/player/playback.js';
import { capabilitiesOf } from '../../src/demux/capabilities.js';

const DURATION = 40_000;
const NEEDS = { blocks: 'none', trace: false, preferBrowser: false, threads: undefined };

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('requestAnimationFrame', (callback) => setTimeout(callback, 10));
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
});
afterEach(() => vi.useRealTimers());

/** A playback of 100 pictures, whose worker is played by the test. It shows the first. */
function open({ live = false } = {}) {
  const [runs, heard, discarded] = [[], [], []];
  const connections = { opened: 0, closed: 0 };
  let worker;
  const connect = (listener) => {
    worker = listener;
    connections.opened++;
    return {
      send: (command) => command.type === 'run' && runs.push(command),
      discard: ({ index }) => discarded.push(index),
      reopen() {},
      close: () => connections.closed++,
    };
  };
  const playback = new Playback(connect, NEEDS, {
    ...Object.fromEntries(['facts', 'landed', 'supply', 'tick', 'stalled', 'warning'].map((name) => [name, () => {}])),
    show: ({ shown }, again) => heard.push(again ? `${shown.index} again` : shown.index),
    ended: () => (heard.push('ended'), (playback.rate = 0)),
    error: ({ code }) => (heard.push(code), (playback.rate = 0)),
  });
  const report = (message, { run } = runs.at(-1)) => worker.report({ ...message, run });
  const picture = (index) => ({
    index,
    timestamp: index * DURATION,
    duration: DURATION,
    coding: { hasBlocks: true },
    content: { buffer: null },
  });
  const deliver = (indices, run?) => indices.forEach((at) => report({ type: 'picture', picture: picture(at) }, run));
  const tell = (end) => {
    const extent = {
      duration: live ? Infinity : 100 * DURATION,
      indexed: !live,
      frameCount: 100,
      buffered: [{ start: 0, end }],
    };
    report({ type: 'facts', facts: { ...capabilitiesOf({ live, container: 'mp4' }), ...extent, hasBlocks: true } });
  };
  playback.resume();
  tell(DURATION);
  deliver([0]);
  const crash = (error) => worker.error(error);
  return { playback, runs, heard, discarded, connections, report, deliver, tell, crash };
}

it('shows each picture at its time, and counts those that it leaves out', () => {
  const { playback, heard, deliver } = open();
  deliver([1, 2, 5]);
  vi.advanceTimersByTime(500);
  expect([playback.state, heard]).toEqual(['flowing', [0]]);
  playback.rate = 1;
  vi.advanceTimersByTime(100);
  expect(heard).toEqual([0, 1, 2]);
  vi.advanceTimersByTime(100);
  expect([heard.at(-1), playback.droppedCount]).toEqual([5, 2]);
});

it('decodes on to a near picture, and starts a run for a far one', () => {
  const { playback, runs, heard, deliver } = open();
  playback.seek({ index: 2 });
  expect(playback.state).toBe('approaching');
  deliver([1, 2]);
  playback.seek({ index: 60 });
  expect(playback.state).toBe('seeking');
  deliver([60]);
  expect(runs.map(({ target }) => target)).toEqual([{ time: 0 }, { index: 60 }]);
  expect([heard, playback.time]).toEqual([[0, 2, 60], 60 * DURATION]);
});

it('frees the pictures of a run that was overtaken', () => {
  const { playback, runs, heard, discarded, deliver } = open();
  playback.seek({ index: 60 });
  playback.seek({ index: 30 });
  deliver([60], runs[1]);
  deliver([30]);
  expect({ heard, discarded }).toEqual({ heard: [0, 30], discarded: [60, 0] });
});

it('stops the clock while it is starved', () => {
  const { playback, report, deliver } = open();
  playback.rate = 1;
  report({ type: 'starved', starved: true });
  vi.advanceTimersByTime(1000);
  expect([playback.state, playback.time]).toEqual(['starved', 50_000]);
  deliver([1]);
  expect(playback.state).toBe('flowing');
});

it('waits for a cushion where the source has no timeline', () => {
  const { playback, deliver, tell } = open({ live: true });
  deliver([1]);
  expect(playback.state).toBe('starved');
  tell(10 * DURATION);
  expect(playback.state).toBe('flowing');
});

it.each([
  [false, 2],
  [true, 1],
])('decodes a still picture again for its blocks only if it can be read again (live: %s)', (live, runCount) => {
  const { playback, runs } = open({ live });
  playback.needs = { ...NEEDS, blocks: 'required' };
  expect(runs).toHaveLength(runCount);
});

it('ends when the last picture has had its time', () => {
  const { playback, heard, report, deliver } = open();
  playback.seek({ index: 99 });
  deliver([99]);
  report({ type: 'end' });
  playback.rate = 1;
  vi.advanceTimersByTime(30);
  expect(heard).toEqual([0, 99]);
  vi.advanceTimersByTime(20);
  expect(heard).toEqual([0, 99, 'ended']);
});

it('shows what came before a failure, and then fails', () => {
  const { playback, heard, report, deliver } = open();
  deliver([1, 2]);
  report({ type: 'end', error: { code: 'truncated-file', message: 'It ends early.' } });
  playback.rate = 1;
  vi.advanceTimersByTime(500);
  expect([playback.state, heard]).toEqual(['failed', [0, 1, 2, 'truncated-file']]);
});

it.each([
  ['network', 60 * DURATION],
  ['damaged-stream', 0],
])('after a seek that ends with %s, tries again from %d', (code, time) => {
  const { playback, runs, connections, report } = open();
  playback.seek({ time: 60 * DURATION });
  report({ type: 'end', error: { code, message: '' } });
  expect([playback.state, playback.target, playback.time]).toEqual(['failed', undefined, time]);
  playback.retry();
  expect([runs.at(-1).target, connections]).toEqual([{ time }, { opened: 1, closed: 0 }]);
});

it('asks the network again if that failed during a pause', () => {
  const { playback, heard, report, deliver } = open();
  const fail = () => report({ type: 'end', error: { code: 'network', message: '' }, failedAt: Date.now() });
  fail();
  vi.advanceTimersByTime(60_000);
  playback.rate = 1;
  vi.advanceTimersByTime(20);
  deliver([0, 1]);
  fail();
  vi.advanceTimersByTime(100);
  expect(heard).toEqual([0, '0 again', 1, 'network']);
});

it('gives up a connection that has failed', () => {
  const { playback, connections, crash } = open();
  crash(new MvVideoError('load-failed', 'The worker is gone.'));
  expect([playback.state, connections]).toEqual(['failed', { opened: 1, closed: 1 }]);
});

it('goes on to its destination, or back to its picture, after it was suspended', () => {
  const { playback, runs, heard, connections, deliver } = open();
  playback.seek({ index: 60 });
  for (let round = 0; round < 2; round++) {
    playback.suspend();
    expect(playback.state).toBe('suspended');
    playback.resume();
    deliver([60]);
  }
  expect(runs.slice(2).map(({ target }) => target)).toEqual([{ index: 60 }, { time: 60 * DURATION }]);
  expect([heard, connections]).toEqual([[0, 60, '60 again'], { opened: 3, closed: 2 }]);
});
