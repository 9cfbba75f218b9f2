// What `open` serves: the built app, and the files that were named.

import { access, constants, readdir, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MvVideoError } from '../../base/errors.js';
import { filesOfPlaylist } from '../../demux/playlists/files.js';
import { UsageError } from '../report.js';
import type { Site } from './server.js';

export async function siteOfApp(): Promise<Site> {
  const root = join(dirname(createRequire(import.meta.url).resolve('mv-video/package.json')), 'dist', 'app');
  const entries = await readdir(root, { recursive: true, withFileTypes: true }).catch(() => {
    throw new MvVideoError('load-failed', 'The app is missing from the package. Install mv-video again.');
  });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  return new Map(paths.map((path) => [`/${urlPath(relative(root, path))}`, { path, isData: false }]));
}

/** Adds a file under the folder `name`, and gives the address that the app opens. A URL stays as it is. */
export async function addInput(site: Site, name: string, input: string): Promise<string> {
  if (/^https?:\/\//i.test(input)) return input;
  if (input === '-') throw new UsageError('open needs a file, and cannot show standard input.');
  const path = input.startsWith('file:') ? fileURLToPath(input) : resolve(input);
  await checkReadable(path, input);
  const listed = await filesOfPlaylist(pathToFileURL(path));
  for (const file of [path, ...listed.map((url) => fileURLToPath(url))]) {
    const place = relative(dirname(path), file);
    // A playlist does not get to publish files from outside its folder.
    if (isAbsolute(place) || place.split(sep)[0] === '..') continue;
    site.set(`/${name}/${urlPath(place)}`, { path: file, isData: true });
  }
  return `${name}/${encodeURIComponent(basename(path))}`;
}

async function checkReadable(path: string, input: string): Promise<void> {
  const stats = await access(path, constants.R_OK).then(
    () => stat(path),
    () => undefined,
  );
  if (stats?.isFile()) return;
  const problem = stats ? 'is not a plain file' : 'does not exist, or may not be read';
  throw new MvVideoError('not-found', `"${input}" ${problem}. Check the path.`);
}

function urlPath(path: string): string {
  return path.replaceAll(sep, '/');
}
