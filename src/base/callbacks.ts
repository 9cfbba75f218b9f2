/** What a callback throws is reported as uncaught, and leaves the codec as it was. */
export function callIsolated<Values extends unknown[]>(
  callback: ((...values: Values) => void) | undefined,
  ...values: Values
): void {
  try {
    callback?.(...values);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

/** Gives a function that fires `dequeue` soon, once for all calls until then. */
export function dequeueAnnouncer(codec: EventTarget): () => void {
  let isPending = false;
  return () => {
    if (isPending) return;
    isPending = true;
    queueMicrotask(() => {
      isPending = false;
      codec.dispatchEvent(new Event('dequeue'));
    });
  };
}
