import { callIsolated, dequeueAnnouncer } from '../base/callbacks.js';
import { abortError } from '../base/waiting.js';
import type { Picture } from '../picture/picture.js';
import { asEncodingError, openBackend } from './backend.js';
import type { Backend, EncoderRequest } from './backend.js';
import { copyFrame } from './copy-frame.js';
import { EncodedChunk } from './encoded-chunk.js';
import { ownEncoderConfig, quantizerOf } from './encoder-input.js';
import type { EncodeOptions, MvVideoEncoderConfig, MvVideoEncoderInit, PlanarFrame } from './encoder-types.js';

interface Task {
  isFrame?: boolean;
  request: EncoderRequest | Promise<EncoderRequest>;
  resolve?(): void;
  reject?(reason: unknown): void;
}

/** All that `reset` drops. The first task is the one that runs. */
interface Work {
  tasks: Task[];
  backend?: Backend;
}

/** Our HEVC encoder, with the shape and the rules of WebCodecs' `VideoEncoder`. Its code loads on first use. */
export class MvVideoEncoder extends EventTarget {
  /** Called, like listeners to `dequeue`, after `encodeQueueSize` has fallen. */
  ondequeue: ((event: Event) => void) | null = null;
  readonly #callbacks: MvVideoEncoderInit;
  readonly #announceDequeue = dequeueAnnouncer(this);
  #state: CodecState = 'unconfigured';
  #work: Work = { tasks: [] };

  /** Resolves to whether `configure` would succeed. Rejects with a `TypeError` if the configuration is malformed. */
  static async isConfigSupported(
    config: MvVideoEncoderConfig,
  ): Promise<{ supported: boolean; config: MvVideoEncoderConfig }> {
    const owned = ownEncoderConfig(config);
    const { settingsFor } = await import('./encoder-config.js');
    try {
      settingsFor(owned);
      return { supported: true, config: owned };
    } catch {
      return { supported: false, config: owned };
    }
  }

  constructor(init: MvVideoEncoderInit) {
    super();
    if (typeof init?.output !== 'function' || typeof init.error !== 'function') {
      throw new TypeError('MvVideoEncoder needs an output and an error callback.');
    }
    this.#callbacks = { output: init.output, error: init.error };
    this.addEventListener('dequeue', (event) => this.ondequeue?.(event));
  }

  /** `unconfigured`, `configured` or `closed`. */
  get state(): CodecState {
    return this.#state;
  }

  /** How many frames the encoder has yet to take in. It may hold those that it has taken until a later one comes. */
  get encodeQueueSize(): number {
    return this.#work.tasks.filter(({ isFrame }) => isFrame).length;
  }

  /** Applies to the frames that follow. A configuration that is not supported reaches the `error` callback. */
  configure(config: MvVideoEncoderConfig): void {
    const owned = ownEncoderConfig(config);
    if (this.#state === 'closed') throw this.#invalidState('configure');
    this.#state = 'configured';
    this.#enqueue({ request: { kind: 'configure', config: owned } });
  }

  /** Queues a copy of a frame; the caller closes its own. The first after `configure` becomes a key frame. */
  encode(frame: VideoFrame | Picture | PlanarFrame, options: EncodeOptions = {}): void {
    if (this.#state !== 'configured') throw this.#invalidState('encode');
    const [keyFrame, qp] = [Boolean(options.keyFrame), quantizerOf(options)];
    const request = Promise.resolve(copyFrame(frame)).then((copy): EncoderRequest => ({
      kind: 'encode',
      frame: copy,
      keyFrame,
      qp,
    }));
    // A failure is reported when the frame's turn comes.
    request.catch(() => {});
    this.#enqueue({ isFrame: true, request });
  }

  /** Resolves once the chunks of all frames so far have been output. */
  flush(): Promise<void> {
    if (this.#state !== 'configured') return Promise.reject(this.#invalidState('flush'));
    return new Promise((resolve, reject) => this.#enqueue({ request: { kind: 'flush' }, resolve, reject }));
  }

  /** Drops the configuration and all pending work. Pending flushes reject with an `AbortError`. */
  reset(): void {
    if (this.#state === 'closed') throw this.#invalidState('reset');
    this.#abort('unconfigured', abortError('The encoder was reset.'));
  }

  /** Ends the encoder for good, and its worker. */
  close(): void {
    if (this.#state === 'closed') throw this.#invalidState('close');
    this.#abort('closed', abortError('The encoder was closed.'));
  }

  #enqueue(task: Task): void {
    if (this.#work.tasks.push(task) === 1) void this.#run(this.#work);
  }

  async #run(work: Work): Promise<void> {
    try {
      work.backend ??= await openBackend(({ type, timestamp, duration, data, metadata }) => {
        if (work !== this.#work) return;
        callIsolated(this.#callbacks.output, new EncodedChunk(type, timestamp, duration, data), metadata);
      });
      while (work === this.#work && work.tasks.length > 0) {
        const [task] = work.tasks;
        await work.backend.run(await task.request);
        work.tasks.shift();
        task.resolve?.();
        if (task.isFrame && work === this.#work) this.#announceDequeue();
      }
      // A reset may have come while the backend was opening.
      if (work !== this.#work) work.backend.close();
    } catch (cause) {
      if (work !== this.#work) return;
      const error = asEncodingError(cause);
      this.#abort('closed', error);
      callIsolated(this.#callbacks.error, error);
    }
  }

  #abort(state: CodecState, reason: unknown): void {
    if (this.encodeQueueSize > 0) this.#announceDequeue();
    const { tasks, backend } = this.#work;
    this.#state = state;
    this.#work = { tasks: [] };
    backend?.close();
    for (const task of tasks) task.reject?.(reason);
  }

  #invalidState(method: string): DOMException {
    return new DOMException(`Cannot ${method}: the encoder is ${this.#state}.`, 'InvalidStateError');
  }
}
