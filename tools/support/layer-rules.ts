// Which folder may import which. docs/architecture.md gives the reasons.
import { posix } from 'node:path';

/** A folder imports only from itself and from those before it. */
const LAYERS = [
  'src/base',
  'src/blocks',
  'src/picture',
  'src/core',
  'src/engine',
  'src/codecs',
  'src/demux',
  'src/decoder',
  'src/encoder',
  'src/clips',
  'src/analysis',
  'src/quality',
  'src/render',
  'src/lab',
  'src/worker',
  'src/player',
  'src/media-source',
  'src/inspector',
  'src/attach',
  'components',
  'src/playwright',
  'src/entries',
  'src/app',
  'src/cli',
  'src/devtools',
];

/** What codecs share, beside their own folders. */
const SHARED_BY_CODECS = [
  'src/codecs/analysis',
  'src/codecs/nal',
  'src/codecs/superblock',
  'src/core/common',
  'src/core/superblock',
];
/** All else reaches a codec through the registry. The encoder and the lab make HEVC, and so know it. */
const MAY_ENTER_CODECS = ['src/codecs', 'src/core', 'src/encoder', 'src/lab'];

const IMPORT = /(?:\bfrom |\bimport |\bimport\(|\bnew URL\()\s*'(\.[^']*)'/g;

const isIn = (path: string, folder: string): boolean => path.startsWith(`${folder}/`);
const layerOf = (path: string): number => LAYERS.findIndex((folder) => isIn(path, folder));

/** The files that a source file names, also for types alone or on demand. The built cores are left out. */
export function importsOf(file: string, source: string): string[] {
  return Array.from(source.matchAll(IMPORT), ([, path]) => posix.join(posix.dirname(file), path)).filter(
    (path) => !isIn(path, 'build'),
  );
}

/** Why `file` may not import `target`; nothing if it may. */
export function breachOf(file: string, target: string): string | undefined {
  const stray = [file, target].find((path) => layerOf(path) < 0);
  if (stray) return `${stray} lies in no layer`;
  if (layerOf(target) > layerOf(file)) return `${LAYERS[layerOf(target)]} comes after ${LAYERS[layerOf(file)]}`;
  const isOfOneCodec =
    /^src\/(codecs|core)\/[^/]+\//.test(target) && !SHARED_BY_CODECS.some((folder) => isIn(target, folder));
  if (isOfOneCodec && !MAY_ENTER_CODECS.some((folder) => isIn(file, folder)))
    return 'codecs are reached through the registry';
  return undefined;
}
