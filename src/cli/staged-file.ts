import {
  closeSync,
  fchmodSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import type { Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MIB } from '../base/bytes.js';
import { MvVideoError } from '../base/errors.js';
import { UsageError } from './report.js';

const COPY_BYTES = MIB;
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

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
    this.path = placeOf(name);
    this.#temporary = temporaryIn(dirname(this.path));
    this.#descriptor = attemptWrite(name, () => openNameless(this.#temporary));
  }

  /** Gives the files their names, once all of them are complete. That is too short a step to let a signal cut it. */
  static commit(files: StagedFile[]): void {
    const ignore = (): void => {};
    for (const signal of STOP_SIGNALS) process.on(signal, ignore);
    try {
      for (const file of files) attemptWrite(file.#name, () => file.#copyToTemporary());
      for (const file of files) attemptWrite(file.#name, () => renameSync(file.#temporary, file.path));
    } finally {
      for (const file of files) rmSync(file.#temporary, { force: true });
      for (const signal of STOP_SIGNALS) process.off(signal, ignore);
    }
  }

  get size(): number {
    return this.#size;
  }

  write(bytes: Uint8Array, position = this.#size): void {
    attemptWrite(this.#name, () => writeAll(this.#descriptor, bytes, position));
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
}

/** What cannot be looked at is left for reading or writing to report. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Where an output will be, with links followed. Throws if what is there may not be replaced. */
export function placeOf(name: string): string {
  const existing = statOf(name);
  if (existing && !existing.isFile()) throw new UsageError(`The output ${name} is not an ordinary file.`);
  return attemptWrite(name, () => {
    if (!existing) return join(realpathSync(dirname(name)), basename(name));
    closeSync(openSync(name, 'r+'));
    return realpathSync(name);
  });
}

/** Not from `node:crypto`, which takes long to load. */
export function temporaryIn(folder: string): string {
  return join(folder, `.mv-video-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Makes a file that is gone once it is closed. */
export function openNameless(path: string): number {
  const descriptor = openSync(path, 'wx+');
  rmSync(path);
  return descriptor;
}

/** Blames the output with this name for what the system refuses. */
export function attemptWrite<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof MvVideoError || (cause as NodeJS.ErrnoException).code === 'EPIPE') throw cause;
    const [reason] = (cause as Error).message.split(',');
    throw new Error(`write-failed: ${name === '-' ? 'Standard output' : name} cannot be written (${reason}).`, {
      cause,
    });
  }
}

/** Without a `position`, it goes on from the last write. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}
