import { MvVideoError } from '../base/errors.js';
import { abortable, Changes } from '../base/waiting.js';
import { codecOfString, ownCodecTitles } from '../codecs/registry.js';
import { MvVideoDecoder } from '../decoder/decoder.js';
import { LaterShowings } from '../decoder/later-showings.js';
import type { VideoChunk, VideoConfig } from '../demux/types.js';
import type { Picture } from '../picture/picture.js';
import type { Found, Reel } from './footage.js';

/** Up to this far ahead, in microseconds, decoding on is quicker than starting again. */
const NEAR = 2_000_000;

interface Run {
  reel: Reel;
  chunks: AsyncGenerator<VideoChunk, void>;
  showings: LaterShowings;
  stop: AbortController;
  decoder: MvVideoDecoder;
  /** The latest timestamp that was asked for. Earlier pictures are gone. */
  position: number;
  /** In display order. */
  ready: Picture[];
  failure?: MvVideoError;
}

/** Decodes single pictures on demand, and is quick where each follows the one before. */
export class PictureReader {
  readonly #isTracing: boolean;
  readonly #changes = new Changes();
  #run: Run | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Unless it is tracing, it only parses, and its pictures have block data alone. */
  constructor({ isTracing }: { isTracing: boolean }) {
    this.#isTracing = isTracing;
  }

  /** Calls take turns. `use` gets the picture, whose samples last only as long as that call. */
  read<Result>(found: Found, use: (picture: Picture) => Result): Promise<Result> {
    const result = this.#turn.then(() => this.#find(found)).then(use);
    this.#turn = result.catch(() => this.stop());
    return result;
  }

  /** Frees the decoder. A call that is at work rejects with an `AbortError`. */
  stop(): void {
    const run = this.#run;
    this.#run = undefined;
    if (!run) return;
    run.stop.abort();
    run.chunks.return().catch(() => {});
    for (const picture of run.ready) picture.close();
    if (run.decoder.state !== 'closed') run.decoder.close();
  }

  async #find({ reel, timestamp }: Found): Promise<Picture> {
    const run = this.#run;
    const goesOn = run?.reel === reel && timestamp >= run.position && timestamp - run.position <= NEAR;
    const picture = await this.#advance(goesOn ? run : this.#start(reel, timestamp), timestamp);
    if (picture) return picture;
    throw new MvVideoError('damaged-stream', 'This picture could not be decoded. Try another one.');
  }

  #start(reel: Reel, position: number): Run {
    this.stop();
    const stop = new AbortController();
    const decoder = new MvVideoDecoder({
      output: (picture) => (picture.timestamp < run.position ? picture.close() : run.ready.push(picture)),
      error: (error) => {
        run.failure = error;
        this.#changes.announce();
      },
    });
    decoder.addEventListener('dequeue', () => this.#changes.announce());
    const showings = new LaterShowings();
    const chunks = showings.readAhead(reel.chunks(position, stop.signal));
    const run: Run = { reel, chunks, showings, stop, decoder, position, ready: [] };
    return (this.#run = run);
  }

  async #advance(run: Run, timestamp: number): Promise<Picture | undefined> {
    const { decoder, ready, chunks } = run;
    const { signal } = run.stop;
    run.position = timestamp;
    while (ready.length > 0 && ready[0].timestamp < timestamp) ready.shift()?.close();
    while (ready.length === 0) {
      const { value: chunk } = await abortable(chunks.next(), signal);
      if (run.failure) throw run.failure;
      if (!chunk) {
        if (decoder.state === 'configured') await decoder.flush();
        break;
      }
      if (chunk.config) this.#configure(decoder, chunk.config);
      const isPassed = chunk.timestamp < timestamp;
      const trace = this.#isTracing;
      decoder.decode(chunk, {
        skipIfUnreferenced: isPassed,
        trace: trace && !isPassed,
        forLater: { trace },
        shownLater: run.showings.of(chunk),
      });
      while (decoder.decodeQueueSize > 0 && !run.failure) await abortable(this.#changes.next(), signal);
    }
    return ready.find((picture) => picture.timestamp === timestamp);
  }

  #configure(decoder: MvVideoDecoder, config: VideoConfig): void {
    const codec = codecOfString(config.codec);
    if (!codec?.decoder) {
      const problem = `Overlays are not available: mv-video has no decoder for ${codec?.title ?? config.codec}`;
      throw new MvVideoError('unsupported-codec', `${problem}. They work with ${ownCodecTitles('and')}.`);
    }
    // One thread leaves the other cores to the browser's own decoding.
    decoder.configure({ ...config, parseOnly: !this.#isTracing, threads: 1, isLastResort: true });
  }
}
