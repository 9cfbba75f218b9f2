import type { MediaInput } from '../demux/types.js';

export async function inputOf(file: string): Promise<MediaInput> {
  if (file !== '-') return file;
  const { Readable } = await import('node:stream');
  return Readable.toWeb(process.stdin) as ReadableStream<Uint8Array>;
}
