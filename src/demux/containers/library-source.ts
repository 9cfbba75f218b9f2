// Our sources, as mediabunny wants them.

import { CustomPathedSource, CustomSource, ReadableStreamSource } from 'mediabunny';
import type { Source } from 'mediabunny';
import { MvVideoError } from '../../errors.js';
import { unknownFormat } from '../errors.js';
import { isPlaylist, playlistText } from '../sniff.js';
import { memorySource, MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { openSource } from '../sources/open-source.js';
import type { ReaderContext } from '../streams.js';
import { repairSegment } from './ts-repair.js';

const MAX_PLAYLIST_BYTES = 64 * MIB;

/** A failed read ahead is of no interest: a read that needs those bytes fails again. */
function handleUnhandledError(): void {}

export function librarySource(source: ByteSource | ByteStream): Source {
  if (source instanceof ByteStream) {
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const piece = await source.next();
      if (piece) controller.enqueue(piece);
      else controller.close();
    };
    return new ReadableStreamSource(new ReadableStream({ pull }), { handleUnhandledError });
  }
  return new CustomSource({
    getSize: () => source.size,
    read: (start, end) => source.read(start, end),
    dispose: () => source.close(),
    prefetchProfile: 'fileSystem',
    handleUnhandledError,
  });
}

/** An HLS playlist with all that it refers to. */
export async function playlistSource(playlist: ByteSource | ByteStream, context: ReaderContext): Promise<Source> {
  const base = playlist.url ?? new URL('about:blank');
  const root = await readPlaylist(playlist);
  return new CustomPathedSource(base.href, async ({ path, isRoot }) => {
    if (isRoot) return librarySource(root);
    const url = locate(path, base);
    const opened = await openSource(url, context, context.closed);
    try {
      const source = opened instanceof ByteStream ? await opened.gather() : opened;
      if (!isPlaylist(await source.read(0, 256))) return librarySource(await repairSegment(source));
      const text = await readPlaylist(source);
      // Its own path is the one after redirects.
      return new CustomPathedSource((source.url ?? url).href, () => librarySource(text));
    } catch (error) {
      opened.close();
      throw error;
    }
  });
}

function locate(path: string, base: URL): URL {
  const url = URL.canParse(path) ? new URL(path) : undefined;
  // A playlist from the network must not make us read local files.
  if (
    url &&
    (/^(?:https?|data|blob):$/.test(url.protocol) || (url.protocol === 'file:' && base.protocol === 'file:'))
  ) {
    return url;
  }
  const remedy = base.protocol === 'about:' ? 'Open the playlist by its URL' : 'Use HTTP addresses in the playlist';
  throw new MvVideoError('not-found', `The playlist refers to "${path}", which cannot be reached from it. ${remedy}.`);
}

async function readPlaylist(opened: ByteSource | ByteStream): Promise<ByteSource> {
  const source = opened instanceof ByteStream ? await opened.gather(MAX_PLAYLIST_BYTES) : opened;
  if (source.size > MAX_PLAYLIST_BYTES) throw unknownFormat('The file is too large for a playlist');
  const text = playlistText(await source.read(0, source.size)).replaceAll(/\r\n?/g, '\n');
  source.close();
  if (!/^\s*#EXT-X-/m.test(text)) throw unknownFormat('The file is a list of files, not an HLS playlist');
  return memorySource(new TextEncoder().encode(text));
}
