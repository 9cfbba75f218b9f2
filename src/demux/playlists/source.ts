import { CustomPathedSource } from 'mediabunny';
import type { Source } from 'mediabunny';
import { MvVideoError } from '../../errors.js';
import { encryptedVideo, unknownFormat } from '../errors.js';
import { librarySource } from '../library/source.js';
import { repairSegment } from '../mpeg-ts/repair.js';
import { memorySource, MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { openFile } from '../sources/file-source.js';
import { FETCHED_PROTOCOLS, openSource } from '../sources/open-source.js';
import type { ReaderContext } from '../streams.js';
import { isPlaylist, playlistText } from './signature.js';

const MAX_PLAYLIST_BYTES = 64 * MIB;

/** An HLS playlist with all that it refers to. */
export async function playlistSource(playlist: ByteSource | ByteStream, context: ReaderContext): Promise<Source> {
  const base = playlist.url ?? new URL('about:blank');
  const root = await readPlaylist(playlist, context);
  return new CustomPathedSource(base.href, async ({ path, isRoot }) => {
    if (isRoot) return librarySource(root);
    const url = locate(path, base);
    const opened = await openSource(url, context, context.closed);
    try {
      const source = opened instanceof ByteStream ? await opened.gather() : opened;
      if (!isPlaylist(await source.read(0, 256))) {
        const isFile = url.protocol === 'file:' && source === opened;
        return librarySource(await repairSegment(isFile ? openOnlyToRead(source, url) : source));
      }
      const text = await readPlaylist(source, context);
      // Its own path is the one after redirects.
      return new CustomPathedSource((source.url ?? url).href, () => librarySource(text));
    } catch (error) {
      opened.close();
      throw error;
    }
  });
}

/** mediabunny leaves segments to the garbage collector, so a long playlist would run out of file descriptors. */
function openOnlyToRead(file: ByteSource, url: URL): ByteSource {
  file.close();
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const opened = await openFile(url);
    try {
      return await (opened instanceof ByteStream ? await opened.gather() : opened).read(start, end);
    } finally {
      opened.close();
    }
  };
  return { ...file, read, close: () => {} };
}

function locate(path: string, base: URL): URL {
  const url = URL.canParse(path) ? new URL(path) : undefined;
  // A playlist from the network must not make us read local files.
  const isLocal = url?.protocol === 'file:' && base.protocol === 'file:';
  if (url && (isLocal || FETCHED_PROTOCOLS.test(url.protocol))) return url;
  const remedy = base.protocol === 'about:' ? 'Open the playlist by its URL' : 'Use HTTP addresses in the playlist';
  throw new MvVideoError('not-found', `The playlist refers to "${path}", which cannot be reached from it. ${remedy}.`);
}

async function readPlaylist(opened: ByteSource | ByteStream, context: ReaderContext): Promise<ByteSource> {
  const source = opened instanceof ByteStream ? await opened.gather(MAX_PLAYLIST_BYTES) : opened;
  if (source.size > MAX_PLAYLIST_BYTES) throw unknownFormat('The file is too large for a playlist');
  const text = playlistText(await source.read(0, source.size)).replaceAll(/\r\n?/g, '\n');
  source.close();
  checkTags(text, context);
  // IPTV lists put attributes of their own on the first line.
  return memorySource(new TextEncoder().encode(text.replace(/^#EXTM3U .*/, '#EXTM3U')));
}

/** Names what would otherwise show as damage. */
function checkTags(text: string, context: ReaderContext): void {
  if (!/^\s*#EXT-X-/m.test(text)) throw unknownFormat('The file is a list of files, not an HLS playlist');
  const keys = text.match(/^\s*#EXT-X-KEY:(?!METHOD=NONE).*/gm);
  if (keys?.every((key) => /KEYFORMAT="(?!identity")/.test(key))) throw encryptedVideo();
  if (new Set(text.match(/#EXT-X-MAP:.*\S/g)).size > 1) {
    const cause = 'The playlist changes its initialization segment, but mv-video keeps to the first';
    context.warn(new MvVideoError('unsupported-profile', `${cause}. What is coded differently will not decode.`));
  }
}
