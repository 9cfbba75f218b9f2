// Checks what callers hand to the decoder, and copies it: they may reuse their buffers at once.

import { framingOf } from './bitstream/nal-framing.js';
import type { Chunk, DecodeOptions, MvVideoDecoderConfig } from './decoder-types.js';
import type { OwnedChunk, OwnedConfig } from './stream-decoder.js';

const CONFIG_MEMBERS = ['codec', 'codedWidth', 'codedHeight', 'blocks', 'trace', 'verify', 'threads'] as const;

export function ownConfig(config: MvVideoDecoderConfig): OwnedConfig {
  if (typeof config?.codec !== 'string' || config.codec.trim() === '') {
    throw new TypeError("The configuration needs a codec string, such as 'hvc1.1.6.L93.B0'.");
  }
  const { description, codedWidth, codedHeight, colorSpace, threads } = config;
  if ((codedWidth !== undefined || codedHeight !== undefined) && !(codedWidth! >= 1 && codedHeight! >= 1)) {
    throw new TypeError(
      `codedWidth and codedHeight must both be positive or absent, not ${codedWidth} and ${codedHeight}.`,
    );
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new TypeError(`threads must be a whole number from 1 up, not ${threads}.`);
  }
  // As in WebCodecs, only known members are kept: that is how callers can tell which are known.
  const known = CONFIG_MEMBERS.filter((name) => config[name] !== undefined).map((name) => [name, config[name]]);
  const owned = Object.fromEntries(known) as OwnedConfig;
  if (description !== undefined) owned.description = copyOf(description, 'description');
  if (colorSpace) {
    const { primaries, transfer, matrix, fullRange } = colorSpace;
    owned.colorSpace = { primaries, transfer, matrix, fullRange };
  }
  return owned;
}

export function ownChunk(chunk: Chunk | EncodedVideoChunk, options: DecodeOptions): OwnedChunk {
  if (chunk?.type !== 'key' && chunk?.type !== 'delta') throw new TypeError("A chunk's type must be 'key' or 'delta'.");
  if (!Number.isFinite(chunk.timestamp)) throw new TypeError("A chunk's timestamp must be a number of microseconds.");
  let data: Uint8Array;
  if ('copyTo' in chunk) chunk.copyTo((data = new Uint8Array(chunk.byteLength)));
  else data = copyOf(chunk.data, "A chunk's data");
  return { ...options, timestamp: chunk.timestamp, duration: chunk.duration ?? null, data };
}

/** A chunk that is framed the other way would give no picture, and be taken for damage. */
export function checkFraming(data: Uint8Array, hasDescription: boolean): void {
  if (framingOf(data) !== (hasDescription ? 'annex-b' : 'length-prefixed')) return;
  const message = hasDescription
    ? 'The chunk has Annex B start codes. Configure the decoder without a description.'
    : 'The chunk is length-prefixed. Configure the decoder with its hvcC or avcC record as the description.';
  throw new DOMException(message, 'DataError');
}

function copyOf(source: AllowSharedBufferSource, name: string): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  if (typeof source?.byteLength === 'number') return new Uint8Array(source).slice();
  throw new TypeError(`${name} must be an ArrayBuffer or a view of one.`);
}
