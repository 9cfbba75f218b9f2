// The choice among the variants of a presentation.

import type { VariantFacts } from './model.js';
import type { Codec } from '../../codecs/codec.js';
import { CODECS } from '../../codecs/registry.js';

/** The best variant up to this height is played; larger ones only if there is no other. */
const PREFERRED_HEIGHT = 1080;
const SOUND_AND_TEXT = /^\s*(?:mp4a|ac-[34]|ec-3|opus|flac|alac|mp3|dts|mhm|wvtt|stpp)/i;

function codecOf({ codecs = '' }: VariantFacts): Codec | undefined {
  const names = codecs.toLowerCase().split(/[^\w.]+/);
  return CODECS.find(({ codecStrings, nicknames }) =>
    names.some((name) => codecStrings.test(name) || nicknames?.test(name)),
  );
}

/** The lower the better: our codecs in their order, then all that the browser decodes, then unknown ones. */
export function codecRank(variant: VariantFacts): number {
  const codec = codecOf(variant);
  if (!codec) return CODECS.length + 1;
  return codec.decoder ? CODECS.indexOf(codec) : CODECS.length;
}

export function hasOwnCodec(variant: VariantFacts): boolean {
  return codecOf(variant)?.decoder !== undefined;
}

/** The best first. Those that seem to have no video come last, since some writers name only the codecs they know. */
export function rankVariants<Item extends VariantFacts>(variants: Item[]): Item[] {
  const lacksVideo = ({ codecs, width }: Item): number =>
    Number(!width && codecs !== undefined && codecs.split(',').every((codec) => SOUND_AND_TEXT.test(codec)));
  const sizeOf = ({ width, height }: Item): number => Math.max(PREFERRED_HEIGHT, Math.min(width || 0, height || 0));
  return variants.toSorted(
    (a, b) =>
      codecRank(a) - codecRank(b) ||
      lacksVideo(a) - lacksVideo(b) ||
      sizeOf(a) - sizeOf(b) ||
      (b.bandwidth || 0) - (a.bandwidth || 0),
  );
}
