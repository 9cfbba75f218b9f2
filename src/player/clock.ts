import type { ClockReading } from '../worker/protocol.js';
import { SoundOutput } from './sound/sound-output.js';

/** The time being played, in microseconds. It follows the sound while that is heard, and the wall clock otherwise. */
export class Clock {
  readonly sound = new SoundOutput();
  #time = 0;
  #readAt = 0;
  #rate = 0;

  /** 0 while the clock stands still. */
  get rate(): number {
    return this.#rate;
  }

  get time(): number {
    const now = performance.now();
    const freeRunning = this.#time + (now - this.#readAt) * 1000 * this.#rate;
    this.#time = Math.max(this.#time, this.sound.heardTime ?? freeRunning);
    this.#readAt = now;
    return this.#time;
  }

  get reading(): ClockReading {
    return { time: this.time, at: Date.now(), rate: this.#rate };
  }

  set(time: number, rate: number, withSound = false): void {
    this.#time = time;
    this.#readAt = performance.now();
    this.#rate = rate;
    if (withSound && rate > 0) this.sound.start(time, rate);
    else this.sound.stop();
  }
}
