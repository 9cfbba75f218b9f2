// Makes pictures of a container's samples, whatever the container and the codec.

import { MvVideoError } from '../../base/errors.js';
import { codecNamed } from '../../codecs/registry.js';
import { counted } from '../../base/wording.js';
import type { SampleTrack } from '../container.js';
import type { StatedCoding, VideoPacket, VideoSample } from '../../codecs/samples.js';
import { skippedPictures } from '../errors.js';
import { lostToDamage, noRandomAccessPoint } from '../../codecs/errors.js';
import { DEFAULT_FRAME_RATE, microseconds, UNEDITED } from '../streams.js';
import type { Edit, ReaderContext, TimeTable, VideoFacts, VideoStream } from '../streams.js';
import { SampleQueue } from '../../codecs/sample-queue.js';
import type { Inspection, VideoCoding } from '../../codecs/video-coding.js';

/** Bounds the memory of a live source that keeps changing. */
const MAX_KEPT_CODINGS = 256;

export async function openVideo<Item extends VideoSample>(
  track: SampleTrack<Item>,
  context: ReaderContext,
): Promise<VideoStream> {
  const codings = new Codings(track, context);
  const samples = new SampleQueue(track.samples());
  try {
    const coding = await codings.atNextKey(samples, true);
    const firstKey = await samples.first();
    if (!coding || !firstKey) throw codings.failure ?? noRandomAccessPoint();
    if (!track.keyUpTo) return new ContainerVideo(track, codings, coding, samples);
    samples.close();
    return new ContainerVideo(track, codings, coding, firstKey);
  } catch (error) {
    samples.close();
    throw error;
  }
}

const identities = new WeakMap<StatedCoding, string>();

/** Equal for codings that say the same, such as those of two segments. */
function identityOf(stated: StatedCoding): string {
  const identity = identities.get(stated) ?? JSON.stringify({ ...stated, record: stated.record?.join() });
  identities.set(stated, identity);
  return identity;
}

/** A new coding of the same codec takes over at its first key sample. */
function continues(stated: StatedCoding, { coding, type }: VideoSample): boolean {
  return (
    coding === stated ||
    (coding.codec === stated.codec && (type !== 'key' || identityOf(coding) === identityOf(stated)))
  );
}

/** The codings of a track, each inspected where it is first met. */
class Codings {
  /** Why a coding had no key picture. */
  failure: MvVideoError | undefined;
  readonly #known = new Map<string, VideoCoding>();

  constructor(
    private readonly track: SampleTrack,
    private readonly context: ReaderContext,
  ) {}

  known({ coding }: VideoSample): VideoCoding | undefined {
    return this.#known.get(identityOf(coding));
  }

  /** Moves on to a sample from which decoding can start, and says what that leaves out. Gives nothing at the end. */
  async atNextKey(samples: SampleQueue, isTrackStart: boolean): Promise<VideoCoding | undefined> {
    const { edits = UNEDITED } = this.track;
    let count = 0;
    let isDamage = !isTrackStart;
    const skipped: Inspection['skipped'] = ({ timestamp }, isDamaged) => {
      if (edits.some(({ mediaStart, mediaEnd }) => timestamp >= mediaStart && timestamp < mediaEnd)) count++;
      isDamage ||= isDamaged;
    };
    let coding: VideoCoding | undefined;
    for (let sample; !coding && (sample = await samples.first());) coding = await this.find(sample, samples, skipped);
    if (coding && count > 0) {
      // The key picture's leading pictures refer to those that are left out.
      for await (const sample of samples.following()) {
        if (sample.timestamp >= coding.firstTime) break;
        skipped(sample, false);
      }
    }
    if (count > 0 && (coding || !isTrackStart)) {
      const where = isTrackStart ? 'before its first intact key picture' : 'after a change of its coding';
      const loss = `${counted(count, 'picture')} ${where} cannot be shown`;
      if (isDamage) this.context.warn(lostToDamage(loss));
      else if (this.track.keyUpTo) this.context.warn(skippedPictures(count));
    }
    return coding;
  }

  /** The coding of `first`, with `samples` left at its next key sample; nothing if it has none. */
  async find(
    first: VideoSample,
    samples: SampleQueue,
    skipped: Inspection['skipped'],
  ): Promise<VideoCoding | undefined> {
    const stated = first.coding;
    const belongs = (sample: VideoSample): boolean => continues(stated, sample);
    const known = this.known(first);
    if (known?.isKey(first)) return known;
    const { track, context } = this;
    const inspection = { stated, samples, belongs, skipped, track, isLive: !track.keyUpTo, warn: context.warn };
    const reader = await codecNamed(stated.codec).track();
    try {
      const coding = await reader.inspect(inspection);
      if (this.#known.size >= MAX_KEPT_CODINGS) this.#known.clear();
      if (!known) this.#known.set(identityOf(stated), coding);
      return known ?? coding;
    } catch (error) {
      const next = await samples.first();
      const hasNoKey = error instanceof MvVideoError && !(next && belongs(next));
      if (!hasNoKey) throw error;
      this.failure ??= error;
      return undefined;
    }
  }
}

class ContainerVideo implements VideoStream {
  readonly facts: VideoFacts;
  readonly edits: Edit[];
  readonly firstTime: number;
  readonly canSearch: boolean;
  readonly times: TimeTable | undefined;
  readonly #track: SampleTrack;
  readonly #codings: Codings;
  readonly #first: VideoCoding;
  /** The first key sample; of a track that can be read only once, the samples from there on. */
  readonly #start: VideoSample | SampleQueue;

  constructor(track: SampleTrack, codings: Codings, first: VideoCoding, start: VideoSample | SampleQueue) {
    const { rotation = 0, flip = false, edits = UNEDITED } = track;
    this.facts = { ...first.facts, rotation, flip };
    this.edits = edits;
    this.firstTime = first.firstTime;
    this.canSearch = !track.mustScan;
    this.times = first.isOnePerPicture ? track.times : undefined;
    this.#track = track;
    this.#codings = codings;
    this.#first = first;
    this.#start = start;
  }

  async findEnd(): Promise<number | undefined> {
    return this.#track.findEnd?.();
  }

  async *packets(from: number, timesOnly: boolean): AsyncGenerator<VideoPacket, void> {
    const start = this.#start;
    if (start instanceof SampleQueue) return yield* timesOnly ? this.#timesAhead(start) : this.#pictures(start);
    const needsData = !timesOnly || !this.#first.isOnePerPicture || this.#first.mayProveOtherwise;
    const samples = this.#track.samples(await this.#findStart(from, start), !needsData);
    if (!needsData) return yield* withDurations(this.#timesOf(samples));
    const queue = new SampleQueue(samples);
    try {
      yield* this.#pictures(queue);
    } finally {
      queue.close();
    }
  }

  async *#timesOf(samples: AsyncIterable<VideoSample>): AsyncGenerator<VideoPacket, void> {
    const { config } = this.facts;
    for await (const { type, timestamp, duration, data, byteLength } of samples) {
      yield { type, timestamp, duration, data, byteLength, config };
    }
  }

  /** Uses nothing up. */
  async *#timesAhead(samples: SampleQueue): AsyncGenerator<VideoPacket, void> {
    const first = await samples.first();
    if (first) yield { ...first, config: this.facts.config };
    yield* this.#timesOf(samples.following());
  }

  async *#pictures(samples: SampleQueue): AsyncGenerator<VideoPacket, void> {
    const cutBefore = Math.min(...this.edits.map((edit) => edit.mediaStart));
    let coding: VideoCoding | undefined;
    const first = await samples.first();
    // The start was chosen as a key sample, if only for want of a better one.
    if (first) coding = this.#codings.known(first);
    for (coding ??= await this.#codings.atNextKey(samples, false); coding;) {
      // A new object makes the decoder start afresh.
      const config = (await samples.first())?.isRestart ? { ...coding.facts.config } : undefined;
      for await (const packet of withDurations(coding.packets(runOf(samples), cutBefore))) {
        yield config ? { ...packet, config } : packet;
      }
      coding = await this.#codings.atNextKey(samples, false);
    }
  }

  async #findStart(from: number, firstKey: VideoSample): Promise<VideoSample> {
    const key = await this.#keyUpTo(from, firstKey);
    // Before its time is corrected, a key picture seems to come before its leading pictures.
    return this.#codings.known(key)?.needsRetiming ? this.#keyUpTo(key.timestamp - 2, firstKey) : key;
  }

  /** Leading pictures are shown before their key picture, so for them this finds the one before it. */
  async #keyUpTo(from: number, firstKey: VideoSample): Promise<VideoSample> {
    for (let time = from; time > firstKey.timestamp;) {
      const key = await this.#track.keyUpTo?.(time);
      if (!key || key.timestamp <= firstKey.timestamp) break;
      if (await this.#isStartFor(key, from)) return key;
      time = Math.min(time, key.timestamp) - 2;
    }
    return firstKey;
  }

  async #isStartFor(key: VideoSample, time: number): Promise<boolean> {
    const samples = new SampleQueue(this.#track.samples(key));
    try {
      const first = await samples.first();
      if (!first || this.#codings.known(first)?.isKey(first) === false) return false;
      const coding = await this.#codings.find(first, samples, () => {});
      if (!coding || (await samples.first()) !== first) return false;
      return ((await coding.recoveryTime?.(samples)) ?? -Infinity) <= time;
    } finally {
      samples.close();
    }
  }
}

/** Takes samples for as long as they have the coding of the first. */
async function* runOf(samples: SampleQueue): AsyncGenerator<VideoSample, void> {
  let first: VideoSample | undefined;
  for (let sample; (sample = await samples.first()) && continues((first ??= sample).coding, sample);) {
    if (sample.isRestart && sample !== first) return;
    samples.dropFirst();
    yield sample;
  }
}

/** A picture of unknown duration is taken to last as long as the one before it. */
async function* withDurations(packets: AsyncIterable<VideoPacket>): AsyncGenerator<VideoPacket, void> {
  let duration = microseconds(1 / DEFAULT_FRAME_RATE);
  for await (const packet of packets) {
    if (packet.duration > 0) ({ duration } = packet);
    yield packet.duration > 0 ? packet : { ...packet, duration };
  }
}
