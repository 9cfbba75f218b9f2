// A decoder's input buffer: bits flow in at a rate, and each picture takes its own out at once.

import type { AccessUnit, HrdBuffer } from '../../codecs/conformance.js';
import type { Surveyed } from './survey.js';

/** The buffer at one picture, in bits. */
export interface BufferState {
  picture: Surveyed;
  /** Just before the picture is taken out. It may be more than the buffer holds. */
  fullness: number;
  needed: number;
  buffer: Pick<HrdBuffer, 'bitRate' | 'size'> & Partial<HrdBuffer>;
}

/** A buffer that stops filling when it is full. After running dry it goes on from empty. `start` is a share of its size. */
export function fillLeakyBucket(
  pictures: Surveyed[],
  buffer: BufferState['buffer'],
  start: number,
  bitsOf: (picture: Surveyed) => number,
): BufferState[] {
  let left = start * buffer.size;
  return pictures.map((picture, at) => {
    const fullness = Math.min(buffer.size, left + (at > 0 ? buffer.bitRate * picture.interval : 0));
    const needed = bitsOf(picture);
    left = Math.max(0, fullness - needed);
    return { picture, fullness, needed, buffer };
  });
}

/**
 * Containers drop and add headers and padding, which at a constant rate adds up. So within this share of the buffer,
 * a buffering period is believed about the fullness that it begins with.
 */
const DRIFT = 0.02;

interface Arrival {
  picture: Surveyed;
  bits: number;
  /** When its first and last bit come in, and when it is taken out, in seconds. */
  first: number;
  last: number;
  removal: number;
}

/** Runs one of the stream's own buffers by the times that the stream states (Annex C of HEVC and of H.264). */
export function fillHrdBuffer(pictures: Surveyed[], bufferIndex: number): BufferState[] {
  const runs: HrdRun[] = [];
  let run: HrdRun | undefined;
  for (const picture of pictures) {
    for (const unit of picture.units) {
      if (run?.add(picture, unit)) continue;
      run = HrdRun.startingAt(picture, unit, bufferIndex);
      if (run) runs.push(run);
    }
  }
  return runs.flatMap((each) => each.states());
}

/** From a buffering period on, for as long as the times follow from each other. */
class HrdRun {
  readonly #arrivals: Arrival[] = [];
  #periodRemoval = 0;
  #period = { delay: 0, offset: 0 };

  private constructor(
    private readonly buffer: HrdBuffer,
    private readonly bufferIndex: number,
  ) {}

  static startingAt(picture: Surveyed, unit: AccessUnit, bufferIndex: number): HrdRun | undefined {
    const [buffer, period] = [unit.sequence.buffers.at(bufferIndex), unit.removal?.period?.at(bufferIndex)];
    if (!buffer || !period) return undefined;
    const run = new HrdRun(buffer, bufferIndex);
    [run.#period, run.#periodRemoval] = [period, period.delay];
    run.#arrive(picture, unit, 0, period.delay);
    return run;
  }

  /** False if the unit does not belong to this run. */
  add(picture: Surveyed, unit: AccessUnit): boolean {
    const { buffer, bufferIndex } = this;
    const stated = unit.removal;
    const isSameBuffer = JSON.stringify(unit.sequence.buffers.at(bufferIndex)) === JSON.stringify(buffer);
    if (!stated || stated.isSpliced || !isSameBuffer) return false;
    const previous = this.#arrivals[this.#arrivals.length - 1];
    const period = stated.period?.at(bufferIndex);
    let removal = this.#periodRemoval + stated.delay;
    if (removal <= previous.removal) {
      const wraps = Math.floor((previous.removal - removal) / stated.delayRange + 1e-9) + 1;
      removal += wraps * stated.delayRange;
      // A counter that wraps goes on at the usual pace. One that starts again is another stream's.
      if (removal - previous.removal > 4 * Math.max(picture.interval, 0.05)) return false;
    }
    const earliest = removal - (period ? period.delay : this.#period.delay + this.#period.offset);
    const isBelieved = period && Math.abs(earliest - previous.last) * buffer.bitRate <= DRIFT * buffer.size;
    const first = isBelieved ? earliest : buffer.isConstantRate ? previous.last : Math.max(previous.last, earliest);
    if (period) [this.#period, this.#periodRemoval] = [period, removal];
    this.#arrive(picture, unit, first, removal);
    return true;
  }

  states(): BufferState[] {
    const { buffer } = this;
    const arrivals = this.#arrivals;
    /** `inside` counts the bits of the units from the present one up to, but without, `next`. */
    let [next, inside] = [0, 0];
    return arrivals.map(({ picture, bits, removal }) => {
      for (; next < arrivals.length && arrivals[next].last <= removal; next++) inside += arrivals[next].bits;
      const underWay = next < arrivals.length ? Math.max(0, removal - arrivals[next].first) * buffer.bitRate : 0;
      const fullness = Math.max(0, inside + underWay);
      inside -= bits;
      return { picture, fullness, needed: bits, buffer };
    });
  }

  #arrive(picture: Surveyed, { bytes }: AccessUnit, first: number, removal: number): void {
    const bits = 8 * bytes[this.buffer.type];
    this.#arrivals.push({ picture, bits, first, last: first + bits / this.buffer.bitRate, removal });
  }
}
