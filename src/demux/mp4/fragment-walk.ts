// Goes through a fragmented file or stream box by box, and on past damage.

import { asciiAt, KIB, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { picturesLost, unreadableTrailer } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { ByteWindow } from '../sources/byte-window.js';
import type { ReaderContext } from '../streams.js';
import { mayBeForeign, whatTrails } from '../trailer.js';
import { boxAt } from './boxes.js';
import type { BoxHeader } from './boxes.js';
import { advance, decodeTimesAfter, gapBefore } from './fragment-clock.js';
import type { Clock } from './fragment-clock.js';
import { emptyRun, readFragmentTable } from './fragment.js';
import type { FragmentTable, TrackRun } from './fragment.js';
import { readMovie, segmentAlone } from './movie.js';
import type { Movie } from './movie.js';
import { readSoundTable, readVideoTable } from './sample-table.js';
import type { SampleTable } from './sample-table.js';
import type { ListedSample } from './samples.js';

/** All that it takes to start reading at a box. */
export interface Place {
  position: number;
  /** Where the latest of several joined files starts. */
  fileStart: number;
  movie?: Movie;
  clock: Clock;
  /** When the first picture is shown. Messages count from there. */
  origin?: number;
}

export interface Fragment {
  /** Walking from here gives this fragment first. */
  place: Place;
  movie: Movie;
  video: ListedSample[];
  sound: ListedSample[];
  statesTimes: boolean;
}

export const FILE_START: Place = { position: 0, fileStart: 0, clock: {} };

const KNOWN_BOXES = /^(?:ftyp|styp|moov|moof|mdat|sidx|ssix|mfra|emsg|prft|free|skip|wide|uuid|meta|udta)$/;
const FRAGMENT_MARKS = ['moof', 'mfhd', 'traf', 'trun', 'mdat'];
const MAX_UNKNOWN_BOX_BYTES = MIB;
/** Enough for a million samples. */
const MAX_MOOF_BYTES = 16 * MIB;
/** Bounds the time that boxes which turn out to be damaged can take. */
const MAX_WASTED_BYTES = 1024 * MIB;
/** How far from a fragment's header its data may lie, unless the box that holds it is larger. */
const MAX_DATA_DISTANCE = 1024 * MIB;
/** A sample takes a byte at least, so headers can list only so many more than there are bytes before them. */
const MAX_SAMPLES_AHEAD = 2 ** 20;
/** The headers of a box and of its first child. */
const MARK_BYTES = 16;

/** Samples that a `moov` box lists come as a fragment too. A file that ends early throws after its last fragment. */
export class FragmentWalk {
  readonly #bytes: ByteWindow;
  readonly #context: ReaderContext;
  /** Whether time goes on where the file's starts anew. */
  readonly #joins: boolean;
  readonly #place: Place;
  #previous: BoxHeader | undefined;
  /** Where the data that has been listed ends. */
  #dataEnd = 0;
  /** Media data that nothing has listed yet. */
  #unclaimed: BoxHeader | undefined;
  /** Bytes may be missing before the damage shows, so the search for the next box starts back here. */
  #searchStart: number;
  #isDamaged = false;
  #sequenceNumber = Infinity;
  #wastedBytes = 0;
  #sampleCount = 0;

  constructor(bytes: ByteWindow, start: Place, context: ReaderContext, joins: boolean) {
    this.#bytes = bytes;
    this.#place = { ...start };
    this.#context = context;
    this.#joins = joins;
    this.#searchStart = start.position + 1;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Fragment, void> {
    for (let box; (box = await this.#nextBox());) {
      const isHeader = box.type === 'moof' || box.type === 'moov';
      if (isHeader || box.type === 'ftyp') this.#searchStart = box.start + 1;
      if (box.type === 'ftyp') this.#place.fileStart = box.start;
      if (isHeader) this.#bytes.release(this.#unclaimed?.start ?? box.start);
      const fragment = isHeader ? await (box.type === 'moof' ? this.#readMoof(box) : this.#readMoov(box)) : undefined;
      if (fragment) yield fragment;
      this.#previous = box;
      this.#place.position = box.type === 'mdat' ? await this.#endOfMedia(box) : box.end;
      if (fragment === null && !(await this.#recover())) break;
    }
    if (this.#isDamaged || this.#unclaimed) this.#context.warn(picturesLost(this.#timeSoFar(), 'all'));
  }

  async #nextBox(): Promise<BoxHeader | undefined> {
    for (;;) {
      const box = await boxAt(this.#bytes, this.#place.position);
      if (box && isPlausible(box)) return box;
      const isAtEnd = this.#place.position === this.#bytes.size;
      if (isAtEnd && this.#dataEnd <= this.#place.position) return undefined;
      if (!(await this.#recover())) return undefined;
    }
  }

  /** Moves on to the next intact header; false if there is none. */
  async #recover(): Promise<boolean> {
    const { position } = this.#place;
    const rest = await whatTrails(this.#bytes, position);
    // The size of a fragment's header starts with a zero.
    const isCutHeader = rest === 'scrap' && (await this.#bytes.peek(position, 1))[0] === 0;
    const isUnknown = rest === 'data' || rest === 'scrap';
    const isForeign = isUnknown && (await mayBeForeign(this.#bytes, position, FRAGMENT_MARKS));
    // Nothing of the file comes after its index.
    const isPastEnd = this.#previous?.type === 'mfra';
    const found = await this.#bytes.find(this.#searchStart, MARK_BYTES, isMark);
    if (found !== undefined) {
      // What stands between two joined files is no loss, if it could have ended the first.
      const startsFile = (await boxAt(this.#bytes, found))?.type === 'ftyp';
      this.#isDamaged ||= !(startsFile && found >= position && (isPastEnd || rest === 'text'));
      this.#place.position = found;
      this.#dataEnd = 0;
      this.#unclaimed = undefined;
      return true;
    }
    if (isPastEnd) return false;
    const size = this.#bytes.size ?? Infinity;
    const isCutBox = position > size && /^mo/.test(this.#previous?.type ?? '');
    if (this.#dataEnd > size || isCutBox || isCutHeader) throw truncatedFile('it ends inside a fragment');
    if (isForeign && !this.#isDamaged) this.#context.warn(unreadableTrailer(this.#timeSoFar()));
    else this.#isDamaged ||= isUnknown;
    return false;
  }

  /** A size that is too large does no harm if the next box, or the end, comes right after the samples. */
  async #endOfMedia(mdat: BoxHeader): Promise<number> {
    const dataEnd = this.#dataEnd;
    if (dataEnd <= mdat.bodyStart) {
      if (mdat.end > mdat.bodyStart && !this.#place.movie?.listsSamples) this.#unclaimed ??= mdat;
      return mdat.end;
    }
    if (dataEnd >= mdat.end) return mdat.end;
    const next = await boxAt(this.#bytes, dataEnd);
    return dataEnd === this.#bytes.size || (next && KNOWN_BOXES.test(next.type)) ? dataEnd : mdat.end;
  }

  /** Gives `null` if the box is damaged. */
  async #readMoov(box: BoxHeader): Promise<Fragment | null | undefined> {
    const place = { ...this.#place };
    let movie: Movie;
    try {
      movie = await readMovie(this.#bytes, box, this.#context);
    } catch (error) {
      const isDamage = error instanceof MvVideoError && error.code === 'damaged-stream';
      if (place.movie && isDamage) return this.#reject(box);
      throw error;
    }
    this.#place.movie = movie;
    this.#sequenceNumber = Infinity;
    if (movie.listsSamples) this.#unclaimed = undefined;
    const limits = { fileSize: (this.#bytes.size ?? Infinity) - place.fileStart, samples: MAX_SAMPLES_AHEAD };
    const tables = [
      movie.video && readVideoTable(movie.video, limits),
      movie.sound && readSoundTable(movie.sound, limits),
    ];
    if (tables[0]?.lost || tables[0]?.lacksTimes) this.#isDamaged = true;
    this.#dataEnd =
      place.fileStart + Math.max(...tables.map((table) => (table?.cut ? Infinity : (table?.dataEnd ?? 0))));
    this.#countSamples(tables.reduce((sum, table) => sum + (table ? table.length + table.lost + table.cut : 0), 0));
    const [video, sound] = tables.map((table) => runOf(table, place.fileStart));
    return this.#fragment(place, movie, { video, sound, statesTimes: true });
  }

  /** Gives `null` if the box is damaged. */
  async #readMoof(box: BoxHeader): Promise<Fragment | null> {
    const place = { ...this.#place, position: this.#unclaimed?.start ?? box.start };
    const { movie, clock } = place;
    if (!movie) throw this.#isDamaged ? lostToDamage('its index (the moov box) cannot be read') : segmentAlone();
    if (box.end - box.start > MAX_MOOF_BYTES) return this.#reject({ ...box, end: box.bodyStart });
    const moof = await this.#bytes.read(box.bodyStart, box.end);
    if (moof.length < box.end - box.bodyStart) return null;
    const table = readFragmentTable(moof, box.start, movie, decodeTimesAfter(clock, movie));
    this.#countSamples(table ? table.video.samples.length + table.sound.samples.length : 0);
    if (!table || !(await this.#locateData(table, box))) return this.#reject(box);
    this.#dataEnd = Math.max(0, table.dataEnd);
    if (this.#unclaimed && table.dataStart > box.start) this.#isDamaged = true;
    if (table.hasUnknownTrack && table.video.samples.length + table.sound.samples.length === 0)
      this.#context.warn(lostToDamage('it has fragments of no known track, which are left out'));
    this.#unclaimed = undefined;
    const skipsFragments = table.sequenceNumber > this.#sequenceNumber + 1;
    this.#sequenceNumber = table.sequenceNumber;
    if (this.#joins && skipsFragments && this.#picturesMissingBefore(table.video, movie) > 0) this.#isDamaged = true;
    return this.#fragment(place, movie, table);
  }

  /** Moves samples whose positions are those of another file. False if they cannot be where the table says. */
  async #locateData(table: FragmentTable, moof: BoxHeader): Promise<boolean> {
    const { dataStart, dataEnd, dataBytes } = table;
    const isBefore = this.#unclaimed && dataStart >= this.#unclaimed.bodyStart && dataEnd <= moof.start;
    if (isBefore || (dataBytes === 0 && !table.hasEmptySamples)) return true;
    let mdat = await boxAt(this.#bytes, moof.end);
    if (mdat && /^(?:free|skip|wide)$/.test(mdat.type)) mdat = await boxAt(this.#bytes, mdat.end);
    if (mdat?.type !== 'mdat') return dataStart >= moof.end && dataEnd - moof.end < MAX_DATA_DISTANCE;
    const room = mdat.end - mdat.bodyStart;
    // Sizes that were zeroed leave data over.
    if (table.hasEmptySamples && dataBytes < room && room < Infinity) this.#isDamaged = true;
    if (dataBytes === 0) return true;
    const isInside = dataStart >= mdat.bodyStart && dataEnd <= mdat.end;
    if (table.hasFilePositions && !isInside) {
      const shift = dataEnd - dataStart <= room ? mdat.bodyStart - dataStart : this.#place.fileStart;
      for (const sample of [...table.video.samples, ...table.sound.samples]) sample.position += shift;
      table.dataStart += shift;
      table.dataEnd += shift;
    }
    return table.dataStart >= moof.end && table.dataEnd - moof.end < Math.max(MAX_DATA_DISTANCE, room + KIB);
  }

  #fragment(place: Place, movie: Movie, table: Pick<FragmentTable, 'video' | 'sound' | 'statesTimes'>): Fragment {
    const hasVideo = table.video.samples.length > 0;
    if (this.#isDamaged && (hasVideo || !movie.video)) {
      const count = this.#picturesMissingBefore(table.video, movie);
      this.#context.warn(movie.video ? picturesLost(this.#timeSoFar(), count) : lostToDamage('some sound is missing'));
      this.#isDamaged = false;
    }
    this.#place.clock = advance(place.clock, table, movie, place.position, this.#joins);
    if (hasVideo) this.#place.origin ??= table.video.samples[0].timestamp;
    return { place, movie, video: table.video.samples, sound: table.sound.samples, statesTimes: table.statesTimes };
  }

  #countSamples(count: number): void {
    this.#sampleCount += count;
    if (this.#sampleCount > this.#place.position + 2 * MAX_SAMPLES_AHEAD)
      throw lostToDamage('it lists more samples than it can hold');
  }

  #picturesMissingBefore(run: TrackRun, movie: Movie): number {
    const duration = run.samples[0]?.duration;
    return duration ? Math.max(0, Math.round(gapBefore(this.#place.clock, movie, run) / duration)) : 0;
  }

  #timeSoFar(): number {
    const { clock, origin = 0 } = this.#place;
    return clock.video ? clock.video.end - origin : 0;
  }

  #reject({ start, end }: BoxHeader): null {
    // A short box may take as long to refute as a long one.
    this.#wastedBytes += Math.max(64 * KIB, Math.min(end, this.#bytes.size ?? end) - start);
    if (this.#wastedBytes > MAX_WASTED_BYTES) throw lostToDamage('too many of its fragments cannot be read');
    this.#isDamaged = true;
    return null;
  }
}

function isPlausible({ type, start, end }: BoxHeader): boolean {
  if (KNOWN_BOXES.test(type)) return end < Infinity || type === 'mdat' || type === 'moov';
  return /^[\w ©]{4}$/.test(type) && end - start <= MAX_UNKNOWN_BOX_BYTES;
}

/** Whether a fragment, a movie or a file starts at `at`. */
function isMark(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== 0 || (bytes[at + 4] !== 0x6d && bytes[at + 4] !== 0x66)) return false;
  // oxlint-disable-next-line no-control-regex
  return /^(?:[^]{4}moof\0\0\0\x10mfhd|[^]{4}moov\0\0\0.mvhd|\0\0\0[^]ftyp[\w ]{4})/.test(
    asciiAt(bytes, at, MARK_BYTES),
  );
}

function runOf(table: SampleTable | undefined, fileStart: number): TrackRun {
  if (!table) return emptyRun(0);
  const samples = Array.from({ length: table.length }, (_, index) => table.at(index));
  for (const sample of samples) sample.position += fileStart;
  return { ...emptyRun(0), samples, decodeEnd: table.decodeEnd };
}
