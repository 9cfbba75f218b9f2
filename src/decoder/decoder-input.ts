// Checks what callers hand to the decoder, and copies it: they may reuse their buffers at once.

import { bytesOf } from '../base/bytes.js';
import type { Chunk, DecodeOptions, MvVideoDecoderConfig } from '../engine/decoder-types.js';
import type { OwnedChunk, OwnedConfig } from '../engine/stream-decoder.js';

const SIZE_MEMBERS = [
  ['codedWidth', 'codedHeight'],
  ['displayAspectWidth', 'displayAspectHeight'],
] as const;
const CONFIG_MEMBERS = [
  'codec',
  ...SIZE_MEMBERS.flat(),
  'rotation',
  'flip',
  'blocks',
  'trace',
  'verify',
  'threads',
  'isLastResort',
  'parseOnly',
  'residual',
  'onePictureInFlight',
] as const;

export function ownConfig(config: MvVideoDecoderConfig): OwnedConfig {
  if (typeof config?.codec !== 'string' || config.codec.trim() === '') {
    throw new TypeError("The configuration needs a codec string, such as 'hvc1.1.6.L93.B0'.");
  }
  const { description, colorSpace, containerSize, rotation, threads } = config;
  for (const names of SIZE_MEMBERS) {
    const sides = names.map((name) => config[name]);
    if (sides.every((side) => side === undefined) || sides.every((side = 0) => side >= 1 && side < Infinity)) continue;
    throw new TypeError(`${names.join(' and ')} must both be positive or absent, not ${sides[0]} and ${sides[1]}.`);
  }
  if (rotation !== undefined && !Number.isFinite(rotation)) {
    throw new TypeError(`rotation must be a number of degrees, not ${rotation}.`);
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new TypeError(`threads must be a whole number from 1 up, not ${threads}.`);
  }
  // As in WebCodecs, only known members are kept: that is how callers can tell which are known.
  const known = CONFIG_MEMBERS.filter((name) => config[name] !== undefined).map((name) => [name, config[name]]);
  const owned = Object.fromEntries(known) as OwnedConfig;
  if (description !== undefined) owned.description = bytesOf(description, 'description').slice();
  if (colorSpace) {
    const { primaries, transfer, matrix, fullRange } = colorSpace;
    owned.colorSpace = { primaries, transfer, matrix, fullRange };
  }
  if (containerSize) {
    const { width, height } = containerSize;
    if (!Number.isInteger(width) || !Number.isInteger(height)) {
      throw new TypeError(`containerSize needs a whole width and height, not ${width} and ${height}.`);
    }
    owned.containerSize = { width, height };
  }
  return owned;
}

export function ownChunk(chunk: Chunk | EncodedVideoChunk, options: DecodeOptions): OwnedChunk {
  if (chunk?.type !== 'key' && chunk?.type !== 'delta') throw new TypeError("A chunk's type must be 'key' or 'delta'.");
  if (!Number.isFinite(chunk.timestamp)) throw new TypeError("A chunk's timestamp must be a number of microseconds.");
  let data: Uint8Array;
  if ('copyTo' in chunk) chunk.copyTo((data = new Uint8Array(chunk.byteLength)));
  else data = bytesOf(chunk.data, "A chunk's data").slice();
  return Object.assign({}, options, { timestamp: chunk.timestamp, duration: chunk.duration ?? null, data });
}
