import type { Frame, VideoTrack } from '../demux/types.js';
import type { Target } from './protocol.js';

const REMEMBERED_PICTURES = 64;

/**
 * Finds the picture that a target names. A track without an index reads well past a picture to place it, so the latest
 * pictures are remembered: they stay within reach when the network fails right behind them.
 */
export class PictureFinder {
  readonly #track: VideoTrack;
  readonly #latest: Frame[] = [];

  constructor(track: VideoTrack) {
    this.#track = track;
  }

  /** Takes note of a picture that has been decoded. */
  note({ index, timestamp, duration }: Frame): void {
    if (this.#latest.push({ index, timestamp, duration }) > REMEMBERED_PICTURES) this.#latest.shift();
  }

  async find(target: Target, signal: AbortSignal): Promise<Frame> {
    let picture = await this.#at(target, signal);
    for (const step of target.steps ?? []) picture = await this.#at({ index: picture.index + step }, signal);
    return picture;
  }

  async #at(target: Target, signal: AbortSignal): Promise<Frame> {
    const track = this.#track;
    const isMeant = ({ index, timestamp }: Frame): boolean =>
      'time' in target ? timestamp === target.time : index === target.index && index === track.frameIndexAt(timestamp);
    return this.#latest.findLast(isMeant) ?? track.findFrame(target, signal);
  }
}
