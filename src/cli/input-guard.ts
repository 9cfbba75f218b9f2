// Keeps every command from writing to what it reads, under whatever name.

import { fstatSync, realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Call } from './arguments.js';
import { report, UsageError } from './report.js';

const [STDIN, STDOUT, STDERR] = [0, 1, 2];

export function statOf(path: string): Stats | undefined {
  return unlessFailing(() => statSync(path));
}

/** Whether an output of the call is the input or a part of it. Says so, unless that too would write to the input. */
export async function isInputAtRisk({ file, output, recon }: Call): Promise<boolean> {
  const named = [output, recon].filter((name): name is string => name !== undefined && name !== '-');
  const outputs = [STDERR, STDOUT, ...named].filter((place) => identityOf(place) !== undefined);
  const input = file === '-' ? STDIN : pathOf(file);
  if (outputs.length === 0 || input === undefined) return false;

  const parts = new Set([input, ...(await filesNamedBy(input))].map(identityOf));
  const clash = outputs.find((place) => parts.has(identityOf(place)));
  if (clash === undefined) return false;
  const what = identityOf(clash) === identityOf(input) ? 'the input file' : 'a part of the input playlist';
  const who = clash === STDOUT ? 'Standard output' : `The output ${clash}`;
  if (clash !== STDERR) report(new UsageError(`${who} is ${what}, which would be lost.`));
  return true;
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
  if (typeof input === 'number') return [];
  const { filesOfPlaylist } = await import('../demux/playlists/files.js');
  return (await filesOfPlaylist(pathToFileURL(input))).map((url) => fileURLToPath(url));
}

/** What cannot be looked at is left for reading or writing to report. */
function unlessFailing<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
