import type { MvVideoError } from '../base/errors.js';
import { Changes } from '../base/waiting.js';
import { toPosted } from './protocol.js';
import type { ClockReading, PostedError, RunReport } from './protocol.js';

/** What the loops of one run share: the player's clock, a way to report, and a way to sleep and be cancelled. */
export class RunContext {
  /** Set once the last picture has been posted. */
  outcome: { error: PostedError | undefined } | undefined;
  readonly #changes = new Changes();
  #clock: ClockReading = { time: 0, at: 0, rate: 0 };

  constructor(
    readonly signal: AbortSignal,
    readonly report: (report: RunReport, transfer?: Transferable[]) => void,
    readonly warn: (warning: MvVideoError) => void,
  ) {
    signal.addEventListener('abort', () => this.notify(), { once: true });
  }

  /** The time that the player is showing. */
  get now(): number {
    const { time, at, rate } = this.#clock;
    return time + (Date.now() - at) * 1000 * rate;
  }

  /** 0 while the player stands still. */
  get rate(): number {
    return this.#clock.rate;
  }

  /** Has the loops that sleep look again. */
  notify(): void {
    this.#changes.announce();
  }

  /** Rejects once the run is cancelled. */
  async until(holds: () => boolean): Promise<void> {
    while (!this.signal.aborted && !holds()) await this.#changes.next();
    this.signal.throwIfAborted();
  }

  setClock(reading: ClockReading): void {
    this.#clock = reading;
    this.notify();
  }

  /** Tells the player that no more pictures will come, and why if that is early. */
  end(failure: unknown, failedAt?: number): void {
    this.outcome = { error: failure ? toPosted(failure) : undefined };
    this.report({ type: 'end', ...this.outcome, failedAt });
    this.notify();
  }

  /** How long ago a picture was due. Nothing is late while the player stands still. */
  lateness(timestamp: number): number {
    return this.rate > 0 ? this.now - timestamp : -Infinity;
  }
}
