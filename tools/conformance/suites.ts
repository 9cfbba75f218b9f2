// The official suites, where they are published, and what their files are called.

import { resolve } from 'node:path';

export interface Suite {
  /** The name of its folder, on the server and in the cache. */
  name: string;
  server: string;
  /** The folder that holds the suite's own. */
  parent: string;
}

const ITU = 'https://www.itu.int';
const JCT_VC = 'wftp3/av-arch/jctvc-site/bitstream_exchange/draft_conformance';
const JVT = 'wftp3/av-arch/jvt-site/draft_conformance';

export const SUITES: Suite[] = [
  { name: 'HEVC_v1', server: ITU, parent: JCT_VC },
  { name: 'RExt', server: ITU, parent: JCT_VC },
  { name: 'AVCv1', server: ITU, parent: JVT },
  { name: 'FRExt', server: ITU, parent: JVT },
  { name: 'Professional_profiles', server: ITU, parent: JVT },
];

export const CACHE = resolve(import.meta.dirname, '../../build/conformance');

/** What the docs say we do not decode, in the words of the decoder's refusal. Refusing anything else is a failure. */
export const KNOWN_LIMITS =
  /slice groups|data partitioning|S[PI] slices|more than 10 bits|withdrawn profile|screen content|separately coded/i;

export function suiteNamed(name: string): Suite | undefined {
  return SUITES.find((suite) => suite.name.toLowerCase() === name.toLowerCase());
}

export type FileKind = 'archive' | 'stream' | 'pictures' | 'checksums';

const FILE_KINDS: [FileKind, RegExp][] = [
  ['archive', /\.zip$/i],
  ['stream', /\.(?:bin|bits?|h?26[45]|26l|avc|hevc|jsv|jv[ct])$/i],
  ['pictures', /\.(?:yuv|q?cif|rgb|gbr)$/i],
  ['checksums', /md5(?:sums?)?(?:[^/]*\.txt)?$/i],
];

export function kindOf(path: string): FileKind | undefined {
  // macOS adds a namesake of each file, for its attributes.
  if (/(?:^|\/)(?:__MACOSX\/|\._)/.test(path)) return undefined;
  return FILE_KINDS.find(([, pattern]) => pattern.test(path))?.[0];
}
