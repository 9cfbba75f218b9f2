import { KIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { truncatedFile } from '../../codecs/errors.js';
import type { ByteSource } from './byte-source.js';
import { ByteStream } from './byte-stream.js';

const PIPE_PIECE = 64 * KIB;

/** Node's modules are fetched at run time, so that bundlers for the browser never see them. */
export function hasFileSystem(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function' && typeof location === 'undefined';
}

export function fileUrl(path: string): URL {
  return process.getBuiltinModule('node:url').pathToFileURL(path);
}

/** Opens a file in Node. A pipe or a device gives a stream. */
export async function openFile(url: URL): Promise<ByteSource | ByteStream> {
  const fail = (cause: NodeJS.ErrnoException): never => {
    throw unreadable(url, cause);
  };
  const file = await process.getBuiltinModule('node:fs/promises').open(url).catch(fail);
  const close = (): void => void file.close().catch(() => {});
  const stats = await file.stat();
  if (stats.isDirectory()) {
    close();
    throw unreadable(url, { code: 'EISDIR' });
  }
  if (!stats.isFile()) {
    const next = async (): Promise<Uint8Array | undefined> => {
      const { buffer, bytesRead } = await file.read(new Uint8Array(PIPE_PIECE)).catch(fail);
      return bytesRead > 0 ? buffer.slice(0, bytesRead) : undefined;
    };
    return new ByteStream({ next, close }, url);
  }

  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, stats.size) - start));
    for (let filled = 0; filled < bytes.length;) {
      const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled).catch(fail);
      if (bytesRead === 0) throw truncatedFile('it shrank while it was being read');
      filled += bytesRead;
    }
    return bytes;
  };
  return { size: stats.size, url, read, close };
}

function unreadable(url: URL, cause: { code?: string }): MvVideoError {
  const problems: Record<string, string> = {
    ENOENT: 'does not exist. Check the path',
    ENOTDIR: 'does not exist. Check the path',
    EISDIR: 'is a folder. Name a file in it',
    EACCES: 'may not be read. Check its permissions',
  };
  const problem = problems[cause.code ?? ''] ?? `cannot be read (${cause.code}). Check the path and the disk`;
  let path = url.href;
  try {
    path = process.getBuiltinModule('node:url').fileURLToPath(url);
  } catch {
    // A file URL with a host names no path.
  }
  return new MvVideoError('not-found', `The file ${path} ${problem}.`, { cause });
}
