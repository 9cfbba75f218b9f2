import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import type { PictureInfo } from '../../../src/entries/codec.js';
import type { Report } from '../../support/reporting-decoder.js';

/** One decoding of a file. */
export interface Pass {
  file: string;
  threads: number;
  /** `blocks` only parses. */
  takes: 'samples' | 'blocks' | 'both';
  hasDigests?: boolean;
}

export interface Outcome extends Report<{ message: string }> {
  md5: string;
  hashes: PictureInfo['hash'][];
  digests?: Record<string, string>;
}

export const TIMEOUT_MILLISECONDS = 600_000;

/** Has files decoded by a process that serves many. One that dies or hangs fails its file alone. */
export class Decoders {
  #child: ChildProcess | undefined;

  /** `flags` are Node's. */
  constructor(private readonly flags: string[] = []) {}

  run(pass: Pass): Promise<Outcome> {
    const execArgv = [...process.execArgv, ...this.flags];
    const child = (this.#child ??= fork(new URL('decoding-process.ts', import.meta.url), { execArgv }));
    const timer = setTimeout(() => child.kill('SIGKILL'), TIMEOUT_MILLISECONDS);
    return new Promise<Outcome>((resolve) => {
      child.once('message', resolve).once('exit', (status, signal) => {
        this.#child = undefined;
        resolve({
          pictures: [],
          warnings: [],
          md5: '',
          hashes: [],
          error: { message: `ended by ${signal ?? status}` },
        });
      });
      child.send(pass);
    }).finally(() => {
      clearTimeout(timer);
      child.removeAllListeners('exit');
    });
  }

  close(): void {
    this.#child?.kill();
  }
}
