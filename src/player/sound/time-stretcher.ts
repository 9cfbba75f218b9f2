import type { SampleTimeline } from './sample-timeline.js';

const HOP_SECONDS = 0.015;
/** Half the period of a deep voice. */
const SEARCH_SECONDS = 0.006;
/** Comparing every fourth sample finds the same match in a quarter of the time. */
const COMPARISON_STRIDE = 4;

/**
 * Reads a timeline at any speed without changing its pitch, by waveform-similarity overlap-add: each hop fades from
 * where the last one left off to the best-matching place near where the speed says it should be.
 */
export class TimeStretcher {
  /** The samples that one step gives. */
  readonly hop: number;
  readonly #timeline: SampleTimeline;
  readonly #rate: number;
  readonly #search: number;
  /** Where the next hop starts by the speed alone. */
  #position: number;
  /** Where the last hop left off. */
  #continuation: number;

  constructor(timeline: SampleTimeline, position: number, rate: number) {
    this.#timeline = timeline;
    this.#rate = rate;
    this.#position = this.#continuation = position;
    this.hop = Math.round(HOP_SECONDS * timeline.sampleRate);
    this.#search = Math.round(SEARCH_SECONDS * timeline.sampleRate);
  }

  /** Whether the sound for so many hops has arrived. */
  canRender(hops: number): boolean {
    return this.#position + (hops * this.#rate + 1) * this.hop + this.#search <= this.#timeline.end;
  }

  /** The next hops, for each channel. */
  render(hops: number): Float32Array<ArrayBuffer>[] {
    const channels = Array.from({ length: this.#timeline.channelCount }, () => new Float32Array(hops * this.hop));
    for (let step = 0; step < hops; step++) {
      this.#position += this.hop * this.#rate;
      const start = this.#rate === 1 ? this.#continuation : this.#bestMatchNear(Math.round(this.#position) - this.hop);
      channels.forEach((output, channel) => output.set(this.#fade(channel, start), step * this.hop));
      this.#continuation = start + this.hop;
    }
    return channels;
  }

  #fade(channel: number, start: number): Float32Array {
    const incoming = this.#timeline.read(channel, start, this.hop);
    if (start === this.#continuation) return incoming;
    const outgoing = this.#timeline.read(channel, this.#continuation, this.hop);
    return incoming.map((sample, index) => outgoing[index] + ((sample - outgoing[index]) * index) / this.hop);
  }

  #bestMatchNear(ideal: number): number {
    const pattern = this.#mix(this.#continuation, this.hop);
    const area = this.#mix(ideal - this.#search, this.hop + 2 * this.#search);
    let best = { offset: this.#search, likeness: 0 };
    for (let offset = 0; offset <= 2 * this.#search; offset++) {
      let product = 0;
      let energy = Number.EPSILON;
      for (let index = 0; index < this.hop; index += COMPARISON_STRIDE) {
        product += pattern[index] * area[offset + index];
        energy += area[offset + index] ** 2;
      }
      const likeness = product / Math.sqrt(energy);
      if (likeness > best.likeness) best = { offset, likeness };
    }
    return ideal - this.#search + best.offset;
  }

  #mix(from: number, length: number): Float32Array {
    const sum = this.#timeline.read(0, from, length);
    for (let channel = 1; channel < this.#timeline.channelCount; channel++) {
      this.#timeline.read(channel, from, length).forEach((sample, index) => (sum[index] += sample));
    }
    return sum;
  }
}
