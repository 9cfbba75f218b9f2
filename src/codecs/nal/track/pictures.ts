// Makes one packet of each picture, where a container has samples of mere headers or of single fields.

import { joinBytes } from '../../../base/bytes.js';
import type { VideoSample } from '../../samples.js';
import type { NalCodec, UnitClassifier } from './nal-codec.js';
import { prependNalUnits } from './samples.js';
import { readFraming, reframe } from './reframing.js';
import type { FramedUnits, Framing } from './reframing.js';

export interface NalSample extends VideoSample, FramedUnits {}

/** The longest start code or length, and a byte of padding. */
const MAX_FRAMING_BYTES = 5;
const STOP_BYTE = 0x80;
/** Bounds what a track without pictures can make us hold. */
const MAX_LOOSE_UNITS = 1024;

/** Whether a sample is intact, but holds no picture. Zeros are what damage leaves. */
export function isWithoutPicture(codec: NalCodec, { data, units }: FramedUnits): boolean {
  if (units.some((unit) => codec.isSlice(unit) || (unit[0] === 0 && !unit[1]) || endsInZeroedData(unit))) return false;
  // A bad sector that starts within a header may cover the start code of a slice.
  if (units.some((unit) => unit.some((byte, at) => byte === 0 && unit[at + 1] === 0 && unit[at + 2] === 0)))
    return false;
  return data.length <= units.reduce((sum, unit) => sum + MAX_FRAMING_BYTES + unit.length, 0);
}

/** Zeros after the stop bit are padding. */
function endsInZeroedData(unit: Uint8Array): boolean {
  return unit.at(-1) === 0 && unit.findLast(Boolean) !== STOP_BYTE;
}

export function startsPicture(classifier: UnitClassifier, units: Uint8Array[]): boolean {
  return units.map((unit) => classifier.roleOf(unit)).includes('first-slice');
}

/**
 * Gives the units of a sample without a picture to the picture that they belong to. That takes waiting for the sample
 * after each picture, which a live source is spared until it has shown the need.
 */
export async function* pictureSamples(
  codec: NalCodec,
  samples: AsyncIterable<VideoSample>,
  { lengthSize }: Framing,
  isLive: boolean,
): AsyncGenerator<NalSample, void> {
  const classifier = codec.createClassifier([]);
  let waits = !isLive;
  let held: NalSample | undefined;
  let leading: Uint8Array[] = [];
  let coding: VideoSample['coding'] | undefined;
  try {
    for await (const sample of samples) {
      // A decoder can be configured only at a key picture, so sets that come between them go into the stream.
      if (coding && sample.coding !== coding) leading.push(...readFraming(codec, sample.coding.record).parameterSets);
      coding = sample.coding;
      const framed = reframe(sample.data, lengthSize);
      if (isWithoutPicture(codec, framed)) {
        waits = true;
        const trailing: Uint8Array[] = [];
        for (const unit of framed.units) {
          if (leading.length === 0 && classifier.roleOf(unit) !== 'leading') trailing.push(unit);
          else if (leading.length < MAX_LOOSE_UNITS) leading.push(unit);
        }
        if (held && held.units.length < MAX_LOOSE_UNITS) {
          const data = prependNalUnits(trailing, new Uint8Array(0), lengthSize);
          held = joined(held, { ...sample, data, units: trailing });
        }
        continue;
      }
      if (held) yield held;
      // Far quicker than two spreads.
      held = withUnitsBefore(leading, Object.assign({}, sample, framed), lengthSize);
      leading = [];
      if (waits) continue;
      yield held;
      held = undefined;
    }
  } catch (error) {
    if (held) yield held;
    throw error;
  }
  if (held) yield held;
}

export function withUnitsBefore(units: Uint8Array[], sample: NalSample, lengthSize: number): NalSample {
  if (units.length === 0) return sample;
  return { ...sample, data: prependNalUnits(units, sample.data, lengthSize), units: [...units, ...sample.units] };
}

function joined(first: NalSample, second: NalSample): NalSample {
  return {
    ...first,
    data: joinBytes([first.data, second.data]),
    units: [...first.units, ...second.units],
    byteLength: first.byteLength + second.byteLength,
    duration: first.duration + second.duration,
  };
}

/** Makes one sample of the two fields of a frame. */
export async function* joinFields(
  classifier: UnitClassifier,
  samples: AsyncIterable<NalSample>,
): AsyncGenerator<NalSample, void> {
  let held: NalSample | undefined;
  let hasJoined = false;
  try {
    for await (const sample of samples) {
      const isNew = startsPicture(classifier, sample.units) || sample.units.length === 0;
      if (held && !isNew && !hasJoined) {
        [held, hasJoined] = [joined(held, sample), true];
        continue;
      }
      if (held) yield held;
      [held, hasJoined] = [sample, false];
    }
  } catch (error) {
    if (held) yield held;
    throw error;
  }
  if (held) yield held;
}
