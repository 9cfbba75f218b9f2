// Adds the streams that are missing in test/core/extension/version-1, with the MD5 of the encoder's reconstruction.
// Those that exist are never made again: they are what released encoders wrote.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { encodeAll, scene } from '../support/encoding.js';
import { md5 } from '../support/pictures.js';
import { streamHashes as hashes, streamPath } from '../support/extension/cases.js';
import type { MvVideoEncoderConfig } from '../../src/entries/codec.js';

const MIXED = 'direct-p=enhanced mv-candidates=full mv-implicit=both bandwidth=chroma-uni bandwidth-size=32x32';
const STREAMS: Record<string, [tools: string, options?: Partial<MvVideoEncoderConfig>]> = {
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

for (const [seed, [name, [tools, options]]] of Object.entries(STREAMS).entries()) {
  if (hashes[`${name}.h265`]) continue;
  const config = { width: 136, height: 72, qp: 30, ...options, tools: tools.split(' ') };
  const { stream, reconstruction } = await encodeAll(config, scene(config, 7, seed));
  writeFileSync(streamPath(`${name}.h265`), stream);
  hashes[`${name}.h265`] = md5(reconstruction);
}
if (!hashes['mixed.mp4']) {
  const [source, output, reconstruction] = ['mixed.h265', 'mixed.mp4', 'mixed.yuv'].map(streamPath);
  const tools = MIXED.split(' ').flatMap((tool) => ['--tool', tool]);
  execFileSync('npx', ['tsx', 'src/cli/main.ts', 'encode', source, '-o', output, '--recon', reconstruction, ...tools]);
  hashes['mixed.mp4'] = md5(readFileSync(reconstruction));
  rmSync(reconstruction);
}
writeFileSync(streamPath('md5.json'), `${JSON.stringify(hashes, null, 2)}\n`);
