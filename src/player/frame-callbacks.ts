/** The callbacks of `requestVideoFrameCallback`. */
export class FrameCallbacks {
  readonly #callbacks = new Map<number, VideoFrameRequestCallback>();
  #lastHandle = 0;

  request(callback: VideoFrameRequestCallback): number {
    if (typeof callback !== 'function') throw new TypeError('requestVideoFrameCallback takes a function.');
    this.#callbacks.set(++this.#lastHandle, callback);
    return this.#lastHandle;
  }

  cancel(handle: number): void {
    this.#callbacks.delete(handle);
  }

  /** Each callback gets a microtask, so that neither its errors nor its calls disturb the showing of the picture. */
  run(picture: Pick<VideoFrameCallbackMetadata, 'width' | 'height' | 'mediaTime' | 'presentedFrames'>): void {
    const now = performance.now();
    const metadata = { ...picture, presentationTime: now, expectedDisplayTime: now };
    for (const [handle, callback] of this.#callbacks) {
      queueMicrotask(() => this.#callbacks.delete(handle) && callback(now, metadata));
    }
  }
}
