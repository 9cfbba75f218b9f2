import { joinBytes, KIB, MIB } from '../../base/bytes.js';
import { abortable, abortError, atMost } from '../../base/waiting.js';
import type { ByteRange, ByteSource } from './byte-source.js';
import { ByteStream } from './byte-stream.js';
import { HttpDownload } from './http-download.js';
import type { DownloadOptions } from './http-download.js';
import { Network } from './http-patience.js';
import type { Extent, Resource } from './http-resource.js';

const BLOCK = 64 * KIB;
const MAX_CACHED_BLOCKS = (96 * MIB) / BLOCK;
/** Requests and reading ahead start small, for a quick first picture, and double while reading stays in order. */
const FIRST_SPAN = 512 * KIB;
const MAX_SPAN = 16 * MIB;
/** Waiting for this much of a running download is quicker than a new request. */
const SKIPPABLE = 512 * KIB;
const MAX_TRANSFERS = 3;

/** A response without a length is a file if it ends this soon, and live otherwise. */
const UNSIZED_MILLISECONDS = 1000;
const UNSIZED_BYTES = 64 * MIB;

export interface HttpOptions {
  credentials?: RequestCredentials;
  network?: Network;
  progress?: () => void;
}

interface Transfer {
  download: HttpDownload;
  /** The block that is arriving, and what it has so far. */
  block: number;
  partial: Uint8Array[];
  step?: Promise<void>;
  readers: number;
}

export async function openHttp(url: URL, given: HttpOptions, signal: AbortSignal): Promise<ByteSource | ByteStream> {
  const options = { credentials: given.credentials, progress: given.progress, network: given.network ?? new Network() };
  let download = new HttpDownload(url, options, 0, FIRST_SPAN);
  try {
    const resource = await abortable(download.connect(), signal);
    if (resource.servesRanges) resource.size ??= await findSize(url, options, download.extent, signal);
    if (resource.size !== undefined) return new HttpSource(url, resource, resource.size, download, options);
    if (resource.servesRanges) {
      download.close();
      download = new HttpDownload(url, options, 0, Infinity, resource);
    }

    const stream = new ByteStream(download, resource.url);
    let isWaiting = true;
    await abortable(
      atMost(
        UNSIZED_MILLISECONDS,
        stream.hold(UNSIZED_BYTES, () => isWaiting),
      ),
      signal,
    );
    isWaiting = false;
    return stream.size === undefined ? stream : await stream.gather();
  } catch (error) {
    download.close();
    throw error;
  }
}

/** The size of a file whose ranges state no total, or whose Content-Range is hidden from another origin. */
async function findSize(
  url: URL,
  options: DownloadOptions,
  first: Extent,
  signal: AbortSignal,
): Promise<number | undefined> {
  const extentFrom = async (start: number): Promise<Extent> => {
    const probe = new HttpDownload(url, options, start, Infinity);
    await abortable(probe.connect(), signal).finally(() => probe.close());
    return probe.extent;
  };
  // An open range reaches the end unless the server caps it, so the end is certain once a range holds just one byte.
  let size = first.length ?? 0;
  for (let round = 0; round < 2 && size > 1; round++) {
    const { start = size - 1, length, total } = await extentFrom(size - 1);
    if (total !== undefined) return total;
    if (length === undefined) break;
    if (start + length === size) return size;
    size = start + length;
  }
  return (await extentFrom(0)).total;
}

/** A file on a server, read through a cache of blocks. Without ranges, going back means downloading again. */
class HttpSource implements ByteSource {
  readonly url: URL;
  readonly remote: NonNullable<ByteSource['remote']>;
  readonly #requestUrl: URL;
  readonly #resource: Resource;
  readonly #options: HttpOptions & DownloadOptions;
  /** Least recently used first. */
  readonly #blocks = new Map<number, Uint8Array>();
  #transfers: Transfer[];
  /** Where the latest read ended, and how much has been read since the last jump. */
  #position = 0;
  #streak = 0;
  #isReadingAhead = false;
  #isClosed = false;

  constructor(
    requestUrl: URL,
    resource: Resource,
    readonly size: number,
    first: HttpDownload,
    options: HttpOptions & DownloadOptions,
  ) {
    this.url = resource.url;
    this.remote = { servesRanges: resource.servesRanges, downloaded: () => this.#downloaded() };
    this.#requestUrl = requestUrl;
    this.#resource = resource;
    this.#options = options;
    this.#transfers = [{ download: first, block: 0, partial: [], readers: 0 }];
  }

  async read(start: number, wantedEnd: number): Promise<Uint8Array> {
    const end = Math.min(wantedEnd, this.size);
    if (start >= end) return new Uint8Array(0);
    // Sound and pictures are read in turn, some way apart, which is no jump.
    if (Math.abs(start - this.#position) > MAX_SPAN) this.#streak = 0;
    const pieces: Uint8Array[] = [];
    for (let block = Math.floor(start / BLOCK); block * BLOCK < end; block++) {
      const bytes = await this.#block(block, end);
      pieces.push(bytes.subarray(Math.max(0, start - block * BLOCK), end - block * BLOCK));
    }
    this.#position = end;
    this.#streak += end - start;
    if (!this.#isReadingAhead) void this.#readAhead();
    return joinBytes(pieces);
  }

  close(): void {
    this.#isClosed = true;
    for (const { download } of this.#transfers) download.close();
    this.#transfers = [];
    this.#blocks.clear();
  }

  async #readAhead(): Promise<void> {
    this.#isReadingAhead = true;
    try {
      for (let block = this.#firstMissingAhead(); block !== undefined; block = this.#firstMissingAhead()) {
        await this.#block(block, 0);
      }
    } catch {
      // Whoever needs these bytes will try again, and be told.
    }
    this.#isReadingAhead = false;
  }

  #firstMissingAhead(): number | undefined {
    const end = this.#position;
    // A connection that cannot be asked for a range stays occupied until the file has come.
    const distance = this.#resource.servesRanges ? Math.min(MAX_SPAN, 4 * this.#streak) : MAX_SPAN;
    const running = this.#transfers.find(({ block, download }) => block * BLOCK >= end && download.end < this.size);
    // Requests that were made are read to their end, which frees the connection for the page's other players.
    const limit = Math.max(end + distance, Math.min(running?.download.end ?? 0, end + 2 * MAX_SPAN));
    for (let block = Math.floor(end / BLOCK); block * BLOCK < Math.min(limit, this.size); block++) {
      if (!this.#blocks.has(block)) return block;
    }
    return undefined;
  }

  async #block(block: number, neededEnd: number): Promise<Uint8Array> {
    for (;;) {
      if (this.#isClosed) throw abortError();
      const cached = this.#blocks.get(block);
      if (cached) {
        this.#blocks.delete(block);
        this.#blocks.set(block, cached);
        return cached;
      }
      const transfer = this.#transfers.find((it) => this.#reaches(it, block)) ?? this.#start(block, neededEnd);
      transfer.readers++;
      try {
        await (transfer.step ??= this.#advance(transfer));
      } finally {
        transfer.readers--;
      }
    }
  }

  #reaches(transfer: Transfer, block: number): boolean {
    const distance = (block - transfer.block) * BLOCK;
    if (distance < 0 || block * BLOCK >= transfer.download.end) return false;
    return distance <= SKIPPABLE || !this.#resource.servesRanges;
  }

  #start(block: number, neededEnd: number): Transfer {
    const start = block * BLOCK;
    const span = Math.min(MAX_SPAN, Math.max(FIRST_SPAN, this.#streak, neededEnd - start));
    let last = block + 1;
    while (last * BLOCK < start + span && !this.#blocks.has(last)) last++;
    const end = Math.min(last * BLOCK, this.size);

    const idle = this.#transfers.find(({ readers }) => readers === 0);
    if (idle && this.#transfers.length >= MAX_TRANSFERS) this.#drop(idle);
    const download = new HttpDownload(this.#requestUrl, this.#options, start, end, this.#resource);
    const transfer: Transfer = { download, block, partial: [], readers: 0 };
    this.#transfers.push(transfer);
    return transfer;
  }

  async #advance(transfer: Transfer): Promise<void> {
    const { download } = transfer;
    let piece: Uint8Array | undefined;
    try {
      piece = await download.next();
    } finally {
      transfer.step = undefined;
      if (!piece || download.position >= download.end) this.#drop(transfer);
    }
    if (!piece || this.#isClosed) return;
    transfer.partial.push(piece);
    const blockEnd = (): number => Math.min((transfer.block + 1) * BLOCK, this.size);
    if (download.position < blockEnd()) return;
    let arrived = joinBytes(transfer.partial);
    for (; arrived.length > 0 && download.position >= blockEnd(); arrived = arrived.subarray(BLOCK)) {
      this.#store(transfer.block++, arrived.slice(0, BLOCK));
    }
    transfer.partial = [arrived];
    this.#options.progress?.();
  }

  #store(block: number, bytes: Uint8Array): void {
    this.#blocks.set(block, bytes);
    if (this.#blocks.size > MAX_CACHED_BLOCKS) this.#blocks.delete(this.#blocks.keys().next().value!);
  }

  #drop(transfer: Transfer): void {
    this.#transfers = this.#transfers.filter((other) => other !== transfer);
    transfer.download.close();
  }

  #downloaded(): ByteRange[] {
    const ranges: ByteRange[] = [];
    for (const block of Uint32Array.from(this.#blocks.keys()).toSorted()) {
      const end = Math.min((block + 1) * BLOCK, this.size);
      const last = ranges.at(-1);
      if (last?.end === block * BLOCK) last.end = end;
      else ranges.push({ start: block * BLOCK, end });
    }
    return ranges;
  }
}
