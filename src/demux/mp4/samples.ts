// Samples as a table or a fragment lists them, and the reading of their data.

import { asciiAt, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import type { AudioSample } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { findBoxes, optional } from './boxes.js';
import type { SoundTrack, VideoTrack } from './movie.js';

export interface ListedSample {
  position: number;
  size: number;
  timestamp: number;
  duration: number;
  /** Only fragments list it. */
  decodeTicks?: number;
  isKey: boolean;
  /** Counts from 1. */
  entry: number;
}

/** More than an uncompressed picture of the largest size that we decode. */
export const MAX_SAMPLE_BYTES = 256 * MIB;
/** Uncompressed sound is given in packets of at most this many frames. */
export const PCM_PACKET_FRAMES = 4096;
const NOTHING = new Uint8Array(0);

export function entryOf<Entry>({ entries }: { entries: Entry[] }, entry: number): Entry {
  return entries[entry - 1] ?? entries[0];
}

/** The sample without its data. Throws if it is encrypted, or of a codec that we do not decode. */
export function describeVideo(
  track: VideoTrack,
  { timestamp, duration, size, isKey, entry }: ListedSample,
): VideoSample {
  const coding = entryOf(track, entry);
  if (coding instanceof MvVideoError) throw coding;
  return { kind: 'video', type: isKey ? 'key' : 'delta', timestamp, duration, data: NOTHING, byteLength: size, coding };
}

export function describeSound(track: SoundTrack, { timestamp, duration, entry }: ListedSample): AudioSample {
  return { kind: 'audio', type: 'key', timestamp, duration, data: NOTHING, coding: entryOf(track, entry).coding };
}

/** Gives nothing if the file ends first. */
export async function dataOf(bytes: ByteWindow, { position, size }: ListedSample): Promise<Uint8Array | undefined> {
  if (position + size > (bytes.size ?? Infinity)) return undefined;
  const data = await bytes.read(position, position + size);
  return data.length === size ? data : undefined;
}

/** The spans of samples, counted from 0, that a sample group calls random-access points. */
export function randomAccessSpans(parent: Uint8Array): { start: number; end: number }[] {
  const body = findBoxes(parent, 'sbgp').find((box) => asciiAt(box, 4, 4) === 'rap ');
  let end = 0;
  const spans = optional(body, (sbgp) =>
    sbgp.skip(sbgp.version === 1 ? 8 : 4).table(8, () => ({ start: end, end: (end += sbgp.u32()), group: sbgp.u32() })),
  );
  return spans?.filter(({ group }) => group > 0) ?? [];
}
