import { transferablesOf } from '../blocks/transfer.js';
import { findDecoder } from '../decoder/find-decoder.js';
import type { MvVideoDecoderInit } from '../engine/decoder-types.js';
import { MvVideoDecoder } from '../decoder/decoder.js';
import type { Picture } from '../picture/picture.js';
import type { VideoChunk, VideoConfig } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { queueLimitFor } from './buffer-pool.js';
import type { BufferPool } from './buffer-pool.js';
import type { ChunkHints, DecoderListener, HeldPicture, PictureDecoder } from './picture-decoder.js';

/** Our own decoder, whose pictures travel in recycled buffers. */
export class SoftwareDecoder implements PictureDecoder {
  readonly #buffers: BufferPool;
  #decoder: MvVideoDecoder | undefined;
  #listener!: DecoderListener;

  constructor(
    readonly threads: number | undefined,
    buffers: BufferPool,
  ) {
    this.#buffers = buffers;
  }

  /** Why we do not decode a track, if its configuration shows that. */
  static async refusalOf(config: VideoConfig): Promise<MvVideoError | undefined> {
    try {
      await findDecoder(config);
      return undefined;
    } catch (error) {
      if (error instanceof MvVideoError && error.code !== 'load-failed') return error;
      throw error;
    }
  }

  get queueSize(): number {
    return this.#decoder?.decodeQueueSize ?? 0;
  }

  restart(listener: DecoderListener): void {
    this.#listener = listener;
    if (this.#decoder?.state === 'closed') this.#decoder = undefined;
    this.#decoder?.reset();
  }

  configure(config: VideoConfig): void {
    this.#decoder ??= this.#create();
    this.#decoder.configure({ ...config, threads: this.threads });
  }

  decode(chunk: VideoChunk, { unseen, ...options }: ChunkHints): void {
    this.#decoder?.decode(chunk, { skipIfUnreferenced: unseen, ...options });
  }

  async flush(): Promise<void> {
    await this.#decoder?.flush();
  }

  close(): void {
    if (this.#decoder?.state !== 'closed') this.#decoder?.close();
  }

  #create(): MvVideoDecoder {
    const callbacks: MvVideoDecoderInit = {
      output: (picture) => this.#listener.output(this.#hold(picture)),
      error: (error) => this.#listener.error(error),
      warning: (warning) => this.#listener.warning(warning),
    };
    const decoder = new MvVideoDecoder(callbacks);
    decoder.addEventListener('dequeue', () => this.#listener.dequeue());
    return decoder;
  }

  #hold(picture: Picture): HeldPicture {
    const { timestamp, duration, info, trace } = picture;
    const byteLength = picture.allocationSize();
    const pack: HeldPicture['pack'] = (index) => {
      const buffer = this.#buffers.take(byteLength);
      picture.copyTo(new Uint8Array(buffer));
      picture.close();
      const blocks = picture.blocks && { ...picture.blocks.tables, index };
      const traced = Object.values(trace ?? {});
      return {
        content: { info, buffer, blocks, trace },
        transfer: [buffer, ...transferablesOf(blocks, ...traced)],
      };
    };
    return { timestamp, duration, queueLimit: queueLimitFor(byteLength), pack, close: () => picture.close() };
  }
}
