import { MvVideoError } from '../../base/errors.js';
import type { MediaInput } from '../types.js';
import { blobSource, memorySource } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { ByteStream } from './byte-stream.js';
import { fileUrl, hasFileSystem, openFile } from './file-source.js';
import { openHttp } from './http-source.js';
import type { HttpOptions } from './http-source.js';

/** What `fetch` takes everywhere. A browser may know more, such as an extension's own. */
export const FETCHED_PROTOCOLS = /^(?:https?|data|blob):$/;

export function isFetched(url: URL): boolean {
  return !hasFileSystem() || FETCHED_PROTOCOLS.test(url.protocol);
}

export async function openSource(
  input: MediaInput,
  options: HttpOptions,
  signal: AbortSignal,
): Promise<ByteSource | ByteStream> {
  if (typeof input === 'string' || input instanceof URL) {
    const url = input instanceof URL ? input : resolve(input);
    if (isFetched(url)) return openHttp(url, options, signal);
    if (url.protocol === 'file:') return openFile(url);
    throw new MvVideoError('not-found', `${url.protocol}// addresses cannot be read. Use HTTP, a file or a stream.`);
  }
  if (input instanceof Blob) return blobSource(input);
  if (input instanceof ReadableStream) return ByteStream.of(input);
  if (input instanceof ArrayBuffer) return memorySource(new Uint8Array(input));
  if (ArrayBuffer.isView(input)) return memorySource(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  throw new TypeError('The source must be a URL, a path, a File, a Blob, bytes or a ReadableStream.');
}

function resolve(address: string): URL {
  if (hasFileSystem() && !/^(?:[a-z]{2,}:\/\/|blob:|data:)/i.test(address)) return fileUrl(address);
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new MvVideoError('not-found', `"${address}" is not a valid URL. Check the address.`, { cause });
  }
}
