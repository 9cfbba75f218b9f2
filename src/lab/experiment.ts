// What the lab page asks for: a comparison on a small copy of a clip, with its streams kept.

import { convertFrame, formatFor } from '../encoder/convert-frame.js';
import { copyFrame } from '../encoder/copy-frame.js';
import type { CodingOptions } from '../encoder/settings.js';
import type { Orientation } from '../render/geometry.js';
import { configFor } from './clip-encoder.js';
import type { Clip, ClipFrame } from './clip.js';
import { COMPARED_QPS, compareTools } from './comparison.js';
import type { Comparison, Side } from './comparison.js';
import { Mp4File } from './mp4-file.js';
import { openClip } from './open-clip.js';

export interface Experiment {
  source: Blob | string;
  frames: { start: number; end: number };
  /** A larger clip is scaled down until its longer side is this. */
  longestSide: number;
  coding: CodingOptions;
}

export interface Outcome {
  comparison: Comparison;
  orientation: Orientation;
  /** An MP4 file for each of `COMPARED_QPS`. */
  streams: Record<Side, Blob[]>;
  /** What is wrong with the clip, though it could be used. */
  warnings: string[];
}

/** `progress` is told the share that is done, from 0 to 1. */
export async function runExperiment(
  { source, frames, longestSide, coding }: Experiment,
  lanes: number,
  progress: (share: number) => void,
): Promise<Outcome> {
  const warnings: string[] = [];
  const warning = ({ message }: Error): void => void warnings.push(message);
  const clip = scaled(await openClip(source, { frames, warning }), longestSide);
  try {
    const config = configFor(clip, coding);
    const [anchor, test] = [0, 1].map(() => COMPARED_QPS.map(() => new MemoryFile()));
    const writers: Mp4File[] = [];
    const comparison = await compareTools(clip, config, {
      lanes,
      progress: (done) => progress(Math.min(1, done / (clip.frameCount || frames.end - frames.start))),
      receiverFor: (side, qp) => {
        const file = { anchor, test }[side][COMPARED_QPS.indexOf(qp)];
        const writer = new Mp4File((data, position) => file.write(data, position), clip, config);
        writers.push(writer);
        return (chunk, metadata) => writer.add(chunk, metadata);
      },
    });
    for (const writer of writers) await writer.finish();
    return {
      comparison,
      orientation: { rotation: clip.rotation, mirrored: clip.flip, pixelAspectRatio: null },
      streams: { anchor: anchor.map(({ blob }) => blob), test: test.map(({ blob }) => blob) },
      warnings,
    };
  } finally {
    clip.close();
  }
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
