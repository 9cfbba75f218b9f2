// What goes to standard error.

import { PATIENCE_SECONDS } from '../demux/sources/http-patience.js';
import { isDamage, messageOf, MvVideoError } from '../base/errors.js';

export enum ExitStatus {
  Success,
  BadInput,
  WrongCall,
  RuleBroken,
}

/** A mistake in the command line. */
export class UsageError extends Error {}

/** File names and messages must not be able to control the terminal. */
export function printable(text: string): string {
  return text.replaceAll(/\p{Cc}/gu, '?');
}

export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}mv-video: ${printable(text)}\n`);
}

/** Tells of the error that ends a command. */
export function report(error: unknown): ExitStatus {
  // The reader of our output has seen enough, as `head` does.
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return ExitStatus.Success;
  if (error instanceof UsageError) {
    tell(`${error.message} See mv-video --help.`);
    return ExitStatus.WrongCall;
  }
  tell(describe(error));
  return ExitStatus.BadInput;
}

export function describe(error: unknown): string {
  return error instanceof MvVideoError ? `${error.code}: ${error.message}` : messageOf(error);
}

const PROGRESS_MILLISECONDS = 250;

/** A line on a terminal that counts pictures. Nothing is shown elsewhere. */
export class ProgressLine {
  readonly #start = performance.now();
  #shown = this.#start;

  show(pictures: number, prefix = ''): void {
    if (!process.stderr.isTTY || performance.now() - this.#shown < PROGRESS_MILLISECONDS) return;
    this.#shown = performance.now();
    const rate = (1000 * pictures) / (this.#shown - this.#start);
    process.stderr.write(`\r\x1b[K${prefix}${pictures} pictures, ${rate.toFixed(1)} a second`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}

const MAX_WARNINGS = 10;

/** Prints warnings, without flooding, and remembers whether the input was damaged. */
export class Warnings {
  firstDamage: MvVideoError | undefined;
  readonly #printed = new Set<string>();
  #stalls = 0;

  constructor(private readonly print: (text: string) => void = tell) {}

  readonly add = (warning: MvVideoError): void => {
    if (isDamage(warning)) this.firstDamage ??= warning;
    if (this.#printed.has(warning.message) || this.#printed.size > MAX_WARNINGS) return;
    this.#printed.add(warning.message);
    this.print(this.#printed.size > MAX_WARNINGS ? 'further warnings are not shown' : `warning: ${warning.message}`);
  };

  readonly stalled = (isStalled: boolean): void => {
    const message = `The download has stalled. Trying for up to ${PATIENCE_SECONDS} s.`;
    if (isStalled && this.#stalls++ < MAX_WARNINGS) this.print(message);
  };
}
