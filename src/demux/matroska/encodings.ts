// Undoes the content encodings of a track (RFC 9559, 5.1.4.1.31).

import { joinBytes, KIB, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { encryptedVideo } from '../errors.js';
import { lostToDamage } from '../../codecs/errors.js';
import type { Master } from './ebml.js';

const ID = {
  encoding: 0x6240,
  order: 0x5031,
  scope: 0x5032,
  type: 0x5033,
  compression: 0x5034,
  algorithm: 0x4254,
  settings: 0x4255,
};
const SCOPES = { frames: 1, codecPrivate: 2 };
const ZLIB = 0;
const HEADER_STRIPPING = 3;
const MAX_ENCODINGS = 4;
const MAX_STRIPPED_BYTES = KIB;
/** Coded video hardly shrinks, so data may inflate to this size, or by this factor, but never past the last. */
const FREE_INFLATED_BYTES = 8 * MIB;
const MAX_INFLATION = 32;
const MAX_INFLATED_BYTES = 256 * MIB;

/** Gives nothing if the data is damaged. */
export type Unpack = (data: Uint8Array) => Promise<Uint8Array | undefined>;

/** Why the track cannot be read, if it cannot. */
export function findRefusal(encodings: Master): MvVideoError | undefined {
  const all = encodings.all(ID.encoding);
  if (all.some((encoding) => encoding.unsigned(ID.type))) return encryptedVideo();
  for (const compression of all.map((encoding) => encoding.master(ID.compression))) {
    const algorithm = compression.unsigned(ID.algorithm) ?? ZLIB;
    if (all.length > MAX_ENCODINGS || (compression.bytes(ID.settings)?.length ?? 0) > MAX_STRIPPED_BYTES) {
      return lostToDamage('how its track is compressed cannot be read');
    }
    if (algorithm === ZLIB || algorithm === HEADER_STRIPPING) continue;
    const name = ['bzlib', 'LZO'][algorithm - 1] ?? 'an unknown method';
    const message = `The track is compressed with ${name}, which mv-video does not unpack. Remux it without compression.`;
    return new MvVideoError('unsupported-codec', message);
  }
  return undefined;
}

export function unpacker(encodings: Master, scope: keyof typeof SCOPES): Unpack {
  const steps = encodings
    .all(ID.encoding)
    .filter((encoding) => (encoding.unsigned(ID.scope) ?? SCOPES.frames) & SCOPES[scope])
    .toSorted((a, b) => (b.unsigned(ID.order) ?? 0) - (a.unsigned(ID.order) ?? 0))
    .map((encoding) => encoding.master(ID.compression))
    .map((compression) => ({ isZlib: !compression.unsigned(ID.algorithm), stripped: compression.bytes(ID.settings) }));
  return async (packed) => {
    const limit = Math.min(MAX_INFLATED_BYTES, Math.max(FREE_INFLATED_BYTES, MAX_INFLATION * packed.length));
    let data: Uint8Array | undefined = packed;
    for (const { isZlib, stripped } of steps) {
      if (data && isZlib) data = await inflate(data, limit);
      else if (data && stripped) data = joinBytes([stripped, data]);
    }
    return data;
  };
}

async function inflate(data: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  // A browser inflates each piece whole, so small ones keep it near the limit.
  let at = 0;
  const packed = new ReadableStream<BufferSource>({
    pull: (controller) =>
      at < data.length ? controller.enqueue(data.slice(at, (at += 16 * KIB))) : controller.close(),
  });
  const reader = packed.pipeThrough(new DecompressionStream('deflate')).getReader();
  const pieces: Uint8Array[] = [];
  for (let length = 0; length <= limit;) {
    const result = await reader.read().catch(() => undefined);
    if (!result) return undefined;
    if (result.done) return joinBytes(pieces);
    pieces.push(result.value);
    length += result.value.length;
  }
  reader.cancel().catch(() => {});
  const message = `A compressed block of the file unpacks to more than ${Math.floor(limit / MIB)} MiB. Remux it without compression.`;
  throw new MvVideoError('limit-exceeded', message);
}
