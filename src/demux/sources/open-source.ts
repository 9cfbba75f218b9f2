import { MvVideoError } from '../../errors.js';
import type { MediaInput } from '../types.js';
import { blobSource, memorySource } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { ByteStream } from './byte-stream.js';
import { fileUrl, hasFileSystem, openFile } from './file-source.js';
import { openHttp } from './http-source.js';
import type { HttpOptions } from './http-source.js';

export async function openSource(
  input: MediaInput,
  options: HttpOptions,
  signal: AbortSignal,
): Promise<ByteSource | ByteStream> {
  if (typeof input === 'string' || input instanceof URL) {
    const url = input instanceof URL ? input : resolve(input);
    return url.protocol === 'file:' && hasFileSystem() ? openFile(url) : openHttp(url, options, signal);
  }
  if (input instanceof Blob) return blobSource(input);
  if (input instanceof ReadableStream) return ByteStream.of(input);
  if (input instanceof ArrayBuffer) return memorySource(new Uint8Array(input));
  if (ArrayBuffer.isView(input)) return memorySource(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  throw new TypeError('The source must be a URL, a path, a File, a Blob, bytes or a ReadableStream.');
}

function resolve(address: string): URL {
  if (hasFileSystem() && !/^(?:(?:https?|file):\/\/|blob:|data:)/i.test(address)) return fileUrl(address);
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new MvVideoError('not-found', `"${address}" is not a valid URL. Check the address.`, { cause });
  }
}
