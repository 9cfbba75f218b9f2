// Makes one rising time of time stamps that may wrap, restart or jump. All times here are in milliseconds.

import { DEFAULT_FRAME_RATE } from '../streams.js';

/** Muxers that leave out the extended byte wrap at 24 bits, and others at 31 or 32. */
const WRAP = 2 ** 24;
/** Times may go back this far without a restart: some muxers write the times of showing, in decoding order. */
const MAX_STEP_BACK = 1000;
const MAX_SOUND_STEP_BACK = 300;
/** Pictures with one time stamp are set this far apart, so that each has a time of its own. */
const NUDGE = 0.1;

export interface Clock {
  /** What is added to the time stamps of the video. */
  offset: number;
  /** When the latest picture is decoded and shown, by its time stamp. */
  decoded: number;
  shown: number;
  /** The latest time of any picture. */
  latest: number;
  /** From the picture before the latest one; 0 if unknown. */
  step: number;
  repeats: number;
  soundOffset: number;
  soundEnd: number;
}

export const NEW_CLOCK: Clock = {
  offset: 0,
  decoded: -Infinity,
  shown: -Infinity,
  latest: -Infinity,
  step: 0,
  repeats: 0,
  soundOffset: 0,
  soundEnd: -Infinity,
};

/** The clock after a picture. A gap longer than `maxGap` is closed. */
export function afterPicture(clock: Clock, stamp: number, delay: number, isKey: boolean, maxGap: number): Clock {
  let { offset } = clock;
  let step = clock.latest === -Infinity ? 0 : stamp + offset - clock.decoded;
  const isRestart = step < -MAX_STEP_BACK || (isKey && step < 0 && stamp + offset + delay <= clock.latest);
  if (isRestart || step > maxGap) {
    const wrapped = ((step % WRAP) + WRAP) % WRAP;
    const isWrap = wrapped > 0 && wrapped < MAX_STEP_BACK && Math.abs(step) > WRAP / 2;
    step = isWrap ? wrapped : clock.step || 1000 / DEFAULT_FRAME_RATE;
    offset = isWrap ? clock.decoded + step - stamp : clock.latest + step - stamp - delay;
  }
  const decoded = stamp + offset;
  const shown = decoded + delay;
  const repeats = shown === clock.shown ? clock.repeats + 1 : 0;
  const latest = Math.max(clock.latest, shown);
  return { ...clock, offset, decoded, shown, latest, repeats, step: step > 0 ? step : clock.step };
}

export function pictureTime({ shown, repeats }: Clock): number {
  return shown + repeats * NUDGE;
}

/** Sound follows the video's offset. Its tags may restart a little before or after the video's. */
export function soundOffsetFor(clock: Clock, stamp: number, maxGap: number): number {
  const { offset, soundOffset, soundEnd, latest } = clock;
  if (soundEnd === -Infinity) return offset;
  const end = Math.max(soundEnd, latest);
  const fits = (added: number): boolean =>
    stamp + added >= soundEnd - MAX_SOUND_STEP_BACK && stamp + added <= end + maxGap;
  if (fits(offset) && (Math.abs(offset - soundOffset) < MAX_STEP_BACK || !fits(soundOffset))) return offset;
  return fits(soundOffset) ? soundOffset : end - stamp;
}
