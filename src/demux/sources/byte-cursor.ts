import { KIB } from '../../base/bytes.js';
import type { ByteSource } from './byte-source.js';
import { ByteStream, piecesOf } from './byte-stream.js';
import type { PieceReader } from './byte-stream.js';

const LOCAL_PIECE = 256 * KIB;
const REMOTE_PIECE = 32 * KIB;

/**
 * Moves forward through a file or a stream, with a look ahead. What it has given out never changes. Unlike a
 * `ByteWindow` it keeps all that it has looked at in one piece, so a search may look far ahead from every byte.
 */
export class ByteCursor {
  #position: number;
  readonly #pieces: PieceReader;
  #buffer: Uint8Array = new Uint8Array(0);
  /** What is held lies between these two in the buffer. */
  #start = 0;
  #end = 0;
  #hasEnded = false;

  /** A stream is read from where it is, which must be `position`. */
  constructor(source: ByteSource | ByteStream, position: number) {
    this.#position = position;
    this.#pieces =
      source instanceof ByteStream ? source : piecesOf(source, position, source.remote ? REMOTE_PIECE : LOCAL_PIECE);
  }

  get position(): number {
    return this.#position;
  }

  /** The bytes from `position` on: at least `length` of them, unless the source ends first. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#end - this.#start < length && !this.#hasEnded) {
      const piece = await this.#pieces.next();
      if (piece) this.#append(piece);
      else this.#hasEnded = true;
    }
    return this.#buffer.subarray(this.#start, this.#end);
  }

  /** Passes over bytes that `peek` has given. */
  skip(length: number): void {
    const held = Math.min(length, this.#end - this.#start);
    this.#start += held;
    this.#position += held;
  }

  /**
   * Moves to the first place that passes both tests, or else to the end. `mayStart` is the quick one: it may look at
   * `headLength` bytes. `isStart` is asked with the cursor at the place.
   */
  async find(
    headLength: number,
    mayStart: (bytes: Uint8Array, at: number) => boolean,
    isStart: () => Promise<boolean>,
  ): Promise<boolean> {
    for (;;) {
      const bytes = await this.peek(headLength);
      const places = bytes.length - headLength + 1;
      if (places <= 0) {
        this.skip(bytes.length);
        return false;
      }
      let at = 0;
      while (at < places && !mayStart(bytes, at)) at++;
      this.skip(at);
      if (at === places) continue;
      if (await isStart()) return true;
      this.skip(1);
    }
  }

  #append(piece: Uint8Array): void {
    if (this.#end + piece.length > this.#buffer.length) {
      const held = this.#buffer.subarray(this.#start, this.#end);
      this.#buffer = new Uint8Array(2 * held.length + piece.length);
      this.#buffer.set(held);
      [this.#start, this.#end] = [0, held.length];
    }
    this.#buffer.set(piece, this.#end);
    this.#end += piece.length;
  }
}
