import { joinBytes, KIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { abortError } from '../../base/waiting.js';
import type { PieceReader } from './byte-stream.js';
import { nameOf, patiently, refusal, Setback } from './http-patience.js';
import type { Network } from './http-patience.js';
import { compareVersions, extentOf, versionOf } from './http-resource.js';
import type { Extent, Resource } from './http-resource.js';

const SAMPLE_BYTES = 64 * KIB;

export interface DownloadOptions {
  network: Network;
  credentials?: RequestCredentials;
  cache?: RequestCache;
  /** Set if the URL is known to be a file. Otherwise a response without a length may be live. */
  isFile?: boolean;
}

export class ChangedError extends MvVideoError {
  constructor(url: URL) {
    super('network', `${nameOf(url)} changed on the server while it was being read. Load it again.`);
  }
}

interface Body {
  reader: ReadableStreamDefaultReader<Uint8Array>;
  /** The position of the next byte that it gives, which may be before the one that is wanted. */
  position: number;
  /** Whether more of the file may follow its end. */
  isPart: boolean;
  hasHelped: boolean;
  /** What it has given while it is not known whether it repeats the stream's start or goes on from now. */
  undecided?: Uint8Array;
}

/** One run of bytes from a server. It reconnects where it was when the connection drops or stalls. */
export class HttpDownload implements PieceReader {
  /** The position of the next byte that `next` gives. */
  position: number;
  resource: Resource | undefined;
  /** What the latest response held. */
  extent: Extent = {};
  readonly #url: URL;
  readonly #options: DownloadOptions;
  readonly #rangeEnd: number;
  readonly #closed = new AbortController();
  #connection = new AbortController();
  #body: Body | undefined;
  #asksForRange: boolean;
  /** The furthest that any connection has come. One that only repeats what others gave is no progress. */
  #reached = 0;

  constructor(url: URL, options: DownloadOptions, start: number, end: number, known?: Resource) {
    this.#url = url;
    this.#options = options;
    this.position = start;
    this.#rangeEnd = end;
    this.resource = known;
    this.#asksForRange = url.protocol.startsWith('http') && (known?.servesRanges ?? true);
  }

  /** Where the download stops. A server without ranges sends everything. */
  get end(): number {
    const size = this.resource?.size ?? Infinity;
    return this.resource?.servesRanges || this.#options.isFile ? Math.min(this.#rangeEnd, size) : size;
  }

  get #mayBeLive(): boolean {
    return this.resource?.size === undefined && !this.resource?.servesRanges && !this.#options.isFile;
  }

  async connect(): Promise<Resource> {
    // fetch refuses these too, but would put the password in its message.
    if (this.#url.username || this.#url.password) {
      const problem = `${nameOf(this.#url)} cannot be fetched with a user name in its address`;
      throw new MvVideoError(
        'network',
        `${problem}. Download the file first, or use a cookie or a token in the query.`,
      );
    }
    return (await this.#patiently(() => this.#request())).resource;
  }

  /** After a failure it may be called again. */
  async next(): Promise<Uint8Array | undefined> {
    // Bytes that are only skipped show that the server is alive, too.
    while (this.position < this.end) {
      const piece = await this.#patiently(() => this.#readPiece());
      if (piece?.length !== 0) return piece;
    }
    return undefined;
  }

  close(): void {
    this.#closed.abort();
    // Aborting a response that has arrived would cost its connection, and show as a failed request.
    if (this.#body?.position === this.end)
      this.#body.reader.read().then(
        () => this.#connection.abort(),
        () => {},
      );
    else this.#connection.abort();
  }

  #patiently<Result>(attempt: () => Promise<Result>): Promise<Result> {
    return patiently({
      url: this.#url,
      network: this.#options.network,
      closed: this.#closed.signal,
      isCostlyToRepeat: this.#body !== undefined && !this.resource?.servesRanges && !this.#options.isFile,
      attempt,
      abandon: () => {
        this.#connection.abort();
        this.#body = undefined;
      },
    });
  }

  async #readPiece(): Promise<Uint8Array | undefined> {
    for (;;) {
      const body = this.#body ?? (await this.#request()).body;
      const { value } = await body.reader.read();
      if (!value) {
        const isShorter = body.position < this.position && !this.#mayBeLive;
        if (!body.isPart && isShorter && this.resource?.size === undefined) throw new ChangedError(this.#url);
        if (!body.isPart && this.resource?.size === undefined) return undefined;
        // Some servers cap the length of a range, which is no failure.
        if (!body.isPart || !body.hasHelped) throw new Setback('the response ended early');
        this.#body = undefined;
        continue;
      }
      const piece = this.#wantedPart(body, value);
      if (piece.length === 0 && body.position <= this.#reached) continue;
      this.#reached = body.position;
      return piece;
    }
  }

  #wantedPart(body: Body, arrived: Uint8Array): Uint8Array {
    const samples = this.resource?.samples ?? [];
    let bytes = arrived;
    if (body.undecided) {
      const head = samples[0].bytes;
      bytes = joinBytes([body.undecided, arrived]);
      const isRepeat = startsAlike(bytes, head);
      body.undecided = isRepeat && bytes.length < head.length ? bytes : undefined;
      if (body.undecided) return new Uint8Array(0);
      // A live stream goes on from now. A file starts again, and must not have changed.
      if (!isRepeat && !this.#mayBeLive) throw new ChangedError(this.#url);
      if (!isRepeat) body.position = this.position;
    }
    const piece = bytes.subarray(Math.max(0, this.position - body.position), this.end - body.position);
    body.position += bytes.length;
    if (piece.length === 0) return piece;
    body.hasHelped = true;
    const first = (samples[0] ??= { start: this.position, bytes: new Uint8Array(0) });
    if (first.start + first.bytes.length === this.position && first.bytes.length < SAMPLE_BYTES) {
      first.bytes = joinBytes([first.bytes, piece.subarray(0, SAMPLE_BYTES - first.bytes.length)]);
    } else samples[1] = { start: this.position, bytes: piece.subarray(0, SAMPLE_BYTES) };
    this.position += piece.length;
    return piece;
  }

  async #request(): Promise<{ resource: Resource; body: Body }> {
    if (this.#closed.signal.aborted) throw abortError();
    const { signal } = (this.#connection = new AbortController());
    const asksForRange = this.#asksForRange && (this.position > 0 || this.#rangeEnd < Infinity);
    const response = await this.#fetch(signal, asksForRange ? this.position : undefined, this.#rangeEnd);
    const { status, headers } = response;
    // No byte at or after the end of a file can be asked for.
    const isPastEnd = status === 416 || (status === 204 && !this.resource);
    if (isPastEnd && this.resource?.size !== undefined) throw new ChangedError(this.#url);
    if (!isPastEnd && !response.ok) throw refusal(this.#url, response);
    this.#options.network.answered.add(this.#url.origin);

    const extent: Extent = isPastEnd ? { start: this.position, length: 0, total: this.position } : extentOf(response);
    // Without a range asked, the length may be that of a compression which is hidden from another origin.
    const mayBeCompressed = !asksForRange && response.type === 'cors' && this.#options.isFile;
    const size = mayBeCompressed ? undefined : extent.total;
    if (this.resource && !isPastEnd) await this.#checkUnchanged(this.resource, response, size, signal);
    const start = extent.start ?? this.#hiddenStart(extent, asksForRange);
    const isPart = status === 206;
    if (
      start === undefined ||
      start > this.position ||
      (isPart && start + (extent.length ?? Infinity) <= this.position)
    ) {
      // Ranges that stay wrong are worse than none.
      this.#asksForRange = false;
      throw new Setback('the server sent other bytes than were asked for');
    }
    const resource = (this.resource ??= {
      url: response.url ? new URL(response.url) : this.#url,
      servesRanges: isPart,
      size,
      version: versionOf(headers),
      aliases: new Set(),
      samples: [],
    });
    const reader = ((!isPastEnd && response.body) || new Blob().stream()).getReader();
    const mayRepeat = status === 200 && resource.samples[0]?.start === 0;
    signal.throwIfAborted();
    this.extent = extent;
    this.#body = {
      reader,
      position: start,
      isPart,
      hasHelped: false,
      undecided: mayRepeat ? new Uint8Array(0) : undefined,
    };
    return { resource, body: this.#body };
  }

  #fetch(signal: AbortSignal, start: number | undefined, end: number): Promise<Response> {
    const { credentials, cache } = this.#options;
    const headers: HeadersInit =
      start === undefined ? {} : { Range: `bytes=${start}-${end < Infinity ? end - 1 : ''}` };
    return fetch(this.#url, { headers, credentials, cache, signal });
  }

  /** Another origin often hides Content-Range. Then only a length that cannot be right shows a wrong start. */
  #hiddenStart({ length = 0 }: Extent, askedForRange: boolean): number | undefined {
    const size = this.resource?.size ?? Infinity;
    if (!askedForRange || this.position === 0 || length === size) return 0;
    const isAsAsked = length <= Math.min(this.#rangeEnd, size) - this.position || length === size - this.position;
    return isAsAsked ? this.position : undefined;
  }

  async #checkUnchanged(
    known: Resource,
    response: Response,
    size: number | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    if (this.#mayBeLive) return;
    const version = versionOf(response.headers);
    const verdict = compareVersions(known.version, version);
    const isResized = size !== undefined && known.size !== undefined && size !== known.size;
    if (isResized || verdict === 'changed') throw new ChangedError(this.#url);
    const alias = `${version.tag} ${version.modified}`;
    if (verdict === 'same' || known.aliases.has(alias)) return;
    for (const { start, bytes } of [...known.samples]) {
      if (!startsAlike(await this.#readAgain(start, start + bytes.length, signal), bytes)) {
        throw new ChangedError(this.#url);
      }
    }
    known.aliases.add(alias);
  }

  /** As much of a range as one request gives. */
  async #readAgain(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const response = await this.#fetch(signal, start, end);
    if (!response.ok) throw refusal(this.#url, response);
    let position = extentOf(response).start ?? start;
    const reader = (response.body ?? new Blob().stream()).getReader();
    const pieces: Uint8Array[] = [];
    // A sample far into a file is not worth a download of all before it.
    const isNear = position <= start && start - position <= 16 * SAMPLE_BYTES;
    while (position < end) {
      const value = isNear && (await reader.read()).value;
      if (!value) break;
      pieces.push(value.subarray(Math.max(0, start - position)));
      position += value.length;
    }
    reader.cancel().catch(() => {});
    return joinBytes(pieces);
  }
}

/** Whether the shorter of the two is the start of the other. */
function startsAlike(a: Uint8Array, b: Uint8Array): boolean {
  return a.subarray(0, b.length).every((byte, at) => byte === b[at]);
}
