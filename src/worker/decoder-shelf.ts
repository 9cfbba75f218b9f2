import { ownCodecOf } from '../codec/codec-names.js';
import type { VideoConfig } from '../demux/types.js';
import { BrowserDecoder, unsupportedByBrowser } from './browser-decoder.js';
import { BufferPool } from './buffer-pool.js';
import type { PictureDecoder } from './picture-decoder.js';
import type { DecoderChoice } from './protocol.js';
import { SoftwareDecoder } from './software-decoder.js';

/** Knows which decoders take a track, and keeps the one in use from run to run. */
export class DecoderShelf {
  readonly buffers = new BufferPool();
  #current: PictureDecoder | undefined;

  private constructor(
    readonly hasOwnDecoder: boolean,
    readonly hasBrowserDecoder: boolean,
  ) {}

  /** Throws if no decoder takes the track. */
  static async for(config: VideoConfig): Promise<DecoderShelf> {
    const [own, browser] = await Promise.all([SoftwareDecoder.supports(config), BrowserDecoder.supports(config)]);
    if (!own && !browser && !ownCodecOf(config.codec)) throw unsupportedByBrowser(config);
    // Where neither takes a stream of a codec of ours, our decoder can say best why.
    return new DecoderShelf(own || !browser, browser);
  }

  pick({ preferBrowser, threads }: DecoderChoice): PictureDecoder {
    const useBrowser = this.hasBrowserDecoder && (preferBrowser || !this.hasOwnDecoder);
    const current = this.#current;
    if (current instanceof SoftwareDecoder ? !useBrowser && current.threads === threads : current && useBrowser) {
      return current!;
    }
    current?.close();
    return (this.#current = useBrowser ? new BrowserDecoder(this.buffers) : new SoftwareDecoder(threads, this.buffers));
  }

  close(): void {
    this.#current?.close();
  }
}
