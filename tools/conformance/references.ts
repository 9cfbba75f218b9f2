// Finds what each stream should decode to. Every contributor to the suites named and laid out these files differently.

import { posix } from 'node:path';
import { text } from 'node:stream/consumers';
import type { SuiteFile } from './bundles.js';
import { kindOf } from './suites.js';

export interface References {
  /** From checksum files. One may be that of the stream itself, whatever name stands beside it. */
  md5s: string[];
  /** Decoded pictures. Some streams have several, such as with and without cropping, or one for each view. */
  pictures: SuiteFile[];
}

const MD5 = /\b[\da-f]{32}\b/i;
const FILE_NAME = /[^\s*()=/\\]+\.\w+(?=[\s)]|$)/;
const DOCUMENT = /\.(?:txt|docx?|xlsx?|pdf|cfg|log|trc|opl|md5|zip)$/i;

/** Reads the checksum files among `files`, and gives a way to look up the references of each stream. */
export async function readReferences(files: SuiteFile[]): Promise<(stream: SuiteFile) => References> {
  const streams = files.filter(({ path }) => kindOf(path) === 'stream');
  const md5s: { md5: string; owners: SuiteFile[] }[] = [];
  for (const file of files.filter(({ path }) => kindOf(path) === 'checksums')) {
    for (const { md5, subject } of checksumsIn(await text(file.read()))) {
      md5s.push({ md5, owners: ownersOf(file, streams, subject) });
    }
  }
  const pictures = files
    .filter(({ path }) => kindOf(path) === 'pictures')
    .map((file) => ({ file, owners: ownersOf(file, streams) }));
  return (stream) => ({
    md5s: md5s.filter(({ owners }) => owners.includes(stream)).map(({ md5 }) => md5),
    pictures: pictures.filter(({ owners }) => owners.includes(stream)).map(({ file }) => file),
  });
}

/** Reads `MD5 *NAME`, `MD5 (NAME) = MD5` and a bare md5. */
function checksumsIn(listing: string): { md5: string; subject?: string }[] {
  // Without its zeros, UTF-16 reads as ASCII.
  const lines = listing.replaceAll('\0', '').split(/[\r\n]+/);
  return lines.flatMap((line) => {
    const [md5, subject] = [MD5.exec(line)?.[0], FILE_NAME.exec(line)?.[0]];
    const isSkipped = /^\s*[#;]/.test(line) || DOCUMENT.test(subject ?? '');
    return md5 && !isSkipped ? [{ md5: md5.toLowerCase(), subject }] : [];
  });
}

/** Among the nearest streams, those that the subject or else the file is named after; or else the only one. */
function ownersOf(file: SuiteFile, streams: SuiteFile[], subject = ''): SuiteFile[] {
  const folder = posix.dirname(file.path);
  const beside = streams.filter(({ path }) => posix.dirname(path) === folder);
  const nearest = streamsAround(folder, streams);
  const choices = [beside, nearest].flatMap((group) => [namesakes(subject, group), namesakes(file.path, group)]);
  return choices.find((group) => group.length > 0) ?? [beside, nearest].find((group) => group.length === 1) ?? [];
}

/** Those below the folder, or below the closest of its ancestors that has any. */
function streamsAround(folder: string, streams: SuiteFile[]): SuiteFile[] {
  if (folder === '.') return streams;
  const below = streams.filter(({ path }) => path.startsWith(`${folder}/`));
  return below.length > 0 ? below : streamsAround(posix.dirname(folder), streams);
}

/** The streams with the longest name whose words all occur in `path`'s, as `A_1_B.jvt` does in `A_1_rec_B.yuv`. */
function namesakes(path: string, streams: SuiteFile[]): SuiteFile[] {
  const words = wordsOf(path);
  const matching = streams.filter((stream) => wordsOf(stream.path).every((word) => words.includes(word)));
  const longest = Math.max(...matching.map((stream) => wordsOf(stream.path).length));
  return matching.filter((stream) => wordsOf(stream.path).length === longest);
}

function wordsOf(path: string): string[] {
  return posix
    .parse(path)
    .name.toLowerCase()
    .split(/[-_. ]+/);
}
