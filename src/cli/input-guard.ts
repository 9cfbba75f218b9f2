// Keeps every command from writing to what it reads, under whatever name.

import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { playlistText } from '../demux/playlists/signature.js';
import type { Call } from './arguments.js';
import { exportsOf } from './block-outputs.js';
import { report, UsageError } from './report.js';

const [STDIN, STDOUT, STDERR] = [0, 1, 2];
const HEAD_BYTES = 256;

/** Whether an output of the call is an input or a part of one. Says so, unless that too would write to the input. */
export async function isInputAtRisk(call: Call): Promise<boolean> {
  const written = call.command === 'blocks' ? exportsOf(call).map(({ output }) => output) : [call.output, call.recon];
  const named = written.filter((name): name is string => name !== undefined && name !== '-');
  // Of two names for one file, the later one stays.
  const outputs = new Map([...named, STDOUT, STDERR].map((place) => [identityOf(place), place]));
  outputs.delete(undefined);
  if (outputs.size === 0) return false;

  let problem: string | undefined;
  for (const file of [...call.files, ...(call.source ? [call.source] : [])]) {
    const input = file === '-' ? STDIN : pathOf(file);
    if (input === undefined) continue;
    for (const part of [input, ...(await filesNamedBy(input))]) {
      const clash = outputs.get(identityOf(part));
      if (clash === STDERR) return true;
      if (clash === undefined) continue;
      const what = part === input ? 'the input file' : 'a part of the input playlist';
      problem ??= `${clash === STDOUT ? 'Standard output' : `The output ${clash}`} is ${what}, which would be lost.`;
    }
  }
  if (problem) report(new UsageError(problem));
  return problem !== undefined;
}

/** The same for all names of one file, also of one that is yet to be made. Pipes and terminals have none. */
function identityOf(place: string | number): string | undefined {
  const stats = unlessFailing(() =>
    typeof place === 'number' ? fstatSync(place, { bigint: true }) : statSync(place, { bigint: true }),
  );
  if (stats) return stats.isFile() || stats.isBlockDevice() ? `${stats.dev}:${stats.ino}` : undefined;
  return typeof place === 'number'
    ? undefined
    : unlessFailing(() => join(realpathSync(dirname(place)), basename(place)));
}

function pathOf(address: string): string | undefined {
  if (!/^file:\/\//i.test(address)) return address;
  return unlessFailing(() => fileURLToPath(address));
}

/** A playlist on standard input has no place, and so reaches no file. */
async function filesNamedBy(input: string | number): Promise<string[]> {
  if (typeof input === 'number' || !mayBePlaylist(input)) return [];
  const { filesOfPlaylist } = await import('../demux/playlists/files.js');
  return (await filesOfPlaylist(pathToFileURL(input))).map((url) => fileURLToPath(url));
}

/** Spares other files the loading of the playlists' code. To read a pipe would use it up. */
function mayBePlaylist(path: string): boolean {
  const head = unlessFailing(() => {
    if (!statSync(path).isFile()) return undefined;
    const [descriptor, bytes] = [openSync(path, 'r'), new Uint8Array(HEAD_BYTES)];
    try {
      return bytes.subarray(0, readSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
  });
  return head !== undefined && /^(?:[#<]|$)/.test(playlistText(head));
}

/** What cannot be looked at is left for reading or writing to report. */
function unlessFailing<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
