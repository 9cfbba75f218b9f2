import { MvVideoError } from '../base/errors.js';
import { codecOfString } from '../codecs/registry.js';
import { callIsolated, dequeueAnnouncer } from '../base/callbacks.js';
import { abortError } from '../base/waiting.js';
import { findDecoder } from './find-decoder.js';
import { ownChunk, ownConfig } from './decoder-input.js';
import { CommandQueue } from './command-queue.js';
import type { OwnedConfig } from '../engine/stream-decoder.js';
import type { Chunk, DecodeOptions, MvVideoDecoderConfig, MvVideoDecoderInit } from '../engine/decoder-types.js';

/** Our software decoder, with the shape and the rules of WebCodecs' `VideoDecoder`. */
export class MvVideoDecoder extends EventTarget {
  /** Called, like listeners to `dequeue`, after `decodeQueueSize` has fallen. */
  ondequeue: ((event: Event) => void) | null = null;
  readonly #commands: CommandQueue;
  #state: CodecState = 'unconfigured';
  #needsKeyChunk = true;
  #config: OwnedConfig | undefined;
  readonly #announceDequeue = dequeueAnnouncer(this);

  /** Resolves to whether `configure` would succeed. Rejects with a `TypeError` if the configuration is malformed. */
  static async isConfigSupported(
    config: MvVideoDecoderConfig,
  ): Promise<{ supported: boolean; config: MvVideoDecoderConfig }> {
    const owned = ownConfig(config);
    try {
      await findDecoder(owned);
      return { supported: true, config: owned };
    } catch (error) {
      if (error instanceof MvVideoError && error.code === 'load-failed') throw error;
      return { supported: false, config: owned };
    }
  }

  constructor(init: MvVideoDecoderInit) {
    super();
    if (typeof init?.output !== 'function' || typeof init.error !== 'function') {
      throw new TypeError('MvVideoDecoder needs an output and an error callback.');
    }
    const { output, error, warning } = init;
    this.addEventListener('dequeue', (event) => this.ondequeue?.(event));
    this.#commands = new CommandQueue({
      output: (picture) => callIsolated(output, picture),
      warning: (concealed) => callIsolated(warning, concealed),
      dequeue: () => this.#announceDequeue(),
      failure: (cause) => {
        this.#close(cause);
        callIsolated(error, cause);
      },
    });
  }

  /** `unconfigured`, `configured` or `closed`. */
  get state(): CodecState {
    return this.#state;
  }

  /** How many chunks wait for their decoding to start. */
  get decodeQueueSize(): number {
    return this.#commands.queuedChunks;
  }

  /** Applies to the chunks that follow. A configuration that is not supported reaches the `error` callback. */
  configure(config: MvVideoDecoderConfig): void {
    const owned = ownConfig(config);
    if (this.#state === 'closed') throw invalidState('configure', this.#state);
    this.#state = 'configured';
    this.#needsKeyChunk = true;
    this.#config = owned;
    this.#commands.enqueue({ kind: 'configure', config: owned });
  }

  /** Queues one access unit. The first after `configure` or `flush` must be a key chunk. */
  decode(chunk: Chunk | EncodedVideoChunk, options: DecodeOptions = {}): void {
    const config = this.#config;
    if (this.#state !== 'configured' || !config) throw invalidState('decode', this.#state);
    const owned = ownChunk(chunk, options);
    if (this.#needsKeyChunk && chunk.type !== 'key') {
      throw new DOMException('A key chunk is needed after configure() or flush().', 'DataError');
    }
    if (this.#needsKeyChunk) codecOfString(config.codec)?.checkFirstChunk?.(owned.data, config);
    this.#needsKeyChunk = false;
    this.#commands.enqueue({ kind: 'decode', chunk: owned });
  }

  /** Resolves once the pictures of all chunks so far have been output. */
  flush(): Promise<void> {
    if (this.#state !== 'configured') return Promise.reject(invalidState('flush', this.#state));
    this.#needsKeyChunk = true;
    return new Promise((resolve, reject) => this.#commands.enqueue({ kind: 'flush', resolve, reject }));
  }

  /** Drops the configuration and all pending work. Pending flushes reject with an `AbortError`. */
  reset(): void {
    if (this.#state === 'closed') throw invalidState('reset', this.#state);
    this.#state = 'unconfigured';
    this.#abort(abortError('The decoder was reset.'));
  }

  /** Ends the decoder for good. Pictures that it has output stay valid until they are closed. */
  close(): void {
    if (this.#state === 'closed') throw invalidState('close', this.#state);
    this.#close(abortError('The decoder was closed.'));
  }

  #abort(reason: unknown): void {
    if (this.decodeQueueSize > 0) this.#announceDequeue();
    this.#commands.abort(reason);
  }

  #close(reason: unknown): void {
    this.#state = 'closed';
    this.#abort(reason);
    this.#commands.close();
  }
}

function invalidState(method: string, state: CodecState): DOMException {
  return new DOMException(`Cannot ${method}: the decoder is ${state}.`, 'InvalidStateError');
}
