// The timeline's second stage: the mean QP of each picture whose headers do not tell it.
//
// A long track is cut at key pictures, and its stretches are parsed on several workers. Each is posted its chunks, so
// they share no memory, and only this thread reads the source.

import { MvVideoError } from '../base/errors.js';
import { coreCount } from '../base/platform.js';
import { Changes } from '../base/waiting.js';
import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { VideoChunk, VideoTrack } from '../demux/types.js';
import { QpMeter } from './qp-meter.js';
import type { MeanQp } from './qp-meter.js';
import { inDisplayOrder } from './timeline.js';
import type { TimelinePicture, TimelineUpdate } from './timeline.js';

/** In a shorter stretch, finding its start would weigh too much. */
const MIN_STRETCH_PICTURES = 100;
const MAX_WORKERS = 4;
/** Few, so that the work stops soon when nobody takes its results. */
const CHUNKS_A_CALL = 8;

const QP_WORKER: WorkerRecipe = {
  name: 'parsing worker',
  create: () => new Worker(new URL('./qp-worker.js', import.meta.url), { type: 'module' }),
};

type Meter = Pick<QpMeter, 'measure' | 'close'>;

/** Pictures that follow each other in display order, by timestamp. */
type Stretch = Map<number, TimelinePicture>;

/** One update for each picture. `pictures` are all that the track has, in decoding order. */
export async function* measureQps(
  track: VideoTrack,
  pictures: TimelinePicture[],
): AsyncGenerator<TimelineUpdate, void> {
  const workers = typeof Worker === 'function' ? Math.min(coreCount(), MAX_WORKERS) : 1;
  const stretches = stretchesOf(pictures, workers > 1 ? MIN_STRETCH_PICTURES : Infinity);
  const total = stretches.reduce((sum, { size }) => sum + size, 0);
  const meters = stretches.slice(0, workers).map(() => (stretches.length > 1 ? meterInWorker() : new QpMeter()));
  try {
    let count = 0;
    for await (const measured of merged(meters.map((meter) => workThrough(track, stretches, meter)))) {
      yield { pictures: measured, status: { stage: 'qp', progress: ++count / total } };
    }
  } finally {
    for (const meter of meters) meter.close();
  }
}

function stretchesOf(pictures: TimelinePicture[], minPictures: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (const picture of inDisplayOrder(pictures)) {
    if (picture.qp === null || picture.isMeanQp) continue;
    const last = stretches.at(-1);
    if (last && !(picture.key && last.size >= minPictures)) last.set(picture.timestamp, picture);
    else stretches.push(new Map([[picture.timestamp, picture]]));
  }
  return stretches;
}

/** Takes stretches off the list until there are none. Gives each picture with its mean, or nothing if it has none. */
async function* workThrough(
  track: VideoTrack,
  stretches: Stretch[],
  meter: Meter,
): AsyncGenerator<TimelinePicture[], void> {
  for (let stretch; (stretch = stretches.shift());) {
    for await (const { timestamp, qp } of measureStretch(track, [...stretch.keys()], meter)) {
      const picture = stretch.get(timestamp);
      stretch.delete(timestamp);
      if (picture) yield qp === null ? [] : [{ ...picture, qp, isMeanQp: true }];
    }
  }
}

/** In an open GOP, the last of these pictures are decoded after the next key picture. */
async function* measureStretch(track: VideoTrack, times: number[], meter: Meter): AsyncGenerator<MeanQp, void> {
  const unread = new Set(times);
  const chunks: VideoChunk[] = [];
  for await (const chunk of track.chunks({ from: times[0], isAside: true })) {
    chunks.push(chunk);
    unread.delete(chunk.timestamp);
    if (unread.size === 0) break;
    if (chunks.length === CHUNKS_A_CALL) yield* await meter.measure(chunks.splice(0), false);
  }
  yield* await meter.measure(chunks, true);
}

/** Where a worker cannot start one of its own, it does the work itself. */
function meterInWorker(): Meter {
  const worker = new WorkerClient<QpMeter, never>(QP_WORKER, () => {});
  let standIn: QpMeter | undefined;
  const started = worker.call('measure', [[], false]).catch((error: unknown) => {
    if (error instanceof MvVideoError) standIn = new QpMeter();
  });
  return {
    async measure(...values) {
      await started;
      return standIn ? standIn.measure(...values) : worker.call('measure', values);
    },
    close() {
      worker.close();
      standIn?.close();
    },
  };
}

/** The items of all sources as they come. None runs more than an item ahead. A failure is thrown after the rest. */
async function* merged<Item>(sources: AsyncGenerator<Item, void>[]): AsyncGenerator<Item, void> {
  const changes = new Changes();
  const arrived: { source: AsyncGenerator<Item, void>; step: IteratorResult<Item, void> }[] = [];
  const failures: unknown[] = [];
  const ask = async (source: AsyncGenerator<Item, void>): Promise<void> => {
    const step = await source.next().catch((error: unknown) => (failures.push(error), source.return()));
    arrived.push({ source, step });
    changes.announce();
  };
  sources.forEach(ask);
  try {
    for (let running = sources.length; running > 0;) {
      while (arrived.length === 0) await changes.next();
      const [{ source, step }] = arrived.splice(0, 1);
      if (step.done) running--;
      else {
        yield step.value;
        void ask(source);
      }
    }
  } finally {
    for (const source of sources) source.return().catch(() => {});
  }
  if (failures.length > 0) throw failures[0];
}
