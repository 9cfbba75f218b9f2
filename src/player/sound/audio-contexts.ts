/** A player's share of an audio context. */
export interface ContextLease {
  context: AudioContext;
  release(): void;
}

const GESTURES = ['pointerup', 'keydown'];

const shared = new Map<number, { context: AudioContext; users: number; closing: AbortController }>();

/** A context at the sound's own rate, in which blocks of samples join without a seam. Players share them. */
export function leaseContext(sampleRate: number): ContextLease {
  const entry = shared.get(sampleRate) ?? { ...createContext(sampleRate), users: 0 };
  shared.set(sampleRate, entry);
  entry.users++;
  const release = (): void => {
    if (--entry.users > 0) return;
    shared.delete(sampleRate);
    entry.closing.abort();
    void entry.context.close();
  };
  return { context: entry.context, release };
}

/** Has a context run as soon as the browser allows it. */
export function wake(context: AudioContext): void {
  // The promise rejects if the context is closed first.
  if (context.state !== 'running') context.resume().catch(() => {});
}

function createContext(sampleRate: number): { context: AudioContext; closing: AbortController } {
  const context = new AudioContext({ sampleRate });
  const closing = new AbortController();
  // Safari starts a context only during a gesture.
  for (const type of GESTURES) addEventListener(type, () => wake(context), { capture: true, signal: closing.signal });
  return { context, closing };
}
