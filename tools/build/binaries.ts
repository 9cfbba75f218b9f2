// Which cores there are, and whether those in build/ still fit their sources.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { CompiledCore, CoreFlags } from './wasm/compile.js';

export const AV1_LAYOUT: CoreFlags = { tableBytes: 160 * 1024 };
export const VP9_LAYOUT: CoreFlags = { tableBytes: 64 * 1024 };

/** Each codec names its own in a cores.ts, as does the encoder. */
export const BINARIES: Record<string, [entry: string, flags: CoreFlags]> = {
  hevc: ['src/core/hevc/index.ts', {}],
  'hevc-relaxed': ['src/core/hevc/index.ts', { RELAXED: true }],
  'hevc-deep': ['src/core/hevc/index.ts', { DEEP: true }],
  'hevc-parse': ['src/core/hevc/index.ts', { PARSE_ONLY: true }],
  avc: ['src/core/avc/index.ts', {}],
  'avc-relaxed': ['src/core/avc/index.ts', { RELAXED: true }],
  'avc-parse': ['src/core/avc/index.ts', { PARSE_ONLY: true }],
  av1: ['src/core/av1/index.ts', AV1_LAYOUT],
  'av1-relaxed': ['src/core/av1/index.ts', { ...AV1_LAYOUT, RELAXED: true }],
  'av1-wide': ['src/core/av1/index.ts', { ...AV1_LAYOUT, WIDE: true }],
  'av1-parse': ['src/core/av1/index.ts', { ...AV1_LAYOUT, PARSE_ONLY: true }],
  vp9: ['src/core/vp9/index.ts', VP9_LAYOUT],
  'vp9-relaxed': ['src/core/vp9/index.ts', { ...VP9_LAYOUT, RELAXED: true }],
  'vp9-wide': ['src/core/vp9/index.ts', { ...VP9_LAYOUT, WIDE: true }],
  'vp9-parse': ['src/core/vp9/index.ts', { ...VP9_LAYOUT, PARSE_ONLY: true }],
  'hevc-extension': ['src/core/hevc/index.ts', { EXTENSION: true }],
  encoder: ['src/core/encoder/index.ts', { ENCODER: true }],
  'encoder-extension': ['src/core/encoder/index.ts', { ENCODER: true, EXTENSION: true }],
  quality: ['src/core/quality/index.ts', {}],
};
const TOOLCHAIN = [
  ...readdirSync('tools/build/wasm').map((file) => `tools/build/wasm/${file}`),
  'node_modules/assemblyscript/package.json',
];

/** What a binary was built from. */
interface Stamp {
  sources: string[];
  hash: string;
}

function hashOf(name: string, sources: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([BINARIES[name], process.env.MV_VIDEO_CORE_NAMES]));
  for (const file of [...TOOLCHAIN, ...sources]) hash.update(existsSync(file) ? readFileSync(file) : 'missing');
  return hash.digest('hex');
}

/** Whether the binary in `folder` was built from the sources as they are now. */
export function isCurrent(name: string, folder: string = 'build'): boolean {
  if (!existsSync(`${folder}/${name}.wasm`) || !existsSync(`${folder}/${name}.json`)) return false;
  const { sources, hash } = JSON.parse(readFileSync(`${folder}/${name}.json`, 'utf8')) as Stamp;
  return hash === hashOf(name, sources);
}

export function storeCore(name: string, { binary, sources }: CompiledCore, folder: string = 'build'): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${name}.wasm`, binary);
  writeFileSync(`${folder}/${name}.json`, JSON.stringify({ sources, hash: hashOf(name, sources) } satisfies Stamp));
}
