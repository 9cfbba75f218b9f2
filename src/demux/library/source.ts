// Our sources, as mediabunny wants them.

import { CustomSource, ReadableStreamSource } from 'mediabunny';
import type { Source } from 'mediabunny';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';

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
