// Times the decoding of two streams against each other, and measures how far that can be trusted.

import { MvVideoDecoder } from '../decoder/decoder.js';
import type { EncoderOutput } from '../encoder/backend.js';
import type { MvVideoDecoderConfig } from '../engine/decoder-types.js';
import type { Clock } from './clocks.js';
import { SIDES } from './plan.js';
import type { Side } from './plan.js';

/** Each side's median, in milliseconds for a picture. */
export interface Timing extends Record<Side, number> {
  /** In percent; `null` if it is within the noise. */
  change: number | null;
  /** In percent. */
  noise: number;
}

const ROUNDS = 15;
/** The true median lies between the third least and the third greatest of 15 with a confidence of 99%. */
const OUTLIERS = 2;
/** In percent. Two decoders of one stream can differ by this much in all rounds alike. */
const BIAS = 3;
/** The engine optimises a core only once it has run for a while. */
const WARM_UP_SECONDS = 0.15;
/** A short stream is repeated to fill a turn. */
const TURN_SECONDS = 0.015;

/** `rounds` holds the seconds that each side took in the same round. */
export function timingOf(rounds: Record<Side, number>[]): Timing {
  const sorted = (valueOf: (round: Record<Side, number>) => number): number[] =>
    rounds.map(valueOf).toSorted((a, b) => a - b);
  const middle = rounds.length >> 1;
  const [anchor, test] = SIDES.map((side) => 1000 * sorted((round) => round[side])[middle]);
  const changes = sorted((round) => 100 * (round.test / round.anchor - 1));
  const change = changes[middle];
  const noise = BIAS + Math.max(change - changes[OUTLIERS], changes[rounds.length - 1 - OUTLIERS] - change);
  // The two medians are shown beside the change, so they must tell the same.
  const isMeasurable = Math.abs(change) > noise && Math.abs(100 * (test / anchor - 1) - change) <= noise;
  return { anchor, test, change: isMeasurable ? change : null, noise };
}

/** The sides take turns, so that whatever else the machine does meets both. */
export async function timeDecoding(
  streams: Record<Side, EncoderOutput[]>,
  options: Pick<MvVideoDecoderConfig, 'threads' | 'onePictureInFlight'>,
  clock: Clock,
): Promise<Timing> {
  const [anchor, test] = SIDES.map((side) => new TimedDecoder(streams[side], options, clock));
  const decoders = { anchor, test };
  try {
    for (const side of SIDES) await decoders[side].run(WARM_UP_SECONDS);
    const rounds: Record<Side, number>[] = [];
    while (rounds.length < ROUNDS) {
      const round = { anchor: 0, test: 0 };
      for (const side of rounds.length % 2 ? SIDES : SIDES.toReversed()) {
        round[side] = await decoders[side].run(TURN_SECONDS);
      }
      rounds.push(round);
    }
    return timingOf(rounds);
  } finally {
    for (const side of SIDES) decoders[side].close();
  }
}

class TimedDecoder {
  /** An error also rejects `flush`. */
  readonly #decoder = new MvVideoDecoder({ output: (picture) => picture.close(), error: () => {} });
  readonly #stream: EncoderOutput[];
  readonly #clock: Clock;

  constructor(stream: EncoderOutput[], options: Partial<MvVideoDecoderConfig>, clock: Clock) {
    this.#stream = stream;
    this.#clock = clock;
    this.#decoder.configure({ codec: 'hvc1', ...stream[0].metadata.decoderConfig, ...options });
  }

  /** Decodes the stream until that has taken `least` seconds. Gives the seconds for a picture. */
  async run(least: number): Promise<number> {
    const start = this.#clock();
    for (let pictures = this.#stream.length; ; pictures += this.#stream.length) {
      for (const chunk of this.#stream) this.#decoder.decode(chunk);
      await this.#decoder.flush();
      const seconds = this.#clock() - start;
      if (seconds >= least) return seconds / pictures;
    }
  }

  close(): void {
    if (this.#decoder.state !== 'closed') this.#decoder.close();
  }
}
