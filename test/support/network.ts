import { onTestFinished, vi } from 'vitest';
import * as waiting from '../../src/base/waiting.js';

/** For the length of the test, no pause takes time. Gives the list of those that were asked for, in milliseconds. */
export function skipPauses() {
  const pauses = [];
  const { sleep } = waiting;
  const spy = vi.spyOn(waiting, 'sleep').mockImplementation((milliseconds, signal) => {
    pauses.push(milliseconds);
    return sleep(0, signal);
  });
  onTestFinished(() => spy.mockRestore());
  return pauses;
}

/** For the length of the test, time passes only through `vi.advanceTimersByTimeAsync`. */
export function stopTime() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Lets sockets work until the condition holds, also while time is stopped. */
export async function until(condition) {
  while (!condition()) await new Promise(setImmediate);
}
