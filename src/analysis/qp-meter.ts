import { Changes } from '../base/waiting.js';
import type { MvVideoError } from '../base/errors.js';
import { meanQpOf } from '../blocks/statistics.js';
import { MvVideoDecoder } from '../decoder/decoder.js';
import type { VideoChunk } from '../demux/types.js';

export interface MeanQp {
  timestamp: number;
  /** `null` if all blocks of the picture are lost. */
  qp: number | null;
}

/** Finds the mean QP of pictures by parsing their blocks. It takes and gives only what can be posted. */
export class QpMeter {
  readonly #found: MeanQp[] = [];
  readonly #changes = new Changes();
  #failure: MvVideoError | undefined;
  readonly #decoder = new MvVideoDecoder({
    output: (picture) => {
      picture.close();
      this.#found.push({ timestamp: picture.timestamp, qp: picture.blocks ? meanQpOf(picture.blocks.tables) : null });
    },
    error: (error) => {
      this.#failure = error;
      this.#changes.announce();
    },
  });

  constructor() {
    this.#decoder.ondequeue = () => this.#changes.announce();
  }

  /** Gives the pictures that have come out since the last call. After `endsRun`, the next chunk has a `config`. */
  async measure(chunks: VideoChunk[], endsRun: boolean): Promise<MeanQp[]> {
    const decoder = this.#decoder;
    for (const chunk of chunks) {
      if (this.#failure) break;
      if (chunk.config) decoder.configure({ ...chunk.config, parseOnly: true, threads: 1, isLastResort: true });
      decoder.decode(chunk);
    }
    while (decoder.decodeQueueSize > 0) await this.#changes.next();
    if (this.#failure) throw this.#failure;
    if (endsRun && decoder.state === 'configured') await decoder.flush();
    return this.#found.splice(0);
  }

  close(): void {
    if (this.#decoder.state !== 'closed') this.#decoder.close();
  }
}
