import type { VideoSample } from './samples.js';

/** Samples in order, with a look ahead. A failure to read is thrown when all before it have been taken. */
export class SampleQueue {
  readonly #source: AsyncGenerator<VideoSample, void>;
  readonly #waiting: VideoSample[] = [];
  #outcome: { error?: unknown } | undefined;

  constructor(source: AsyncGenerator<VideoSample, void>) {
    this.#source = source;
  }

  /** The sample that has `skipped` others before it; nothing if there is none, or it cannot be read. */
  async peek(skipped = 0): Promise<VideoSample | undefined> {
    while (this.#waiting.length <= skipped && !this.#outcome) {
      try {
        const { value } = await this.#source.next();
        if (value) this.#waiting.push(value);
        else this.#outcome = {};
      } catch (error) {
        this.#outcome = { error };
      }
    }
    return this.#waiting[skipped];
  }

  /** The next sample, which stays in the queue; nothing at the end. */
  async first(): Promise<VideoSample | undefined> {
    const sample = await this.peek();
    if (!sample && this.#outcome?.error) throw this.#outcome.error;
    return sample;
  }

  dropFirst(): void {
    this.#waiting.shift();
  }

  /** The samples after the first, which all stay in the queue. */
  async *following(): AsyncGenerator<VideoSample, void> {
    for (let skipped = 1, sample; (sample = await this.peek(skipped)); skipped++) yield sample;
  }

  close(): void {
    this.#source.return().catch(() => {});
  }
}
