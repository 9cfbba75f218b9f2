// A fragmented MP4 that can be read anywhere.

import type { SampleTrack, VideoSample } from '../container.js';
import { MvVideoError } from '../../errors.js';
import { truncatedFile } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from '../sources/byte-source.js';
import { FileWindow } from '../sources/byte-window.js';
import type { AudioPacket, ReaderContext } from '../streams.js';
import type { BoxHeader } from './boxes.js';
import { findRandomAccessTable, findSegmentIndex } from './fragment-index.js';
import type { Landmark, Subsegment } from './fragment-index.js';
import { FILE_START, FragmentWalk } from './fragment-walk.js';
import type { Fragment, Place } from './fragment-walk.js';
import type { VideoTrack } from './movie.js';
import { dataOf, describeSound, describeVideo } from './samples.js';
import type { ListedSample } from './samples.js';

interface FragmentSample extends VideoSample {
  place: Place;
  index: number;
}

/** A place to start reading, and when its first picture is shown. */
interface Stop {
  time: number;
  place: Place;
  /** Set until the fragment that an index promises has been seen there. */
  isUnchecked?: boolean;
}

/** Places that reading passes are remembered this far apart. */
const STOP_DISTANCE = 1_000_000;
/** Indexes disagree on whether they list decoding times, and on the edit list. */
const INDEX_TOLERANCE = 1_000_000;
/** Fragments of sound are taken to lie no further than this from their pictures. */
const MAX_SOUND_DISTANCE = 30_000_000;
/** An index that covers this much of a file is taken to cover it all. */
const NEARLY_ALL = 0.9;

export class FragmentedFile implements SampleTrack<FragmentSample> {
  readonly #source: ByteSource;
  readonly #track: VideoTrack;
  readonly #context: ReaderContext;
  readonly #subsegments: Subsegment[];
  /** Ascending in time and in position. */
  #stops: Stop[] = [{ time: -Infinity, place: FILE_START }];
  #indexing: Promise<void> | undefined;

  private constructor(source: ByteSource, track: VideoTrack, subsegments: Subsegment[], context: ReaderContext) {
    this.#source = source;
    this.#track = track;
    this.#subsegments = subsegments;
    this.#context = context;
  }

  static async open(
    source: ByteSource,
    moov: BoxHeader,
    track: VideoTrack,
    context: ReaderContext,
  ): Promise<FragmentedFile> {
    return new FragmentedFile(source, track, await findSegmentIndex(new FileWindow(source), moov.end, track), context);
  }

  async *samples(first?: FragmentSample, timesOnly = false): AsyncGenerator<FragmentSample, void> {
    const bytes = new FileWindow(this.#source);
    let skipped = first?.index ?? 0;
    for await (const { place, movie, video } of this.#walk(first?.place ?? FILE_START, bytes)) {
      for (let index = skipped; movie.video && index < video.length; index++) {
        const listed = video[index];
        if (listed.position + listed.size > bytes.size) break;
        const sample = describeVideo(movie.video, listed);
        yield { ...sample, data: (!timesOnly && (await dataOf(bytes, listed))) || sample.data, place, index };
      }
      skipped = 0;
    }
    const last = this.#subsegments.at(-1);
    if (last && last.start >= bytes.size) throw truncatedFile(`it has ${bytes.size} of its ${last.end} bytes`);
  }

  async keyUpTo(time: number): Promise<FragmentSample | undefined> {
    const found = await this.#lastKeyUpTo('video', time);
    const track = found?.fragment.movie.video;
    if (!found || !track) return undefined;
    const { fragment, index } = found;
    return { ...describeVideo(track, fragment.video[index]), place: fragment.place, index };
  }

  async *sound(from: number): AsyncGenerator<AudioPacket, void> {
    const first = await this.#lastKeyUpTo('sound', from);
    const bytes = new FileWindow(this.#source);
    let skipped = first?.index ?? 0;
    for await (const { movie, sound } of untilFault(this.#walk(first?.fragment.place ?? FILE_START, bytes))) {
      for (const listed of sound.slice(skipped)) {
        const data = await dataOf(bytes, listed);
        if (movie.sound && data) yield { ...describeSound(movie.sound, listed), data };
      }
      skipped = 0;
    }
  }

  async findEnd(): Promise<number | undefined> {
    const { remote, size } = this.#source;
    if (remote) {
      const first = await this.#firstPictures(FILE_START);
      const start = first ? earliest(first.video) : 0;
      const last = this.#subsegments.at(-1);
      if (last && last.end > NEARLY_ALL * size) return start + last.time + last.duration - this.#subsegments[0].time;
      if (first?.movie.statedDuration) return Math.max(0, start) + first.movie.statedDuration;
    }
    const { place } = this.#stops[await this.#stopUpTo(Infinity)];
    // Walking a file on a server takes a request for each fragment.
    if (remote && place.position < size / 2) return undefined;
    let end: number | undefined;
    for await (const { video } of untilFault(this.#walk(place))) {
      for (const { timestamp, duration } of video) end = Math.max(end ?? -Infinity, timestamp + duration);
    }
    return end;
  }

  async *#walk(start: Place, bytes = new FileWindow(this.#source)): AsyncGenerator<Fragment, void> {
    for await (const fragment of new FragmentWalk(bytes, start, this.#context, true)) {
      if (fragment.video.length > 0) this.#remember({ time: earliest(fragment.video), place: fragment.place });
      yield fragment;
    }
  }

  #remember(stop: Stop): void {
    const at = countUpTo(this.#stops, stop.place.position, ({ place }) => place.position);
    const [before, after] = [this.#stops[at - 1], this.#stops[at]];
    if (stop.time >= before.time + STOP_DISTANCE && !(after?.time <= stop.time)) this.#stops.splice(at, 0, stop);
  }

  async #lastKeyUpTo(
    kind: 'video' | 'sound',
    time: number,
  ): Promise<{ fragment: Fragment; index: number } | undefined> {
    let found;
    let foundTime = -Infinity;
    let searched = Infinity;
    for (let before = time; !found && searched > 0;) {
      const stop = this.#stops[await this.#stopUpTo(before)];
      for await (const fragment of untilFault(this.#walk(stop.place))) {
        const samples = fragment[kind];
        if (fragment.place.position >= searched) break;
        for (const [index, { isKey, timestamp }] of samples.entries()) {
          if (!(isKey || kind === 'sound') || timestamp > time || timestamp < foundTime) continue;
          [found, foundTime] = [{ fragment, index }, timestamp];
        }
        const isPast = samples.some(({ timestamp }) => timestamp > time);
        if (isPast || fragment.video[0]?.timestamp > time + MAX_SOUND_DISTANCE) break;
      }
      searched = stop.place.position;
      before = stop.time - 1;
    }
    return found;
  }

  /** The place in `#stops` of the last one up to a time. */
  async #stopUpTo(time: number): Promise<number> {
    if (time > this.#stops[this.#stops.length - 1].time + STOP_DISTANCE && time > STOP_DISTANCE) {
      await (this.#indexing ??= this.#readIndex()).catch((error: unknown) => {
        this.#indexing = undefined;
        throw error;
      });
    }
    for (;;) {
      const at = countUpTo(this.#stops, time, (stop) => stop.time) - 1;
      const stop = this.#stops[at];
      if (!stop.isUnchecked) return at;
      const fragment = await this.#pictureAt(stop.place);
      stop.isUnchecked = !(fragment && Math.abs(earliest(fragment.video) - stop.time) < INDEX_TOLERANCE);
      // An index that is wrong once, as that of a joined or damaged file is, is not asked again.
      if (stop.isUnchecked) this.#stops = this.#stops.filter(({ isUnchecked }) => !isUnchecked);
    }
  }

  async #readIndex(): Promise<void> {
    const source = this.#source;
    let landmarks: Landmark[] = this.#subsegments.map(({ start, time }) => ({ position: start, time }));
    if (landmarks.length < 2 && source.remote?.servesRanges !== false) {
      landmarks = await findRandomAccessTable(new FileWindow(source), source.size, this.#track);
    }
    const first = await this.#firstPictures(FILE_START);
    if (!first || landmarks.length < 2 || landmarks.some(({ time }, at) => time <= landmarks[at - 1]?.time)) return;
    const placeAt = (position: number): Place => ({
      ...FILE_START,
      position,
      movie: first.movie,
      origin: first.video[0].timestamp,
    });
    const anchor = await this.#pictureAt(placeAt(landmarks[0].position));
    if (!anchor) return;
    const shift = earliest(anchor.video) - landmarks[0].time;
    for (const { position, time } of landmarks)
      this.#remember({ time: time + shift, place: placeAt(position), isUnchecked: true });
  }

  async #firstPictures(place: Place, context = this.#context): Promise<Fragment | undefined> {
    const walk = new FragmentWalk(new FileWindow(this.#source), place, context, true);
    for await (const fragment of untilFault(walk)) if (fragment.video.length > 0) return fragment;
    return undefined;
  }

  /** The first fragment with pictures from a place that an index names, if reading can start there. */
  async #pictureAt(place: Place): Promise<Fragment | undefined> {
    let isWrong = false;
    const fragment = await this.#firstPictures(place, { ...this.#context, warn: () => (isWrong = true) });
    return !isWrong && fragment?.statesTimes && fragment.movie === place.movie ? fragment : undefined;
  }
}

function earliest(samples: ListedSample[]): number {
  return samples.reduce((first, { timestamp }) => Math.min(first, timestamp), Infinity);
}

/** A fault of the file is left for whoever reads the pictures to report. */
async function* untilFault(fragments: AsyncIterable<Fragment>): AsyncGenerator<Fragment, void> {
  try {
    yield* fragments;
  } catch (error) {
    if (!(error instanceof MvVideoError) || error.code === 'network' || error.code === 'not-found') throw error;
  }
}
