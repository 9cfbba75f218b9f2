import { parseCodecString as parseAvcString } from '../codecs/avc/syntax/profile.js';
import type { VideoCodecName } from '../codecs/codec.js';
import { codecOfString } from '../codecs/registry.js';
import { checkProfile as checkAvcProfile } from '../codecs/avc/syntax/support.js';
import {
  checkProfile as checkHevcProfile,
  parseCodecString as parseHevcString,
} from '../codecs/hevc/syntax/profile.js';

const CONTAINERS = [
  /^video\/(mp4|x-m4v|3gpp2?|quicktime|webm|(x-)?matroska|h26[45]|hevc)$/,
  /^video\/(mp2[tp]|mp1s|(x-)?mpeg|(x-)?flv|(x-)?msvideo|(vnd\.)?avi)$/,
  /^(application|audio)\/(vnd\.apple\.|x-)?mpegurl$/,
  /^application\/(mp4|dash\+xml)$/,
];
/** Sound that every browser with WebCodecs decodes. */
const USUAL_SOUND = /^(mp4a\.(40|6[679b])|mp3|opus|vorbis|flac)\b/;
/** The video plays without it, if it has to. */
const OTHER_SOUND = /^(mp4a|[ae]c-[34]|dts.|alac|mh[am]1|[au]law|pcm|samr)\b/;

/** False if a codec string is malformed; throws if the decoder refuses its profile. */
const PROFILE_CHECKS: Partial<Record<VideoCodecName, (codec: string) => boolean>> = {
  hevc: (codec) => isChecked(parseHevcString(codec), checkHevcProfile),
  avc: (codec) => isChecked(parseAvcString(codec), checkAvcProfile),
};

/** `HTMLMediaElement.canPlayType`. Whether the browser decodes a codec is known only later, hence `maybe`. */
export function canPlayType(type: string): CanPlayTypeResult {
  const [, container = '', list] = /^\s*([^;\s]*)(?:.*;\s*codecs\s*=\s*["']?([^"';]*))?/.exec(type.toLowerCase()) ?? [];
  if (!CONTAINERS.some((pattern) => pattern.test(container))) return '';
  if (!list) return 'maybe';
  const codecs = list.split(',').map((codec) => codec.trim());
  const pictures = codecs.filter((codec) => codecOfString(codec));
  const answers = pictures.map(answerFor);
  if (answers.length === 0 || answers.includes('')) return '';
  const others = codecs.filter((codec) => codec && !pictures.includes(codec) && !USUAL_SOUND.test(codec));
  if (others.some((codec) => !OTHER_SOUND.test(codec))) return '';
  return answers.includes('maybe') || others.length > 0 ? 'maybe' : 'probably';
}

function answerFor(codec: string): CanPlayTypeResult {
  const own = codecOfString(codec);
  const hasWebCodecs = typeof VideoDecoder !== 'undefined';
  if (!own?.decoder) return hasWebCodecs ? 'maybe' : '';
  // Of Dolby Vision the base layer plays, and the string does not describe that.
  if (codec.startsWith('dv')) return 'maybe';
  try {
    return PROFILE_CHECKS[own.name]?.(codec) || /^\w+$/.test(codec) ? 'probably' : '';
  } catch {
    // A profile that we refuse goes to the browser's decoder.
    return hasWebCodecs && document.createElement('video').canPlayType(`video/mp4; codecs="${codec}"`) ? 'maybe' : '';
  }
}

function isChecked<Profile>(profile: Profile | undefined, check: (profile: Profile) => void): boolean {
  if (profile) check(profile);
  return profile !== undefined;
}
