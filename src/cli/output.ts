import type { Writable } from 'node:stream';

/** A destination whose failures reject instead of being emitted. */
export class Output {
  readonly #stream: Writable;
  readonly #name: string;

  constructor(stream: Writable, name: string) {
    this.#stream = stream.on('error', () => {});
    this.#name = name;
  }

  /** Resolves once the bytes may be reused. */
  write(data: Uint8Array | string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#stream.write(data, (error) => (error ? reject(this.#explain(error)) : resolve()));
    });
  }

  #explain(cause: NodeJS.ErrnoException): Error {
    if (cause.code === 'EPIPE') return cause;
    return new Error(`write-failed: ${this.#name} cannot be written (${cause.message}).`, { cause });
  }
}

export function standardOutput(): Output {
  return new Output(process.stdout, 'Standard output');
}
