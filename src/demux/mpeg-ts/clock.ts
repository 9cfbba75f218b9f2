import { countUpTo } from '../frame-index.js';

const TICKS_PER_SECOND = 90_000;
const WRAP = 2 ** 33;
/** A longer step is a jump of the clock rather than a long picture. */
const MAX_STEP = 10 * TICKS_PER_SECOND;
const TIME_BYTES = 5;
const PTS_AT = 9;

/** The difference of two times on a clock that wraps. */
function ticksBetween(earlier: number, later: number): number {
  return ((((later - earlier) % WRAP) + 1.5 * WRAP) % WRAP) - WRAP / 2;
}

function readTime(pes: Uint8Array, at: number): number {
  const low = (pes[at + 1] << 22) | ((pes[at + 2] >> 1) << 15) | (pes[at + 3] << 7) | (pes[at + 4] >> 1);
  return ((pes[at] >> 1) & 7) * 2 ** 30 + low;
}

function writeTime(pes: Uint8Array, at: number, time: number): void {
  const low = time % 2 ** 30;
  pes.set(
    [(pes[at] & 0xf1) | (Math.floor(time / 2 ** 30) << 1), low >> 22, (low >> 14) | 1, low >> 7, (low << 1) | 1],
    at,
  );
}

/** Whether the PES header has a presentation time that lies within these bytes. */
export function hasTime(pes: Uint8Array): boolean {
  return pes.length >= PTS_AT + TIME_BYTES && (pes[7] & 0x80) !== 0;
}

/** Makes one timeline of a transport stream whose clock jumps, as where recordings were joined. */
export class TransportClock {
  /** From each packet number on, what is added to times. */
  readonly #jumps = [{ packet: 0, offset: 0 }];
  #decodeTime: number | undefined;
  #latestShown = 0;
  #step = TICKS_PER_SECOND / 25;
  /** How much video has been followed. */
  seconds = 0;

  /** Call with the video's PES headers, in order and once each. */
  follow(pes: Uint8Array, packet: number): void {
    const hasDecodeTime = (pes[7] & 0x40) !== 0 && pes.length >= PTS_AT + 2 * TIME_BYTES;
    const shown = readTime(pes, PTS_AT);
    const decoded = hasDecodeTime ? readTime(pes, PTS_AT + TIME_BYTES) : shown;
    const step = ticksBetween(this.#decodeTime ?? decoded, decoded);
    // With reordering, a long picture shows in the presentation times before it does in the decoding times.
    const isLongPicture = Math.abs(ticksBetween(this.#latestShown, shown)) <= MAX_STEP;
    // Without decoding times, reordered pictures step back a little.
    const hasJumped = (step > MAX_STEP && !isLongPicture) || step < (hasDecodeTime ? 0 : -TICKS_PER_SECOND);
    if (hasJumped) {
      const offset = this.#jumps.at(-1)!.offset + ticksBetween(shown, this.#latestShown + this.#step);
      this.#jumps.push({ packet, offset: (offset + WRAP) % WRAP });
    } else if (step > 0 && step <= MAX_STEP) {
      this.#step = step;
      this.seconds += step / TICKS_PER_SECOND;
    }
    if (hasJumped || this.#decodeTime === undefined || ticksBetween(this.#latestShown, shown) > 0) {
      this.#latestShown = shown;
    }
    this.#decodeTime = decoded;
  }

  /** Rewrites the presentation time of any stream's PES header. */
  correct(pes: Uint8Array, packet: number): void {
    const { offset } = this.#jumps[countUpTo(this.#jumps, packet, (jump) => jump.packet) - 1];
    if (offset !== 0) writeTime(pes, PTS_AT, (readTime(pes, PTS_AT) + offset) % WRAP);
  }
}
