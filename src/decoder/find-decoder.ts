import { MvVideoError } from '../base/errors.js';
import { codecOfString, ownCodecTitles } from '../codecs/registry.js';
import type { DecoderFactory, OwnedConfig } from '../engine/stream-decoder.js';
import { checkPictureSize } from '../picture/picture-limits.js';

/** Throws `unsupported-codec`, `unsupported-profile`, `limit-exceeded`, or `damaged-stream` for the description. */
export async function findDecoder(config: OwnedConfig): Promise<DecoderFactory> {
  const factory = await codecOfString(config.codec)?.decoder?.();
  if (factory) checkPictureSize(config.codedWidth ?? 0, config.codedHeight ?? 0);
  if (factory?.checkSupport(config)) return factory;
  throw new MvVideoError(
    'unsupported-codec',
    `MvVideoDecoder does not decode "${config.codec}". ` +
      `It takes ${ownCodecTitles('and')}, with a codec string such as "hvc1.1.6.L93.B0" or "avc1.64001f".`,
  );
}
