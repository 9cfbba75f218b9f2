import { codecOfString, ownCodecTitles } from '../codecs/registry.js';
import type { VideoChunk, VideoConfig } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { shapeOf } from '../render/drawable.js';
import { packVideoFrame } from '../render/pack-video-frame.js';
import { queueLimitFor } from './buffer-pool.js';
import type { BufferPool } from './buffer-pool.js';
import type { DecoderListener, HeldPicture, PictureDecoder } from './picture-decoder.js';

/** A hardware decoder stalls when too many of its frames are held. */
const VIDEO_FRAME_QUEUE_LIMIT = 4;

/** The browser's decoder has given up on a track that ours takes too. */
export class BrowserGaveUp extends MvVideoError {}

/**
 * WebCodecs' `VideoDecoder`. That gives up at the first damage, so a new one takes over at the next key picture, unless
 * our own decoder stands by.
 */
export class BrowserDecoder implements PictureDecoder {
  #decoder: VideoDecoder | undefined;
  #config!: VideoConfig;
  #listener!: DecoderListener;
  readonly #buffers: BufferPool;
  /** Frames are copied one after another, which keeps them in order. */
  #copying = Promise.resolve();
  #uncopiedCount = 0;
  readonly #hasStandBy: boolean;
  #hasHandedOver = false;

  constructor(buffers: BufferPool, hasStandBy: boolean) {
    this.#buffers = buffers;
    this.#hasStandBy = hasStandBy;
  }

  static async supports(config: VideoConfig): Promise<boolean> {
    try {
      return (await VideoDecoder.isConfigSupported(config)).supported === true;
    } catch {
      return false;
    }
  }

  get queueSize(): number {
    return (this.#decoder?.decodeQueueSize ?? 0) + this.#uncopiedCount;
  }

  restart(listener: DecoderListener): void {
    this.close();
    this.#listener = listener;
    this.#hasHandedOver = false;
  }

  configure(config: VideoConfig): void {
    // The player turns the picture itself, whichever decoder it comes from.
    this.#config = { ...config, rotation: 0, flip: false };
    this.#decoder?.configure(this.#config);
  }

  decode(chunk: VideoChunk): void {
    if (this.#hasHandedOver) return;
    if (chunk.type === 'key') this.#decoder ??= this.#create();
    try {
      this.#decoder?.decode(new EncodedVideoChunk(chunk));
    } catch (error) {
      this.#giveUp(error as DOMException);
    }
  }

  async flush(): Promise<void> {
    // The error callback reports what makes a flush fail.
    await this.#decoder?.flush().catch(() => {});
    await this.#copying;
  }

  close(): void {
    if (this.#decoder?.state !== 'closed') this.#decoder?.close();
    this.#decoder = undefined;
  }

  #create(): VideoDecoder {
    const decoder = new VideoDecoder({
      output: (frame) => this.#output(frame),
      error: (error) => decoder === this.#decoder && this.#giveUp(error),
    });
    decoder.addEventListener('dequeue', () => this.#listener.dequeue());
    decoder.configure(this.#config);
    return decoder;
  }

  #output(frame: VideoFrame): void {
    const listener = this.#listener;
    this.#uncopiedCount++;
    this.#copying = this.#copying.then(async () => {
      const picture = await hold(cropped(frame, this.#config), this.#config, this.#buffers);
      this.#uncopiedCount--;
      listener.output(picture);
      this.#listener.dequeue();
    });
  }

  #giveUp({ name, message }: DOMException): void {
    this.close();
    if (this.#hasStandBy) return this.#handOver(message);
    if (name === 'NotSupportedError') return this.#listener.error(unsupportedByBrowser(this.#config));
    // Browsers take an idle decoder away with a QuotaExceededError.
    if (name !== 'QuotaExceededError') {
      const text = `The browser could not decode part of the video (${message}). It goes on at the next key frame.`;
      this.#listener.warning(new MvVideoError('damaged-stream', text));
    }
    this.#listener.dequeue();
  }

  /** After the frames so far, so that the other decoder goes on where they end. */
  #handOver(reason: string): void {
    const listener = this.#listener;
    this.#hasHandedOver = true;
    this.#copying = this.#copying.then(() => listener.error(new BrowserGaveUp('damaged-stream', reason)));
  }
}

export function unsupportedByBrowser({ codec }: VideoConfig): MvVideoError {
  if (typeof VideoDecoder === 'undefined') {
    const remedy = `Serve the page over HTTPS and use a current browser, or convert the video to ${ownCodecTitles('or')}.`;
    return new MvVideoError('unsupported-browser', `Playing ${codec} takes WebCodecs, which is missing. ${remedy}`);
  }
  return new MvVideoError(
    'unsupported-codec',
    `This browser cannot decode ${codec}. Convert the video to ${ownCodecTitles('or')}.`,
  );
}

/** Browsers know nothing of `containerSize`. */
function cropped(frame: VideoFrame, { codec, containerSize }: VideoConfig): VideoFrame {
  const crop = containerSize && codecOfString(codec)?.cropFrame;
  if (!crop) return frame;
  const { visibleRect } = shapeOf({ frame });
  const { width, height } = crop(visibleRect, containerSize);
  if (width === visibleRect.width && height === visibleRect.height) return frame;
  const part = new VideoFrame(frame, { visibleRect: { ...visibleRect, width, height } });
  frame.close();
  return part;
}

/** A frame in memory is copied, so that it gets our colour conversion. One on the GPU stays there. */
async function hold(frame: VideoFrame, { colorSpace }: VideoConfig, buffers: BufferPool): Promise<HeldPicture> {
  const { timestamp, duration } = frame;
  const packed = await packVideoFrame(frame, colorSpace, (byteLength) => buffers.take(byteLength)).catch(() => null);
  if (!packed) {
    const pack: HeldPicture['pack'] = () => ({ content: { frame }, transfer: [frame] });
    return { timestamp, duration, queueLimit: VIDEO_FRAME_QUEUE_LIMIT, pack, close: () => frame.close() };
  }
  frame.close();
  const { format, buffer } = packed;
  return {
    timestamp,
    duration,
    queueLimit: queueLimitFor(buffer.byteLength),
    pack: () => ({ content: { info: { format, field: null }, buffer }, transfer: [buffer] }),
    close: () => buffers.give(buffer),
  };
}
