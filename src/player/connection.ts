import { fromPosted, isPacked } from '../worker/protocol.js';
import type { Command, DecodedPicture, Report, SourceOptions } from '../worker/protocol.js';
import type { MvVideoError } from '../base/errors.js';

/** An absolute URL, a file, a live stream of bytes, or the port of a store of appended packets. */
export type Source = string | Blob | ReadableStream<Uint8Array> | MessagePort;

/** A session's share of a worker. */
export interface WorkerLease {
  port: MessagePort;
  release(): void;
}

export interface ConnectionListener {
  report(report: Exclude<Report, { type: 'pull' | 'error' }>): void;
  error(error: MvVideoError): void;
}

/** Gives the source each time that it is opened. */
export type SourceAccess = () => Source | Promise<string | Blob>;

/** The page's side of a session in the worker. */
export interface Connection {
  send(command: Command): void;
  /** Has the next run open the source afresh. */
  reopen(): void;
  /** Frees a picture that is no longer needed. */
  discard(picture: DecodedPicture): void;
  close(): void;
}

/** Opens a session. A worker that cannot be started is reported to the listener, later. */
export type Connect = (source: SourceAccess, options: SourceOptions, listener: ConnectionListener) => Connection;

/** A connection over a worker's message port. */
export class PortConnection implements Connection {
  readonly #lease: WorkerLease;
  readonly #source: SourceAccess;
  readonly #options: SourceOptions;
  #stream: ReadableStream<Uint8Array> | undefined;
  /** Commands that wait for the source to be named. */
  #held: (() => void)[] | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array | ArrayBuffer> | undefined;
  #closed = false;

  constructor(lease: WorkerLease, source: SourceAccess, options: SourceOptions, listener: ConnectionListener) {
    this.#source = source;
    this.#options = options;
    this.#lease = lease;
    this.#lease.port.addEventListener('message', ({ data: report }: MessageEvent<Report>) => {
      if (this.#closed) return report.type === 'picture' ? this.discard(report.picture) : undefined;
      if (report.type === 'pull') void this.#sendBytes();
      else if (report.type === 'error') listener.error(fromPosted(report.error));
      else listener.report(report);
    });
    this.#lease.port.start();
    this.reopen();
  }

  reopen(): void {
    const source = this.#source();
    if (!(source instanceof Promise)) return this.#open(source);
    const held = (this.#held ??= []);
    void source.then((named) => {
      this.#held = undefined;
      this.#open(named);
      for (const send of held.splice(0)) send();
    });
  }

  send(command: Command, transfer: Transferable[] = []): void {
    if (this.#held) this.#held.push(() => this.send(command, transfer));
    else if (!this.#closed) this.#lease.port.postMessage(command, transfer);
  }

  discard({ content }: DecodedPicture): void {
    if (isPacked(content)) this.send({ type: 'recycle', buffer: content.buffer }, [content.buffer]);
    else content.frame.close();
  }

  /** The worker closes the channel, so that pictures still on their way arrive here and are freed. */
  close(): void {
    this.#held = undefined;
    this.send({ type: 'close' });
    this.#closed = true;
    this.#reader?.releaseLock();
    this.#lease.release();
  }

  #open(source: Source): void {
    if (isStream(source)) this.#stream = source;
    this.send(
      { type: 'open', source: isStream(source) ? null : source, options: this.#options },
      source instanceof MessagePort ? [source] : [],
    );
  }

  async #sendBytes(): Promise<void> {
    if (!this.#stream) return;
    try {
      this.#reader ??= this.#stream.getReader();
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
