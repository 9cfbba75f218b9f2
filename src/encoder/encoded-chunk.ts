/** One access unit, with the members of `EncodedVideoChunk`. `new EncodedVideoChunk(chunk)` makes a real one of it. */
export class EncodedChunk {
  /** @internal */
  constructor(
    readonly type: 'key' | 'delta',
    /** In microseconds, like the duration. */
    readonly timestamp: number,
    readonly duration: number | undefined,
    /** The receiver's to keep. */
    readonly data: Uint8Array<ArrayBuffer>,
  ) {}

  /** The length of `data`. */
  get byteLength(): number {
    return this.data.length;
  }

  /** Writes `data` to the start of a buffer. */
  copyTo(destination: AllowSharedBufferSource): void {
    if (destination.byteLength < this.byteLength) {
      throw new TypeError(`The chunk needs ${this.byteLength} bytes, not ${destination.byteLength}.`);
    }
    const bytes = ArrayBuffer.isView(destination)
      ? new Uint8Array(destination.buffer, destination.byteOffset)
      : new Uint8Array(destination);
    bytes.set(this.data);
  }
}
