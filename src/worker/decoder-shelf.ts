import { ownCodecOf } from '../codec/codec-names.js';
import type { Warn } from '../codec/stream-decoder.js';
import type { VideoConfig } from '../demux/types.js';
import { MvVideoError } from '../errors.js';
import { BrowserDecoder, BrowserGaveUp, unsupportedByBrowser } from './browser-decoder.js';
import { BufferPool } from './buffer-pool.js';
import type { PictureDecoder } from './picture-decoder.js';
import type { DecoderChoice } from './protocol.js';
import { SoftwareDecoder } from './software-decoder.js';

/** Knows which decoders take a track, and keeps the one in use from run to run. */
export class DecoderShelf {
  readonly buffers = new BufferPool();
  #current: PictureDecoder | undefined;

  private constructor(
    public hasOwnDecoder: boolean,
    public hasBrowserDecoder: boolean,
    readonly warn: Warn,
  ) {}

  /** Throws if no decoder takes the track. */
  static async for(config: VideoConfig, warn: Warn): Promise<DecoderShelf> {
    const [refusal, browser] = await Promise.all([SoftwareDecoder.refusalOf(config), BrowserDecoder.supports(config)]);
    if (refusal && !browser && !ownCodecOf(config.codec)) throw unsupportedByBrowser(config);
    if (refusal?.code === 'unsupported-profile' && browser) warn(fallBackWarning(refusal));
    // Where neither takes a stream of a codec of ours, our decoder can say best why.
    return new DecoderShelf(!refusal || !browser, browser, warn);
  }

  /**
   * Leaves the track to our decoder if the browser's gave up, and to the browser's if ours refused something that only
   * showed in the stream. Returns whether there is another decoder to `pick`.
   */
  fallBack(failure: unknown): boolean {
    if (failure instanceof BrowserGaveUp) {
      this.hasBrowserDecoder = false;
      return true;
    }
    const isRefusal = failure instanceof MvVideoError && failure.code === 'unsupported-profile';
    if (!isRefusal || !this.hasOwnDecoder || !this.hasBrowserDecoder) return false;
    this.hasOwnDecoder = false;
    this.warn(fallBackWarning(failure));
    return true;
  }

  pick({ preferBrowser, threads }: DecoderChoice): PictureDecoder {
    const useBrowser = this.hasBrowserDecoder && (preferBrowser || !this.hasOwnDecoder);
    const current = this.#current;
    if (current instanceof SoftwareDecoder ? !useBrowser && current.threads === threads : current && useBrowser) {
      return current!;
    }
    current?.close();
    this.#current = useBrowser
      ? new BrowserDecoder(this.buffers, this.hasOwnDecoder)
      : new SoftwareDecoder(threads, this.buffers);
    return this.#current;
  }

  close(): void {
    this.#current?.close();
  }
}

function fallBackWarning({ code, message }: MvVideoError): MvVideoError {
  return new MvVideoError(code, `The browser's decoder plays this video, without overlays. ${message}`);
}
