// Waiting that can be cut short.

/** Whatever reason a signal was given, our callers get an `AbortError`. */
export function abortError(message = 'Reading was cancelled.'): DOMException {
  return new DOMException(message, 'AbortError');
}

export function isAbort(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

/** Settles as the promise does, or rejects as soon as one of the signals aborts. */
export function abortable<Value>(promise: Promise<Value>, ...signals: (AbortSignal | undefined)[]): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      stopListening();
      reject(abortError());
    };
    const stopListening = (): void => signals.forEach((signal) => signal?.removeEventListener('abort', abort));
    promise.then(resolve, reject).then(stopListening);
    if (signals.some((signal) => signal?.aborted)) abort();
    else signals.forEach((signal) => signal?.addEventListener('abort', abort));
  });
}

/** The items of a generator, until one of the signals aborts. */
export async function* untilAborted<Item>(
  items: AsyncGenerator<Item, void>,
  ...signals: (AbortSignal | undefined)[]
): AsyncGenerator<Item, void> {
  // One listener serves all items: adding one for each would cost more than many an item does.
  let interrupt: ((error: Error) => void) | undefined;
  const stopListening = (): void => signals.forEach((signal) => signal?.removeEventListener('abort', abort));
  const abort = (): void => {
    stopListening();
    interrupt?.(abortError());
  };
  for (const signal of signals) signal?.addEventListener('abort', abort);
  try {
    for (;;) {
      if (signals.some((signal) => signal?.aborted)) throw abortError();
      const { done, value } = await new Promise<IteratorResult<Item, void>>((resolve, reject) => {
        interrupt = reject;
        items.next().then(resolve, reject);
      });
      if (done) return;
      yield value;
    }
  } finally {
    stopListening();
    // Not awaited: after an abort it is queued behind a read that may take long.
    items.return().catch(() => {});
  }
}

/** Waits for the promise, but for no longer than the time. */
export async function atMost(milliseconds: number, promise: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await Promise.race([promise, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  } finally {
    clearTimeout(timer);
  }
}

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const timeout = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return abortable(timeout, signal).finally(() => clearTimeout(timer));
}

/** Lets loops wait until some state that they share has changed. */
export class Changes {
  #next: Promise<void> | undefined;
  #wake: (() => void) | undefined;

  next(): Promise<void> {
    return (this.#next ??= new Promise((resolve) => (this.#wake = resolve)));
  }

  announce(): void {
    this.#wake?.();
    this.#next = this.#wake = undefined;
  }
}
