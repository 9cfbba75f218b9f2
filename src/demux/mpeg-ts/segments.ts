// The segments of a playlist: transport streams, and packed audio.

import { asciiAt, viewOf } from '../../base/bytes.js';
import type { AudioSample, Sample } from '../container.js';
import { Demultiplexer } from '../mpeg/demultiplexer.js';
import { soundFormatIn } from '../mpeg/sound-formats.js';
import { SoundCutter } from '../mpeg/sound.js';
import type { PieceReader } from '../sources/byte-stream.js';
import type { ReaderContext } from '../streams.js';
import { TransportPackets } from './transport-packets.js';

export const ID3_HEADER_BYTES = 10;
const TIMESTAMP_OWNER = 'com.apple.streaming.transportStreamTimestamp\0';
/** The timestamp lies this near to the start of a tag. */
const SEARCHED_TAG_BYTES = 16_384;

/** Reads segments that are joined end to end. Times are on the stream's clock, which may jump but does not wrap. */
export function readTransportStream(pieces: PieceReader, context: ReaderContext): AsyncGenerator<Sample, void> {
  const packets = new TransportPackets(0, new Map(), true);
  return new Demultiplexer(packets, context, { keepsJumps: true, isExcerpt: true }).samples(pieces);
}

/**
 * Reads a whole segment of ADTS, MP3 or AC-3 behind ID3 tags (RFC 8216, 3.4). Without a timestamp in them, its times
 * start at 0. Gives no samples if the bytes are something else.
 */
export function readPackedAudio(segment: Uint8Array): { samples: AudioSample[]; hasTimestamp: boolean } {
  let at = 0;
  let stamp: number | undefined;
  while (asciiAt(segment, at, 3) === 'ID3') {
    const length = id3Length(segment.subarray(at));
    stamp ??= timestampIn(segment.subarray(at, at + length));
    at += length;
  }
  const data = segment.subarray(at);
  const format = soundFormatIn(data);
  const cutter = new SoundCutter();
  if (format) cutter.push(format, data, { position: 0, stamp: stamp ?? 0 });
  return { samples: [...cutter.take(Infinity)], hasTimestamp: stamp !== undefined };
}

/** Of the whole tag that the bytes start with. */
export function id3Length(tag: Uint8Array): number {
  const size = tag.subarray(6, ID3_HEADER_BYTES).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
  const hasFooter = (tag[5] & 0x10) !== 0;
  return size + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES;
}

function timestampIn(tag: Uint8Array): number | undefined {
  const owner = asciiAt(tag, 0, SEARCHED_TAG_BYTES).indexOf(TIMESTAMP_OWNER);
  const at = owner + TIMESTAMP_OWNER.length;
  return owner < 0 || at + 8 > tag.length ? undefined : Number(viewOf(tag).getBigUint64(at) % 2n ** 33n);
}
