import { fstatSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { UsageError } from './report.js';

export function statOf(path: string | URL): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Throws if an existing output is the input, under whatever name. */
export function refuseInput(output: Stats | undefined, input: string): void {
  const isFileUrl = /^file:\/\//i.test(input) && URL.canParse(input);
  const source = input === '-' ? fstatSync(0) : statOf(isFileUrl ? new URL(input) : input);
  if (output?.isFile() && output.ino === source?.ino && output.dev === source.dev) {
    throw new UsageError('The output is the input file, which would be lost.');
  }
}
