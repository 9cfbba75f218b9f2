// Makes playlists of the representations of a static DASH manifest.

import { asciiAt, MIB } from '../../base/bytes.js';
import { loadCode } from '../../base/errors.js';
import { encryptedVideo, noVideoTrack } from '../errors.js';
import { readSegmentIndex } from '../mp4/fragment-index.js';
import type { Subsegment } from '../mp4/fragment-index.js';
import type { ByteRange } from '../sources/byte-source.js';
import { fetchBytes } from '../sources/fetch-resource.js';
import type { Bytes, Edit, ReaderContext, Streams } from '../streams.js';
import { readAt, readPlaylist } from './addresses.js';
import { parseManifest, unsupportedManifest } from './dash-syntax.js';
import type { Layout, Period, Representation } from './dash-syntax.js';
import { MAX_SEGMENTS, startRun, tooMany } from './model.js';
import type { Playlist, Segment, Sound, Variant } from './model.js';
import { openVariants } from './presentation.js';
import { rankVariants } from './ranking.js';

const MAX_MANIFEST_BYTES = 16 * MIB;
const MAX_INDEX_BYTES = 16 * MIB;
/** Where the manifest does not say where a file's index is, it is looked for in this much of its start. */
const INDEX_SEARCH_BYTES = MIB / 4;
/** How the index of a WebM file starts, as Latin-1. */
const CUES_ID = '\x1cS»k';
/** Times that differ by less are taken to be the same. */
const ROUNDING = 1000;
/** Segments that outlast their period by less do so by the rounding of its duration, or by reordering. */
const MAX_OVERHANG = 250_000;
/** Periods that are cut from longer media lie this far apart on the playlist's clock, and edits join them. */
const PERIOD_SPACING = 1e11;

interface Choice {
  period: Period;
  representation: Representation;
}

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const { periods, isDynamic } = parseManifest(await readPlaylist(source, MAX_MANIFEST_BYTES));
  if (isDynamic) throw unsupportedManifest('is dynamic (live)', 'Use a static manifest, or HLS');
  const videos = periods.map((period) => usable(rankVariants(ofKind(period, 'video'))));
  const first = videos.findIndex(({ length }) => length > 0);
  if (first < 0) throw noVideoTrack('The manifest has no video');
  const sounds = soundsOf(periods);
  const variants = ofKind(periods[first], 'video')
    .filter((representation) => videos[first].includes(representation))
    .map((representation): Variant => {
      const { codecs, width, height, bandwidth } = representation;
      const rank = videos[first].indexOf(representation);
      const ofSameRank = (at: number): Representation | undefined => videos[at].at(rank) ?? videos[at].at(-1);
      const load: Variant['load'] = (reading) => playlistOf(choose(periods, ofSameRank), reading);
      return { codecs, width, height, bandwidth, load, sounds };
    });
  return openVariants('dash', variants, context);
}

function choose(periods: Period[], pick: (at: number) => Representation | undefined): Choice[] {
  return periods.flatMap((period, at) => {
    const representation = pick(at);
    return representation && period.end > period.start ? [{ period, representation }] : [];
  });
}

/** One for each adaptation set of the first period with sound. Other periods give what is most like it. */
function soundsOf(periods: Period[]): Sound[] {
  const ranked = periods.map((period) => usable(rankSounds(ofKind(period, 'audio'))));
  const first = ranked.findIndex(({ length }) => length > 0);
  if (first < 0) return [];
  const sets = new Set(ofKind(periods[first], 'audio').map(({ set }) => set));
  return [...sets].flatMap((set): Sound[] => {
    const best = ranked[first].find((other) => other.set === set);
    if (!best) return [];
    const { label, language } = best;
    const mostAlike = (at: number): Representation | undefined => {
      const spoken = ranked[at].filter((other) => other.language === language);
      return at === first ? best : (spoken.find((other) => other.label === label) ?? spoken.at(0) ?? ranked[at].at(0));
    };
    const load: Variant['load'] = (reading) => playlistOf(choose(periods, mostAlike), reading);
    return [{ label, language, isDefault: best === ranked[first][0], load }];
  });
}

function ofKind({ representations }: Period, wanted: Representation['kind']): Representation[] {
  return representations.filter(({ kind }) => kind === wanted);
}

/** Those that we can read; if there are none, the best, to name the cause. */
function usable(ranked: Representation[]): Representation[] {
  const readable = ranked.filter(({ isProtected }) => !isProtected);
  return readable.length > 0 ? readable : ranked.slice(0, 1);
}

/** What browsers decode comes first, then the main sound, then the manifest's own order. */
function rankSounds(sounds: Representation[]): Representation[] {
  const isCommon = ({ codecs = '' }: Representation): number => Number(/^(?:mp4a|opus|vorbis|flac|$)/i.test(codecs));
  return sounds.toSorted((a, b) => isCommon(b) - isCommon(a) || Number(b.isMain) - Number(a.isMain));
}

async function playlistOf(choices: Choice[], context: ReaderContext): Promise<Playlist> {
  const parts: { period: Period; layout: Layout }[] = [];
  let count = 0;
  for (const { period, representation } of choices) {
    if (representation.isProtected) throw encryptedVideo();
    const layout = await indexed(representation.layout(), context);
    if ((count += layout.segments.length) > MAX_SEGMENTS) throw tooMany('segments', MAX_SEGMENTS);
    parts.push({ period, layout });
  }
  const isCut = parts.some(({ period, layout: { segments, isExact } }, at) => {
    const last = segments.at(-1);
    const overhang =
      last && isExact && at < parts.length - 1 ? period.start + last.start + last.duration - period.end : 0;
    return segments[0]?.start < -ROUNDING || overhang > MAX_OVERHANG;
  });
  const segments: Segment[] = [];
  const edits: Edit[] = [];
  for (const [at, { period, layout }] of parts.entries()) {
    const spacing = isCut ? period.index * PERIOD_SPACING : 0;
    const start = period.start + spacing;
    const run = startRun(segments, period.index, start - layout.origin);
    const wanted = layout.segments.filter((segment) => segment.start >= 0 || segment.start + segment.duration > 0);
    for (const segment of wanted) segments.push({ ...segment, start: start + segment.start, init: layout.init, run });
    const end = at < parts.length - 1 ? period.end + spacing - ROUNDING : Infinity;
    edits.push({ mediaStart: start - ROUNDING, mediaEnd: end, shift: -spacing });
  }
  return { segments, edits: isCut ? edits : undefined };
}

/** Parts a single file into the segments that its index lists. Without an index it stays one segment. */
async function indexed(layout: Layout, context: ReaderContext): Promise<Layout> {
  if (!layout.file) return layout;
  const [whole] = layout.segments;
  const range = layout.file.indexRange ?? { start: 0, end: INDEX_SEARCH_BYTES };
  const read = async (part: ByteRange): Promise<Uint8Array> => {
    const options = { signal: context.closed, range: part, limit: MAX_INDEX_BYTES };
    return (await readAt(whole, (url) => fetchBytes(url, context, options))).bytes;
  };
  const bytes = await read(range);
  const webm = asciiAt(bytes, 0, 4) === CUES_ID && (await loadCode(import('../matroska/segments.js'), 'this format'));
  const listed = webm
    ? webm.readCuedClusters(await read(layout.init?.range ?? { start: 0, end: INDEX_SEARCH_BYTES }), bytes)
    : subsegmentsIn(bytes, range.start);
  const isInitApart = layout.init !== undefined && layout.init.uri !== whole.uri;
  if (listed.length === 0) return { ...layout, init: isInitApart ? layout.init : undefined };
  const segments = listed.map(({ start, end, time, duration }, at) => ({
    ...whole,
    // An index may list only the first of the fragments.
    range: { start, end: at < listed.length - 1 ? end : Infinity },
    start: time - layout.origin,
    duration: at < listed.length - 1 ? duration : Math.max(duration, whole.duration - (time - layout.origin)),
  }));
  const init = layout.init ?? { ...whole, range: { start: 0, end: listed[0].start } };
  return { ...layout, init, segments, isExact: true };
}

/** The file can be read without them. */
function subsegmentsIn(bytes: Uint8Array, position: number): Subsegment[] {
  try {
    return readSegmentIndex(bytes, position);
  } catch {
    return [];
  }
}
