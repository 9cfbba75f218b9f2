import { MvVideoEncoder } from '../encoder/encoder.js';
import type { MvVideoEncoderConfig, MvVideoEncoderInit, PlanarFrame } from '../encoder/encoder-types.js';
import { codingOf, settingsOf } from '../encoder/settings.js';
import type { CodingOptions, EncoderSettings } from '../encoder/settings.js';
import { Changes } from '../base/waiting.js';
import type { Clip } from '../clips/clip.js';

/** The configuration for a clip, with the picture structure spelled out. Throws an `OptionError`. */
export function configFor(clip: Clip, options: CodingOptions): MvVideoEncoderConfig {
  const { bFrames, references, keyInterval, fields } = codingOf(options);
  return {
    codec: 'hvc1',
    width: clip.width,
    height: clip.height,
    framerate: clip.frameRate,
    ...options,
    bFrames,
    references,
    keyInterval,
    fields: options.fields ?? (fields ? (clip.fieldOrder ?? fields) : undefined),
  };
}

/** Checks a configuration as far as that can be done without a frame. Throws an `OptionError` or an `MvVideoError`. */
export function draftSettingsOf(config: MvVideoEncoderConfig): EncoderSettings {
  // The first frame gives the chroma format, and 4:4:4 suits every size.
  return settingsOf({ ...config, chromaFormat: '4:4:4' });
}

/** An `MvVideoEncoder` that is awaited. Its errors reject, and so do those of `output`. */
export class ClipEncoder {
  readonly #encoder: MvVideoEncoder;
  readonly #changes = new Changes();
  #failure: { error: unknown } | undefined;
  #outputs: Promise<void> = Promise.resolve();

  constructor(
    config: MvVideoEncoderConfig,
    output: (...result: Parameters<MvVideoEncoderInit['output']>) => Promise<void> | void,
  ) {
    const fail = (error: unknown): void => {
      this.#failure ??= { error };
      this.close();
    };
    this.#encoder = new MvVideoEncoder({
      output: (chunk, metadata) => void (this.#outputs = this.#outputs.then(() => output(chunk, metadata)).catch(fail)),
      error: fail,
    });
    this.#encoder.ondequeue = () => this.#changes.announce();
    this.#encoder.configure(config);
  }

  /** Resolves once the encoder is ready for the next frame. */
  async encode(frame: PlanarFrame): Promise<void> {
    await this.#settle();
    this.#encoder.encode(frame);
    while (this.#encoder.encodeQueueSize > 0) await this.#changes.next();
    await this.#settle();
  }

  async flush(): Promise<void> {
    await this.#encoder.flush().catch((error: unknown) => (this.#failure ??= { error }));
    await this.#settle();
  }

  close(): void {
    if (this.#encoder.state !== 'closed') this.#encoder.close();
  }

  async #settle(): Promise<void> {
    await this.#outputs;
    if (this.#failure) throw this.#failure.error;
  }
}
