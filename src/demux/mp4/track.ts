// What a `trak` box says of a track as a whole.

import { microseconds, UNEDITED } from '../streams.js';
import type { Edit, VideoFacts } from '../streams.js';
import { boxesIn, findBox, FullBox, optional } from './boxes.js';
import type { Box } from './boxes.js';

export interface Track<Entry = unknown> {
  id: number;
  isEnabled: boolean;
  entries: Entry[];
  /** The body of the `stbl` box. */
  sampleTable: Uint8Array;
  /** Has the start of the first edit applied, and `edits` are moved likewise. */
  timeOf(ticks: number): number;
  edits: Edit[];
}

export interface MovieHeader {
  timescale: number;
  matrix: Matrix;
  isFragmented: boolean;
}

/** The part that turns, mirrors and scales: (x, y) goes to (ax + cy, bx + dy). */
export type Matrix = [a: number, b: number, c: number, d: number];

export interface Placement extends Pick<VideoFacts, 'rotation' | 'flip'> {
  stretch: number | undefined;
}

export const IDENTITY: Matrix = [1, 0, 0, 1];
const EMPTY_EDIT = -1;
/** As in ffmpeg, less is put down to rounding. */
const MIN_STRETCH = 0.01;

/** Gives nothing if a part that every track has is missing. */
export function readTrack<Entry>(
  trak: Uint8Array,
  movie: MovieHeader,
  readEntry: (entry: Box, timescale: number, tableVersion: number) => Entry,
): Track<Entry> | undefined {
  const header = optional(findBox(trak, 'tkhd'), (tkhd) => ({ id: tkhd.afterDates().u32(), flags: tkhd.flags }));
  const timescale = optional(findBox(trak, 'mdia', 'mdhd'), (mdhd) => mdhd.afterDates().u32());
  const sampleTable = findBox(trak, 'mdia', 'minf', 'stbl');
  const stsd = findBox(sampleTable, 'stsd');
  const descriptions = boxesIn(stsd?.subarray(8));
  if (!header || timescale === undefined || !sampleTable || !stsd || descriptions.length === 0) return undefined;
  const scale = timescale || movie.timescale || 1;
  const { edits, applied } = readEdits(findBox(trak, 'edts', 'elst'), scale, movie);
  return {
    id: header.id,
    isEnabled: (header.flags & 1) === 1,
    entries: descriptions
      .slice(0, optional(stsd, (box) => box.u32()) || undefined)
      .map((entry) => readEntry(entry, scale, stsd[0])),
    sampleTable,
    timeOf: (ticks) => microseconds((ticks - applied) / scale),
    edits,
  };
}

export function readMatrix(box: FullBox): Matrix {
  const [a, b, , c, d] = Array.from({ length: 5 }, () => (box.u32() | 0) / 0x10000);
  return a * d === b * c ? IDENTITY : [a, b, c, d];
}

/** The track's matrix is applied first, then the movie's. */
export function readPlacement(trak: Uint8Array, { matrix: [e, f, g, h] }: MovieHeader): Placement {
  const own = optional(findBox(trak, 'tkhd'), (tkhd) => readMatrix(tkhd.skip(tkhd.version === 0 ? 36 : 48)));
  const [p, q, r, s] = own ?? IDENTITY;
  const [a, b, c, d] = [p * e + q * g, p * f + q * h, r * e + s * g, r * f + s * h];
  const flip = a * d < b * c;
  const [across, down] = [Math.hypot(a, c), Math.hypot(b, d)];
  const quarterTurns = Math.round(Math.atan2(b / down, (flip ? -a : a) / across) / (Math.PI / 2));
  return {
    rotation: ([0, 90, 180, 270] as const)[quarterTurns & 3],
    flip,
    stretch: Math.abs(across / down - 1) > MIN_STRETCH ? across / down : undefined,
  };
}

/** `applied` is the start of the first edit, in ticks. */
function readEdits(
  body: Uint8Array | undefined,
  timescale: number,
  movie: MovieHeader,
): { edits: Edit[]; applied: number } {
  const list = optional(body, readEditList) ?? [];
  const ticks = (movieTime: number): number => Math.round((movieTime / (movie.timescale || timescale)) * timescale);
  const time = (mediaTicks: number): number => microseconds(mediaTicks / timescale);
  const edits: Edit[] = [];
  let applied: number | undefined;
  let position = 0;
  for (const [index, { duration, mediaTime }] of list.entries()) {
    const start = ticks(position);
    position += duration;
    if (mediaTime === EMPTY_EDIT) continue;
    applied ??= mediaTime - start;
    const isOnly = index === list.length - 1 && edits.length === 0;
    // A fragmented file's header is written before its media is known. As in ffmpeg, its one edit only moves times.
    if (isOnly && movie.isFragmented) break;
    const mediaStart = time(mediaTime - applied);
    const isOpen = isOnly && duration === 0;
    const mediaEnd = isOpen ? Infinity : time(mediaTime - applied + ticks(duration));
    const previous = edits.at(-1);
    const previousEnd = previous ? previous.mediaEnd + previous.shift : -Infinity;
    // Rounding must not make edits overlap on the timeline.
    const shift = Math.max(time(start), previousEnd) - mediaStart;
    if (previous?.mediaEnd === mediaStart && Math.abs(previous.shift - shift) <= 1) previous.mediaEnd = mediaEnd;
    else if (mediaStart < mediaEnd) edits.push({ mediaStart, mediaEnd, shift });
  }
  return { edits: edits.length > 0 ? edits : UNEDITED, applied: applied ?? 0 };
}

/** Rates are ignored. */
export function readEditList(elst: FullBox): { duration: number; mediaTime: number }[] {
  return elst.table(elst.version === 0 ? 12 : 20, () => {
    const edit = { duration: elst.time(), mediaTime: elst.signedTime() };
    elst.skip(4);
    return edit;
  });
}
