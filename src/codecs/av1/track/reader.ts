// Makes chunks of AV1 samples, each with one picture to show, and says what to configure a decoder with.

import { plainTrackReader, unlessDamaged } from '../../plain-track.js';
import type { Cutter, Stated } from '../../plain-track.js';
import type { VideoConfig } from '../../samples.js';
import { statedColorSpace } from '../../stated-color.js';
import type { TrackReader } from '../../video-coding.js';
import { codecStringOf, recordStringOf } from '../syntax/codec-strings.js';
import { configObusOf, obusOf, ObuType } from '../syntax/obu.js';
import type { Obu } from '../syntax/obu.js';
import { TemporalUnitParser } from '../syntax/temporal-units.js';
import type { Av1Frame } from '../syntax/temporal-units.js';

// In the first byte of a sequence header, and of a frame header.
const IS_REDUCED_STILL_PICTURE = 0x08;
const SHOW_EXISTING_FRAME = 0x80;
const SHOW_FRAME = 0x10;

export const trackReader: TrackReader = plainTrackReader({
  isKey,
  isIntra: (data, record) => codedFramesOf(data, record).at(0)?.type === 'I',
  cutter,
  isOnePerPicture: true,
  configOf,
});

const startsFrame = ({ obu_type }: Obu): boolean => obu_type === ObuType.FRAME || obu_type === ObuType.FRAME_HEADER;

/** Up to any damage. */
function intactObusOf(data: Uint8Array): Obu[] {
  const obus: Obu[] = [];
  unlessDamaged(() => {
    for (const obu of obusOf(data)) obus.push(obu);
  });
  return obus;
}

/** A key frame that is shown at once, with a sequence header. After a hidden one, some frames may need earlier ones. */
function isKey(data: Uint8Array, record: Uint8Array): boolean {
  const obus = [...intactObusOf(configObusOf(record)), ...intactObusOf(data)];
  const sequence = obus.findLast(({ obu_type }) => obu_type === ObuType.SEQUENCE_HEADER);
  const frame = obus.find(startsFrame);
  if (!sequence || !frame) return false;
  return (sequence.payload[0] & IS_REDUCED_STILL_PICTURE) !== 0 || (frame.payload[0] & 0xf0) === SHOW_FRAME;
}

function codedFramesOf(data: Uint8Array, record: Uint8Array): Av1Frame[] {
  const frames = unlessDamaged(() => new TemporalUnitParser(() => {}, record).parse(data));
  return frames?.filter((frame) => frame.kind === 'coded') ?? [];
}

/** The decoder's own parser tells what is shown, so the two agree on layers, and on frames that lead a key frame. */
function cutter(record: Uint8Array): Cutter {
  let isDamaged = false;
  const parser = unlessDamaged(() => new TemporalUnitParser(() => (isDamaged = true), record));
  return (data) => {
    isDamaged = false;
    const count = unlessDamaged(() => parser?.parse(data))?.filter(({ isShown }) => isShown).length;
    if (count === undefined || isDamaged || count === 1) return [data];
    return count === 0 ? [] : cutAfterShownFrames(data, parser?.sequence?.header.reduced_still_picture_header);
  };
}

/** The standard allows one shown frame in a temporal unit, but some writers pack several. */
function cutAfterShownFrames(data: Uint8Array, areAllShown = false): Uint8Array[] {
  const starts = [0];
  let hasShown = false;
  for (const obu of intactObusOf(data)) {
    const isOpening = obu.obu_type === ObuType.TEMPORAL_DELIMITER || obu.obu_type === ObuType.SEQUENCE_HEADER;
    if (hasShown && (isOpening || startsFrame(obu))) {
      starts.push(obu.bytes.byteOffset - data.byteOffset);
      hasShown = false;
    }
    if (startsFrame(obu)) hasShown = areAllShown || (obu.payload[0] & (SHOW_EXISTING_FRAME | SHOW_FRAME)) !== 0;
  }
  // Hidden frames at the end stay with the last picture.
  if (!hasShown) starts.pop();
  return starts.map((start, index) => data.subarray(start, starts[index + 1]));
}

function configOf(key: Uint8Array, { record }: Stated): VideoConfig {
  const frames = codedFramesOf(key, record);
  const frame = frames.find(({ isShown }) => isShown) ?? frames.at(0);
  // Samples need not repeat the sequence header that the record holds.
  const config = { ...(record.length > 4 && { description: record }) };
  if (!frame) return { ...config, codec: recordStringOf(record) ?? 'av01.0.04M.08' };
  const { sequence } = frame.header;
  const { color_primaries, transfer_characteristics, matrix_coefficients } = sequence;
  return {
    ...config,
    codec: codecStringOf(sequence),
    colorSpace: statedColorSpace(color_primaries, transfer_characteristics, matrix_coefficients, sequence.color_range),
    codedWidth: frame.format.codedWidth,
    codedHeight: frame.format.codedHeight,
  };
}
