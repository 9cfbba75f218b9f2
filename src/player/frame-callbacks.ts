import { queueTask } from '../base/tasks.js';

/** The callbacks of `requestVideoFrameCallback`. */
export class FrameCallbacks {
  readonly #callbacks = new Map<number, VideoFrameRequestCallback>();
  #lastHandle = 0;
  #latest: VideoFrameCallbackMetadata | undefined;

  request(callback: VideoFrameRequestCallback): number {
    if (typeof callback !== 'function') throw new TypeError('requestVideoFrameCallback takes a function.');
    this.#callbacks.set(++this.#lastHandle, callback);
    return this.#lastHandle;
  }

  cancel(handle: number): void {
    this.#callbacks.delete(handle);
  }

  run(picture: Pick<VideoFrameCallbackMetadata, 'width' | 'height' | 'mediaTime' | 'presentedFrames'>): void {
    const now = performance.now();
    this.#latest = { ...picture, presentationTime: now, expectedDisplayTime: now };
    this.#runAfter(0, this.#latest);
  }

  /**
   * `<video>` presents a picture after its `loadeddata` or `seeked`, so their listeners can still ask for it. Call
   * this before such events are queued, and its result after them.
   */
  expectLate(): (isStillWanted: () => boolean) => void {
    const metadata = this.#latest;
    let served = 0;
    // By then, those who were called in time have asked for the next picture.
    queueTask(() => (served = this.#lastHandle));
    return (isStillWanted) =>
      queueTask(() => {
        if (metadata && metadata === this.#latest && isStillWanted()) this.#runAfter(served, metadata);
      });
  }

  /** Each callback gets a microtask, so that neither its errors nor its calls disturb the showing of the picture. */
  #runAfter(served: number, metadata: VideoFrameCallbackMetadata): void {
    for (const [handle, callback] of this.#callbacks) {
      if (handle <= served) continue;
      queueMicrotask(() => this.#callbacks.delete(handle) && callback(metadata.presentationTime, metadata));
    }
  }
}
