import type { VideoConfig } from '../demux/types.js';
import { BrowserDecoder, unsupportedByBrowser } from './browser-decoder.js';
import { BufferPool } from './buffer-pool.js';
import type { PictureDecoder } from './picture-decoder.js';
import type { DecoderChoice } from './protocol.js';

/** Knows which decoders take a track, and keeps the one in use from run to run. */
export class DecoderShelf {
  readonly buffers = new BufferPool();
  readonly hasOwnDecoder = false;
  #current: PictureDecoder | undefined;

  /** Throws if no decoder takes the track. */
  static async for(config: VideoConfig): Promise<DecoderShelf> {
    if (!(await BrowserDecoder.supports(config))) throw unsupportedByBrowser(config);
    return new DecoderShelf();
  }

  pick(_choice: DecoderChoice): PictureDecoder {
    return (this.#current ??= new BrowserDecoder(this.buffers));
  }

  close(): void {
    this.#current?.close();
  }
}
