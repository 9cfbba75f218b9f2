import { joinBytes, MIB } from '../../base/bytes.js';
import { messageOf, MvVideoError } from '../../base/errors.js';
import { abortError, isAbort } from '../../base/waiting.js';
import { memorySource } from './byte-source.js';
import type { ByteSource } from './byte-source.js';

/** Gives bytes in order; `undefined` at the end. */
export interface PieceReader {
  next(): Promise<Uint8Array | undefined>;
  close(): void;
}

const MAX_GATHERED = 1024 * MIB;

/** Bytes of unknown length that can be read once, in order, after a look at their start. */
export class ByteStream implements PieceReader {
  #ended = false;
  #closed = false;
  #pieces: Uint8Array[] = [];
  #held = 0;
  #received = 0;
  #reading: Promise<void> | undefined;
  readonly #reader: PieceReader;

  constructor(
    reader: PieceReader,
    readonly url?: URL,
  ) {
    this.#reader = reader;
  }

  static of(stream: ReadableStream<Uint8Array>, url?: URL): ByteStream {
    const reader = stream.getReader();
    const next = async (): Promise<Uint8Array | undefined> => {
      const { value, done } = await reader.read();
      if (done) return undefined;
      if (!ArrayBuffer.isView(value)) throw new TypeError('it gives something other than a Uint8Array');
      return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    };
    return new ByteStream({ next, close: () => void reader.cancel().catch(() => {}) }, url);
  }

  /** The length of the whole stream, once it has ended. */
  get size(): number | undefined {
    return this.#ended ? this.#received : undefined;
  }

  /** Waits until `length` bytes are held or the stream ends; stops early once `keepWaiting` says no. */
  async hold(length: number, keepWaiting = (): boolean => true): Promise<void> {
    while (this.#held < length && !this.#ended && keepWaiting()) await (this.#reading ??= this.#readPiece());
  }

  /** All that is held, and at least `length` bytes unless the stream ends first. Nothing is consumed. */
  async peek(length: number): Promise<Uint8Array> {
    await this.hold(length);
    if (this.#held === 0) return new Uint8Array(0);
    this.#pieces = [joinBytes(this.#pieces)];
    return this.#pieces[0];
  }

  async next(): Promise<Uint8Array | undefined> {
    await this.hold(1);
    const piece = this.#pieces.shift();
    this.#held -= piece?.length ?? 0;
    return piece;
  }

  /** Reads the stream to its end, for formats that cannot be read in order. */
  async gather(limit = MAX_GATHERED): Promise<ByteSource> {
    await this.hold(limit + 1);
    if (this.#held <= limit) return memorySource(await this.peek(0), this.url);
    throw new MvVideoError(
      'limit-exceeded',
      `This format must be held in memory when its length is unknown, and the limit is ${limit / MIB} MiB. ` +
        'Open it as a file, or from a server that states its length.',
    );
  }

  close(): void {
    this.#closed = true;
    this.#pieces = [];
    this.#held = 0;
    this.#reader.close();
  }

  async #readPiece(): Promise<void> {
    const piece = await this.#reader.next().catch((cause: unknown) => {
      // A later read tries afresh.
      this.#reading = undefined;
      if (cause instanceof MvVideoError || isAbort(cause)) throw cause;
      throw new MvVideoError('network', `The byte stream failed (${messageOf(cause)}). Open it again.`, { cause });
    });
    if (this.#closed) throw abortError();
    this.#reading = undefined;
    if (!piece) this.#ended = true;
    else if (piece.length > 0) this.#pieces.push(piece);
    this.#held += piece?.length ?? 0;
    this.#received += piece?.length ?? 0;
  }
}

/** Reads a source in order, from `position` on. */
export function piecesOf(source: ByteSource, position: number, pieceSize: number): PieceReader {
  return {
    next: async () => {
      if (position >= source.size) return undefined;
      // Pieces end at the same places wherever reading began, so none asks for more than an earlier reading got.
      const end = position - (position % pieceSize) + pieceSize;
      const piece = await source.read(position, end);
      position = end;
      return piece;
    },
    close: () => {},
  };
}

/** The start of a source, without using it up. A stream may give more than `length`. */
export function headOf(source: ByteSource | ByteStream, length: number): Promise<Uint8Array> {
  return source instanceof ByteStream ? source.peek(length) : source.read(0, length);
}
