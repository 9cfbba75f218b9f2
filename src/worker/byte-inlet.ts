import { MvVideoError } from '../base/errors.js';

const STALL_MS = 3000;

/** The worker's end of a page's live stream. Not every browser can transfer a stream, so its bytes come as messages. */
export class ByteInlet {
  readonly stream: ReadableStream<Uint8Array>;
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;
  #answered: (() => void) | undefined;
  #stallTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(pull: () => void, stalled: (isStalled: boolean) => void) {
    this.stream = new ReadableStream<Uint8Array>({
      start: (controller) => void (this.#controller = controller),
      pull: () =>
        new Promise((resolve) => {
          let hasStalled = false;
          this.#stallTimer = setTimeout(() => stalled((hasStalled = true)), STALL_MS);
          this.#answered = () => {
            clearTimeout(this.#stallTimer);
            if (hasStalled) stalled(false);
            resolve();
          };
          pull();
        }),
      cancel: () => {
        clearTimeout(this.#stallTimer);
        this.#controller = undefined;
      },
    });
  }

  /** Answers a pull: with bytes, with the end of the stream, or with why it broke. */
  receive(bytes: Uint8Array | null, failure: string | undefined): void {
    if (bytes) this.#controller?.enqueue(bytes);
    else if (failure === undefined) this.#controller?.close();
    else this.#controller?.error(new MvVideoError('network', `The stream broke off (${failure}). Set a new one.`));
    this.#answered?.();
  }
}
