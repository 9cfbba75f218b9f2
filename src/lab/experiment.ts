// What the lab page asks for: a comparison on a small copy of a clip, with its streams kept, or a ranking.

import type { MediaInput } from '../demux/types.js';
import type { EncoderOutput } from '../encoder/backend.js';
import { convertFrame, formatFor } from '../encoder/convert-frame.js';
import { copyFrame } from '../encoder/copy-frame.js';
import type { Clip, ClipFrame } from '../clips/clip.js';
import { compareTools, contendersOf } from './comparison.js';
import type { Comparison } from './comparison.js';
import { COMPARED_QPS } from './measurement.js';
import { Mp4File } from './mp4-file.js';
import { openClip } from '../clips/open-clip.js';
import type { Plan, Side } from './plan.js';
import { rankTools } from './ranking.js';
import type { Ranking } from './ranking.js';
import type { Workers } from './trial-pool.js';

/** Which part of a clip to encode, and how large. */
export interface Excerpt {
  frames: { start: number; end: number };
  /** A larger clip is scaled down until its longer side is this. */
  longestSide: number;
}

export interface NamedSource {
  name: string;
  source: Blob | string;
}

export interface Experiment extends Excerpt {
  /** A comparison takes the first clip and the first plan. */
  kind: 'comparison' | 'ranking';
  clips: NamedSource[];
  plans: Plan[];
}

export interface Outcome {
  clipName: string;
  comparison: Comparison;
  /** An MP4 file for each of `COMPARED_QPS`. */
  streams: Record<Side, Blob[]>;
}

export interface Findings {
  result: Outcome | Ranking;
  /** What is wrong with a clip, though it could be used. */
  warnings: string[];
}

/** `progress` is told the share that is done, from 0 to 1. */
export async function runExperiment(
  { kind, clips, plans, frames, longestSide }: Experiment,
  workers: Workers,
  progress: (share: number) => void,
): Promise<Findings> {
  const warnings = new Set<string>();
  const warning = ({ message }: Error): void => void warnings.add(message);
  const sources = clips.map(({ name, source }) => ({
    name,
    open: () => openExcerpt(source, { frames, longestSide }, warning),
  }));
  const shareOf = (clip: Clip, done: number): number =>
    Math.min(1, done / (clip.frameCount || frames.end - frames.start));
  if (kind === 'ranking') {
    const result = await rankTools(
      sources,
      plans,
      workers,
      ({ clip, index, count }) =>
        (done) =>
          progress((index + shareOf(clip, done)) / count),
    );
    return { result, warnings: [...warnings] };
  }
  const clip = await sources[0].open();
  try {
    const outcome = await compareAndKeep(clip, plans[0], workers, (done) => progress(shareOf(clip, done)));
    return { result: { clipName: sources[0].name, ...outcome }, warnings: [...warnings] };
  } finally {
    clip.close();
  }
}

async function compareAndKeep(
  clip: Clip,
  plan: Plan,
  workers: Workers,
  progress: (frames: number) => void,
): Promise<Omit<Outcome, 'clipName'>> {
  const [anchor, test] = [0, 1].map(() => COMPARED_QPS.map((): EncoderOutput[] => []));
  const comparison = await compareTools(clip, plan, workers, {
    progress,
    receive: (side, qp, output) => ({ anchor, test })[side][COMPARED_QPS.indexOf(qp)].push(output),
  });
  const { config } = contendersOf(clip, plan).test;
  const mp4Of = async (stream: EncoderOutput[]): Promise<Blob> => {
    const file = new MemoryFile();
    const writer = new Mp4File((data, position) => file.write(data, position), clip, config);
    for (const output of stream) await writer.add(output, output.metadata);
    await writer.finish();
    return file.blob;
  };
  return {
    comparison,
    streams: { anchor: await Promise.all(anchor.map(mp4Of)), test: await Promise.all(test.map(mp4Of)) },
  };
}

export async function openExcerpt(
  source: MediaInput,
  { frames, longestSide }: Excerpt,
  warning?: (warning: Error) => void,
): Promise<Clip> {
  return scaled(await openClip(source, { frames, warning }), longestSide);
}

/** Each encoder could scale the frames itself, but that would do it eight times. */
function scaled(clip: Clip, longestSide: number): Clip {
  const size = sizeWithin(clip, longestSide);
  async function* frames(): AsyncGenerator<ClipFrame, void> {
    for await (const frame of clip.frames) {
      const raw = await copyFrame(frame);
      const format = formatFor(raw, {});
      yield { ...frame, ...format, planes: convertFrame(raw, { ...format, ...size, frameRate: clip.frameRate }) };
    }
  }
  return { ...clip, ...size, frames: frames() };
}

/** A scaled size suits fields too. A clip that fits keeps its size, unless that is odd. */
function sizeWithin({ width, height }: Clip, longestSide: number): Pick<Clip, 'width' | 'height'> {
  const scale = Math.min(1, longestSide / Math.max(width, height));
  const rounded = (side: number, step: number): number => step * Math.max(1, Math.round((side * scale) / step));
  return { width: rounded(width, 2), height: rounded(height, scale < 1 ? 4 : 2) };
}

class MemoryFile {
  #bytes = new Uint8Array(0);
  #size = 0;

  write(data: Uint8Array, position: number): void {
    this.#size = Math.max(this.#size, position + data.length);
    if (this.#size > this.#bytes.length) {
      const grown = new Uint8Array(2 * this.#size);
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.#bytes.set(data, position);
  }

  get blob(): Blob {
    return new Blob([this.#bytes.subarray(0, this.#size)], { type: 'video/mp4' });
  }
}
