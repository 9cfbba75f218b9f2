// Lets one reader serve files and streams alike, by position.

import { joinBytes, KIB, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from './byte-source.js';
import type { PieceReader } from './byte-stream.js';

const LOCAL_BLOCK = 128 * KIB;
/** What is downloaded at once anyway. */
const REMOTE_BLOCK = 64 * KIB;
const MAX_HELD_BYTES = 1024 * MIB;

/** The part of a file or a stream that one reading is at. */
export abstract class ByteWindow {
  /** Of a stream, known once it has ended. */
  abstract readonly size: number | undefined;

  /** `length` bytes unless the source ends first, and more if they are at hand. */
  abstract peek(start: number, length: number): Promise<Uint8Array>;

  /** Says that nothing before `position` is needed again. */
  release(_position: number): void {}

  async read(start: number, end: number): Promise<Uint8Array> {
    return (await this.peek(start, end - start)).subarray(0, end - start);
  }

  /** The first position from `start` on whose `length` bytes pass the test. What lies before it is released. */
  async find(
    start: number,
    length: number,
    test: (bytes: Uint8Array, at: number) => boolean,
  ): Promise<number | undefined> {
    for (let position = start; ;) {
      this.release(position);
      const bytes = await this.peek(position, length);
      if (bytes.length < length) return undefined;
      for (let at = 0; at + length <= bytes.length; at++) if (test(bytes, at)) return position + at;
      position += bytes.length - length + 1;
    }
  }
}

export class FileWindow extends ByteWindow {
  readonly size: number;
  readonly #source: ByteSource;
  #block: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };

  constructor(source: ByteSource) {
    super();
    this.size = source.size;
    this.#source = source;
  }

  async peek(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(start + length, this.size);
    if (start < 0 || start >= end) return new Uint8Array(0);
    const block = this.#block;
    if (start >= block.start && end <= block.start + block.bytes.length)
      return block.bytes.subarray(start - block.start);
    const blockEnd = this.#source.remote ? Math.ceil(end / REMOTE_BLOCK) * REMOTE_BLOCK : start + LOCAL_BLOCK;
    const bytes = await this.#source.read(start, Math.min(Math.max(end, blockEnd), this.size));
    this.#block = { start, bytes };
    return bytes;
  }
}

/** Gives nothing for bytes that have been released. */
export class StreamWindow extends ByteWindow {
  size: number | undefined;
  readonly #reader: PieceReader;
  readonly #pieces: { start: number; bytes: Uint8Array }[] = [];
  #received = 0;
  #released = 0;

  constructor(reader: PieceReader) {
    super();
    this.#reader = reader;
  }

  async peek(start: number, length: number): Promise<Uint8Array> {
    const end = start + length;
    while (this.#received < end && this.size === undefined) await this.#receive();
    if (start < this.#released || start >= this.#received) return new Uint8Array(0);
    const pieces = this.#pieces.slice(this.#indexAt(start), this.#indexAt(Math.max(start, end - 1)) + 1);
    if (pieces.length === 1) return pieces[0].bytes.subarray(start - pieces[0].start);
    return joinBytes(pieces.map((piece) => piece.bytes.subarray(Math.max(0, start - piece.start), end - piece.start)));
  }

  override release(position: number): void {
    this.#released = Math.max(this.#released, position);
    this.#pieces.splice(0, this.#indexAt(this.#released));
  }

  #indexAt(position: number): number {
    return countUpTo(this.#pieces, position, ({ start }) => start) - 1;
  }

  async #receive(): Promise<void> {
    if (this.#received - this.#released > MAX_HELD_BYTES) {
      const message = `Reading this stream takes more than ${MAX_HELD_BYTES / MIB} MiB of it at once. Open it as a file.`;
      throw new MvVideoError('limit-exceeded', message);
    }
    const bytes = await this.#reader.next();
    if (!bytes) this.size = this.#received;
    else if (bytes.length > 0 && this.#received + bytes.length > this.#released) {
      this.#pieces.push({ start: this.#received, bytes });
    }
    this.#received += bytes?.length ?? 0;
  }
}
