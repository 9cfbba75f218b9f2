import type { InputTrack } from 'mediabunny';
import { MvVideoError } from '../../errors.js';
import { noVideoTrack, truncatedFile, unknownFormat } from '../errors.js';
import { asciiAt, KIB, MIB, viewOf } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import type { ByteStream } from '../sources/byte-stream.js';
import { microseconds } from '../streams.js';
import { findBox, findBoxes, FullBox, topLevelBoxes } from './boxes.js';
import type { BoxHeader, ReadBytes } from './boxes.js';
import { readTrack } from './track.js';
import type { Mp4Track } from './track.js';

export interface Movie {
  isQuickTime: boolean;
  isFragmented: boolean;
  tracks: Mp4Track[];
  /** Of a fragmented file, if its header or its segment index states one. */
  statedDuration: number | undefined;
}

const MAX_HEADER_BYTES = 256 * MIB;
/** More samples than a fragment has in practice. */
const MAX_FRAGMENT_SAMPLES = 64 * KIB;

/** mediabunny's `id` is a place in its own list, not the file's track ID. */
export function trackOf({ tracks }: Movie, { type, number }: InputTrack): Mp4Track | undefined {
  return tracks.filter((track) => track.type === type)[number - 1];
}

export function peeking(stream: ByteStream): ReadBytes {
  return async (start, end) => (await stream.peek(Math.min(end, MAX_HEADER_BYTES))).subarray(start, end);
}

/** Whether the file can be played from its bytes in order. */
export async function startsFragmented(read: ReadBytes): Promise<boolean> {
  for await (const box of topLevelBoxes(read)) {
    if (box.type === 'mdat') break;
    if (box.type === 'moov') return findBox(await readBody(read, box), 'mvex') !== undefined;
  }
  return false;
}

/** `size` is missing for a stream. */
export async function readMovie(read: ReadBytes, size: number | undefined): Promise<Movie> {
  const seen = new Set<string>();
  for await (const box of topLevelBoxes(read)) {
    if (box.type === 'moof') {
      throw unknownFormat('The file is a media segment without its initialization segment; open the playlist');
    }
    seen.add(box.type);
    if (box.type !== 'moov') continue;
    const moov = await readBody(read, box);
    const mvhd = findBox(moov, 'mvhd');
    const timescale = mvhd ? new FullBox(mvhd).afterDates().u32() : 0;
    const isFragmented = findBox(moov, 'mvex') !== undefined;
    const mehd = findBox(moov, 'mvex', 'mehd');
    const headerDuration = mehd && microseconds(new FullBox(mehd).time() / timescale);
    return {
      isQuickTime: asciiAt(await read(4, 12), 0, 8) === 'ftypqt  ' || !seen.has('ftyp'),
      isFragmented,
      tracks: findBoxes(moov, 'trak').flatMap((trak) => readTrack(trak, timescale, isFragmented) ?? []),
      statedDuration: headerDuration || (isFragmented && size ? await indexedDuration(read, box.end, size) : undefined),
    };
  }
  if (seen.has('meta')) throw noVideoTrack('The file is a HEIF image, not a video');
  throw truncatedFile('its index (the moov box) is missing, as when a recording or a download was interrupted');
}

async function readBody(read: ReadBytes, { type, bodyStart, end }: BoxHeader): Promise<Uint8Array> {
  const limit = bodyStart + MAX_HEADER_BYTES;
  if (end > limit && (await read(limit - 1, limit)).length > 0) {
    const message = `The file's ${type} box exceeds ${MAX_HEADER_BYTES / MIB} MiB. Cut the video into shorter files.`;
    throw new MvVideoError('limit-exceeded', message);
  }
  const body = await read(bodyStart, Math.min(end, limit));
  if (end < Infinity && body.length < end - bodyStart)
    throw truncatedFile(`it ends inside its index (the ${type} box)`);
  return body;
}

/** The length by a segment index that covers the whole file. */
async function indexedDuration(read: ReadBytes, position: number, size: number): Promise<number | undefined> {
  for await (const box of topLevelBoxes(read, position)) {
    if (box.type === 'moof' || box.end > size) break;
    if (box.type !== 'sidx') continue;
    const sidx = new FullBox(await readBody(read, box));
    sidx.u32();
    const timescale = sidx.u32();
    sidx.afterDates();
    const references = sidx.table(() => [sidx.u32() & 0x7fffffff, sidx.u32(), sidx.u32()]);
    const total = (field: number): number => references.reduce((sum, reference) => sum + reference[field], 0);
    if (total(0) > 0.9 * (size - box.end)) return microseconds(total(1) / timescale);
  }
  return undefined;
}

/** Whether the file ends inside its media. Other data may trail a complete file. */
export async function endsInsideMedia(source: ByteSource, isFragmented: boolean): Promise<boolean> {
  let last: BoxHeader | undefined;
  for await (last of topLevelBoxes((start, end) => source.read(start, end))) {
    // Looking further would make a server without ranges send the whole file.
    if (last.type === 'mdat' && !isFragmented) break;
  }
  return last?.type === 'moof' || (last?.type === 'mdat' && last.end > source.size && last.end < Infinity);
}

/** Whether the file ends with a table of its fragments. */
export async function hasFragmentIndex(source: ByteSource): Promise<boolean> {
  return asciiAt(await source.read(Math.max(0, source.size - 12), source.size), 0, 4) === 'mfro';
}

/**
 * The sample entry, from 0, of a sample in a fragment. mediabunny numbers such samples from the position of their
 * `moof` box on.
 */
export async function entryInFragment(read: ReadBytes, sampleNumber: number, trackId: number): Promise<number> {
  const start = Math.max(0, sampleNumber - MAX_FRAGMENT_SAMPLES);
  const bytes = await read(start, sampleNumber + 8);
  let at = bytes.length - 8;
  while (at > 0 && asciiAt(bytes, at + 4, 4) !== 'moof') at--;
  const moof = await read(start + at + 8, start + at + Math.min(viewOf(bytes).getUint32(at), MIB));
  for (const body of findBoxes(moof, 'traf').flatMap((traf) => findBoxes(traf, 'tfhd'))) {
    const tfhd = new FullBox(body);
    const [hasBaseOffset, hasEntry] = [tfhd.flags & 1, tfhd.flags & 2];
    if (tfhd.u32() !== trackId || !hasEntry) continue;
    return viewOf(body).getUint32(hasBaseOffset ? 16 : 8) - 1;
  }
  return 0;
}
