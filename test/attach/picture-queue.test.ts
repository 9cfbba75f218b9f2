import { setImmediate as nextTask } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { PictureQueue } from '../../src/attach/picture-queue.js';
import { MvVideoError } from '../../src/base/errors.js';

const DURATION = 40_000;
const momentOf = (index: number, width = 160) => ({ time: index * DURATION, size: { width, height: 96 } });

/** Its parser answers only when it is told to. */
function slowQueue() {
  const calls = [];
  const parse = (moment) => new Promise((resolve, reject) => calls.push({ moment, resolve, reject }));
  const queue = new PictureQueue({ parse, changed() {} });
  const answer = async (count: number, error?) => {
    for (let done = 0; done < count && calls.length > 0; done++) {
      const { moment, resolve, reject } = calls.shift();
      const index = Math.floor(moment.time / DURATION);
      const format = { visibleRect: moment.size, pixelAspectRatio: 1 };
      if (error) reject(error);
      else resolve([{ index, mediaTime: index * DURATION, duration: DURATION, info: { format } }]);
      await nextTask();
    }
  };
  return { queue, calls, answer };
}

describe('PictureQueue', () => {
  it('has the coming pictures at hand, but only so many', async () => {
    const { queue, calls, answer } = slowQueue();
    queue.follow(momentOf(5), 0);
    await answer(100);
    expect([queue.shown.index, queue.length, calls.length]).toEqual([5, 23, 0]);
    queue.follow(momentOf(8), 1);
    expect(queue.shown.index).toBe(8);
  });

  it('shows none while it is behind, and catches up at a pause', async () => {
    const { queue, answer } = slowQueue();
    queue.follow(momentOf(0), 1);
    const later = momentOf(30);
    queue.follow(later, 1);
    await answer(1);
    expect(queue.shown).toBeUndefined();
    queue.follow(later, 0);
    await answer(2);
    expect(queue.shown.index).toBe(30);
  });

  it('drops what it has of another quality, or of a part that was replaced', async () => {
    const { queue, answer } = slowQueue();
    queue.follow(momentOf(0), 0);
    await answer(100);
    queue.follow(momentOf(1, 320), 0);
    expect(queue.shown).toBeUndefined();
    await answer(100);
    queue.refresh([{ start: 4 * DURATION, end: Infinity }]);
    expect([queue.shown.info.format.visibleRect.width, queue.length]).toEqual([320, 0]);
  });

  it('tells why a still picture has no blocks, and tries again only when more has been recorded', async () => {
    const { queue, calls, answer } = slowQueue();
    const error = new MvVideoError('not-recorded', 'It is missing.');
    queue.follow(momentOf(0), 0);
    await answer(1, error);
    expect([queue.problem, calls.length]).toEqual([error, 0]);
    queue.refresh([]);
    await answer(1);
    expect([queue.problem, queue.shown.index]).toEqual([undefined, 0]);
  });
});
