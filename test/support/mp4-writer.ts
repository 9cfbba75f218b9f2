// Writes the MP4 files that ffmpeg cannot: several edits, several sample entries, Dolby Vision, mirroring.
import { splitAnnexB } from '../../src/codec/bitstream/nal-framing.js';
import { chunksOf, fixture, FRAME, join } from './fixtures.js';

/** In ticks a second, so that a tick is a picture. */
const TIMESCALE = 25;
/** Not 1, so that nothing can take a track's place in the file for its ID. */
const TRACK_ID = 7;

export const u32 = (...values) =>
  join(...values.map((value) => Uint8Array.of(value >> 24, value >> 16, value >> 8, value)));
export const u16 = (value) => Uint8Array.of(value >> 8, value);
const zeros = (count) => new Uint8Array(count);
const table = (rows) => join(u32(0, rows.length), ...rows.map((row) => u32(...row)));
const isParameterSet = (nal) => nal[0] >> 1 >= 32 && nal[0] >> 1 <= 34;

export function box(type, ...contents) {
  const body = join(...contents);
  return join(u32(8 + body.length), Buffer.from(type), body);
}

/** The samples of a raw fixture, without parameter sets, and its `hvcC`. */
export async function clipOf(name) {
  const chunks = await chunksOf(fixture(name));
  const sets = splitAnnexB(chunks[0].data).filter(isParameterSet);
  const arrays = sets.map((nal) => join(Uint8Array.of(nal[0] >> 1), u16(1), u16(nal.length), nal));
  const samples = chunks.map(({ data, type, timestamp }) => ({
    data: join(...splitAnnexB(data).flatMap((nal) => (isParameterSet(nal) ? [] : [u32(nal.length), nal]))),
    isKey: type === 'key',
    time: timestamp / FRAME,
  }));
  return { samples, hvcC: box('hvcC', Uint8Array.of(1, 1, 0x60), zeros(18), Uint8Array.of(3, sets.length), ...arrays) };
}

/**
 * Each clip gets a sample entry. `edits` are [duration, start] in pictures. `gap` bytes, which the caller has to
 * write, belong between the two parts that `writeMp4Parts` gives.
 */
export function writeMp4Parts(clips, options: Record<string, unknown> = {}) {
  const { edits, entryType = 'hvc1', entryBoxes = [], matrix = [1, 0, 0, 1], sync, openKeys, gap = 0 } = options;
  let start = 0;
  const all = clips.flatMap((clip, entry) => {
    const moved = clip.samples.map((sample) => ({ ...sample, entry, time: start + sample.time }));
    start += moved.length;
    return moved;
  });
  const samples = options.isFragmented ? [] : all;
  const ftyp = box('ftyp', Buffer.from('isom'), u32(0));
  const media = join(...samples.map(({ data }) => data));
  let offset = ftyp.length + 16;
  const offsets = samples.map(({ data }) => [(offset += data.length) - data.length]);
  const [a, b, c, d] = matrix.map((value) => value << 16);
  const transform = u32(a, b, 0, c, d, 0, 0, 0, 0x40000000);
  const entries = clips.map(({ hvcC }) => box(entryType, zeros(24), u16(96), u16(64), zeros(50), hvcC, ...entryBoxes));
  const keys = samples.flatMap(({ isKey }, at) => (isKey ? [at] : []));
  const stbl = box(
    'stbl',
    box('stsd', u32(0, entries.length), ...entries),
    box('stts', table(samples.length > 0 ? [[samples.length, 1]] : [])),
    box('ctts', table(samples.map(({ time }, at) => [1, time - at]))),
    box('stss', table((sync ?? keys).map((at) => [at + 1]))),
    box('stsc', table(samples.map(({ entry }, at) => [at + 1, 1, entry + 1]))),
    box('stsz', u32(0), table(samples.map(({ data }) => [data.length]))),
    box('stco', table(offsets)),
    openKeys
      ? box('sbgp', u32(0), Buffer.from('rap '), table(samples.map(({ isKey }) => [1, +isKey])).subarray(4))
      : zeros(0),
  );
  const trak = box(
    'trak',
    box('tkhd', u32(3, 0, 0, TRACK_ID), zeros(24), transform, u32(96 << 16, 64 << 16)),
    edits ? box('edts', box('elst', table(edits.map((edit) => [...edit, 0x10000])))) : zeros(0),
    box(
      'mdia',
      box('mdhd', u32(0, 0, 0, TIMESCALE, samples.length, 0)),
      box('hdlr', zeros(8), Buffer.from('vide'), zeros(13)),
      box('minf', stbl),
    ),
  );
  const identity = u32(0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);
  const mvhd = box('mvhd', u32(0, 0, 0, TIMESCALE, samples.length), zeros(16), identity, zeros(28));
  if (options.isFragmented) {
    const moov = box('moov', mvhd, trak, box('mvex', box('trex', u32(0, TRACK_ID, 1, 1, 0, 0))));
    return [ftyp, moov, ...clips.map((_, entry) => fragment(all, entry))];
  }
  const size = 16 + media.length + gap;
  const mdat = join(u32(1), Buffer.from('mdat'), u32(Math.floor(size / 2 ** 32), size % 2 ** 32), media);
  return [join(ftyp, mdat), box('moov', mvhd, trak)];
}

export const writeMp4 = (clips, options?) => join(...writeMp4Parts(clips, options));

function fragment(all, entry) {
  const first = all.findIndex((sample) => sample.entry === entry);
  const samples = all.filter((sample) => sample.entry === entry);
  const rows = samples.map(({ data, isKey, time }, at) => u32(data.length, isKey ? 0 : 0x10000, time - first - at));
  const moof = (dataOffset) =>
    box(
      'moof',
      box('mfhd', u32(0, entry + 1)),
      box(
        'traf',
        box('tfhd', u32(0x20002, TRACK_ID, entry + 1)),
        box('tfdt', u32(0, first)),
        box('trun', u32(0x1000e01, samples.length, dataOffset), ...rows),
      ),
    );
  return join(moof(moof(0).length + 8), box('mdat', ...samples.map(({ data }) => data)));
}
