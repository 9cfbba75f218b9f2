// Small natural clips, decoded from a corpus and scaled to one size.

import { join } from 'node:path';
import { convertFrame, formatFor } from '../../src/codec/encoder/convert-frame.js';
import { copyFrame } from '../../src/codec/encoder/copy-frame.js';
import type { Plane } from '../../src/codec/picture-format.js';
import type { ClipFrame } from '../../src/lab/clip.js';
import { openClip } from '../../src/lab/open-clip.js';

export const FORMAT = { width: 416, height: 240, frameRate: 30, chromaFormat: '4:2:0', bitDepth: 8 } as const;

const SOURCES = {
  horses: 'hevc-v1/DBLK_A_SONY_3.bit',
  basketball: 'hevc-v1/CAINIT_B_SHARP_4.bit',
  terrace: 'bench/hevc_1080p_low_rate.h265',
};

export interface BenchFrame extends ClipFrame {
  planes: Plane[];
}

/** `only` names one clip; without it, all are loaded. */
export async function naturalClips(corpus: string, frames: number, only?: string): Promise<Map<string, BenchFrame[]>> {
  const clips = new Map<string, BenchFrame[]>();
  for (const [name, file] of Object.entries(SOURCES)) {
    if (!only || only === name) clips.set(name, await load(join(corpus, file), frames));
  }
  if (clips.size === 0) throw new Error(`The clips are ${Object.keys(SOURCES).join(', ')}.`);
  return clips;
}

async function load(file: string, count: number): Promise<BenchFrame[]> {
  const clip = await openClip(file, { frames: { start: 0, end: count } });
  const duration = Math.round(1e6 / FORMAT.frameRate);
  const frames: BenchFrame[] = [];
  for await (const frame of clip.frames) {
    const raw = await copyFrame(frame);
    const planes = convertFrame(raw, { ...formatFor(raw, FORMAT), ...FORMAT });
    frames.push({ planes, timestamp: frames.length * duration, duration });
  }
  clip.close();
  return frames;
}

/** Each frame takes its top field from one frame and its bottom field from the next, as a camera would. */
export function interlaced(frames: BenchFrame[]): BenchFrame[] {
  return frames.slice(0, frames.length >> 1).map((timing, index) => ({
    ...timing,
    planes: frames[2 * index].planes.map((top, cIdx) => {
      const bottom = frames[2 * index + 1].planes[cIdx].data;
      return { ...top, data: top.data.map((sample, at) => (Math.floor(at / top.stride) % 2 ? bottom[at] : sample)) };
    }),
  }));
}

export function printMarkdown([head, ...rows]: string[][]): void {
  console.log([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}
