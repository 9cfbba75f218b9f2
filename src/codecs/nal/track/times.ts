// When the pictures of a track of NAL units are shown, where the container alone does not tell.

import type { HeaderReader } from './header-reader.js';
import type { NalCodec } from './nal-codec.js';
import { MAX_REORDERING, NEVER_SHOWN } from '../../samples.js';
import { startsPicture } from './pictures.js';
import type { NalSample } from './pictures.js';

export interface TrackStart {
  /** When the first picture is shown. */
  firstTime: number;
  /** The times are wrongly in decoding order, as when a raw stream was put into a container as it was. */
  isInDecodingOrder: boolean;
  /** The fields of a frame come as two samples. */
  splitsFields: boolean;
}

/** Reads on from a key sample, which `headers` has just read, for as long as it takes to tell. */
export async function inspectStart(
  codec: NalCodec,
  key: NalSample,
  rest: AsyncIterable<NalSample>,
  headers: HeaderReader<unknown>,
): Promise<TrackStart> {
  const times: number[] = [];
  const order = codec.createDisplayOrder<number>(false);
  const classifier = codec.createClassifier(headers.snapshot());
  let nextKey = Infinity;
  let splitsFields = false;
  const add = ({ units, timestamp }: NalSample): void => {
    const header = headers.read(units);
    if (!startsPicture(classifier, units) && header && times.length > 0) return void (splitsFields = true);
    if (times.length > 0 && codec.entryOf(units)?.isMarked) nextKey = Math.min(nextKey, times.length);
    order.add(times.length, units, header);
    times.push(timestamp);
  };
  const ascends = (): boolean => times.every((time, at) => at === 0 || time > times[at - 1]);
  add(key);
  try {
    let count = 0;
    for await (const sample of rest) {
      add(sample);
      const isLeading = times.at(-1)! < times[0];
      if ((!isLeading && !ascends()) || ++count >= 2 * MAX_REORDERING) break;
    }
  } catch {
    // Reading the track comes to the same place, and reports it.
  }
  order.finish();
  const shown = order.take().filter(({ rank }) => rank !== undefined);
  const isInDecodingOrder = ascends() && shown.some(({ rank }, at) => rank !== at);
  const firstGroup = shown.filter(({ item }) => item < nextKey);
  const firstTimes = firstGroup.map(({ item, slot }) => times[isInDecodingOrder ? slot : item]);
  return { firstTime: firstTimes.length > 0 ? Math.min(...firstTimes) : times[0], isInDecodingOrder, splitsFields };
}

/** Pictures are right from the time of the `count`th reference frame after a key; if that does not come, never. */
export async function findRecovery(codec: NalCodec, rest: AsyncIterable<NalSample>, count: number): Promise<number> {
  for await (const { units, timestamp } of rest) if (codec.isReference(units) && --count === 0) return timestamp;
  return Infinity;
}

/** Deals the samples' times out again in display order. Samples before `start` stay cut out, as in ffmpeg. */
export async function* retime(
  codec: NalCodec,
  samples: AsyncIterable<NalSample>,
  parameterSets: Uint8Array[],
  start: number,
): AsyncGenerator<NalSample, void> {
  const order = codec.createDisplayOrder<NalSample>(false);
  const headers = codec.createHeaderReader().startWith(parameterSets);
  const timeOfSlot = new Map<number, Pick<NalSample, 'timestamp' | 'duration'>>();
  let slots = 0;
  function* placed(): Generator<NalSample> {
    for (const { item, rank, slot } of order.take()) {
      yield { ...item, ...timeOfSlot.get(slot), ...(rank === undefined && { timestamp: NEVER_SHOWN }) };
      timeOfSlot.delete(slot);
    }
  }
  try {
    for await (const sample of samples) {
      timeOfSlot.set(slots++, { timestamp: sample.timestamp, duration: sample.duration });
      order.add(sample, sample.units, headers.read(sample.units), sample.timestamp < start);
      yield* placed();
    }
  } catch (error) {
    order.finish();
    yield* placed();
    throw error;
  }
  order.finish();
  yield* placed();
}
