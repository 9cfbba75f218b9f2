// A fragmented MP4 that can be read anywhere.

import type { SampleTrack } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { truncatedFile } from '../../codecs/errors.js';
import type { ByteSource } from '../sources/byte-source.js';
import { FileWindow } from '../sources/byte-window.js';
import { MAX_SOUND_DISTANCE, Stops, untilFault } from '../stops.js';
import type { Stop } from '../stops.js';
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

/** Indexes disagree on whether they list decoding times, and on the edit list. */
const INDEX_TOLERANCE = 1_000_000;
/** An index that covers this much of a file is taken to cover it all. */
const NEARLY_ALL = 0.9;

export class FragmentedFile implements SampleTrack<FragmentSample> {
  readonly #source: ByteSource;
  readonly #track: VideoTrack;
  readonly #context: ReaderContext;
  readonly #subsegments: Subsegment[];
  readonly #stops: Stops<Place>;

  private constructor(source: ByteSource, track: VideoTrack, subsegments: Subsegment[], context: ReaderContext) {
    this.#source = source;
    this.#track = track;
    this.#subsegments = subsegments;
    this.#context = context;
    this.#stops = new Stops(FILE_START, { read: () => this.#readIndex(), check: (stop) => this.#isAsIndexed(stop) });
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
    const { place } = await this.#stops.upTo(Infinity);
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
      if (fragment.video.length > 0) this.#stops.remember({ time: earliest(fragment.video), place: fragment.place });
      yield fragment;
    }
  }

  #lastKeyUpTo(kind: 'video' | 'sound', time: number): Promise<{ fragment: Fragment; index: number } | undefined> {
    return this.#stops.searchBack(time, async (start, end) => {
      let found;
      let foundTime = -Infinity;
      for await (const fragment of untilFault(this.#walk(start))) {
        const samples = fragment[kind];
        if (fragment.place.position >= end) break;
        for (const [index, { isKey, timestamp }] of samples.entries()) {
          if (!(isKey || kind === 'sound') || timestamp > time || timestamp < foundTime) continue;
          [found, foundTime] = [{ fragment, index }, timestamp];
        }
        const isPast = samples.some(({ timestamp }) => timestamp > time);
        if (isPast || fragment.video[0]?.timestamp > time + MAX_SOUND_DISTANCE) break;
      }
      return found;
    });
  }

  async #readIndex(): Promise<Stop<Place>[]> {
    const source = this.#source;
    let landmarks: Landmark[] = this.#subsegments.map(({ start, time }) => ({ position: start, time }));
    if (landmarks.length < 2 && source.remote?.servesRanges !== false) {
      landmarks = await findRandomAccessTable(new FileWindow(source), source.size, this.#track);
    }
    const first = await this.#firstPictures(FILE_START);
    if (!first || landmarks.length < 2 || landmarks.some(({ time }, at) => time <= landmarks[at - 1]?.time)) return [];
    const start = { ...FILE_START, movie: first.movie, origin: first.video[0].timestamp };
    const anchor = await this.#picturesAt({ ...start, position: landmarks[0].position });
    if (!anchor) return [];
    const shift = earliest(anchor.video) - landmarks[0].time;
    return landmarks.map(({ position, time }) => ({ time: time + shift, place: { ...start, position } }));
  }

  async #isAsIndexed({ time, place }: Stop<Place>): Promise<boolean> {
    const fragment = await this.#picturesAt(place);
    return fragment !== undefined && Math.abs(earliest(fragment.video) - time) < INDEX_TOLERANCE;
  }

  async #firstPictures(place: Place, context = this.#context): Promise<Fragment | undefined> {
    const walk = new FragmentWalk(new FileWindow(this.#source), place, context, true);
    for await (const fragment of untilFault(walk)) if (fragment.video.length > 0) return fragment;
    return undefined;
  }

  /** The first fragment with pictures from a place that an index names, if reading can start there. */
  async #picturesAt(place: Place): Promise<Fragment | undefined> {
    let isWrong = false;
    const fragment = await this.#firstPictures(place, { ...this.#context, warn: () => (isWrong = true) });
    return !isWrong && fragment?.statesTimes && fragment.movie === place.movie ? fragment : undefined;
  }
}

function earliest(samples: ListedSample[]): number {
  return samples.reduce((first, { timestamp }) => Math.min(first, timestamp), Infinity);
}
