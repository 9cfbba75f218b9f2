import { fromPosted, isPacked } from '../worker/protocol.js';
import type { Command, DecodedPicture, Report, SourceOptions } from '../worker/protocol.js';
import type { MvVideoError } from '../errors.js';

/** An absolute URL, a file, or a live stream of bytes. */
export type Source = string | Blob | ReadableStream<Uint8Array>;

/** A session's share of a worker. */
export interface WorkerLease {
  port: MessagePort;
  release(): void;
}

export interface ConnectionListener {
  report(report: Exclude<Report, { type: 'pull' | 'error' }>): void;
  error(error: MvVideoError): void;
}

/** The page's side of a session in the worker. */
export interface Connection {
  send(command: Command): void;
  /** Frees a picture that is no longer needed. */
  discard(picture: DecodedPicture): void;
  close(): void;
}

/** Opens a session. Throws if the browser refuses to create a worker. */
export type Connect = (source: Source, options: SourceOptions, listener: ConnectionListener) => Connection;

/** A connection over a worker's message port. */
export class PortConnection implements Connection {
  readonly #lease: WorkerLease;
  readonly #source: Source;
  #reader: ReadableStreamDefaultReader<Uint8Array | ArrayBuffer> | undefined;
  #closed = false;

  constructor(lease: WorkerLease, source: Source, options: SourceOptions, listener: ConnectionListener) {
    this.#source = source;
    this.#lease = lease;
    this.#lease.port.addEventListener('message', ({ data: report }: MessageEvent<Report>) => {
      if (this.#closed) return report.type === 'picture' ? this.discard(report.picture) : undefined;
      if (report.type === 'pull') void this.#sendBytes();
      else if (report.type === 'error') listener.error(fromPosted(report.error));
      else listener.report(report);
    });
    this.#lease.port.start();
    this.send({ type: 'open', source: isStream(source) ? null : source, options });
  }

  send(command: Command, transfer: Transferable[] = []): void {
    if (!this.#closed) this.#lease.port.postMessage(command, transfer);
  }

  discard({ content }: DecodedPicture): void {
    if (isPacked(content)) this.send({ type: 'recycle', buffer: content.buffer }, [content.buffer]);
    else content.close();
  }

  /** The worker closes the channel, so that pictures still on their way arrive here and are freed. */
  close(): void {
    this.send({ type: 'close' });
    this.#closed = true;
    this.#reader?.releaseLock();
    this.#lease.release();
  }

  async #sendBytes(): Promise<void> {
    try {
      this.#reader ??= (this.#source as ReadableStream<Uint8Array>).getReader();
      const { done, value } = await this.#reader.read();
      const bytes = done ? null : copyOf(value);
      this.send({ type: 'bytes', bytes }, bytes ? [bytes.buffer] : []);
    } catch (error) {
      this.send({ type: 'bytes', bytes: null, failure: String(error) });
    }
  }
}

/** Posting a view would clone all of the buffer behind it. */
function copyOf(bytes: unknown): Uint8Array<ArrayBuffer> {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice();
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes).slice();
  throw new TypeError('it must give Uint8Arrays');
}

export function isStream(source: Source | null): source is ReadableStream<Uint8Array> {
  return typeof source === 'object' && source !== null && 'getReader' in source;
}
