// Spreads one long file over several jobs, which share no memory.
//
// The export reads from the start as ever, while other threads read the later parts, each from a key picture on. Where
// the first of those begins, the export takes their pictures. If anything was amiss in one of them, it reads on by
// itself instead, so its results and its messages are always those of a scan in one go.

import { closeSync, readSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { viewOf } from '../base/bytes.js';
import type { BlockTables } from '../blocks/block-tables.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openForDecoding } from '../demux/open-media.js';
import type { Frame, VideoTrack } from '../demux/types.js';
import type { Call } from './arguments.js';
import { openFormat } from './block-formats.js';
import type { ExportTask } from './export-blocks.js';
import { startJobThread } from './jobs.js';
import type { Job } from './jobs.js';
import { forEachPicture } from './pictures.js';
import type { Watcher } from './pictures.js';
import { openNameless, writeAll } from './staged-file.js';

/** For fewer, starting a thread and warming it up costs more than it gains. */
const MIN_PART_PICTURES = 500;
const LENGTH_BYTES = 4;

export interface Part {
  frames: Call['frames'];
  /** The picture that it must end with, unless it is the last part. */
  last: Frame | undefined;
  /** Of the file that gets its pictures, each serialised behind its length. */
  descriptor: number;
}

export class LaterParts {
  /** The last picture before them. */
  readonly #before: Frame;
  readonly #parts: Part[];
  readonly #jobs: Job[] = [];
  readonly #areSound: Promise<boolean>;

  /** Nothing if the call's range is too short to be shared, or if the file gives any trouble. */
  static async start(call: Call, task: ExportTask, jobs: number, watcher: Watcher): Promise<LaterParts | undefined> {
    const ends = await findEnds(call, task.file, jobs).catch(() => []);
    return ends.length > 0 ? new LaterParts(call, task, ends, watcher) : undefined;
  }

  private constructor(call: Call, task: ExportTask, ends: Frame[], { counter }: Watcher) {
    [this.#before] = ends;
    this.#parts = ends.map(({ index }, at) => {
      const last = ends.at(at + 1);
      const frames = { start: index + 1, end: last ? last.index + 1 : call.frames.end };
      return { frames, last, descriptor: openNameless(task.temporary) };
    });
    const runs = this.#parts.map((part) => {
      const job = startJobThread({ ...call, threads: 1 });
      this.#jobs.push(job);
      return job.run({ ...task, part }, { tell() {}, counter });
    });
    this.#areSound = Promise.all(runs).then(
      () => true,
      () => false,
    );
  }

  /** Whether they hold all the pictures after this one. At the right picture, that takes waiting for them. */
  async follow({ index, timestamp }: BlockTables): Promise<boolean> {
    return index === this.#before.index && timestamp === this.#before.timestamp && this.#areSound;
  }

  /** What `Format.pack` made of their pictures, in order. */
  *items(): Generator<unknown, void> {
    const length = new Uint8Array(LENGTH_BYTES);
    for (const { descriptor } of this.#parts) {
      for (let position = 0; readSync(descriptor, length, 0, LENGTH_BYTES, position) > 0;) {
        const record = Buffer.allocUnsafe(viewOf(length).getUint32(0));
        position += LENGTH_BYTES;
        position += readSync(descriptor, record, 0, record.length, position);
        yield deserialize(record);
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#jobs.map((job) => job.end()));
    for (const { descriptor } of this.#parts) closeSync(descriptor);
  }
}

/** What a job does for a part. It fails at the first warning. */
export async function exportPart(call: Call, task: ExportTask, part: Part, { counter }: Watcher): Promise<void> {
  let problem: string | undefined;
  const tell = (text: string): void => void (problem ??= text);
  const format = await openFormat(call, task.temporary, tell);
  const length = new Uint8Array(LENGTH_BYTES);
  let latest: number | undefined;
  await forEachPicture(
    { ...call, file: task.file, frames: part.frames },
    ({ blocks, timestamp }) => {
      const record = serialize(blocks && format.pack(blocks.tables));
      viewOf(length).setUint32(0, record.length);
      for (const piece of [length, record]) writeAll(part.descriptor, piece);
      latest = timestamp;
      return problem === undefined ? undefined : 'stop';
    },
    { tell, counter },
  );
  if (part.last && latest !== part.last.timestamp) problem ??= 'The track lists other pictures than it has.';
  if (problem !== undefined) throw new Error(problem);
}

/** The last picture of each part but the last. */
async function findEnds({ frames, opening }: Call, file: string, jobs: number): Promise<Frame[]> {
  if (frames.end - frames.start < 2 * MIN_PART_PICTURES) return [];
  const media = await openForDecoding(file, opening);
  try {
    if (!capabilitiesOf(media).canSeek) return [];
    const { video } = media;
    const count = (await video.findFrame({ index: frames.end - 1 })).index + 1 - frames.start;
    const parts = Math.min(jobs, Math.floor(count / MIN_PART_PICTURES));
    const ends: Frame[] = [];
    for (let part = 1; part < parts; part++) {
      const index = (await keyIndexFor(video, frames.start + (count * part) / parts)) - 1;
      if (index > (ends.at(-1)?.index ?? frames.start)) ends.push(await video.findFrame({ index }));
    }
    return ends;
  } finally {
    media.close();
  }
}

/** Where decoding starts, to reach a picture. */
async function keyIndexFor(track: VideoTrack, index: number): Promise<number> {
  const { timestamp: from } = await track.findFrame({ index });
  for await (const { timestamp } of track.chunks({ from })) return track.frameIndexAt(timestamp);
  return 0;
}
