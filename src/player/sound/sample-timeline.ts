import type { Samples } from '../../worker/protocol.js';

/** Timestamps that are off by less than this, in seconds, are rounding and not a gap. */
const SNAP = 0.01;

interface Piece {
  start: number;
  channels: Float32Array[];
}

/** Decoded sound by its position in samples. Wherever there is none, there is silence. */
export class SampleTimeline {
  #pieces: Piece[] = [];
  /** The position up to which sound has arrived. */
  end = -Infinity;

  constructor(
    readonly sampleRate: number,
    readonly channelCount: number,
  ) {}

  positionOf(time: number): number {
    return Math.round((time * this.sampleRate) / 1e6);
  }

  append({ timestamp, sampleRate, channels: given }: Samples): void {
    const channels =
      sampleRate === this.sampleRate ? given : given.map((c) => resample(c, this.sampleRate / sampleRate));
    const stated = this.positionOf(timestamp);
    const start = Math.abs(stated - this.end) < SNAP * this.sampleRate ? this.end : stated;
    this.#pieces.push({ start, channels });
    this.end = start + channels[0].length;
  }

  forgetBefore(position: number): void {
    const kept = this.#pieces.findIndex(({ start, channels }) => start + channels[0].length > position);
    this.#pieces.splice(0, kept < 0 ? Infinity : kept);
  }

  read(channel: number, from: number, length: number): Float32Array<ArrayBuffer> {
    const samples = new Float32Array(length);
    for (const { start, channels } of this.#pieces) {
      const source = channels[channel] ?? channels[0];
      const first = Math.max(from, start);
      const last = Math.min(from + length, start + source.length);
      if (first < last) samples.set(source.subarray(first - start, last - start), first - from);
    }
    return samples;
  }
}

/** Linear, which will do for the rare track that changes its rate midway. */
function resample(source: Float32Array, ratio: number): Float32Array {
  return Float32Array.from({ length: Math.round(source.length * ratio) }, (_, index) => {
    const left = Math.floor(index / ratio);
    const right = Math.min(left + 1, source.length - 1);
    return source[left] + (source[right] - source[left]) * (index / ratio - left);
  });
}
