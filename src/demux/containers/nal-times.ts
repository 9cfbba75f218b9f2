// When the pictures of a track of NAL units are shown, where the container alone does not tell.

import type { EncodedPacket } from 'mediabunny';
import type { HeaderReader } from '../nal/header-reader.js';
import type { NalCodec, UnitClassifier } from '../nal/nal-codec.js';
import { describedSets, lengthSizeOf, unitsOf } from '../nal/samples.js';
import { joinBytes } from '../sources/byte-source.js';
import { MAX_REORDERING, microseconds, NEVER_SHOWN } from '../streams.js';
import type { VideoPacket } from '../streams.js';
import type { VideoConfig } from '../types.js';

export interface TrackStart {
  /** When the first picture is shown. */
  firstTime: number;
  /** The times are wrongly in decoding order, as when a raw stream was put into a container as it was. */
  isInDecodingOrder: boolean;
  /** The fields of a frame come as two packets. */
  splitsFields: boolean;
}

function startsPicture(classifier: UnitClassifier, units: Uint8Array[]): boolean {
  return units.map((unit) => classifier.roleOf(unit)).includes('first-slice');
}

/** Reads on from a key packet, which `headers` has just read, for as long as it takes to tell. */
export async function inspectStart(
  codec: NalCodec,
  key: EncodedPacket,
  rest: AsyncGenerator<EncodedPacket, void>,
  headers: HeaderReader<unknown>,
  lengthSize: number,
): Promise<TrackStart> {
  const times: number[] = [];
  const order = codec.createDisplayOrder<number>(false);
  const classifier = codec.createClassifier(headers.snapshot());
  let nextKey = Infinity;
  let splitsFields = false;
  const add = (packet: EncodedPacket): void => {
    const units = unitsOf(packet.data, lengthSize);
    const header = headers.read(units);
    if (!startsPicture(classifier, units) && header && times.length > 0) return void (splitsFields = true);
    if (times.length > 0 && codec.entryOf(units)?.isMarked) nextKey = Math.min(nextKey, times.length);
    order.add(times.length, units, header);
    times.push(microseconds(packet.timestamp));
  };
  const ascends = (): boolean => times.every((time, at) => at === 0 || time > times[at - 1]);
  add(key);
  try {
    let count = 0;
    for await (const packet of rest) {
      add(packet);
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

export interface Recovery {
  /** When the first picture that comes out right is shown. */
  first: number;
  /** From when on none is missing. The decoder leaves out all that it gets before the first, even if shown later. */
  whole: number;
}

/** Pictures are right from the reference frame that comes `count` of them after `key`; if it does not come, never. */
export async function findRecovery(
  codec: NalCodec,
  key: EncodedPacket,
  packets: AsyncIterable<EncodedPacket>,
  lengthSize: number,
  count: number,
): Promise<Recovery> {
  let leftOutUntil = key.timestamp + key.duration;
  for await (const { data, timestamp, duration } of packets) {
    if (codec.isReference(unitsOf(data, lengthSize)) && --count === 0) {
      return { first: microseconds(timestamp), whole: microseconds(Math.max(timestamp, leftOutUntil)) };
    }
    leftOutUntil = Math.max(leftOutUntil, timestamp + duration);
  }
  return { first: Infinity, whole: Infinity };
}

/** Makes one packet of the two fields of a frame. */
export async function* joinFields(
  codec: NalCodec,
  packets: AsyncIterable<VideoPacket>,
): AsyncGenerator<VideoPacket, void> {
  let held: VideoPacket | undefined;
  let classifier: UnitClassifier | undefined;
  let hasJoined = false;
  try {
    for await (const packet of packets) {
      const { config } = packet;
      if (config !== held?.config) classifier = codec.createClassifier(describedSets(codec, config));
      const isNew = startsPicture(classifier!, unitsOf(packet.data, lengthSizeOf(codec, config)));
      if (held && config === held.config && !isNew && !hasJoined) {
        const data = joinBytes([held.data, packet.data]);
        held = { ...held, data, byteLength: data.length, duration: held.duration + packet.duration };
        hasJoined = true;
        continue;
      }
      if (held) yield held;
      [held, hasJoined] = [packet, false];
    }
  } catch (error) {
    if (held) yield held;
    throw error;
  }
  if (held) yield held;
}

/** Deals the packets' times out again in display order. Packets before `start` stay cut out, as in ffmpeg. */
export async function* retime(
  codec: NalCodec,
  packets: AsyncIterable<VideoPacket>,
  start: number,
): AsyncGenerator<VideoPacket, void> {
  const order = codec.createDisplayOrder<VideoPacket>(false);
  const timeOfSlot = new Map<number, Pick<VideoPacket, 'timestamp' | 'duration'>>();
  let slots = 0;
  let headers = codec.createHeaderReader();
  let config: VideoConfig | undefined;
  function* placed(): Generator<VideoPacket> {
    for (const { item, rank, slot } of order.take()) {
      yield { ...item, ...timeOfSlot.get(slot), ...(rank === undefined && { timestamp: NEVER_SHOWN }) };
      timeOfSlot.delete(slot);
    }
  }
  try {
    for await (const packet of packets) {
      if (packet.config !== config) {
        config = packet.config;
        headers = codec.createHeaderReader().startWith(describedSets(codec, config));
      }
      const nalUnits = unitsOf(packet.data, lengthSizeOf(codec, config));
      timeOfSlot.set(slots++, { timestamp: packet.timestamp, duration: packet.duration });
      order.add(packet, nalUnits, headers.read(nalUnits), packet.timestamp < start);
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
