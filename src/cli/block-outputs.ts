// Which file of a `blocks` call goes where.

import { extname, join, parse } from 'node:path';
import type { Call } from './arguments.js';
import { UsageError } from './report.js';
import { statOf } from './staged-file.js';

export interface Export {
  file: string;
  /** A path, or `-` for standard output. */
  output: string;
}

/** Whether `-o` names a folder. A pattern such as `*.mp4` may well match only one file. */
export function isToFolder({ files, output = '-' }: Call): boolean {
  if (output === '-') return false;
  return statOf(output)?.isDirectory() ?? (files.length > 1 || /[/\\]$/.test(output) || extname(output) === '');
}

/** Throws if the output of one file would replace another's. */
export function exportsOf(call: Call): Export[] {
  const { files, output = '-', format } = call;
  const isFolder = isToFolder(call);
  if (files.length > 1 && (!isFolder || (!statOf(output) && extname(output) === `.${format}`))) {
    throw new UsageError('blocks takes one FILE, unless -o names a folder for their outputs.');
  }
  if (!isFolder) return [{ file: call.file, output }];
  const exports = new Map<string, Export>();
  for (const file of new Set(files)) {
    const name = `${nameOf(file)}.${format}`;
    // The usual file systems of macOS and Windows take such names for one.
    const key = process.platform === 'linux' ? name : name.normalize().toLowerCase();
    const rival = exports.get(key);
    if (rival) {
      throw new UsageError(
        `${rival.file} and ${file} would both be written to ${rival.output}. Rename one, or give each its own folder.`,
      );
    }
    exports.set(key, { file, output: join(output, name) });
  }
  return [...exports.values()];
}

function nameOf(file: string): string {
  if (file === '-') throw new UsageError('Standard input has no name to give a file in a folder.');
  return parse(/^(?:https?|file):\/\//i.test(file) ? file.replace(/[?#].*/s, '') : file).name;
}
