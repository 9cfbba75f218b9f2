// Reads what a playlist or a manifest names: all of a resource, or a range of it, once and in order.

import { joinBytes, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { abortable, abortError } from '../../base/waiting.js';
import type { ByteRange } from './byte-source.js';
import { ByteStream } from './byte-stream.js';
import type { PieceReader } from './byte-stream.js';
import { ChangedError, HttpDownload } from './http-download.js';
import { nameOf, Network } from './http-patience.js';
import type { HttpOptions } from './http-source.js';
import { isFetched, openSource } from './open-source.js';

const DEFAULT_LIMIT = 1024 * MIB;
const FILE_PIECE = MIB;

export interface FetchOptions {
  /** The result is shorter only if the resource ends sooner. `end` may be `Infinity`. */
  range?: ByteRange;
  signal: AbortSignal;
  /** `no-cache` for what changes, such as a live playlist. */
  cache?: RequestCache;
}

/** A resource that is arriving. The caller closes it. */
export interface FetchedPieces extends PieceReader {
  /** After redirects. */
  url: URL;
  /** Of the whole resource, if that is stated. */
  size: number | undefined;
}

/** Fails with the code `not-found` for a 404, a 410 or a file that cannot be opened. */
export async function fetchPieces(url: URL, http: HttpOptions, options: FetchOptions): Promise<FetchedPieces> {
  const { range = { start: 0, end: Infinity }, signal, cache } = options;
  if (signal.aborted) throw abortError();
  const { credentials, network = new Network() } = http;
  const fetched = isFetched(url)
    ? await download(
        new HttpDownload(url, { network, credentials, cache, isFile: true }, range.start, range.end),
        signal,
      )
    : await readFile(url, range, signal);
  const close = (): void => {
    signal.removeEventListener('abort', close);
    fetched.close();
  };
  signal.addEventListener('abort', close);
  if (signal.aborted) close();
  return { ...fetched, next: () => abortable(fetched.next(), signal), close };
}

/** Like `fetchPieces`, but gives all at once. More than `limit` bytes are refused. */
export async function fetchBytes(
  url: URL,
  http: HttpOptions,
  options: FetchOptions & { limit?: number },
): Promise<{ bytes: Uint8Array; url: URL }> {
  const { limit = DEFAULT_LIMIT, range = { start: 0, end: Infinity } } = options;
  for (let attempt = 1; ; attempt++) {
    const fetched = await fetchPieces(url, http, options);
    try {
      const stated = fetched.size === undefined ? 0 : Math.min(fetched.size, range.end) - range.start;
      const pieces: Uint8Array[] = [];
      for (let length = 0; Math.max(length, stated) <= limit;) {
        const piece = await fetched.next();
        if (!piece) return { bytes: joinBytes(pieces), url: fetched.url };
        pieces.push(piece);
        length += piece.length;
      }
      const problem = `${nameOf(url)} is larger than the limit of ${limit / MIB} MiB`;
      throw new MvVideoError('limit-exceeded', `${problem}. Split it into smaller parts.`);
    } catch (error) {
      // A live playlist may well change between a cut and the next request, and none of it has been used yet.
      if (!(error instanceof ChangedError) || options.range || attempt === 3) throw error;
    } finally {
      fetched.close();
    }
  }
}

async function download(from: HttpDownload, signal: AbortSignal): Promise<FetchedPieces> {
  try {
    const { url, size } = await abortable(from.connect(), signal);
    return { url, size, next: () => from.next(), close: () => from.close() };
  } catch (error) {
    from.close();
    throw error;
  }
}

async function readFile(url: URL, { start, end }: ByteRange, signal: AbortSignal): Promise<FetchedPieces> {
  const opened = await openSource(url, {}, signal);
  const file = opened instanceof ByteStream ? await opened.gather().finally(() => opened.close()) : opened;
  let position = start;
  const next = async (): Promise<Uint8Array | undefined> => {
    const piece = await file.read(position, Math.min(position + FILE_PIECE, end));
    position += piece.length;
    return piece.length > 0 ? piece : undefined;
  };
  return { url, size: file.size, next, close: () => file.close() };
}
