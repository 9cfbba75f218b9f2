// Finds the order count of a key picture far into open GOPs from the key pictures alone.
//
// Encoders raise the count by the same step with every picture. Where the low bits in two key pictures' headers agree
// with that, the pictures between them need not be read.

import { mainPictureOf } from '../codecs/header-stream.js';
import type { HeaderStream, PictureOrder } from '../codecs/header-stream.js';
import { codecOfString } from '../codecs/registry.js';
import type { VideoConfig, VideoTrack } from '../demux/types.js';

/** So near the start, reading every header costs little. */
const NEAR_PICTURES = 500;
/** So many pictures must agree on the step. */
const PICTURES_FOR_STEP = 8;

interface Placed extends PictureOrder {
  timestamp: number;
  index: number;
  config: VideoConfig;
}

/**
 * What to add to the counts of a decoder that began with the key picture at `timestamp`; nothing if that cannot be told
 * in this way. `countOf` is asked for the true count of the earliest key picture that is reached.
 */
export async function shiftAtKey(
  track: VideoTrack,
  timestamp: number,
  countOf: (timestamp: number) => Promise<number | undefined>,
  signal: AbortSignal | undefined,
): Promise<number | undefined> {
  if (!track.isUncut || track.frameIndexAt(timestamp) < NEAR_PICTURES) return undefined;
  const [entry, ...later] = await readFrom(track, timestamp, PICTURES_FOR_STEP, signal);
  if (entry?.timestamp !== timestamp || later.length === 0) return undefined;
  const step = (later[0].poc - entry.poc) / (later[0].index - entry.index);
  const surplus = (from: Placed, to: Placed): number => to.poc - from.poc - step * (to.index - from.index);
  if (!Number.isInteger(step) || later.some((picture) => surplus(entry, picture) !== 0)) return undefined;

  let key = entry;
  while (key.countsFromEntry && key.timestamp > 0) {
    const [before] = await readFrom(track, key.timestamp - 1, 1, signal);
    const isEarlier = before && before.timestamp < key.timestamp && before.config === key.config;
    if (!isEarlier || !key.period || surplus(before, key) % key.period !== 0) break;
    key = before;
  }
  const count = key.countsFromEntry ? await countOf(key.timestamp) : key.poc;
  return count === undefined ? undefined : count + step * (entry.index - key.index) - entry.poc;
}

/** The first pictures that a decoder would count to reach a time. They end where it would start afresh. */
async function readFrom(track: VideoTrack, from: number, count: number, signal?: AbortSignal): Promise<Placed[]> {
  const pictures: Placed[] = [];
  let stream: { config: VideoConfig; headers: HeaderStream | undefined } | undefined;
  for await (const { config, data, timestamp } of track.chunks({ from, signal, isAside: true })) {
    if (config && stream) break;
    if (config) stream = { config, headers: (await codecOfString(config.codec)?.headers?.())?.(config) };
    if (!stream?.headers) break;
    const order = mainPictureOf(stream.headers.read(data))?.order;
    if (pictures.length > 0 && order && !order.countsFromEntry) break;
    if (order && timestamp >= 0)
      pictures.push({ ...order, timestamp, index: track.frameIndexAt(timestamp), config: stream.config });
    if (pictures.length === count || pictures.length === 0) break;
  }
  return pictures;
}
