// Lists the files that make up a local playlist, so that no output is written over one of them.

import { KIB } from '../../base/bytes.js';
import { openFile } from '../sources/file-source.js';
import { headOf } from '../sources/byte-stream.js';
import { MAX_PLAYLIST_BYTES, readPlaylist, urlsOf } from './addresses.js';
import type { PlaylistFile } from './addresses.js';
import { parseManifest } from './dash-syntax.js';
import { attributesOf, linesOf } from './hls-syntax.js';
import type { Address } from './model.js';
import { isPlaylist, mayBeManifest } from './signature.js';

/**
 * Every local file that a local playlist or manifest refers to, for all its variants and renditions, whether it exists
 * or not. Empty for any other file. What cannot be read is passed over.
 */
export async function filesOfPlaylist(url: URL): Promise<URL[]> {
  const files = new Map<string, URL>();
  const playlists = new Set([url.href]);
  for (const href of playlists) {
    const file = await readIfPlaylist(new URL(href)).catch(() => undefined);
    if (!file) continue;
    const isHls = file.text.startsWith('#EXTM3U');
    const namesPlaylists = isHls && /#EXT-X-(?:MEDIA:|(?:I-FRAME-)?STREAM-INF)/.test(file.text);
    for (const address of isHls ? (orNothing(() => [...addressesInPlaylist(file)]) ?? []) : addressesInManifest(file)) {
      for (const named of urlsOf(address)) {
        // No path has a host, or an escape that is broken or stands for a slash.
        if (named.protocol !== 'file:' || !hasPath(named)) continue;
        named.search = named.hash = '';
        files.set(named.href, named);
        if (namesPlaylists) playlists.add(named.href);
      }
    }
  }
  return [...files.values()];
}

function hasPath(url: URL): boolean {
  try {
    return !process.getBuiltinModule('node:url').fileURLToPath(url).includes('\0');
  } catch {
    return false;
  }
}

async function readIfPlaylist(url: URL): Promise<PlaylistFile | undefined> {
  // To read a pipe would use it up.
  if (!(await process.getBuiltinModule('node:fs/promises').stat(url)).isFile()) return undefined;
  const source = await openFile(url);
  try {
    const head = await headOf(source, 1024 * KIB);
    return isPlaylist(head) || mayBeManifest(head) ? await readPlaylist(source, MAX_PLAYLIST_BYTES) : undefined;
  } finally {
    source.close();
  }
}

function* addressesInPlaylist({ text, url }: PlaylistFile): Generator<Address, void> {
  for (const { tag, value } of linesOf(text)) {
    const uri = tag ? attributesOf(value).URI : value;
    if (uri) yield { uri, bases: [url] };
  }
}

function* addressesInManifest(file: PlaylistFile): Generator<Address, void> {
  for (const { representations } of orNothing(() => parseManifest(file))?.periods ?? []) {
    for (const { layout } of representations) {
      const { init, segments = [] } = orNothing(layout) ?? {};
      if (init) yield init;
      yield* segments;
    }
  }
}

function orNothing<Value>(parse: () => Value): Value | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}
