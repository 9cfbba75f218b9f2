import type { BlockData } from '../blocks/block-data.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openForDecoding } from '../demux/open-media.js';
import type { Frame, Media, MediaInput, VideoChunk, VideoTrack } from '../demux/types.js';
import type { Picture } from '../picture/picture.js';
import { OrderCounts } from './order-counts.js';
import { decodeTrack } from './read-pictures.js';
import type { ReadPicturesOptions, TrackOptions } from './read-pictures.js';

/** How many more pictures are indexed at a time, to reach a time. */
const INDEX_STEP = 1024;

/** How `readBlocks` reads. `warning` also receives damage, where blocks may be missing. */
export interface ReadBlocksOptions extends Omit<ReadPicturesOptions, 'blocks' | 'trace' | 'verify'> {
  /** Adds the luma residual, as `tables.residual`. That takes decoding the samples after all. */
  residual?: boolean;
}

/**
 * Gives how each picture of a source's first video track was coded, in display order, without decoding its samples.
 * Leaving the loop frees everything. A fault in the source is thrown after the pictures that come before it.
 */
export async function* readBlocks(
  source: MediaInput,
  options: ReadBlocksOptions = {},
): AsyncGenerator<BlockData, void> {
  const media = await openForDecoding(source, options);
  try {
    for await (const { blocks } of picturesOf(media, { ...options, ...blockDecoding(options.residual) }))
      if (blocks) yield blocks;
  } finally {
    media.close();
  }
}

/**
 * The least decoding that gives block data.
 * @internal
 */
export function blockDecoding(residual = false): TrackOptions {
  return { blocks: true, residual, parseOnly: !residual };
}

/**
 * The pictures from `options.from` on, each of which is closed when the loop goes on. There are none if that index
 * lies past the end. A source that cannot be sought is decoded from its start.
 * @internal
 */
export async function* picturesOf(
  media: Media,
  options: TrackOptions,
  fed?: (chunk: VideoChunk) => void,
): AsyncGenerator<Picture, void> {
  const { from, exactOrderCounts = true, signal } = options;
  const { video } = media;
  const start = from && capabilitiesOf(media).canSeek ? await findExactFrame(video, from, signal) : undefined;
  if (start && from && 'index' in from && start.index < Math.floor(from.index)) return;
  const correct = start && exactOrderCounts ? new OrderCounts(video).corrector(signal) : undefined;
  let count = 0;
  const isEarly = ({ timestamp, duration }: Picture): boolean =>
    from !== undefined && ('index' in from ? ++count <= from.index : timestamp + (duration ?? 0) <= from.time);
  for await (const picture of decodeTrack(video, { ...options, from: start && { index: start.index } }, fed)) {
    try {
      if (!start && isEarly(picture)) continue;
      await correct?.(picture);
      yield picture;
    } finally {
      picture.close();
    }
  }
}

/**
 * A track only estimates the index of a picture that it finds by its time, far from those that it has counted.
 * @internal
 */
export async function findExactFrame(
  track: VideoTrack,
  target: { time: number } | { index: number },
  signal: AbortSignal | undefined,
): Promise<Frame> {
  if ('index' in target) return track.findFrame(target, signal);
  for (let index = 0; !track.indexed; index += INDEX_STEP) {
    if (!((await track.findFrame({ index }, signal)).timestamp <= target.time)) break;
  }
  return track.findFrame(target, signal);
}
