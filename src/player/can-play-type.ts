import { codecOfString, CODECS } from '../codecs/registry.js';

const CONTAINERS = [
  /^video\/(mp4|x-m4v|3gpp2?|quicktime|webm|(x-)?matroska)$/,
  /^video\/(mp2[tp]|mp1s|(x-)?mpeg|(x-)?flv|(x-)?msvideo|(vnd\.)?avi|(x-)?ivf|av1)$/,
  /^(application|audio)\/(vnd\.apple\.|x-)?mpegurl$/,
  /^application\/(mp4|dash\+xml)$/,
];
/** Sound that every browser with WebCodecs decodes. */
const USUAL_SOUND = /^(mp4a\.(40|6[679b])|mp3|opus|vorbis|flac)\b/;
/** The video plays without it, if it has to. */
const OTHER_SOUND = /^(mp4a|[ae]c-[34]|dts.|alac|mh[am]1|[au]law|pcm|samr)\b/;

const ANSWERS = { decoded: 'probably', unknown: 'maybe', malformed: '' } as const;

/** `HTMLMediaElement.canPlayType`. Whether the browser decodes a codec is known only later, hence `maybe`. */
export function canPlayType(type: string): CanPlayTypeResult {
  const [, container = '', list] = /^\s*([^;\s]*)(?:.*;\s*codecs\s*=\s*["']?([^"';]*))?/.exec(type.toLowerCase()) ?? [];
  const isRaw = CODECS.some(({ nal }) => nal?.mediaTypes.includes(container));
  if (!isRaw && !CONTAINERS.some((pattern) => pattern.test(container))) return '';
  if (!list) return 'maybe';
  const codecs = list.split(',').map((codec) => codec.trim());
  const pictures = codecs.filter((codec) => codecOfString(codec));
  const answers = pictures.map(answerFor);
  if (answers.length === 0 || answers.includes('')) return '';
  const others = codecs.filter((codec) => codec && !pictures.includes(codec) && !USUAL_SOUND.test(codec));
  if (others.some((codec) => !OTHER_SOUND.test(codec))) return '';
  return answers.includes('maybe') || others.length > 0 ? 'maybe' : 'probably';
}

function answerFor(codecString: string): CanPlayTypeResult {
  const codec = codecOfString(codecString);
  const hasWebCodecs = typeof VideoDecoder !== 'undefined';
  if (!codec?.decoder) return hasWebCodecs ? 'maybe' : '';
  const verdict = codec.judge?.(codecString) ?? 'decoded';
  if (verdict !== 'refused') return ANSWERS[verdict];
  // A profile that we refuse goes to the browser's decoder.
  const type = `video/mp4; codecs="${codecString}"`;
  return hasWebCodecs && document.createElement('video').canPlayType(type) ? 'maybe' : '';
}
