import { setImmediate as nextTask } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { MvVideoError } from '../../src/base/errors.js';
import { PictureRun } from '../../src/worker/picture-run.js';
import { RunContext } from '../../src/worker/run-context.js';

const DURATION = 40_000;
const QUEUE_LIMIT = 3;
const REFUSAL = new MvVideoError('unsupported-profile', 'It has SP slices.');
const config = { codec: 'test' };

/** Runs 100 pictures, with a key picture every 25, through a decoder that records what it is given. */
function startRun({
  from = 0,
  clock = { time: 0, at: 0, rate: 0 },
  breakAt = Infinity,
  fault = 'truncated-file',
  missing = -1,
  arrival = () => {},
  refuseAt = Infinity,
} = {}) {
  const track = {
    duration: 100 * DURATION,
    frameIndexAt: (timestamp) => timestamp / DURATION,
    async *chunks() {
      for (let index = 0; index < 100; index++) {
        await arrival(index);
        if (index === breakAt) throw new MvVideoError(fault, 'It ends early.');
        if (index === missing) continue;
        const type = index % 25 === 0 ? 'key' : 'delta';
        yield {
          type,
          timestamp: index * DURATION,
          duration: DURATION,
          data: new Uint8Array(1),
          ...(index === 0 && { config }),
        };
      }
    },
  };
  const seen = { decoded: [], unseen: [], configured: 0, flushed: 0, open: 0, reports: [] };
  let listener;
  const held = [];
  const decoder = {
    queueSize: 0,
    restart: (given) => (listener = given),
    configure: () => seen.configured++,
    flush: async () => (seen.flushed++, held.splice(0).forEach(listener.output)),
    decode({ timestamp }, { unseen }) {
      if (this === decoder && timestamp === refuseAt * DURATION) return listener.error(REFUSAL);
      seen.decoded.push(timestamp / DURATION);
      if (unseen) seen.unseen.push(timestamp / DURATION);
      seen.open++;
      const close = () => seen.open--;
      const picture = {
        timestamp,
        duration: DURATION,
        queueLimit: QUEUE_LIMIT,
        close,
        pack: () => (close(), { content: {} }),
      };
      if (missing >= 0 && timestamp > missing * DURATION) held.push(picture);
      else listener.output(picture);
    },
  };
  const controller = new AbortController();
  const context = new RunContext(
    controller.signal,
    (report) => seen.reports.push(report),
    () => {},
  );
  context.setClock(clock);
  let picked = decoder;
  const decoders = {
    pick: async () => ({ decoder: picked }),
    fallBack: (failure) => failure === REFUSAL && Boolean((picked = { ...decoder })),
  };
  const run = new PictureRun(track, from, decoders, context);
  const posted = () => seen.reports.flatMap(({ picture }) => picture?.index ?? []);
  const makeRoom = (count) => Array.from({ length: count }, () => run.taken());
  return { seen, posted, makeRoom, controller, done: run.decodeAll(() => false) };
}

async function until(holds) {
  while (!holds()) await nextTask();
}

describe('PictureRun', () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }));
  afterEach(() => vi.useRealTimers());

  it('goes on with another decoder where the first refuses the stream, and posts no picture twice', async () => {
    const { seen, posted, makeRoom, done } = startRun({ refuseAt: 30 });
    makeRoom(100);
    await done;
    expect(posted()).toEqual(Array.from({ length: 100 }, (_, index) => index));
    expect(seen.reports.at(-1)).toEqual({ type: 'end', error: undefined });
    expect(seen.open).toBe(0);
  });

  it('decodes no further than the player has room for, and frees all when it is cancelled', async () => {
    const { seen, posted, makeRoom, controller, done } = startRun({ from: 5 * DURATION });
    await until(() => seen.decoded.at(-1) === 8);
    expect(posted()).toEqual([5, 6, 7]);
    expect(seen.unseen).toEqual([0, 1, 2, 3, 4]);
    makeRoom(1);
    await until(() => seen.decoded.at(-1) === 9);
    controller.abort();
    await expect(done).rejects.toMatchObject({ name: 'AbortError' });
    expect([posted(), seen.open]).toEqual([[5, 6, 7, 8], 0]);
  });

  it('skips to a key picture when it is far behind, and offers late pictures for dropping', async () => {
    const { seen, makeRoom, done } = startRun({ clock: { time: 55 * DURATION, at: Date.now(), rate: 1 } });
    makeRoom(100);
    await done;
    expect(seen.decoded.filter((index) => index < 50).length).toBeLessThan(3);
    expect(seen.decoded.slice(-50)).toEqual(Array.from({ length: 50 }, (_, index) => 50 + index));
    expect(seen.unseen.slice(-5)).toEqual([50, 51, 52, 53, 54]);
    // Configuring again would lose the parameter sets that only the first chunk holds.
    expect([seen.decoded[0], seen.configured]).toEqual([0, 1]);
    expect(seen.flushed).toBeGreaterThan(1);
  });

  it('gathers a second of video after waiting for a slow source', async () => {
    let decodedBefore34;
    const isWaiting = () => seen.decoded.length === 10 && seen.reports.at(-1).starved;
    const arrival = async (index) => {
      if (index === 10) await until(isWaiting).then(() => vi.setSystemTime(Date.now() + 400));
      if (index === 34) decodedBefore34 = seen.decoded.length;
      if (index >= 10) await nextTask();
    };
    const { seen, makeRoom, done } = startRun({ arrival });
    makeRoom(100);
    await done;
    expect([decodedBefore34, seen.decoded.length]).toEqual([10, 100]);
  });

  it.each([
    ['network', [0, 1, 2]],
    ['truncated-file', [0, 1, 2, 4]],
  ])('passes over a picture that has not come only if it never will (%s)', async (fault, indices) => {
    const { posted, makeRoom, done } = startRun({ missing: 3, breakAt: 5, fault });
    makeRoom(100);
    await done;
    expect(posted()).toEqual(indices);
  });

  it('delivers what came before a failure, and then the failure', async () => {
    const { seen, posted, makeRoom, done } = startRun({ breakAt: 10 });
    makeRoom(100);
    await done;
    expect(posted()).toHaveLength(10);
    expect(seen.reports.at(-1)).toMatchObject({ type: 'end', error: { code: 'truncated-file' } });
  });
});
