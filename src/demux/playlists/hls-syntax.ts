// Reads the text of an HLS playlist (RFC 8216), as leniently as players do.

import { viewOf } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { encryptedVideo, unknownFormat } from '../errors.js';
import type { ByteRange } from '../sources/byte-source.js';
import { microseconds } from '../streams.js';
import type { PlaylistFile } from './addresses.js';
import { invalidPlaylist, MAX_SEGMENTS, MAX_VARIANTS, quoted, tooMany } from './model.js';
import type { Address, Resource, Segment, Sound, VariantFacts } from './model.js';

const IV_BYTES = 16;
/** Bounds what variables can make the text grow to. */
const MAX_VARIABLE_TEXT = 64_000_000;
/** A longer time is a slip, and sums of such would be inexact. */
const MAX_SECONDS = 1e6;

export interface ListedVariant extends Address, VariantFacts {
  sounds: ListedSound[];
}

interface ListedSound extends Omit<Sound, 'load'> {
  /** Set if it has a playlist of its own. */
  address?: Address;
}

export interface ListedSegment extends Omit<Segment, 'start' | 'run'> {
  sequence: number;
  discontinuities: number;
}

export interface MediaPlaylist {
  segments: ListedSegment[];
  targetDuration: number;
  hasEnded: boolean;
}

/** A tag, or else a URI with no `tag`. */
interface Line {
  tag?: string;
  value: string;
}

type Attributes = Partial<Record<string, string>>;

export function* linesOf(text: string): Generator<Line, void> {
  const variables = new Map<string, string>();
  let room = MAX_VARIABLE_TEXT;
  const substitute = (written: string, name: string): string => {
    const value = variables.get(name) ?? written;
    if ((room -= value.length) < 0) throw tooMany('characters in its variables', MAX_VARIABLE_TEXT);
    return value;
  };
  for (const [written] of text.matchAll(/\S[^\r\n]*/g)) {
    const line = written.trimEnd().replaceAll(/\{\$([\w-]+)\}/g, substitute);
    const tag = /^#(EXT[\w-]*)\s*:?\s*/.exec(line);
    const value = line.slice(tag?.[0].length);
    if (tag?.[1] === 'EXT-X-DEFINE') {
      const { NAME, VALUE } = attributesOf(value);
      if (NAME && VALUE !== undefined) variables.set(NAME, VALUE);
    } else if (tag || !line.startsWith('#')) yield { tag: tag?.[1], value };
  }
}

export function attributesOf(list: string): Attributes {
  const pairs = [...list.matchAll(/([\w-]+)\s*(?:=\s*(?:"([^"]*)"|([^,]*)))?/g)];
  return Object.fromEntries(pairs.map(([, name, text, word]) => [name.toUpperCase(), text ?? word?.trim()]));
}

/** Nothing if it is a playlist of segments. */
export function parseVariants({ text, url }: PlaylistFile): ListedVariant[] | undefined {
  if (!text.startsWith('#EXTM3U')) throw unknownFormat('A file that should be an HLS playlist is something else');
  if (!text.includes('#EXT-X-')) throw unknownFormat('The file is a list of files, not an HLS playlist');
  if (!/#EXT-X-(?:I-FRAME-)?STREAM-INF/.test(text)) return undefined;
  const streams: Attributes[] = [];
  const keyPictureStreams: Attributes[] = [];
  const tracks: Attributes[] = [];
  let pending: Attributes | undefined;
  for (const { tag, value } of linesOf(text)) {
    if (tag === 'EXT-X-STREAM-INF') pending = attributesOf(value);
    else if (tag === 'EXT-X-I-FRAME-STREAM-INF') keyPictureStreams.push(attributesOf(value));
    else if (tag === 'EXT-X-MEDIA') {
      const media = attributesOf(value);
      if (media.TYPE === 'AUDIO' && tracks.push(media) > MAX_VARIANTS) throw tooMany('audio tracks', MAX_VARIANTS);
    } else if (!tag && pending) {
      streams.push({ ...pending, URI: value });
      pending = undefined;
    }
    if (Math.max(streams.length, keyPictureStreams.length) > MAX_VARIANTS) throw tooMany('variants', MAX_VARIANTS);
  }
  const listed = streams.length > 0 ? streams : keyPictureStreams;
  if (listed.length === 0 && text.includes('#EXTINF')) return undefined;
  return listed.flatMap(({ URI: uri, CODECS: codecs, RESOLUTION = '', BANDWIDTH, AUDIO }) => {
    const [width, height] = RESOLUTION.split(/x/i).map(Number);
    const sounds = tracks
      .filter((track) => AUDIO && track['GROUP-ID'] === AUDIO)
      .map(({ NAME = '', LANGUAGE = '', DEFAULT, URI }): ListedSound => ({
        label: NAME,
        language: LANGUAGE,
        isDefault: DEFAULT === 'YES',
        address: URI && URI !== uri ? { uri: URI, bases: [url] } : undefined,
      }));
    return uri ? [{ uri, bases: [url], codecs, width, height, bandwidth: Number(BANDWIDTH), sounds }] : [];
  });
}

export function parseSegments({ text, url }: PlaylistFile): MediaPlaylist {
  const bases = [url];
  const playlist: MediaPlaylist = { segments: [], targetDuration: 0, hasEnded: false };
  const { segments } = playlist;
  const keys = new Keys(bases);
  let [sequence, discontinuities] = [0, 0];
  let init: Resource | undefined;
  let next: Partial<Pick<Segment, 'duration' | 'range' | 'isGap'>> = {};
  for (const { tag, value } of linesOf(text)) {
    switch (tag) {
      case 'EXTINF':
        next.duration = durationOf(value);
        break;
      case 'EXT-X-BYTERANGE':
        next.range = rangeOf(value, segments.at(-1)?.range?.end ?? 0);
        break;
      case 'EXT-X-GAP':
        next.isGap = true;
        break;
      case 'EXT-X-DISCONTINUITY':
        discontinuities++;
        break;
      case 'EXT-X-DISCONTINUITY-SEQUENCE':
        if (segments.length === 0) discontinuities += parseInt(value) || 0;
        break;
      case 'EXT-X-MEDIA-SEQUENCE':
        if (segments.length === 0) sequence = Math.max(0, parseInt(value) || 0) % 2 ** 52;
        break;
      case 'EXT-X-TARGETDURATION':
        playlist.targetDuration = durationOf(value) ?? 0;
        break;
      case 'EXT-X-PLAYLIST-TYPE':
        playlist.hasEnded ||= value.toUpperCase() === 'VOD';
        break;
      case 'EXT-X-ENDLIST':
        playlist.hasEnded = true;
        break;
      case 'EXT-X-KEY':
        keys.add(attributesOf(value));
        break;
      case 'EXT-X-MAP': {
        const { URI: uri, BYTERANGE: range } = attributesOf(value);
        if (!uri) throw invalidPlaylist('an EXT-X-MAP has no URI');
        init = { uri, bases, range: range ? rangeOf(range, 0) : undefined, key: keys.keyFor(sequence) };
        break;
      }
      case undefined: {
        const duration = next.duration ?? playlist.targetDuration;
        const key = keys.keyFor(sequence);
        const { range, isGap } = next;
        segments.push({ uri: value, bases, range, key, duration, init, isGap, sequence: sequence++, discontinuities });
        if (segments.length > MAX_SEGMENTS) throw tooMany('segments', MAX_SEGMENTS);
        next = {};
      }
    }
  }
  playlist.targetDuration ||= segments.reduce((longest, { duration }) => Math.max(longest, duration), 1e6);
  return playlist;
}

function durationOf(value: string): number | undefined {
  const seconds = parseFloat(value);
  return seconds >= 0 && seconds <= MAX_SECONDS ? microseconds(seconds) : undefined;
}

function rangeOf(value: string, previousEnd: number): ByteRange {
  const [length, start = previousEnd] = value.replaceAll('"', '').split('@').map(Number);
  const isValid = [length, start, start + length].every((number) => Number.isSafeInteger(number) && number >= 0);
  if (!isValid || length === 0) throw invalidPlaylist(`${quoted(value)} is no byte range`);
  return { start, end: start + length };
}

/** The keys in force. A segment may have one for each key format, of which we can use only the plain one. */
class Keys {
  #plain: Attributes | undefined;
  #hasDrm = false;

  constructor(private readonly bases: URL[]) {}

  add(attributes: Attributes): void {
    const { METHOD, KEYFORMAT = 'identity', URI } = attributes;
    if (METHOD === 'NONE') [this.#plain, this.#hasDrm] = [undefined, false];
    else if (KEYFORMAT !== 'identity' || URI?.startsWith('skd:')) this.#hasDrm = true;
    else this.#plain = attributes;
  }

  keyFor(sequence: number): Resource['key'] {
    if (!this.#plain && this.#hasDrm) throw encryptedVideo();
    if (!this.#plain) return undefined;
    const { METHOD = '', URI: uri, IV } = this.#plain;
    if (METHOD !== 'AES-128') {
      const problem = `The video is encrypted with ${quoted(METHOD)}, which mv-video does not decrypt`;
      throw new MvVideoError('unsupported-codec', `${problem}. Use a copy with AES-128 or without encryption.`);
    }
    if (!uri) throw invalidPlaylist('an EXT-X-KEY has no URI');
    const digits = IV ? /^(?:0x)?([\da-f]{1,64})$/i.exec(IV)?.[1] : sequence.toString(16);
    if (!digits) throw invalidPlaylist('the IV of an EXT-X-KEY is no hexadecimal number');
    const iv = new Uint8Array(IV_BYTES);
    const number = BigInt(`0x${digits}`);
    viewOf(iv).setBigUint64(0, number >> 64n);
    viewOf(iv).setBigUint64(8, number);
    return { uri, bases: this.bases, iv };
  }
}
