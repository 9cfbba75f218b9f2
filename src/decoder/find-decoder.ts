import { MvVideoError } from '../base/errors.js';
import { listed } from '../base/wording.js';
import { codecOfString, ownCodecs, ownCodecTitles } from '../codecs/registry.js';
import type { DecoderFactory, OwnedConfig } from '../engine/stream-decoder.js';
import { checkPictureSize } from '../picture/picture-limits.js';

/** Throws `unsupported-codec`, `unsupported-profile`, `limit-exceeded`, or `damaged-stream` for the description. */
export async function findDecoder(config: OwnedConfig): Promise<DecoderFactory> {
  const factory = await codecOfString(config.codec)?.decoder?.();
  if (factory) checkPictureSize(config.codedWidth ?? 0, config.codedHeight ?? 0);
  if (factory?.checkSupport(config)) return factory;
  const examples = ownCodecs().map(({ exampleString }) => `"${exampleString}"`);
  throw new MvVideoError(
    'unsupported-codec',
    `MvVideoDecoder does not decode "${config.codec}". ` +
      `It takes ${ownCodecTitles('and')}, with a codec string such as ${listed(examples, 'or')}.`,
  );
}
