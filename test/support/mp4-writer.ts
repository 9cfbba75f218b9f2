// Writes the MP4 files that ffmpeg cannot: several edits, several sample entries, Dolby Vision, mirroring, odd fragments.
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { chunksOf, fixture, FRAME, join } from '../../tools/support/fixtures.js';

/** In ticks a second, so that a tick is a picture. */
const TIMESCALE = 25;
/** Not 1, so that nothing can take a track's place in the file for its ID. */
export const TRACK_ID = 7;

export const u32 = (...values) =>
  join(...values.map((value) => Uint8Array.of(value >> 24, value >> 16, value >> 8, value)));
export const u16 = (value) => Uint8Array.of(value >> 8, value);
const zeros = (count) => new Uint8Array(count);
const transform = ([a, b, c, d]) => u32(...[a, b, 0, c, d, 0, 0, 0, 0x4000].map((value) => value * 0x10000));
const table = (rows) => join(u32(0, rows.length), ...rows.map((row) => u32(...row)));
const isParameterSet = (nal) => nal[0] >> 1 >= 32 && nal[0] >> 1 <= 34;

export function box(type, ...contents) {
  const body = join(...contents);
  return join(u32(8 + body.length), Buffer.from(type), body);
}

/** The samples of an MP4 fixture of H.264, and its `avcC`. */
export async function avcClipOf(name) {
  const chunks = await chunksOf(fixture(name));
  const samples = chunks.map(({ data, type, timestamp }) => ({ data, isKey: type === 'key', time: timestamp / FRAME }));
  return { samples, type: 'avc1', record: box('avcC', chunks[0].config.description) };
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
  return {
    samples,
    record: box('hvcC', Uint8Array.of(1, 1, 0x60), zeros(18), Uint8Array.of(3, sets.length), ...arrays),
  };
}

/**
 * Each clip gets a sample entry. `edits` are [duration, start] in pictures. `gap` bytes, which the caller has to
 * write, belong between the two parts that `writeMp4Parts` gives.
 */
export function writeMp4Parts(clips, options: Record<string, unknown> = {}) {
  const { edits, entryType = 'hvc1', entryBoxes = [], matrix = [1, 0, 0, 1], sync, openKeys, gap = 0 } = options;
  const { movieMatrix = [1, 0, 0, 1], size: [width, height] = [0, 0], trackId = TRACK_ID, ticks = 1 } = options;
  let start = 0;
  const all = clips.flatMap((clip, entry) => {
    const moved = clip.samples.map((sample) => ({ ...sample, entry, time: start + sample.time }));
    start += moved.length;
    return moved;
  });
  const samples = options.isFragmented ? all.slice(0, options.listed ?? 0) : all;
  const ftyp = box('ftyp', Buffer.from('isom'), u32(0));
  const media = join(...samples.map(({ data }) => data));
  let offset = ftyp.length + 16;
  const offsets = samples.map(({ data }) => [(offset += data.length) - data.length]);
  const entries = clips.map(({ record, type = entryType }) =>
    box(type, zeros(24), u16(width), u16(height), zeros(50), record, ...entryBoxes),
  );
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
    box('tkhd', u32(3, 0, 0, trackId), zeros(24), transform(matrix), u32(96 << 16, 64 << 16)),
    edits ? box('edts', box('elst', table(edits.map((edit) => [...edit, 0x10000])))) : zeros(0),
    box(
      'mdia',
      box('mdhd', u32(0, 0, 0, ticks * TIMESCALE, samples.length, 0)),
      box('hdlr', zeros(8), Buffer.from('vide'), zeros(13)),
      box('minf', stbl),
    ),
  );
  const mvhd = box('mvhd', u32(0, 0, 0, TIMESCALE, samples.length), zeros(16), transform(movieMatrix), zeros(28));
  const size = 16 + media.length + gap;
  const mdat = join(u32(1), Buffer.from('mdat'), u32(Math.floor(size / 2 ** 32), size % 2 ** 32), media);
  if (!options.isFragmented) return [join(ftyp, mdat), box('moov', mvhd, trak)];
  const moov = box('moov', mvhd, trak, box('mvex', box('trex', u32(0, trackId, 1, ticks, 0, 0))));
  const parts = [samples.length > 0 ? join(ftyp, mdat) : ftyp, moov];
  const numbered = all.map((sample, number) => ({ ...sample, number })).slice(samples.length);
  const groups = cut(
    numbered,
    (sample, previous) => sample.entry !== previous.entry || options.startsFragment?.(sample),
  );
  for (const [index, group] of groups.entries()) {
    const position = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(fragment(group, index + 1, position, { ...options, trackId, ticks }));
  }
  return parts;
}

export const writeMp4 = (clips, options?) => join(...writeMp4Parts(clips, options));

function cut(items, startsGroup) {
  const groups = [];
  items.forEach((item, at) =>
    at === 0 || startsGroup(item, items[at - 1]) ? groups.push([item]) : groups.at(-1).push(item),
  );
  return groups;
}

/**
 * A `moof` and an `mdat` box. `base` is what data offsets count from: 'moof', 'file', or 'data' for the end of the data
 * before. `trafLength` and `trunLength` are in samples.
 */
function fragment(samples, sequenceNumber, position, options) {
  const { trackId, ticks, base = 'moof', trafLength = Infinity, trunLength = Infinity, firstTime = 0 } = options;
  const { hasTfdt = true, openKeys, isDataFirst } = options;
  const mdat = box('mdat', ...samples.map(({ data }) => data));
  const offsetOf = (sample) => join(...samples.slice(0, samples.indexOf(sample)).map(({ data }) => data)).length;
  const every = (length, items) => cut(items, (item) => items.indexOf(item) % length === 0);
  const trun = (run, dataStart) => {
    const hasOffset = base !== 'data' || run[0] === samples[0];
    const rows = run.map(({ data, isKey, time, number }) =>
      u32(data.length, isKey && (!openKeys || number === 0) ? 0 : 0x10000, (time - number) * ticks),
    );
    return box(
      'trun',
      u32(0x1000e00 + hasOffset, run.length),
      hasOffset ? u32(dataStart + offsetOf(run[0])) : zeros(0),
      ...rows,
    );
  };
  const traf = (part, dataStart) =>
    box(
      'traf',
      box(
        'tfhd',
        u32(
          { moof: 0x20002, file: 3, data: 2 }[base],
          trackId,
          ...(base === 'file' ? [0, position] : []),
          part[0].entry + 1,
        ),
      ),
      hasTfdt ? box('tfdt', u32(0, (firstTime + part[0].number) * ticks)) : zeros(0),
      ...every(trunLength, part).map((run) => trun(run, dataStart)),
      openKeys
        ? box('sbgp', u32(0), Buffer.from('rap '), table(part.map(({ isKey }) => [1, +isKey])).subarray(4))
        : zeros(0),
    );
  const moof = (dataStart) =>
    box(
      'moof',
      box('mfhd', u32(0, sequenceNumber)),
      ...every(trafLength, samples).map((part) => traf(part, dataStart)),
    );
  return isDataFirst ? join(mdat, moof(8 - mdat.length)) : join(moof(moof(0).length + 8), mdat);
}
