import type { MvVideo } from '../mv-video.js';

/** Keeps players on the same picture. It plays by stepping, since two clocks would drift apart. */
export class SharedPosition {
  index = 0;
  isPlaying = false;
  readonly #players: () => MvVideo[];
  readonly #changed: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Tells a step that has been overtaken. */
  #moves = 0;

  constructor(
    readonly count: number,
    readonly picturesPerSecond: number,
    players: () => MvVideo[],
    changed: () => void,
  ) {
    this.#players = players;
    this.#changed = changed;
  }

  /** Pauses there. */
  goTo(index: number): Promise<void> {
    this.isPlaying = false;
    return this.show(Math.max(0, Math.min(index, this.count - 1)));
  }

  toggle(): Promise<void> {
    this.isPlaying = !this.isPlaying;
    return this.show(this.index);
  }

  stop(): void {
    this.#moves++;
    clearTimeout(this.#timer);
  }

  /** Shows a picture, and plays on from it if playing. */
  async show(index: number): Promise<void> {
    this.stop();
    const [move, start] = [this.#moves, performance.now()];
    this.index = index;
    this.#changed();
    // A player that fails says so by its `error` event.
    await Promise.allSettled(this.#players().map((player) => player.seekToFrame(index)));
    if (move !== this.#moves || !this.isPlaying) return;
    const wait = start + 1000 / this.picturesPerSecond - performance.now();
    this.#timer = setTimeout(() => this.show((index + 1) % this.count), wait);
  }
}
