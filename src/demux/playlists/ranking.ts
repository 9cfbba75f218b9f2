// The choice among the variants of a presentation.

import type { VariantFacts } from './model.js';

/** The best variant up to this height is played; larger ones only if there is no other. */
const PREFERRED_HEIGHT = 1080;
/** In order of preference. */
const CODECS = [/\b(?:hvc1|hev1|dvh1|dvhe|hevc)/i, /\b(?:avc|h264)/i, /\b(?:av0?1|vp0?[89])/i];
const SOUND_AND_TEXT = /^\s*(?:mp4a|ac-[34]|ec-3|opus|flac|alac|mp3|dts|mhm|wvtt|stpp)/i;

/** The lower the better. */
export function codecRank({ codecs = '' }: VariantFacts): number {
  const rank = CODECS.findIndex((pattern) => pattern.test(codecs));
  return rank < 0 ? CODECS.length : rank;
}

export function hasOwnCodec(variant: VariantFacts): boolean {
  return codecRank(variant) < 2;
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
