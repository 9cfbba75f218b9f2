import { MvVideoError } from '../../base/errors.js';

/** A span of bytes; `end` is exclusive. */
export interface ByteRange {
  start: number;
  end: number;
}

/** Bytes of a known size that can be read anywhere. */
export interface ByteSource {
  readonly size: number;
  /** Where the bytes come from, after redirects. */
  readonly url?: URL;
  /** Present if reading means downloading. */
  readonly remote?: {
    readonly servesRanges: boolean;
    downloaded(): ByteRange[];
  };
  /** Shorter than asked only at the end of the source. The caller must not change the bytes. */
  read(start: number, end: number): Promise<Uint8Array>;
  close(): void;
}

export function memorySource(bytes: Uint8Array, url?: URL): ByteSource {
  return { size: bytes.length, url, read: async (start, end) => bytes.subarray(start, end), close: () => {} };
}

export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (start, end) => {
      try {
        return new Uint8Array(await blob.slice(start, end).arrayBuffer());
      } catch (cause) {
        const message = 'The file cannot be read; it may have been moved or changed. Choose it again.';
        throw new MvVideoError('not-found', message, { cause });
      }
    },
    close: () => {},
  };
}
