import { MvVideoError } from '../../base/errors.js';

export const KIB = 1024;
export const MIB = 1024 * KIB;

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

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function asciiAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}
