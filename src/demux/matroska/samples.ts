// Makes samples of blocks.

import type { AudioSample } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { picturesLost } from '../errors.js';
import type { ReaderContext } from '../streams.js';
import type { Block } from './cluster-walk.js';

export interface BlockSample extends VideoSample {
  block: Pick<Block, 'place' | 'position'>;
}

/** A frame of sound that seems longer than this, and than twice the one before it, is followed by a gap. */
const LONG_SOUND_FRAME = 150_000;
const NOTHING = new Uint8Array(0);

/** `duration` is that of each frame. With `timesOnly`, nothing is unpacked. */
export async function* picturesOf(
  { place, position, timestamp: start, isKey, frames }: Block,
  duration: number,
  timesOnly: boolean,
  context: ReaderContext,
): AsyncGenerator<BlockSample, void> {
  const { coding, unpack } = place.segment.video;
  for (const [index, frame] of frames.entries()) {
    // An empty frame stands for a picture that a capture dropped.
    if (frame.length === 0) continue;
    const timestamp = start + index * duration;
    const data = timesOnly ? NOTHING : await unpack(frame);
    if (!data) {
      context.warn(picturesLost(Math.max(0, timestamp - (place.origin ?? 0)), 0));
      continue;
    }
    const type = isKey && index === 0 ? 'key' : 'delta';
    yield {
      kind: 'video',
      type,
      timestamp,
      duration,
      data,
      byteLength: data.length || frame.length,
      coding,
      block: { place, position },
    };
  }
}

/** Few blocks of sound say how long they are, so each waits for the next. */
export class SoundTimer {
  #held: Block | undefined;
  #step = 0;

  /** Gives the frames of the block before `next`, or of the last one. */
  async *push(next?: Block): AsyncGenerator<AudioSample, void> {
    const block = this.#held;
    this.#held = next;
    const track = block?.place.segment.sound;
    if (!block || !track) return;
    const measured = next ? (next.timestamp - block.timestamp) / block.frames.length : 0;
    const isLength = measured > 0 && (this.#step === 0 || measured <= Math.max(LONG_SOUND_FRAME, 2 * this.#step));
    const step = (this.#step = isLength ? measured : block.duration || this.#step);
    for (const [index, frame] of block.frames.entries()) {
      const [timestamp, end] = [index, index + 1].map((count) => block.timestamp + Math.round(count * step));
      const data = await track.unpack(frame);
      if (data?.length)
        yield { kind: 'audio', type: 'key', timestamp, duration: end - timestamp, data, coding: track.coding };
    }
  }
}
