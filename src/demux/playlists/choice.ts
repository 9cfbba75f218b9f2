// The variant and the audio track that the caller asks for.

import { MvVideoError } from '../../base/errors.js';
import type { AudioTrackInfo, VariantInfo } from '../types.js';
import { quoted } from './model.js';
import type { Sound, Variant } from './model.js';

/** How many are named in a message. */
const MAX_NAMED = 12;

type Wanted = number | string;

/** By index, or all that have a size such as `720p` or `1280x720`. */
export function variantsAskedFor(variants: Variant[], wanted: Wanted): Variant[] {
  const namesOf = ({ width, height }: Variant): string[] =>
    width && height ? [`${width}x${height}`, `${Math.min(width, height)}p`] : [];
  return askedFor('variant', variants, wanted, namesOf);
}

/** By index, name or language; `en` finds `en-GB`. Without a wish, the default one. */
export function soundOf({ sounds = [] }: Variant, wanted: Wanted | undefined): Sound | undefined {
  const namesOf = ({ label, language }: Sound): string[] => [label, language, language.split('-')[0]];
  // Sound that the playlist does not mention is in the segments of the pictures.
  const isOnlyOne = sounds.length === 0 && String(wanted) === '0';
  const found = wanted === undefined || isOnlyOne ? sounds : askedFor('audio track', sounds, wanted, namesOf);
  return found.find(({ isDefault }) => isDefault) ?? found.at(0);
}

function askedFor<Item>(kind: string, items: Item[], wanted: Wanted, namesOf: (item: Item) => string[]): Item[] {
  const text = String(wanted).trim().toLowerCase();
  const found = items.filter((item, index) =>
    /^\d+$/.test(text) ? index === Number(text) : namesOf(item).some((name) => name.toLowerCase() === text),
  );
  if (found.length > 0) return found;
  const named = items.slice(0, MAX_NAMED).map((item, index) => {
    const name = namesOf(item).find(Boolean);
    return name ? `${index} (${quoted(name)})` : String(index);
  });
  const offer =
    items.length > 0 ? `Choose from ${named.join(', ')}${items.length > MAX_NAMED ? ', …' : ''}` : 'It lists none';
  throw new MvVideoError('not-found', `The playlist has no ${kind} ${quoted(String(wanted))}. ${offer}.`);
}

/** Another variant may take the place of one that fails, so `selected` is asked each time. */
export function describeVariant(
  { codecs = '', width, height, bandwidth }: Variant,
  isPlayed: () => boolean,
): VariantInfo {
  return {
    codecs,
    width: width || 0,
    height: height || 0,
    bandwidth: bandwidth || 0,
    get selected(): boolean {
      return isPlayed();
    },
  };
}

export function describeSound({ label, language }: Sound, selected: boolean): AudioTrackInfo {
  return { label, language, selected };
}
