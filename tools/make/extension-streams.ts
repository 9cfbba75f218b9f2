// Adds the streams that are missing in test/core/extension/version-*, with the MD5 of the encoder's reconstruction.
// Those that exist are never made again: they are what released encoders wrote.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { encodeAll, scene } from '../support/encoding.js';
import { md5 } from '../support/pictures.js';
import { folderOfVersion, hashesOfVersion, partlyStill, versionFor } from '../support/extension/cases.js';
import type { MvVideoEncoderConfig } from '../../src/entries/codec.js';

type Streams = Record<string, [tools: string, options?: Partial<MvVideoEncoderConfig>]>;

const MIXED = 'direct-p=enhanced mv-candidates=full mv-implicit=both bandwidth=chroma-uni bandwidth-size=32x32';
const VERSION_1: Streams = {
  'candidates-reduced': ['mv-candidates=reduced', { bFrames: 3 }],
  'candidates-full': ['mv-candidates=full tiles=2x2', { bFrames: 3 }],
  'implicit-median': ['mv-implicit=median'],
  'implicit-template': ['mv-implicit=template wpp', { bitDepth: 10 }],
  'mode-depth': ['mv-implicit=both mv-mode=depth'],
  'mode-slice': ['mv-implicit=both mv-mode=slice slices=3 dependent-slices wpp'],
  'mode-skip': ['mv-implicit=median mv-mode=skip mv-candidates=full'],
  'direct-copy': ['direct-p=copy direct-residual=never'],
  'direct-fields': ['direct-p=copy best-field-first', { height: 144 }],
  'direct-enhanced': ['direct-p=enhanced direct-residual=32 slices=2'],
  'direct-acceleration': ['direct-p=acceleration adaptive-qp'],
  'direct-pixel': ['direct-p=pixel wpp'],
  'direct-pixel-422': ['direct-p=pixel', { chromaFormat: '4:2:2', bitDepth: 10 }],
  'chroma-uni': ['bandwidth=chroma-uni bandwidth-size=32x16 tiles=2x1', { chromaFormat: '4:4:4', bFrames: 3 }],
  mixed: [`${MIXED} wpp`],
};

const VERSION_2: Streams = {
  'merge-median': ['merge=median mv-implicit=template', { bFrames: 3 }],
  'merge-zero': ['merge=zero direct-p=copy direct-runs ctb=16 wpp'],
  'below-left-off': ['below-left=off', { bFrames: 1 }],
  'candidates-five': ['mv-candidates=five merge=median mv-implicit=median mv-mode=skip', { bFrames: 3 }],
  'direct-b-copy': ['direct-b=copy direct-deblock=strong direct-runs tiles=2x1', { bFrames: 3 }],
  'direct-b-pixel': [
    'direct-b=pixel merge=zero direct-hypotheses=spatial',
    { bFrames: 3, chromaFormat: '4:2:2', bitDepth: 10 },
  ],
  'hypotheses-coded': ['direct-p=enhanced direct-hypotheses=coded direct-runs direct-deblock=strong merge=zero'],
  'chroma-list-1-small-bi': [
    'small-bi=on bandwidth=chroma-uni bandwidth-size=16x16 chroma-list=1 chroma-uni=merged',
    { bFrames: 3, qp: 24 },
  ],
  'chroma-and-luma-rounded': [
    'bandwidth=decoder-round bandwidth-size=32x32 bandwidth-uni-size=8x8 bandwidth-rule=any-fractional',
    { bFrames: 3 },
  ],
  'qp-restart-none': ['qp-restart=none wpp adaptive-qp ctb=16 merge=median'],
  'qp-restart-segment': ['qp-restart=segment dependent-slices adaptive-qp ctb=32 merge=median'],
};

/** Returns the hashes of all streams of the version. */
async function addMissing(version: number, streams: Streams): Promise<Record<string, string>> {
  const hashes = hashesOfVersion(version);
  for (const [seed, [name, [tools, options]]] of Object.entries(streams).entries()) {
    if (hashes[`${name}.h265`]) continue;
    const config = { width: 136, height: 72, qp: 30, ...options, tools: tools.split(' ') };
    if (versionFor(config) !== version) throw new Error(`${tools} does not give version ${version}.`);
    const frames = scene(config, 7, seed);
    const { stream, reconstruction } = await encodeAll(config, version === 1 ? frames : partlyStill(frames));
    writeFileSync(`${folderOfVersion(version)}${name}.h265`, stream);
    hashes[`${name}.h265`] = md5(reconstruction);
  }
  return hashes;
}

function saveHashes(version: number, hashes: Record<string, string>): void {
  writeFileSync(`${folderOfVersion(version)}md5.json`, `${JSON.stringify(hashes, null, 2)}\n`);
}

saveHashes(2, await addMissing(2, VERSION_2));
const hashes = await addMissing(1, VERSION_1);
if (!hashes['mixed.mp4']) {
  const [source, output, reconstruction] = ['mixed.h265', 'mixed.mp4', 'mixed.yuv'].map(
    (name) => folderOfVersion(1) + name,
  );
  const tools = MIXED.split(' ').flatMap((tool) => ['--tool', tool]);
  execFileSync('npx', ['tsx', 'src/cli/main.ts', 'encode', source, '-o', output, '--recon', reconstruction, ...tools]);
  hashes['mixed.mp4'] = md5(readFileSync(reconstruction));
  rmSync(reconstruction);
}
saveHashes(1, hashes);
