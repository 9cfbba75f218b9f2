// Small natural clips, decoded from conformance streams and scaled to one size.

import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { convertFrame, formatFor } from '../../../src/encoder/convert-frame.js';
import { copyFrame } from '../../../src/encoder/copy-frame.js';
import type { Plane } from '../../../src/picture/picture-format.js';
import type { ClipFrame } from '../../../src/clips/clip.js';
import { openClip } from '../../../src/clips/open-clip.js';
import { bundlesOf, filesIn } from '../../conformance/bundles.js';
import { CACHE, kindOf } from '../../conformance/suites.js';

export const FORMAT = { width: 416, height: 240, frameRate: 30, chromaFormat: '4:2:0', bitDepth: 8 } as const;

/** Streams of the suite HEVC_v1. */
const SOURCES = {
  horses: 'DBLK_A_SONY_3',
  basketball: 'CAINIT_B_SHARP_4',
  terrace: 'AMP_F_Hisilicon_3',
};

export interface BenchFrame extends ClipFrame {
  planes: Plane[];
}

/** `folder` defaults to the cache of `npm run conformance`. `only` names one clip; without it, all are loaded. */
export async function naturalClips(
  folder: string | undefined,
  frames: number,
  only?: string,
): Promise<Map<string, BenchFrame[]>> {
  const clips = new Map<string, BenchFrame[]>();
  for (const [name, source] of Object.entries(SOURCES)) {
    if (!only || only === name) clips.set(name, await load(await readStream(folder ?? CACHE, source), frames));
  }
  if (clips.size === 0) throw new Error(`The clips are ${Object.keys(SOURCES).join(', ')}.`);
  return clips;
}

export function streamOfClip(folder: string | undefined, name: keyof typeof SOURCES): Promise<Uint8Array> {
  return readStream(folder ?? CACHE, SOURCES[name]);
}

/** Finds the stream at any depth, zipped or not. */
async function readStream(folder: string, name: string): Promise<Uint8Array> {
  for await (const bundle of bundlesOf(existsSync(folder) ? filesIn(folder) : [])) {
    const files = 'files' in bundle ? bundle.files : [];
    const stream = files.find(({ path }) => kindOf(path) === 'stream' && parse(path).name === name);
    if (stream) return await buffer(stream.read());
  }
  const command = `npm run conformance -- --suite HEVC_v1 --filter "${Object.values(SOURCES).join('|')}"`;
  throw new Error(`${name} is not in ${folder}. This downloads the clips to ${CACHE}:\n${command}`);
}

async function load(stream: Uint8Array, count: number): Promise<BenchFrame[]> {
  const clip = await openClip(stream, { frames: { start: 0, end: count } });
  const duration = Math.round(1e6 / FORMAT.frameRate);
  const frames: BenchFrame[] = [];
  for await (const frame of clip.frames) {
    const raw = await copyFrame(frame);
    const planes = convertFrame(raw, { ...formatFor(raw, FORMAT), ...FORMAT });
    frames.push({ planes, chromaFormat: '4:2:0', timestamp: frames.length * duration, duration });
  }
  clip.close();
  return frames;
}

export function printMarkdown([head, ...rows]: string[][]): void {
  console.log([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}
