/** A hidden tab gets no animation frames, but its video goes on. */
const FALLBACK_INTERVAL_MS = 50;

/** Calls a function once for each refresh of the display. */
export class Ticker {
  readonly #tick: () => void;
  #pending: { animation: number; timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(tick: () => void) {
    this.#tick = tick;
  }

  set running(running: boolean) {
    if (running) {
      this.#pending ??= {
        animation: requestAnimationFrame(this.#fire),
        timer: setTimeout(this.#fire, FALLBACK_INTERVAL_MS),
      };
    } else if (this.#pending) {
      cancelAnimationFrame(this.#pending.animation);
      clearTimeout(this.#pending.timer);
      this.#pending = undefined;
    }
  }

  readonly #fire = (): void => {
    this.running = false;
    this.running = true;
    this.#tick();
  };
}
