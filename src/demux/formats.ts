// The formats that we read, and how each is recognised by its content. Those without a header of their own take more
// code to recognise, and are in stream-formats.ts.

import { asciiAt, KIB, MIB } from '../base/bytes.js';
import { loadCode } from '../base/errors.js';
import { emptyFile, unknownFormat } from './errors.js';
import { truncatedFile } from '../codecs/errors.js';
import { isPlaylist, mayBeManifest } from './playlists/signature.js';
import { headOf } from './sources/byte-stream.js';
import type { Bytes, Format, ReaderContext, Streams } from './streams.js';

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
  return format ?? (await loadCode(import('./stream-formats.js'), 'this format')).recognise(head, isEnoughForPatterns);
}
