// Downloads and decrypts segments. The latest few are kept, since pictures, sound and seeking each read them.

import { MIB } from '../../base/bytes.js';
import { loadCode, MvVideoError } from '../../base/errors.js';
import { ByteStream } from '../sources/byte-stream.js';
import type { PieceReader } from '../sources/byte-stream.js';
import { fetchBytes, fetchPieces } from '../sources/fetch-resource.js';
import type { ReaderContext } from '../streams.js';
import { abortError, Changes } from '../../base/waiting.js';
import { readAt, shortName } from './addresses.js';
import type { Resource } from './model.js';

const KEPT_SEGMENTS = 6;
/** A segment that is known to be larger is read as it is needed, and not kept. */
const MAX_KEPT_BYTES = 32 * MIB;
/** For one that is encrypted, or of unknown length. */
const MAX_HELD_BYTES = 512 * MIB;
/** For initialization segments and keys. */
const KEPT_SMALL_FILES = 16;
const MAX_SMALL_BYTES = 16 * MIB;
const AES_BLOCK = 16;

/** Bytes that arrive once, for any number of readers. */
class Download {
  readonly #pieces: Uint8Array[] = [];
  readonly #changes = new Changes();
  #outcome: { error?: unknown } | undefined;
  /** The store is one. */
  #users = 1;

  constructor(private readonly source: PieceReader) {
    void this.#fill();
  }

  get hasFailed(): boolean {
    return this.#outcome?.error !== undefined;
  }

  read(): PieceReader {
    let index = 0;
    let isOpen = true;
    this.#users++;
    return {
      next: async () => {
        while (index === this.#pieces.length && !this.#outcome) await this.#changes.next();
        if (index < this.#pieces.length) return this.#pieces[index++];
        if (this.#outcome?.error) throw this.#outcome.error;
        return undefined;
      },
      close: () => {
        if (isOpen) this.release();
        isOpen = false;
      },
    };
  }

  release(): void {
    if (--this.#users > 0 || this.#outcome) return;
    this.#outcome = { error: abortError() };
    this.source.close();
  }

  async #fill(): Promise<void> {
    try {
      for (let length = 0, piece; (piece = await this.source.next()); this.#changes.announce()) {
        this.#pieces.push(piece);
        if ((length += piece.length) <= MAX_HELD_BYTES) continue;
        const problem = `A segment of unknown length is larger than the limit of ${MAX_HELD_BYTES / MIB} MiB`;
        throw new MvVideoError('limit-exceeded', `${problem}. Split it into smaller parts.`);
      }
      this.#outcome ??= {};
    } catch (error) {
      this.#outcome ??= { error };
    }
    this.source.close();
    this.#changes.announce();
  }
}

/** Equal for resources that hold the same. */
export function identityOf(resource: Resource | undefined): string {
  return resource ? JSON.stringify([resource.uri, resource.bases, resource.range]) : '';
}

export class SegmentStore {
  /** By the very object, since a live playlist may use a name again. */
  readonly #downloads = new Map<Resource, Download>();
  readonly #opening = new Map<Resource, Promise<unknown>>();
  readonly #smallFiles = new Map<string, Uint8Array>();

  constructor(private readonly context: ReaderContext) {}

  /** The caller closes the result. */
  async open(segment: Resource): Promise<ByteStream> {
    await this.#opening.get(segment);
    let download = this.#downloads.get(segment);
    if (!download || download.hasFailed) {
      const opening = this.#fetch(segment);
      this.#opening.set(segment, opening);
      const opened = await opening.finally(() => this.#opening.delete(segment));
      if (!(opened instanceof Download)) return new ByteStream(opened);
      download = opened;
    }
    this.#downloads.delete(segment);
    this.#downloads.set(segment, download);
    const [[oldest, itsDownload]] = this.#downloads;
    if (this.#downloads.size > KEPT_SEGMENTS && this.#downloads.delete(oldest)) itsDownload.release();
    return new ByteStream(download.read());
  }

  /** For what many segments share. */
  async readSmall(resource: Resource): Promise<Uint8Array> {
    const identity = identityOf(resource);
    const bytes = this.#smallFiles.get(identity) ?? (await this.#readWhole(resource, MAX_SMALL_BYTES));
    if (this.#smallFiles.size > KEPT_SMALL_FILES) this.#smallFiles.clear();
    this.#smallFiles.set(identity, bytes);
    return bytes;
  }

  async #fetch(segment: Resource): Promise<Download | PieceReader> {
    const { context } = this;
    const { range } = segment;
    if (segment.key) {
      const pieces = [await this.#readWhole(segment, MAX_HELD_BYTES)];
      return new Download({ next: async () => pieces.pop(), close: () => {} });
    }
    const pieces = await readAt(segment, (url) => fetchPieces(url, context, { signal: context.closed, range }));
    const end = Math.min(range?.end ?? Infinity, pieces.size ?? Infinity);
    return end < Infinity && end - (range?.start ?? 0) > MAX_KEPT_BYTES ? pieces : new Download(pieces);
  }

  async #readWhole(resource: Resource, limit: number): Promise<Uint8Array> {
    const { context } = this;
    const { range, key } = resource;
    const secret = key && (await this.readSmall(key));
    const options = { signal: context.closed, range, limit };
    const { bytes } = await readAt(resource, (url) => fetchBytes(url, context, options));
    if (!key || !secret) return bytes;
    if (secret.length < AES_BLOCK) {
      const problem = `The video is encrypted, and its key ${shortName(key)} is shorter than ${AES_BLOCK} bytes`;
      throw new MvVideoError('unsupported-codec', `${problem}. Get the right key.`);
    }
    return decrypt(bytes, secret.subarray(0, AES_BLOCK), key.iv);
  }
}

/** The browser's own cipher is not available to pages on plain HTTP, and gives nothing of a segment that is cut. */
async function decrypt(bytes: Uint8Array, key: Uint8Array, iv: Uint8Array): Promise<Uint8Array> {
  const { cbc } = await loadCode(import('@noble/ciphers/aes.js'), 'encrypted video');
  const blocks = bytes.subarray(0, bytes.length - (bytes.length % AES_BLOCK));
  const plain = cbc(key, iv, { disablePadding: true }).decrypt(blocks);
  const padding = plain.at(-1) ?? 0;
  const isPadded = padding > 0 && padding <= AES_BLOCK && plain.subarray(-padding).every((byte) => byte === padding);
  return isPadded ? plain.subarray(0, -padding) : plain;
}
