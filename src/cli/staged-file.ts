import { randomUUID } from 'node:crypto';
import { closeSync, fchmodSync, openSync, readSync, realpathSync, renameSync, rmSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MIB } from '../base/bytes.js';
import { statOf } from './input-guard.js';
import { UsageError } from './report.js';

const COPY_BYTES = MIB;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * A file that appears whole or not at all. Until `commit` its bytes lie in a file without a name, so nothing is left
 * however the process ends.
 */
export class StagedFile {
  /** Where it will be, with links followed. */
  readonly path: string;
  readonly #name: string;
  readonly #temporary: string;
  readonly #descriptor: number;
  #size = 0;

  constructor(name: string) {
    this.#name = name;
    const existing = statOf(name);
    if (existing && !existing.isFile()) throw new UsageError(`The output ${name} is not an ordinary file.`);
    this.path = this.#attempt(() =>
      existing ? realpathSync(name) : join(realpathSync(dirname(name)), basename(name)),
    );
    if (existing) this.#attempt(() => closeSync(openSync(name, 'r+')));
    this.#temporary = join(dirname(this.path), `.mv-video-${randomUUID()}`);
    this.#descriptor = this.#attempt(() => openSync(this.#temporary, 'wx+'));
    rmSync(this.#temporary);
  }

  /** Gives the files their names, once all of them are complete. That is too short a step to let a signal cut it. */
  static commit(files: StagedFile[]): void {
    const ignore = (): void => {};
    for (const signal of STOP_SIGNALS) process.on(signal, ignore);
    try {
      for (const file of files) file.#attempt(() => file.#copyToTemporary());
      for (const file of files) file.#attempt(() => renameSync(file.#temporary, file.path));
    } finally {
      for (const file of files) rmSync(file.#temporary, { force: true });
      for (const signal of STOP_SIGNALS) process.off(signal, ignore);
    }
  }

  get size(): number {
    return this.#size;
  }

  write(bytes: Uint8Array, position = this.#size): void {
    this.#attempt(() => writeAll(this.#descriptor, bytes, position));
    this.#size = Math.max(this.#size, position + bytes.length);
  }

  #copyToTemporary(): void {
    const copy = openSync(this.#temporary, 'wx');
    try {
      const replaced = statOf(this.path);
      if (replaced) fchmodSync(copy, replaced.mode);
      const buffer = new Uint8Array(COPY_BYTES);
      for (let at = 0, length; (length = readSync(this.#descriptor, buffer, 0, COPY_BYTES, at)) > 0; at += length) {
        writeAll(copy, buffer.subarray(0, length), at);
      }
    } finally {
      closeSync(copy);
    }
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      const [reason] = (cause as Error).message.split(',');
      throw new Error(`write-failed: ${this.#name} cannot be written (${reason}).`, { cause });
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}
