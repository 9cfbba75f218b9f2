// What mediabunny does not tell of an MP4 track: whole edit lists, all sample entries, and `rap ` groups.

import type { StatedCoding } from '../container.js';
import { asciiAt, viewOf } from '../sources/byte-source.js';
import { microseconds, UNEDITED } from '../streams.js';
import type { Edit, TimeTable } from '../streams.js';
import { boxesIn, findBox, findBoxes, FullBox } from './boxes.js';
import type { Box } from './boxes.js';

export interface SampleEntry {
  type: string;
  coding: Partial<StatedCoding>;
}

/** Samples from `firstSample` on use the entry with this index. Both count from 0. */
export interface EntryRun {
  firstSample: number;
  entry: number;
}

export interface Mp4Track {
  id: number;
  type: 'video' | 'audio';
  edits: Edit[];
  /** The rest is filled in for video only. */
  entries: SampleEntry[];
  entryRuns: EntryRun[];
  sampleCount: number;
  /** Random-access points that the table of sync samples may leave out. */
  openKeySamples: number[];
  /** The times of all samples outside fragments, as mediabunny gives them, which takes it seconds for a long film. */
  readTimes(): TimeTable | undefined;
}

const TRACK_TYPES: Partial<Record<string, Mp4Track['type']>> = { vide: 'video', soun: 'audio' };
const VISUAL_SAMPLE_ENTRY_BYTES = 78;
/** More than a day at 60 pictures a second. */
const MAX_TABLE_SAMPLES = 2 ** 23;
const EMPTY_EDIT = -1;
const NORMAL_RATE = 0x10000;

/** Gives nothing for a track that mediabunny does not list either. */
export function readTrack(trak: Uint8Array, movieTimescale: number, isFragmented: boolean): Mp4Track | undefined {
  const tkhd = findBox(trak, 'tkhd');
  const mdhd = findBox(trak, 'mdia', 'mdhd');
  const hdlr = findBox(trak, 'mdia', 'hdlr');
  const type = hdlr && TRACK_TYPES[asciiAt(hdlr, 8, 4)];
  const sampleTable = findBox(trak, 'mdia', 'minf', 'stbl');
  const descriptions = boxesIn(findBox(sampleTable, 'stsd')?.subarray(8));
  if (!tkhd || !mdhd || !type || descriptions.length === 0) return undefined;
  const timescale = new FullBox(mdhd).afterDates().u32();
  const stbl = type === 'video' ? sampleTable : undefined;
  const entries = type === 'video' ? descriptions.map(readSampleEntry) : [];
  const sizes = findBox(stbl, 'stsz') ?? findBox(stbl, 'stz2');
  const sampleCount = sizes && sizes.length >= 12 ? viewOf(sizes).getUint32(8) : 0;
  const elst = findBox(trak, 'edts', 'elst');
  const { edits, applied } = readEdits(elst && new FullBox(elst), timescale, movieTimescale, isFragmented);
  return {
    id: new FullBox(tkhd).afterDates().u32(),
    type,
    edits,
    entries,
    entryRuns: entries.length > 1 ? readEntryRuns(findBox(stbl, 'stsc')) : [],
    sampleCount,
    readTimes: () => readTimes(stbl, sampleCount, (ticks) => microseconds((ticks - applied) / timescale)),
    openKeySamples: readOpenKeySamples(stbl),
  };
}

/** mediabunny's times have the start of the first edit applied, so these are moved likewise: by `applied` ticks. */
function readEdits(
  elst: FullBox | undefined,
  timescale: number,
  movieTimescale: number,
  isFragmented: boolean,
): { edits: Edit[]; applied: number } {
  const list = elst?.table(() => ({ duration: elst.time(), mediaTime: elst.signedTime(), rate: elst.u32() })) ?? [];
  const ticks = (movieTime: number): number => Math.round((movieTime / movieTimescale) * timescale);
  const time = (mediaTicks: number): number => microseconds(mediaTicks / timescale);
  const edits: Edit[] = [];
  let applied: number | undefined;
  let position = 0;
  for (const [index, { duration, mediaTime, rate }] of list.entries()) {
    const start = ticks(position);
    position += duration;
    if (mediaTime === EMPTY_EDIT) continue;
    applied ??= rate === NORMAL_RATE ? mediaTime - start : 0;
    const isOnly = index === list.length - 1 && edits.length === 0;
    const mediaStart = time(mediaTime - applied);
    // A fragmented file's header is written before its media is known. As in ffmpeg, its one edit only moves times.
    if (isOnly && isFragmented) return { edits: [{ ...UNEDITED[0], shift: time(start) - mediaStart }], applied };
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

function readTimes(
  stbl: Uint8Array | undefined,
  count: number,
  timeOf: (ticks: number) => number,
): TimeTable | undefined {
  if (count > MAX_TABLE_SAMPLES) return undefined;
  const [durations, timestamps] = ['stts', 'ctts'].map((type) => expandRuns(findBox(stbl, type), count));
  for (let sample = 0, decodeTime = 0; sample < count; sample++) {
    const ticks = decodeTime + (timestamps[sample] | 0);
    decodeTime += durations[sample];
    timestamps[sample] = timeOf(ticks);
    durations[sample] = timeOf(ticks + durations[sample]) - timestamps[sample];
  }
  return { timestamps, durations };
}

/** A value for each sample, from a table of counts and values. */
function expandRuns(body: Uint8Array | undefined, count: number): Float64Array {
  const values = new Float64Array(count);
  const runs = body && new FullBox(body);
  for (let left = runs?.u32() ?? 0, at = 0; left > 0; left--) {
    const length = runs!.u32();
    values.fill(runs!.u32(), at, (at += length));
  }
  return values;
}

function readSampleEntry({ type, body }: Box): SampleEntry {
  const boxes = body.subarray(VISUAL_SAMPLE_ENTRY_BYTES);
  const pasp = findBox(boxes, 'pasp');
  const ratio = pasp?.length === 8 ? viewOf(pasp).getUint32(0) / viewOf(pasp).getUint32(4) : 0;
  const record = findBox(boxes, 'hvcC') ?? findBox(boxes, 'avcC');
  const dolbyVision = findBox(boxes, 'dvcC') ?? findBox(boxes, 'dvvC');
  const dv_bl_signal_compatibility_id = dolbyVision && dolbyVision[4] >> 4;
  return {
    type,
    coding: {
      ...(record && { record }),
      ...(ratio > 0 && ratio < Infinity && { pixelAspectRatio: ratio }),
      needsDolbyVision: dv_bl_signal_compatibility_id === 0,
    },
  };
}

function readEntryRuns(body: Uint8Array | undefined): EntryRun[] {
  if (!body) return [];
  const stsc = new FullBox(body);
  let previous = { chunk: 1, samplesPerChunk: 0, firstSample: 0 };
  return stsc.table(() => {
    const chunk = stsc.u32();
    const firstSample = previous.firstSample + (chunk - previous.chunk) * previous.samplesPerChunk;
    previous = { chunk, samplesPerChunk: stsc.u32(), firstSample };
    return { firstSample, entry: stsc.u32() - 1 };
  });
}

function readOpenKeySamples(stbl: Uint8Array | undefined): number[] {
  const samples: number[] = [];
  const body = findBoxes(stbl, 'sbgp').find((box) => asciiAt(box, 4, 4) === 'rap ');
  if (!body) return samples;
  const sbgp = new FullBox(body);
  sbgp.u32();
  if (sbgp.version === 1) sbgp.u32();
  let sample = 0;
  for (const { count, group } of sbgp.table(() => ({ count: sbgp.u32(), group: sbgp.u32() }))) {
    if (group > 0) samples.push(sample);
    sample += count;
  }
  return samples;
}
