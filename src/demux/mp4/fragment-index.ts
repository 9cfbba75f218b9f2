// The indexes of fragmented files: `sidx` before the fragments, and `mfra` after them.

import { asciiAt, MIB, viewOf } from '../../base/bytes.js';
import { lostToDamage } from '../../codecs/errors.js';
import type { ByteRange } from '../sources/byte-source.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { microseconds } from '../streams.js';
import { findBoxes, optional, parseHeader, topLevelBoxes } from './boxes.js';
import type { FullBox } from './boxes.js';
import type { Track } from './track.js';

/** A part of a file that a segment index lists. */
export interface Subsegment extends ByteRange {
  /** When its first sample is shown, on the index's clock. */
  time: number;
  duration: number;
  /** Whether it starts with a further index, which lists its parts. */
  isIndex: boolean;
}

/** Where an index says that a fragment starts. */
export interface Landmark {
  position: number;
  time: number;
}

const MAX_INDEX_BYTES = 16 * MIB;

/** Reads the first `sidx` box among whole boxes, which start at `position` of their file. */
export function readSegmentIndex(boxes: Uint8Array, position: number): Subsegment[] {
  for (let box, at = 0; (box = parseHeader(boxes.subarray(at), at)); at = box.end) {
    if (box.type !== 'sidx') continue;
    const end = position + box.end;
    const subsegments = optional(boxes.subarray(box.bodyStart, box.end), (sidx) => readSubsegments(sidx, end));
    if (subsegments) return subsegments;
  }
  throw lostToDamage('its segment index (the sidx box) cannot be read');
}

function readSubsegments(sidx: FullBox, anchor: number): Subsegment[] | undefined {
  const timescale = sidx.skip(4).u32();
  let ticks = sidx.version === 0 ? sidx.u32() : sidx.signedTime();
  let end = anchor + sidx.time();
  if (timescale === 0) return undefined;
  return Array.from({ length: sidx.u32() & 0xffff }, () => {
    const [reference, start, time] = [sidx.u32(), end, microseconds(ticks / timescale)];
    end += reference & 0x7fffffff;
    ticks += sidx.u32();
    sidx.skip(4);
    return { start, end, time, duration: microseconds(ticks / timescale) - time, isIndex: reference >= 2 ** 31 };
  });
}

/** The track's segment index among the boxes from `position` up to the first fragment. */
export async function findSegmentIndex(bytes: ByteWindow, position: number, { id }: Track): Promise<Subsegment[]> {
  for await (const box of topLevelBoxes(bytes, position)) {
    if (box.type === 'moof' || box.type === 'mdat' || box.end - box.start > MAX_INDEX_BYTES) break;
    const { end } = box;
    const body = box.type === 'sidx' ? await bytes.read(box.bodyStart, end) : undefined;
    if (optional(body, (sidx) => sidx.u32()) === id) return optional(body, (sidx) => readSubsegments(sidx, end)) ?? [];
  }
  return [];
}

/** What the table at the end of a file says of the track. */
export async function findRandomAccessTable(bytes: ByteWindow, size: number, track: Track): Promise<Landmark[]> {
  const mfro = await bytes.read(size - 16, size);
  const length = asciiAt(mfro, 4, 4) === 'mfro' ? viewOf(mfro).getUint32(12) : Infinity;
  if (length > Math.min(size, MAX_INDEX_BYTES)) return [];
  const body = findBoxes(await bytes.read(size - length + 8, size), 'tfra').find(
    (tfra) => optional(tfra, (fields) => fields.u32()) === track.id,
  );
  const landmarks = optional(body, (tfra) => {
    const lengths = tfra.skip(4).u32();
    const numberBytes = 3 + ((lengths >> 4) & 3) + ((lengths >> 2) & 3) + (lengths & 3);
    return tfra.table((tfra.version === 0 ? 8 : 16) + numberBytes, () => {
      const landmark = { time: track.timeOf(tfra.signedTime()), position: tfra.time() };
      tfra.skip(numberBytes);
      return landmark;
    });
  });
  return landmarks?.filter(({ position }, at) => position !== landmarks[at - 1]?.position) ?? [];
}
