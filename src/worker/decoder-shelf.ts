import type { Warn } from '../engine/stream-decoder.js';
import { unknownCodec } from '../demux/errors.js';
import { codecOfString } from '../codecs/registry.js';
import type { VideoCodecName, VideoConfig } from '../demux/types.js';
import { loadCode, MvVideoError } from '../base/errors.js';
import { BrowserDecoder, BrowserGaveUp, unsupportedByBrowser } from './browser-decoder.js';
import { BufferPool } from './buffer-pool.js';
import type { DecoderSupply, PictureDecoder } from './picture-decoder.js';
import { choiceFor } from './protocol.js';
import type { Coding, DecoderChoice } from './protocol.js';
import { SoftwareDecoder } from './software-decoder.js';

/** Which decoders take a codec string. */
interface Support {
  own: boolean;
  browser: boolean;
}

/** Knows which decoders take each part of a track, and keeps the one in use from run to run. */
export class DecoderShelf {
  readonly buffers = new BufferPool();
  readonly #warn: Warn;
  readonly #supports = new Map<string, Support>();
  /** The decoder in use, and in words what it was made for. */
  #current: { decoder: PictureDecoder; purpose: string } | undefined;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** Throws if no decoder takes the configuration. */
  async codingOf(config: VideoConfig): Promise<Coding> {
    return { codec: codecNameOf(config), hasBlocks: (await this.#supportFor(config)).own };
  }

  /** The decoders of one run. Once that is cancelled, it can no longer take the decoder from the next. */
  supply(choice: DecoderChoice, signal: AbortSignal): DecoderSupply {
    let support: Support | undefined;
    return {
      pick: async (config) => {
        support = await this.#supportFor(config);
        const coding = { codec: codecNameOf(config), hasBlocks: support.own };
        return { decoder: await this.#pick(support, choiceFor(choice, coding.codec), signal), coding };
      },
      fallBack: (failure) => support !== undefined && this.#fallBack(support, failure),
    };
  }

  close(): void {
    this.#current?.decoder.close();
  }

  async #supportFor(config: VideoConfig): Promise<Support> {
    const known = this.#supports.get(config.codec);
    if (known) return known;
    const [refusal, browser] = await Promise.all([SoftwareDecoder.refusalOf(config), BrowserDecoder.supports(config)]);
    if (refusal && !browser && !codecOfString(config.codec)?.decoder) throw unsupportedByBrowser(config);
    if (refusal?.code === 'unsupported-profile' && browser) this.#warn(fallBackWarning(refusal));
    // Where neither takes a stream of a codec of ours, our decoder can say best why.
    const support = { own: !refusal || !browser, browser };
    this.#supports.set(config.codec, support);
    return support;
  }

  /**
   * Leaves the stream to our decoder if the browser's gave up, and to the browser's if ours refused something that only
   * showed in the stream.
   */
  #fallBack(support: Support, failure: unknown): boolean {
    if (failure instanceof BrowserGaveUp) {
      support.browser = false;
      return true;
    }
    const isRefusal = failure instanceof MvVideoError && failure.code === 'unsupported-profile';
    if (!isRefusal || !support.own || !support.browser) return false;
    support.own = false;
    this.#warn(fallBackWarning(failure));
    return true;
  }

  async #pick({ own, browser }: Support, choice: DecoderChoice, signal: AbortSignal): Promise<PictureDecoder> {
    const { preferBrowser, parseBeside, threads } = choice;
    const useBrowser = browser && (preferBrowser || !own);
    const isPaired = useBrowser && own && parseBeside;
    const pairing = isPaired && (await loadCode(import('./paired-decoder.js'), 'overlays'));
    signal.throwIfAborted();
    const purpose = [useBrowser, isPaired, own, threads].join();
    if (this.#current?.purpose === purpose) return this.#current.decoder;
    this.close();
    const first = useBrowser ? new BrowserDecoder(this.buffers, own) : new SoftwareDecoder(threads, this.buffers);
    const decoder = pairing ? new pairing.PairedDecoder(first, threads) : first;
    this.#current = { decoder, purpose };
    return decoder;
  }
}

function codecNameOf({ codec }: VideoConfig): VideoCodecName {
  const known = codecOfString(codec);
  if (!known) throw unknownCodec(codec);
  return known.name;
}

function fallBackWarning({ code, message }: MvVideoError): MvVideoError {
  return new MvVideoError(code, `The browser's decoder plays this video, without overlays. ${message}`);
}
