// Block data names a reference by the time at which it is shown. For a hidden frame of VP9 or AV1, only a later chunk
// tells that. So the headers are read ahead of the decoder, for as long as such a frame may yet be shown.

import { atMost } from '../base/waiting.js';
import type { HeaderStream } from '../codecs/header-stream.js';
import { unlessDamaged } from '../codecs/plain-track.js';
import { codecOfString } from '../codecs/registry.js';
import type { VideoChunk } from '../demux/types.js';

/** Twice as far as encoders look ahead. A frame that stays hidden for longer counts as never shown. */
const MAX_HELD_CHUNKS = 128;

export class LaterShowings {
  readonly #times = new WeakMap<VideoChunk, Map<number, number>>();

  /** For `DecodeOptions.shownLater`. */
  of(chunk: VideoChunk): Map<number, number> | undefined {
    return this.#times.get(chunk);
  }

  /** Gives the same chunks. It holds none back while it waits for more than `patience` milliseconds. */
  async *readAhead(chunks: AsyncGenerator<VideoChunk, void>, patience?: number): AsyncGenerator<VideoChunk, void> {
    const held: VideoChunk[] = [];
    let headers: HeaderStream | undefined;
    /** The place of `held[0]` in the header stream. */
    let first = 0;
    try {
      for await (const chunk of patience ? withPauses(chunks, patience) : chunks) {
        if (!chunk) {
          first += held.length;
          yield* held.splice(0);
          continue;
        }
        const { config, timestamp } = chunk;
        if (config) {
          yield* held.splice(0);
          const codec = codecOfString(config.codec);
          headers = codec?.showsFramesLater ? (await codec.headers?.())?.(config) : undefined;
          first = 0;
        }
        held.push(chunk);
        const { pictures = [], awaitedChunk = Infinity } = unlessDamaged(() => headers?.read(chunk.data)) ?? {};
        for (const { decodedAt, isHidden } of pictures) {
          const origin = decodedAt && !isHidden && held[decodedAt.chunk - first];
          if (origin) this.#note(origin, decodedAt.place, timestamp);
        }
        const settled = held.splice(0, Math.max(awaitedChunk - first, held.length - MAX_HELD_CHUNKS, 0));
        first += settled.length;
        yield* settled;
      }
    } catch (error) {
      yield* held;
      throw error;
    }
    yield* held;
  }

  #note(origin: VideoChunk, place: number, timestamp: number): void {
    const times = this.#times.get(origin) ?? new Map<number, number>();
    if (!times.has(place)) this.#times.set(origin, times.set(place, timestamp));
  }
}

/** Gives `undefined` before each item that takes long to come. */
async function* withPauses<Item>(
  items: AsyncGenerator<Item, void>,
  milliseconds: number,
): AsyncGenerator<Item | undefined, void> {
  try {
    for (;;) {
      let hasCome = false;
      const coming = items.next().finally(() => (hasCome = true));
      await atMost(milliseconds, coming);
      if (!hasCome) yield undefined;
      const { done, value } = await coming;
      if (done) return;
      yield value;
    }
  } finally {
    items.return().catch(() => {});
  }
}
