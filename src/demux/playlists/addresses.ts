// Finds and reads what a playlist names.

import { MvVideoError } from '../../errors.js';
import { ByteStream } from '../sources/byte-stream.js';
import { MIB } from '../sources/byte-source.js';
import { fetchBytes } from '../sources/fetch-resource.js';
import { FETCHED_PROTOCOLS } from '../sources/open-source.js';
import type { Bytes, ReaderContext } from '../streams.js';
import { quoted } from './model.js';
import type { Address } from './model.js';
import { playlistText } from './signature.js';

export const MAX_PLAYLIST_BYTES = 64 * MIB;
const MAX_ADDRESS_LENGTH = 16_384;

export interface PlaylistFile {
  text: string;
  /** After redirects. */
  url: URL;
}

/** What an address may mean, the likeliest first. In a local playlist it is a file's very name, or a URL. */
export function urlsOf({ uri, bases }: Address): URL[] {
  if (uri.length > MAX_ADDRESS_LENGTH && !uri.startsWith('data:')) return [];
  const urls = new Map<string, URL>();
  // A name may hold a time of day, whose colon makes it look like a URL.
  const relative = /^(?!data:|blob:|file:)[^/:]+:(?!\/)/i.test(uri) ? `./${uri}` : uri;
  for (const base of bases) {
    const isPath = base.protocol === 'file:' && !URL.canParse(relative);
    const escaped = isPath ? [/[%#?]/g, /[#?]/g].map((special) => relative.replace(special, encodeURIComponent)) : [];
    for (const form of [...escaped, relative]) {
      const url = URL.canParse(form, base) ? new URL(form, base) : undefined;
      // A playlist from the network must not make us read local files.
      const staysLocal = url?.protocol === 'file:' && base.protocol === 'file:';
      if (url && (staysLocal || FETCHED_PROTOCOLS.test(url.protocol))) urls.set(url.href, url);
    }
  }
  return [...urls.values()];
}

/** The playlist cannot be used from where it is, whatever exists. */
export class UnreachableError extends MvVideoError {
  constructor({ uri, bases }: Address) {
    const hasPlace = bases.some((base) => URL.canParse('.', base));
    const remedy = hasPlace ? 'Use HTTP addresses in the playlist' : 'Open the playlist by its URL';
    super('not-found', `The playlist refers to ${quoted(uri)}, which cannot be reached from it. ${remedy}.`);
  }
}

export function isMissing(error: unknown): error is MvVideoError {
  return error instanceof MvVideoError && error.code === 'not-found' && !(error instanceof UnreachableError);
}

/** Reads the first meaning of the address that exists. */
export async function readAt<Result>(address: Address, read: (url: URL) => Promise<Result>): Promise<Result> {
  let failure: MvVideoError | undefined;
  for (const url of urlsOf(address)) {
    try {
      return await read(url);
    } catch (error) {
      if (!isMissing(error)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new UnreachableError(address);
}

export function isLocal({ bases, uri }: Address): boolean {
  return bases[0]?.protocol === 'file:' && !/^https?:/i.test(uri);
}

/** Without the folder, and without the query, which often holds secrets. */
export function shortName(address: Address): string {
  const path = isLocal(address) ? address.uri : address.uri.split('?', 1)[0];
  return quoted(path.slice(path.lastIndexOf('/') + 1));
}

export async function fetchPlaylist(address: Address, context: ReaderContext): Promise<PlaylistFile> {
  const options = { signal: context.closed, limit: MAX_PLAYLIST_BYTES, cache: 'no-cache' } as const;
  const { bytes, url } = await readAt(address, (at) => fetchBytes(at, context, options));
  return { text: playlistText(bytes), url };
}

/** Reads the playlist that was opened, and closes it. */
export async function readPlaylist(source: Bytes, limit: number): Promise<PlaylistFile> {
  const isStream = source instanceof ByteStream;
  if (isStream) await source.hold(limit + 1);
  if ((source.size ?? Infinity) > limit) {
    const problem = `The playlist is larger than the limit of ${limit / MIB} MiB`;
    throw new MvVideoError('limit-exceeded', `${problem}. Split it into smaller ones.`);
  }
  const text = playlistText(await (isStream ? source.peek(0) : source.read(0, source.size)));
  source.close();
  return { text, url: source.url ?? new URL('about:blank') };
}
