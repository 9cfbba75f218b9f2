import { ownCodecOf } from '../codec/codec-names.js';
import type { VideoConfig } from '../demux/types.js';
import { MvVideoError } from '../errors.js';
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
    public hasOwnDecoder: boolean,
    readonly hasBrowserDecoder: boolean,
  ) {}

  /** Throws if no decoder takes the track. */
  static async for(config: VideoConfig, warn: (warning: MvVideoError) => void): Promise<DecoderShelf> {
    const [refusal, browser] = await Promise.all([SoftwareDecoder.refusalOf(config), BrowserDecoder.supports(config)]);
    if (refusal && !browser && !ownCodecOf(config.codec)) throw unsupportedByBrowser(config);
    if (refusal?.code === 'unsupported-profile' && browser) warn(fallBackWarning(refusal));
    // Where neither takes a stream of a codec of ours, our decoder can say best why.
    return new DecoderShelf(!refusal || !browser, browser);
  }

  /**
   * Leaves the track to the browser if this is our decoder's refusal of something that only showed in the stream.
   * Returns the warning to give for that.
   */
  fallBack(failure: unknown): MvVideoError | undefined {
    const isRefusal = failure instanceof MvVideoError && failure.code === 'unsupported-profile';
    if (!isRefusal || !this.hasOwnDecoder || !this.hasBrowserDecoder) return undefined;
    this.hasOwnDecoder = false;
    return fallBackWarning(failure);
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

function fallBackWarning({ code, message }: MvVideoError): MvVideoError {
  return new MvVideoError(code, `The browser's decoder plays this video, without overlays. ${message}`);
}
