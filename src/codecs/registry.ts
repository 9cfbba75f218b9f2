// The one list of codecs. Whatever lies outside their folders finds them here.

import type { PictureLayout } from '../blocks/block-tables.js';
import type { Explainer } from '../picture/explainer.js';
import { av1 } from './av1/descriptor.js';
import { listed } from '../base/wording.js';
import { avc } from './avc/descriptor.js';
import type { Codec, VideoCodecName } from './codec.js';
import { hevc } from './hevc/descriptor.js';
import { vp8 } from './vp8/descriptor.js';
import { vp9 } from './vp9/descriptor.js';

/** Where there is a choice, as among the variants of a playlist, an earlier one is preferred. */
export const CODECS: readonly Codec[] = [hevc, avc, vp9, av1, vp8];

export function codecNamed(name: VideoCodecName): Codec {
  const codec = CODECS.find((each) => each.name === name);
  if (!codec) throw new TypeError(`No codec is named "${name}".`);
  return codec;
}

/** The codec that a codec string names, whatever its profile; nothing if it is unknown. */
export function codecOfString(codecString: string): Codec | undefined {
  return CODECS.find(({ codecStrings }) => codecStrings.test(codecString));
}

/** The codecs that we have decoders for. */
export function ownCodecs(): Codec[] {
  return CODECS.filter(({ decoder }) => decoder);
}

/** For a message: "HEVC or H.264". */
export function ownCodecTitles(conjunction: 'and' | 'or'): string {
  return listed(
    ownCodecs().map(({ title }) => title),
    conjunction,
  );
}

/** Loads the explainer of the codec that some block data is from. */
export async function explainerOf(layout: PictureLayout): Promise<Explainer> {
  const codec = CODECS.find(({ name }) => name === layout.codec);
  if (codec?.explainer) return codec.explainer();
  throw new DOMException(`The blocks of ${codec?.title ?? 'this codec'} cannot be explained.`, 'NotSupportedError');
}
