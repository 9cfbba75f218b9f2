// The formats that we read, and how each is recognised by its content.

import { asciiAt, KIB, MIB } from '../base/bytes.js';
import { loadCode } from '../base/errors.js';
import { emptyFile, unknownFormat } from './errors.js';
import { truncatedFile } from '../codecs/errors.js';
import { holdsPack, startsProgramStream } from './mpeg-ps/signature.js';
import { transportStride } from './mpeg-ts/signature.js';
import { codecByPattern, codecByStart } from './annex-b/signature.js';
import { isPlaylist, mayBeManifest } from './playlists/signature.js';
import { rawStreamOf } from './raw/signature.js';
import { headOf } from './sources/byte-stream.js';
import type { Bytes, ReaderContext, Streams } from './streams.js';

interface Format {
  /** Tells the format by its first 32 bytes or more. */
  hasSignature?(head: Uint8Array): boolean;
  /** For a format that may start anywhere. Asked if no signature fits, with ever more bytes. */
  hasPattern?(head: Uint8Array): boolean | Promise<boolean>;
  /** `head` is what the format was recognised by. */
  load(): Promise<{ open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> }>;
}

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'mdat', 'sidx', 'free', 'skip', 'wide'];

const FORMATS: Format[] = [
  {
    hasSignature: (head) => FIRST_BOXES.includes(asciiAt(head, 4, 4)),
    load: () => import('./mp4/open.js'),
  },
  {
    hasSignature: (head) => asciiAt(head, 0, 4) === '\x1aEß£',
    load: () => import('./matroska/open.js'),
  },
  {
    hasSignature: (head) => asciiAt(head, 0, 3) === 'FLV' && head[3] < 8,
    load: () => import('./flv/open.js'),
  },
  {
    hasSignature: (head) => /^RIFF[^]{4}AVI /.test(asciiAt(head, 0, 12)),
    load: () => import('./avi/open.js'),
  },
  {
    hasSignature: (head) => asciiAt(head, 0, 4) === 'DKIF',
    load: () => import('./ivf/open.js'),
  },
  {
    hasSignature: isPlaylist,
    load: () => import('./playlists/hls.js'),
  },
  {
    hasSignature: mayBeManifest,
    load: () => import('./playlists/dash.js'),
  },
  {
    hasPattern: async (head) => (await rawStreamOf(head)) !== undefined,
    load: () => import('./raw/open.js'),
  },
  {
    hasPattern: (head) => transportStride(head) !== undefined,
    load: () => import('./mpeg-ts/open.js'),
  },
  {
    hasSignature: startsProgramStream,
    hasPattern: holdsPack,
    load: () => import('./mpeg-ps/open.js'),
  },
  {
    hasSignature: (head) => codecByStart(head) !== undefined,
    hasPattern: (head) => codecByPattern(head) !== undefined,
    load: () => import('./annex-b/open.js'),
  },
];

/** What people mistake for a file that we read. The patterns match the first bytes as Latin-1. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^(?:ï»¿)?\s*<(?:!doctype html|html|head|body)/i, 'an HTML page, perhaps the answer to a wrong address'],
  [/^RIFF[^]{4}WAVE/, 'a WAVE file'],
  [/^OggS/, 'an Ogg file'],
  [/^YUV4MPEG2/, 'uncompressed Y4M video'],
  [/^(?:\x89PNG|ÿØÿ|GIF8)/, 'an image'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it stands for'],
  // oxlint-disable-next-line no-control-regex
  [/^(?:PK\x03\x04|\x1f\x8b\x08)/, 'a compressed archive, which must be unpacked first'],
  // oxlint-disable-next-line no-control-regex
  [/^\0\0\x01³/, 'MPEG-2 video'],
];

/** A capture may start in the middle of a large picture. */
const MAX_HEAD = 8 * MIB;

export async function openStreams(source: Bytes, context: ReaderContext): Promise<Streams> {
  for (let length = 32; ; length *= 4) {
    const head = await headOf(source, length);
    if (head.length === 0) throw emptyFile();
    const isAll = head.length < length;
    const format = await recognise(head, isAll || head.length >= 2 * KIB);
    if (format) return (await loadCode(format.load(), 'this format')).open(source, context, head);
    if (isAll && head.length < 8 && head[0] === 0) throw truncatedFile(`it has only ${head.length} bytes`);
    if (isAll || head.length >= MAX_HEAD) throw unknownFormat('The file is not a video in a known format');
  }
}

async function recognise(head: Uint8Array, isEnoughForPatterns: boolean): Promise<Format | undefined> {
  const format = FORMATS.find(({ hasSignature }) => hasSignature?.(head));
  if (format) return format;
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(asciiAt(head, 0, 64)));
  if (foreign) throw unknownFormat(`The file is ${foreign[1]}`);
  for (const each of isEnoughForPatterns ? FORMATS : []) if (await each.hasPattern?.(head)) return each;
  return undefined;
}
