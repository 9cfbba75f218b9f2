// Reads files alike from folders and from zip archives. No entry's name ever becomes a path on disk.

import { createReadStream, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise, openPromise } from 'yauzl';
import type { Entry, ZipFile } from 'yauzl';
import { messageOf } from '../../src/base/errors.js';
import { kindOf } from './suites.js';

export interface SuiteFile {
  /** With slashes. An archive counts as a folder. */
  path: string;
  /** Where it is on disk, unless it is in an archive. */
  location?: string;
  read(): AsyncIterable<Buffer>;
}

/** Files that were published together, or an archive that cannot be read. */
export type Bundle = { path: string; files: SuiteFile[] } | { path: string; error: BadArchive };

export class BadArchive extends Error {
  constructor(cause: unknown) {
    super(`The archive cannot be read (${messageOf(cause)}).`, { cause });
  }
}

export function fileOnDisk(location: string, path: string): SuiteFile {
  return { path, location, read: () => createReadStream(location) };
}

/** At any depth, and through links. */
export function filesIn(folder: string, prefix = '', visited = new Set<string>()): SuiteFile[] {
  if (visited.has(realpathSync(folder))) return [];
  visited.add(realpathSync(folder));
  return readdirSync(folder)
    .toSorted()
    .flatMap((name) => {
      const [location, path] = [join(folder, name), posix.join(prefix, name)];
      const stats = statSync(location, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return filesIn(location, path, visited);
      return stats?.isFile() ? [fileOnDisk(location, path)] : [];
    });
}

/** The loose files, and then those of each archive, which can be read until the next bundle is asked for. */
export async function* bundlesOf(files: SuiteFile[], folder = ''): AsyncGenerator<Bundle> {
  yield { path: folder, files };
  for (const archive of files.filter(({ path }) => kindOf(path) === 'archive')) {
    let zip: ZipFile | undefined;
    try {
      const options = { autoClose: false };
      zip = archive.location
        ? await openPromise(archive.location, options)
        : await fromBufferPromise(await buffer(archive.read()), options);
      yield* bundlesOf(await entriesOf(zip, archive.path), archive.path);
    } catch (error) {
      yield { path: archive.path, error: new BadArchive(error) };
    } finally {
      zip?.close();
    }
  }
}

async function entriesOf(zip: ZipFile, folder: string): Promise<SuiteFile[]> {
  const files: SuiteFile[] = [];
  for await (const entry of zip.eachEntry()) {
    if (!entry.fileName.endsWith('/'))
      files.push({ path: `${folder}/${entry.fileName}`, read: () => unpack(zip, entry) });
  }
  return files;
}

/** Checks the CRC, which the library does not, so that damage is not blamed on the decoder. */
async function* unpack(zip: ZipFile, entry: Entry): AsyncIterable<Buffer> {
  let crc = 0;
  try {
    for await (const piece of await zip.openReadStreamPromise(entry)) {
      crc = crc32(piece, crc);
      yield piece;
    }
  } catch (error) {
    throw new BadArchive(error);
  }
  if (crc !== entry.crc32) throw new BadArchive(`${entry.fileName} has a wrong CRC`);
}
