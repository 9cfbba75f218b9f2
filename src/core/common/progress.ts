// A progress counter is two 32-bit words: a value that only grows, and the number of threads asleep on it.

export const PROGRESS_BYTES: usize = 8;
const SLEEPERS: usize = 4;
/** A few microseconds: waking a thread costs more than that. */
const SPINS = 4000;

// @inline
export function awaitProgress(counter: usize, needed: i32): void {
  if (atomic.load<i32>(counter) < needed) sleepUntil(counter, needed);
}

function sleepUntil(counter: usize, needed: i32): void {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<i32>(counter) >= needed) return;
  atomic.add<i32>(counter, 1, SLEEPERS);
  for (let seen = atomic.load<i32>(counter); seen < needed; seen = atomic.load<i32>(counter)) {
    atomic.wait<i32>(counter, seen, -1);
  }
  atomic.sub<i32>(counter, 1, SLEEPERS);
}

// @inline
export function publishProgress(counter: usize, value: i32): void {
  atomic.store<i32>(counter, value);
  if (atomic.load<i32>(counter, SLEEPERS) != 0) atomic.notify(counter, -1);
}
