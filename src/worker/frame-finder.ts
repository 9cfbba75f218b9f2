import type { Frame, VideoTrack } from '../demux/types.js';
import type { Target } from './protocol.js';

const REMEMBERED_FRAMES = 64;

/**
 * Finds the picture that a target names. A track without an index reads well past a picture to place it, so the latest
 * pictures are remembered: they stay within reach when the network fails right behind them.
 */
export class FrameFinder {
  readonly #track: VideoTrack;
  readonly #latest: Frame[] = [];

  constructor(track: VideoTrack) {
    this.#track = track;
  }

  /** Takes note of a picture that has been decoded. */
  note({ index, timestamp, duration }: Frame): void {
    if (this.#latest.push({ index, timestamp, duration }) > REMEMBERED_FRAMES) this.#latest.shift();
  }

  async find(target: Target, signal: AbortSignal): Promise<Frame> {
    let frame = await this.#at(target, signal);
    for (const step of target.steps ?? []) frame = await this.#at({ index: frame.index + step }, signal);
    return frame;
  }

  async #at(target: Target, signal: AbortSignal): Promise<Frame> {
    const track = this.#track;
    const isMeant = ({ index, timestamp }: Frame): boolean =>
      'time' in target ? timestamp === target.time : index === target.index && index === track.frameIndexAt(timestamp);
    return this.#latest.findLast(isMeant) ?? track.findFrame(target, signal);
  }
}
