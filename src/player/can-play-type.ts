import { ownCodecOf } from '../codec/codec-names.js';

const CONTAINERS =
  /^(video\/(mp4|quicktime|webm|(x-)?matroska|mp2t|h26[45]|hevc)|(application|audio)\/(vnd\.apple\.|x-)?mpegurl)$/;
const BROWSER_CODECS = /^(vp0?[89]|av01)\b/;

/** `HTMLMediaElement.canPlayType`. Whether the browser decodes a codec is known only later, hence `maybe`. */
export function canPlayType(type: string): CanPlayTypeResult {
  const [, container = '', list] = /^\s*([^;\s]*)(?:.*;\s*codecs\s*=\s*["']?([^"';]*))?/.exec(type.toLowerCase()) ?? [];
  if (!CONTAINERS.test(container)) return '';
  if (!list) return 'maybe';
  const codecs = list.split(',').map((codec) => codec.trim());
  if (codecs.some(ownCodecOf)) return 'probably';
  return typeof VideoDecoder !== 'undefined' && codecs.some((codec) => BROWSER_CODECS.test(codec)) ? 'maybe' : '';
}
