import { messageOf, MvVideoError } from '../../errors.js';
import { abortable, abortError, sleep } from '../waiting.js';
import type { PieceReader } from './byte-stream.js';

/** The pauses before each new attempt, in milliseconds. Progress starts the list afresh. */
const RETRY_DELAYS = [100, 400, 1000, 2000, 4000, 8000];
/** A URL that never answered is more likely wrong, or refused by CORS, than briefly down. */
const FIRST_RETRY_DELAYS = [100, 400];
const STALL_MILLISECONDS = 30_000;

/** What the first response told. */
export interface Resource {
  /** After redirects. */
  url: URL;
  servesRanges: boolean;
  size: number | undefined;
}

/** One run of bytes from a server. It reconnects where it was when the connection drops or stalls. */
export class HttpDownload implements PieceReader {
  /** The position of the next byte that `next` gives. */
  position: number;
  resource: Resource | undefined;
  readonly #url: URL;
  readonly #credentials: RequestCredentials | undefined;
  readonly #rangeEnd: number;
  readonly #closed = new AbortController();
  #connection = new AbortController();
  #body: ReadableStreamDefaultReader<Uint8Array> | undefined;
  /** The position of the next byte that the connection gives; a server without ranges starts from 0. */
  #bodyPosition = 0;

  constructor(url: URL, credentials: RequestCredentials | undefined, start: number, end: number, known?: Resource) {
    this.#url = url;
    this.#credentials = credentials;
    this.position = start;
    this.#rangeEnd = end;
    this.resource = known;
  }

  /** Where the download stops. A server without ranges sends everything. */
  get end(): number {
    const size = this.resource?.size ?? Infinity;
    return this.resource?.servesRanges ? Math.min(this.#rangeEnd, size) : size;
  }

  async connect(): Promise<Resource> {
    // fetch refuses these too, but would put the password in its message.
    if (this.#url.username || this.#url.password) {
      const remedy = 'Download the file first, or use a cookie or a token in the query.';
      throw new MvVideoError('network', `${this.#name} cannot be fetched with a user name in its address. ${remedy}`);
    }
    await this.#withRetries(() => this.#request());
    return this.resource!;
  }

  async next(): Promise<Uint8Array | undefined> {
    if (this.position >= this.end) return undefined;
    return this.#withRetries(() => this.#readPiece());
  }

  close(): void {
    this.#closed.abort();
    // Aborting a response that has arrived would cost its connection, and show as a failed request.
    if (this.#body && this.#bodyPosition === this.end)
      this.#body.read().then(
        () => this.#connection.abort(),
        () => {},
      );
    else this.#connection.abort();
  }

  async #withRetries<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (let failures = 0; ; failures++) {
      try {
        return await attempt();
      } catch (cause) {
        this.#connection.abort();
        this.#body = undefined;
        if (this.#closed.signal.aborted) throw abortError();
        if (cause instanceof MvVideoError) throw cause;
        const delay = (this.resource ? RETRY_DELAYS : FIRST_RETRY_DELAYS)[failures];
        if (delay === undefined) throw this.#unreachable(cause);
        await sleep(delay, this.#closed.signal);
      }
    }
  }

  async #readPiece(): Promise<Uint8Array | undefined> {
    let responseHadBytes = this.#body !== undefined;
    for (;;) {
      if (!this.#body) await this.#request();
      const { value } = await this.#unlessStalled(this.#body!.read());
      if (!value) {
        if (this.end === Infinity) return undefined;
        // Some servers cap the length of a range, which is no failure.
        if (!responseHadBytes || !this.resource?.servesRanges) throw new Error('the response ended early');
        this.#body = undefined;
        responseHadBytes = false;
        continue;
      }
      const bodyStart = this.#bodyPosition;
      this.#bodyPosition += value.length;
      if (this.#bodyPosition <= this.position) continue;
      const piece = value.subarray(this.position - bodyStart, this.end - bodyStart);
      this.position += piece.length;
      return piece;
    }
  }

  async #request(): Promise<void> {
    if (this.#closed.signal.aborted) throw abortError();
    this.#connection = new AbortController();
    const range = `bytes=${this.position}-${this.#rangeEnd === Infinity ? '' : this.#rangeEnd - 1}`;
    const wantsRange = this.#url.protocol.startsWith('http') && this.resource?.servesRanges !== false;
    const response = await this.#unlessStalled(
      fetch(this.#url, {
        headers: wantsRange ? { Range: range } : {},
        credentials: this.#credentials,
        signal: this.#connection.signal,
      }),
    );
    // No byte of an empty file can be asked for.
    const isEmpty = !this.resource && (response.status === 416 || response.status === 204);
    if (!isEmpty && !response.ok) throw this.#refusal(response);
    const found = describe(response, this.#url, this.#rangeEnd);
    if (isEmpty) found.size = 0;
    const hasShrunk = this.position > 0 && (found.size ?? Infinity) < (this.resource?.size ?? 0);
    if (hasShrunk && response.headers.has('Content-Range')) {
      throw new MvVideoError('network', `${this.#name} changed on the server while it was being read. Load it again.`);
    }
    this.resource ??= found;
    // A stream without a length is live: it goes on from now, not from its start.
    this.#bodyPosition = found.servesRanges || this.resource.size === undefined ? this.position : 0;
    this.#body = (response.body ?? new Blob().stream()).getReader();
  }

  async #unlessStalled<Value>(promise: Promise<Value>): Promise<Value> {
    const connection = this.#connection;
    const timer = setTimeout(() => connection.abort(), STALL_MILLISECONDS);
    try {
      return await abortable(promise, connection.signal);
    } catch (error) {
      throw connection.signal.aborted ? new Error('the server does not answer') : error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Without the query and the user, which often hold secrets. */
  get #name(): string {
    const { protocol, origin, pathname } = this.#url;
    return protocol.startsWith('http') ? origin + pathname : `The ${protocol} URL`;
  }

  /** A plain error is tried again. */
  #refusal({ status }: Response): Error {
    if (status >= 500 || status === 408 || status === 429) return new Error(`HTTP ${status}`);
    if (status === 404 || status === 410) {
      return new MvVideoError('not-found', `${this.#name} was not found (HTTP ${status}). Check the address.`);
    }
    return new MvVideoError('network', `${this.#name} was refused (HTTP ${status}). Check the access rights.`);
  }

  #unreachable(cause: unknown): MvVideoError {
    // Node's own message is always "fetch failed".
    const detail = (cause as { cause?: { code?: string } }).cause?.code ?? messageOf(cause);
    const remedy = globalThis.location ? 'the connection and, for another origin, its CORS headers' : 'the connection';
    return new MvVideoError('network', `${this.#name} could not be loaded (${detail}). Check ${remedy}.`, { cause });
  }
}

function describe({ status, headers, url }: Response, requested: URL, rangeEnd: number): Resource {
  const servesRanges = status === 206;
  const total = /\/(\d+)$/.exec(headers.get('Content-Range') ?? '')?.[1];
  const length = Number(headers.get('Content-Length') ?? NaN);
  // Another origin often hides Content-Range; the length of an open range tells the size too.
  const isWhole = !headers.has('Content-Encoding') && length >= 0 && (!servesRanges || rangeEnd === Infinity);
  const size = servesRanges && total ? Number(total) : isWhole ? length : undefined;
  return { url: url ? new URL(url) : requested, servesRanges, size };
}
