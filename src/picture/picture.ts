import { bytesOf } from '../base/bytes.js';
import type { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import type { Explain, Explainer } from './explainer.js';
import { packedByteLength, packedPlanes } from './picture-format.js';
import type { ColorSpace, PictureFormat, Plane } from './picture-format.js';
import { createVideoFrame } from './video-frame.js';

/** All that describes a picture, as plain values that can be posted between threads. */
export interface PictureInfo {
  format: PictureFormat;
  /** In microseconds, from the picture's chunk. */
  timestamp: number;
  duration: number | null;
  /** The picture order count. */
  poc: number;
  /**
   * Present while order counts depend on where decoding began: the timestamp of that picture. See `OrderCounts`.
   * @internal
   */
  countedFrom?: number;
  type: 'I' | 'P' | 'B';
  /** Which field the picture is, in a stream that codes fields as pictures. */
  field: 'top' | 'bottom' | null;
  /** In a picture that holds two interlaced fields: the one that is shown first. */
  firstField?: 'top' | 'bottom';
  /** From the configuration: degrees to turn the picture clockwise for display, and whether to mirror it after that. */
  rotation: 0 | 90 | 180 | 270;
  flip: boolean;
  /** Whether parts of the picture, or of a picture that it refers to, had to be concealed. */
  damaged: boolean;
  /** In milliseconds, from its headers to its last sample. With threads, pictures overlap and wait for each other. */
  decodeTime: number;
  /** The result of `verify`: `unchecked` also where the stream carries no hash. */
  hash: 'match' | 'mismatch' | 'unchecked';
}

/** What decoding with `trace: true` records, as plain values that can be posted between threads. */
export interface PictureTrace {
  /** What `explain` reads. Its layout may change. */
  rows: Int16Array<ArrayBuffer>;
  /** The samples after prediction and before loop filtering, each laid out as `copyTo` does it. */
  prediction: Uint8Array<ArrayBuffer>;
  unfiltered: Uint8Array<ArrayBuffer>;
  /** In a picture with film grain: the samples without it. */
  beforeGrain?: Uint8Array<ArrayBuffer>;
}

/** Samples that still lie in a decoder's memory. */
export interface SampleLease {
  copyTo(destination: Uint8Array): void;
  release(): void;
}

const forgottenLeases = new FinalizationRegistry<SampleLease>((lease) => lease.release());

/** A decoded picture. Its samples stay in the decoder's memory until they are asked for; `close()` frees them. */
export class Picture {
  #lease: SampleLease | undefined;
  #packed: Uint8Array<ArrayBuffer> | undefined;
  #planes: Plane[] | undefined;
  readonly #explainer: Explainer | undefined;
  #explain: Explain | undefined;

  /** @internal */
  constructor(
    readonly info: PictureInfo,
    lease: SampleLease | undefined,
    /** How the picture was coded, if the decoder was configured with `blocks: true`. Outlives `close()`. */
    readonly blocks?: BlockData,
    /** Present if the decoder was configured with `trace: true`. Outlives `close()`. */
    readonly trace?: PictureTrace,
    explainer?: Explainer,
  ) {
    this.#explainer = explainer;
    this.#lease = lease;
    if (lease) forgottenLeases.register(this, lease, this);
  }

  /** In microseconds. */
  get timestamp(): number {
    return this.info.timestamp;
  }

  /** In microseconds, if the chunk had one. */
  get duration(): number | null {
    return this.info.duration;
  }

  /** Size, chroma format, depths and colour. */
  get format(): PictureFormat {
    return this.info.format;
  }

  /** The width after cropping, in luma samples. */
  get width(): number {
    return this.format.visibleRect.width;
  }

  /** The height after cropping, in luma samples. */
  get height(): number {
    return this.format.visibleRect.height;
  }

  /** Primaries, transfer, matrix and range. */
  get colorSpace(): ColorSpace {
    return this.format.colorSpace;
  }

  /** Y, Cb and Cr (Y alone for 4:0:0), cropped. They are the caller's to keep, also after `close()`. */
  get planes(): Plane[] {
    return (this.#planes ??= packedPlanes(this.format, this.#ownSamples().buffer));
  }

  /** The number of bytes that `copyTo` writes. */
  allocationSize(): number {
    return packedByteLength(this.format);
  }

  /** Writes the cropped planes end to end, without padding, to the bytes of any buffer or view. */
  copyTo(destination: AllowSharedBufferSource): void {
    const bytes = bytesOf(destination, 'The destination');
    if (bytes.length < this.allocationSize()) {
      throw new RangeError(`The picture needs ${this.allocationSize()} bytes, not ${bytes.length}.`);
    }
    if (this.#packed) bytes.set(this.#packed);
    else this.#openLease().copyTo(bytes);
  }

  /** A WebCodecs frame with a copy of the samples, and the picture's shape and orientation. The caller closes it. */
  toVideoFrame(): VideoFrame {
    return createVideoFrame(this.info, this.planes);
  }

  /** How the block at a luma position of the uncropped picture was derived; `undefined` where there is none. */
  explain(x: number, y: number): Explanation | undefined {
    if (!this.blocks || !this.trace || !this.#explainer) {
      throw new DOMException('The picture has no explanations. Decode it with `trace: true`.', 'InvalidStateError');
    }
    return (this.#explain ??= this.#explainer.read(this.blocks, { format: this.format, ...this.trace }))(x, y);
  }

  /** Frees the samples. */
  close(): void {
    this.#endLease();
    this.#packed = this.#planes = undefined;
  }

  /**
   * Copies the samples out of the decoder's memory, unless the picture is closed.
   * @internal
   */
  leaveDecoder(): void {
    if (this.#lease) this.#ownSamples();
  }

  #ownSamples(): Uint8Array<ArrayBuffer> {
    if (!this.#packed) {
      const lease = this.#openLease();
      const packed = new Uint8Array(this.allocationSize());
      lease.copyTo(packed);
      this.#packed = packed;
      this.#endLease();
    }
    return this.#packed;
  }

  #openLease(): SampleLease {
    if (!this.#lease) throw new DOMException('The picture is closed.', 'InvalidStateError');
    return this.#lease;
  }

  #endLease(): void {
    forgottenLeases.unregister(this);
    this.#lease?.release();
    this.#lease = undefined;
  }
}
