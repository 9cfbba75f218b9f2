// The formats that have no header of their own, and what people mistake for a video.

import { asciiAt } from '../base/bytes.js';
import { unknownFormat } from './errors.js';
import type { Format } from './streams.js';
import { holdsPack, startsProgramStream } from './mpeg-ps/signature.js';
import { transportStride } from './mpeg-ts/signature.js';
import { codecByPattern, codecByStart } from './annex-b/signature.js';
import { rawStreamOf } from './raw/signature.js';

const FORMATS: Format[] = [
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

export async function recognise(head: Uint8Array, isEnoughForPatterns: boolean): Promise<Format | undefined> {
  const format = FORMATS.find(({ hasSignature }) => hasSignature?.(head));
  if (format) return format;
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(asciiAt(head, 0, 64)));
  if (foreign) throw unknownFormat(`The file is ${foreign[1]}`);
  for (const each of isEnoughForPatterns ? FORMATS : []) if (await each.hasPattern?.(head)) return each;
  return undefined;
}
